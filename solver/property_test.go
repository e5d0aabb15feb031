package solver

import (
	"context"
	"math"
	"testing"

	"pgregory.net/rapid"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/qop"
)

// boundedTree draws a block-clique problem whose cliques each have a budget, so that it is bounded.
// Complementarities and a second row make some cliques degenerate or infeasible.
func boundedTree(t *rapid.T, mostNodes, largestClique int) *qop.Problem {
	p := &qop.Problem{N: 1}
	integer := func(low, high int) float64 { return float64(rapid.IntRange(low, high).Draw(t, "coefficient")) }
	for p.N < mostNodes {
		nodes := []int{rapid.IntRange(0, p.N-1).Draw(t, "separator")}
		for range rapid.IntRange(1, min(largestClique-1, mostNodes-p.N)).Draw(t, "size") {
			nodes, p.N = append(nodes, p.N), p.N+1
		}
		budget, extra := []qop.Term{{Index: nodes[0], Coef: -integer(1, 4)}}, []qop.Term(nil)
		for a, j := range nodes {
			if v := integer(-2, 2); v != 0 {
				extra = append(extra, qop.Term{Index: j, Coef: v})
			}
			if a == 0 {
				continue
			}
			budget = append(budget, qop.Term{Index: j, Coef: integer(1, 4)})
			for _, i := range nodes[:a+1] {
				if v := integer(-6, 6); v != 0 {
					p.Objective = append(p.Objective, qop.Entry{I: i, J: j, Value: v})
				}
			}
		}
		p.Constraints = append(p.Constraints, qop.Constraint{Linear: budget})
		switch twist := rapid.IntRange(0, 5).Draw(t, "twist"); {
		case twist <= 1 && len(nodes) > 2:
			p.Constraints = append(p.Constraints, qop.Constraint{Matrix: []qop.Entry{{I: nodes[1], J: nodes[2], Value: 1}}})
		case twist == 2 && extra != nil:
			p.Constraints = append(p.Constraints, qop.Constraint{Linear: extra})
		}
	}
	return p
}

func TestRecursionAgreesWithExactEnumeration(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := boundedTree(t, 8, 6)
		result, want := solve(t, p, Options{CrossCheck: rapid.Bool().Draw(t, "cross-check")}), enumerate(p)
		if math.IsInf(want, 1) {
			if result.Status != Infeasible {
				t.Fatalf("an infeasible problem is %s: %s", result.Status, result.Message)
			}
			return
		}
		if result.Status != Optimal {
			t.Fatalf("status is %s, want the optimum %v: %s", result.Status, want, result.Message)
		}
		wantNear(t, "objective", result.Objective, want, 1e-8)
		if result.Equivalence == ByTheorem {
			wantNear(t, "dnn", result.DNN, want, 1e-7)
		}
		if slack := 1e-9 * max(1, math.Abs(want)); float64(result.Bound) > want+slack || float64(result.CPP.Lower) > want+slack {
			t.Fatalf("bounds %v and %v are past the optimum %v", result.Bound, result.CPP.Lower, want)
		}
	})
}

// undecomposed states the whole problem as one clique.
func undecomposed(p *qop.Problem) *clique.Problem {
	whole := &clique.Problem{N: p.N, Q: make([]float64, p.N*p.N), Free: make([]bool, p.N), Integer: make([]bool, p.N)}
	for i := range p.N {
		whole.Free[i] = p.Node(i).Free
	}
	for _, e := range p.Objective {
		whole.Q[e.I*p.N+e.J], whole.Q[e.J*p.N+e.I] = e.Value, e.Value
	}
	for _, c := range p.Constraints {
		switch {
		case c.Linear != nil:
			whole.Linear = append(whole.Linear, c.Linear)
		case len(c.Matrix) == 1 && !c.Inequality && !whole.Free[c.Matrix[0].I] && !whole.Free[c.Matrix[0].J]:
			whole.Products = append(whole.Products, [2]int{c.Matrix[0].I, c.Matrix[0].J})
		default:
			whole.Quadratic = append(whole.Quadratic, clique.Quadratic{Matrix: c.Matrix, Inequality: c.Inequality})
		}
	}
	return whole
}

func TestRecursionAgreesWithUndecomposedSolve(t *testing.T) {
	compared := 0
	rapid.Check(t, func(t *rapid.T) {
		p := boundedTree(t, 13, 7)
		result := solve(t, p, Options{})
		switch whole := new(dnn.Solver).Solve(context.Background(), undecomposed(p), dnn.Options{}); whole.Status {
		case dnn.Optimal:
			compared++
			wantNear(t, "dnn", result.DNN, whole.Value, 1e-6)
		case dnn.Infeasible:
			wantNear(t, "dnn", result.DNN, math.Inf(1), 0)
		case dnn.Unbounded:
			t.Fatalf("a bounded problem is called unbounded")
		case dnn.Unknown:
		}
	})
	if compared < 50 {
		t.Errorf("only %d problems were compared", compared)
	}
}

// transformed substitutes x[i] = scale[i] y[place[i]], and multiplies each constraint by a factor.
func transformed(p *qop.Problem, place []int, scale []float64, factor func() float64) *qop.Problem {
	entries := func(matrix []qop.Entry, by float64) (moved []qop.Entry) {
		for _, e := range matrix {
			i, j := place[e.I], place[e.J]
			moved = append(moved, qop.Entry{I: min(i, j), J: max(i, j), Value: by * e.Value * scale[e.I] * scale[e.J]})
		}
		return moved
	}
	q := &qop.Problem{N: p.N, Objective: entries(p.Objective, 1)}
	for _, c := range p.Constraints {
		by := factor()
		moved := qop.Constraint{Matrix: entries(c.Matrix, by), Inequality: c.Inequality}
		for _, term := range c.Linear {
			moved.Linear = append(moved.Linear, qop.Term{Index: place[term.Index], Coef: by * term.Coef * scale[term.Index]})
		}
		q.Constraints = append(q.Constraints, moved)
	}
	return q
}

func TestRelabellingAndRescalingChangeNothing(t *testing.T) {
	fixed := []*qop.Problem{readCase(t, "mixed-tree-6-1.json"), readCase(t, "three-classes.json"), readCase(t, "one-psd-constraint.json"),
		readCase(t, "hidden-ray.json"), readCase(t, "unbounded-child.json"), readCase(t, "cycle-5.json"), readCase(t, "disconnected.json")}
	rapid.Check(t, func(t *rapid.T) {
		p := boundedTree(t, 20, 5)
		if rapid.Bool().Draw(t, "fixed") {
			p = rapid.SampledFrom(fixed).Draw(t, "case")
		}
		unit := func() float64 { return math.Pow(10, float64(rapid.IntRange(-8, 8).Draw(t, "exponent"))/2) }
		others, scale := []int{}, []float64{1}
		for i := 1; i < p.N; i++ {
			others, scale = append(others, i), append(scale, unit())
		}
		place := append([]int{0}, rapid.Permutation(others).Draw(t, "labels")...)

		want, got := solve(t, p, Options{}), solve(t, transformed(p, place, scale, unit), Options{})
		if got.Status != want.Status || got.Equivalence != want.Equivalence || len(got.Cliques) != len(want.Cliques) {
			t.Fatalf("%q became %q", want.Message, got.Message)
		}
		wantNear(t, "dnn", got.DNN, float64(want.DNN), 1e-7)
		if want.X.Found() {
			wantNear(t, "objective", got.Objective, float64(want.Objective), 1e-7)
		}
	})
}
