// Package graphs reads graph files, poses problems on a graph, and writes DOT.
package graphs

import "cliquelab/solver/format/internal/number"

// Graph is a simple undirected graph.
type Graph struct {
	Name  string
	Nodes []GraphNode
	// Edges index Nodes. Each stands once, with the lesser end first.
	Edges [][2]int
}

// GraphNode is a vertex. No two have the same label. Y grows downwards, as on a screen.
type GraphNode struct {
	Label string
	// Placed says that the file gave X and Y.
	Placed bool
	X, Y   float64
}

// Weighted is a graph as it was read. Weights has a number for each edge if the source asked for them.
type Weighted struct {
	Graph
	Weights []number.Number
}
