package prove

import (
	"math/big"

	"cliquelab/solver/internal/blocks"
)

// whole returns the problem's constraints as one part that hangs at the constant.
func (f *facts) whole() *part {
	c := &part{facts: f, hangs: true, rows: f.rows, quadratics: f.quadratics, pairs: map[[2]int]bool{}}
	for v := range f.free {
		c.nodes = append(c.nodes, v)
	}
	for _, pair := range f.products {
		c.pairs[ordered(pair[0], pair[1])] = true
	}
	return c
}

func (r row) nodes() (nodes []int) {
	for _, t := range r.terms {
		nodes = append(nodes, t.node)
	}
	return nodes
}

// forest returns the blocks of the correlative graph. An integer node is joined to the constant,
// since it does not scale, and no block is cut off at a free node.
func (c *part) forest(objective []entry, quadratics []quadratic) *forest {
	edges, free := c.sortedPairs(), make([]bool, len(c.nodes))
	for _, e := range objective {
		edges = append(edges, [2]int{e.i, e.j})
	}
	for _, r := range c.rows {
		edges = blocks.AppendCycle(edges, r.nodes())
	}
	for _, q := range quadratics {
		edges = blocks.AppendCycle(edges, nodesOf(q.matrix))
	}
	for i, v := range c.nodes {
		if free[i] = c.free[v]; c.integer[v] {
			edges = append(edges, [2]int{0, i})
		}
	}
	return newForest(len(c.nodes), edges, free)
}

// decompose returns in post-order the cliques of c's rows and products with the given objective and
// quadratic constraints. If c hangs, its separator's diagonal entry goes to none of them.
func (c *part) decompose(objective []entry, quadratics []quadratic) (parts []*part) {
	t := c.forest(objective, quadratics)
	diagonal := make([]*big.Rat, len(c.nodes))
	for _, e := range objective {
		if e.i == e.j {
			diagonal[e.i] = add(diagonal[e.i], e.value)
		}
	}
	atTop := func(b int) bool { return c.hangs && t.blocks[b][0] == 0 }
	for b, m := range t.distribute(objective) {
		piece := &part{facts: c.facts, objective: m, pairs: map[[2]int]bool{}}
		piece.hangs = atTop(b) || t.owner[t.blocks[b][0]] != b
		for i, v := range t.blocks[b] {
			if piece.nodes = append(piece.nodes, c.nodes[v]); diagonal[v] != nil && (i > 0 || !piece.hangs) {
				piece.objective = append(piece.objective, entry{i, i, diagonal[v]})
			}
		}
		parts = append(parts, piece)
	}
	for b, piece := range parts {
		if k := t.blocks[b][0]; piece.hangs && !atTop(b) {
			piece.parent, piece.attachment = parts[t.owner[k]], t.place[k]
			piece.parent.children = append(piece.parent.children, piece)
		}
	}
	for pair := range c.pairs {
		b := t.home(pair[0], pair[1])
		parts[b].pairs[ordered(t.local(b, pair[0]), t.local(b, pair[1]))] = true
	}
	for _, r := range c.rows {
		b, local := t.home(r.nodes()...), row{number: r.number}
		for _, old := range r.terms {
			local.terms = append(local.terms, term{t.local(b, old.node), old.value})
		}
		parts[b].rows = append(parts[b].rows, local)
	}
	for _, q := range quadratics {
		b := t.home(nodesOf(q.matrix)...)
		q.matrix = renumbered(q.matrix, func(v int) int { return t.local(b, v) })
		parts[b].quadratics = append(parts[b].quadratics, q)
	}
	return parts
}
