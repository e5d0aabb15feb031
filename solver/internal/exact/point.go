// Package exact is the solver's rational arithmetic: sparse elimination, a test for PSD matrices, a
// simplex method, and the recovery of a rational solution from a floating-point one. The certificate
// checker uses none of it.
package exact

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rational"
	"cliquelab/solver/internal/tolerance"
)

// Options steer Point. The zero value reads decimals and has no limit.
type Options struct {
	// Read gives the rational that a coefficient stands for, or nil to give up. The default is rational.Decimal.
	Read func(float64) *big.Rat
	// Diagonal, where it has an entry that is not nil, replaces the diagonal of Q.
	Diagonal []*big.Rat
	// MaxBits bounds numerator and denominator, together, of each number on the way.
	MaxBits int
	// Work, if set, is the number of rational operations left. Point counts it down.
	Work *int
}

func (o Options) tooLong(t Term) bool { return o.MaxBits > 0 && Bits(t.Value) > o.MaxBits }

func (o Options) spend(operations int) bool {
	if o.Work == nil {
		return true
	}
	*o.Work -= operations
	return *o.Work >= 0
}

// Point returns a point near guide that satisfies all of p's constraints exactly, and its value;
// or nil. The point solves the KKT system of the linear equalities on the guide's support, with
// integers held fixed. General quadratic constraints are only checked. p must have a separator.
func Point(ctx context.Context, p *clique.Problem, guide []float64, o Options) (x []*big.Rat, value *big.Rat) {
	if o.Read == nil {
		o.Read = rational.Decimal
	}
	size := 0.0
	for _, v := range guide {
		size = max(size, math.Abs(v))
	}
	if p.Separator == clique.NoSeparator || len(guide) != p.N || !(size <= math.MaxFloat64) {
		return nil, nil
	}
	tried := -1
	for _, noise := range [...]float64{tolerance.ExactFineNoise, tolerance.ExactCoarseNoise, 0} {
		f := faceOf(p, guide, noise*size, o)
		if len(f.support) == tried {
			continue
		}
		tried = len(f.support)
		if !f.solve(ctx) || !f.near(guide, tolerance.ExactCloseness*size) || !f.feasible() {
			continue
		}
		if value := f.value(); !f.unread {
			return f.x, value
		}
	}
	return nil, nil
}

// face is a guess at which nodes are zero.
type face struct {
	Options
	p *clique.Problem
	x []*big.Rat
	// support holds the nodes that may move, the largest first; the others keep their value in x.
	support []int
	// unread says that Read has refused a coefficient.
	unread bool
}

func faceOf(p *clique.Problem, guide []float64, noise float64, o Options) *face {
	f := &face{Options: o, p: p, x: make([]*big.Rat, p.N)}
	zero := make([]bool, p.N)
	for _, pair := range p.Products {
		if i, j := pair[0], pair[1]; math.Abs(guide[i]) < math.Abs(guide[j]) {
			zero[i] = true
		} else {
			zero[j] = true
		}
	}
	for i, v := range guide {
		switch {
		case i == p.Separator:
			f.x[i] = big.NewRat(1, 1)
		case p.Integer[i]:
			f.x[i] = rational.Decimal(math.Round(v))
		case zero[i] || !p.Free[i] && v <= noise:
			f.x[i] = new(big.Rat)
		default:
			if f.x[i] = Near(v, tolerance.ExactFraction*math.Abs(v)); f.x[i] == nil {
				f.x[i] = rational.Decimal(v)
			}
			f.support = append(f.support, i)
		}
	}
	slices.SortStableFunc(f.support, func(i, j int) int { return cmp.Compare(math.Abs(guide[j]), math.Abs(guide[i])) })
	return f
}

func (f *face) read(v float64) *big.Rat {
	r := f.Read(v)
	if r == nil {
		f.unread = true
		return new(big.Rat)
	}
	return r
}

func (f *face) q(i, j int) *big.Rat {
	if i == j && i < len(f.Diagonal) && f.Diagonal[i] != nil {
		return f.Diagonal[i]
	}
	return f.read(f.p.Q[i*f.p.N+j])
}

// solve moves the support to a solution of Ax = 0 and (Qx + A'm) = 0 there. The unknowns are the
// multipliers m, the support and the constant. The later an unknown, the likelier it keeps its value.
func (f *face) solve(ctx context.Context) bool {
	multipliers := len(f.p.Linear)
	constant := multipliers + len(f.support)
	rows := make([][]Term, constant)
	if !f.spend(len(rows) * (multipliers + f.p.N)) {
		return false
	}
	y, column := make([]*big.Rat, constant+1), slices.Repeat([]int{constant}, f.p.N)
	y[constant] = big.NewRat(1, 1)
	for k, i := range f.support {
		y[multipliers+k], column[i] = f.x[i], multipliers+k
	}
	add := func(row, i int, coef *big.Rat) {
		if column[i] == constant {
			coef = Mul(coef, f.x[i])
		}
		rows[row] = append(rows[row], Term{column[i], coef})
	}
	for k, terms := range f.p.Linear {
		for _, t := range terms {
			coef := f.read(t.Coef)
			if add(k, t.Index, coef); column[t.Index] != constant {
				rows[column[t.Index]] = append(rows[column[t.Index]], Term{k, coef})
			}
		}
	}
	for _, i := range f.support {
		for j := 0; j < f.p.N && !f.unread; j++ {
			if column[j] != constant || f.x[j].Sign() != 0 {
				add(column[i], j, f.q(i, j))
			}
		}
	}
	var system Echelon
	for _, row := range rows {
		if f.unread || ctx.Err() != nil {
			return false
		}
		if !system.Include(NewVector(row...), func(t Term) int { return -t.Index }) {
			continue
		}
		added := system.Rows[len(system.Rows)-1]
		if !f.spend(len(added)*len(system.Rows)) || system.IsPivot(constant) || slices.ContainsFunc(added, f.tooLong) {
			return false
		}
	}
	for _, i := range f.support {
		f.x[i] = OrZero(system.Solved(column[i]).Dot(func(k int) *big.Rat { return y[k] }))
	}
	return true
}

func (f *face) near(guide []float64, distance float64) bool {
	for i, v := range guide {
		if !(math.Abs(Float(f.x[i])-v) <= distance) {
			return false
		}
	}
	return true
}

// feasible checks all but the linear equalities and integrality, which hold by construction.
func (f *face) feasible() bool {
	for i, v := range f.x {
		if v.Sign() < 0 && !f.p.Free[i] {
			return false
		}
	}
	for _, pair := range f.p.Products {
		if f.x[pair[0]].Sign() != 0 && f.x[pair[1]].Sign() != 0 {
			return false
		}
	}
	for _, q := range f.p.Quadratic {
		var sum *big.Rat
		for _, e := range q.Matrix {
			sum = Add(sum, f.entry(e.I, e.J, f.read(e.Value)))
		}
		if Sign(sum) > 0 || Sign(sum) < 0 && !q.Inequality {
			return false
		}
	}
	return true
}

func (f *face) value() *big.Rat {
	var sum *big.Rat
	for i, xi := range f.x {
		for j := i; j < len(f.x) && xi.Sign() != 0; j++ {
			if f.x[j].Sign() != 0 {
				sum = Add(sum, f.entry(i, j, f.q(i, j)))
			}
		}
	}
	return new(big.Rat).Set(OrZero(sum)) // The caller may change it.
}

// entry is what the symmetric entry (i, j, v) adds to x'Mx.
func (f *face) entry(i, j int, v *big.Rat) *big.Rat {
	if v = Mul(v, Mul(f.x[i], f.x[j])); i != j {
		return Add(v, v)
	}
	return v
}
