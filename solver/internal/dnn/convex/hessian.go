package convex

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// hessian is the lower triangle of a dense symmetric matrix, and then its Cholesky factor. A row
// that the factor leaves out has an infinite diagonal entry.
type hessian struct {
	n int
	// size holds the sizes of the terms of each diagonal entry.
	cells, size, spread []float64
}

func (h *hessian) reset(n int) {
	h.n, h.cells, h.size = n, linalg.Zeros(h.cells, n*n), linalg.Zeros(h.size, n)
}

// row returns row i left of the diagonal, and the reciprocal of the factor's diagonal entry.
func (h *hessian) row(i int) (left []float64, inverse float64) {
	return h.cells[i*h.n:][:i], 1 / h.cells[i*h.n+i]
}

// addOuter adds weight aa'.
func (h *hessian) addOuter(a []linalg.Term, weight float64) {
	const long = 16 // From this length on, vector instructions pay for spreading the row out.
	if len(a) >= long && h.n < 4*len(a) {
		h.spread = linalg.Zeros(h.spread, h.n)
		for _, t := range a {
			h.spread[t.Index] = t.Coef
			linalg.LongAddScaled(h.cells[t.Index*h.n:][:t.Index+1], weight*t.Coef, h.spread[:t.Index+1])
		}
		return
	}
	for k, s := range a {
		for _, t := range a[:k+1] {
			h.cells[s.Index*h.n+t.Index] += weight * s.Coef * t.Coef
		}
	}
}

// factor factors a Newton matrix. A row whose pivot is lost to rounding is left out, so that a solve
// does not move its unknown. It returns false only if the context ends.
func (h *hessian) factor(ctx context.Context) bool {
	return linalg.ModifiedCholesky(ctx, h.cells, h.n, func(pivot, diagonal float64) float64 {
		if pivot > tolerance.Rounding*math.Abs(diagonal) {
			return pivot
		}
		return math.Inf(1)
	})
}

// factorSemidefinite factors the matrix with its diagonal raised by rounding, and reports whether
// that is PSD. Rows of zeros are left out.
func (h *hessian) factorSemidefinite(ctx context.Context) bool {
	for i, size := range h.size {
		for j, v := range h.cells[i*h.n:][:i] {
			if v != 0 && (size == 0 || h.size[j] == 0) {
				return false
			}
		}
	}
	raise, i := tolerance.Rounding*math.Sqrt(float64(h.n)), -1
	return linalg.ModifiedCholesky(ctx, h.cells, h.n, func(pivot, _ float64) float64 {
		if i++; h.size[i] == 0 {
			return math.Inf(1)
		}
		return pivot + raise*h.size[i]
	})
}
