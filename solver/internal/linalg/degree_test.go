package linalg

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

// The later neighbours must be exactly those that eliminating the graph edge by edge gives.
func TestMinimumDegreeGivesTheChordalExtension(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 1))
		n := 2 + r.IntN(40)
		g := make(Graph, n)
		for range r.IntN(4 * n) {
			g.Join(r.IntN(n), r.IntN(n))
		}
		order, later := g.MinimumDegree(t.Context(), n)
		if len(order) != n || order[n-1] != 0 {
			t.Fatalf("seed %d: order %v", seed, order)
		}
		for _, v := range order {
			want := slices.Sorted(maps.Keys(g[v]))
			if !slices.Equal(later[v], want) {
				t.Fatalf("seed %d: node %d has the later neighbours %v, want %v", seed, v, later[v], want)
			}
			g.Complete(want)
			for _, u := range want {
				delete(g[u], v)
			}
		}
	}
}

func TestSparseOrderBeatsTheBandOfAGridWithAHub(t *testing.T) {
	const side, hub = 60, 60 * 60
	var positions [][2]int32
	for v := range int32(hub) {
		positions = append(positions, [2]int32{v, hub}, [2]int32{v, max(v-side, 0)}, [2]int32{v, v - min(v%side, 1)})
	}
	place := SparseOrder(t.Context(), hub+1, positions)
	entries := 0
	for _, node := range NewSparseLDL(t.Context(), place, positions, QuickFactor).nodes {
		entries += node.width*len(node.rows) - node.width*(node.width+1)/2
	}
	if place[hub] != hub || entries > hub*side/3 {
		t.Errorf("the hub has turn %d, and the factor %d entries", place[hub], entries)
	}
}
