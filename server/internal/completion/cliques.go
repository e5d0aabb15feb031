package completion

import (
	"context"
	"slices"

	"cliquelab/solver/graph"
)

// maximalCliques lists up to limit of them, by Bron and Kerbosch's method with Tomita's pivot.
// omitted says that there are more.
func maximalCliques(ctx context.Context, g *graph.Graph, limit int) (cliques [][]int, omitted bool, err error) {
	beside := func(v int, nodes []int) (kept []int) {
		for _, u := range nodes {
			if g.HasEdge(v, u) {
				kept = append(kept, u)
			}
		}
		return kept
	}
	var grow func(clique, candidates, excluded []int)
	grow = func(clique, candidates, excluded []int) {
		if len(candidates)+len(excluded) == 0 {
			cliques = append(cliques, slices.Sorted(slices.Values(clique)))
			return
		}
		pivot, most := 0, -1
		for _, v := range slices.Concat(excluded, candidates) {
			if count := len(beside(v, candidates)); count > most {
				pivot, most = v, count
			}
			if most >= len(candidates)-1 {
				break
			}
		}
		for _, v := range slices.Clone(candidates) {
			if len(cliques) > limit || ctx.Err() != nil {
				return
			}
			if !g.HasEdge(pivot, v) {
				grow(append(clique, v), beside(v, candidates), beside(v, excluded))
				candidates, excluded = slices.DeleteFunc(candidates, func(u int) bool { return u == v }), append(excluded, v)
			}
		}
	}
	// Each clique is grown from its node of least degree, so a hub has few candidates.
	for v := 0; v < g.N() && len(cliques) <= limit; v++ {
		var later, earlier []int
		for _, u := range g.Neighbours(v) {
			if more := len(g.Neighbours(u)) - len(g.Neighbours(v)); more > 0 || more == 0 && u > v {
				later = append(later, u)
			} else {
				earlier = append(earlier, u)
			}
		}
		grow([]int{v}, later, earlier)
	}
	slices.SortFunc(cliques, slices.Compare)
	return cliques[:min(len(cliques), limit)], len(cliques) > limit, ctx.Err()
}
