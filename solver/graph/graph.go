// Package graph finds the blocks of an undirected graph and tells whether it is block-clique, that
// is, whether every block is complete. No search recurses, so a graph may be of any depth.
package graph

import (
	"slices"

	"cliquelab/solver/internal/blocks"
)

// Graph is an undirected graph on the nodes 0 to N-1. It never changes, so it is safe for
// concurrent use.
type Graph struct {
	adjacency blocks.Adjacency
}

// New returns the graph on n nodes with the given edges, less any loops and repeats. It panics if
// an edge names a node outside 0 to n-1.
func New(n int, edges [][2]int) *Graph {
	for _, e := range edges {
		if min(e[0], e[1]) < 0 || max(e[0], e[1]) >= n {
			panic("graph: an edge names a node outside the graph")
		}
	}
	g := new(Graph)
	g.adjacency.Set(n, edges)
	return g
}

// N returns the number of nodes.
func (g *Graph) N() int { return g.adjacency.N() }

// Neighbours returns the neighbours of v in increasing order. The slice is the graph's own: do not
// change it.
func (g *Graph) Neighbours(v int) []int { return g.adjacency.Neighbours(v) }

// HasEdge reports whether u and v are joined.
func (g *Graph) HasEdge(u, v int) bool {
	_, found := slices.BinarySearch(g.Neighbours(u), v)
	return found
}

// Blocks returns the biconnected components; a bridge is one, and so is an isolated node. They are
// the cliques of the smallest block-clique extension.
//
// Each connected component is rooted at its least node. A block lists its node nearest the root
// first and the others in increasing order, and it directly follows the blocks that hang below it.
func (g *Graph) Blocks() [][]int { return new(blocks.Finder).Find(&g.adjacency, nil) }

// CutNodes returns the nodes that lie in more than one block, in increasing order.
func (g *Graph) CutNodes() []int {
	count := make([]int, g.N())
	for _, block := range g.Blocks() {
		for _, v := range block {
			count[v]++
		}
	}
	var cut []int
	for v, c := range count {
		if c > 1 {
			cut = append(cut, v)
		}
	}
	return cut
}

// Fill returns the edges that the smallest block-clique extension adds, each with its lesser node
// first. A block of k nodes may add nearly k^2/2 of them.
func (g *Graph) Fill() [][2]int {
	var fill [][2]int
	for _, block := range g.Blocks() {
		for i, u := range block {
			for _, v := range block[i+1:] {
				if !g.HasEdge(u, v) {
					fill = append(fill, [2]int{min(u, v), max(u, v)})
				}
			}
		}
	}
	return fill
}
