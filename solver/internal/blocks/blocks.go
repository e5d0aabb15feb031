// Package blocks finds biconnected components in storage that can be used again, for callers that
// search many small graphs or one very large one.
package blocks

import (
	"slices"

	"cliquelab/solver/internal/linalg"
)

// AppendCycle appends a cycle through the nodes. It gives the same blocks as a complete graph on
// them, with linearly many edges.
func AppendCycle(edges [][2]int, nodes []int) [][2]int {
	for i := 1; i < len(nodes); i++ {
		edges = append(edges, [2]int{nodes[i-1], nodes[i]})
	}
	if len(nodes) > 2 {
		edges = append(edges, [2]int{nodes[0], nodes[len(nodes)-1]})
	}
	return edges
}

// Finder runs Hopcroft and Tarjan's search with an explicit stack. The zero value is ready.
type Finder struct {
	order       []int32 // by node; it counts from 1, so 0 is "not yet seen"
	path        []step
	open, nodes []int // open holds the nodes seen and not yet in a block
	blocks      [][]int
	seen        int32
}

// step is a node on the path from the root, with the place of its next neighbour in Adjacency.targets
// and the least order that its subtree has reached.
type step struct {
	node, next, end int
	order, low      int32
}

// Find returns the blocks of a, valid until the next call; an isolated node is a block. Blocks that
// meet at a node marked in uncut, which may be nil, are merged.
//
// Each component is rooted at its least node. A block lists its node nearest the root first and the
// others in increasing order, and it directly follows the blocks that hang below it.
func (f *Finder) Find(a *Adjacency, uncut []bool) [][]int {
	n := a.N()
	f.order, f.path, f.open = linalg.Zeros(f.order, n), reserved(f.path, n), reserved(f.open, n)
	f.nodes, f.blocks, f.seen = reserved(f.nodes, 2*n), reserved(f.blocks, n), 0
	for root := range n {
		if f.order[root] != 0 {
			continue
		}
		before := len(f.blocks)
		f.search(a, root, uncut)
		if len(f.open) > 1 || len(f.blocks) == before {
			f.emit(root, 1)
		}
		f.open = f.open[:0]
	}
	return f.blocks
}

func (f *Finder) search(a *Adjacency, root int, uncut []bool) {
	f.enter(a, root)
	for {
		top := &f.path[len(f.path)-1]
		for top.next < top.end && f.order[a.targets[top.next]] != 0 {
			top.low = min(top.low, f.order[a.targets[top.next]])
			top.next++
		}
		if top.next < top.end {
			top.next++
			f.enter(a, a.targets[top.next-1])
			continue
		}
		f.path = f.path[:len(f.path)-1]
		if len(f.path) == 0 {
			return
		}
		parent := &f.path[len(f.path)-1]
		parent.low = min(parent.low, top.low)
		if top.low >= parent.order && (uncut == nil || !uncut[parent.node]) {
			from := len(f.open) - 1
			for f.open[from] != top.node {
				from--
			}
			f.emit(parent.node, from)
		}
	}
}

func (f *Finder) enter(a *Adjacency, v int) {
	f.seen++
	f.order[v] = f.seen
	f.path = append(f.path, step{node: v, next: a.rows[v].start, end: a.rows[v].end, order: f.seen, low: f.seen})
	f.open = append(f.open, v)
}

// emit closes the block of head and open[from:].
func (f *Finder) emit(head, from int) {
	start := len(f.nodes)
	f.nodes = append(append(f.nodes, head), f.open[from:]...)
	f.open = f.open[:from]
	slices.Sort(f.nodes[start+1:])
	f.blocks = append(f.blocks, slices.Clip(f.nodes[start:]))
}

// reserved returns an empty slice with room for n items. Unlike slices.Grow it leaves fresh memory
// untouched, so room that is never used costs nothing.
func reserved[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, 0, n)
	}
	return s[:0]
}
