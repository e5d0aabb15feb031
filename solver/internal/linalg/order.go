package linalg

import (
	"container/heap"
	"context"
	"maps"
	"slices"
)

// mostOrdering bounds the pairs of neighbours that the minimum-degree ordering visits.
const mostOrdering = 3e7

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

// byDegree is a heap of (degree, node), in which an entry is stale once the degree has changed.
type byDegree [][2]int

func (h *byDegree) Len() int           { return len(*h) }
func (h *byDegree) Less(i, j int) bool { return slices.Compare((*h)[i][:], (*h)[j][:]) < 0 }
func (h *byDegree) Swap(i, j int)      { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *byDegree) Push(x any)         { *h = append(*h, x.([2]int)) }
func (h *byDegree) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// MinimumDegree consumes the graph in order of least degree, with node 0 last. It returns the order and each
// node's later neighbours in the chordal extension, or nil if a node has more than width of them.
func (g Graph) MinimumDegree(ctx context.Context, width int) (order []int, later [][]int) {
	var queue byDegree
	for v := 1; v < len(g); v++ {
		queue = append(queue, [2]int{len(g[v]), v})
	}
	heap.Init(&queue)
	later = make([][]int, len(g))
	done, visited := make([]bool, len(g)), 0
	for len(queue) > 0 {
		top := heap.Pop(&queue).([2]int)
		degree, v := top[0], top[1]
		if done[v] || degree != len(g[v]) {
			continue
		}
		if visited += degree * degree / 2; degree > width || visited > mostOrdering || ctx.Err() != nil {
			return nil, nil
		}
		order, done[v], later[v] = append(order, v), true, slices.Sorted(maps.Keys(g[v]))
		g[v] = nil
		g.Complete(later[v])
		for _, u := range later[v] {
			if delete(g[u], v); u != 0 {
				heap.Push(&queue, [2]int{len(g[u]), u})
			}
		}
	}
	return append(order, 0), later
}

// Positions inverts an order.
func Positions(order []int) []int {
	position := make([]int, len(order))
	for k, v := range order {
		position[v] = k
	}
	return position
}
