package coupled

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
)

const (
	// widestCone is the most later neighbours that a node of a chordal extension may have.
	widestCone = 40
	// mostEntries bounds the entries that the cones put in the Newton matrix.
	mostEntries = 12e6
	// longColumn is the length of a factor's column from which the factor counts as filled in.
	longColumn = 64
)

// A cover is an elimination order and a list of cliques such that each given set of nodes lies within
// one clique. The order is nil if there is no cover small enough.

// chordalCover takes the maximal cliques of a minimum-degree chordal extension.
func chordalCover(ctx context.Context, n int, sets [][]int) (order []int, cliques [][]int) {
	order, later := graphOf(ctx, n, sets).MinimumDegree(ctx, widestCone)
	if order == nil {
		return nil, nil
	}
	return order, maximalCliques(order, later)
}

// edgeCover takes the sets themselves, each with the separator, and adds no fill to the cones.
func edgeCover(ctx context.Context, n int, sets [][]int) (order []int, cliques [][]int) {
	for _, set := range sets {
		if len(set) == 0 || set[0] != 0 {
			set = append([]int{0}, set...)
		}
		cliques = append(cliques, set)
	}
	slices.SortFunc(cliques, slices.Compare)
	cliques = slices.CompactFunc(cliques, slices.Equal)
	g := graphOf(ctx, n, cliques)
	cliques = slices.DeleteFunc(cliques, func(set []int) bool { return len(set) == 2 && len(g[set[1]]) > 1 })
	order, _ = g.MinimumDegree(ctx, n)
	return order, cliques
}

// graphOf stops short if ctx ends, and so does the ordering that follows.
func graphOf(ctx context.Context, n int, sets [][]int) linalg.Graph {
	g := make(linalg.Graph, n)
	for k, set := range sets {
		if linalg.Cancelled(ctx, k) {
			break
		}
		g.Complete(set)
	}
	return g
}

// maximalCliques lists the cliques of a chordal extension from the root down, each in increasing
// order, so that each meets the union of those before it within one of them.
func maximalCliques(order []int, later [][]int) [][]int {
	position := positions(order)
	// grown[v] is the largest clique made of v, its later neighbours and a chain of descendants.
	grown, absorbed := make([][]int, len(order)), make([]bool, len(order))
	for _, v := range order {
		if grown[v] == nil {
			grown[v] = append(slices.Clone(later[v]), v)
			slices.Sort(grown[v])
		}
		if len(later[v]) == 0 {
			continue
		}
		parent := slices.MinFunc(later[v], func(a, b int) int { return position[a] - position[b] })
		if grown[parent] == nil && len(later[v]) == len(later[parent])+1 {
			grown[parent], absorbed[v] = grown[v], true
		}
	}
	var cliques [][]int
	for _, v := range slices.Backward(order) {
		if !absorbed[v] {
			cliques = append(cliques, grown[v])
		}
	}
	return cliques
}

// FillsIn reports whether the factor of p's Newton system would have a column so long that dense
// algebra is the faster. Each row is a further node, except those so long that they come last anyway.
func FillsIn(ctx context.Context, p *Problem) bool {
	g, longest := make(linalg.Graph, p.N+len(p.Linear)), 10*int(math.Sqrt(float64(p.N)))
	join := func(u, v int) {
		if u != 0 && v != 0 {
			g.Join(u, v)
		}
	}
	for _, e := range p.Objective {
		join(e.I, e.J)
	}
	for k, row := range p.Linear {
		if len(row) <= longest {
			for _, t := range row {
				join(t.Index, p.N+k)
			}
		}
	}
	order, _ := g.MinimumDegree(ctx, longColumn)
	return order == nil
}

// positions inverts an order.
func positions(order []int) []int {
	position := make([]int, len(order))
	for k, v := range order {
		position[v] = k
	}
	return position
}
