package face

import (
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
)

// Bound returns a lower bound in the caller's units from any dual iterate z of Program, or minus
// infinity. upper is Scaling.Upper.
//
// The unknowns are entries of W, so the dual residual moves into the matrix Z, and the objective
// is at least the dual value plus <Z, W>. If Z + shift I + lift E11 is PSD, with the shift only on
// bounded coordinates, that product is at least -shift trace - lift.
func (r *Reduction) Bound(z, upper []float64) float64 {
	g := &r.Program
	packed := lmi.Packed(g.Order)
	r.vector = append(r.vector[:0], g.C...)
	g.F.AddTransposed(r.vector, -1, z)
	r.factors = append(r.factors[:0], z[:packed]...)
	for u, k := range r.open {
		r.factors[k] += r.vector[u] / g.F.Row(k)[0].Value
	}
	value, size := g.Offset, math.Abs(g.Offset)
	for k, h := range g.H {
		value -= h * z[k]
		size += math.Abs(h * z[k])
		if k >= packed && z[k] < 0 {
			return math.Inf(-1)
		}
	}
	if r.p.Separator == clique.NoSeparator {
		if lift, ok := r.lift(0, upper); ok && value-lift > cancelledCost*size {
			return 0
		}
		return math.Inf(-1)
	}
	trace := 0.0
	for _, i := range r.nodes {
		if u := upper[i] / r.scale[i]; !math.IsInf(u, 1) {
			trace += u * u
		}
	}
	loss, scale := math.Inf(1), 1+linalg.MaxAbs(r.factors)
	for shift := 0.0; shift*trace < loss && shift < scale*float64(8*g.Order); shift = max(8*shift, cancelledCost*scale) {
		if lift, ok := r.lift(shift, upper); ok {
			loss = min(loss, shift*trace+lift)
		}
	}
	if bound := (value - loss - cancelledCost*size) * r.Unit; !math.IsNaN(bound) {
		return bound
	}
	return math.Inf(-1)
}

// lift returns the least nonnegative addition to the first diagonal entry that makes the shifted
// matrix in r.factors PSD, if there is one.
func (r *Reduction) lift(shift float64, upper []float64) (float64, bool) {
	order := len(r.nodes)
	r.matrix = linalg.Zeros(r.matrix, order*order)
	lmi.Unpack(r.matrix, r.factors, order)
	for a, i := range r.nodes {
		d := &r.matrix[a*order+a]
		*d -= cancelledCost * math.Abs(*d)
		if !math.IsInf(upper[i], 1) {
			*d += shift
		}
	}
	// Definite leaves its pivots on the diagonal, from the last row up. The first entry is a Schur
	// complement only if every other pivot is positive.
	if linalg.Definite(r.matrix, order) {
		return 0, true
	}
	for a := 1; a < order; a++ {
		if !(r.matrix[a*order+a] > 0) {
			return 0, false
		}
	}
	return -r.matrix[0], true
}
