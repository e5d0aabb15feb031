package format

import "cliquelab/solver/format/internal/scan"

// The values of Error.Code.
const (
	CodeSyntax        = scan.CodeSyntax        // the text breaks the format's grammar
	CodeInvalid       = scan.CodeInvalid       // it parses, but states no problem: a repeated position, an overflow
	CodeUnsupported   = scan.CodeUnsupported   // it states more than a quadratic problem can hold
	CodeTooLarge      = scan.CodeTooLarge      // it exceeds a limit
	CodeUnknownFormat = scan.CodeUnknownFormat // no reader or writer fits
	CodeChoice        = scan.CodeChoice        // it holds a graph or a bare matrix, and [Options.Problem] must say what to solve
)

// Error is a failure with its Code, Message and place. Line and Column count from 1, the column in
// characters; both are 0 if the fault has no single place. Choices goes with [CodeChoice].
type Error = scan.Error

// Warning tells in Message of a choice that the reader made. Line counts from 1, and is 0 for the whole file.
type Warning = scan.Warning
