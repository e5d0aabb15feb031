package face

import (
	"slices"

	"cliquelab/solver/internal/decimal"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
)

// moveTo puts the origin of W's coordinates at the point x, unless that is nil. W is then the matrix
// of moments about x. That is a congruence, so it changes no feasible X, and the large terms of data
// that lie far from 0 cancel here, where every digit is kept, and not in the engine.
func (r *Reduction) moveTo(x []float64) {
	if r.centre = linalg.Zeros(r.centre, len(r.nodes)); x == nil {
		return
	}
	for a, i := range r.nodes[1:] {
		r.centre[a+1] = x[i] / r.scale[i]
	}
	for i, form := range r.forms {
		var constant decimal.Sum
		for _, e := range form {
			if e.column == 0 {
				constant.Plus(e.value)
			} else {
				constant.Plus(e.value.Times(decimal.Exact(r.centre[e.column])))
			}
		}
		if form = slices.DeleteFunc(form, func(e element) bool { return e.column == 0 }); constant.Value != 0 {
			form = slices.Insert(form, 0, element{0, constant})
		}
		r.forms[i] = form
	}
}

// Matrix returns a new X, in the caller's units, for the unknowns u of Program.
func (r *Reduction) Matrix(u []float64) []float64 {
	n := r.p.N
	r.matrix = linalg.Zeros(r.matrix, len(r.entries))
	for k, row := range r.entries {
		for _, e := range row {
			if e.column < len(u) {
				r.matrix[k] += e.value.Value * u[e.column]
			} else {
				r.matrix[k] += e.value.Value
			}
		}
	}
	x := make([]float64, n*n)
	column := make([]float64, len(r.nodes))
	for i := range n {
		clear(column)
		for _, a := range r.forms[i] {
			for b := range column {
				column[b] += a.value.Value * r.matrix[lmi.Position(a.column, b)]
			}
		}
		for j, form := range r.forms[:i+1] {
			v := 0.0
			for _, b := range form {
				v += b.value.Value * column[b.column]
			}
			if !r.vanishes(i, j) && (!(v < 0) || !r.signed(i, j)) {
				v *= r.scale[i] * r.scale[j]
				x[i*n+j], x[j*n+i] = v, v
			}
		}
	}
	return x
}
