package verdict

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/bagstest"
	"cliquelab/solver/qop"
)

func TestANarrowedModelAllowsThePointAndNothingNew(t *testing.T) {
	// x <= 1e6 z and y >= 3 - 1e6 z, at x = 2, y = 0, z = 1.
	m := bags.NewModel(&qop.Model{
		Variables: []qop.Variable{{Upper: math.Inf(1)}, {Lower: math.Inf(-1), Upper: 1e9}, {Upper: 1, Integer: true}},
		Rows: []qop.Row{
			{Body: qop.Polynomial{Linear: []qop.Term{{Index: 0, Coef: 1}, {Index: 2, Coef: -1e6}}}, Lower: math.Inf(-1)},
			{Body: qop.Polynomial{Linear: []qop.Term{{Index: 1, Coef: 1}, {Index: 2, Coef: 1e6}}}, Lower: 3, Upper: math.Inf(1)},
		},
	})
	w, differs := window{Part: bags.Part{Model: m}, x: []float64{2, 0, 1}, tree: bags.Decompose(m)}.narrowed()
	if !differs || !w.onlyGaps || !w.Allows(w.x, 0) {
		t.Fatalf("the narrowed model is %+v", w.Model)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for k, row := range w.Rows {
		if size := math.Abs(row.Body.Linear[1].Coef); size > 100 {
			t.Errorf("row %d still has the coefficient %g", k, size)
		}
	}
	for range 500 {
		x := []float64{float64(random.IntN(11)), float64(random.IntN(9) - 4), float64(random.IntN(2))}
		if w.Allows(x, 0) != m.Allows(x, 0) {
			t.Fatalf("the models differ at %v", x)
		}
	}
}

// The gains of windows add up only if no term and no row has free variables of two.
func TestWindowsShareNoTermAndNoRow(t *testing.T) {
	m := bags.NewModel(bagstest.Recipe{Cliques: 14_000, Rows: 0.1}.Model(1))
	whole := window{Part: bags.Part{Model: m, Whole: every(len(m.Variables))}, x: make([]float64, len(m.Variables)), tree: bags.Decompose(m)}
	in, count, share := make([]int, len(m.Variables)), 0, 0.0
	for w := range whole.windows() {
		count, share = count+1, share+w.share
		for _, v := range w.Whole {
			if in[v] != 0 {
				t.Fatalf("variable %d is free in two windows", v)
			}
			in[v] = count
		}
		if fixes := len(w.Whole) < len(m.Variables); fixes && !w.onlyGaps && len(whole.tree.Cuts()) == 2 {
			t.Errorf("window %d cuts a tree, and would still give a bound", count)
		}
	}
	for b, bag := range whole.tree.Bags {
		var windows []int
		for _, v := range bag.Variables {
			if in[v] != 0 && !slices.Contains(windows, in[v]) {
				windows = append(windows, in[v])
			}
		}
		if len(windows) > 1 {
			t.Fatalf("bag %d has free variables of the windows %v", b, windows)
		}
	}
	if count < 3 || math.Abs(share-1) > 1e-9 {
		t.Errorf("%d windows, whose shares add up to %v", count, share)
	}
}
