package bags

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cliquelab/solver/internal/bags/bagstest"
	"cliquelab/solver/qop"
)

func onGraph(n int, edges [][2]int) *qop.Model {
	var b qop.Builder
	for _, e := range edges {
		b.AddProduct(e[0], e[1], 1)
	}
	return &qop.Model{Variables: slices.Repeat([]qop.Variable{{Upper: 1}}, n), Objective: b.Polynomial()}
}

// checkTree checks the definition of a tree decomposition, and that the bags share out the model.
func checkTree(t *testing.T, m *Model, tree *Tree) {
	t.Helper()
	owners, terms := make([]int, len(m.Variables)), 0
	for b, bag := range tree.Bags {
		within := func(variables []int, of Bag) {
			for _, v := range variables {
				if !slices.Contains(of.Variables, v) {
					t.Fatalf("bag %d: %d is not in %v", b, v, of.Variables)
				}
			}
		}
		if (bag.Parent < 0) != (bag.Shared == 0) || bag.Parent >= 0 && bag.Parent <= b || len(bag.Own()) == 0 {
			t.Fatalf("bag %d is %+v", b, bag)
		}
		if bag.Parent >= 0 {
			within(bag.Separator(), tree.Bags[bag.Parent])
		}
		within(AppendVariables(nil, bag.Cost), bag)
		for _, k := range bag.Rows {
			within(AppendVariables(nil, m.Rows[k].Body), bag)
		}
		for _, v := range bag.Own() {
			owners[v]++
		}
		terms += len(bag.Cost.Linear) + len(bag.Cost.Quadratic)
	}
	for v, count := range owners {
		if (count == 0) != m.Fixed(v) || count > 1 {
			t.Fatalf("variable %d has %d owners", v, count)
		}
	}
	if want := len(m.Objective.Linear) + len(m.Objective.Quadratic); terms != want {
		t.Fatalf("the bags hold %d terms of %d", terms, want)
	}
}

func TestEveryModelGetsATreeDecomposition(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 2))
		n := 2 + random.IntN(70)
		edges := make([][2]int, random.IntN(n*(1+random.IntN(12))))
		for k := range edges {
			edges[k] = [2]int{random.IntN(n), random.IntN(n)}
		}
		sparse := onGraph(n, edges)
		var row qop.Builder
		for _, v := range random.Perm(n)[:random.IntN(n)] {
			row.AddLinear(v, 1)
		}
		sparse.Rows = []qop.Row{{Body: row.Polynomial(), Upper: 3}}
		for _, user := range []*qop.Model{sparse, bagstest.Recipe{Cliques: 12, Domains: true, Rows: 0.4, Shared: 3}.Model(seed)} {
			m := NewModel(user)
			tree := Decompose(m)
			checkTree(t, m, tree)
			merged, _ := tree.Merged(m, func(int) bool { return random.IntN(2) == 0 })
			checkTree(t, m, merged)
		}
	}
}

func TestBagsOfKnownGraphs(t *testing.T) {
	var band, cycle, star [][2]int
	const n = 500
	for v := range n {
		band, cycle, star = append(band, [2]int{v, min(v+1, n-1)}, [2]int{v, min(v+2, n-1)}), append(cycle, [2]int{v, (v + 1) % n}), append(star, [2]int{7, v})
	}
	for name, c := range map[string]struct {
		edges         [][2]int
		bags, largest int
	}{"band": {band, n - 2, 3}, "cycle": {cycle, n - 2, 3}, "star": {star, n - 1, 2}, "no edges": {nil, n, 1}} {
		if tree := Decompose(NewModel(onGraph(n, c.edges))); tree.Len() != c.bags || tree.Largest() != c.largest {
			t.Errorf("%s: %d bags of up to %d, want %d of %d", name, tree.Len(), tree.Largest(), c.bags, c.largest)
		}
	}
}

func TestImpliedBoundsFollowAChainOfRows(t *testing.T) {
	user := &qop.Model{Variables: []qop.Variable{{Upper: 2}, {Upper: math.Inf(1)}, {Upper: math.Inf(1), Integer: true}}}
	for v := range 2 {
		user.Rows = append(user.Rows, qop.Row{Body: qop.Polynomial{Linear: []qop.Term{{Index: v, Coef: -3}, {Index: v + 1, Coef: 2}}}, Lower: math.Inf(-1)})
	}
	if got := NewModel(user).Implied; got[1].Upper < 3 || got[1].Upper > 3.001 || got[2] != (Range{0, 4}) {
		t.Errorf("implied %v, want up to 3 and up to 4", got)
	}
}
