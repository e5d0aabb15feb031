package dnn

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"cliquelab/solver/qop"
)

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
	rng, draw := drawing(4)
	var dense []qop.Entry
	for i := 1; i <= 80; i++ {
		for j := i; j <= 80; j++ {
			dense = append(dense, at(i, j, float64(i)))
		}
	}
	dense = append(dense, at(0, 0, 1), at(0, 1, -2))
	for name, c := range map[string]struct {
		problem builder
		// least is a count of checks that no run whose inner loops look at the context falls below.
		least int
	}{
		"interior point": {box(10, draw), 100},
		"ADMM":           {box(30, draw), 50},
		"elimination":    {polytope(5, 70, draw), 50},
		"quadratic row":  {nodes(81).simplex().indefinite(81, draw).atMost(dense...), 200},
	} {
		t.Run(name, func(t *testing.T) {
			var s Solver
			options := Options{Lifted: true, Work: 1e8}
			whole := &countdown{Context: t.Context(), last: math.MaxInt}
			want := s.Solve(whole, c.problem.Problem, options)
			if whole.checks < c.least {
				t.Fatalf("only %d checks", whole.checks)
			}
			for range 6 {
				cancelAt(t, &s, c.problem, options, want, rng, whole.checks)
			}
		})
	}
}

// cancelAt stops a solve at a random check. It must then unwind, and claim nothing that the whole run contradicts.
func cancelAt(t *testing.T, s *Solver, p builder, options Options, want Solution, rng *rand.Rand, checks int) {
	t.Helper()
	const unwinding = 40
	ctx := &countdown{Context: t.Context(), last: int(math.Pow(float64(checks), rng.Float64()))}
	got := s.Solve(ctx, p.Problem, options)
	if ctx.checks > ctx.last+unwinding {
		t.Errorf("cancelled at check %d, it went on to %d", ctx.last, ctx.checks)
	}
	if want.Status != Unknown {
		honest(t, got, want.Status, want.Value)
	} else if got.Status != Unknown {
		t.Errorf("cancelled at check %d, it says %v", ctx.last, got.Status)
	}
}
