// Package blocks finds biconnected components in storage that can be used again, for callers that
// search many small graphs or one very large one.
package blocks

import "slices"

// Adjacency is an undirected graph in compressed sparse rows.
type Adjacency struct {
	start, targets []int
}

// Set replaces the graph by one on the nodes 0 to n-1. Loops and repeated edges are dropped.
func (a *Adjacency) Set(n int, edges [][2]int) {
	start, targets := zeroed(a.start, n+1), zeroed(a.targets, 2*len(edges))
	for _, e := range edges {
		start[e[0]]++
		start[e[1]]++
	}
	for v := range n {
		start[v+1] += start[v]
	}
	for _, e := range slices.Backward(edges) {
		for side, v := range e {
			start[v]--
			targets[start[v]] = e[1-side]
		}
	}
	kept := 0
	for v := range n {
		row := targets[start[v]:start[v+1]]
		slices.Sort(row)
		start[v] = kept
		for _, u := range slices.Compact(row) {
			if u != v {
				targets[kept] = u
				kept++
			}
		}
	}
	start[n] = kept
	a.start, a.targets = start, targets[:kept]
}

// N returns the number of nodes.
func (a *Adjacency) N() int { return max(len(a.start)-1, 0) }

// Neighbours returns v's neighbours in increasing order, in the graph's own storage.
func (a *Adjacency) Neighbours(v int) []int {
	return slices.Clip(a.targets[a.start[v]:a.start[v+1]])
}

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
	order, low, cursor []int // by node; order counts from 1, so 0 is "not yet seen"
	path, open, nodes  []int // open holds the nodes seen and not yet in a block
	blocks             [][]int
	seen               int
}

// Find returns the blocks of a, valid until the next call; an isolated node is a block. Blocks that
// meet at a node marked in uncut, which may be nil, are merged.
//
// Each component is rooted at its least node. A block lists its node nearest the root first and the
// others in increasing order, and it directly follows the blocks that hang below it.
func (f *Finder) Find(a *Adjacency, uncut []bool) [][]int {
	n := a.N()
	f.order, f.low, f.cursor = zeroed(f.order, n), zeroed(f.low, n), zeroed(f.cursor, n)
	f.path, f.open = slices.Grow(f.path[:0], n), slices.Grow(f.open[:0], n)
	f.nodes, f.blocks, f.seen = slices.Grow(f.nodes[:0], 2*n), slices.Grow(f.blocks[:0], n), 0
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
	f.enter(root)
	for {
		v := f.path[len(f.path)-1]
		if row := a.Neighbours(v); f.cursor[v] < len(row) {
			u := row[f.cursor[v]]
			f.cursor[v]++
			if f.order[u] == 0 {
				f.enter(u)
			} else {
				f.low[v] = min(f.low[v], f.order[u])
			}
			continue
		}
		f.path = f.path[:len(f.path)-1]
		if v == root {
			return
		}
		parent := f.path[len(f.path)-1]
		f.low[parent] = min(f.low[parent], f.low[v])
		if f.low[v] >= f.order[parent] && (uncut == nil || !uncut[parent]) {
			from := len(f.open) - 1
			for f.open[from] != v {
				from--
			}
			f.emit(parent, from)
		}
	}
}

func (f *Finder) enter(v int) {
	f.seen++
	f.order[v], f.low[v] = f.seen, f.seen
	f.path, f.open = append(f.path, v), append(f.open, v)
}

// emit closes the block of head and open[from:].
func (f *Finder) emit(head, from int) {
	start := len(f.nodes)
	f.nodes = append(append(f.nodes, head), f.open[from:]...)
	f.open = f.open[:from]
	slices.Sort(f.nodes[start+1:])
	f.blocks = append(f.blocks, slices.Clip(f.nodes[start:]))
}

func zeroed(s []int, n int) []int {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}
