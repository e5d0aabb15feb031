package format

import (
	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/notation"
	"cliquelab/solver/format/internal/scan"
)

type (
	// Outline tells where the Statements and Comments of an algebra text stand, for a program that edits it in place.
	Outline = algebra.Outline
	// Statement is an objective, a chain of relations or a declaration.
	Statement = algebra.Statement
	// Summand is a term of the objective as it was written, such as "- 2 (a - b)^2".
	Summand = algebra.Summand
	// Span is the text from Start up to End, in bytes.
	Span = algebra.Span
)

// ReadOutline reads the algebra form. Unlike [Read] it takes a text that states nothing. Of opt
// it uses the limits alone. A text with sums, parameters, matrices or TeX is first written out term
// by term, which the outline's field Expanded tells.
func ReadOutline(data []byte, opt Options) (*Outline, error) {
	src, err := scan.Decode(data, opt.MaxBytes, opt.MaxVariables)
	if err != nil {
		return nil, err
	}
	return notation.ReadOutline(src)
}

// AlgebraName spells a name for the algebra form, in quotes unless it reads back bare.
func AlgebraName(name string) string { return algebra.Name(name) }

// Parameter is a Name and its Value, which stands in the bytes from Start up to End of [Text]. Min,
// Max and Step are nil unless they are written. Integer is set for an index or a size.
type Parameter = scan.Parameter

// WithParameters returns an algebra text with other values written in for its parameters. A value is
// a decimal or a fraction, such as "-0.25" or "1/3". Every failure is an [*Error].
func WithParameters(data []byte, values map[string]string) ([]byte, error) {
	src, err := scan.Decode(data, MaxBytes, 0)
	if err != nil {
		return nil, err
	}
	return notation.WithParameters(src, values)
}

// Typeset returns an algebra text as it was read, as one MathML element with the variables' signs at
// the end. Long rows and lists are abridged. Of opt it uses the limits alone.
func Typeset(data []byte, opt Options) (string, error) {
	src, err := scan.Decode(data, opt.MaxBytes, opt.MaxVariables)
	if err != nil {
		return "", err
	}
	return notation.Typeset(src)
}
