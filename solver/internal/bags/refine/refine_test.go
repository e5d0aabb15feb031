package refine_test

import (
	"math"
	"reflect"
	"testing"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/bagstest"
	"cliquelab/solver/internal/bags/bagstest/curved"
	"cliquelab/solver/internal/bags/message"
	"cliquelab/solver/internal/bags/refine"
	"cliquelab/solver/internal/search/searchtest"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// ample is work enough for any model here.
const ample = 1e9

func begin(t *testing.T, user *qop.Model, threads int) (*bags.Model, *refine.Search) {
	t.Helper()
	m := bags.NewModel(user)
	return m, refine.New(t.Context(), m, bags.Decompose(m), threads)
}

// brackets checks that an answer holds the optimum, and that its point is what it says.
func brackets(t *testing.T, seed uint64, m *bags.Model, got bags.Answer, optimum float64) {
	t.Helper()
	slack := 1e-9 * max(1, math.Abs(optimum))
	if got.Lower > optimum+slack || got.Upper < optimum-slack {
		t.Fatalf("seed %d: [%.12g, %.12g] misses the optimum %.12g", seed, got.Lower, got.Upper, optimum)
	}
	if got.X == nil {
		return
	}
	if value, _ := bags.Evaluate(m.Objective, got.X); value != got.Upper || !m.Allows(got.X, tolerance.LinearResidual) {
		t.Fatalf("seed %d: the point is infeasible, or costs %g and not %g", seed, value, got.Upper)
	}
}

// closes checks the bracket after every step, and that it closes.
func closes(t *testing.T, seed uint64, m *bags.Model, s *refine.Search, optimum float64) {
	t.Helper()
	for range 20 {
		brackets(t, seed, m, s.Advance(t.Context(), 1), optimum)
	}
	got := s.Advance(t.Context(), ample)
	if brackets(t, seed, m, got, optimum); got.Doubt != "" {
		t.Errorf("seed %d: open at [%.9g, %.9g] around %.9g, because %s", seed, got.Lower, got.Upper, optimum, got.Doubt)
	}
}

func TestAgreesWithEnumerationOfTheWholeModel(t *testing.T) {
	recipe := bagstest.Recipe{Cliques: 3, Shared: 2, Binary: 0.2, Domains: true, Rows: 0.4, Products: 0.2}
	for seed := range uint64(120) {
		user := recipe.Model(seed)
		m, s := begin(t, user, 1)
		if s == nil || len(user.Variables) > 7 {
			continue
		}
		if optimum := bagstest.Enumerate(user); !math.IsInf(optimum, 1) {
			closes(t, seed, m, s, optimum)
		} else if got := s.Advance(t.Context(), ample); got.X != nil || got.Doubt == "" {
			t.Errorf("seed %d: an infeasible model gave %+v", seed, got)
		}
	}
}

func TestAgreesWithExactMessagesWhereRegionsForm(t *testing.T) {
	for name, recipe := range map[string]bagstest.Recipe{
		"rows":     {Cliques: 40, Rows: 0.4},
		"binaries": {Cliques: 40, Binary: 0.5, Rows: 0.3},
		"domains":  {Cliques: 25, Binary: 0.2, Domains: true, Rows: 0.3},
		"products": {Cliques: 25, Products: 0.4},
	} {
		t.Run(name, func(t *testing.T) {
			compared := 0
			for seed := range uint64(8) {
				m, s := begin(t, recipe.Model(seed), 1)
				exact, err := message.Solve(t.Context(), m, bags.Decompose(m), message.Options{})
				if err != nil {
					t.Fatal(err)
				}
				if exact.Doubt == "" && exact.X != nil {
					closes(t, seed, m, s, exact.Upper)
					compared++
				}
			}
			if compared < 4 {
				t.Errorf("only %d models were compared", compared)
			}
		})
	}
}

func TestLongCurvedModelsClose(t *testing.T) {
	for seed := range uint64(4) {
		m, s := begin(t, curved.Model(40, seed, false), 1)
		if got := s.Advance(t.Context(), ample); got.Doubt != "" || !m.Allows(got.X, tolerance.LinearResidual) {
			t.Errorf("seed %d: open at [%g, %g], or infeasible", seed, got.Lower, got.Upper)
		}
	}
}

func TestCurvedRowsBoundFreeVariables(t *testing.T) {
	// The least of xy + yz with x² + y² <= 1 and y² + z² <= 1 is -1, at x = z = -y.
	free := qop.Variable{Lower: math.Inf(-1), Upper: math.Inf(1)}
	disc := func(i, j int) qop.Row {
		return qop.Row{Body: qop.Polynomial{Quadratic: []qop.Product{{I: i, J: i, Coef: 1}, {I: j, J: j, Coef: 1}}}, Lower: math.Inf(-1), Upper: 1}
	}
	user := &qop.Model{
		Variables: []qop.Variable{free, free, free}, Rows: []qop.Row{disc(0, 1), disc(1, 2)},
		Objective: qop.Polynomial{Quadratic: []qop.Product{{I: 0, J: 1, Coef: 1}, {I: 1, J: 2, Coef: 1}}},
	}
	m, s := begin(t, user, 1)
	closes(t, 0, m, s, -1)
	user.Rows = user.Rows[:1]
	_, s = begin(t, user, 1)
	if got := s.Advance(t.Context(), ample); s.Bounded || got.Doubt == "" || !math.IsInf(got.Lower, -1) {
		t.Errorf("an unbounded model has the bound %v", got.Lower)
	}
}

func TestEndlessVariablesAgreeWithExactMessages(t *testing.T) {
	closed := 0
	for seed := range uint64(40) {
		user := bagstest.Recipe{Cliques: 6, Rows: 0.2, Endless: true}.Model(seed)
		for k, p := range user.Objective.Quadratic {
			if p.I == p.J && math.IsInf(user.Variables[p.I].Upper, 1) {
				user.Objective.Quadratic[k].Coef = 8
			}
		}
		m, s := begin(t, user, 1)
		exact, err := message.Solve(t.Context(), m, bags.Decompose(m), message.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if exact.Doubt != "" || s.Bounded {
			continue
		}
		got := s.Advance(t.Context(), ample/10)
		if brackets(t, seed, m, got, exact.Upper); got.Doubt == "" {
			closed++
		}
	}
	if closed < 8 {
		t.Errorf("only %d closed", closed)
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	user := curved.Model(60, 3, false)
	_, one := begin(t, user, 1)
	_, many := begin(t, user, 4)
	if a, b := one.Advance(t.Context(), ample/2), many.Advance(t.Context(), ample/2); a.X == nil || !reflect.DeepEqual(a, b) {
		t.Errorf("one thread gives [%v, %v] %q, and four [%v, %v]", a.Lower, a.Upper, a.Doubt, b.Lower, b.Upper)
	}
}

func TestStoppedSearchKeepsItsBracketAndGoesOn(t *testing.T) {
	user := curved.Model(20, 3, false)
	m, s := begin(t, user, 1)
	want := s.Advance(t.Context(), ample)
	searchtest.AtRandom(t, 10, 3000, func(ctx *searchtest.Countdown) {
		_, s = begin(t, user, 1)
		stopped, resumed := s.Advance(ctx, ample), s.Advance(t.Context(), ample)
		for _, got := range []bags.Answer{stopped, resumed} {
			if got.Lower > want.Upper || got.Upper < want.Lower || got.X != nil && !m.Allows(got.X, tolerance.LinearResidual) {
				t.Fatalf("[%g, %g] misses [%g, %g]", got.Lower, got.Upper, want.Lower, want.Upper)
			}
		}
		if resumed.Doubt != "" {
			t.Errorf("the search did not recover: %s", resumed.Doubt)
		}
	})
}
