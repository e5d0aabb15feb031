// Package algebra reads and writes a problem that is typed term by term. It builds the model as the
// tokens go by, so a text of any size takes linear time and little memory, and it knows where each
// term stands. Package notation reads the texts that need a tree, and builds them through [Sheet].
package algebra

import (
	"strings"

	"cliquelab/solver/format/internal/numeric"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
	"cliquelab/solver/internal/lazy"
	"cliquelab/solver/qop"
)

var (
	algebraLine = lazy.Regexp(`(?im)^\s*(variables|subject to|s\.t)\b`)
	// objectiveName is the "z =" or "f(x, y) =" before an objective.
	objectiveName = lazy.Regexp(`^[\pL_][\pL\pN_]*(\([\pL\pN_, ]*\))?[ \t]*=`)
)

// Sniff reports whether text looks like the algebra form.
func Sniff(text []byte) bool {
	head := scan.Head(text)
	// The third line of a QPLIB file is its sense.
	return (scan.ObjectiveLine().Match(head) || algebraLine().Match(head)) && !numeric.SniffQPLIB(text)
}

// part is the part of a statement that is being read.
type part int

const (
	partObjective part = iota
	partLeft           // of a constraint, before its first relation
	partMiddle         // after "constant <=", where a second relation may follow
	partRight
	partSet // the ends of an interval, or the elements of {0, 1}
)

// reader reads the algebra form.
type reader struct {
	written.Draft
	// first is the first token of the current statement.
	first scan.Token
	part  part
	// minusInfinity tells the statement "x >= -inf" from "x <= 3", whose lower side is merely absent.
	minusInfinity bool
	// These count nesting, terms added, terms multiplied out and names behind ellipses, against their limits.
	depth, summed, expanded, implied int
	// scratch serves products, and spare is the storage of the last sum.
	scratch, spare written.Builder

	hasObjective  bool
	objectiveName scan.Token
	// facts is indexed by variable, and may be shorter than their list.
	facts []facts
	// listed is set once a "variables" statement has been read.
	listed bool
	// products holds the names, such as xy, that stand for a product of two others.
	products map[string][2]string
	// outline is nil unless the places of statements are wanted.
	outline *outliner
}

func (r *reader) afterRelation() bool { return r.part == partMiddle || r.part == partRight }

// Read reads the algebra form.
func Read(src *scan.Source) (*qop.Problem, error) {
	r := parse(src, false)
	r.warnOfNames()
	return r.Lift()
}

// parse reads the text a second time if the first shows that names such as xy are products.
func parse(src *scan.Source, outlined bool) *reader {
	fresh := src.Fork()
	r := newReader(src, nil, outlined).parse()
	if products := r.findProducts(); r.Err == nil && len(products) > 0 {
		if again := newReader(fresh, products, outlined).parse(); again.Err == nil {
			again.warnOfProducts(r)
			*src = *fresh
			r, again.Source = again, src
		}
	}
	r.settleBounds()
	return r
}

func newReader(src *scan.Source, products map[string][2]string, outlined bool) *reader {
	r := &reader{Draft: written.NewDraft(src, lexicon), products: products}
	if outlined {
		r.outline = &outliner{}
		r.OnName = r.outline.noteName
	}
	return r
}

func (r *reader) parse() *reader {
	for r.Tok.Kind != scan.TokenEnd {
		r.statement()
	}
	r.Review(r.objectiveName, r.hasObjective || r.outline != nil)
	return r
}

// Review checks a whole text, given the z of "max z = ...", if it has one.
func (r *reader) Review(objectiveName scan.Token, hasObjective bool) {
	switch {
	case objectiveName.IsName() && r.Known(objectiveName.Text):
		r.Fail(objectiveName, scan.CodeSyntax, "%v names both the objective and a variable: write its definition as a constraint", objectiveName)
	case hasObjective:
	case len(r.Model.Variables) == 0:
		r.Fail(scan.Token{}, scan.CodeSyntax, `there is no problem here: start with "minimize" or "maximize"`)
	default:
		r.Warnf(0, "there is no objective, so any feasible point is optimal")
	}
}

func (r *reader) statement() {
	r.first, r.minusInfinity = r.Tok, false
	switch objective := r.Tok.IsObjective(); {
	case r.Accept(';'):
		return
	case r.atHeading():
		r.Take()
		_ = r.Accept(':') || r.Accept('.')
		return
	case objective && !r.hasObjective:
		r.objective()
	case objective && !r.Known(r.Tok.Text) && !r.relationAhead():
		r.Fail(r.Tok, scan.CodeUnsupported, "this is a second objective, and a problem has only one")
	case r.problemName(), r.declaration():
	case !r.hasObjective && r.SkipTitle():
		return
	default:
		r.constraint()
	}
	r.noteStatement()
	r.endStatement()
}

// atHeading reports whether the current token is a word such as "subject to" or "bounds", which
// changes nothing. Followed by an operator, it is a variable's name.
func (r *reader) atHeading() bool {
	if wordRoles[r.Tok.Word()] != roleHeading {
		return r.Tok.Kind == scan.TokenSubjectTo
	}
	next := r.After(r.Tok)
	if next.EndsStatement() || next.Kind == ':' || next.Kind == '.' {
		return true
	}
	opensRow := next.IsName() || next.Kind == scan.TokenNumber || next.Kind == '(' || next.Kind == '-'
	return opensRow && !r.Known(r.Tok.Text) && !strings.EqualFold(r.Tok.Text, "end")
}

func (r *reader) endStatement() {
	separated := !r.Tok.OpensLine && (r.Accept(',') || r.Accept('.'))
	if r.Tok.Word() == "and" && !r.Known(r.Tok.Text) {
		r.Take()
	} else if !separated && !r.Tok.EndsStatement() {
		r.unexpected()
	}
}

// unexpected explains a token that fits nowhere.
func (r *reader) unexpected() {
	t := r.Tok
	switch {
	case t.Text == "≠" || strings.HasPrefix(r.Input[t.Start:], "!="):
		r.Fail(t, scan.CodeUnsupported, `"not equal" is not supported: use =, <= or >=`)
	case t.Text == "|":
		r.Fail(t, scan.CodeUnsupported, "absolute values and norms are not supported: write a polynomial of degree 2 at most")
	case t.Kind == scan.TokenEllipsis || t.Text == "∑" || t.Text == "∀" || t.Word() == "for" || t.Word() == "forall":
		r.Fail(t, scan.CodeUnsupported, "%v is not supported here: write out each term and each constraint", t)
	case t.Text == "'" || t.Text == "ᵀ" || t.Text == "⊤":
		r.Fail(t, scan.CodeUnsupported, "vectors and matrices are not supported here: write out each term")
	case t.Kind == ')' || t.Kind == ']' || t.Kind == '}':
		r.Fail(t, scan.CodeSyntax, "this %v closes nothing", t)
	case t.Kind == scan.TokenRelation && r.part == partObjective:
		r.Fail(t, scan.CodeSyntax, `an objective has no %v: put each constraint on a line of its own`, t)
	default:
		r.Fail(t, scan.CodeSyntax, "%v is not expected here", t)
	}
}

func (r *reader) objective() {
	r.hasObjective, r.part = true, partObjective
	r.Model.Maximize = scan.ObjectiveWords[r.Take().Word()]
	r.Accept(':')
	r.label()
	if name := objectiveName().FindString(r.Input[r.Tok.Start:]); name != "" {
		r.objectiveName = r.Tok
		r.Seek(r.Tok.Start + len(name))
	}
	r.Model.Objective = r.sum()
	r.equationNumber()
}

// problemName reads the statement: name "text".
func (r *reader) problemName() bool {
	if r.Tok.Word() != "name" || r.Known(r.Tok.Text) {
		return false
	}
	next := r.After(r.Tok)
	if next.Kind != scan.TokenQuoted || !r.After(next).EndsStatement() {
		return false
	}
	r.Take()
	r.Model.Name = strings.Clone(r.Take().Text)
	return true
}

// label reads "name:" or "several words:", if it is there.
func (r *reader) label() (name string, ok bool) {
	first := r.Tok
	for t := first; t.IsName() || t.Kind == scan.TokenNumber; {
		last := t
		if t = r.After(t); t.OpensLine {
			break
		}
		if t.Kind == ':' {
			r.Tok = t
			r.Take()
			if last == first {
				return first.Text, true
			}
			return r.Input[first.Start:last.End], true
		}
	}
	return "", false
}

var (
	trailingNumber = lazy.Regexp(`^[ \t]\(\d+(\.\d+)?[a-z]?\)[ \t]*(\n|#|$)`)
	leadingNumber  = lazy.Regexp(`^(\(\d+\)|\d+[.)])[ \t]`)
)

// atEquationNumber reports whether "(2)" stands apart at the end of a complete statement.
func (r *reader) atEquationNumber() bool {
	return r.Tok.Kind == '(' && !r.Tok.OpensLine && r.part != partLeft && trailingNumber().MatchString(r.Input[r.Tok.Start-1:])
}

func (r *reader) equationNumber() {
	if r.atEquationNumber() {
		r.skipNumbering(strings.IndexByte(r.Input[r.Tok.Start:], ')') + 1)
	}
}

// itemNumber passes over the "(2)" or "2." that opens an item of a list.
func (r *reader) itemNumber() {
	if r.Tok.Kind == '(' || r.Tok.Kind == scan.TokenNumber {
		number := leadingNumber().FindString(r.Input[r.Tok.Start:])
		if number == "" {
			return
		}
		if next := r.From(r.Tok.Start + len(number)); next.IsName() || next.Kind == scan.TokenNumber || next.Kind == '-' || next.Kind == '(' {
			r.skipNumbering(len(number) - 1)
		}
	}
}

func (r *reader) skipNumbering(size int) {
	start := r.Tok.Start
	r.Warnf(start, "%s was taken for the number of the line, not for a factor", scan.Quote(r.Input[start:start+size]))
	r.Seek(start + size)
}
