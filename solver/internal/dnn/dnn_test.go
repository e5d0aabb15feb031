package dnn

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/mat"

	"cliquelab/solver/internal/clique"
)

type known struct {
	name    string
	problem builder
	status  Status
	value   float64
}

func knownCases() []known {
	const none = clique.NoSeparator
	return []known{
		{"pentagon", pentagon(), Optimal, 1 / math.Sqrt(5)},
		{"constant", nodes(1).term(3, 0, 0), Optimal, 3},
		{"cpp gap", nodes(2).term(1, 1, 1).atMost(at(0, 0, -2), at(0, 1, 1.5), at(1, 1, -1)).atMost(at(0, 0, 1.5), at(0, 1, -0.5)), Optimal, 2.5},
		{"square held up by a row", nodes(2).term(3, 0, 1).term(1, 1, 1).atMost(at(0, 0, 0.25), at(1, 1, -1)), Optimal, 0.25},
		{"hidden ray", nodes(3).term(-1, 2, 2).linear(-1, 1).product(1, 2), Unbounded, 0},
		{"weakly infeasible", nodes(3).term(1, 2, 2).equal(at(1, 1, 1)).atMost(at(0, 0, 1), at(1, 2, -0.5)), Infeasible, 0},
		{"unbounded child", nodes(3).term(-2, 0, 2).term(3, 1, 1).linear(-1, 1), Unbounded, 0},
		{"unbounded child with its root", nodes(4).term(3, 2, 2).term(-2, 1, 3).linear(-1, 1, 1), Unbounded, 0},
		{"unbounded linear program", nodes(4).term(-1, 0, 1).linear(-1, 1, -1, 1), Unbounded, 0},
		{"unbounded along a valley", nodes(3).square(0, 1, -1).term(-1, 0, 1), Unbounded, 0},
		{"unbounded on one side of a product", nodes(3).term(-1, 0, 2).product(1, 2), Unbounded, 0},
		{"unbounded on a face", nodes(3).term(-1, 0, 2).term(2, 1, 2), Unbounded, 0},
		{"unbounded beyond a hyperbola", nodes(3).term(-1, 0, 2).atMost(at(0, 0, 1), at(1, 2, -1)), Unbounded, 0},
		{"unbounded free node", nodes(2).term(1, 0, 1).free(1), Unbounded, 0},
		{"infeasible with a ray", nodes(3).term(-1, 2, 2).linear(1, 1), Infeasible, 0},
		{"infeasible rows", nodes(5).linear(-1, 1, 1, 1).linear(-2, 1, 1, 0, -1), Infeasible, 0},
		{"infeasible discs", nodes(3).atMost(at(0, 0, -1), at(1, 1, 1), at(2, 2, 1)).atMost(at(0, 0, 3), at(0, 1, -1), at(0, 2, -1)), Infeasible, 0},
		{"inconsistent squares", nodes(2).equal(at(0, 0, -1), at(1, 1, 1)).equal(at(0, 0, -2), at(1, 1, 1)), Infeasible, 0},
		{"separator forced to zero", nodes(2).product(0, 0), Infeasible, 0},
		{"feasible only far out", nodes(3).atMost(at(0, 0, 1), at(0, 2, 1), at(1, 2, -1e-2)).atMost(at(0, 0, -1), at(1, 1, 1)).atMost(at(0, 0, -1e5), at(2, 2, 1)), Optimal, 0},
		{"feasibility", nodes(4).simplex().product(1, 2), Optimal, 0},
		{"dependent rows", nodes(3).square(0, 1).square(0, 0, 1).simplex().simplex().linear(-0.3, 0.3, 0.3), Optimal, 0.5},
		{"implicit zeros", nodes(5).term(-1, 0, 1).term(-5, 3, 4).linear(-1, 1, 1, 1).linear(-1, 1, 1, 0, -1), Optimal, -1},
		{"row as a square", nodes(3).square(0, 1).square(0, 0, 1).equal(at(0, 0, 1), at(0, 1, -1), at(0, 2, -1), at(1, 1, 1), at(1, 2, 1), at(2, 2, 1)), Optimal, 0.5},
		{"binary", nodes(3).square(-0.4, 1).simplex().product(1, 2), Optimal, 0.16},
		{"free nodes", nodes(3).square(2, 1).square(-1, 1, 1).term(1, 0, 0).free(1, 2), Optimal, 1},
		{"free node in a disc", nodes(2).term(1, 0, 1).atMost(at(0, 0, -4), at(1, 1, 1)).free(1), Optimal, -2},
		{"node in nothing", nodes(3).square(-1, 1).term(-1, 0, 0), Optimal, -1},
		{"singular convex", nodes(4).square(-1, 1, -2, 1).term(-1, 0, 0), Optimal, -1},
		{"singular convex and free", nodes(4).square(-1, 1, -2, 1).term(-1, 0, 0).free(1, 2, 3), Optimal, -1},
		{"linear program without bounds", nodes(4).term(2, 0, 1).term(3, 0, 2).linear(-1, 1, 1, -1), Optimal, 2},
		{"optimum at the origin", nodes(3).square(0, 1).square(0, 1, 1), Optimal, 0},
		{"loose bound", nodes(3).term(1, 1, 1).term(-2, 0, 1).linear(-1e6, 1, 1), Optimal, -1},
		{"very loose bound", nodes(3).term(1, 1, 1).term(-2, 0, 1).linear(-1e9, 1, 1), Optimal, -1},
		{"large penalty", nodes(4).term(1e8, 1, 1).term(1, 2, 2).term(1, 3, 3).simplex(), Optimal, 1 / (2 + 1e-8)},
		{"huge value from a child", nodes(4).term(1e24, 1, 1).term(1, 2, 2).term(1, 3, 3).simplex(), Optimal, 0.5},
		{"distant optimum", nodes(3).square(0, 1, -1).term(1.0/1024, 2, 2).term(-2, 0, 1), Optimal, -1025},
		{"noise on the diagonal", nodes(3).square(-1, 1).term(1e-13, 2, 2).term(-1, 0, 0), Optimal, -1},
		{"flat ray", nodes(2).square(1, -1).separator(none), Optimal, 0},
		{"positive rays", nodes(2).square(1, 1).separator(none), Optimal, 0},
		{"no rays", nodes(2).term(-1, 0, 0).linear(1, 1).separator(none), Optimal, 0},
		{"one ray", nodes(1).term(-1, 0, 0).separator(none), Unbounded, 0},
		{"ray ruled out by a row and a product", nodes(4).term(-1, 0, 1).term(1, 1, 1).product(2, 3).atMost(at(0, 0, 1), at(1, 2, 1), at(2, 3, -1)).separator(none), Optimal, 0},
		{"barely improving ray", nodes(2).square(1, -1).term(-1e-6, 0, 1).separator(none), Unbounded, 0},
	}
}

// expect checks a solution against the true status and value, in units of unit.
func expect(t *testing.T, p *clique.Problem, got Solution, status Status, value, unit float64) {
	t.Helper()
	if got.Status != status {
		t.Errorf("status %v (%s), want %v with value %g", got.Status, got.Reason, status, value*unit)
		return
	}
	if status != Optimal {
		if !math.IsNaN(got.Value) {
			t.Errorf("value %g with status %v", got.Value, status)
		}
		return
	}
	size := max(1, math.Abs(value))
	if !(math.Abs(got.Value/unit-value) <= 1e-8*size) || got.Bound/unit > value+1e-11*size {
		t.Errorf("value %.14g and bound %.14g, want %.14g", got.Value/unit, got.Bound/unit, value)
	}
	if cost := mat.Dot(mat.NewVecDense(len(p.Q), p.Q), mat.NewVecDense(len(p.Q), got.X)); math.Abs(cost/unit-value) > 1e-6*size {
		t.Errorf("X costs %.14g, want %.14g", cost/unit, value)
	}
}

func TestKnownValues(t *testing.T) {
	var s Solver
	for _, c := range knownCases() {
		t.Run(c.name, func(t *testing.T) {
			p := c.problem.Problem
			expect(t, p, s.Solve(t.Context(), p, Options{}), c.status, c.value, 1)
			rng := rand.New(rand.NewPCG(1, 1))
			for range 20 {
				q, unit := disguise(p, rng, 6)
				expect(t, q, s.Solve(t.Context(), q, Options{}), c.status, c.value, unit)
			}
		})
	}
}

func TestIllPosedProblemsGetNoWrongAnswer(t *testing.T) {
	var s Solver
	for _, c := range []known{
		{"unattained", nodes(3).term(1, 1, 1).atMost(at(0, 0, 1), at(1, 2, -0.5)), Optimal, 0},
		{"square forced to zero by two rows", nodes(4).atMost(at(1, 1, 2), at(3, 3, -1)).atMost(at(1, 1, -1), at(3, 3, 1)).atMost(at(0, 0, 1), at(1, 2, -0.5)), Infeasible, 0},
		{"unbounded along a parabola", nodes(3).term(-1, 0, 1).atMost(at(1, 1, 1), at(0, 2, -0.5)), Unbounded, 0},
		{"value lost among large coefficients", nodes(3).square(0, 1e6, -1e6).term(-1, 0, 0), Optimal, -1},
		{"infimum approached by a node without cost", nodes(4).term(-1, 0, 1).term(1, 1, 1).atMost(at(0, 0, 1), at(1, 3, 1), at(2, 3, -1)), Optimal, -0.25},
		{"better point far beyond a plateau", nodes(3).square(-1, 1).term(-1e-9, 0, 2).term(1e-18, 2, 2).term(-1, 0, 0), Optimal, -1.25},
		{"discs that touch", nodes(3).term(1, 0, 2).free(1, 2).atMost(at(0, 1, -1), at(1, 1, 1), at(2, 2, 1)).atMost(at(0, 1, 1), at(1, 1, 1), at(2, 2, 1)), Optimal, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(2, 2))
			for decades := range 7 {
				q, unit := disguise(c.problem.Problem, rng, float64(decades))
				if got := s.Solve(t.Context(), q, Options{}); got.Status != Unknown {
					expect(t, q, got, c.status, c.value, unit)
				} else if got.Reason == "" {
					t.Error("unknown without a reason")
				}
			}
		})
	}
}

func TestWorkspaceLeavesNoTrace(t *testing.T) {
	var used Solver
	for _, c := range knownCases() {
		got, want := used.Solve(t.Context(), c.problem.Problem, Options{}), new(Solver).Solve(t.Context(), c.problem.Problem, Options{})
		if want.Status != Optimal {
			got.Value, want.Value = 0, 0
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %+v from a used workspace, %+v from a new one", c.name, got, want)
		}
	}
}

func TestCancellingLeavesABound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	heard := 0
	got := new(Solver).Solve(ctx, pentagon().Problem, Options{OnIteration: func(it Iteration) {
		if heard++; it.Number == 3 {
			cancel()
		}
	}})
	if got.Status != Unknown || got.Reason != stopped || heard != 3 || got.Iterations != 3 {
		t.Errorf("heard %d iterations, then %+v", heard, got)
	}
	if !(0 < got.Bound && got.Bound < 1/math.Sqrt(5)) {
		t.Errorf("bound %g", got.Bound)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		problem builder
		reason  string
	}{
		{nodes(700).term(-1, 1, 2), tooLarge},
		{nodes(2).term(math.Inf(1), 1, 1), outOfRange},
		{nodes(2).linear(math.NaN(), 1), outOfRange},
		{nodes(3).term(-1e300, 1, 1).linear(-1e100, 1, 1), outOfRange},
		{nodes(2).term(-1e308, 1, 1).linear(-2, 1), outOfRange},
	} {
		if got := new(Solver).Solve(t.Context(), c.problem.Problem, Options{}); got.Status != Unknown || got.Reason != c.reason {
			t.Errorf("%v because %q, want unknown because %q", got.Status, got.Reason, c.reason)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	draw := rand.New(rand.NewPCG(3, 3)).NormFloat64
	for _, c := range []struct {
		name    string
		problem builder
	}{
		{"simplex3", nodes(3).simplex().indefinite(3, draw)},
		{"simplex4", nodes(4).simplex().indefinite(4, draw)},
		{"simplex10", nodes(10).simplex().indefinite(10, draw)},
		{"box20", box(20, draw)},
		{"polytope7x230", polytope(7, 230, draw)},
	} {
		b.Run(c.name, func(b *testing.B) {
			var s Solver
			var got Solution
			b.ReportAllocs()
			for b.Loop() {
				if got = s.Solve(b.Context(), c.problem.Problem, Options{}); got.Status != Optimal {
					b.Fatal(got.Reason)
				}
			}
			b.ReportMetric(float64(got.Iterations), "iterations")
		})
	}
}
