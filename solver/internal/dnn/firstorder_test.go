package dnn

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/face"
)

// solveWith runs one engine alone, whatever the size of p.
func solveWith(ctx context.Context, p *clique.Problem, firstOrder bool, work int64) Solution {
	r := run{Solver: new(Solver), p: p, solution: Solution{Value: math.NaN(), Bound: math.Inf(-1)}}
	if !firstOrder {
		r.triedADMM = true
		r.solve(ctx)
		return r.solution
	}
	r.scaling.Choose(p)
	r.firstScale, r.mayGrow, r.growth = slices.Clone(r.scaling.Scale), true, rescaleLimit
	if r.reduction.Find(ctx, p, r.scaling.Scale, true) == face.Reduced {
		r.solveADMM(ctx, work)
	} else {
		r.empty()
	}
	return r.solution
}

// assignment is a quadratic assignment problem of size n with binaries and their slacks.
func assignment(n int, draw func() float64) builder {
	b := box(n*n, draw)
	for i := range n {
		across, down := make([]float64, b.N), make([]float64, b.N)
		across[0], down[0] = -1, -1
		for j := range n {
			across[1+i*n+j], down[1+j*n+i] = 1, 1
			b.product(1+i*n+j, 1+n*n+i*n+j)
		}
		b.linear(across...).linear(down...)
	}
	return b
}

// theta is Schrijver's bound on the stable sets of an odd cycle, as the inverse of a value.
func theta(n int) (builder, float64) {
	b := nodes(n + 1).simplex()
	for i := range n {
		b.term(1, 1+i, 1+i).term(2, 1+i, 1+(i+1)%n)
	}
	c := math.Cos(math.Pi / float64(n))
	return b, (1 + c) / (float64(n) * c)
}

func TestEnginesAgree(t *testing.T) {
	families := map[string]func(*rand.Rand, func() float64) builder{
		"general":    general,
		"convex":     exactFamilies["convex"],
		"linear":     exactFamilies["linear"],
		"box":        func(_ *rand.Rand, draw func() float64) builder { return box(8, draw) },
		"polytope":   func(_ *rand.Rand, draw func() float64) builder { return polytope(5, 7, draw) },
		"assignment": func(_ *rand.Rand, draw func() float64) builder { return assignment(3, draw) },
		"free ball": func(_ *rand.Rand, draw func() float64) builder {
			return nodes(4).indefinite(4, draw).free(1, 2).atMost(at(0, 0, -4), at(1, 1, 1), at(2, 2, 2), at(3, 3, 1))
		},
		"rays": func(_ *rand.Rand, draw func() float64) builder {
			return nodes(4).indefinite(4, draw).square(1, 1, 1, 1).product(0, 1).separator(clique.NoSeparator)
		},
	}
	for name, family := range families {
		const seeds = 40
		decided := 0
		for seed := range uint64(seeds) {
			rng, draw := drawing(seed)
			p, _ := disguise(family(rng, draw).Problem, rng, 2)
			want, got := solveWith(t.Context(), p, false, 0), solveWith(t.Context(), p, true, 3e7)
			tolerance := 1e-6 * max(1, math.Abs(want.Value))
			switch {
			case want.Status == Unknown:
			case got.Status != Unknown && got.Status != want.Status:
				t.Errorf("%s %d: %v, want %v", name, seed, got.Status, want.Status)
			case want.Status == Optimal && (got.Bound > want.Value+tolerance/100 || math.Abs(got.Value-want.Value) > tolerance):
				t.Errorf("%s %d: value %g and bound %g, want %g", name, seed, got.Value, got.Bound, want.Value)
			case got.Status != Unknown:
				decided++
			}
		}
		if decided < seeds*3/4 {
			t.Errorf("%s: ADMM decided only %d of %d", name, decided, seeds)
		}
	}
}

func TestLargeBlocksGoToADMM(t *testing.T) {
	cycle, value := theta(75)
	var s Solver
	got := s.Solve(t.Context(), cycle.Problem, Options{Lifted: true})
	if got.Status != Optimal || got.Engine != "ADMM" || math.Abs(got.Value/value-1) > 1e-6 || got.Bound > value {
		t.Fatalf("%v by %s, value %g and bound %g, want %g", got.Status, got.Engine, got.Value, got.Bound, value)
	}
	_, draw := drawing(2)
	p := assignment(5, draw).Problem
	got = s.Solve(t.Context(), p, Options{Lifted: true})
	if v := violation(p, got.X); got.Status != Optimal || v > 1e-6 {
		t.Errorf("%v, with X infeasible by %g", got.Status, v)
	}
	if fresh := new(Solver).Solve(t.Context(), p, Options{Lifted: true}); !reflect.DeepEqual(got, fresh) {
		t.Errorf("a used workspace gives %v, a fresh one %v", got.Value, fresh.Value)
	}
}

func TestLargeBlocksWithoutAnOptimum(t *testing.T) {
	for want, b := range map[Status]builder{
		Infeasible: nodes(80).simplex().term(1, 1, 2).atMost(at(0, 0, 2), at(1, 1, -1)),
		Unbounded:  nodes(80).term(1, 1, 1).term(1, 2, 2).term(-3, 1, 2),
	} {
		if got := new(Solver).Solve(t.Context(), b.Problem, Options{Lifted: true}); got.Status != want {
			t.Errorf("%v (%s), want %v", got.Status, got.Reason, want)
		}
	}
}

func TestLittleWorkLeavesASafeBound(t *testing.T) {
	cycle, value := theta(75)
	for _, work := range []int64{1, 1e6, 5e6} {
		got := new(Solver).Solve(t.Context(), cycle.Problem, Options{Lifted: true, Work: work})
		if got.Status != Unknown || got.Reason != outOfWork || got.X == nil || math.IsInf(got.Bound, 0) || got.Bound > value {
			t.Errorf("work %d: %v (%s) with bound %g, want one below %g", work, got.Status, got.Reason, got.Bound, value)
		}
	}
}

func TestGoingOnCostsNoMoreThanOneRun(t *testing.T) {
	_, draw := drawing(2)
	cycle, _ := theta(75)
	for name, p := range map[string]*clique.Problem{"box": box(30, draw).Problem, "quadratic rows": cycle.atMost(at(0, 0, -1e-4), at(1, 1, 1)).Problem} {
		var s Solver
		want := s.Solve(t.Context(), p, Options{Lifted: true})
		spent := s.first.engine.Work
		short := s.Solve(t.Context(), p, Options{Lifted: true, Work: spent / 3})
		if want.Status != Optimal || short.Reason != outOfWork || !short.Promising(spent) {
			t.Fatalf("%s: %v in full, and %v (%s) with a third of the work", name, want.Status, short.Status, short.Reason)
		}
		first := 0
		got := new(Solver).Solve(t.Context(), p, Options{Lifted: true, From: &short, OnIteration: func(it Iteration) {
			first = cmp.Or(first, it.Number)
		}})
		if got.Status != Optimal || math.Abs(got.Value/want.Value-1) > 1e-7 || got.Bound < short.Bound {
			t.Errorf("%s: %v with %v above %v, want %v", name, got.Status, got.Value, got.Bound, want.Value)
		}
		if first <= short.Iterations || got.Iterations-short.Iterations >= want.Iterations {
			t.Errorf("%s: iterations %d to %d after %d; one run takes %d", name, first, got.Iterations, short.Iterations, want.Iterations)
		}
	}
}

func TestARunWithNeitherBoundNorDigitsIsNotPromising(t *testing.T) {
	for _, c := range []struct {
		bound, residual float64
		work            int64
		want            bool
	}{{math.Inf(-1), 0.1, 200, false}, {math.Inf(-1), 0.1, 1000, true}, {math.Inf(-1), 1e-3, 200, true}, {-5, 0.1, 200, true}} {
		s := Solution{Bound: c.bound, paused: &pause{work: 100, residual: c.residual}}
		if s.Promising(c.work) != c.want {
			t.Errorf("%+v", c)
		}
	}
}

func BenchmarkEngines(b *testing.B) {
	for _, n := range []int{10, 20, 30} {
		_, draw := drawing(2)
		p := box(n, draw).Problem
		for _, engine := range []string{"interior", "ADMM"} {
			b.Run(fmt.Sprint("box", n, "/", engine), func(b *testing.B) {
				for b.Loop() {
					if got := solveWith(b.Context(), p, engine == "ADMM", defaultWork); got.Status != Optimal {
						b.Fatal(got.Reason)
					}
				}
			})
		}
	}
}
