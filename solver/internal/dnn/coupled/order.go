package coupled

import (
	"container/heap"
	"context"
	"maps"
	"math"
	"slices"
)

// graph holds each node's neighbours, a set that is nil until it has one.
type graph []map[int]struct{}

func (g graph) join(u, v int) {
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

func (g graph) complete(nodes []int) {
	for k, u := range nodes {
		for _, v := range nodes[:k] {
			g.join(u, v)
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

// eliminate consumes the graph by minimum degree, with node 0 last. It returns the order and each
// node's later neighbours in the chordal extension, or nil if a node has more than width of them.
func (g graph) eliminate(ctx context.Context, width int) (order []int, later [][]int) {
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
		g.complete(later[v])
		for _, u := range later[v] {
			if delete(g[u], v); u != 0 {
				heap.Push(&queue, [2]int{len(g[u]), u})
			}
		}
	}
	return append(order, 0), later
}

// positions inverts an order.
func positions(order []int) []int {
	position := make([]int, len(order))
	for k, v := range order {
		position[v] = k
	}
	return position
}

// FillsIn reports whether the factor of p's Newton system would have a column so long that dense
// algebra is the faster. Each row is a further node, except those so long that they come last anyway.
func FillsIn(ctx context.Context, p *Problem) bool {
	g, longest := make(graph, p.N+len(p.Linear)), 10*int(math.Sqrt(float64(p.N)))
	join := func(u, v int) {
		if u != 0 && v != 0 {
			g.join(u, v)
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
	order, _ := g.eliminate(ctx, longColumn)
	return order == nil
}
