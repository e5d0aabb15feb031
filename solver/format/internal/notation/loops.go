package notation

import (
	"maps"
	"slices"
	"strconv"

	"cliquelab/solver/format/internal/scan"
)

func (e *evaluator) binding(name string) *binding {
	for k := len(e.bindings) - 1; k >= 0; k-- {
		if e.bindings[k].name == name {
			return &e.bindings[k]
		}
	}
	return nil
}

// unbound returns a clause for each running index that is free in the body and has no value yet.
func (e *evaluator) unbound(body *node, clauses []*node) (missing []*node) {
	for _, name := range e.freeNames(body, clauses) {
		if e.isIndex(name) && e.binding(name) == nil && e.definitions[name] == nil {
			missing = append(missing, &node{op: opName, at: scan.Token{Kind: scan.TokenName, Text: name, Start: body.at.Start}})
		}
	}
	return missing
}

// loop calls visit for each value of the clauses. The body shows the range of an index that has none.
func (e *evaluator) loop(clauses []*node, body *node, visit func()) {
	if e.Err != nil {
		return
	}
	if len(clauses) == 0 {
		visit()
		return
	}
	e.Within(clauses[0].at.Start, len(e.bindings)+len(clauses), scan.MaxNesting, "there are more than %d indices and conditions")
	c := clauses[0]
	run := func(target *node, members []value, guessed bool, rest []*node) {
		outer := len(e.bindings)
		for k := 0; k < len(members) && e.spend(c.at, 1); k++ {
			e.bind(target, members[k], guessed)
			e.loop(rest, body, visit)
			e.bindings = e.bindings[:outer]
		}
	}
	switch target, domain := e.ranges(clauses); {
	case c.op == opAnd:
		e.loop(slices.Concat(c.args, clauses[1:]), body, visit)
	case domain != nil && c.op == opChain && c.at.Relation == scan.RelationEqual && domain.op < opList && domain.op != opCall && e.index(domain).kind == scalar:
		run(target, []value{e.index(domain)}, false, clauses[1:])
	case domain != nil:
		run(target, e.membersOf(domain), false, clauses[1:])
	case target == nil:
		if e.holds(c) {
			e.loop(clauses[1:], body, visit)
		}
	case c.op == opChain:
		members, guessed := e.between(c, target, body)
		run(target, members, guessed, clauses) // the chain is then a condition
	default:
		run(target, e.guessRange(target, body), true, clauses[1:])
	}
}

// ranges returns the index or tuple that the first clause gives values to, and the set if it names
// one. In "i, j in V" the set is that of a later clause.
func (e *evaluator) ranges(clauses []*node) (target, domain *node) {
	isNew := func(n *node) bool { return n.isSymbol() && e.binding(n.at.Text) == nil }
	c := clauses[0]
	if c.isSymbol() || c.op == opList {
		for _, later := range clauses {
			if later.op == opChain && len(later.args) == 2 && later.args[0].isSymbol() && c.isSymbol() && (isIn(later.at) || later.at.Relation == scan.RelationEqual) {
				return c, later.args[1]
			} else if !later.isSymbol() {
				break
			}
		}
		if c.op == opList {
			e.fail(c.at, scan.CodeSyntax, "this tuple needs a set to run over, as in (i, j) in E")
		}
		return c, nil
	}
	if c.op != opChain {
		return nil, nil
	}
	if first := c.args[0]; len(c.args) == 2 && (isIn(c.at) || c.at.Relation == scan.RelationEqual) {
		// A sum may use the index of an outer one again, and then hides it.
		if isNew(first) || slices.ContainsFunc(first.tuple(), isNew) || first.isSymbol() && c.args[1].op == opRange && !c.args[1].mentions(first.at.Text) && c.at.Kind != '∈' && c.at.Word() != "in" {
			return first, c.args[1]
		}
	}
	for _, side := range c.args {
		if isNew(side) && e.definitions[side.at.Text] == nil && (e.isIndex(side.at.Text) || e.lowered[side.at.Text] && side.at.Text != "n") {
			return side, nil
		}
	}
	return nil, nil
}

func (e *evaluator) bind(target *node, member value, guessed bool) {
	if target.isSymbol() {
		e.bindings = append(e.bindings, binding{target.at.Text, member, guessed})
		return
	}
	parts := member.parts()
	if len(parts) != len(target.args) || slices.ContainsFunc(target.args, func(n *node) bool { return !n.isSymbol() }) {
		e.fail(target.at, scan.CodeInvalid, "each member of the set must have %d parts, one for each name here", len(target.args))
		return
	}
	for k, name := range target.args {
		if e.binding(name.at.Text) != nil {
			e.fail(name.at, scan.CodeUnsupported, "%v has a value already: use a new name, and a condition such as k = i", name.at)
		}
		e.bindings = append(e.bindings, binding{name.at.Text, parts[k], guessed})
	}
}

// between returns the values that a chain such as 1 <= i < j <= n allows an index.
func (e *evaluator) between(c, target, body *node) (members []value, guessed bool) {
	place := slices.Index(c.args, target)
	nearest := func(step int) *node {
		for k := place + step; k >= 0 && k < len(c.args); k += step {
			if side := c.args[k]; !side.isSymbol() || e.binding(side.at.Text) != nil || !e.isIndex(side.at.Text) && (!e.lowered[side.at.Text] || e.definitions[side.at.Text] != nil || side.at.Text == "n") {
				return side
			}
		}
		return nil
	}
	ordered := !slices.ContainsFunc(c.relations, func(t scan.Token) bool { return t.Relation != c.relations[0].Relation || t.Kind != scan.TokenRelation })
	if first, last := nearest(-1), nearest(1); first != nil && last != nil && ordered {
		if c.relations[0].Relation == scan.RelationGreater {
			first, last = last, first
		}
		return e.progression(c.at, e.integer(first), e.integer(last), 1).members, false
	}
	return e.guessRange(target, body), true
}

// guessRange returns the subscripts that the arrays in the body have where the index stands. An index
// that is shifted, as in x[i+1], must stay among them.
func (e *evaluator) guessRange(index, body *node) []value {
	keys, shifts := map[string]bool{}, []int(nil)
	body.walk(func(n *node) bool {
		if n.op != opName && (n.op != opCall || n.at.Text != cellFunction) {
			return true
		}
		for place, sub := range n.args {
			if sub.op == opAdd && len(sub.args) == 2 && sub.args[0].isSymbol() && sub.args[0].at.Text == index.at.Text && sub.args[1].isNumeric() {
				shifts = append(shifts, e.integer(sub.args[1]))
			} else if !sub.isSymbol() || sub.at.Text != index.at.Text {
				continue
			}
			for _, key := range e.subscriptsOf(n, place) {
				keys[key] = true
			}
		}
		return true
	})
	if len(keys) == 0 {
		for _, key := range e.usualKeys() {
			keys[key] = true
		}
	}
	if e.spend(index.at, len(keys)); len(keys) == 0 && e.unsized == nil {
		e.unsized = &index.at
	}
	var members []value
	for _, key := range slices.SortedFunc(maps.Keys(keys), compareKeys) {
		k, err := strconv.Atoi(key)
		if err != nil {
			members = append(members, value{kind: symbol, text: key})
		} else if !slices.ContainsFunc(shifts, func(shift int) bool { return !keys[strconv.Itoa(k+shift)] }) {
			members = append(members, e.whole(k))
		}
	}
	if len(members) > 0 {
		e.warn(index.at, "%v has no range here, and was taken to run from %s to %s", index.at, members[0].key(), members[len(members)-1].key())
	}
	return members
}

// holds evaluates a condition.
func (e *evaluator) holds(n *node) bool {
	switch n = n.ungrouped(); n.op {
	case opAnd:
		return e.holds(n.args[0]) && e.holds(n.args[1])
	case opOr:
		return e.holds(n.args[0]) || e.holds(n.args[1])
	case opNot:
		return !e.holds(n.args[0])
	case opChain:
		for k, relation := range n.relations {
			if !e.compares(n.args[k], relation, n.args[k+1]) {
				return false
			}
		}
		return true
	}
	return e.real(n).Float != 0
}

func (e *evaluator) compares(left *node, relation scan.Token, right *node) bool {
	switch {
	case isIn(relation) || relation.Kind == '∉':
		key, members := e.member(left).key(), e.membersOf(right)
		e.spend(relation, len(members)/stepsPerCell)
		return slices.ContainsFunc(members, func(m value) bool { return m.key() == key }) == isIn(relation)
	case relation.Kind == '≠' || relation.Relation == scan.RelationEqual:
		return (e.member(left).key() == e.member(right).key()) == (relation.Kind != '≠')
	}
	a, b := e.real(left).Float, e.real(right).Float
	if relation.Relation == scan.RelationGreater {
		a, b = b, a
	}
	return a < b || a == b && !scan.Strict(relation.Text)
}
