package verdict_test

import (
	"math"
	"testing"

	"cliquelab/solver"
	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/bagstest"
	"cliquelab/solver/internal/bags/message"
	"cliquelab/solver/internal/bags/verdict"
	"cliquelab/solver/qop"
)

// A cross-check solves the lifted problem as it stands, and takes no value from the bags.
func TestAgreesWithTheUndecomposedSolve(t *testing.T) {
	compared, gaps := 0, 0
	for k, recipe := range []bagstest.Recipe{
		{Binary: 1}, {Rows: 0.5}, {Binary: 0.4, Rows: 0.4, Products: 0.3}, {Domains: true, Rows: 0.4}, {Binary: 0.5, Rows: 0.3, Shared: 2},
	} {
		recipe.Cliques = 3
		for seed := range uint64(8) {
			user := recipe.Model(seed)
			p, err := qop.Lift(user)
			if err != nil {
				t.Fatal(err)
			}
			m := bags.NewModel(user)
			tree := bags.Decompose(m)
			best, err := message.Solve(t.Context(), m, tree, message.Options{})
			if err != nil {
				t.Fatal(err)
			}
			want, err := solver.Solve(t.Context(), p, solver.Options{CrossCheck: true})
			if err != nil {
				t.Fatal(err)
			}
			if want.Status != solver.Optimal || !want.DNN.Finite() {
				continue
			}
			compared++
			slack, dnn := 3e-6*max(1, math.Abs(best.Upper)), float64(want.DNN)
			if !(math.Abs(best.Upper-float64(want.Objective)) <= slack) {
				t.Fatalf("recipe %d, seed %d: the optimum is %v, want %v", k, seed, best.Upper, want.Objective)
			}
			got := verdict.Decide(t.Context(), m, tree, best.Answer, verdict.Options{})
			if got.DNN.Lower > dnn+slack || got.DNN.Upper < dnn-slack || got.Burer && float64(want.CPP.Upper) < best.Upper-slack {
				t.Errorf("recipe %d, seed %d: the DNN is in %v, want %v; Burer is %v, with the CPP %v", k, seed, got.DNN, dnn, got.Burer, want.CPP)
			}
			if len(got.Gaps) > 0 {
				gaps++
			}
		}
	}
	if compared < 25 || gaps == 0 {
		t.Errorf("only %d were compared, with %d gaps", compared, gaps)
	}
}
