package cpp

import (
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/qop"
)

// rounding is the relative error allowed to a short sum of products.
const rounding = 4e-15

// problem is the clique in equilibrated units. Every factor is a power of two, so nothing is rounded.
type problem struct {
	// Problem states the cone K and the objective. The quadratic constraints are in rows.
	clique.Problem
	rows []clique.Quadratic
	// The caller's x is unit times ours, and its objective is weight times ours plus constant.
	unit             []float64
	weight, constant float64
}

// scale reports false if the numbers leave the range of floating point.
func scale(p *clique.Problem) (*problem, bool) {
	n := p.N
	s := &problem{Problem: *p}
	s.Integer = make([]bool, n)
	var scaling face.Scaling
	scaling.Choose(&s.Problem)
	s.unit, s.Q, s.Linear, s.Quadratic = scaling.Scale, make([]float64, n*n), nil, nil

	for k, q := range p.Q {
		s.Q[k] = q * s.unit[k/n] * s.unit[k%n]
	}
	if a := p.Separator; a != clique.NoSeparator {
		s.constant, s.Q[a*n+a] = p.Q[a*n+a], 0
	}
	s.weight = face.PowerOfTwo(linalg.MaxAbs(s.Q))
	for k := range s.Q {
		s.Q[k] /= s.weight
	}
	total := linalg.MaxAbs(s.Q) + s.constant
	for _, row := range p.Linear {
		row = slices.Clone(row)
		for k, t := range row {
			row[k].Coef *= s.unit[t.Index]
			total += math.Abs(row[k].Coef)
		}
		s.Linear = append(s.Linear, row)
	}
	for _, row := range p.Quadratic {
		row.Matrix = slices.Clone(row.Matrix)
		largest := 0.0
		for k, e := range row.Matrix {
			row.Matrix[k].Value *= s.unit[e.I] * s.unit[e.J]
			largest = max(largest, math.Abs(row.Matrix[k].Value))
		}
		for k := range row.Matrix {
			row.Matrix[k].Value /= face.PowerOfTwo(largest)
		}
		s.rows, total = append(s.rows, row), total+largest
	}
	return s, 0*total == 0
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
		for _, e := range p.rows[r].Matrix {
			if add(e.I*p.N+e.J, m*e.Value); e.I != e.J {
				add(e.J*p.N+e.I, m*e.Value)
			}
		}
	}
	for k, v := range f.matrix {
		if math.Abs(v) <= rounding*f.sizes[k] {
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
