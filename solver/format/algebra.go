package format

import (
	"strings"

	"cliquelab/solver/internal/lazy"
	"cliquelab/solver/qop"
)

var (
	algebraLine = lazy.Regexp(`(?im)^\s*(variables|subject to|s\.t)\b`)
	// objectiveName is the "z =" or "f(x, y) =" before an objective.
	objectiveName = lazy.Regexp(`^[\pL_][\pL\pN_]*(\([\pL\pN_, ]*\))?[ \t]*=`)
)

func sniffAlgebra(text []byte) bool {
	head := text[:min(len(text), maxSniffed)]
	// The third line of a QPLIB file is its sense.
	return (objectiveLine().Match(head) || algebraLine().Match(head)) && !sniffQPLIB(text)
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

// algebraReader reads the algebra form.
type algebraReader struct {
	draft
	// first is the first token of the current statement.
	first token
	part  part
	// minusInfinity tells the statement "x >= -inf" from "x <= 3", whose lower side is merely absent.
	minusInfinity bool
	// These count nesting, terms added, terms multiplied out and names behind ellipses, against their limits.
	depth, summed, expanded, implied int
	// scratch serves products, and spare is the storage of the last sum.
	scratch, spare qop.Builder

	hasObjective  bool
	objectiveName token
	// facts is indexed by variable, and may be shorter than their list.
	facts []facts
	// listed is set once a "variables" statement has been read.
	listed bool
	// products holds the names, such as xy, that stand for a product of two others.
	products map[string][2]string
	// outline is nil unless the places of statements are wanted.
	outline *outliner
}

func (r *algebraReader) afterRelation() bool { return r.part == partMiddle || r.part == partRight }

// readAlgebra reads the text a second time if the first shows that names such as xy are products.
func readAlgebra(src *source) (*qop.Problem, error) {
	fresh := *src
	fresh.warnings = append([]Warning(nil), src.warnings...)
	r := parseAlgebra(src, nil)
	if products := r.findProducts(); r.err == nil && len(products) > 0 {
		if again := parseAlgebra(&fresh, products); again.err == nil {
			again.warnOfProducts(r)
			*src = fresh
			r, again.source = again, src
		}
	}
	r.settleBounds()
	r.warnOfNames()
	return r.lift()
}

func parseAlgebra(src *source, products map[string][2]string) *algebraReader {
	r := &algebraReader{draft: newDraft(src, algebraLexicon), products: products}
	return r.parse()
}

func (r *algebraReader) parse() *algebraReader {
	for r.tok.kind != tokenEnd {
		r.statement()
	}
	if r.known(r.objectiveName.text) && r.objectiveName.kind == tokenName {
		r.fail(r.objectiveName, CodeSyntax, "%v names both the objective and a variable: "+
			"write its definition as a constraint", r.objectiveName)
	}
	switch {
	case r.hasObjective, r.outline != nil:
	case len(r.model.Variables) == 0:
		r.fail(token{}, CodeSyntax, `there is no problem here: start with "minimize" or "maximize"`)
	default:
		r.warnf(0, "there is no objective, so any feasible point is optimal")
	}
	return r
}

func (r *algebraReader) statement() {
	r.first, r.minusInfinity = r.tok, false
	_, objective := objectiveWords[r.tok.word()]
	switch {
	case r.accept(';'):
		return
	case r.atHeading():
		r.take()
		_ = r.accept(':') || r.accept('.')
		return
	case objective && !r.hasObjective:
		r.objective()
	case objective && !r.known(r.tok.text) && !r.relationAhead():
		r.fail(r.tok, CodeUnsupported, "this is a second objective, and a problem has only one")
	case r.problemName(), r.declaration():
	case !r.hasObjective && r.skipTitle():
		return
	default:
		r.constraint()
	}
	r.noteStatement()
	r.endStatement()
}

// atHeading reports whether the current token is a word such as "subject to" or "bounds", which
// changes nothing. Followed by an operator, it is a variable's name.
func (r *algebraReader) atHeading() bool {
	if wordRoles[r.tok.word()] != roleHeading {
		return r.tok.kind == tokenSubjectTo
	}
	next := r.after(r.tok)
	if next.endsStatement() || next.kind == ':' || next.kind == '.' {
		return true
	}
	opensRow := next.isName() || next.kind == tokenNumber || next.kind == '(' || next.kind == '-'
	return opensRow && !r.known(r.tok.text) && !strings.EqualFold(r.tok.text, "end")
}

func (r *algebraReader) endStatement() {
	separated := !r.tok.opensLine && (r.accept(',') || r.accept('.'))
	if r.tok.word() == "and" && !r.known(r.tok.text) {
		r.take()
	} else if !separated && !r.tok.endsStatement() {
		r.unexpected()
	}
}

// unexpected explains a token that fits nowhere.
func (r *algebraReader) unexpected() {
	t := r.tok
	switch {
	case t.text == "≠" || strings.HasPrefix(r.input[t.start:], "!="):
		r.fail(t, CodeUnsupported, `"not equal" is not supported: use =, <= or >=`)
	case t.text == "|":
		r.fail(t, CodeUnsupported, "absolute values and norms are not supported: write a polynomial of degree 2 at most")
	case t.kind == tokenEllipsis || t.text == "∑" || t.text == "∀" || t.word() == "for" || t.word() == "forall":
		r.fail(t, CodeUnsupported, "%v is not supported here: write out each term and each constraint", t)
	case t.text == "'" || t.text == "ᵀ" || t.text == "⊤":
		r.fail(t, CodeUnsupported, "vectors and matrices are not supported here: write out each term")
	case t.kind == ')' || t.kind == ']' || t.kind == '}':
		r.fail(t, CodeSyntax, "this %v closes nothing", t)
	case t.kind == tokenRelation && r.part == partObjective:
		r.fail(t, CodeSyntax, `an objective has no %v: put each constraint on a line of its own`, t)
	default:
		r.fail(t, CodeSyntax, "%v is not expected here", t)
	}
}

func (r *algebraReader) objective() {
	r.hasObjective, r.part = true, partObjective
	r.model.Maximize = objectiveWords[r.take().word()]
	r.accept(':')
	r.label()
	if name := objectiveName().FindString(r.input[r.tok.start:]); name != "" {
		r.objectiveName = r.tok
		r.seek(r.tok.start + len(name))
	}
	r.model.Objective = r.sum()
	r.equationNumber()
}

// problemName reads the statement: name "text".
func (r *algebraReader) problemName() bool {
	if r.tok.word() != "name" || r.known(r.tok.text) {
		return false
	}
	next := r.after(r.tok)
	if next.kind != tokenQuoted || !r.after(next).endsStatement() {
		return false
	}
	r.take()
	r.model.Name = strings.Clone(r.take().text)
	return true
}

// label reads "name:" or "several words:", if it is there.
func (r *algebraReader) label() (name string, ok bool) {
	first := r.tok
	for t := first; t.isName() || t.kind == tokenNumber; {
		last := t
		if t = r.after(t); t.opensLine {
			break
		}
		if t.kind == ':' {
			r.tok = t
			r.take()
			if last == first {
				return first.text, true
			}
			return r.input[first.start:last.end], true
		}
	}
	return "", false
}

var (
	trailingNumber = lazy.Regexp(`^[ \t]\(\d+(\.\d+)?[a-z]?\)[ \t]*(\n|#|$)`)
	leadingNumber  = lazy.Regexp(`^(\(\d+\)|\d+[.)])[ \t]`)
)

// atEquationNumber reports whether "(2)" stands apart at the end of a complete statement.
func (r *algebraReader) atEquationNumber() bool {
	return r.tok.kind == '(' && !r.tok.opensLine && r.part != partLeft && trailingNumber().MatchString(r.input[r.tok.start-1:])
}

func (r *algebraReader) equationNumber() {
	if r.atEquationNumber() {
		r.skipNumbering(strings.IndexByte(r.input[r.tok.start:], ')') + 1)
	}
}

// itemNumber passes over the "(2)" or "2." that opens an item of a list.
func (r *algebraReader) itemNumber() {
	if r.tok.kind == '(' || r.tok.kind == tokenNumber {
		number := leadingNumber().FindString(r.input[r.tok.start:])
		if number == "" {
			return
		}
		if next := r.from(r.tok.start + len(number)); next.isName() || next.kind == tokenNumber || next.kind == '-' || next.kind == '(' {
			r.skipNumbering(len(number) - 1)
		}
	}
}

func (r *algebraReader) skipNumbering(size int) {
	start := r.tok.start
	r.warnf(start, "%s was taken for the number of the line, not for a factor", quote(r.input[start:start+size]))
	r.seek(start + size)
}
