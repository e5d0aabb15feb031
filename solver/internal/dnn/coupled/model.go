package coupled

import (
	"iter"
	"math"
	"slices"

	"cliquelab/solver/internal/blocks"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// model is a Problem without the nodes that must be zero, scaled by powers of two so that no digit
// changes: node i is scale[i] times the model's, and the objective is unit times the model's.
type model struct {
	n          int
	free, zero []bool
	objective  []qop.Entry
	linear     [][]qop.Term
	products   [][2]int
	quadratic  []clique.Quadratic
	scale      []float64
	unit       float64
	// Every feasible DNN matrix has X[i][i] <= radius[i]², and X[i][j] <= ceiling[i] X[0][j] for
	// each nonnegative j.
	radius, ceiling []float64
}

// newModel scales each node to its range, or to its size at the point near if that is given and far smaller.
func newModel(p *Problem, near []float64) *model {
	var ranges face.Ranges
	ranges.Find(&p.Problem)
	m := &model{n: p.N, free: p.Free, zero: make([]bool, p.N), scale: make([]float64, p.N), radius: ranges.Upper, ceiling: ranges.Ceiling}
	for i, size := range m.radius {
		if m.zero[i] = size == 0; math.IsInf(size, 1) {
			size = 1
		} else if near != nil && size >= tolerance.FarBound*max(1, math.Abs(near[i])) {
			size = max(1, math.Abs(near[i]))
		}
		m.scale[i] = linalg.PowerOfTwo(size)
		m.radius[i] /= m.scale[i]
		m.ceiling[i] /= m.scale[i]
	}
	m.objective, m.unit = m.scaled(p.Objective)
	for _, q := range p.Quadratic {
		if q.Matrix, _ = m.scaled(q.Matrix); len(q.Matrix) > 0 {
			m.quadratic = append(m.quadratic, q)
		}
	}
	for _, pair := range p.Products {
		if !m.zero[pair[0]] && !m.zero[pair[1]] {
			m.products = append(m.products, pair)
		}
	}
	for _, terms := range p.Linear {
		var kept []qop.Term
		for _, t := range terms {
			if !m.zero[t.Index] {
				kept = append(kept, qop.Term{Index: t.Index, Coef: t.Coef * m.scale[t.Index]})
			}
		}
		if len(kept) > 0 {
			m.linear = append(m.linear, kept)
		}
	}
	return m
}

// zeros lists the nodes that must be zero.
func (m *model) zeros() (nodes []int) {
	for i, zero := range m.zero {
		if zero && i != 0 {
			nodes = append(nodes, i)
		}
	}
	return nodes
}

// scaled returns the live entries in the model's units, divided by the unit that it also returns.
func (m *model) scaled(matrix []qop.Entry) (kept []qop.Entry, unit float64) {
	for _, e := range matrix {
		if e.Value != 0 && !m.zero[e.I] && !m.zero[e.J] {
			e.Value *= m.scale[e.I] * m.scale[e.J]
			kept, unit = append(kept, e), max(unit, math.Abs(e.Value))
		}
	}
	unit = linalg.PowerOfTwo(unit)
	for k := range kept {
		kept[k].Value /= unit
	}
	return kept, unit
}

// coefficient is that of x[I] x[J] in x'Mx.
func coefficient(e qop.Entry) float64 {
	if e.I == e.J {
		return e.Value
	}
	return 2 * e.Value
}

// rows returns the quadratic constraints, the given linear rows times the separator, and the products.
func (m *model) rows(linear [][]qop.Term) []clique.Quadratic {
	rows := slices.Clone(m.quadratic)
	for _, terms := range linear {
		matrix := make([]qop.Entry, len(terms))
		for k, t := range terms {
			if matrix[k] = (qop.Entry{J: t.Index, Value: t.Coef}); t.Index != 0 {
				matrix[k].Value /= 2
			}
		}
		rows = append(rows, clique.Quadratic{Matrix: matrix})
	}
	for _, pair := range m.products {
		rows = append(rows, clique.Quadratic{Matrix: []qop.Entry{{I: pair[0], J: pair[1], Value: 0.5}}})
	}
	return rows
}

// entries yields those of the rows and then of the objective.
func (m *model) entries(rows []clique.Quadratic) iter.Seq[qop.Entry] {
	return func(yield func(qop.Entry) bool) {
		for _, q := range append(slices.Clip(rows), clique.Quadratic{Matrix: m.objective}) {
			for _, e := range q.Matrix {
				if !yield(e) {
					return
				}
			}
		}
	}
}

// blocks returns the cliques of the smallest block-clique extension of the aggregated graph, with
// those that meet at a free node merged.
func (m *model) blocks() [][]int {
	var edges [][2]int
	for e := range m.entries(m.rows(nil)) {
		if e.I != e.J {
			edges = append(edges, [2]int{e.I, e.J})
		}
	}
	for _, terms := range m.linear {
		nodes := make([]int, len(terms))
		for k, t := range terms {
			nodes[k] = t.Index
		}
		edges = blocks.AppendCycle(edges, nodes)
	}
	var adjacency blocks.Adjacency
	adjacency.Set(m.n, edges)
	return new(blocks.Finder).Find(&adjacency, m.free)
}
