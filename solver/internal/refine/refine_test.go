package refine

import (
	"context"
	"os"
	"slices"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/subproblem"
)

func solved(t *testing.T, file string) *Rounds {
	t.Helper()
	data, err := os.ReadFile("../../testdata/cases/" + file)
	if err != nil {
		t.Fatal(err)
	}
	document, err := format.Read(data, format.Options{Filename: file})
	if err != nil {
		t.Fatal(err)
	}
	table := subproblem.NewTable(t.Context(), t.Context(), document.Problem, false)
	r := &Rounds{
		Table: table, Threads: 2, Between: func(bracket.Eta, int, bool) {},
		NewStep: func(ctx context.Context) Step { return subproblem.NewWorker(ctx, table) },
	}
	if err := r.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestTheLastRoundStopsWhereNothingChanges(t *testing.T) {
	r := solved(t, "doubling-40.json")
	// The leaf must be solved again, and a second visit to the top would restore its rules.
	leaf, top := &r.Outcomes[0], &r.Outcomes[len(r.Outcomes)-1]
	leaf.Etas[bracket.CPP], top.Rules = bracket.Unknown, 0
	if err := r.lastRound(t.Context()); err != nil {
		t.Fatal(err)
	}
	if !leaf.Settled() || top.Rules != 0 {
		t.Errorf("leaf settled: %v; top solved again: %v", leaf.Settled(), top.Rules != 0)
	}
}

func TestCliquesThatCloseAtOnceKeepNothing(t *testing.T) {
	r := solved(t, "small-tree-200-1.json")
	if r.Round.Number != 0 || r.Round.Gaps != nil || slices.ContainsFunc(r.Outcomes, func(out subproblem.Outcome) bool { return out.Resumable() }) {
		t.Errorf("%d more rounds were run, or a clique kept its instances", r.Round.Number)
	}
}
