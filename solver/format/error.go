package format

import (
	"errors"

	"cliquelab/solver/format/internal/scan"
)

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
type Error scan.Error

func (e *Error) Error() string { return (*scan.Error)(e).Error() }

// exportedError gives a reader's or a writer's failure the type that callers know. An alias would not do:
// it would move the type out of this package.
func exportedError(err error) error {
	if e, ok := errors.AsType[*scan.Error](err); ok {
		return (*Error)(e)
	}
	return err
}

func exported[T any](result T, err error) (T, error) { return result, exportedError(err) }

// convert applies f to each item, and keeps a nil list nil.
func convert[A, B any](items []A, f func(A) B) (converted []B) {
	for _, item := range items {
		converted = append(converted, f(item))
	}
	return converted
}

func exportedWarnings(warnings []scan.Warning) []Warning {
	return convert(warnings, func(w scan.Warning) Warning { return Warning(w) })
}

// Warning tells in Message of a choice that the reader made. Line counts from 1, and is 0 for the whole file.
type Warning scan.Warning
