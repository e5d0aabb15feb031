package coupled

import (
	"context"
	"math"
	"testing"

	"cliquelab/solver/qop"
)

// Boxed and strongly convex variables alternate, so the bounds of the latter are idle.
func loosePath(far float64) *Problem {
	const n = 40
	r, p := seeded(3), emptyProblem(n+1)
	for i := 1; i <= n; i++ {
		square, bound := -1.0, 1.0
		if i%2 == 0 {
			square, bound = 9, far
		}
		p.Objective = append(p.Objective, qop.Entry{J: i, Value: r.between(-5, 2)}, qop.Entry{I: i, J: i, Value: square})
		if i > 1 {
			p.Objective = append(p.Objective, qop.Entry{I: i - 1, J: i, Value: -r.between(1, 2)})
		}
		p.atMost(bound, qop.Term{Index: i, Coef: 1})
	}
	return p
}

func TestFarBoundsKeepTheValue(t *testing.T) {
	want := Solve(t.Context(), loosePath(10), Options{})
	for _, far := range []float64{1e3, 1e6, 1e9} {
		got := Solve(t.Context(), loosePath(far), Options{})
		if !want.Tight || !got.Tight || !near(got.Value, want.Value) || !near(got.Bound, want.Value) {
			t.Errorf("bounds of %g: between %v and %v, want %v", far, got.Bound, got.Value, want.Value)
		}
	}
}

// countdown is a context that ends at a given check.
type countdown struct {
	context.Context
	checks, last int
}

func (c *countdown) Err() error {
	if c.checks++; c.checks > c.last {
		return context.Canceled
	}
	return nil
}

func TestCancellingAtAnyMoment(t *testing.T) {
	const unwinding = 20
	for _, convex := range []bool{false, true} {
		r := seeded(1)
		p := banded(r, 150, 3, convex)
		for i := 1; i <= 150; i++ {
			p.atMost(1, qop.Term{Index: i, Coef: 1})
		}
		whole := &countdown{Context: t.Context(), last: math.MaxInt}
		want := Solve(whole, p, Options{})
		for range 10 {
			ctx := &countdown{Context: t.Context(), last: int(math.Pow(float64(whole.checks), r.Float64()))}
			got := Solve(ctx, p, Options{})
			if ctx.checks > ctx.last+unwinding || got.Bound > want.Value || got.Value < want.Bound || got.Tight && !near(got.Value, want.Value) {
				t.Errorf("cancelled at check %d of %d: %d checks, between %v and %v", ctx.last, whole.checks, ctx.checks, got.Bound, got.Value)
			}
		}
	}
}

// x = y and (1 + 2⁻⁵⁰) y - x = 1 meet at y = 2⁵⁰. After substitution y's coefficient is rounding noise
// beside its terms, and the row would read 0 = 1.
func TestACancelledCoefficientDiscardsNoPoint(t *testing.T) {
	p := emptyProblem(3)
	p.Objective = []qop.Entry{{I: 1, J: 2, Value: 1}}
	p.Linear = [][]qop.Term{{{Index: 1, Coef: 1}, {Index: 2, Coef: -1}}, {{Coef: -1}, {Index: 1, Coef: -1}, {Index: 2, Coef: 1 + 0x1p-50}}}
	if got := Solve(t.Context(), p, Options{}); got.Route == None || !(got.Bound <= 0x1p101) {
		t.Errorf("route %d gives the bound %v, above the value 2^101", got.Route, got.Bound)
	}
}

// On x = y the objective (1 - 2⁻⁵⁰) x - y falls without limit, by a slope that cancels.
func TestACancelledCostGivesNoBound(t *testing.T) {
	p := emptyProblem(3)
	p.Objective = []qop.Entry{{J: 1, Value: 1 - 0x1p-50}, {J: 2, Value: -1}}
	p.Linear = [][]qop.Term{{{Index: 1, Coef: 1}, {Index: 2, Coef: -1}}}
	if got := Solve(t.Context(), p, Options{BlockCliqueOnly: true}); got.Route != BlockClique || !math.IsInf(got.Bound, -1) {
		t.Errorf("route %d gives the bound %v", got.Route, got.Bound)
	}
}
