// Package scaled holds a clique's problem as sparse rows in equilibrated units, and checks points
// and rays against it. The searches and the direct route for convex cliques all work on this model.
package scaled

import (
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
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

// AddGradient adds weight times 2My to g.
func (f Form) AddGradient(g, y []float64, weight float64) {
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

// At returns the row's value and the sum of the sizes of its terms.
func (r *Row) At(y []float64) (value, size float64) {
	if r.Linear != nil {
		return linalg.At(r.Linear, y)
	}
	return r.Form.Bilinear(y, y)
}

// Violation returns how far a value of the row is from being allowed.
func (r *Row) Violation(value float64) float64 {
	if r.Inequality {
		return max(value, 0)
	}
	return math.Abs(value)
}

func (r *Row) holds(y []float64) bool {
	value, size := r.At(y)
	if len(r.Form) == 0 {
		return r.Violation(value) <= tolerance.LinearResidual*size && !math.IsInf(size, 0)
	}
	worst := max(r.Violation(value+tolerance.Epsilon/2*size), r.Violation(value-tolerance.Epsilon/2*size))
	return r.Violation(value) <= tolerance.Noise*size && worst <= tolerance.FarResidual
}

// Gradient overwrites g with the gradient at y.
func (r *Row) Gradient(g, y []float64) {
	clear(g)
	r.Form.AddGradient(g, y, 1)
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
	// The open row holds the terms and entries from these positions on.
	firstTerm, firstEntry int
	scaler                linalg.Scaler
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

// Constant returns the part of p's objective that its model leaves out.
func Constant(p *clique.Problem) float64 {
	if p.Separator == clique.NoSeparator {
		return 0
	}
	return p.Q[p.Separator*(p.N+1)]
}
