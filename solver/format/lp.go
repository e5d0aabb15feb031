package format

import (
	"bytes"
	"math"
	"strings"

	"cliquelab/solver/internal/lazy"
	"cliquelab/solver/qop"
)

// lpInfinity is the size from which CPLEX and Gurobi take a bound to be absent.
const lpInfinity = 1e20

var (
	lpProblemName = lazy.Regexp(`(?im)^\\ *(?:problem name *:|model) +(\S.*)$`)
	lpLastLine    = lazy.Regexp(`(?i)\n\s*end(\s*\\.*)*$`)
	// algebraOnly finds what LP never has: a # comment, a bracketed sum, a list, a divided variable.
	algebraOnly = lazy.Regexp(`(?m)^[ \t]*#|^[^\\\n]*([ +*\d-]\([^)\n]*[ +-]|, |\w ?/ ?\d|²)`)
)

// sniffLP goes by a backslash comment at the top, or by "End" at the bottom.
func sniffLP(text []byte) bool {
	text = bytes.TrimSpace(text)
	head, tail := text[:min(len(text), maxSniffed)], text[max(0, len(text)-maxSniffed):]
	if bytes.HasPrefix(text, []byte(`\`)) {
		return true
	}
	return objectiveLine().Match(head) && lpLastLine().Match(tail) && !algebraOnly().Match(head)
}

// lpReader reads the LP format of CPLEX and Gurobi.
type lpReader struct {
	draft
	section lpSection
	// margin is the column of the first heading, and headingEnd the offset after the latest.
	margin, headingEnd int
	// inTerm is set between a coefficient and its variable.
	inTerm bool
	// hasLower holds the variables with a written lower bound, negativeUpper where each negative
	// upper bound stands.
	hasLower      map[int]bool
	negativeUpper map[int]int
	binaries      []int
}

func readLP(src *source) (*qop.Problem, error) {
	r := &lpReader{draft: newDraft(src, lpLexicon), hasLower: map[int]bool{}, negativeUpper: map[int]int{}}
	if match := lpProblemName().FindStringSubmatch(r.input[:min(r.tok.start, maxSniffed)]); match != nil {
		r.model.Name = strings.Clone(strings.TrimSpace(match[1]))
	}
	r.objective()
	for r.section != lpEnd && r.err == nil {
		if section, end := r.heading(); section != lpNone {
			r.enter(section, end)
		} else {
			r.statement()
		}
	}
	if r.tok.kind != tokenEnd {
		r.warnf(r.tok.start, `the text after "End" was ignored`)
	}
	r.settleBounds()
	return r.lift()
}

func (r *lpReader) objective() {
	for lpWords[r.tok.word()] != lpObjective && r.err == nil {
		if !r.skipTitle() {
			r.fail(r.tok, CodeSyntax, `an LP file starts with "Minimize" or "Maximize", not with %v`, r.tok)
		}
	}
	r.section, r.margin = lpObjective, r.column(r.tok)
	r.model.Maximize = objectiveWords[r.take().word()]
	r.accept(':')
	r.headingEnd = r.previous.end
	if r.tok.word() == "multi" && strings.HasPrefix(r.input[r.tok.end:], "-") {
		r.fail(r.tok, CodeUnsupported, "several objectives are not supported")
	}
	if !r.atSectionEnd() {
		r.label()
	}
	r.model.Objective = r.expression(true)
}

func (r *lpReader) enter(section lpSection, end int) {
	heading := r.tok
	heading.text, heading.end = r.input[heading.start:end], end
	r.section, r.previous, r.headingEnd = section, heading, end
	r.seek(end)
	r.accept(':')
	switch {
	case section == lpObjective:
		r.fail(heading, CodeUnsupported, "this is a second objective, and a problem has only one")
	case section == lpUnsupported && !r.atSectionEnd():
		r.fail(heading, CodeUnsupported, "the section %v is not supported", heading)
	}
}

func (r *lpReader) statement() {
	switch {
	case r.tok.kind == tokenEnd:
		r.fail(token{start: r.previous.end}, CodeSyntax, `the file stops without "End": add that line unless the file is cut off`)
	case r.section == lpConstraints:
		r.constraint()
	case r.section == lpBounds:
		r.bound()
	case r.section == lpObjective && (r.tok.kind == tokenRelation || r.labelLength() > 0):
		r.fail(r.tok, CodeSyntax, `"Subject To" is missing before the constraints`)
	case r.section == lpObjective:
		r.unexpected(`"+", "-" or "Subject To"`)
	default:
		r.declare()
	}
}

func (r *lpReader) unexpected(what string) {
	if r.tok.kind == tokenEnd {
		r.fail(token{start: r.previous.end}, CodeSyntax, "expected %s, but the file ends: is it cut off?", what)
	}
	r.fail(r.tok, CodeSyntax, "expected %s, found %v", what, r.tok)
}

func (r *lpReader) relation() relation {
	if r.tok.kind != tokenRelation {
		r.unexpected(`"+", "-", "<=", ">=" or "="`)
	}
	return r.take().relation
}

// constraint reads "name: left rel right" or "name: lower <= body <= upper".
func (r *lpReader) constraint() {
	first := r.tok
	name := r.label()
	if word := r.tok.word(); (word == "s1" || word == "s2") && strings.HasPrefix(strings.TrimLeft(r.input[r.tok.end:], " "), "::") {
		r.fail(r.tok, CodeUnsupported, "SOS constraints are not supported")
	}
	left := r.side(true)
	rel := r.relation()
	if r.tok.kind == tokenEnd || r.tok.kind == tokenRelation || r.labelLength() > 0 || r.atSectionEnd() {
		r.expected("a right-hand side")
	}
	right := r.side(false)
	if left.Degree() == 0 && right.Degree() > 0 && r.tok.isSign() {
		right = r.continueRange(name, right)
	}
	if r.tok.kind != tokenRelation {
		r.addRow(first, name, compare(left, rel, right))
		return
	}
	second := r.take()
	if strings.HasPrefix(r.input[second.start:], "<->") {
		r.fail(second, CodeUnsupported, "indicator constraints are not supported")
	}
	last := r.value()
	if left.Degree() > 0 || second.relation != rel || rel == relationEqual {
		r.fail(second, CodeSyntax, "a second relation needs the form lower <= expression <= upper")
	}
	r.addRow(first, name, between(left.Constant, rel, right, last))
}

// continueRange reads on after "1 <= x" when the next line opens with a sign. A minus could also
// open the next row, unless rows have names.
func (r *lpReader) continueRange(name string, body qop.Polynomial) qop.Polynomial {
	if name == "" && r.tok.kind == '-' {
		r.warnf(r.tok.start, "this line was read as a new constraint; name the one above if it continues here")
		return body
	}
	var b qop.Builder
	b.Add(body, 1)
	b.Add(r.expression(true), 1)
	return b.Polynomial()
}

// side reads an expression, or an infinity.
func (r *lpReader) side(multiline bool) qop.Polynomial {
	t := r.tok
	if t.isSign() {
		t = r.after(t)
	}
	if t.isInfinity() && (!r.known(t.text) || !multiline) || t.kind == tokenNumber && t.value >= lpInfinity {
		if next := r.after(t); next.kind == tokenRelation || !multiline && (next.opensLine || next.kind == tokenName && r.after(next).kind == ':') {
			return qop.Polynomial{Constant: r.value()}
		}
	}
	return r.expression(multiline)
}

// value reads a signed number or infinity.
func (r *lpReader) value() float64 {
	sign := r.signs()
	switch {
	case r.tok.isInfinity() || r.tok.kind == tokenNumber && r.tok.value >= lpInfinity:
		r.take()
		return sign * math.Inf(1)
	case r.tok.kind != tokenNumber:
		r.unexpected("a number")
	}
	value := r.number()
	r.refuseDecimalComma()
	return sign*value + 0
}

// bound reads "x free", "x <= 4", "1 <= x" or "1 <= x <= 4". A later bound replaces an earlier one.
func (r *lpReader) bound() {
	first := r.tok
	r.label()
	if r.tok.kind == tokenName && (!r.tok.isInfinity() || r.known(r.tok.text) && !r.nameAfterRelation()) {
		i := r.lateVariable()
		switch {
		case r.tok.word() == "free":
			r.take()
			r.setBound(first, i, relationGreater, math.Inf(-1))
			r.setBound(first, i, relationLess, math.Inf(1))
		case r.tok.kind == tokenRelation:
			r.setBound(first, i, r.take().relation, r.value())
		default:
			r.expected(`"<=", ">=", "=" or "free"`)
		}
		return
	}
	value := r.value()
	if r.tok.kind != tokenRelation {
		r.unexpected(`"<=", ">=" or "=", since a bound has no coefficient`)
	}
	rel := r.take().relation
	i := r.lateVariable()
	r.setBound(first, i, rel.reversed(), value)
	if r.tok.kind == tokenRelation {
		if r.tok.relation != rel || rel == relationEqual {
			r.fail(r.tok, CodeSyntax, "a second relation needs the form lower <= variable <= upper")
		}
		r.setBound(first, i, r.take().relation, r.value())
	}
}

func (r *lpReader) nameAfterRelation() bool {
	next := r.after(r.tok)
	return next.kind == tokenRelation && r.after(next).kind == tokenName
}

func (r *lpReader) setBound(at token, i int, rel relation, value float64) {
	v := &r.model.Variables[i]
	if rel != relationLess {
		v.Lower, r.hasLower[i] = value, true
	}
	if rel != relationGreater {
		v.Upper = value
		if value < 0 {
			r.negativeUpper[i] = at.start
		}
	}
}

// lateVariable reads a name in a section that follows the constraints.
func (r *lpReader) lateVariable() int {
	if r.tok.kind != tokenName {
		r.unexpected("the name of a variable")
	} else if !r.known(r.tok.text) {
		r.warnf(r.tok.start, "%v is in neither the objective nor a constraint", r.tok)
	}
	return r.variable(r.take())
}

func (r *lpReader) declare() {
	i := r.lateVariable()
	v := &r.model.Variables[i]
	if r.section == lpSemiContinuous {
		v.SemiContinuous = true
		return
	}
	v.Integer = true
	if r.section == lpBinaries {
		r.binaries = append(r.binaries, i)
	}
}

func (r *lpReader) settleBounds() {
	for _, i := range r.binaries {
		v := &r.model.Variables[i]
		v.Lower, v.Upper = max(v.Lower, 0), min(v.Upper, 1)
	}
	for i, v := range r.model.Variables {
		if v.Upper < 0 && !r.hasLower[i] {
			r.warnf(r.negativeUpper[i], "%s has a negative upper bound and keeps the lower bound 0, so the bounds cross. "+
				"Write -inf <= %[1]s if it may be negative", v.Name)
		}
	}
}
