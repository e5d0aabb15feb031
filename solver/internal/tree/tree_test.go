package tree_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/tree"
	"cliquelab/solver/qop"
)

const cases = "../../testdata/cases/"

func build(t *testing.T, path string) *tree.Tree {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	doc, err := format.Read(data, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return tree.Build(t.Context(), doc.Problem)
}

func entry(i, j int, value float64) qop.Entry {
	return qop.Entry{I: min(i, j), J: max(i, j), Value: value}
}

func TestPublishedCliques(t *testing.T) {
	tables, _ := filepath.Glob(cases + "*.eta.tsv")
	if len(tables) == 0 {
		t.Fatal("no cases")
	}
	for _, path := range tables {
		found := map[string]bool{}
		for _, c := range build(t, strings.TrimSuffix(path, "eta.tsv")+"json").Cliques {
			nodes := slices.Sorted(slices.Values(c.Nodes))
			for i := range nodes {
				nodes[i]++
			}
			found[fmt.Sprint(nodes)] = true
		}
		table, _ := os.ReadFile(path)
		for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
			if nodes, _, _ := strings.Cut(line, "\t"); !found["["+nodes+"]"] {
				t.Errorf("%s: no clique %s", path, nodes)
			}
		}
	}
}

func TestOnePSDConstraintSplits(t *testing.T) {
	got, want := build(t, cases+"one-psd-constraint.json"), build(t, cases+"four-cliques.json")
	if !reflect.DeepEqual(got.Cliques, want.Cliques) {
		t.Fatalf("cliques %v, want %v", got.Cliques, want.Cliques)
	}
	var sub clique.Problem
	for c := range got.Cliques {
		if got.Subproblem(c, &sub); len(sub.Linear) != 1 || len(sub.Quadratic) != 0 {
			t.Errorf("clique %d: %+v", c, sub)
		}
	}
}

func TestShapes(t *testing.T) {
	path := []qop.Entry{entry(0, 1, 1), entry(1, 2, 1), entry(2, 3, 1)}
	for name, c := range map[string]struct {
		p    qop.Problem
		want string
	}{
		"path":       {qop.Problem{Objective: path}, "[{[2 3] 2 1 []} {[1 2] 1 2 [0]} {[0 1] 0 -1 [1]}]"},
		"free":       {qop.Problem{Objective: path, Nodes: []qop.Node{2: {Free: true}, 3: {}}}, "[{[1 2 3] 1 1 []} {[0 1] 0 -1 [0]}]"},
		"integer":    {qop.Problem{Objective: path, Nodes: []qop.Node{2: {Integer: true}, 3: {}}}, "[{[2 3] 2 1 []} {[0 1 2] 0 -1 [0]}]"},
		"apart":      {qop.Problem{Objective: []qop.Entry{entry(1, 2, 1), entry(1, 3, 1)}}, "[{[0] 0 -1 []} {[1 2] 1 2 []} {[1 3] -1 -1 [1]}]"},
		"free apart": {qop.Problem{Objective: []qop.Entry{entry(1, 2, 1), entry(1, 3, 1)}, Nodes: []qop.Node{1: {Free: true}, 3: {}}}, "[{[0] 0 -1 []} {[1 2 3] -1 -1 []}]"},
		"zeros": {
			qop.Problem{Objective: []qop.Entry{entry(0, 1, 0)}, Constraints: []qop.Constraint{{}, {Linear: []qop.Term{{Index: 1}, {Index: 2, Coef: 1}}}, {Matrix: []qop.Entry{entry(2, 3, 0)}}}},
			"[{[0] 0 -1 []} {[1] -1 -1 []} {[2] -1 -1 []} {[3] -1 -1 []}]",
		},
	} {
		c.p.N = 4
		if got := fmt.Sprint(tree.Build(t.Context(), &c.p).Cliques); got != c.want {
			t.Errorf("%s: %s, want %s", name, got, c.want)
		}
	}
}

// randomProblem has whole coefficients, so that its sums are exact.
func randomProblem(r *rand.Rand) *qop.Problem {
	n := 1 + r.IntN(9)
	p := &qop.Problem{N: n, Nodes: make([]qop.Node, n)}
	for v := 1; v < n; v++ {
		p.Nodes[v] = qop.Node{Free: r.IntN(6) == 0, Integer: r.IntN(15) == 0}
	}
	matrix := func(size int) (m []qop.Entry) {
		for range size {
			e := entry(r.IntN(n), r.IntN(n), float64(r.IntN(5)-2))
			if !slices.ContainsFunc(m, func(o qop.Entry) bool { return o.I == e.I && o.J == e.J }) {
				m = append(m, e)
			}
		}
		return m
	}
	p.Objective = matrix(n)
	for range r.IntN(3) {
		c := qop.Constraint{Matrix: matrix(r.IntN(4)), Inequality: r.IntN(2) == 0}
		if r.IntN(3) == 0 {
			c = qop.Constraint{}
			for _, v := range r.Perm(n)[:min(n, 1+r.IntN(3))] {
				c.Linear = append(c.Linear, qop.Term{Index: v, Coef: float64(r.IntN(3) - 1)})
			}
		}
		p.Constraints = append(p.Constraints, c)
	}
	return p
}

func form(matrix []qop.Entry, x []float64) (total float64) {
	for _, e := range matrix {
		total += e.Value * x[e.I] * x[e.J] * float64(1+min(e.J-e.I, 1))
	}
	return total
}

func meets(c qop.Constraint, x []float64) bool {
	total := form(c.Matrix, x)
	for _, t := range c.Linear {
		total += t.Coef * x[t.Index]
	}
	return total < 1e-9 && (c.Inequality || total > -1e-9)
}

// evaluate returns the objective and the feasibility of x, as the subproblems see them.
func evaluate(tr *tree.Tree, x []float64) (value float64, feasible bool) {
	value, feasible = tr.Diagonal[0]*x[0]*x[0], true
	var sub clique.Problem
	for c, cl := range tr.Cliques {
		tr.Subproblem(c, &sub)
		var local []float64
		for _, v := range cl.Nodes {
			local = append(local, x[v])
		}
		value += sub.Value(local)
		for _, row := range sub.Linear {
			feasible = feasible && meets(qop.Constraint{Linear: row}, local)
		}
		for _, pair := range sub.Products {
			feasible = feasible && local[pair[0]]*local[pair[1]] == 0
		}
		for _, q := range sub.Quadratic {
			feasible = feasible && meets(qop.Constraint{Matrix: q.Matrix, Inequality: q.Inequality}, local)
		}
	}
	return value, feasible
}

func comparePoints(t *testing.T, r *rand.Rand, p *qop.Problem, tr *tree.Tree) {
	t.Helper()
	x := make([]float64, p.N)
	for range 40 {
		for v := range x {
			if x[v] = float64(r.IntN(3)); p.Nodes != nil && p.Nodes[v].Free {
				x[v]--
			}
		}
		want := !slices.ContainsFunc(p.Constraints, func(c qop.Constraint) bool { return !meets(c, x) })
		if value, feasible := evaluate(tr, x); value != form(p.Objective, x) || feasible != want {
			t.Fatalf("%+v at %v: value %v, feasible %v", p, x, value, feasible)
		}
	}
}

func TestSubproblemsAddUpToTheProblem(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for range 4000 {
		p := randomProblem(r)
		tr := tree.Build(t.Context(), p)
		comparePoints(t, r, p, tr)
		first := make([]int, len(tr.Cliques)) // of each subtree
		for c, cl := range tr.Cliques {
			first[c] = c
			for _, child := range slices.Backward(cl.Children) {
				below := tr.Cliques[child]
				if child != first[c]-1 || below.Parent != c || !slices.Contains(cl.Nodes, below.Separator) || p.Nodes[below.Separator].Free {
					t.Fatalf("%+v: bad tree %v", p, tr.Cliques)
				}
				first[c] = first[child]
			}
		}
	}
}

func TestEdges(t *testing.T) {
	tr := tree.Build(t.Context(), &qop.Problem{
		N: 7, Objective: []qop.Entry{entry(0, 1, 1), entry(0, 3, 1)},
		Constraints: []qop.Constraint{
			{Matrix: []qop.Entry{entry(1, 2, 1), entry(3, 3, -1)}},
			{Linear: []qop.Term{{Index: 3, Coef: 1}, {Index: 4, Coef: 1}, {Index: 5, Coef: -1}}},
			{Matrix: []qop.Entry{entry(5, 6, 1)}},
		},
	})
	for limit, want := range map[int]string{
		10: "[[5 6] [3 4] [3 5] [4 5] [0 1] [0 3] [1 2]] [[1 3] [2 3]] [[0 2]] false",
		9:  "[[5 6] [3 4] [3 5] [4 5]] [] [] true",
		3:  "[[5 6]] [] [] true",
		0:  "[] [] [] true",
	} {
		if got := fmt.Sprint(tr.Edges(limit)); got != want {
			t.Errorf("limit %d: %s, want %s", limit, got, want)
		}
	}
}

func BenchmarkBuild(b *testing.B) {
	for name, parent := range map[string]func(int) int{
		"path": func(v int) int { return v - 1 },
		"star": func(int) int { return 0 },
		"tree": func(v int) int { return (v - 1) / 4 * 2 },
	} {
		p := &qop.Problem{N: 800_001}
		for v := 1; v < p.N; v += 2 {
			k := parent(v)
			p.Objective = append(p.Objective, entry(k, v, 1), entry(v, v, 1), entry(v, v+1, -1))
			p.Constraints = append(p.Constraints,
				qop.Constraint{Linear: []qop.Term{{Index: k, Coef: -1}, {Index: v, Coef: 1}, {Index: v + 1, Coef: 1}}},
				qop.Constraint{Matrix: []qop.Entry{entry(v, v+1, 1)}})
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				tree.Build(b.Context(), p)
			}
		})
	}
}
