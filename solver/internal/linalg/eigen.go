package linalg

import (
	"math"

	"cliquelab/solver/internal/tolerance"
)

// Eigen is a reusable workspace for symmetric eigenproblems. It records the rotations of the QL
// method and replays them on the wanted vectors alone, so a part of low rank is cheap.
type Eigen struct {
	// Diagonal and Off hold the tridiagonal form; Off[i] joins i and i+1.
	Diagonal, Off []float64

	a               []float64 // row i holds the reflector I - vv' of step i
	n, stride       int
	v, w, u, p      []float64
	turns, selected []float64
	sweeps          [][2]int // the first row and the number of turns
}

// Tridiagonalise reduces the symmetric matrix a of order n by reflections that leave the last
// coordinate alone. It keeps and overwrites a, whose stride is at least Padded(n) and whose padding
// is finite.
func (e *Eigen) Tridiagonalise(a []float64, n, stride int) {
	e.a, e.n, e.stride = a, n, stride
	e.Diagonal, e.Off = Zeros(e.Diagonal, n), Zeros(e.Off, n)
	size := Padded(n)
	e.v, e.w, e.u, e.p = Zeros(e.v, size), Zeros(e.w, size), Zeros(e.u, size), Zeros(e.p, size)
	// One pass over the rows applies the last reflector, as a -= vw' + wv', and multiplies by the next.
	v, w, u, p := e.v, e.w, e.u, e.p
	for m := n - 1; m >= 0; m-- {
		row := a[m*stride:][:Padded(m+1)]
		reflectRow(row, v, w, u, w[m], v[m])
		if e.Diagonal[m] = row[m]; m == 0 {
			return
		}
		e.Off[m-1] = householder(row[:m])
		width := Padded(m)
		clear(u[copy(u, row[:m]):width])
		for i := range m {
			p[i] = reflectRow(a[i*stride:][:width], v, w, u, w[i], v[i])
		}
		clear(p[m:width])
		LongAddScaled(p, -LongDot(p[:m], u)/2, u[:m])
		v, w, u, p = u, p, v, w
	}
}

// householder overwrites x with v such that (I - vv')x is zero but for its last entry, which it returns.
func householder(x []float64) float64 {
	last := len(x) - 1
	end, rest := x[last], LongDot(x[:last], x)
	if rest < tolerance.Underflow {
		clear(x)
		return end
	}
	norm := math.Copysign(math.Sqrt(rest+end*end), end)
	x[last] += norm
	scale := 1 / math.Sqrt(norm*x[last])
	for i := range x {
		x[i] *= scale
	}
	return -norm
}

// PositivePart follows Tridiagonalise. It writes k rows f, at the matrix's stride, such that f'f is
// the nearest PSD matrix, and leaves the eigenvalues in Diagonal. f may not be the matrix.
func (e *Eigen) PositivePart(f []float64) (k int) {
	e.diagonalise()
	n := e.n
	for _, value := range e.Diagonal {
		if value > 0 {
			k++
		}
	}
	// Each strip holds 8 vectors side by side.
	for first, next := 0, 0; first < k; first += lanes {
		e.selected = Zeros(e.selected, n*lanes)
		count := min(lanes, k-first)
		for j := 0; j < count; next++ {
			if value := e.Diagonal[next]; value > 0 {
				e.selected[next*lanes+j] = math.Sqrt(value)
				j++
			}
		}
		for s, end := len(e.sweeps)-1, len(e.turns); s >= 0; s-- {
			start := end - 2*e.sweeps[s][1]
			sweep(e.selected[e.sweeps[s][0]*lanes:], e.turns[start:end], lanes)
			end = start
		}
		for m := 2; m < n; m++ {
			reflectStrip(e.selected, e.a[m*e.stride:][:m])
		}
		for j := range count {
			row := f[(first+j)*e.stride:][:n]
			for i := range row {
				row[i] = e.selected[i*lanes+j]
			}
		}
	}
	return k
}

// diagonalise runs the QL method with implicit Wilkinson shifts.
func (e *Eigen) diagonalise() {
	const maxSweeps = 60
	d, off := e.Diagonal, e.Off
	tiny := tolerance.Epsilon * max(MaxAbs(d), MaxAbs(off))
	e.turns, e.sweeps = e.turns[:0], e.sweeps[:0]
	for l := range d {
		for range maxSweeps {
			m := l
			for math.Abs(off[m]) > tiny {
				m++
			}
			if m == l {
				break
			}
			e.chase(l, m)
		}
	}
}

// chase makes one QL sweep over rows l to m.
func (e *Eigen) chase(l, m int) {
	d, off, turns := e.Diagonal, e.Off, e.turns
	g := (d[l+1] - d[l]) / (2 * off[l])
	g = d[m] - d[l] + off[l]/(g+math.Copysign(math.Sqrt(g*g+1), g))
	s, c, p := 1.0, 1.0, 0.0
	for i := m - 1; i >= l; i-- {
		f, b := s*off[i], c*off[i]
		square := f*f + g*g
		r := math.Sqrt(square)
		inverse := r * (1 / square) // The root and the quotient are computed side by side.
		off[i+1], s, c = r, f*inverse, g*inverse
		if square < tolerance.Underflow {
			s, c = 0, 1
		}
		g = d[i+1] - p
		r = (d[i]-g)*s + 2*b*c
		p = s * r
		d[i+1], g = g+p, c*r-b
		turns = append(turns, c, s)
	}
	d[l] -= p
	off[l], off[m] = g, 0
	e.turns, e.sweeps = turns, append(e.sweeps, [2]int{l, m - l})
}
