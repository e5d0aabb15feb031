// Package linalg holds the solver's floating-point factorisations, eliminations and scaling. Dense
// matrices are stored row after row. A general BLAS spends longer checking its arguments than these
// kernels spend on a matrix of order 4, and cannot be cancelled. BenchmarkFactorisations and
// BenchmarkPositivePart compare them with gonum.
package linalg

import (
	"context"
	"math"
)

// vectorLength is the length from which gonum's assembly beats a plain loop.
const vectorLength = 16

// None stands for no row or column.
const None = -1

// Cancelled looks at the context once in 32 rounds of a loop.
func Cancelled(ctx context.Context, round int) bool { return round%32 == 31 && ctx.Err() != nil }

// Zeros returns n zero values, in s's memory if that is large enough.
func Zeros[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	s = s[:n]
	clear(s)
	return s
}

// Dot returns x'y over the length of x.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	sum := 0.0
	for i, v := range x {
		sum += v * y[i]
	}
	return sum
}

// AbsDot returns the sum of the sizes of the terms of x'y.
func AbsDot(x, y []float64) float64 {
	sum := 0.0
	for i, v := range x {
		sum += math.Abs(v * y[i])
	}
	return sum
}

// AddScaled adds alpha x to the start of y.
func AddScaled(y []float64, alpha float64, x []float64) {
	y = y[:len(x)]
	for i, v := range x {
		y[i] += alpha * v
	}
}

// MaxAbs returns the largest size of an entry, or NaN if there is one.
func MaxAbs(x []float64) float64 {
	// Without their signs, floats are ordered as their bits are, with NaN last.
	var largest uint64
	for _, v := range x {
		largest = max(largest, math.Float64bits(v)<<1)
	}
	return math.Float64frombits(largest >> 1)
}

// MulTransposed sets c = ab'.
func MulTransposed(c, a, b []float64, n int) {
	switch n {
	case 3:
		mulTransposed3((*[9]float64)(c), (*[9]float64)(a), (*[9]float64)(b))
		return
	case 4:
		mulTransposed4((*[16]float64)(c), (*[16]float64)(a), (*[16]float64)(b))
		return
	}
	for i := range n {
		row := a[i*n : i*n+n]
		for j := range n {
			c[i*n+j] = Dot(row, b[j*n:])
		}
	}
}

// Transpose sets t = a'.
func Transpose(t, a []float64, n int) {
	for i := range n {
		for j := range n {
			t[j*n+i] = a[i*n+j]
		}
	}
}

// OrthogonaliseRows rotates the rows of a until their cosines are below tol (one-sided Jacobi).
// Their lengths are then the singular values and their directions the right singular vectors.
func OrthogonaliseRows(a []float64, n int, tol float64) {
	const maxSweeps = 40
	for sweep, moved := 0, true; moved && sweep < maxSweeps; sweep++ {
		moved = false
		for i := range n {
			for j := range i {
				moved = rotate(a[i*n:i*n+n], a[j*n:j*n+n], tol) || moved
			}
		}
	}
}

func rotate(x, y []float64, tol float64) bool {
	var xx, yy, xy float64
	y = y[:len(x)]
	for k, v := range x {
		xx, yy, xy = xx+v*v, yy+y[k]*y[k], xy+v*y[k]
	}
	if xy*xy <= tol*tol*xx*yy {
		return false
	}
	d := yy - xx
	t := 2 * xy / (d + math.Copysign(math.Sqrt(d*d+4*xy*xy), d))
	c := 1 / math.Sqrt(1+t*t)
	s := c * t
	for k, v := range x {
		x[k], y[k] = c*v-s*y[k], s*v+c*y[k]
	}
	return true
}

// At orders 3 and 4 a loop costs more than its arithmetic, so these kernels are written out.

func mulTransposed3(c, a, b *[9]float64) {
	for i := 0; i <= 6; i += 3 {
		x, y, z := a[i], a[i+1], a[i+2]
		c[i] = x*b[0] + y*b[1] + z*b[2]
		c[i+1] = x*b[3] + y*b[4] + z*b[5]
		c[i+2] = x*b[6] + y*b[7] + z*b[8]
	}
}

func mulTransposed4(c, a, b *[16]float64) {
	for i := 0; i <= 12; i += 4 {
		x, y, z, w := a[i], a[i+1], a[i+2], a[i+3]
		c[i] = x*b[0] + y*b[1] + z*b[2] + w*b[3]
		c[i+1] = x*b[4] + y*b[5] + z*b[6] + w*b[7]
		c[i+2] = x*b[8] + y*b[9] + z*b[10] + w*b[11]
		c[i+3] = x*b[12] + y*b[13] + z*b[14] + w*b[15]
	}
}
