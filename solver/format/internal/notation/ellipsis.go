package notation

import (
	"math"
	"slices"

	"cliquelab/solver/format/internal/scan"
)

// withoutDots writes out the items that an ellipsis stands for, as in x_1 + ... + x_n or 1, 3, ..., 9.
func (e *evaluator) withoutDots(items []*node) []*node {
	isDots := func(n *node) bool { return n.op == opDots || n.op == opNegate && n.args[0].op == opDots }
	if !slices.ContainsFunc(items, isDots) {
		return items
	}
	var all []*node
	for k, item := range items {
		if !isDots(item) || k == 0 || k+1 == len(items) {
			all = append(all, item)
			continue
		}
		step, first, last := 1, items[k-1], items[k+1]
		if item.op == opNegate && first.op != opNegate && last.op == opNegate && k > 1 || item.op != opNegate && k > 1 && (items[k-2].op == opNegate) != (first.op == opNegate) && e.distance(unsigned(items[k-2]), unsigned(first)) != 0 {
			e.fail(item.at, scan.CodeUnsupported, "the signs around this ellipsis alternate: write a sum with (-1)^i")
		}
		if item.op == opNegate && first.op != opNegate { // x_1 - ... - x_n
			first = &node{op: opNegate, at: item.at, args: []*node{first}}
		}
		if k > 1 && e.distance(items[k-2], first) != 0 {
			step = e.distance(items[k-2], first)
		}
		distance := e.distance(first, last)
		if distance%step != 0 || distance/step < 1 {
			e.fail(item.at, scan.CodeSyntax, "the terms around this ellipsis must be alike but for one rising index, as in x_1 + ... + x_n")
		}
		for shift := step; shift != distance && e.spend(item.at, 1+first.depth); shift += step {
			all = append(all, e.shifted(first, last, shift))
		}
	}
	return all
}

func unsigned(n *node) *node {
	if n.op == opNegate {
		return n.args[0]
	}
	return n
}

// isFixed reports whether n holds no variable and no array.
func (e *evaluator) isFixed(n *node) bool {
	valued := func(name string) bool {
		return e.binding(name) != nil || !e.arrays[name] && (e.definitions[name] != nil || name == "n")
	}
	return !n.has(func(m *node) bool { return m.op >= opCall || m.op == opName && (!m.isSymbol() || !valued(m.at.Text)) })
}

// distance is by how much the numbers in b that differ from those in a exceed them, or 0 unless the
// two are otherwise alike and that amount is the same throughout.
func (e *evaluator) distance(a, b *node) (distance int) {
	var alike func(a, b *node) bool
	alike = func(a, b *node) bool {
		if e.isFixed(a) && e.isFixed(b) {
			d := e.real(b).Float - e.real(a).Float
			if distance == 0 && math.Abs(d) <= 1<<40 {
				distance = int(d)
			}
			return d == 0 || d == float64(distance)
		}
		return a.op == b.op && (a.op != opName || a.at.Text == b.at.Text) && a.clauses == nil && slices.EqualFunc(a.args, b.args, alike)
	}
	if !alike(a, b) {
		return 0
	}
	return distance
}

// shifted returns a with the numbers that differ in b raised by shift.
func (e *evaluator) shifted(a, b *node, shift int) *node {
	if e.isFixed(a) && e.isFixed(b) {
		if e.real(a).Float == e.real(b).Float {
			return a
		}
		return &node{op: opAdd, at: a.at, args: []*node{a, numberNode(a.at, shift)}}
	}
	n := *a
	n.args = slices.Clone(a.args)
	for k := range n.args {
		n.args[k] = e.shifted(a.args[k], b.args[k], shift)
	}
	return &n
}
