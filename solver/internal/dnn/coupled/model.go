package coupled

import (
	"math"
	"slices"

	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// row is x'Mx = 0 or x'Mx <= 0. A linear equality is multiplied by the separator, node 0.
type row struct {
	matrix     []qop.Entry
	inequality bool
}

// model is a Problem without the nodes that must be zero, scaled by powers of two so that no digit
// changes: node i is scale[i] times the model's, and the objective is unit times the model's.
type model struct {
	n                   int
	free, integer, zero []bool
	objective           []qop.Entry
	linear              [][]qop.Term
	products            [][2]int
	quadratic           []row
	scale               []float64
	unit                float64
	// Every feasible DNN matrix has X[i][i] <= reach[i]², and X[i][j] <= ceiling[i] X[0][j] for
	// each nonnegative j.
	reach, ceiling []float64
}

// newModel scales each node to its range, or to its size at the point near if that is given and far smaller.
func newModel(p *Problem, near []float64) *model {
	var ranges face.Ranges
	ranges.Find(&p.Problem)
	m := &model{n: p.N, free: p.Free, integer: p.Integer, zero: make([]bool, p.N), reach: ranges.Upper, ceiling: ranges.Ceiling}
	m.scale = make([]float64, m.n)
	for i, reach := range m.reach {
		if m.zero[i] = reach == 0; math.IsInf(reach, 1) {
			reach = 1
		} else if near != nil && far(reach, near[i]) {
			reach = max(1, math.Abs(near[i]))
		}
		m.scale[i] = linalg.PowerOfTwo(reach)
		m.reach[i] /= m.scale[i]
		m.ceiling[i] /= m.scale[i]
	}
	m.objective, m.unit = m.scaled(p.Objective)
	for _, q := range p.Quadratic {
		if matrix, _ := m.scaled(q.Matrix); len(matrix) > 0 {
			m.quadratic = append(m.quadratic, row{matrix, q.Inequality})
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
			m.linear = append(m.linear, normalised(kept))
		}
	}
	return m
}

// far reports whether a finite range says little of the size of a node that has the given value.
func far(reach, value float64) bool {
	return reach >= tolerance.FarBound*max(1, math.Abs(value)) && !math.IsInf(reach, 1)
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

// normalised scales the terms in place so that the largest is near 1.
func normalised(terms []qop.Term) []qop.Term {
	largest := 0.0
	for _, t := range terms {
		largest = max(largest, math.Abs(t.Coef))
	}
	unit := linalg.PowerOfTwo(largest)
	for k := range terms {
		terms[k].Coef /= unit
	}
	return terms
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

// evaluate returns x'Mx, with the rounding errors added back, and the sum of the sizes of its terms.
func evaluate(matrix []qop.Entry, x []float64) (value, size float64) {
	lost := 0.0
	for _, e := range matrix {
		half := float64(coefficient(e) * x[e.I])
		term := float64(half * x[e.J])
		sum := value + term
		taken := sum - value
		lost += math.FMA(coefficient(e), x[e.I], -half)*x[e.J] + math.FMA(half, x[e.J], -term) +
			((value - (sum - taken)) + (term - taken))
		value, size = sum, size+math.Abs(term)
	}
	return value + lost, size
}

// rows returns the linear equalities and then the quadratic constraints, but not the products.
func (m *model) rows() []row {
	rows := make([]row, 0, len(m.linear)+len(m.quadratic))
	for _, terms := range m.linear {
		rows = append(rows, row{matrix: timesSeparator(terms)})
	}
	return append(rows, m.quadratic...)
}

func timesSeparator(terms []qop.Term) []qop.Entry {
	matrix := make([]qop.Entry, len(terms))
	for k, t := range terms {
		matrix[k] = qop.Entry{J: t.Index, Value: t.Coef}
		if t.Index != 0 {
			matrix[k].Value /= 2
		}
	}
	return matrix
}

// holds reports whether the row is met at a point where it has this value and size of terms.
func (r row) holds(value, size float64) bool {
	return (r.inequality && value <= 0 || math.Abs(value) <= tolerance.SparseResidual*size) && !math.IsInf(size, 0)
}

// feasible checks x against the given rows and all else that the model requires.
func (m *model) feasible(rows []row, x []float64) bool {
	for i, v := range x {
		whole := v * m.scale[i]
		if !(v >= 0 || m.free[i]) || m.zero[i] && v != 0 || m.integer[i] && whole != math.Round(whole) {
			return false
		}
	}
	return !slices.ContainsFunc(m.products, func(pair [2]int) bool { return x[pair[0]]*x[pair[1]] != 0 }) &&
		!slices.ContainsFunc(rows, func(r row) bool { return !r.holds(evaluate(r.matrix, x)) })
}

// bounded reports whether every node has a finite reach.
func (m *model) bounded() bool { return !slices.Contains(m.reach, math.Inf(1)) }
