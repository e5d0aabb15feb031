package format

import (
	"fmt"
	"strconv"
)

// The values of [Error.Code].
const (
	CodeSyntax        = "syntax"         // the text breaks the format's grammar
	CodeInvalid       = "invalid"        // it parses, but states no problem: a repeated position, an overflow
	CodeUnsupported   = "unsupported"    // it states more than a quadratic problem can hold
	CodeTooLarge      = "too_large"      // it exceeds a limit
	CodeUnknownFormat = "unknown_format" // no reader or writer fits
	CodeChoice        = "choice_needed"  // it holds a graph or a bare matrix, and [Options.Problem] must say what to solve
)

// Error is a failure with its cause and place. Line and Column count from 1, the column in
// characters; both are 0 if the fault has no single place.
type Error struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	// Choices lists the values of [Options.Problem] that fit, with [CodeChoice].
	Choices []string `json:"choices,omitempty"`
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}

// quote shows a piece of the user's text in a message, cut short if it is long.
func quote(text string) string {
	count := 0
	for i := range text {
		if count++; count > maxQuoted {
			return strconv.Quote(text[:i] + "…")
		}
	}
	return strconv.Quote(text)
}
