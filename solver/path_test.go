package solver

import (
	"context"
	"testing"

	"cliquelab/solver/internal/tree"
)

func TestRulesCapTheSlackOfTheRelaxations(t *testing.T) {
	for _, c := range []struct {
		name         string
		exact        bool
		value, slack float64
		want         float64
	}{
		{"covered", true, -1000, 5e-4, 1000 * finestGap},
		{"already smaller", true, -1000, 1e-9, 1e-9},
		{"not covered", false, -1000, 5e-4, 5e-4},
		{"DNN not solved", true, -1000, 1, 1},
		{"another value", true, -1001, 5e-4, 5e-4},
	} {
		relaxed := worth{one: exactly(c.value), slack: c.slack}
		out := outcome{exact: c.exact, worths: worths{relaxed, relaxed, {one: exactly(-1000)}}}
		out.shedSlack()
		for cone := range coneQOP {
			wantNear(t, c.name, Value(out.worths[cone].slack), c.want, 1e-15)
		}
	}
}

func TestTheLastRoundStopsWhereNothingChanges(t *testing.T) {
	p, ctx := readCase(t, "doubling-40.json"), context.Background()
	r := &run{problem: p, tree: tree.Build(p), unit: make([]float64, p.N), overtime: newOvertime(ctx), options: Options{Threads: 1}}
	r.outcomes = make([]outcome, len(r.tree.Cliques))
	if err := r.solve(ctx); err != nil {
		t.Fatal(err)
	}
	// The leaf must be solved again, and a second visit to the top would restore its rules.
	leaf, top := &r.outcomes[0], &r.outcomes[len(r.outcomes)-1]
	leaf.worths[coneCPP], top.rules = unknownWorth, 0
	if err := r.lastRound(ctx); err != nil {
		t.Fatal(err)
	}
	if !leaf.settled() || top.rules != 0 {
		t.Errorf("leaf settled: %v; top solved again: %v", leaf.settled(), top.rules != 0)
	}
}
