// Package completion fills in partial matrices on block-clique graphs, factors them as BB' with
// B >= 0, and shows what fails on other graphs. docs/completion.md describes its answers.
//
// Nodes count from 0 inside the package, and from 1 in what it takes and returns.
package completion

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/mat"

	"cliquelab/solver/format"
	"cliquelab/solver/graph"
)

// block is the matrix of one block of the graph.
type block struct {
	// nodes has the one nearest the root first, and joined says that an earlier block has it too.
	nodes  []int
	joined bool
	// Either x is set, or the matrix is point point'. exact is set beside x for a typed matrix.
	x     *mat.SymDense
	point []float64
	exact rational
	rank  int
	// searched counts the pairs that are no edges, and were filled by search.
	searched int
	// before counts the nodes of the earlier blocks.
	before int
	factoring
}

func (b *block) at(i, j int) float64 {
	if b.x == nil {
		return b.point[i] * b.point[j]
	}
	return b.x.At(i, j)
}

// ratio is X[i][k] / X[k][k] for the first node k, or 0.
func (b *block) ratio(i int) float64 {
	if b.at(0, 0) == 0 {
		return 0
	}
	return b.at(i, 0) / b.at(0, 0)
}

// Matrix is a completed matrix, held as its blocks, or the reason why there is none. It does not
// change, so it is safe for concurrent use.
type Matrix struct {
	outcome Outcome
	// blocks stand in the order of the steps, each after the one it hangs from.
	blocks []*block
	// owner is the first block with a node, and place is its index there.
	owner, place, order []int
	// graph is that of a typed matrix, and nil for a solution.
	graph *graph.Graph
	whole factoring
}

func refuse(line int, message string, args ...any) error {
	return &format.Error{Code: format.CodeInvalid, Line: line, Message: fmt.Sprintf(message, args...)}
}

func failed(labels []string, status, message string, failure *Failure) *Matrix {
	return &Matrix{outcome: Outcome{Status: status, Message: message, Labels: labels, Failure: failure}}
}

// assemble takes blocks in the order of [graph.Graph.Blocks], the leaves first.
func assemble(labels []string, blocks []*block) *Matrix {
	n := len(labels)
	m := &Matrix{
		outcome: Outcome{Status: "completed", Labels: labels},
		blocks:  slices.Clone(blocks), owner: slices.Repeat([]int{-1}, n), place: make([]int, n),
	}
	slices.Reverse(m.blocks)
	top := make([]int, n)
	for v := range top {
		top[v] = v
	}
	for _, b := range m.blocks {
		for _, v := range b.nodes {
			top[v] = top[b.nodes[0]]
		}
	}
	slices.SortStableFunc(m.blocks, func(a, b *block) int { return cmp.Compare(top[a.nodes[0]], top[b.nodes[0]]) })
	for c, b := range m.blocks {
		b.joined, b.before = m.owner[b.nodes[0]] >= 0, len(m.order)
		for i, v := range b.nodes {
			if m.owner[v] < 0 {
				m.owner[v], m.place[v], m.order = c, i, append(m.order, v)
			}
		}
	}
	return m
}

// shared returns the block that holds both nodes, and their places in it; nil if there is none.
func (m *Matrix) shared(u, v int) (b *block, i, j int) {
	if m.owner[u] < m.owner[v] {
		u, v = v, u
	}
	switch b = m.blocks[m.owner[u]]; {
	case m.owner[u] == m.owner[v]:
		return b, m.place[u], m.place[v]
	case b.nodes[0] == v:
		return b, m.place[u], 0
	}
	return nil, 0, 0
}

func (m *Matrix) diagonal(v int) float64 { return m.blocks[m.owner[v]].at(m.place[v], m.place[v]) }

func (m *Matrix) given(u, v int) bool {
	b, _, _ := m.shared(u, v)
	return b != nil && (u == v || m.graph == nil || m.graph.HasEdge(u, v))
}

// rank adds up the blocks' ranks: two that meet in a positive separator share one direction.
func (m *Matrix) rank() (rank int) {
	for _, b := range m.blocks {
		if rank += b.rank; b.joined && b.at(0, 0) > 0 {
			rank--
		}
	}
	return rank
}

// arithmetic lets one walk serve floating-point and exact numbers.
type arithmetic[T any] struct {
	zero, one T
	mul       func(a, b T) T
	at        func(b *block, i, j int) T
	ratio     func(b *block, i int) T
}

var (
	floating = arithmetic[float64]{0, 1, func(a, b float64) float64 { return a * b }, (*block).at, (*block).ratio}
	exactly  = arithmetic[*big.Rat]{
		zero, one, mul,
		func(b *block, i, j int) *big.Rat { return b.exact[i][j] },
		func(b *block, i int) *big.Rat {
			if b.exact[0][0].Sign() == 0 {
				return zero
			}
			return quo(b.exact[i][0], b.exact[0][0])
		},
	}
)

// column returns column v in linear time, by Xij = Xik Xkj / Xkk: first along the path from v to
// the root, then down into the other blocks.
func (a arithmetic[T]) column(m *Matrix, v int) []T {
	column := slices.Repeat([]T{a.zero}, len(m.owner))
	onPath := make([]bool, len(m.blocks))
	for u, weight := v, a.one; ; {
		b := m.blocks[m.owner[u]]
		onPath[m.owner[u]] = true
		for i, w := range b.nodes {
			if w != u || u == v {
				column[w] = a.mul(weight, a.at(b, m.place[u], i))
			}
		}
		if !b.joined {
			break
		}
		u, weight = b.nodes[0], a.mul(weight, a.ratio(b, m.place[u]))
	}
	for c, b := range m.blocks {
		for i := 1; b.joined && !onPath[c] && i < len(b.nodes); i++ {
			if k := b.nodes[0]; k == v {
				column[b.nodes[i]] = a.at(b, i, 0)
			} else {
				column[b.nodes[i]] = a.mul(a.ratio(b, i), column[k])
			}
		}
	}
	return column
}

// entries returns a submatrix, row after row.
func (a arithmetic[T]) entries(ctx context.Context, m *Matrix, rows, columns []int) ([][]T, error) {
	table := make([][]T, len(rows))
	for i, u := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		row := a.column(m, u)
		for _, v := range columns {
			table[i] = append(table[i], row[v])
		}
	}
	return table, nil
}
