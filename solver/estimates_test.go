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
	p := liftModel(t, curved.Model(165, 0, false))
	result := solve(t, p, Options{})
	if p.N <= 600 || result.Status != Optimal || !strings.Contains(result.Methods.QOP, "lower estimates") {
		t.Errorf("%d nodes, by %s: %s", p.N, result.Methods.QOP, result.Message)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Solve(ctx, p, Options{OnEvent: func(Event) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled solve ended with %v", err)
	}
}

// withFreePairs adds to a model pairs of free variables, with a convex cost that propagation cannot bound.
func withFreePairs(m *qop.Model, pairs int) *qop.Model {
	var cost qop.Builder
	cost.Add(m.Objective, 1)
	for k := range pairs {
		x, free := len(m.Variables), qop.Variable{Lower: math.Inf(-1), Upper: math.Inf(1)}
		m.Variables = append(m.Variables, free, free)
		cost.Add(qop.Polynomial{
			Linear:    []qop.Term{{Index: x, Coef: 3}},
			Quadratic: []qop.Product{{I: 7 * k, J: x, Coef: 2}, {I: x, J: x, Coef: 2}, {I: x, J: x + 1, Coef: -3}, {I: x + 1, J: x + 1, Coef: 2}},
		}, 1)
	}
	m.Objective = cost.Polynomial()
	return m
}

// The cliques go first where a variable is endless, and do not branch on a block of this size.
func TestTheEstimatesResumeWhereTheCliquesEndOpen(t *testing.T) {
	p := liftModel(t, withFreePairs(curved.Model(165, 0, false), 5))
	result := solve(t, p, Options{})
	if p.N <= 600 || result.Status != Optimal || !strings.HasPrefix(result.Methods.QOP, "lower estimates on the tree of bags; ") {
		t.Errorf("%d nodes, by %s: %s", p.N, result.Methods.QOP, result.Message)
	}
}

func TestTheEstimatesReportProgressAndServeAPeek(t *testing.T) {
	p := liftModel(t, curved.Model(165, 0, false))
	var (
		reports []Progress
		peeked  *Result
	)
	peek := make(chan func([]Event), 1)
	peek <- func(events []Event) { peeked = events[len(events)-1].Result }
	result := solve(t, p, Options{Peek: peek, OnEvent: func(e Event) {
		if e.Progress != nil {
			reports = append(reports, *e.Progress)
		}
	}})
	if peeked == nil || len(reports) < 2 || reports[len(reports)-1].Open != 0 {
		t.Fatalf("peeked: %v; the reports are %v", peeked != nil, reports)
	}
	for _, report := range append(reports, Progress{Objective: peeked.Objective, Bound: peeked.Bound}) {
		if report.Bound > result.Objective || report.Objective < result.Bound || !report.Bound.Finite() {
			t.Errorf("%+v misses the optimum %v", report, result.Objective)
		}
	}
	if plain := solve(t, p, Options{}); plain.Objective != result.Objective || plain.Bound != result.Bound || plain.Message != result.Message {
		t.Errorf("the peek changed the result: %s", result.Message)
	}
}
