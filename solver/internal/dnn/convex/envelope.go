package convex

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"cliquelab/solver/internal/linalg"
)

// vectorLength is the length from which gonum's assembly beats a plain loop.
const vectorLength = 16

// envelope is a symmetric matrix, and then its Cholesky factor, stored from the first nonzero of
// each row to the diagonal. The factor has no entry outside, so a band costs its width squared.
type envelope struct {
	first []int
	// Entry (i, j) is cells[start[i]+j].
	start []int
	cells []float64
	// size holds the sizes of the terms of each diagonal entry.
	size []float64
	// inverse holds the reciprocals of the factor's diagonal, and 0 for a row that was left out.
	inverse []float64
	spread  []float64
}

func (h *envelope) reset(first []int) {
	n, total := len(first), 0
	h.first, h.start = first, linalg.Zeros(h.start, n)
	for i, from := range first {
		h.start[i] = total - from
		total += i - from + 1
	}
	h.cells, h.size, h.inverse = linalg.Zeros(h.cells, total), linalg.Zeros(h.size, n), linalg.Zeros(h.inverse, n)
}

// row returns row i left of the diagonal.
func (h *envelope) row(i int) []float64 { return h.cells[h.start[i]+h.first[i] : h.start[i]+i] }

// addOuter adds weight aa'.
func (h *envelope) addOuter(a []term, weight float64) {
	if len(a) >= vectorLength && a[len(a)-1].at-a[0].at < 4*len(a) {
		h.addDenseOuter(a, weight)
		return
	}
	for k, s := range a {
		scaled, start := weight*s.value, h.start[s.at]
		for _, t := range a[:k+1] {
			h.cells[start+t.at] += scaled * t.value
		}
	}
}

func (h *envelope) addDenseOuter(a []term, weight float64) {
	from := a[0].at
	h.spread = linalg.Zeros(h.spread, a[len(a)-1].at-from+1)
	for _, t := range a {
		h.spread[t.at-from] = t.value
		start := h.start[t.at]
		floats.AddScaled(h.cells[start+from:start+t.at+1], weight*t.value, h.spread[:t.at-from+1])
	}
}

// eliminate computes row i of the factor left of the diagonal, and returns its pivot.
func (h *envelope) eliminate(i int) float64 {
	row, from := h.row(i), h.first[i]
	pivot := h.cells[h.start[i]+i]
	for k, v := range row {
		j := from + k
		shared := max(from, h.first[j])
		mine, other := row[shared-from:k], h.cells[h.start[j]+shared:h.start[j]+j]
		if len(mine) < vectorLength {
			v -= linalg.Dot(mine, other)
		} else {
			v -= floats.Dot(mine, other)
		}
		v *= h.inverse[j]
		row[k], pivot = v, pivot-v*v
	}
	return pivot
}

// factor factors a Newton matrix. A row whose pivot is lost to rounding is left out, so that solve
// does not move its unknown. It returns false only if the context ends.
func (h *envelope) factor(ctx context.Context) bool {
	for i := range h.first {
		if i%checkEvery == checkEvery-1 && ctx.Err() != nil {
			return false
		}
		if pivot := h.eliminate(i); pivot > rounding*math.Abs(h.cells[h.start[i]+i]) {
			h.inverse[i] = 1 / math.Sqrt(pivot)
		}
	}
	return true
}

// factorSemidefinite factors the matrix with its diagonal raised by rounding, and reports whether
// that is PSD. Rows of zeros are left out.
func (h *envelope) factorSemidefinite(ctx context.Context) bool {
	raise := rounding * math.Sqrt(float64(len(h.first)))
	for i, from := range h.first {
		if i%checkEvery == checkEvery-1 && ctx.Err() != nil {
			return false
		}
		for k, v := range h.row(i) {
			if v != 0 && (h.size[i] == 0 || h.size[from+k] == 0) {
				return false
			}
		}
		if h.size[i] == 0 {
			continue
		}
		pivot := h.eliminate(i) + raise*h.size[i]
		if !(pivot > 0) {
			return false
		}
		h.inverse[i] = 1 / math.Sqrt(pivot)
	}
	return true
}

// forward overwrites x with the solution of Ly = x.
func (h *envelope) forward(x []float64) {
	for i, from := range h.first {
		x[i] = (x[i] - linalg.Dot(h.row(i), x[from:])) * h.inverse[i]
	}
}

// solve overwrites x with the solution of LL'y = x.
func (h *envelope) solve(x []float64) {
	h.forward(x)
	for i := len(h.first) - 1; i >= 0; i-- {
		x[i] *= h.inverse[i]
		linalg.AddScaled(x[h.first[i]:], -x[i], h.row(i))
	}
}
