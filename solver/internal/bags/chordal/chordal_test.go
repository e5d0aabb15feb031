package chordal

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/bagstest"
	"cliquelab/solver/internal/dnn/conic"
	"cliquelab/solver/internal/memo"
	"cliquelab/solver/qop"
)

func relax(t *testing.T, user *qop.Model, options Options) *Relaxation {
	t.Helper()
	m := bags.NewModel(user)
	r := Solve(t.Context(), m, bags.Decompose(m), options)
	if r == nil {
		t.Fatal("no relaxation")
	}
	return r
}

// checkShares tests the promise of Loss at random points within the implied bounds, up to far where there is none.
func checkShares(t *testing.T, m *bags.Model, r *Relaxation, far float64) {
	t.Helper()
	random, x := rand.New(rand.NewPCG(1, 2)), make([]float64, len(m.Variables))
	var share qop.Builder
	for range 50 {
		for v, domain := range m.Variables {
			lower, upper := max(m.Implied[v].Lower, -far), min(m.Implied[v].Upper, far)
			if x[v] = lower + (upper-lower)*min(max(2*random.Float64()-0.5, 0), 1); domain.Integer {
				x[v] = math.Round(x[v])
			}
		}
		for b, bag := range r.tree.Bags {
			r.Share(&share, b)
			value, size := bags.Evaluate(share.Polynomial(), x)
			if !slices.ContainsFunc(bag.Rows, func(k int) bool { return !m.Meets(k, x, 0) }) && !(value >= -r.Loss[b]-1e-13*size) {
				t.Fatalf("bag %d has the share %g, but the loss %g", b, value, r.Loss[b])
			}
		}
	}
}

func TestNoShareLiesBelowItsLoss(t *testing.T) {
	for seed := range uint64(30) {
		user := bagstest.Recipe{Cliques: 5, Shared: 2, Binary: 0.3, Rows: 0.4, Products: 0.2, Endless: seed%2 == 0}.Model(seed)
		checkShares(t, bags.NewModel(user), relax(t, user, Options{}), 100)
	}
}

// Where a program has no interior, multipliers that cancel can grow until the cost is lost in their rounding.
func TestHugeMultipliersAreChargedTheirRounding(t *testing.T) {
	m := bags.NewModel(&qop.Model{
		Variables: []qop.Variable{{Upper: 1}}, Objective: qop.Polynomial{Linear: []qop.Term{{Index: 0, Coef: -1}}},
	})
	r := &Relaxation{frame: newFrame(m, nil), tree: bags.Decompose(m), Parabolas: make([]qop.Polynomial, 1), Loss: make([]float64, 1)}
	p := state(t.Context(), m, r.tree, r.frame, 0, nil)
	same := conic.Row{Terms: []qop.Term{{Index: p.entry(0, 0, 1), Coef: 1}}, Equality: true}
	p.Rows, p.firstLine = []conic.Row{same, same}, []int{0, 2}
	p.passUp(r.Parabolas, r.Loss, &conic.Solution{Duals: [][]float64{make([]float64, 4)}, Multipliers: []float64{1e20, -1e20}})
	checkShares(t, m, r, 1)
}

func TestAFreeVariableHasAFiniteLoss(t *testing.T) {
	// The least of x² + xy - 3x, with y in [0, 1], is -9/4.
	r := relax(t, &qop.Model{
		Variables: []qop.Variable{{Lower: math.Inf(-1), Upper: math.Inf(1)}, {Upper: 1}},
		Objective: qop.Polynomial{Linear: []qop.Term{{Index: 0, Coef: -3}}, Quadratic: []qop.Product{{I: 0, J: 0, Coef: 1}, {I: 0, J: 1, Coef: 1}}},
	}, Options{})
	if bound := r.Parabolas[0].Constant - r.Loss[0]; !(bound <= -2.25 && bound > -2.25-1e-7) {
		t.Errorf("the parabolas give the bound %v", bound)
	}
}

// The row x + y >= side on a box of the given width, whose far corner is (a, b).
func corner(a, b, width, side float64) *qop.Model {
	sum := qop.Polynomial{Linear: []qop.Term{{Index: 0, Coef: 1}, {Index: 1, Coef: 1}}}
	return &qop.Model{
		Variables: []qop.Variable{{Lower: a - width, Upper: a}, {Lower: b - width, Upper: b}}, Objective: sum,
		Rows: []qop.Row{{Body: sum, Lower: side, Upper: math.Inf(1)}},
	}
}

func TestRoundingProvesNoBoxInfeasible(t *testing.T) {
	for _, width := range []float64{1e-3, 1e-7, 1e-9, 1e-11} {
		// In decimals the corner is feasible. In binary it may miss the row by a rounding.
		for _, c := range [][3]float64{{0.1, 0.7, 0.8}, {0.3, 0.6, 0.9}, {100.1, 200.2, 300.3}} {
			if r := relax(t, corner(c[0], c[1], width, c[2]), Options{}); r.Bound > c[2]*(1+1e-12) {
				t.Errorf("width %g: the bound is %v, above %v", width, r.Bound, c[2])
			}
		}
	}
}

func TestAnInfeasibleBoxIsProvedSoUnlessItsRowSlips(t *testing.T) {
	missed := corner(1, 1, 0.5, 2.001)
	if r := relax(t, missed, Options{}); !math.IsInf(r.Bound, 1) {
		t.Errorf("the bound is %v", r.Bound)
	}
	if r := relax(t, missed, Options{Slips: []float64{0.002}}); r.Bound > 1.999 {
		t.Errorf("with a slip the bound is %v, above the optimum 1.999", r.Bound)
	}
}

func TestAnEditSolvesOnlyItsOwnTreeAgain(t *testing.T) {
	user := bagstest.Recipe{Cliques: 200}.Model(1)
	for v := 0; v < len(user.Variables); v += 2 {
		user.Variables[v].Upper = 0
	}
	cache := memo.New(1 << 26)
	relax(t, user, Options{Memo: cache})
	first := cache.Bytes()
	user.Objective.Linear[len(user.Objective.Linear)-2].Coef++
	user.Objective.Linear[len(user.Objective.Linear)-3].Coef++
	got, want := relax(t, user, Options{Memo: cache, Threads: 3}), relax(t, user, Options{})
	if added := cache.Bytes() - first; added == 0 || added > first/2 {
		t.Errorf("the first solve kept %d bytes, and the second %d more", first, added)
	}
	if got.Bound != want.Bound || got.Work != want.Work || !reflect.DeepEqual(got.Parabolas, want.Parabolas) || !slices.Equal(got.Mean, want.Mean) {
		t.Errorf("the memo or the threads changed the relaxation: %v and %v", got.Bound, want.Bound)
	}
}
