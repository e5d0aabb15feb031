package solver

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"cliquelab/solver/qop"
)

// wildProblem draws a sparse problem with no promise of feasibility, boundedness or an interior.
func wildProblem(t *rapid.T) *qop.Problem {
	p := &qop.Problem{N: rapid.IntRange(2, 6).Draw(t, "n")}
	coefficient := rapid.SampledFrom([]float64{1, -1, 2, -2, 3, -0.5})
	node := rapid.IntRange(0, p.N-1)
	matrix := func(most int) (entries []qop.Entry) {
		seen := map[[2]int]bool{}
		for range rapid.IntRange(1, most).Draw(t, "entries") {
			a, b := node.Draw(t, "i"), node.Draw(t, "j")
			if at := [2]int{min(a, b), max(a, b)}; !seen[at] {
				seen[at], entries = true, append(entries, qop.Entry{I: at[0], J: at[1], Value: coefficient.Draw(t, "q")})
			}
		}
		return entries
	}
	p.Objective = matrix(7)
	for range rapid.IntRange(0, 4).Draw(t, "constraints") {
		var c qop.Constraint
		switch rapid.IntRange(0, 4).Draw(t, "kind") {
		case 0:
			c.Matrix, c.Inequality = matrix(3), true
		case 1:
			c.Matrix = matrix(2)
		default:
			for _, i := range rapid.SliceOfNDistinct(node, 2, 3, rapid.ID).Draw(t, "support") {
				c.Linear = append(c.Linear, qop.Term{Index: i, Coef: coefficient.Draw(t, "a")})
			}
		}
		p.Constraints = append(p.Constraints, c)
	}
	return p
}

// gridMinimum is the least value over the feasible points of a grid on which arithmetic is exact.
func gridMinimum(p *qop.Problem) float64 {
	grid, x := []float64{0, 0.5, 1, 2, 3, 64}, make([]float64, p.N)
	form := func(matrix []qop.Entry) (total float64) {
		for _, e := range matrix {
			total += e.Value * x[e.I] * x[e.J] * float64(1+min(1, e.J-e.I))
		}
		return total
	}
	var below func(i int) float64
	below = func(i int) float64 {
		best := math.Inf(1)
		if i < p.N {
			for _, x[i] = range grid {
				best = min(best, below(i+1))
			}
			return best
		}
		for _, c := range p.Constraints {
			residual := form(c.Matrix)
			for _, term := range c.Linear {
				residual += term.Coef * x[term.Index]
			}
			if residual > 0 || residual < 0 && !c.Inequality {
				return best
			}
		}
		return form(p.Objective)
	}
	x[0] = 1
	return below(1)
}

func TestNoClaimContradictsBruteForce(t *testing.T) {
	seen := map[Status]int{}
	rapid.Check(t, func(t *rapid.T) {
		p := wildProblem(t)
		options := Options{CrossCheck: rapid.Bool().Draw(t, "cross-check")}
		result, best := solve(t, p, options), gridMinimum(p)
		seen[result.Status]++
		if !ordered(options, float64(result.DNN), float64(result.CPP.Lower), float64(result.CPP.Upper), float64(result.Objective)) {
			t.Fatalf("dnn <= cpp <= qop fails for %+v: %v, %v, %v", p, result.DNN, result.CPP, result.Objective)
		}
		for _, bound := range []Value{result.DNN, result.CPP.Lower, result.Bound} {
			if float64(bound) > best && !near(bound, best, 1e-6) {
				t.Fatalf("%+v has a point of value %v, but %q with the bound %v", p, best, result.Message, bound)
			}
		}
	})
	for _, status := range []Status{Optimal, Infeasible, Unbounded} {
		if seen[status] == 0 {
			t.Errorf("no problem was %s", status)
		}
	}
	t.Log(seen)
}

// The child's eta is 0, and a rounding error above that would make the parent look bounded.
func TestEtaWithinItsErrorOfZeroAddsNoCurvature(t *testing.T) {
	p := parse(t, "flat.json", `{"version":1,"n":6,"objective":[[1,3,-1],[2,2,1]],"constraints":[{"linear":[[2,2],[6,2],[3,-1]]}]}`)
	if result := solve(t, p, Options{}); result.Status != Unbounded {
		t.Fatalf("an unbounded problem is %s: %s", result.Status, result.Message)
	}
}
