package linalg

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"cliquelab/solver/internal/tolerance"
)

// Cholesky overwrites a, of which it reads the lower triangle, with L such that a = LL'. It
// reports whether a is positive definite.
func Cholesky(a []float64, n int) bool {
	for i := range n {
		d := choleskyRow(a, n, i)
		if !(d > 0) {
			return false
		}
		a[i*n+i] = math.Sqrt(d)
		clear(a[i*n+i+1 : i*n+n])
	}
	return true
}

// choleskyRow computes row i of L left of the diagonal, given the rows above it, and returns the
// pivot. The caller stores its square root, or a substitute.
func choleskyRow(a []float64, n, i int) float64 {
	from := 0 // Leading zeros stay zero, so a band costs its width squared.
	for from < i && a[i*n+from] == 0 {
		from++
	}
	row := a[i*n+from : i*n+i]
	forward(a[from*n+from:], n, row)
	return a[i*n+i] - Dot(row, row)
}

func forward(l []float64, n int, x []float64) {
	for j := range min(len(x), vectorLength) {
		x[j] = (x[j] - Dot(x[:j], l[j*n:])) / l[j*n+j]
	}
	for j := vectorLength; j < len(x); j++ {
		x[j] = (x[j] - floats.Dot(x[:j], l[j*n:j*n+j])) / l[j*n+j]
	}
}

// CholeskySolve overwrites x with the solution of LL'y = x.
func CholeskySolve(l []float64, n int, x []float64) {
	forward(l, n, x[:n])
	for i := n - 1; i >= 0; i-- {
		x[i] /= l[i*n+i]
		AddScaled(x, -x[i], l[i*n:i*n+i])
	}
}

// Definite reports whether a is positive definite. It reads and destroys the lower triangle.
// Unlike Cholesky it takes no roots, and works from the last row up, so that the first entry ends as the
// Schur complement that a dual bound needs.
func Definite(a []float64, n int) bool {
	for k := n - 1; k >= 0; k-- {
		row := a[k*n : k*n+k+1]
		if !(row[k] > 0) {
			return false
		}
		inverse := -1 / row[k]
		for i := range k {
			AddScaled(a[i*n:], row[i]*inverse, row[:i+1])
		}
	}
	return true
}

// ModifiedCholesky is Cholesky for a matrix that is large or nearly singular. modify returns the pivot
// to use, given the computed one and the diagonal entry: infinity leaves the row's unknown out, and a
// number that is not positive gives up. The result is false then, and if ctx ends.
func ModifiedCholesky(ctx context.Context, a []float64, n int, modify func(pivot, diagonal float64) float64) bool {
	for i := range n {
		diagonal := a[i*n+i]
		pivot := modify(choleskyRow(a, n, i), diagonal)
		if !(pivot > 0) || Cancelled(ctx, i) {
			return false
		}
		a[i*n+i] = math.Sqrt(pivot)
	}
	return true
}

// PivotedCholesky destroys the symmetric a, and returns as many vectors r as its rank, with
// a = sum of rr', if a is PSD up to noise times its diagonal. It pivots on the diagonal entry that has
// lost least, so the units of the unknowns do not matter. ok is false if ctx ends.
func PivotedCholesky(ctx context.Context, a []float64, n int, noise float64) (roots [][]float64, ok bool) {
	unit := make([]float64, n)
	for i := range unit {
		unit[i] = math.Sqrt(a[i*n+i])
	}
	for len(roots) < n {
		k, largest := None, noise
		for i, u := range unit {
			if left := a[i*n+i] / (u * u); left > largest {
				k, largest = i, left
			}
		}
		if k == None || Cancelled(ctx, len(roots)) {
			break
		}
		root, pivot := make([]float64, n), math.Sqrt(a[k*n+k])
		for i, u := range unit {
			if math.Abs(a[k*n+i]) > tolerance.Epsilon*u*unit[k] {
				root[i] = a[k*n+i] / pivot
			}
		}
		for i, r := range root {
			if r != 0 {
				AddScaled(a[i*n:], -r, root)
			}
		}
		for i := range n {
			a[i*n+k], a[k*n+i] = 0, 0
		}
		roots = append(roots, root)
	}
	for at, left := range a[:n*n] {
		if !(math.Abs(left) <= noise*unit[at/n]*unit[at%n]) {
			return nil, false
		}
	}
	return roots, true
}
