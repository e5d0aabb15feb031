package convex_test

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/dnn/convex"
	"cliquelab/solver/internal/search/searchtest"
)

// three returns a problem on the nodes 1, x and y with the given objective matrix.
func three(q [9]float64, changes ...func(*clique.Problem)) *clique.Problem {
	p := blank(3)
	p.Q = q[:]
	for _, change := range changes {
		change(p)
	}
	return p
}

func row(a ...float64) func(*clique.Problem) { return func(p *clique.Problem) { addRow(p, a...) } }

func atMost(q ...float64) func(*clique.Problem) {
	return func(p *clique.Problem) { addForm(p, q, true) }
}

func product(i, j int) func(*clique.Problem) {
	return func(p *clique.Problem) { p.Products = append(p.Products, [2]int{i, j}) }
}

func free(p *clique.Problem) { p.Free[1], p.Free[2] = true, true }

func TestKnownAnswers(t *testing.T) {
	disc := atMost(-1, 0, 0, 0, 1, 0, 0, 0, 1)
	var s convex.Solver
	for _, c := range []struct {
		name    string
		problem *clique.Problem
		status  convex.Status
		value   float64
	}{
		{"convex only along the row", three([9]float64{5: -0.5, 7: -0.5}, row(-2, 1, 1)), convex.Optimal, -1},
		{"free nodes in a disc", three([9]float64{1: 1, 2: 1, 3: 1, 6: 1}, free, disc), convex.Optimal, -2 * math.Sqrt2},
		{"concave squares", three([9]float64{4: -1, 8: -3}, disc), convex.Optimal, -3},
		{"concave in a forced zero", three([9]float64{1: -1, 3: -1, 4: 1, 8: -1}, product(2, 2)), convex.Optimal, -1},
		{"loose bound", three([9]float64{1: -1, 3: -1, 4: 1}, row(-1e12, 1, 1)), convex.Optimal, -1},
		{"disc beyond the row", three([9]float64{1: 1, 3: 1}, row(-2, 1, 1), disc), convex.Infeasible, 0},
		{"rows that disagree", three([9]float64{}, row(-2, 1, 1), row(-3, 1, 1)), convex.Infeasible, 0},
		{"valley", three([9]float64{1: -1, 3: -1, 4: 1, 5: -1, 7: -1, 8: 1}), convex.Unbounded, 0},
		{"squares without a cap", three([9]float64{4: -1, 8: 1}), convex.Unbounded, 0},
		{"convex without a separator", three([9]float64{0: 1, 1: -1, 3: -1, 4: 1}).AtZero(), convex.Optimal, 0},

		{"ray without a separator", three([9]float64{4: 1, 5: -2, 7: -2, 8: 1}).AtZero(), convex.Declined, 0},
		{"concave along the row", three([9]float64{5: 0.5, 7: 0.5}, row(-2, 1, 1)), convex.Declined, 0},
		{"barely indefinite", three([9]float64{4: 1, 5: -1 - 1e-11, 7: -1 - 1e-11, 8: 1}), convex.Declined, 0},
		{"outside a disc", three([9]float64{1: 1, 3: 1}, atMost(1, 0, 0, 0, -1, 0, 0, 0, -1)), convex.Declined, 0},
		{"complementarity", three([9]float64{4: 1, 8: 1}, row(-2, 1, 1), product(1, 2)), convex.Declined, 0},
		{"ray hidden by a product with the separator", three([9]float64{8: -1}, product(0, 2)), convex.Declined, 0},
		{"unbounded along a parabola", three([9]float64{1: -1, 3: -1}, atMost(0, 0, -0.5, 0, 1, 0, 0, 0, 0)), convex.Declined, 0},
		{"valley with a faint slope", three([9]float64{1: -1, 3: -1, 2: 1 - 1e-9, 6: 1 - 1e-9, 4: 1, 5: -1, 7: -1, 8: 1}), convex.Declined, 0},
		{"discs that touch", three([9]float64{2: 1, 6: 1}, free, disc, atMost(3, -2, 0, 0, 1, 0, 0, 0, 1)), convex.Declined, 0},
		{"not a number", three([9]float64{1: math.NaN(), 3: math.NaN(), 4: 1}), convex.Declined, 0},
	} {
		got := s.Solve(t.Context(), c.problem)
		if got.Status != c.status || got.Status == convex.Optimal && (math.Abs(got.Value-c.value) > 1e-13 || got.Bound > c.value) {
			t.Errorf("%s: status %v with value %v above %v, want %v with %v", c.name, got.Status, got.Value, got.Bound, c.status, c.value)
		}
	}
}

func TestWorkspaceLeavesNoTrace(t *testing.T) {
	var used convex.Solver
	for seed := range uint64(200) {
		p := families[seed%4].draw(rand.New(rand.NewPCG(seed, 3)))
		got, want := used.Solve(t.Context(), p), new(convex.Solver).Solve(t.Context(), p)
		if len(got.Steps)+len(want.Steps) == 0 {
			got.Steps = want.Steps
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d: %+v from a used workspace, %+v from a new one", seed, got, want)
		}
	}
}

func TestSolutionAllocatesOnlyItsMatrix(t *testing.T) {
	p, heard := ball(rand.New(rand.NewPCG(1, 4))), 0
	var s dnn.Solver
	options := dnn.Options{OnIteration: func(it dnn.Iteration) { heard = it.Number }}
	got := s.Solve(t.Context(), p, options)
	if got.Engine != "convex program" || heard == 0 || heard != got.Iterations || got.Dimension != p.N-1 || p.Value(got.X[:p.N]) != got.Value {
		t.Errorf("heard %d iterations, then %+v", heard, got)
	}
	if count := testing.AllocsPerRun(10, func() { s.Solve(t.Context(), p, options) }); count > 1 {
		t.Errorf("%v allocations", count)
	}
}

func TestCancelledSolveDeclines(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got := new(convex.Solver).Solve(ctx, ball(rand.New(rand.NewPCG(1, 4)))); got.Status != convex.Declined {
		t.Errorf("status %v", got.Status)
	}
}

func TestALargeSolveNoticesCancellation(t *testing.T) {
	p, want := planted(rand.New(rand.NewPCG(1, 5)), 200, 50, 1)
	searchtest.AtRandom(t, 10, 200, func(ctx *searchtest.Countdown) {
		if got := new(convex.Solver).Solve(ctx, p); got.Status != convex.Declined && (got.Status != convex.Optimal || math.Abs(got.Value-want) > 1e-9*math.Abs(want)) {
			t.Errorf("status %v with value %v, want %v", got.Status, got.Value, want)
		}
	})
}
