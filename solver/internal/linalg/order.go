package linalg

import (
	"context"
	"maps"
	"math"
	"slices"
)

// Graph holds each node's neighbours, a set that is nil until it has one.
type Graph []map[int]struct{}

// Join adds an edge, unless it is a loop.
func (g Graph) Join(u, v int) {
	if u == v {
		return
	}
	for _, arc := range [2][2]int{{u, v}, {v, u}} {
		if g[arc[0]] == nil {
			g[arc[0]] = map[int]struct{}{}
		}
		g[arc[0]][arc[1]] = struct{}{}
	}
}

// Complete joins every two of the nodes.
func (g Graph) Complete(nodes []int) {
	for k, u := range nodes {
		for _, v := range nodes[:k] {
			g.Join(u, v)
		}
	}
}

// MinimumDegree orders the nodes by least degree, with node 0 last. It returns the order and each
// node's later neighbours in the chordal extension, or nil if a node has more than width of them.
func (g Graph) MinimumDegree(ctx context.Context, width int) (order []int, later [][]int) {
	const mostPairs = 30_000_000 // of later neighbours, which callers visit
	adjacent, pairs := make([][]int, len(g)), 0
	for v, set := range g {
		adjacent[v] = slices.Sorted(maps.Keys(set))
	}
	later = make([][]int, len(g))
	order = minimumDegree(ctx, adjacent, func(v int) bool { return v == 0 }, func(v int, clique []int) bool {
		later[v], pairs = slices.Sorted(slices.Values(clique)), pairs+len(clique)*len(clique)/2
		return len(clique) <= width && pairs <= mostPairs
	})
	if order == nil {
		return nil, nil
	}
	return order, later
}

// SparseOrder returns a turn for each of n unknowns under which the factor of a symmetric matrix with
// the given positions stays sparse. It returns nil if the factor would be too large, or ctx ends.
func SparseOrder(ctx context.Context, n int, positions [][2]int32) (place []int32) {
	adjacent, seen := make([][]int, n), make([]int, n)
	for _, at := range positions {
		if i, j := int(at[0]), int(at[1]); i != j {
			adjacent[i], adjacent[j] = append(adjacent[i], j), append(adjacent[j], i)
		}
	}
	for v := range adjacent {
		adjacent[v] = slices.DeleteFunc(adjacent[v], func(u int) bool {
			repeated := seen[u] == v+1
			seen[u] = v + 1
			return repeated
		})
	}
	// An unknown with very many neighbours would come late anyway, and slow each step until then.
	crowded, entries := 16+10*int(math.Sqrt(float64(n))), 0
	order := minimumDegree(ctx, adjacent, func(v int) bool { return len(adjacent[v]) > crowded }, func(_ int, clique []int) bool {
		entries += len(clique)
		return entries <= mostEntries
	})
	if order == nil {
		return nil
	}
	place = make([]int32, n)
	for turn, v := range order {
		place[v] = int32(turn) //nolint:gosec // The positions are int32 too.
	}
	return place
}
