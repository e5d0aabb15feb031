package algebra

import (
	"slices"
	"strings"

	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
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

// ReadOutline reads the algebra form, and takes a text that states nothing.
func ReadOutline(src *scan.Source) (*Outline, error) {
	r := parseOutline(*src, nil)
	if products := r.findProducts(); r.Err == nil && len(products) > 0 {
		if again := parseOutline(*src, products); again.Err == nil {
			r = again
		}
	}
	r.settleBounds()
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

func parseOutline(src scan.Source, products map[string][2]string) *algebraReader {
	o := &outliner{}
	r := &algebraReader{Draft: written.NewDraft(&src, algebraLexicon), products: products, outline: o}
	r.OnName = func(t scan.Token) {
		if o.current.Names == nil {
			o.current.Names = map[string][]Span{}
		}
		o.current.Names[t.Text] = append(o.current.Names[t.Text], Span{t.Start, max(t.Start, t.End)})
	}
	return r.parse()
}

// spanFrom reaches from a token to the last one read, a closing comma aside.
func (r *algebraReader) spanFrom(first scan.Token) Span {
	s := Span{first.Start, first.End}
	for t := first; t.Start < r.Tok.Start; t = r.After(t) {
		if t.Kind != ',' {
			s.End = t.End
		}
	}
	return s
}

func (r *algebraReader) noteStatement() {
	if o := r.outline; o != nil {
		o.current.Span, o.current.Line = r.spanFrom(r.first), r.Line(r.first.Start)
		o.statements, o.current = append(o.statements, o.current), Statement{}
	}
}

func (r *algebraReader) summand() written.Polynomial {
	first := r.Tok
	p, plain := r.plainTerm()
	if !plain {
		p = r.product()
	}
	if o := r.outline; o != nil && r.part == partObjective && r.depth == 0 {
		o.current.Summands = append(o.current.Summands, Summand{r.spanFrom(first), p.Floats(r.Source)})
	}
	return p
}

func (r *algebraReader) noteRow(name string, row written.Row) {
	if o := r.outline; o != nil {
		row.Name, row.Line = name, r.Line(r.first.Start)
		o.current.Rows = append(o.current.Rows, row.Floats(r.Source))
	}
}

var keywords = map[Declaration]string{
	DeclaredName: "variables", DeclaredBinary: "binary", DeclaredInteger: "integer", DeclaredFree: "free",
	DeclaredSemiContinuous: "semicontinuous", DeclaredNonnegative: "nonnegative",
}

// mark declares variable i.
func (r *algebraReader) mark(i int, kind Declaration) {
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
func (r *algebraReader) comments() (spans []Span) {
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
