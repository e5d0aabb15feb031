package prove

import (
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/blocks"
)

// splitQuadratics replaces each quadratic fact that is minus a PSD plus a nonnegative matrix by the
// linear rows and products that it amounts to. They are narrower, so the problem may fall into cliques.
func (r *region) splitQuadratics() {
	all := r.quadratics
	r.quadratics = nil
	for _, q := range all {
		if q.a != nil || !r.split(q, one) && (!q.equality || !r.split(q, minusOne)) {
			r.add(q)
		}
	}
}

// split eliminates the blocks of the pattern of -side q from the leaves up, so no row spans two of them.
func (r *region) split(q *fact, side *big.Rat) bool {
	m, support := scaled(q.matrix, neg(side)), nodesOf(q.matrix)
	if slices.ContainsFunc(m, func(e entry) bool { return e.i == e.j && e.value.Sign() < 0 }) {
		return false
	}
	var edges [][2]int
	diagonal := make([]*big.Rat, len(support))
	m = renumbered(m, placeIn(support))
	for _, e := range m {
		if edges = append(edges, [2]int{e.i, e.j}); e.i == e.j {
			diagonal[e.i] = e.value
		}
	}
	forest := newForest(len(support), edges, nil)
	shares := forest.distribute(m)
	var squares []square
	var products []weighted
	for b, block := range forest.blocks {
		if len(block) > maxSplit || r.ctx.Err() != nil {
			return false
		}
		kept, nodes := none, make([]int, len(block))
		for i, v := range block {
			if nodes[i] = support[v]; forest.owner[v] == b {
				shares[b] = append(shares[b], entry{i, i, diagonal[v]})
			} else {
				kept = i
			}
		}
		unsigned := func(i int) bool { return nodes[i] == 0 || r.signs[nodes[i]] == nil }
		s := newSquares(len(nodes), shares[b], unsigned)
		if !s.eliminate(kept) {
			if s = newSquares(len(nodes), shares[b], unsigned); !s.pivotOnShare(0) || !s.eliminate(kept) {
				return false
			}
		}
		if kept != none {
			diagonal[block[0]] = add(diagonal[block[0]], s.a[0][0])
		}
		found, vanishing := r.parts(s, nodes)
		squares, products = append(squares, found...), append(products, vanishing...)
	}
	r.conclude(squares, products, certificate.Sum{Terms: writtenTerms([]weighted{{q, r.signs[0], side}})})
	return true
}

// forest holds the blocks of a graph in post-order, each with its separator first.
type forest struct {
	blocks [][]int
	// owner is the last block that holds a node, and place is the node's index there.
	owner, place []int
}

func newForest(n int, edges [][2]int, uncut []bool) *forest {
	var graph blocks.Adjacency
	graph.Set(n, edges)
	t := &forest{blocks: new(blocks.Finder).Find(&graph, uncut), owner: make([]int, n), place: make([]int, n)}
	for b, block := range t.blocks {
		for i, v := range block {
			t.owner[v], t.place[v] = b, i
		}
	}
	return t
}

// home returns the block that holds all the nodes.
func (t *forest) home(nodes ...int) int {
	home := len(t.blocks)
	for _, v := range nodes {
		home = min(home, t.owner[v])
	}
	return home
}

// local returns the index of a node in block b, which holds it.
func (t *forest) local(b, node int) int {
	if t.owner[node] == b {
		return t.place[node]
	}
	return 0
}

// distribute gives each block its entries off the diagonal, on its local nodes.
func (t *forest) distribute(m []entry) [][]entry {
	parts := make([][]entry, len(t.blocks))
	for _, e := range m {
		if b := t.home(e.i, e.j); e.i != e.j {
			parts[b] = append(parts[b], entry{t.local(b, e.i), t.local(b, e.j), e.value})
		}
	}
	return parts
}
