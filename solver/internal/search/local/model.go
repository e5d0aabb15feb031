// Package local finds locally optimal points of one clique's QOP, and checks points and rays.
// It works on a Model, which is the clique in equilibrated units.
package local

import (
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

const (
	// A feasible point leaves at most these residuals, relative to the size of a row's terms. Where
	// a quadratic row only touches the rest, the point's error is the root of its residual.
	linearTolerance    = 1e-11
	quadraticTolerance = 2e-14
	// farTolerance bounds the residual of a quadratic row, rounding included, in the model's units.
	// Far enough out, the terms of (a - b)^2 <= -1 would dwarf its violation.
	farTolerance = 1e-6
)

// Form is the quadratic form y'My, given by the upper triangle of M.
type Form []qop.Entry

// Bilinear returns x'My and the sum of the sizes of its terms.
func (f Form) Bilinear(x, y []float64) (value, size float64) {
	for _, e := range f {
		t := e.Value * x[e.I] * y[e.J]
		value, size = value+t, size+math.Abs(t)
		if e.I != e.J {
			t = e.Value * x[e.J] * y[e.I]
			value, size = value+t, size+math.Abs(t)
		}
	}
	return value, size
}

// At returns y'My.
func (f Form) At(y []float64) float64 {
	value, _ := f.Bilinear(y, y)
	return value
}

// addGradient adds weight times 2My to g.
func (f Form) addGradient(g, y []float64, weight float64) {
	for _, e := range f {
		g[e.I] += 2 * weight * e.Value * y[e.J]
		if e.I != e.J {
			g[e.J] += 2 * weight * e.Value * y[e.I]
		}
	}
}

// Row is a'y + y'My = 0 or, with Inequality, <= 0. It has either a or M.
type Row struct {
	Linear     []qop.Term
	Form       Form
	Inequality bool
}

// at returns the row's value and the sum of the sizes of its terms.
func (r *Row) at(y []float64) (value, size float64) {
	value, size = r.Form.Bilinear(y, y)
	for _, t := range r.Linear {
		value += t.Coef * y[t.Index]
		size += math.Abs(t.Coef * y[t.Index])
	}
	return value, size
}

// violation returns how far a value of the row is from being allowed.
func (r *Row) violation(value float64) float64 {
	if r.Inequality {
		return max(value, 0)
	}
	return math.Abs(value)
}

func (r *Row) holds(y []float64) bool {
	value, size := r.at(y)
	if len(r.Form) == 0 {
		return r.violation(value) <= linearTolerance*size && !math.IsInf(size, 0)
	}
	worst := max(r.violation(value+1e-16*size), r.violation(value-1e-16*size))
	return r.violation(value) <= quadraticTolerance*size && worst <= farTolerance
}

// gradient overwrites g.
func (r *Row) gradient(g, y []float64) {
	clear(g)
	r.Form.addGradient(g, y, 1)
	for _, t := range r.Linear {
		g[t.Index] += t.Coef
	}
}

// Model is a clique's problem in the variables y = x / Unit. Units are powers of two, so the
// change is exact. The separator is a variable whose bounds are both 1.
type Model struct {
	N, Separator int
	// Objective times Weight is the clique's objective without the separator's diagonal entry.
	Objective Form
	Weight    float64
	// Rows holds the NumLinear linear rows, then the quadratic ones.
	Rows      []Row
	NumLinear int
	Products  [][2]int
	// Lower and Upper may be narrowed by a caller that branches.
	Lower, Upper []float64
	Unit         []float64
	// Integers lists the nodes at which Unit times y is whole.
	Integers []int

	terms   []qop.Term
	entries []qop.Entry
	scaler  scaler
}

// Load makes m the model of p, reusing m's memory.
func (m *Model) Load(p *clique.Problem) {
	m.N, m.Separator = p.N, p.Separator
	m.loadBounds(p)
	for again := true; again; again = m.presolve() {
		m.Products = m.Products[:0]
		for _, pair := range p.Products {
			m.exclude(pair[0], pair[1])
		}
		m.loadRows(p)
	}
	m.Objective = m.Objective[:0]
	for i := range p.N {
		for j := i; j < p.N; j++ {
			if q := p.Q[i*p.N+j]; q != 0 && (i != p.Separator || j != i) && m.live(i) && m.live(j) {
				m.Objective = append(m.Objective, qop.Entry{I: i, J: j, Value: q})
			}
		}
	}
	m.equilibrate()
}

func (m *Model) live(i int) bool { return m.Upper[i] != 0 }

func (m *Model) loadBounds(p *clique.Problem) {
	m.Lower, m.Upper, m.Integers = zeros(m.Lower, p.N), zeros(m.Upper, p.N), m.Integers[:0]
	for i := range p.N {
		m.Upper[i] = math.Inf(1)
		switch {
		case i == p.Separator:
			m.Lower[i], m.Upper[i] = 1, 1
			continue
		case p.Free[i]:
			m.Lower[i] = math.Inf(-1)
		}
		if p.Integer[i] {
			m.Integers = append(m.Integers, i)
		}
	}
}

// loadRows copies the constraints, less their terms in nodes that are held at zero.
func (m *Model) loadRows(p *clique.Problem) {
	m.Rows, m.terms, m.entries = m.Rows[:0], m.terms[:0], m.entries[:0]
	for _, row := range p.Linear {
		start := len(m.terms)
		for _, t := range row {
			if t.Coef != 0 && m.live(t.Index) {
				m.terms = append(m.terms, t)
			}
		}
		if len(m.terms) > start {
			m.Rows = append(m.Rows, Row{Linear: m.terms[start:]})
		}
	}
	for _, row := range p.Quadratic {
		start := len(m.entries)
		for _, e := range row.Matrix {
			if e.Value != 0 && m.live(e.I) && m.live(e.J) {
				m.entries = append(m.entries, e)
			}
		}
		if len(m.entries) > start {
			m.Rows = append(m.Rows, Row{Form: m.entries[start:], Inequality: row.Inequality})
		}
	}
}

// Polyhedral reports whether the model has no quadratic row.
func (m *Model) Polyhedral() bool { return m.NumLinear == len(m.Rows) }

// Feasible reports whether y meets bounds, products and integers exactly and the rows to rounding.
func (m *Model) Feasible(y []float64) bool {
	for i, v := range y {
		if !(v >= m.Lower[i] && v <= m.Upper[i]) || math.IsInf(v, 0) {
			return false
		}
	}
	for _, pair := range m.Products {
		if y[pair[0]] != 0 && y[pair[1]] != 0 {
			return false
		}
	}
	for _, i := range m.Integers {
		if x := y[i] * m.Unit[i]; x != math.Round(x) {
			return false
		}
	}
	for k := range m.Rows {
		if !m.Rows[k].holds(y) {
			return false
		}
	}
	return true
}

// zeros returns n zero values, in s's memory if it is large enough.
func zeros[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
