package completion

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"cliquelab/solver/format"
	"cliquelab/solver/graph"
)

func view(t *testing.T, g *graph.Graph, entries []Entry) *View {
	t.Helper()
	m, err := Partial(t.Context(), labelsOf(g.N()), g, entries)
	if err != nil {
		t.Fatal(err)
	}
	v, err := m.View(t.Context(), nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

// typed reads an upper triangle, with ";" between rows and "?" where there is no edge.
func typed(text string) (*graph.Graph, []Entry) {
	var entries []Entry
	var edges [][2]int
	rows := strings.Split(text, ";")
	for i, row := range rows {
		for k, value := range strings.Fields(row) {
			if value != "?" {
				entries, edges = append(entries, Entry{i + 1, i + k + 1, value}), append(edges, [2]int{i, i + k})
			}
		}
	}
	return graph.New(len(rows), edges), entries
}

func typedView(t *testing.T, text string) *View {
	t.Helper()
	g, entries := typed(text)
	return view(t, g, entries)
}

// checkCompletion tests a completion that fits one window for sign, eigenvalues and factors.
func checkCompletion(t *testing.T, v *View, signed bool, tolerance float64) {
	t.Helper()
	if v.Status != "completed" {
		t.Fatalf("%s: %s", v.Status, v.Message)
	}
	w, n := v.Window, len(v.Order)
	x := mat.NewDense(n, n, slices.Concat(w.Values...))
	size := max(1, mat.Max(x))
	if !signed && mat.Min(x) < 0 || !mat.EqualApprox(x, x.T(), 1e-12*size) {
		t.Fatalf("negative or asymmetric: %v", w.Values)
	}
	// The singular values are the eigenvalues only if the matrix is PSD.
	var svd mat.SVD
	if !svd.Factorize(x, mat.SVDNone) || !floats.EqualApprox(svd.Values(nil), v.Eigenvalues, tolerance*size) ||
		!floats.EqualApprox(v.Steps[len(v.Steps)-1].SoFar, v.Eigenvalues, 1e-12) {
		t.Fatalf("eigenvalues %v, singular values %v", v.Eigenvalues, svd.Values(nil))
	}
	checkFactor := func(f *Factor) {
		for i, a := range f.Rows {
			for j, b := range f.Rows {
				r, c := slices.Index(w.Rows, a), slices.Index(w.Rows, b)
				miss := math.Abs(floats.Dot(f.Values[i], f.Values[j]) - x.At(r, c))
				if slices.Min(f.Values[i]) < 0 || (w.Given[r][c] || !f.Other) && !(miss <= tolerance*math.Sqrt(x.At(r, r)*x.At(c, c))) {
					t.Fatalf("the factor misses (%d, %d) by %g in %v", a, b, miss, w.Values)
				}
			}
		}
	}
	open := 0
	for _, row := range w.Given {
		open += len(slices.DeleteFunc(slices.Clone(row), func(given bool) bool { return given }))
	}
	for _, step := range v.Steps {
		if open -= 2 * step.Filled; step.CP == yes {
			checkFactor(step.Factor)
		} else if len(step.Nodes) <= 4 && !signed {
			t.Fatalf("no factor for %v in %v: %s", step.Nodes, w.Values, step.CPText)
		}
	}
	if open != 0 {
		t.Fatalf("the steps leave %d entries", open)
	}
	if v.CP == yes {
		checkFactor(v.Factor)
	}
}

// gram gives each position the inner product of its nodes' vectors.
func gram(g *graph.Graph, vectors [][]float64) (entries []Entry) {
	eachPosition(g, func(u, v int) {
		entries = append(entries, Entry{u + 1, v + 1, fmt.Sprintf("%g/3", floats.Dot(vectors[u], vectors[v]))})
	})
	return entries
}

func randomVectors(random *rand.Rand, n, dimension int, values ...float64) [][]float64 {
	vectors := make([][]float64, n)
	for v := range vectors {
		for range dimension {
			vectors[v] = append(vectors[v], values[random.IntN(len(values))])
		}
	}
	return vectors
}

func complete(n int) *graph.Graph { return graph.New(n, pairs(members(1<<n-1))) }

func pairs(nodes []int) (edges [][2]int) {
	for i, u := range nodes {
		for _, v := range nodes[:i] {
			edges = append(edges, [2]int{u, v})
		}
	}
	return edges
}

func TestRandomBlockCliqueGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 1))
	for range 150 {
		n := 1 + random.IntN(24)
		nodes := random.Perm(n)
		var edges [][2]int
		for used := 1; used < n; {
			clique := slices.Clone(nodes[used:min(n, used+1+random.IntN(3))])
			fresh := len(clique)
			if random.IntN(8) > 0 {
				clique = append(clique, nodes[random.IntN(used)])
			}
			edges, used = append(edges, pairs(clique)...), used+fresh
		}
		g := graph.New(n, edges)
		entries := gram(g, randomVectors(random, n, 1+random.IntN(5), 0, 0, 1, 2, 5))
		v := view(t, g, entries)
		checkCompletion(t, v, false, 1e-9)
		for _, e := range entries {
			i, j, want := slices.Index(v.Order, e.I), slices.Index(v.Order, e.J), exact(t, e.Value)
			if w := v.Window; !w.Given[i][j] || w.Exact[i][j] != want.RatString() || w.Values[j][i] != toFloat(want) {
				t.Fatalf("%v became %s", e, w.Exact[i][j])
			}
		}
		positive := slices.DeleteFunc(slices.Clone(v.Eigenvalues), func(e float64) bool { return e < 1e-9 })
		if v.CP != yes || v.Rank != len(positive) {
			t.Fatalf("cp %s, rank %d, eigenvalues %v", v.CP, v.Rank, v.Eigenvalues)
		}
	}
}

func TestAFactorTooWideGivesWayToAnotherCompletion(t *testing.T) {
	// Each clique has several columns through the hub, so their numbers multiply.
	var edges [][2]int
	for v := 1; v < 60; v += 3 {
		edges = append(edges, pairs([]int{v, v + 1, v + 2, 60})...)
	}
	g := graph.New(61, append(edges, [2]int{0, 1}))
	vectors := randomVectors(rand.New(rand.NewPCG(6, 4)), 61, 6, 0, 0, 1, 2, 5)
	vectors[60] = []float64{1, 1, 1, 1, 1, 1}
	v := view(t, g, gram(g, vectors))
	if checkCompletion(t, v, false, 1e-9); v.Factor == nil || !v.Factor.Other {
		t.Error(v.CPText)
	}
}

func TestEveryDNNMatrixOfOrderFourIsFactored(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 2))
	for tried := 0; tried < 1500; {
		// Vectors of mixed sign hide the factor, and small integers often meet the boundary.
		vectors := randomVectors(random, 4, 2+random.IntN(3), -2, -1, 0, 1, 1, 2, 3)
		entries := gram(complete(4), vectors)
		if slices.ContainsFunc(entries, func(e Entry) bool { return e.Value[0] == '-' }) {
			continue
		}
		tried++
		checkCompletion(t, view(t, complete(4), entries), false, 1e-10)

		noisy := &block{nodes: make([]int, 4), x: newSymmetric(4, func(i, j int) float64 {
			return floats.Dot(vectors[i], vectors[j]) * (1 + 1e-8*random.Float64()) / 7
		})}
		if (&factorer{ctx: t.Context()}).factor(noisy); noisy.verdict != yes {
			t.Fatalf("no factor with noise: %v", vectors)
		}
	}
}

func TestLargerCliques(t *testing.T) {
	for text, want := range map[string]string{
		"5 3 0 0 3; 5 3 0 0; 5 3 0; 5 3; 5":       no,
		"2 1 0 0 1; 2 1 0 0; 2 1 0; 2 1; 2":       yes,
		"1 2 3 4 5; 4 6 8 10; 9 12 15; 16 20; 25": yes,
		// Its product with the Horn matrix is negative, so no search may succeed.
		"100 60 1 1 60; 100 60 1 1; 100 60 1; 100 60; 100": unknown,
	} {
		v := typedView(t, text)
		if checkCompletion(t, v, false, 1e-10); v.CP != want {
			t.Errorf("%s: %s", text, v.CPText)
		}
	}
	random, found := rand.New(rand.NewPCG(6, 3)), 0
	for range 40 {
		n := 5 + random.IntN(5)
		v := view(t, complete(n), gram(complete(n), randomVectors(random, n, 2+random.IntN(8), 0, 1, 2, 3, 4)))
		if checkCompletion(t, v, false, 1e-10); v.CP == no {
			t.Fatalf("%v is completely positive", v.Window.Exact)
		} else if v.CP == yes {
			found++
		}
	}
	if t.Logf("%d of 40 factored", found); found < 34 {
		t.Fail()
	}
}

func TestFailingClique(t *testing.T) {
	for _, text := range []string{
		"1 1 ?; 1 2; 1", "1 0 ?; 0 1; 7", "1 1 1; 1 0; 1", "1 1/3; 0,1111111111111111111111111111",
		"1 1 1 ?; 1 1 1; 1 0; 1",
	} {
		g, entries := typed(text)
		v := view(t, g, entries)
		if v.Status != "not-dnn" || v.Failure.Kind != "indefinite" {
			t.Fatalf("%s: %+v", text, v.Outcome)
		}
		f, form := v.Failure, zero
		for _, e := range entries {
			if i, j := slices.Index(f.Nodes, e.I), slices.Index(f.Nodes, e.J); i >= 0 && j >= 0 {
				term := mul(exact(t, strings.ReplaceAll(e.Value, ",", ".")), mul(exact(t, f.Vector[i]), exact(t, f.Vector[j])))
				if form = add(form, term); i != j {
					form = add(form, term)
				}
			}
		}
		if form.Sign() >= 0 || form.RatString() != f.Value {
			t.Errorf("%s: v'Xv = %v for %+v", text, form, f)
		}
	}
	if f := typedView(t, "1 0 ?; 1 -0,5; 1").Failure; f.Kind != "negative" || *f.Entry != (Entry{2, 3, "-1/2"}) {
		t.Errorf("%+v", f)
	}
}

func TestCompletionOnOtherGraphs(t *testing.T) {
	for _, text := range []string{
		"1 1 ? 1; 1 1 ?; 1 1; 1", "1 0,9 ? 0,8; 1 0,9 ?; 1 0,9; 1", "1 2 3 ?; 4 6 2/3; 9 1; 1/9",
		"1e6 900 ? 0,8 ?; 1 0,9 ? ?; 1 0,0009 ?; 1e-6 1e-3; 2", "0 0 ? 0; 1 1 ?; 2 1; 1",
	} {
		checkCompletion(t, typedView(t, text), false, 1e-9)
	}
	for _, s := range distinct(grown(grown(grown(grown([]small{{0}}))))) {
		checkCompletion(t, view(t, s.graph(), Example(labelsOf(5), s.graph(), 1).Entries), false, 1e-9)
	}
	var edges [][2]int
	for v := range 30 {
		edges = append(edges, [2]int{v, (v + 1) % 30})
	}
	c, _ := Refute(t.Context(), labelsOf(30), graph.New(30, edges))
	if v := view(t, graph.New(30, edges), c.Entries); v.Status != "unknown" && v.Status != "impossible" {
		t.Errorf("a long cycle: %s", v.Message)
	}
}

func TestWindowOfALongPath(t *testing.T) {
	const n = 20_000
	var edges [][2]int
	entries := []Entry{{1, 1, "1"}}
	for v := 1; v < n; v++ {
		edges, entries = append(edges, [2]int{v - 1, v}), append(entries, Entry{v + 1, v + 1, "1"}, Entry{v, v + 1, "0.9999"})
	}
	m, err := Partial(t.Context(), labelsOf(n), graph.New(n, edges), entries)
	if err != nil {
		t.Fatal(err)
	}
	v, err := m.View(t.Context(), []int{n, 7}, []int{1, 12_000})
	if err != nil || v.Rank != n || v.EigenvaluesOf != "window" || len(v.Steps) != 4 || v.CP != yes {
		t.Fatal(v.Message, err)
	}
	for i, a := range v.Window.Rows {
		for j, b := range v.Window.Columns {
			if got, want := v.Window.Values[i][j], math.Pow(0.9999, math.Abs(float64(a-b))); math.Abs(got-want) > 1e-10 {
				t.Errorf("X(%d, %d) = %v, want %v", a, b, got, want)
			}
		}
	}
}

func TestBadEntries(t *testing.T) {
	g, good := typed("1 1 ?; 1 1; 1")
	for want, e := range map[string]Entry{
		"no entry": {0, 1, "1"}, "not on an edge": {1, 3, "1"}, "twice": {2, 1, "1"}, "empty": {3, 3, ""},
		"not a number": {3, 3, "1,2,3"}, "by zero": {3, 3, "1/0"}, "out of range": {3, 3, "1e999"},
	} {
		_, err := Partial(t.Context(), labelsOf(3), g, append(good[:4:4], e))
		if bad, ok := errors.AsType[*format.Error](err); !ok || bad.Line != 5 || !strings.Contains(bad.Message, want) {
			t.Errorf("%v: %v", e, err)
		}
	}
	if _, err := Partial(t.Context(), labelsOf(3), g, good[:4]); err == nil || !strings.Contains(err.Error(), "X(n3, n3) is missing") {
		t.Error(err)
	}
}

func FuzzParseNumber(f *testing.F) {
	for text, want := range map[string]string{
		"0,5": "1/2", " 2 / 6 ": "1/3", "−1,5e1": "-15", "010": "10", ".5/2.": "1/4", "½": "1/2", "1½": "", "0x10": "", "1 000": "",
	} {
		if got, err := parseNumber(text); (err != nil) != (want == "") || err == nil && got.RatString() != want {
			f.Errorf("%q is %v, %v", text, got, err)
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := parseNumber(text)
		if want, notFloat := strconv.ParseFloat(text, 64); err == nil && notFloat == nil && toFloat(got) != want {
			t.Errorf("%q is %v", text, got)
		}
	})
}
