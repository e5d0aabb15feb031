package algebra

import (
	"slices"
	"strings"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
	"cliquelab/solver/qop"
)

// Outline is format.Outline, which explains its fields and those of its parts.
type Outline struct {
	Text       string
	Problem    *qop.Problem
	Statements []Statement
	Comments   []Span
	Expanded   bool
}

// Span is format.Span.
type Span struct{ Start, End int }

// Statement is format.Statement.
type Statement struct {
	Span
	Line     int
	Summands []Summand
	Rows     []qop.Row
	Declared map[string][]int
	Names    map[string][]Span
}

// Summand is format.Summand.
type Summand struct {
	Span
	Value qop.Polynomial
}

// ReadOutline reads the algebra form, and takes a text that states nothing.
func ReadOutline(src *scan.Source) (*Outline, error) {
	r := parse(src.Fork(), true)
	p, err := r.Lift()
	if err != nil {
		return nil, err
	}
	return &Outline{Text: r.Input, Problem: p, Statements: r.outline.statements, Comments: r.comments()}, nil
}

type outliner struct {
	statements []Statement
	current    Statement
}

func (o *outliner) noteName(t scan.Token) {
	if o.current.Names == nil {
		o.current.Names = map[string][]Span{}
	}
	o.current.Names[t.Text] = append(o.current.Names[t.Text], Span{t.Start, max(t.Start, t.End)})
}

// spanFrom reaches from a token to the last one read, a closing comma aside.
func (r *reader) spanFrom(first scan.Token) Span {
	s := Span{first.Start, first.End}
	for t := first; t.Start < r.Tok.Start; t = r.After(t) {
		if t.Kind != ',' {
			s.End = t.End
		}
	}
	return s
}

func (r *reader) noteStatement() {
	if o := r.outline; o != nil {
		o.current.Span, o.current.Line = r.spanFrom(r.first), r.Line(r.first.Start)
		o.statements, o.current = append(o.statements, o.current), Statement{}
	}
}

func (r *reader) summand(b *written.Builder) {
	if r.plainTerm(b) {
		return
	}
	first := r.Tok
	p := r.product()
	if o := r.outline; o != nil && r.part == partObjective && r.depth == 0 {
		o.current.Summands = append(o.current.Summands, Summand{r.spanFrom(first), p.Floats(r.Source)})
	}
	b.Add(p)
}

func (r *reader) noteRow(name string, row written.Row) {
	if o := r.outline; o != nil {
		row.Name, row.Line = name, r.Line(r.first.Start)
		o.current.Rows = append(o.current.Rows, row.Floats(r.Source))
	}
}

var keywords = map[Declaration]string{
	DeclaredName: "variables", DeclaredBinary: "binary", DeclaredInteger: "integer", DeclaredFree: "free",
	DeclaredSemiContinuous: "semicontinuous", DeclaredNonnegative: "nonnegative",
}

// Declare applies keywords to variable i.
func (r *reader) Declare(i int, kind Declaration) {
	r.factsOf(i).declared |= kind
	if r.outline == nil {
		return
	}
	s := &r.outline.current
	if s.Declared == nil {
		s.Declared = map[string][]int{}
	}
	for bit, keyword := range keywords {
		if kind&bit != 0 {
			s.Declared[keyword] = append(s.Declared[keyword], i)
		}
	}
}

// comments finds what is not blank between tokens.
func (r *reader) comments() (spans []Span) {
	for at, t := 0, r.From(0); ; at, t = t.End, r.After(t) {
		for line := range strings.Lines(r.Input[at:t.Start]) {
			if text := strings.TrimFunc(line, scan.IsBlank); text != "" {
				start := at + scan.Prefix(line, scan.IsBlank)
				spans = append(spans, Span{start, start + len(text)})
			}
			at += len(line)
		}
		if t.Kind == scan.TokenEnd {
			return slices.Clip(spans)
		}
	}
}
