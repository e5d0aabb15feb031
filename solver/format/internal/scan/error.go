package scan

import (
	"errors"
	"fmt"
	"strconv"
)

// The values of [Error.Code], which package format explains.
const (
	CodeSyntax        = "syntax"
	CodeInvalid       = "invalid"
	CodeUnsupported   = "unsupported"
	CodeTooLarge      = "too_large"
	CodeUnknownFormat = "unknown_format"
	CodeChoice        = "choice_needed"
)

// Error is a failure with its cause and place. Line and Column count from 1, the column in
// characters; both are 0 if the fault has no single place.
type Error struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	// Choices lists the values of format.Options.Problem that fit, with [CodeChoice].
	Choices []string `json:"choices,omitempty"`
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
}

// TooLarge reports whether err says that a limit was passed, after which no other reading is worth a try.
func TooLarge(err error) bool {
	e, ok := errors.AsType[*Error](err)
	return ok && e.Code == CodeTooLarge
}

// Quote shows a piece of the user's text in a message, cut short if it is long.
func Quote(text string) string {
	count := 0
	for i := range text {
		if count++; count > MaxQuoted {
			return strconv.Quote(text[:i] + "…")
		}
	}
	return strconv.Quote(text)
}

// Warning tells of a choice that the reader made. Line counts from 1, and is 0 for the whole file.
type Warning struct {
	Line    int    `json:"line"`
	Message string `json:"message"`
}
