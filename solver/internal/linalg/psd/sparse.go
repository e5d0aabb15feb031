package psd

import (
	"context"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// Sparse reports whether a matrix, given by a triangle, has been shown PSD once its diagonal is raised by
// the rounding of an elimination. Unlike Matrix it takes any order, and works in plain floating point.
// Repeated entries add up, but large ones that cancel may be turned away.
func Sparse(ctx context.Context, matrix []qop.Entry) bool {
	local, diagonal := map[int]int32{}, []float64(nil)
	for _, e := range matrix {
		if e.I != e.J || e.Value == 0 {
			continue
		}
		if _, known := local[e.I]; !known {
			local[e.I], diagonal = int32(len(diagonal)), append(diagonal, 0)
		}
		diagonal[local[e.I]] += e.Value
	}
	if slices.ContainsFunc(diagonal, func(d float64) bool { return !(d >= 0) }) {
		return false
	}
	var positions [][2]int32
	var values []float64
	for _, e := range matrix {
		if e.I == e.J || e.Value == 0 {
			continue
		}
		i, hasI := local[e.I]
		j, hasJ := local[e.J]
		if !hasI || !hasJ || e.Value*e.Value > 4*diagonal[i]*diagonal[j] {
			return false // A minor of order 2 is plainly negative.
		}
		positions, values = append(positions, [2]int32{i, j}), append(values, e.Value)
	}
	if positions == nil {
		return true
	}
	for i, d := range diagonal {
		positions, values = append(positions, [2]int32{int32(i), int32(i)}), append(values, d*(1+tolerance.Cancelled))
	}
	place := linalg.SparseOrder(ctx, len(diagonal), positions)
	if place == nil {
		return false
	}
	system := linalg.NewSparseLDL(ctx, place, positions, linalg.SlowFactor)
	if system == nil {
		return false
	}
	copy(system.Values, values)
	definite, stop := context.WithCancel(ctx)
	defer stop()
	return system.Factor(definite, func(_ int32, pivot, _ float64) float64 {
		if !(pivot > 0) {
			stop()
		}
		return pivot
	}) && definite.Err() == nil
}

// Convex is Sparse for the quadratic terms of a polynomial.
func Convex(ctx context.Context, form []qop.Product) bool {
	matrix := make([]qop.Entry, len(form))
	for k, t := range form {
		if matrix[k] = (qop.Entry{I: t.I, J: t.J, Value: t.Coef}); t.I != t.J {
			matrix[k].Value /= 2
		}
	}
	return Sparse(ctx, matrix)
}
