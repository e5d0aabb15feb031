package solver

import (
	"context"
	"testing"

	"cliquelab/solver/internal/tree"
)

// underError solves the root of a problem in k and y, whose leaf is worth eta less an error up to err.
func underError(t *testing.T, text string, eta, err float64) worth {
	t.Helper()
	p, ctx := parse(t, "error.txt", text), context.Background()
	r := &run{problem: p, tree: tree.Build(p), unit: make([]float64, p.N), overtime: newOvertime(ctx)}
	if len(r.tree.Cliques) != 2 {
		t.Fatalf("%d cliques, want 2", len(r.tree.Cliques))
	}
	leaf := worth{one: exactly(eta), zero: exactly(0), slack: err}
	r.outcomes = []outcome{{worths: worths{leaf, leaf, leaf}}, {}}
	r.round.gaps, r.round.branching = []float64{0, 0}, firstBranching
	(&worker{run: r}).solveClique(ctx, 1)
	return r.outcomes[1].worths[coneQOP]
}

func TestTheBoundAllowsForAChildsError(t *testing.T) {
	const leaf = " + y^2 - k*y\nsubject to\n"
	for _, c := range []struct {
		name, text string
		eta, err   float64
		// least is the minimum if the leaf is worth eta - err.
		least float64
	}{
		{"a far vertex takes over", "minimize k" + leaf + "k <= 1000", 0, 1e-2, -9000},
		{"a small error on a wide range", "minimize 0.001 k" + leaf + "k <= 1000000", 0, 1e-8, -9000},
		{"the curvature is half error", "minimize -2 k" + leaf + "k >= 0", 2e-3, 1e-3, -1000},
		{"the curvature may be all error", "minimize -2 k" + leaf + "k >= 0", 1e-3, 2e-3, -infinity},
		{"the curvature cancels", "minimize -z^2 - 2 k" + leaf + "z - k = 0\nz + k >= 1", 1 + 0x1p-20, 0x1p-21, -0x1p21},
	} {
		t.Run(c.name, func(t *testing.T) {
			wantNear(t, "the bound", Value(underError(t, c.text, c.eta, c.err).bound()), c.least, 1e-5)
		})
	}
}

func TestATinyErrorKeepsTheValueClosed(t *testing.T) {
	got := underError(t, "minimize -2 k + y^2 - k*y\nsubject to\nk >= 0", 1, 1e-10)
	if !got.one.closed() || !got.settled() || got.bound() > -1/(1-1e-10)+1e-15 {
		t.Fatalf("got %+v, want -1 with a slack of 1e-10", got)
	}
}
