package prove

import (
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/blocks"
)

// split replaces q by linear rows and products if side times its matrix is PSD plus nonnegative,
// and records the lemma. It eliminates the blocks of the matrix's pattern from the leaves up, so no
// row spans two of them.
func (f *facts) split(q quadratic, side *big.Rat) bool {
	m := scaled(q.matrix, side)
	if slices.ContainsFunc(m, func(e entry) bool { return e.i == e.j && e.value.Sign() < 0 }) {
		return false
	}
	lemma := certificate.Argument{Multipliers: []certificate.Multiplier{{Constraint: q.number, Value: number(side)}}}
	var rows [][]term
	products := m
	if slices.ContainsFunc(m, func(e entry) bool { return e.value.Sign() < 0 || !f.signed(e.i, e.j) }) {
		var ok bool
		if lemma.Blocks, rows, products, ok = f.splitBlocks(m); !ok {
			return false
		}
	}
	f.lemmas = append(f.lemmas, lemma)
	for _, terms := range rows {
		f.rows = append(f.rows, f.newRow(terms))
	}
	for _, e := range products {
		f.addProduct(e.i, e.j)
	}
	return true
}

func (f *facts) splitBlocks(m []entry) (steps []certificate.Block, rows [][]term, products []entry, ok bool) {
	support := nodesOf(m)
	var edges [][2]int
	diagonal := make([]*big.Rat, len(support))
	m = renumbered(m, func(node int) int { at, _ := slices.BinarySearch(support, node); return at })
	for _, e := range m {
		if edges = append(edges, [2]int{e.i, e.j}); e.i == e.j {
			diagonal[e.i] = e.value
		}
	}
	forest := newForest(len(support), edges, nil)
	parts := forest.distribute(m)
	for b, block := range forest.blocks {
		if len(block) > maxSplit || f.ctx.Err() != nil {
			return nil, nil, nil, false
		}
		kept, nodes := none, make([]int, len(block))
		for i, v := range block {
			if nodes[i] = support[v]; forest.owner[v] == b {
				parts[b] = append(parts[b], entry{i, i, diagonal[v]})
			} else {
				kept = i
			}
		}
		free := func(i int) bool { return f.free[nodes[i]] }
		s := newSquares(len(nodes), parts[b], free)
		if !s.eliminate(kept) {
			if s = newSquares(len(nodes), parts[b], free); !s.pivotOnShare(0) || !s.eliminate(kept) {
				return nil, nil, nil, false
			}
		}
		step := certificate.Block{Nodes: numbered(nodes), Nonnegative: written(s.nonnegative, nodes)}
		if kept != none {
			diagonal[block[0]] = add(diagonal[block[0]], s.a[0][0])
			step.Shared, step.Pass = 1, written([]entry{{0, 0, s.a[0][0]}}, nodes)
		}
		for _, r := range s.rows {
			step.Implies = append(step.Implies, writtenTerms(r, nodes))
			for k := range r {
				r[k].node = nodes[r[k].node]
			}
		}
		steps, rows = append(steps, step), append(rows, s.rows...)
		products = append(products, renumbered(s.nonnegative, func(i int) int { return nodes[i] })...)
	}
	return steps, rows, products, true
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

func nodesOf(m []entry) (nodes []int) {
	for _, e := range m {
		nodes = append(nodes, e.i, e.j)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

func renumbered(m []entry, to func(int) int) []entry {
	out := make([]entry, len(m))
	for k, e := range m {
		out[k] = entry{to(e.i), to(e.j), e.value}
	}
	return out
}
