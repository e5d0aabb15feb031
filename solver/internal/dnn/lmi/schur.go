package lmi

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// schur holds the Cholesky factor of the Schur matrix F'T'TF.
type schur struct {
	n      int
	factor []float64
	row    []float64
	// rotating is set once forming the matrix has lost too much.
	rotating bool
}

func (h *schur) reset(n int) {
	h.n, h.rotating = n, false
	h.factor, h.row = linalg.Zeros(h.factor, n*n), linalg.Zeros(h.row, n)
}

func (h *schur) solve(x []float64) { linalg.CholeskySolve(h.factor, h.n, x) }

// affordsRotations reports whether the slower and more accurate factorisation is within budget.
func (h *schur) affordsRotations(p *Program) bool {
	return 2*float64(len(p.H))*float64(h.n*h.n) <= rotationBudget
}

// factorise returns false if it was cancelled.
func (h *schur) factorise(ctx context.Context, p *Program, k *cone) bool {
	if h.rotating {
		return h.rotate(ctx, p, k)
	}
	clear(h.factor)
	if !h.addMatrixPart(ctx, p, k) || !h.addLinearPart(ctx, p, k) {
		return false
	}
	done := linalg.ModifiedCholesky(ctx, h.factor, h.n, func(pivot, diagonal float64) float64 {
		if pivot > tolerance.Noise*diagonal {
			return pivot
		}
		if h.rotating = h.affordsRotations(p); h.rotating {
			return 0
		}
		return diagonal // All but freezes the unknown, along which the objective is flat.
	})
	return done || h.rotating && h.rotate(ctx, p, k)
}

// kronecker sets h.row to row (i, j) of the map u -> svec(m mat(Fu) m').
func (h *schur) kronecker(p *Program, m []float64, i, j int) {
	r, at := p.Order, 0
	mi, mj, weight := m[i*r:i*r+r], m[j*r:j*r+r], Weight(i, j)
	clear(h.row)
	for a := range r {
		for b := range a + 1 {
			v := (mi[a]*mj[b] + mi[b]*mj[a]) * weight * Weight(a, b) / 2
			for _, e := range p.F.Row(at) {
				h.row[e.Column] += v * e.Value
			}
			at++
		}
	}
}

func (h *schur) addMatrixPart(ctx context.Context, p *Program, k *cone) bool {
	linalg.MulTransposed(k.a, k.tt, k.tt, k.r)
	for i := range k.r {
		for j := range i + 1 {
			if linalg.Cancelled(ctx, Position(i, j)) {
				return false
			}
			h.kronecker(p, k.a, i, j)
			for _, e := range p.F.Row(Position(i, j)) {
				linalg.AddScaled(h.factor[e.Column*h.n:], e.Value, h.row[:e.Column+1])
			}
		}
	}
	return true
}

func (h *schur) addLinearPart(ctx context.Context, p *Program, k *cone) bool {
	for i, d := range k.d {
		if linalg.Cancelled(ctx, i) {
			return false
		}
		row := p.F.Row(k.packed + i)
		for a, e := range row {
			v, target := d*d*e.Value, h.factor[e.Column*h.n:]
			for _, f := range row[:a+1] {
				target[f.Column] += v * f.Value
			}
		}
	}
	return true
}

// rotate finds the factor by Givens rotations of the rows of TF. That does not square the
// condition number, which matters when the optimum is not unique.
func (h *schur) rotate(ctx context.Context, p *Program, k *cone) bool {
	clear(h.factor)
	for i := range k.r {
		for j := range i + 1 {
			h.kronecker(p, k.t, i, j)
			h.absorbRow()
		}
	}
	for i, d := range k.d {
		if linalg.Cancelled(ctx, i) {
			return false
		}
		clear(h.row)
		for _, e := range p.F.Row(k.packed + i) {
			h.row[e.Column] = d * e.Value
		}
		h.absorbRow()
	}
	for i := range h.n {
		for j := range i {
			h.factor[i*h.n+j] = h.factor[j*h.n+i]
		}
	}
	return true
}

// absorbRow rotates h.row into the upper triangle of h.factor.
func (h *schur) absorbRow() {
	for i, v := range h.row {
		if v == 0 {
			continue
		}
		upper, rest := h.factor[i*h.n+i:(i+1)*h.n], h.row[i:]
		length := math.Sqrt(upper[0]*upper[0] + v*v)
		if length == 0 {
			continue
		}
		c, s := upper[0]/length, v/length
		for j, x := range upper {
			upper[j], rest[j] = c*x+s*rest[j], c*rest[j]-s*x
		}
	}
}
