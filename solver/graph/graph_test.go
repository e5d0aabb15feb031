package graph_test

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"cliquelab/solver/graph"
)

// brute is a graph as one bit mask of neighbours for each node.
type brute []uint

// components counts the connected components on the nodes of set.
func (b brute) components(set uint) (count int) {
	for ; set != 0; count++ {
		for reached := set & -set; reached != 0; reached &= set {
			v := bits.TrailingZeros(reached)
			set &^= 1 << v
			reached |= b[v]
		}
	}
	return count
}

func (b brute) biconnected(set uint) bool {
	for v := range b {
		if b.components(set&^(1<<v)) > 1 {
			return false
		}
	}
	return b.components(set) == 1
}

func (b brute) blocks() (found []uint) {
	for set := uint(1)<<len(b) - 1; set > 0; set-- {
		if !slices.ContainsFunc(found, func(block uint) bool { return block&set == set }) && b.biconnected(set) {
			found = append(found, set)
		}
	}
	slices.Sort(found)
	return found
}

func (b brute) chordal() bool {
	for set := range uint(1) << len(b) {
		cycle := bits.OnesCount(set) >= 4
		for v := range b {
			cycle = cycle && (set>>v&1 == 0 || bits.OnesCount(b[v]&set) == 2)
		}
		if cycle && b.components(set) == 1 {
			return false
		}
	}
	return true
}

func mask(nodes []int) (set uint) {
	for _, v := range nodes {
		set |= 1 << v
	}
	return set
}

func compare(t *testing.T, n int, edges [][2]int) {
	t.Helper()
	g, b := graph.New(n, edges), make(brute, n)
	for _, e := range edges {
		b[e[0]] |= 1 << e[1] &^ (1 << e[0])
		b[e[1]] |= 1 << e[0] &^ (1 << e[1])
	}
	var got []uint
	for _, block := range g.Blocks() {
		got = append(got, mask(block))
	}
	slices.Sort(got)
	want := b.blocks()
	if !slices.Equal(got, want) {
		t.Fatalf("%v: blocks %b, want %b", edges, got, want)
	}
	all, cut, missing := uint(1)<<n-1, uint(0), 0
	for v := range n {
		if b.components(all&^(1<<v)) > b.components(all) {
			cut |= 1 << v
		}
		for _, block := range want {
			missing += int(block>>v&1) * (bits.OnesCount(block&^b[v]) - 1)
		}
	}
	if mask(g.CutNodes()) != cut || 2*len(g.Fill()) != missing {
		t.Fatalf("%v: cut nodes %v, fill %v", edges, g.CutNodes(), g.Fill())
	}
	class, witness := g.Classify()
	if (class != graph.NotChordal) != b.chordal() || (class == graph.BlockClique) != (missing == 0) || !shows(b, class, witness) {
		t.Fatalf("%v: %s with the witness %v", edges, class, witness)
	}
}

func shows(b brute, class graph.Class, witness []int) bool {
	k := len(witness)
	if class == graph.BlockClique {
		return k == 0
	}
	for i, u := range witness {
		for j, v := range witness[:i] {
			want := i == j+1 || j == 0 && i == k-1
			if class == graph.ChordalOnly {
				want = j != 2
			}
			if u == v || want != (b[u]>>v&1 == 1) {
				return false
			}
		}
	}
	return k == 4 || k > 4 && class == graph.NotChordal
}

func TestAllGraphsUpToSixNodes(t *testing.T) {
	var pairs [][2]int
	for n := range 7 {
		for u := range n - 1 {
			pairs = append(pairs, [2]int{u, n - 1})
		}
		for set := range 1 << len(pairs) {
			var edges [][2]int
			for k, pair := range pairs {
				if set>>k&1 == 1 {
					edges = append(edges, pair)
				}
			}
			compare(t, n, edges)
		}
	}
}

func TestRandomGraphsWithLoopsAndRepeats(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 4000 {
		n := 7 + r.IntN(4)
		edges := make([][2]int, r.IntN(n*n))
		for k := range edges {
			edges[k] = [2]int{r.IntN(n), r.IntN(n)}
		}
		compare(t, n, edges[:r.IntN(len(edges)+1)])
	}
}

func TestLongCycle(t *testing.T) {
	const n = 200_000
	edges := make([][2]int, n)
	for v := range edges {
		edges[v] = [2]int{v, (v + 1) % n}
	}
	if class, witness := graph.New(n, edges).Classify(); class != graph.NotChordal || len(witness) != n {
		t.Errorf("%s with a witness of %d nodes", class, len(witness))
	}
	if got := len(graph.New(n, edges[1:]).Blocks()); got != n-1 {
		t.Errorf("the path has %d blocks", got)
	}
}

func ExampleGraph_Classify() {
	g := graph.New(5, [][2]int{{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}, {3, 4}})
	fmt.Println(g.Classify())
	fmt.Println(g.Blocks(), g.CutNodes(), g.Fill())
	// Output:
	// chordal [1 2 0 3]
	// [[3 4] [0 1 2 3]] [3] [[0 3]]
}
