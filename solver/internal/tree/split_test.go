package tree_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/tree"
	"cliquelab/solver/qop"
)

// sum collects a matrix by position.
type sum map[[2]int]float64

func (s sum) addSquare(nodes []int, coefs ...float64) sum {
	for a, i := range nodes {
		for b, j := range nodes {
			if i <= j {
				s[[2]int{i, j}] += coefs[a] * coefs[b]
			}
		}
	}
	return s
}

func (s sum) problem(n int, sign float64) *qop.Problem {
	var matrix []qop.Entry
	for at, v := range s {
		matrix = append(matrix, entry(at[0], at[1], sign*v))
	}
	slices.SortFunc(matrix, func(a, b qop.Entry) int { return (a.I-b.I)*n + a.J - b.J })
	return &qop.Problem{N: n, Constraints: []qop.Constraint{{Matrix: matrix}}}
}

// kinds counts the linear rows, products and unsplit constraints of all the subproblems.
func kinds(tr *tree.Tree) (count [3]int) {
	var sub clique.Problem
	for c := range tr.Cliques {
		tr.Subproblem(c, &sub)
		count = [3]int{count[0] + len(sub.Linear), count[1] + len(sub.Products), count[2] + len(sub.Quadratic)}
	}
	return count
}

func TestSplitKinds(t *testing.T) {
	with := func(p *qop.Problem, inequality bool, free int) *qop.Problem {
		p.Constraints[0].Inequality, p.Nodes = inequality, make([]qop.Node, p.N)
		p.Nodes[free].Free = free > 0
		return p
	}
	pair := func(extra float64) sum { return sum{{1, 1}: extra}.addSquare([]int{0, 1}, 1, -1) }
	for name, c := range map[string]struct {
		p    *qop.Problem
		want [3]int
	}{
		"square":              {pair(0).problem(2, 1), [3]int{1, 0, 0}},
		"negated":             {pair(0).problem(2, -1e-200), [3]int{1, 0, 0}},
		"inequality":          {with(pair(0).problem(2, 1), true, 0), [3]int{1, 0, 0}},
		"negated inequality":  {with(pair(0).problem(2, -1), true, 0), [3]int{0, 0, 1}},
		"nearly PSD":          {pair(-1e-10).problem(2, 1), [3]int{0, 0, 1}},
		"definite":            {pair(1e-6).problem(2, 1), [3]int{1, 1, 0}},
		"free product":        {with(sum{{1, 2}: 1}.problem(3, 1), false, 2), [3]int{0, 0, 1}},
		"free square":         {with(sum{{2, 2}: 1}.problem(3, 1), false, 2), [3]int{0, 1, 0}},
		"binary":              {sum{{1, 2}: 1}.addSquare([]int{0, 1, 2}, -1, 1, 1).problem(3, 1), [3]int{1, 1, 0}},
		"binary under a node": {sum{{2, 3}: 1}.addSquare([]int{1, 2, 3}, -1, 1, 1).addSquare([]int{0, 1}, 1, -1).problem(4, 1), [3]int{2, 1, 0}},
	} {
		if got := kinds(tree.Build(t.Context(), c.p)); got != c.want {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

func TestSplitKeepsTheFeasibleSet(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for range 4000 {
		n, s := 3+r.IntN(3), sum{}
		for range 1 + r.IntN(3) {
			s.addSquare(r.Perm(n)[:3], 1, float64(r.IntN(3)-2), float64(r.IntN(3)-1))
		}
		products := r.IntN(3)
		for range products {
			e := entry(r.IntN(n), r.IntN(n), 0)
			s[[2]int{e.I, e.J}]++
		}
		p := s.problem(n, 1)
		p.Nodes = make([]qop.Node, n)
		p.Nodes[1+r.IntN(n-1)].Free = r.IntN(2) == 0
		tr := tree.Build(t.Context(), p)
		if products == 0 && kinds(tr)[2] > 0 {
			t.Fatalf("a PSD matrix was not split: %v", s)
		}
		comparePoints(t, r, p, tr)
	}
}

func TestSumOfSquaresSplitsInAnyUnits(t *testing.T) {
	r := rand.New(rand.NewPCG(11, 12))
	for trial := range 300 {
		const squares = 200
		s, unit := sum{}, []float64{1}
		coef := func(v int) float64 { return (0.5 + r.Float64()) * unit[v] }
		for v := 1; v < 2*squares; v += 2 {
			unit = append(unit, math.Pow(10, 16*r.Float64()-8), math.Pow(10, 16*r.Float64()-8))
			k := r.IntN(v)
			s.addSquare([]int{k, v, v + 1}, -coef(k), coef(v), coef(v+1))
		}
		tr := tree.Build(t.Context(), s.problem(len(unit), 1))
		if got := kinds(tr); len(tr.Cliques) != squares || got != [3]int{squares, 0, 0} {
			t.Fatalf("trial %d: %d cliques with %v", trial, len(tr.Cliques), got)
		}
	}
}

// Along a chain of squares (a x[k] - b x[k+1])^2 round-off grows by (a/b)^2 at each step.
func TestChainIsSplitAccuratelyOrNotAtAll(t *testing.T) {
	r, split := rand.New(rand.NewPCG(13, 14)), 0
	for trial := range 500 {
		n, s := 2+r.IntN(300), sum{}
		ratio := make([]float64, n)
		for k := range n - 1 {
			a, b := 0.5+2*r.Float64(), 0.5+2*r.Float64()
			ratio[k] = -a / b
			s.addSquare([]int{k, k + 1}, a, -b)
		}
		tr := tree.Build(t.Context(), s.problem(n, 1))
		if kinds(tr) == [3]int{0, 0, 1} {
			continue
		}
		split++
		var sub clique.Problem
		for c, cl := range tr.Cliques {
			tr.Subproblem(c, &sub)
			if len(sub.Products) > 0 || math.Abs(sub.Linear[0][0].Coef/sub.Linear[0][1].Coef/ratio[cl.Separator]-1) > 1e-8 {
				t.Fatalf("trial %d: %+v, want the ratio %v", trial, sub, ratio[cl.Separator])
			}
		}
	}
	if split < 100 {
		t.Errorf("only %d chains were split", split)
	}
}

func TestExactChainSplitsAtAnyLength(t *testing.T) {
	const n = 5000
	for _, coefs := range [][]float64{{2, -1}, {1, -2}, {3, -7}} {
		s := sum{}
		for k := range n - 1 {
			s.addSquare([]int{k, k + 1}, coefs...)
		}
		if got := kinds(tree.Build(t.Context(), s.problem(n, 1))); got != [3]int{n - 1, 0, 0} {
			t.Errorf("%v: %v", coefs, got)
		}
	}
}
