package algebra

import (
	"math"
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
)

// side is what stands between two relations: one expression, or a list of variables.
type side struct {
	items []written.Polynomial
	// bare is set if the items are variables written alone.
	bare bool
}

func (s side) constant() bool { return !s.bare && s.items[0].Degree() == 0 }

// constraint reads a chain such as "0 <= a, b <= 1", or a membership such as "a in {0, 1}".
func (r *reader) constraint() {
	r.itemNumber()
	name, named := r.label()
	r.part = partLeft
	sides := []side{r.side(true)}
	if r.Tok.Kind == '∈' || r.Tok.Word() == "in" {
		r.membership(sides[0])
		return
	}
	if r.Tok.Kind != scan.TokenRelation {
		r.missingRelation()
	}
	var relations []scan.Relation
	for direction := scan.RelationEqual; r.Tok.Kind == scan.TokenRelation; {
		direction = r.relation(direction)
		relations = append(relations, r.Previous.Relation)
		r.part = partRight
		if len(sides) == 1 && sides[0].constant() {
			r.part = partMiddle
		}
		sides = append(sides, r.side(sides[len(sides)-1].constant()))
	}
	r.equationNumber()
	r.trailingDeclaration(sides)
	r.state(name, named, sides, relations)
}

// state adds a chain as rows, or as bounds where it is linear in one variable and has no name.
func (r *reader) state(name string, named bool, sides []side, relations []scan.Relation) {
	r.chain(sides, relations, func(row written.Row, bare bool) {
		r.noteRow(name, row)
		r.noteNegativeRange(row)
		switch {
		case len(row.Body.Linear) != 1 || row.Body.Degree() != 1:
			r.AddRow(r.first, name, row)
		case named:
			r.AddRow(r.first, name, row)
			r.noteUnboundRow(row, bare)
		default:
			r.RequireFinite(r.first, row.Body)
			r.bound(row, bare)
		}
	})
}

func (r *reader) missingRelation() {
	switch word := r.first.Word(); {
	case !r.hasObjective && (strings.HasPrefix(word, "mi") || strings.HasPrefix(word, "ma")):
		r.Fail(r.first, scan.CodeSyntax, `%v is not a keyword: did you mean "minimize" or "maximize"?`, r.first)
	case !r.Tok.EndsStatement():
		r.unexpected()
	case !r.hasObjective:
		r.Fail(r.first, scan.CodeSyntax, `write "minimize" or "maximize" before an objective, or =, <= or >= in a constraint`)
	default:
		r.Expected("=, <= or >=")
	}
}

// relation reads the next relation of a chain, and returns the way the chain points so far.
func (r *reader) relation(direction scan.Relation) scan.Relation {
	t := r.Take()
	if scan.Strict(t.Text) {
		r.Warnf(t.Start, "the strict %s was read as %s=", t.Text, t.Text)
	}
	switch {
	case t.Relation == scan.RelationEqual:
		return direction
	case direction != scan.RelationEqual && direction != t.Relation:
		r.Fail(t, scan.CodeSyntax, "this chain points both ways: put each constraint on a line of its own")
	}
	return t.Relation
}

// side reads one side. A list may stand first, or after a constant as in "0 <= a, b"; elsewhere a
// comma ends the constraint.
func (r *reader) side(mayList bool) side {
	if value, ok := r.infinity(); ok {
		return side{items: []written.Polynomial{{Constant: value}}}
	}
	if mayList && r.atList() {
		s := side{bare: true}
		for _, i := range r.nameList(false) {
			s.items, r.factsOf(i).inList = append(s.items, written.Monomial(i)), true
		}
		return s
	}
	first := r.Tok
	p := r.sum()
	if r.afterRelation() && r.Tok.Kind == scan.TokenRelation && first.Kind == scan.TokenNumber && first.Value == 0 && r.After(first).IsName() {
		r.Fail(r.After(first), scan.CodeSyntax, "a comma or a new line is missing before %v", r.After(first))
	}
	return side{items: []written.Polynomial{p}, bare: first.IsName() && r.Previous == first && p.Degree() == 1}
}

// infinity reads a signed infinity that stands alone.
func (r *reader) infinity() (number.Number, bool) {
	t := r.Tok
	if t.IsSign() {
		t = r.After(t)
	}
	if !t.IsInfinity() || r.Known(t.Text) {
		return number.Of(0), false
	}
	if next := r.After(t); !next.OpensLine && (next.IsSign() || next.IsName() || next.Kind == '*') {
		return number.Of(0), false
	}
	sign := r.TakeSigns()
	r.Take()
	r.minusInfinity = r.minusInfinity || sign.Float < 0
	return sign.Mul(number.Inf(1)), true
}

// atList reports whether a list of at least two variables starts here.
func (r *reader) atList() bool {
	if !r.Tok.IsName() {
		return false
	}
	comma := r.After(r.Tok)
	if comma.Kind != ',' {
		return false
	}
	second := r.After(comma)
	if r.part == partLeft {
		return second.IsName() || second.Kind == scan.TokenEllipsis
	}
	next := r.After(second)
	// "0 <= a, b <= 1" is one chain, but "1 <= a, b >= 2" and "1 = a, b = 2" are two.
	sameWay := next.Relation == r.Previous.Relation && next.Relation != scan.RelationEqual
	listGoesOn := next.Kind == ',' || sameWay || next.EndsStatement()
	return !second.OpensLine && (second.Kind == scan.TokenEllipsis || second.IsName() && listGoesOn)
}

// chain emits the rows of a chain of relations. A row is bare if it sets a variable written alone
// against constants.
func (r *reader) chain(sides []side, relations []scan.Relation, emit func(row written.Row, bare bool)) {
	if len(sides) == 3 && sides[0].constant() && sides[2].constant() &&
		relations[0] == relations[1] && relations[0] != scan.RelationEqual {
		for _, body := range sides[1].items {
			emit(written.Between(sides[0].items[0].Constant, relations[0], body, sides[2].items[0].Constant), sides[1].bare)
		}
		return
	}
	for k, rel := range relations {
		left, right := sides[k], sides[k+1]
		bare := left.bare && right.constant() || left.constant() && right.bare
		for _, p := range left.items {
			for _, q := range right.items {
				if !r.spend(r.first, p.Size()+q.Size()) {
					return
				}
				emit(written.Compare(p, rel, q), bare)
			}
		}
	}
}

// trailingDeclaration reads the end of "a, b >= 0 and integer".
func (r *reader) trailingDeclaration(sides []side) {
	t := r.Tok
	if t.Kind == ',' || t.Word() == "and" {
		t = r.After(t)
	}
	kind := declarationWords[t.Word()]
	if kind == 0 || t.OpensLine || !r.After(t).EndsStatement() {
		return
	}
	for _, s := range sides {
		if !s.constant() {
			r.declareSide(t, s, kind)
		}
	}
	r.Seek(t.End)
}

func (r *reader) declareSide(at scan.Token, s side, kind Declaration) {
	if !s.bare {
		r.Fail(at, scan.CodeSyntax, "%v applies to variables, not to an expression", at)
		return
	}
	for _, p := range s.items {
		r.Declare(p.Linear[0].Index, kind)
	}
}

// membership reads "in {0, 1}" or "in [lower, upper]".
func (r *reader) membership(s side) {
	in := r.Take()
	open := r.Tok
	if open.Kind != '{' && open.Kind != '[' {
		r.Fail(in, scan.CodeUnsupported, `a set is {0, 1} or an interval [a, b]; otherwise write "integer x" or "free x"`)
	}
	r.Take()
	r.part = partSet
	lower := r.side(false)
	if !r.Accept(',') {
		r.Expected(`","`)
	}
	upper := r.side(false)
	from, to := lower.items[0].Constant, upper.items[0].Constant
	if !lower.constant() || !upper.constant() || open.Kind == '{' && (from.Float != 0 || to.Float != 1 || r.Tok.Kind == ',') {
		r.Fail(open, scan.CodeUnsupported, "a set is {0, 1} or an interval [a, b] between two numbers")
	}
	if !r.Accept(closers[open.Kind]) && (!math.IsInf(to.Float, 1) || !r.Accept(')')) {
		r.unclosed(open)
	}
	if open.Kind == '{' {
		r.declareSide(in, s, DeclaredBinary)
		return
	}
	for _, body := range s.items {
		row := written.Between(from, scan.RelationLess, body, to)
		r.noteRow("", row)
		r.noteNegativeRange(row)
		if s.bare {
			r.bound(row, true)
		} else {
			r.AddRow(r.first, "", row)
		}
	}
}
