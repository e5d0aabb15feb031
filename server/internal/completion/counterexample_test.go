package completion

import (
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"cliquelab/solver/graph"
)

// small is a graph as the set of neighbours of each node.
type small []uint

func members(set uint) (nodes []int) {
	for ; set != 0; set &= set - 1 {
		nodes = append(nodes, bits.TrailingZeros(set))
	}
	return nodes
}

func (s small) graph() *graph.Graph {
	var edges [][2]int
	for u, beside := range s {
		for _, v := range members(beside) {
			edges = append(edges, [2]int{u, v})
		}
	}
	return graph.New(len(s), edges)
}

// grown adds a node to each graph in every way.
func grown(graphs []small) (all []small) {
	for _, s := range graphs {
		for beside := range uint(1) << len(s) {
			next := append(slices.Clone(s), beside)
			for _, v := range members(beside) {
				next[v] |= 1 << len(s)
			}
			all = append(all, next)
		}
	}
	return all
}

// distinct keeps one graph of each isomorphism class.
func distinct(graphs []small) (kept []small) {
	orders, seen := combin.Permutations(len(graphs[0]), len(graphs[0])), map[uint]bool{}
	for _, s := range graphs {
		least := ^uint(0)
		for _, order := range orders {
			var code uint
			for i, u := range order {
				for _, v := range order[:i] {
					code = code<<1 | s[u]>>v&1
				}
			}
			least = min(least, code)
		}
		if !seen[least] {
			kept, seen[least] = append(kept, s), true
		}
	}
	return kept
}

func (s small) maximalCliques() (cliques [][]int) {
	for set := uint(1); set < 1<<len(s); set++ {
		common := ^uint(0)
		for _, v := range members(set) {
			common &= s[v] | 1<<v
		}
		if common == set {
			cliques = append(cliques, numbered(members(set)))
		}
	}
	slices.SortFunc(cliques, slices.Compare)
	return cliques
}

// blockClique uses that the graph of nodes against maximal cliques is then a forest.
func (s small) blockClique() bool {
	part := make([]int, len(s))
	for v := range part {
		part[v] = v
	}
	for _, clique := range s.maximalCliques() {
		for _, v := range clique[1:] {
			from, to := part[v-1], part[clique[0]-1]
			if from == to {
				return false
			}
			for u := range part {
				if part[u] == from {
					part[u] = to
				}
			}
		}
	}
	return true
}

// contradicts derives what a PSD completion must hold: z'Xz = 0 gives Xz = 0. It reports whether that
// leads to a negative entry or to a clash.
func contradicts(n int, x map[[2]int]int) bool {
	var kernel []map[int]int
	for a := range n {
		for b := range n {
			for c := -1; c < b && a != b; c++ {
				z := map[int]int{a: 1, b: -1}
				if c >= 0 && c != a {
					z[c] = -1
				}
				form, known := 0, true
				for u, p := range z {
					for v, q := range z {
						value, ok := x[position(u, v)]
						form, known = form+p*q*value, known && ok
					}
				}
				if known && form == 0 {
					kernel = append(kernel, z)
				}
			}
		}
	}
	for before := 0; before < len(x); {
		before = len(x)
		for _, z := range kernel {
			for row := range n {
				sum, open := 0, []int{}
				for v, weight := range z {
					value, ok := x[position(row, v)]
					if sum += weight * value; !ok {
						open = append(open, v)
					}
				}
				if len(open) == 0 && sum != 0 || len(open) == 1 && sum*z[open[0]] > 0 {
					return true
				} else if len(open) == 1 {
					x[position(row, open[0])] = -sum * z[open[0]]
				}
			}
		}
	}
	return false
}

func exact(t testing.TB, text string) *big.Rat {
	value, ok := new(big.Rat).SetString(text)
	if !ok {
		t.Fatalf("%q is not a fraction", text)
	}
	return value
}

func labelsOf(n int) (labels []string) {
	for v := range n {
		labels = append(labels, "n"+strconv.Itoa(v+1))
	}
	return labels
}

func checkCounterexample(t *testing.T, s small) {
	c, err := Refute(t.Context(), labelsOf(len(s)), s.graph())
	if err != nil || (c.Status == "none") != s.blockClique() {
		t.Fatalf("%v: %+v, %v", s, c, err)
	}
	if c.Status == "none" {
		return
	}
	x, positions := map[[2]int]int{}, 2*len(s)
	for _, beside := range s {
		positions += bits.OnesCount(beside)
	}
	for _, e := range c.Entries {
		if x[position(e.I-1, e.J-1)], err = strconv.Atoi(e.Value); err != nil || e.I != e.J && s[e.I-1]>>(e.J-1)&1 == 0 {
			t.Fatalf("%v: entry %v", s, e)
		}
	}
	var listed [][]int
	for _, clique := range c.Cliques {
		listed = append(listed, clique.Nodes)
		for i, u := range clique.Nodes {
			for j, v := range clique.Nodes[:i+1] {
				sum := zero
				for k, text := range clique.Factor[i] {
					if sum = add(sum, mul(exact(t, text), exact(t, clique.Factor[j][k]))); text[0] == '-' {
						t.Fatalf("%v: negative factor %v", s, clique)
					}
				}
				if sum.RatString() != strconv.Itoa(x[position(u-1, v-1)]) {
					t.Fatalf("%v: %v does not factor %v", s, clique, c.Entries)
				}
			}
		}
	}
	if len(x) != positions/2 || !slices.EqualFunc(listed, s.maximalCliques(), slices.Equal) {
		t.Fatalf("%v: entries %v, cliques %v", s, c.Entries, listed)
	}
	if !contradicts(len(s), x) {
		t.Fatalf("%v: %v may have a completion", s, c.Entries)
	}
}

func TestCounterexampleOnEveryGraphOfUpToSevenNodes(t *testing.T) {
	graphs := []small{{0}}
	for _, classes := range []int{2, 4, 11, 34, 156} {
		if graphs = distinct(grown(graphs)); len(graphs) != classes {
			t.Fatalf("%d graphs, want %d", len(graphs), classes)
		}
		for _, s := range graphs {
			checkCounterexample(t, s)
			if !s.blockClique() {
				checkImpossible(t, s.graph())
			}
		}
	}
	// Every graph of 7 nodes is one of 6 with a node added.
	for _, s := range grown(graphs) {
		checkCounterexample(t, s)
	}
}

// checkImpossible types the counterexample in, and checks the proof that comes back.
func checkImpossible(t *testing.T, g *graph.Graph) {
	c, _ := Refute(t.Context(), labelsOf(g.N()), g)
	v := view(t, g, c.Entries)
	if v.Status != "impossible" {
		t.Fatalf("%v: %s", c.Entries, v.Message)
	}
	f, x, sum := v.Failure, map[[2]int]*big.Rat{}, zero
	for _, e := range c.Entries {
		x[position(e.I, e.J)] = exact(t, e.Value)
	}
	w := newRational(len(f.Nodes), func(i, j int) *big.Rat { return exact(t, f.Matrix[i][j]) })
	for i, a := range f.Nodes {
		for j, b := range f.Nodes {
			if given := x[position(a, b)]; given != nil {
				sum = add(sum, mul(given, w[i][j]))
			} else if w[i][j].Sign() > 0 {
				t.Fatalf("W is positive off the graph: %v", f.Matrix)
			}
		}
	}
	if sum.Sign() >= 0 || sum.RatString() != f.Value || slices.Min(eigenvalues(w.floats())) < 0 {
		t.Fatalf("no proof: %+v", f)
	}
}

func TestExponentiallyManyCliquesAreCut(t *testing.T) {
	var edges [][2]int
	for u := range 60 {
		for v := range u / 3 * 3 {
			edges = append(edges, [2]int{u, v})
		}
	}
	c, err := Refute(t.Context(), labelsOf(60), graph.New(60, edges))
	if err != nil || !c.CliquesOmitted || len(c.Cliques) != mostCliquesShown {
		t.Fatal(len(c.Cliques), err)
	}
}
