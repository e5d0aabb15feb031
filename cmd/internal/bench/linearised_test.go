package main

import (
	"math"
	"testing"

	"cliquelab/solver"
	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

func TestLinearisingKeepsTheOptimum(t *testing.T) {
	// Of the eight points, a = b = 1 and c = 0 is the best, with 2 - 5.
	const text = "min 2 a + b^2 - b - c - 5 a*b + 4 b*c - a*c\nbinary a b c"
	linear := linearise(must(format.Read([]byte(text), format.Options{})).Problem.Model())
	got := must(solver.Solve(t.Context(), must(qop.Lift(linear)), solver.Options{}))
	if linear.Objective.Degree() != 1 || !agree(float64(got.Objective), -3) {
		t.Errorf("degree %d, optimum %v", linear.Objective.Degree(), got.Objective)
	}
}

func TestCBCCountsOnlyWhenItIsOptimal(t *testing.T) {
	const value = "\n\nObjective value:                -18.00000000\n"
	if got := cbcValue([]byte("Result - Optimal solution found"+value), 0); got != -18 {
		t.Errorf("got %v", got)
	}
	if got := cbcValue([]byte("Result - Stopped on time limit"+value), 0); !math.IsNaN(got) {
		t.Errorf("got %v", got)
	}
}

func TestOnlyTheOptimumStopsTheClock(t *testing.T) {
	text := []byte("Minimize\n cost: 2 a - b + [ - 10 a * b ] / 2\nBinaries\n a b\nEnd\n")
	if reached, err := untilOptimum(t.Context(), text, -4); err != nil || reached.IsZero() {
		t.Errorf("the optimum was not reached: %v", err)
	}
	if _, err := untilOptimum(t.Context(), text, -1); err == nil {
		t.Error("a wrong optimum was timed")
	}
}
