package admm

import (
	"math"

	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
)

// cone projects on the face {BWB' : W PSD}. Its orthonormal basis V = BT is never formed, since
// B is sparse. T is upper triangular, so the separator's row of V is a multiple of the last coordinate.
type cone struct {
	g         *Program
	n, stride int
	// t is T and inverse is its transpose, the inverse of the Cholesky factor of B'B. These, a and
	// b have the stride of the order; wide and factor have the stride n.
	t, inverse, a, b, wide, factor []float64
	eigen                          linalg.Eigen
	nonzeros, rank                 int
}

// reset reports whether B'B could be factored.
func (c *cone) reset(g *Program) bool {
	r := g.order
	c.g, c.n, c.stride, c.nonzeros = g, linalg.Padded(len(g.Nodes)), linalg.Padded(r), 0
	for _, m := range []*[]float64{&c.t, &c.inverse, &c.a, &c.b} {
		*m = linalg.Zeros(*m, c.stride*c.stride)
	}
	c.wide, c.factor = linalg.Zeros(c.wide, c.n*c.n), linalg.Zeros(c.factor, c.stride*c.n)
	gram := c.a[:r*r]
	for i := range g.Nodes {
		row := g.basis.Row(i)
		c.nonzeros += len(row)
		for k, e := range row {
			for _, f := range row[:k+1] {
				gram[e.Column*r+f.Column] += e.Value * f.Value
			}
		}
	}
	if !linalg.Cholesky(gram, r) {
		return false
	}
	for i := range r {
		row := c.inverse[i*c.stride:][:i+1]
		row[i] = 1 / gram[i*r+i]
		for j := range i {
			linalg.LongAddScaled(row, -gram[i*r+j]*row[i], c.inverse[j*c.stride:][:j+1])
		}
	}
	linalg.Transpose(c.t, c.inverse, c.stride)
	return true
}

// compress brings V'MV, for the svec m, to tridiagonal form.
func (c *cone) compress(m []float64) {
	r, n, stride := c.g.order, len(c.g.Nodes), c.stride
	// M = H + H' for a lower triangular H, so B'MB is B'HB plus its transpose.
	left := c.factor[:r*c.n]
	clear(left)
	for i := range n {
		row := m[lmi.Packed(i):][:i+1]
		for _, e := range c.g.basis.Row(i) {
			target := left[e.Column*c.n:]
			linalg.LongAddScaled(target, e.Value/math.Sqrt2, row[:i])
			target[i] += e.Value / 2 * row[i]
		}
	}
	clear(c.a)
	column := c.b[:r]
	for i := range n {
		for a := range column {
			column[a] = left[a*c.n+i]
		}
		for _, e := range c.g.basis.Row(i) {
			linalg.LongAddScaled(c.a[e.Column*stride:], e.Value, column)
		}
	}
	for i := range r {
		for j := range i + 1 {
			v := c.a[i*stride+j] + c.a[j*stride+i]
			c.a[i*stride+j], c.a[j*stride+i] = v, v
		}
	}
	linalg.TriangularProduct(c.b, c.a, c.t, r, stride, false)
	linalg.TriangularProduct(c.a, c.b, c.t, r, stride, true)
	for i := range r {
		for j := range i {
			c.a[j*stride+i] = c.a[i*stride+j]
		}
	}
	c.eigen.Tridiagonalise(c.a, r, stride)
}

// project sets x to the point of the face that is nearest to m.
func (c *cone) project(x, m []float64) {
	r, n, stride := c.g.order, len(c.g.Nodes), c.stride
	c.compress(m)
	c.rank = c.eigen.PositivePart(c.b)
	for k := range c.rank {
		for a, v := range c.b[k*stride:][:r] {
			c.a[a*stride+k] = v
		}
	}
	linalg.Product(c.b, c.a, c.inverse, c.rank, r, r, stride, false)
	for k := range c.rank {
		c.g.basis.Mul(c.factor[k*c.n:][:n], c.b[k*stride:])
	}
	linalg.Product(c.wide, c.factor, c.factor, n, n, c.rank, c.n, true)
	clear(x)
	for i := range n {
		row := x[lmi.Packed(i):]
		linalg.LongAddScaled(row, math.Sqrt2, c.wide[i*c.n:][:i])
		row[i] = c.wide[i*c.n+i]
	}
}

// least returns a lower bound on <S, Y> over the face with Y[0][0] = 1 and the given bound on the
// trace, for the svec s whose entries are wrong by noise in norm.
//
// If V'SV + shift I, less t in its last entry, is PSD, then <S, Y> >= t/T[last]² - shift trace. The
// best t is the last pivot of the tridiagonal form, and the bound is concave in the shift.
func (c *cone) least(s []float64, trace, noise float64) float64 {
	c.compress(s)
	d, off, r := c.eigen.Diagonal, c.eigen.Off, c.g.order
	separator := c.t[(r-1)*(c.stride+1)]
	weight := 1 / (separator * separator)
	// at returns the last pivot and its derivative, or minus infinity if an earlier one is not positive.
	at := func(shift float64) (pivot, slope float64) {
		pivot, slope = d[0]+shift-noise, 1
		for i := 1; i < r; i++ {
			if !(pivot > 0) {
				return math.Inf(-1), math.Inf(1)
			}
			ratio := off[i-1] / pivot
			pivot, slope = d[i]+shift-noise-ratio*off[i-1], 1+ratio*ratio*slope
		}
		return pivot, slope
	}
	best, _ := at(0)
	if best *= weight; math.IsInf(trace, 1) {
		return best
	}
	low, high := noise, 4*(linalg.MaxAbs(d)+2*linalg.MaxAbs(off)+noise)
	for range bisections {
		shift := math.Sqrt(low * high)
		pivot, slope := at(shift)
		if best = max(best, pivot*weight-shift*trace); slope*weight > trace {
			low = shift
		} else {
			high = shift
		}
	}
	return best
}

// work estimates the cost of a projection at the present rank.
func (c *cone) work() int64 {
	r, n, k := float64(c.g.order), float64(len(c.g.Nodes)), float64(c.rank)
	return int64(500 + 22*r*r + r*r*r/9 + k*(r*r/3+n*n/30) + n*n/2 + float64(c.nonzeros)*(10+k+(n+r)/8))
}
