package format

import (
	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/notation"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/qop"
)

// Outline tells where the parts of an algebra text stand, for a program that edits the text in place.
type Outline struct {
	// Text is the decoded text, in which every Span counts bytes.
	Text    string
	Problem *qop.Problem
	// Statements leaves out headings and titles. Variables are those of Problem.Model().
	Statements []Statement
	Comments   []Span
	// Expanded says that Text is not the user's, but their problem written out term by term.
	Expanded bool
}

// Span is the text from Start up to End.
type Span struct{ Start, End int }

// Statement is an objective, a chain of relations or a declaration.
type Statement struct {
	Span
	Line int
	// Summands is set for the objective alone. Each includes its sign.
	Summands []Summand
	// Rows holds bounds as well as constraints.
	Rows []qop.Row
	// Declared lists variables by keyword: "variables", "binary", "integer", "free",
	// "semicontinuous" or "nonnegative".
	Declared map[string][]int
	// Names holds the uses of each variable. A use that is implied, by an ellipsis or by a product
	// written as xy, has an empty span.
	Names map[string][]Span
}

// Summand is a term of the objective as it was written, such as "- 2 (a - b)^2".
type Summand struct {
	Span
	Value qop.Polynomial
}

// ReadOutline reads the algebra form. Unlike [Read] it takes a text that states nothing. Of opt
// it uses the limits alone. A text with sums, parameters, matrices or TeX is first written out term
// by term, which the outline's field Expanded tells.
func ReadOutline(data []byte, opt Options) (*Outline, error) {
	src, err := scan.Decode(data, opt.MaxBytes, opt.MaxVariables)
	if err != nil {
		return nil, exportedError(err)
	}
	o, err := notation.ReadOutline(src)
	if err != nil {
		return nil, exportedError(err)
	}
	span := func(s algebra.Span) Span { return Span(s) }
	statements := convert(o.Statements, func(s algebra.Statement) Statement {
		summands := convert(s.Summands, func(t algebra.Summand) Summand { return Summand{Span(t.Span), t.Value} })
		names := make(map[string][]Span, len(s.Names))
		for name, uses := range s.Names {
			names[name] = convert(uses, span)
		}
		return Statement{Span(s.Span), s.Line, summands, s.Rows, s.Declared, names}
	})
	return &Outline{o.Text, o.Problem, statements, convert(o.Comments, span), o.Expanded}, nil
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
		return nil, exportedError(err)
	}
	return exported(notation.WithParameters(src, values))
}

// Typeset returns an algebra text as it was read, as one MathML element with the variables' signs at
// the end. Long rows and lists are abridged. Of opt it uses the limits alone.
func Typeset(data []byte, opt Options) (string, error) {
	src, err := scan.Decode(data, opt.MaxBytes, opt.MaxVariables)
	if err != nil {
		return "", exportedError(err)
	}
	return exported(notation.Typeset(src))
}
