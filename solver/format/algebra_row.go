package format

import (
	"math"
	"strings"

	"cliquelab/solver/qop"
)

// side is what stands between two relations: one expression, or a list of variables.
type side struct {
	items []qop.Polynomial
	// bare is set if the items are variables written alone.
	bare bool
}

func (s side) constant() bool { return !s.bare && s.items[0].Degree() == 0 }

// constraint reads a chain such as "0 <= a, b <= 1", or a membership such as "a in {0, 1}".
func (r *algebraReader) constraint() {
	r.itemNumber()
	name, named := r.label()
	r.part = partLeft
	sides := []side{r.side(true)}
	if r.tok.kind == '∈' || r.tok.word() == "in" {
		r.membership(sides[0])
		return
	}
	if r.tok.kind != tokenRelation {
		r.missingRelation()
	}
	var relations []relation
	for direction := relationEqual; r.tok.kind == tokenRelation; {
		direction = r.relation(direction)
		relations = append(relations, r.previous.relation)
		r.part = partRight
		if len(sides) == 1 && sides[0].constant() {
			r.part = partMiddle
		}
		sides = append(sides, r.side(sides[len(sides)-1].constant()))
	}
	r.equationNumber()
	r.trailingDeclaration(sides)
	r.chain(sides, relations, func(row qop.Row, bare bool) {
		r.noteRow(name, row)
		switch {
		case len(row.Body.Linear) != 1 || row.Body.Degree() != 1:
			r.addRow(r.first, name, row)
		case named:
			r.addRow(r.first, name, row)
			r.noteUnboundRow(row, bare)
		default:
			r.requireFinite(r.first, row.Body)
			r.bound(row, bare)
		}
	})
}

func (r *algebraReader) missingRelation() {
	switch word := r.first.word(); {
	case !r.hasObjective && (strings.HasPrefix(word, "mi") || strings.HasPrefix(word, "ma")):
		r.fail(r.first, CodeSyntax, `%v is not a keyword: did you mean "minimize" or "maximize"?`, r.first)
	case !r.tok.endsStatement():
		r.unexpected()
	case !r.hasObjective:
		r.fail(r.first, CodeSyntax, `write "minimize" or "maximize" before an objective, or =, <= or >= in a constraint`)
	default:
		r.expected("=, <= or >=")
	}
}

// relation reads the next relation of a chain, and returns the way the chain points so far.
func (r *algebraReader) relation(direction relation) relation {
	t := r.take()
	if strict(t.text) {
		r.warnf(t.start, "the strict %s was read as %s=", t.text, t.text)
	}
	switch {
	case t.relation == relationEqual:
		return direction
	case direction != relationEqual && direction != t.relation:
		r.fail(t, CodeSyntax, "this chain points both ways: put each constraint on a line of its own")
	}
	return t.relation
}

// side reads one side. A list may stand first, or after a constant as in "0 <= a, b"; elsewhere a
// comma ends the constraint.
func (r *algebraReader) side(mayList bool) side {
	if value, ok := r.infinity(); ok {
		return side{items: []qop.Polynomial{{Constant: value}}}
	}
	if mayList && r.atList() {
		s := side{bare: true}
		for _, i := range r.nameList(false) {
			s.items, r.factsOf(i).inList = append(s.items, monomial(i)), true
		}
		return s
	}
	first := r.tok
	p := r.sum()
	if r.afterRelation() && r.tok.kind == tokenRelation && first.kind == tokenNumber && first.value == 0 && r.after(first).isName() {
		r.fail(r.after(first), CodeSyntax, "a comma or a new line is missing before %v", r.after(first))
	}
	return side{items: []qop.Polynomial{p}, bare: first.isName() && r.previous == first && p.Degree() == 1}
}

// infinity reads a signed infinity that stands alone.
func (r *algebraReader) infinity() (float64, bool) {
	t := r.tok
	if t.isSign() {
		t = r.after(t)
	}
	if !t.isInfinity() || r.known(t.text) {
		return 0, false
	}
	if next := r.after(t); !next.opensLine && (next.isSign() || next.isName() || next.kind == '*') {
		return 0, false
	}
	sign := r.signs()
	r.take()
	r.minusInfinity = r.minusInfinity || sign < 0
	return sign * math.Inf(1), true
}

// atList reports whether a list of at least two variables starts here.
func (r *algebraReader) atList() bool {
	if !r.tok.isName() {
		return false
	}
	comma := r.after(r.tok)
	if comma.kind != ',' {
		return false
	}
	second := r.after(comma)
	if r.part == partLeft {
		return second.isName() || second.kind == tokenEllipsis
	}
	next := r.after(second)
	// "0 <= a, b <= 1" is one chain, but "1 <= a, b >= 2" and "1 = a, b = 2" are two.
	sameWay := next.relation == r.previous.relation && next.relation != relationEqual
	listGoesOn := next.kind == ',' || sameWay || next.endsStatement()
	return !second.opensLine && (second.kind == tokenEllipsis || second.isName() && listGoesOn)
}

// chain emits the rows of a chain of relations. A row is bare if it sets a variable written alone
// against constants.
func (r *algebraReader) chain(sides []side, relations []relation, emit func(row qop.Row, bare bool)) {
	if len(sides) == 3 && sides[0].constant() && sides[2].constant() &&
		relations[0] == relations[1] && relations[0] != relationEqual {
		for _, body := range sides[1].items {
			emit(between(sides[0].items[0].Constant, relations[0], body, sides[2].items[0].Constant), sides[1].bare)
		}
		return
	}
	for k, rel := range relations {
		left, right := sides[k], sides[k+1]
		bare := left.bare && right.constant() || left.constant() && right.bare
		for _, p := range left.items {
			for _, q := range right.items {
				if !r.spend(r.first, termCount(p)+termCount(q)) {
					return
				}
				emit(compare(p, rel, q), bare)
			}
		}
	}
}

// trailingDeclaration reads the end of "a, b >= 0 and integer".
func (r *algebraReader) trailingDeclaration(sides []side) {
	t := r.tok
	if t.kind == ',' || t.word() == "and" {
		t = r.after(t)
	}
	kind := declarationWords[t.word()]
	if kind == 0 || t.opensLine || !r.after(t).endsStatement() {
		return
	}
	for _, s := range sides {
		if !s.constant() {
			r.declareSide(t, s, kind)
		}
	}
	r.seek(t.end)
}

func (r *algebraReader) declareSide(at token, s side, kind declaration) {
	if !s.bare {
		r.fail(at, CodeSyntax, "%v applies to variables, not to an expression", at)
		return
	}
	for _, p := range s.items {
		r.mark(p.Linear[0].Index, kind)
	}
}

// membership reads "in {0, 1}" or "in [lower, upper]".
func (r *algebraReader) membership(s side) {
	in := r.take()
	open := r.tok
	if open.kind != '{' && open.kind != '[' {
		r.fail(in, CodeUnsupported, `a set is {0, 1} or an interval [a, b]; otherwise write "integer x" or "free x"`)
	}
	r.take()
	r.part = partSet
	lower := r.side(false)
	if !r.accept(',') {
		r.expected(`","`)
	}
	upper := r.side(false)
	from, to := lower.items[0].Constant, upper.items[0].Constant
	if !lower.constant() || !upper.constant() || open.kind == '{' && (from != 0 || to != 1 || r.tok.kind == ',') {
		r.fail(open, CodeUnsupported, "a set is {0, 1} or an interval [a, b] between two numbers")
	}
	if !r.accept(closers[open.kind]) && (!math.IsInf(to, 1) || !r.accept(')')) {
		r.unclosed(open)
	}
	if open.kind == '{' {
		r.declareSide(in, s, declaredBinary)
		return
	}
	for _, body := range s.items {
		row := between(from, relationLess, body, to)
		r.noteRow("", row)
		if s.bare {
			r.bound(row, true)
		} else {
			r.addRow(r.first, "", row)
		}
	}
}
