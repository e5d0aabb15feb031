package solver

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/bagstest"
	"cliquelab/solver/internal/bags/bagstest/curved"
	lower "cliquelab/solver/internal/bags/refine"
	"cliquelab/solver/qop"
)

// A cross-check leaves the bags out, and solves the lifted problem as one block.
func TestLowerEstimatesAgreeWithTheUndecomposedSolve(t *testing.T) {
	for seed := range uint64(3) {
		for name, model := range map[string]*qop.Model{
			"balls":  curved.Model(5, seed, false),
			"shells": curved.Model(3, seed, true),
			"wide":   bagstest.Recipe{Cliques: 5, Shared: 3, Rows: 0.3}.Model(seed),
		} {
			whole, m := solve(t, liftModel(t, model), Options{CrossCheck: true}), bags.NewModel(model)
			got := lower.New(t.Context(), m, bags.Decompose(m), 1).Advance(t.Context(), 2e9)
			if whole.Status == Infeasible && got.X == nil {
				continue
			}
			want := float64(whole.Objective)
			if slack := 1e-6 * max(1, math.Abs(want)); whole.Status != Optimal || got.Doubt != "" || math.Abs(got.Upper-want) > slack || got.Lower > want+slack/100 {
				t.Errorf("%s %d: [%.9g, %.9g] %q, but the whole is %s at %.9g", name, seed, got.Lower, got.Upper, got.Doubt, whole.Status, want)
			}
		}
	}
}

func TestALargeBlockWithCurvedRowsIsSolvedOnItsBags(t *testing.T) {
	p := liftModel(t, curved.Model(165, 1, false))
	result := solve(t, p, Options{})
	if p.N <= 600 || result.Status != Optimal || !strings.Contains(result.Methods.QOP, "lower estimates") {
		t.Errorf("%d nodes, by %s: %s", p.N, result.Methods.QOP, result.Message)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Solve(ctx, p, Options{OnEvent: func(Event) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled solve ended with %v", err)
	}
}
