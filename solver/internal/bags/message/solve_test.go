package message

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/bagstest"
	"cliquelab/solver/internal/memo"
	"cliquelab/solver/qop"
)

func solve(t testing.TB, user *qop.Model, options Options) *Solution {
	t.Helper()
	m := bags.NewModel(user)
	s, err := Solve(t.Context(), m, bags.Decompose(m), options)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7*max(1, math.Abs(b)) }

var recipes = map[string]bagstest.Recipe{
	"box":             {},
	"rows":            {Rows: 0.5},
	"mixed":           {Binary: 0.4, Rows: 0.5, Products: 0.2},
	"domains":         {Domains: true, Rows: 0.4, Products: 0.3},
	"wide separators": {Binary: 0.5, Domains: true, Rows: 0.3, Shared: 3},
}

func TestAgreesWithEnumeration(t *testing.T) {
	for name, recipe := range recipes {
		recipe.Cliques = 3
		tried := 0
		for seed := uint64(0); tried < 60; seed++ {
			user := recipe.Model(seed)
			if len(user.Variables) > 6 || len(user.Rows) > 3 {
				continue
			}
			tried++
			want, got := bagstest.Enumerate(user), solve(t, user, Options{})
			if math.IsInf(want, 1) && got.X == nil {
				continue
			}
			if got.Doubt != "" || !near(got.Upper, want) || !near(got.Lower, want) {
				t.Errorf("%s, seed %d: %v to %v (%s), want %v", name, seed, got.Lower, got.Upper, got.Doubt, want)
			}
		}
	}
}

// disguised writes x[n-1-i] = shift + scale y[i], which also roots the tree at its other end.
func disguised(user *qop.Model, scale, shift float64) *qop.Model {
	n := len(user.Variables)
	out := &qop.Model{Variables: slices.Clone(user.Variables)}
	slices.Reverse(out.Variables)
	image := func(i int) (index int, s, d float64) {
		if v := user.Variables[i]; v.Integer || v.SemiContinuous {
			return n - 1 - i, 1, 0
		}
		return n - 1 - i, scale, shift
	}
	for i := range n {
		k, s, d := image(i)
		out.Variables[k].Lower, out.Variables[k].Upper = (out.Variables[k].Lower-d)/s, (out.Variables[k].Upper-d)/s
	}
	rewrite := func(p qop.Polynomial) qop.Polynomial {
		var b qop.Builder
		b.AddConstant(p.Constant)
		linear := func(i int, coef float64) {
			k, s, d := image(i)
			b.AddLinear(k, coef*s)
			b.AddConstant(coef * d)
		}
		for _, t := range p.Linear {
			linear(t.Index, t.Coef)
		}
		for _, t := range p.Quadratic {
			i, si, di := image(t.I)
			j, sj, dj := image(t.J)
			linear(t.J, t.Coef*di)
			b.AddLinear(i, t.Coef*si*dj)
			b.AddProduct(i, j, t.Coef*si*sj)
		}
		return b.Polynomial()
	}
	out.Objective = rewrite(user.Objective)
	for _, row := range user.Rows {
		out.Rows = append(out.Rows, qop.Row{Body: rewrite(row.Body), Lower: row.Lower, Upper: row.Upper})
	}
	return out
}

func TestTheValueDoesNotDependOnRootOrUnits(t *testing.T) {
	for name, recipe := range recipes {
		recipe.Cliques, recipe.Products, recipe.Shared = 25, 0, 0
		for seed := range uint64(25) {
			user := recipe.Model(seed)
			want := solve(t, user, Options{})
			if want.Doubt != "" {
				t.Errorf("%s, seed %d: %s", name, seed, want.Doubt)
			}
			for _, change := range [][2]float64{{1, 0}, {0.3, 0.7}, {1e-6, 0}, {7e4, -3.1}} {
				if got := solve(t, disguised(user, change[0], change[1]), Options{}); got.Doubt != "" || !near(got.Upper, want.Upper) {
					t.Errorf("%s, seed %d, in units %v: %v (%s), want %v", name, seed, change, got.Upper, got.Doubt, want.Upper)
				}
			}
		}
	}
}

// A model that is solved without bounds has the same value with far ones, and one whose value moves
// with far bounds is not solved without them.
func TestEndlessAndFarBounds(t *testing.T) {
	solved := 0
	for seed := range uint64(600) {
		user := bagstest.Recipe{Cliques: 3, Endless: true, Binary: 0.2, Rows: 0.4}.Model(seed)
		boxed := func(far float64) *Solution {
			m := *user
			m.Variables = slices.Clone(user.Variables)
			for i, v := range m.Variables {
				m.Variables[i].Lower, m.Variables[i].Upper = max(v.Lower, -far), min(v.Upper, far)
			}
			return solve(t, &m, Options{})
		}
		endless := solve(t, user, Options{})
		for _, far := range []float64{999, 1e6, 1e9} {
			got := boxed(far)
			if got.Upper < endless.Lower-1e-7 || endless.Doubt == "" && (got.Lower > endless.Upper+1e-7 || far <= 1e6 && !near(got.Upper, endless.Upper)) {
				t.Errorf("seed %d: %v to %v without bounds, and %v to %v (%s) within %g", seed, endless.Lower, endless.Upper, got.Lower, got.Upper, got.Doubt, far)
			}
		}
		if endless.Doubt == "" {
			solved++
		}
	}
	if solved < 200 {
		t.Errorf("only %d were solved", solved)
	}
}

func TestUnaryRowsNarrowADomain(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct{ square, lower, upper, want float64 }{
		{1, -inf, 9, 0}, {1, 4, 9, 1}, {-1, -inf, -9, 4}, {1, 16, 16, 9}, {1, -inf, 0.25, 0.25}, {1, 0, 0, 1}, {-1, -inf, 5, 0},
	} {
		// The objective is (x - 1)².
		user := &qop.Model{
			Variables: []qop.Variable{{Lower: -1e6, Upper: inf}},
			Objective: qop.Polynomial{Constant: 1, Linear: []qop.Term{{Coef: -2}}, Quadratic: []qop.Product{{Coef: 1}}},
			Rows:      []qop.Row{{Body: qop.Polynomial{Quadratic: []qop.Product{{Coef: c.square}}}, Lower: c.lower, Upper: c.upper}},
		}
		if got := solve(t, user, Options{}); got.Doubt != "" || !near(got.Upper, c.want) {
			t.Errorf("%v: %v (%s)", c, got.Upper, got.Doubt)
		}
	}
}

func TestThreadsAndTheMemoChangeNothing(t *testing.T) {
	user := bagstest.Recipe{Cliques: 300, Binary: 0.3, Rows: 0.3}.Model(1)
	want, cache := solve(t, user, Options{}), memo.New(1<<24)
	for _, options := range []Options{{Threads: 5}, {Threads: 3, Memo: cache}, {Memo: cache}} {
		if got := solve(t, user, options); want.Doubt != "" || !reflect.DeepEqual(got.Answer, want.Answer) {
			t.Errorf("with %+v: %v, want %v (%s)", options, got.Upper, want.Upper, want.Doubt)
		}
	}
	edited := &user.Objective.Linear[len(user.Objective.Linear)-1]
	edited.Coef -= 20
	tree, path := bags.Decompose(bags.NewModel(user)), 0
	for b := tree.Owner[edited.Index]; b >= 0; b = tree.Parent(b) {
		path++
	}
	got := solve(t, user, Options{Memo: cache})
	if again := len(got.passed) - got.Reused; again < 1 || again > path || !reflect.DeepEqual(got.Answer, solve(t, user, Options{}).Answer) {
		t.Errorf("an edit solved %d bags again, with %d on its path", again, path)
	}
}

func TestACancelledSolveClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	m := bags.NewModel(bagstest.Recipe{Cliques: 50}.Model(1))
	got, err := Solve(ctx, m, bags.Decompose(m), Options{})
	if err != nil || got.Doubt != stopped || got.X != nil || !math.IsInf(got.Lower, -1) {
		t.Errorf("got %+v, %v", got.Answer, err)
	}
}

func BenchmarkSolve(b *testing.B) {
	m := bags.NewModel(bagstest.Recipe{Cliques: 5000, Rows: 0.3}.Model(1))
	for tree := bags.Decompose(m); b.Loop(); {
		if s, err := Solve(b.Context(), m, tree, Options{}); err != nil || s.Doubt != "" {
			b.Fatal(err, s.Doubt)
		}
	}
}
