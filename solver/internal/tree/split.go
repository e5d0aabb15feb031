package tree

import (
	"slices"

	"cliquelab/solver/internal/blocks"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/linalg/psd"
	"cliquelab/solver/qop"
)

// maxDense is the order of the largest block of a constraint's pattern that is factored. A larger
// one leaves its constraint whole, which is correct and keeps a sparse input from costing n^2.
const maxDense = 1500

// splitter rewrites x'Mx = 0 as linear rows and products when M is PSD plus nonnegative, since each
// part must then vanish alone. It eliminates the blocks of M's pattern from the leaves up, so no row
// spans two of them. Its storage serves one constraint after another.
type splitter struct {
	free []bool

	// The outcome, on the problem's nodes.
	rows     [][]qop.Term
	products [][2]int

	// The pattern, on local nodes: local[support[i]] = i.
	support, local []int
	edges          [][2]int
	graph          blocks.Adjacency
	finder         blocks.Finder
	blocks         [][]int
	owner, place   []int // the last block that holds a node, and its place there
	entries        groups[qop.Entry]
	nodes          []psd.Node
	dense          psd.Matrix
}

// split reports whether sign*M was split. The matrix has no zero entry, and support is its nodes.
func (s *splitter) split(matrix []qop.Entry, support []int, sign float64) bool {
	nonnegative, hasDiagonal := true, false
	for _, e := range matrix {
		if e.I == e.J && sign*e.Value < 0 {
			return false
		}
		hasDiagonal = hasDiagonal || e.I == e.J
		nonnegative = nonnegative && sign*e.Value > 0 && (e.I == e.J || !s.free[e.I] && !s.free[e.J])
	}
	if nonnegative {
		s.rows, s.products = s.rows[:0], s.products[:0]
		for _, e := range matrix {
			s.products = append(s.products, [2]int{e.I, e.J})
		}
		return true
	}
	if !hasDiagonal {
		return false
	}
	s.findBlocks(matrix, support)
	return s.eliminate(matrix, sign, false) || s.eliminate(matrix, sign, true)
}

func (s *splitter) findBlocks(matrix []qop.Entry, support []int) {
	if s.local == nil {
		s.local = make([]int, len(s.free))
	}
	s.support = support
	for i, v := range support {
		s.local[v] = i
	}
	s.edges = s.edges[:0]
	for _, e := range matrix {
		s.edges = append(s.edges, [2]int{s.local[e.I], s.local[e.J]})
	}
	s.graph.Set(len(support), s.edges)
	s.blocks = s.finder.Find(&s.graph, nil)
	s.owner, s.place = linalg.Zeros(s.owner, len(support)), linalg.Zeros(s.place, len(support))
	for b, block := range s.blocks {
		for i, v := range block {
			s.owner[v], s.place[v] = b, i
		}
	}
	s.entries.fill(len(s.blocks), matrix, func(e qop.Entry) int {
		return min(s.owner[s.local[e.I]], s.owner[s.local[e.J]])
	})
}

func (s *splitter) eliminate(matrix []qop.Entry, sign float64, nonnegative bool) bool {
	s.rows, s.products, s.nodes = s.rows[:0], s.products[:0], linalg.Zeros(s.nodes, len(s.support))
	for i, v := range s.support {
		s.nodes[i].Free = s.free[v]
	}
	for _, e := range matrix {
		if e.I == e.J {
			s.nodes[s.local[e.I]] = psd.NewNode(sign*e.Value, s.free[e.I])
		}
	}
	for b, block := range s.blocks {
		if len(block) > maxDense {
			return false
		}
		s.load(b, sign)
		kept := psd.None
		if s.owner[block[0]] != b {
			kept = 0
		}
		if !s.dense.Split(kept, nonnegative) {
			return false
		}
		if kept != psd.None {
			s.nodes[block[0]] = s.dense.Kept
		}
		s.collect(block)
	}
	return true
}

// load fills the dense matrix with block b.
func (s *splitter) load(b int, sign float64) {
	s.dense.Reset(len(s.blocks[b]))
	for i, v := range s.blocks[b] {
		s.dense.Nodes[i] = s.nodes[v]
	}
	place := func(node int) int {
		if v := s.local[node]; s.owner[v] == b {
			return s.place[v]
		}
		return 0
	}
	for _, e := range s.entries.of(b) {
		if e.I != e.J {
			s.dense.Set(place(e.I), place(e.J), sign*e.Value)
		}
	}
}

// collect takes the rows and products of a factored block.
func (s *splitter) collect(block []int) {
	for _, row := range s.dense.Rows {
		row = slices.Clone(row)
		for k := range row {
			row[k].Index = s.support[block[row[k].Index]]
		}
		s.rows = append(s.rows, row)
	}
	for _, pair := range s.dense.Products {
		i, j := s.support[block[pair[0]]], s.support[block[pair[1]]]
		s.products = append(s.products, [2]int{min(i, j), max(i, j)})
	}
}
