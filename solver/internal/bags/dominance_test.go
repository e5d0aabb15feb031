package bags_test

import (
	"math"
	"testing"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/bagstest"
	"cliquelab/solver/internal/bags/bagstest/curved"
	"cliquelab/solver/internal/bags/chordal"
	"cliquelab/solver/qop"
)

// undominated returns what is left of a model, and how many variables that fixes.
func undominated(m *bags.Model) (left *qop.Model, fixed int) {
	domains, rows := m.Dominance()
	left = &qop.Model{Variables: domains, Objective: m.Objective}
	for _, k := range rows {
		left.Rows = append(left.Rows, m.Rows[k])
	}
	for v := range domains {
		if domains[v] != m.Variables[v] {
			fixed++
		}
	}
	return left, fixed
}

func TestDominanceKeepsTheOptimum(t *testing.T) {
	total := 0
	for seed := range uint64(300) {
		user := bagstest.Recipe{Cliques: 2, Binary: 0.3, Domains: true, Rows: 0.3, Products: 0.1}.Model(seed)
		left, fixed := undominated(bags.NewModel(user))
		if total += fixed; fixed == 0 {
			continue
		}
		if got, want := bagstest.Enumerate(left), bagstest.Enumerate(user); got != want && !(math.Abs(got-want) < 1e-9) {
			t.Errorf("seed %d: the optimum %v became %v", seed, want, got)
		}
	}
	if total < 100 {
		t.Errorf("only %d variables were fixed", total)
	}
}

func TestDominanceKeepsTheDNNValue(t *testing.T) {
	oneCone := func(user *qop.Model) bags.Range {
		m := bags.NewModel(user)
		tree, _ := bags.Decompose(m).Merged(m, func(int) bool { return true })
		if r := chordal.Solve(t.Context(), m, tree, chordal.Options{}); r != nil {
			return bags.Range{Lower: r.Bound, Upper: r.Value}
		}
		return bags.Range{Lower: m.Objective.Constant, Upper: m.Objective.Constant}
	}
	compared := 0
	for seed := range uint64(60) {
		user := bagstest.Recipe{Cliques: 4, Shared: 2, Binary: 0.4, Rows: 0.2}.Model(seed)
		if seed%3 == 0 {
			user = curved.Model(4, seed, false)
		}
		left, fixed := undominated(bags.NewModel(user))
		if fixed == 0 {
			continue
		}
		got, want := oneCone(left), oneCone(user)
		if got.Lower > want.Upper+1e-6 || got.Upper < want.Lower-1e-6 {
			t.Errorf("seed %d: the DNN value in %v moved to %v", seed, want, got)
		}
		if got.Upper-got.Lower < 1e-6 && want.Upper-want.Lower < 1e-6 {
			compared++
		}
	}
	if compared < 20 {
		t.Errorf("only %d were compared", compared)
	}
}
