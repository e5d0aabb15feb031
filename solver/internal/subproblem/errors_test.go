package subproblem

import (
	"math"
	"slices"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

func parse(t *testing.T, text string) *qop.Problem {
	t.Helper()
	document, err := format.Read([]byte(text), format.Options{Filename: "test.txt"})
	if err != nil {
		t.Fatal(err)
	}
	return document.Problem
}

// underError solves the root of a problem in k and y, whose leaf costs eta less an error up to err.
func underError(t *testing.T, text string, eta, err float64) bracket.Eta {
	t.Helper()
	table := NewTable(t.Context(), t.Context(), parse(t, text), false)
	if table.Tree.Len() != 2 {
		t.Fatalf("%d cliques, want 2", table.Tree.Len())
	}
	leaf := bracket.Eta{One: bracket.Exactly(eta), Zero: bracket.Exactly(0), Error: err}
	table.Outcomes[0].Etas = bracket.Etas{leaf, leaf, leaf}
	table.Round.Gaps, table.Round.Branching = []float64{0, 0}, FirstBranching
	recursion.Up(table.Tree, slices.Values([]int{1}), table.Outcomes, NewWorker(t.Context(), table))
	return table.Outcomes[1].Etas[bracket.QOP]
}

func TestTheBoundAllowsForAChildsError(t *testing.T) {
	const leaf = " + y^2 - k*y\nsubject to\n"
	for _, c := range []struct {
		name, text string
		eta, err   float64
		// least is the minimum if the leaf is eta eta - err.
		least float64
	}{
		{"a far vertex takes over", "minimize k" + leaf + "k <= 1000", 0, 1e-2, -9000},
		{"a small error on a wide range", "minimize 0.001 k" + leaf + "k <= 1000000", 0, 1e-8, -9000},
		{"the curvature is half error", "minimize -2 k" + leaf + "k >= 0", 2e-3, 1e-3, -1000},
		{"the curvature may be all error", "minimize -2 k" + leaf + "k >= 0", 1e-3, 2e-3, -bracket.Inf},
		{"the curvature cancels", "minimize -z^2 - 2 k" + leaf + "z - k = 0\nz + k >= 1", 1 + 0x1p-20, 0x1p-21, -0x1p21},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := underError(t, c.text, c.eta, c.err).Bound(); got != c.least && !(math.Abs(got/c.least-1) <= 1e-5) {
				t.Errorf("the bound is %g, want %g", got, c.least)
			}
		})
	}
}

func TestATinyErrorKeepsTheValueClosed(t *testing.T) {
	got := underError(t, "minimize -2 k + y^2 - k*y\nsubject to\nk >= 0", 1, 1e-10)
	if !got.One.Closed() || !got.Settled() || got.Bound() > -1/(1-1e-10)+1e-15 {
		t.Fatalf("got %+v, want -1 with an error of 1e-10", got)
	}
}

func TestRulesCapTheErrorOfTheRelaxations(t *testing.T) {
	for _, c := range []struct {
		name         string
		Exact        bool
		value, Error float64
		want         float64
	}{
		{"covered", true, -1000, 5e-4, 1000 * tolerance.FinestSearchGap},
		{"already smaller", true, -1000, 1e-9, 1e-9},
		{"not covered", false, -1000, 5e-4, 5e-4},
		{"DNN not solved", true, -1000, 1, 1},
		{"another value", true, -1001, 5e-4, 5e-4},
	} {
		relaxed := bracket.Eta{One: bracket.Exactly(c.value), Error: c.Error}
		out := Outcome{Exact: c.Exact, Etas: bracket.Etas{relaxed, relaxed, {One: bracket.Exactly(-1000)}}}
		out.capErrors()
		for cone := range bracket.QOP {
			if got := out.Etas[cone].Error; math.Abs(got-c.want) > 1e-15 {
				t.Errorf("%s: the error is %g, want %g", c.name, got, c.want)
			}
		}
	}
}

func TestNoGapIsProvedAgainstAnUnsolvedDNN(t *testing.T) {
	whole := Outcome{Etas: bracket.Etas{{One: bracket.Range(1, 2)}, {One: bracket.Range(1, 2)}, {One: bracket.Exactly(3)}}}
	if got := whole.Equivalence(); got != Undecided {
		t.Errorf("got %s", got)
	}
}
