package notation

import (
	"cmp"
	"slices"
	"strings"

	"cliquelab/solver/format/internal/algebra"
	"cliquelab/solver/format/internal/scan"
)

// confine states that an item lies in a set such as {0,1}^n, [a, b], R^n_+ or [0, 5] ∩ Z.
func (e *evaluator) confine(s *statement, item, domain *node) {
	within := func(lower, upper *node) {
		less := scan.Token{Kind: scan.TokenRelation, Relation: scan.RelationLess, Start: domain.at.Start}
		e.relate(s, []*node{lower, item, upper}, []scan.Token{less, less})
	}
	e.used = true
	name, positive := strings.CutSuffix(domain.at.Text, "+")
	name = cmp.Or(numberSets[name], name)
	switch {
	case domain.op == opGroup:
		e.confine(s, item, domain.args[0])
	case domain.op == opPower:
		e.shape(item, domain.args[1].ungrouped())
		e.confine(s, item, domain.args[0])
	case domain.op == opSetOperation && domain.at.Kind == '∩':
		e.confine(s, item, domain.args[0])
		e.confine(s, item, domain.args[1])
	case domain.op == opSetOperation && domain.at.Kind == '∪' && len(domain.args[0].args) == 1 && domain.args[0].args[0].at.Text == "0":
		e.declare(item, algebra.DeclaredSemiContinuous)
		e.sheet.InDomain = true
		e.confine(s, item, domain.args[1])
		e.sheet.InDomain = false
	case domain.op == opName && e.definitions[domain.at.Text] == nil && isNumberSet(name):
		kind := map[string]algebra.Declaration{"ℤ": algebra.DeclaredInteger, "ℕ": algebra.DeclaredInteger, "𝔹": algebra.DeclaredBinary}[name]
		if positive || name == "ℕ" || name == "𝔹" {
			e.declare(item, kind|algebra.DeclaredNonnegative)
		} else {
			e.declare(item, kind|algebra.DeclaredFree)
		}
	case domain.op == opList && len(domain.args) == 2:
		within(domain.args[0], domain.args[1])
	default:
		e.confineToMembers(item, domain, within)
	}
}

// confineToMembers takes a set of consecutive whole numbers, or of two numbers.
func (e *evaluator) confineToMembers(item, domain *node, within func(lower, upper *node)) {
	if domain.isSymbol() && e.definitions[domain.at.Text] == nil {
		e.fail(domain.at, scan.CodeUnsupported, "the set %v is not known: write its constraints", domain.at)
	}
	var members []int
	for _, m := range e.membersOf(domain) {
		members = append(members, e.wholeNumber(domain, m))
	}
	slices.Sort(members)
	if members = slices.Compact(members); len(members) == 0 || e.Err != nil {
		e.fail(domain.at, scan.CodeInvalid, "this set is empty")
		return
	}
	first, last := numberNode(domain.at, members[0]), numberNode(domain.at, members[len(members)-1])
	switch width := members[len(members)-1] - members[0]; {
	case width == 1 && members[0] == 0:
		e.declare(item, algebra.DeclaredBinary)
		return
	case width == len(members)-1:
		e.declare(item, algebra.DeclaredInteger|algebra.DeclaredFree)
	case len(members) == 2: // (x - a)(x - b) = 0
		e.declare(item, algebra.DeclaredFree)
		less := func(n *node) *node {
			return &node{op: opAdd, at: n.at, args: []*node{item, {op: opNegate, at: n.at, args: []*node{n}}}}
		}
		product := &node{op: opMultiply, at: scan.Token{Kind: kindEach, Start: domain.at.Start}, args: []*node{less(first), less(last)}}
		e.relate(&statement{at: item.at}, []*node{product, numberNode(domain.at, 0)}, []scan.Token{{Kind: scan.TokenRelation, Relation: scan.RelationEqual}})
	default:
		e.fail(domain.at, scan.CodeUnsupported, "a variable's set is an interval, two whole numbers, or consecutive ones")
	}
	within(first, last)
}

// shape gives a variable the size n, or m × n, of the space in which it lies.
func (e *evaluator) shape(item, size *node) {
	switch {
	case !item.isSymbol():
		e.fail(item.at, scan.CodeInvalid, "only a name without subscripts can lie in a space of vectors")
	case size.op == opMultiply && size.at.Text == "×":
		rows, columns := e.counted(e.integer(size.args[0])), e.counted(e.integer(size.args[1]))
		f := e.familyOf(item.at.Text, 0)
		for k := 0; k < len(rows) && e.spend(size.at, len(columns)); k++ {
			for _, column := range columns {
				f.keys[rows[k]+","+column] = true
			}
		}
		f.looped, e.consulted = true, true
	case size.isSymbol() && e.definitions[size.at.Text] == nil && e.binding(size.at.Text) == nil:
		e.needLength(item.at, e.eval(item)) // the n of R^n need not be given if the data show it
	default:
		e.giveLength(value{loose: []string{item.at.Text}}, e.integer(size))
	}
}
