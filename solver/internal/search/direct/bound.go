package direct

import (
	"context"
	"math"

	"cliquelab/solver/internal/lp/interval"
	"cliquelab/solver/internal/search/barrier"
	"cliquelab/solver/internal/search/unlifted"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// quickOrder is the most variables for which a convex objective is minimised in milliseconds.
const quickOrder = 100

// ObviousBound is the bound of interval arithmetic on a model that minimises or, if that is better, the least
// value of a small convex objective over the variables' ranges. It ignores SemiContinuous.
func ObviousBound(m qop.Model) float64 {
	bound, box := intervalBound(&unlifted.Model{Model: m}), qop.Model{Objective: m.Objective}
	for _, v := range m.Variables {
		// Over a wider range the interior-point method would take a faint slope for none.
		if len(m.Variables) > quickOrder || !(max(-v.Lower, v.Upper) <= tolerance.Runaway && v.Lower <= v.Upper) {
			return bound
		}
		box.Variables = append(box.Variables, qop.Variable{Lower: v.Lower, Upper: v.Upper})
	}
	if ctx := context.Background(); len(m.Objective.Quadratic) > 0 {
		if search := barrier.New(ctx, &box); search != nil {
			bound = max(bound, search.Advance(ctx, 1).Lower)
		}
	}
	return bound
}

// intervalBound is the obvious bound: over the box that the rows imply, the least value of each
// variable's own terms and of each product. It leaves infeasibility to the methods that allow a margin.
func intervalBound(m *unlifted.Model) float64 {
	n := len(m.Variables)
	lower, upper, integer := make([]float64, n), make([]float64, n), make([]bool, n)
	for i, v := range m.Variables {
		lower[i], upper[i], integer[i] = v.Lower, v.Upper, v.Integer
	}
	g := interval.New(integer, qop.Polynomial{}, m.Rows)
	if g.Pairs, g.DataError = m.Pairs, tolerance.CutDecimals; !g.Run(lower, upper, infinity) {
		return -infinity
	}
	bound, size := m.Objective.Constant, math.Abs(m.Objective.Constant)
	add := func(term float64) { bound, size = bound+term, size+math.Abs(term) }
	linear, square := make([]float64, n), make([]float64, n)
	for _, t := range m.Objective.Linear {
		linear[t.Index] += t.Coef
	}
	for _, t := range m.Objective.Quadratic {
		if t.I == t.J {
			square[t.I] += t.Coef
			continue
		}
		least, most := interval.Product(lower[t.I], upper[t.I], lower[t.J], upper[t.J])
		add(min(t.Coef*least, t.Coef*most))
	}
	for i, q := range square {
		if q > 0 {
			x := min(max(-linear[i]/(2*q), lower[i]), upper[i])
			add(linear[i] * x)
			add(q * x * x)
			continue
		}
		// A concave parabola is least at an end. Zero times an infinite end is zero.
		at := func(x float64) float64 {
			if q == 0 {
				least, _ := interval.Product(linear[i], linear[i], x, x)
				return least
			}
			return x * (q*x + linear[i])
		}
		add(min(at(lower[i]), at(upper[i])))
	}
	if math.IsNaN(bound) {
		return -infinity
	}
	return bound - tolerance.Cancelled*size
}
