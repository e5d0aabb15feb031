package cpp

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// problem is the clique in equilibrated units. Every factor is a power of two, so nothing is rounded.
type problem struct {
	// Problem states the cone K and the objective. The quadratic constraints are in rows.
	clique.Problem
	rows []scaled.Row
	// The caller's x is unit times ours, and its objective is weight times ours plus constant.
	unit             []float64
	weight, constant float64
}

// scale reports false if the numbers leave the range of floating point.
func scale(ctx context.Context, p *clique.Problem) (*problem, bool) {
	n, m := p.N, new(scaled.Model)
	m.Reset(p.Free, p.Separator)
	m.SetRows(p.Linear, p.Quadratic)
	m.AddCosts(p.Q)
	safe := m.Equilibrate(ctx, linalg.ObjectiveWeight)
	s := &problem{Problem: *p, rows: m.Rows[m.NumLinear:], unit: m.Unit, weight: m.Weight, constant: scaled.Constant(p)}
	s.Q, s.Integer, s.Linear, s.Quadratic = make([]float64, n*n), make([]bool, n), nil, nil
	for _, e := range m.Objective {
		s.Q[e.I*n+e.J], s.Q[e.J*n+e.I] = e.Value, e.Value
	}
	for _, row := range m.Rows[:m.NumLinear] {
		s.Linear = append(s.Linear, row.Linear)
	}
	return s, safe && 0*s.constant == 0
}

// form is a Lagrangian: the matrix, and for each entry the sum of the sizes of its terms.
type form struct{ matrix, sizes []float64 }

// lagrangian returns weight Q + sum(multipliers[r] M[r]). An entry that cancels to rounding is 0.
func (p *problem) lagrangian(weight float64, multipliers []float64) form {
	f := form{make([]float64, len(p.Q)), make([]float64, len(p.Q))}
	add := func(k int, term float64) {
		f.matrix[k] += term
		f.sizes[k] += math.Abs(term)
	}
	for k, q := range p.Q {
		add(k, weight*q)
	}
	for r, m := range multipliers {
		for _, e := range p.rows[r].Form {
			if add(e.I*p.N+e.J, m*e.Value); e.I != e.J {
				add(e.J*p.N+e.I, m*e.Value)
			}
		}
	}
	for k, v := range f.matrix {
		if math.Abs(v) <= tolerance.Rounding*f.sizes[k] {
			f.matrix[k] = 0
		}
	}
	return f
}

// quadratic returns x'Mx and the sum of the sizes of its terms, for a dense M.
func quadratic(matrix, x []float64) (value, size float64) {
	n := len(x)
	for i, xi := range x {
		value += xi * linalg.Dot(x, matrix[i*n:])
		size += math.Abs(xi) * linalg.AbsDot(x, matrix[i*n:(i+1)*n])
	}
	return value, size
}

// sliced returns K cut by sum |x| = 1, a bounded problem that holds a multiple of every atom, rays
// included. Each free node gains a twin for its negative part, and the last node is the new separator.
func (p *problem) sliced(matrix []float64) *clique.Problem {
	origin := p.origins()
	n := len(origin) + 1
	s := &clique.Problem{N: n, Separator: n - 1, Q: make([]float64, n*n), Free: make([]bool, n), Integer: make([]bool, n)}
	sign := func(i int) float64 {
		if i < p.N {
			return 1
		}
		return -1
	}
	twin, sum := make([]int, p.N), []qop.Term(nil)
	s.Products = slices.Clone(p.Products)
	for i, a := range origin {
		sum = append(sum, qop.Term{Index: i, Coef: 1})
		for j, b := range origin {
			s.Q[i*n+j] = sign(i) * sign(j) * matrix[a*p.N+b]
		}
		if i >= p.N {
			twin[a], s.Products = i, append(s.Products, [2]int{a, i})
		}
	}
	for _, pair := range p.Products {
		if p.Free[pair[0]] {
			s.Products = append(s.Products, [2]int{twin[pair[0]], twin[pair[0]]})
		}
	}
	for _, row := range p.Linear {
		extended := slices.Clone(row)
		for _, t := range row {
			if p.Free[t.Index] {
				extended = append(extended, qop.Term{Index: twin[t.Index], Coef: -t.Coef})
			}
		}
		s.Linear = append(s.Linear, extended)
	}
	s.Linear = append(s.Linear, append(sum, qop.Term{Index: n - 1, Coef: -1}))
	return s
}

// origins lists the node behind each node of the slice but its separator.
func (p *problem) origins() []int {
	var origin, twins []int
	for i, free := range p.Free {
		if origin = append(origin, i); free {
			twins = append(twins, i)
		}
	}
	return append(origin, twins...)
}

// fromSlice maps a point of the slice back to K.
func (p *problem) fromSlice(z []float64) []float64 {
	x := slices.Clone(z[:p.N])
	for k, i := range p.origins()[p.N:] {
		x[i] -= z[p.N+k]
	}
	return x
}

// toSlice maps a nonzero point of K to the slice.
func (p *problem) toSlice(x []float64) []float64 {
	var z []float64
	total := 0.0
	for k, i := range p.origins() {
		part := max(x[i], 0)
		if k >= p.N {
			part = max(-x[i], 0)
		}
		z, total = append(z, part), total+part
	}
	for k := range z {
		z[k] /= total
	}
	return append(z, 1)
}
