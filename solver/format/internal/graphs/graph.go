// Package graphs reads graph files, poses problems on a graph, and writes DOT.
package graphs

import "cliquelab/solver/format/internal/number"

// Weighted is a simple undirected graph, as it was read.
type Weighted struct {
	Name  string
	Nodes []GraphNode
	// Edges index Nodes. Each stands once, with the lesser end first.
	Edges [][2]int
	// Weights has a number for each edge if the source asked for them.
	Weights []number.Number
}

// GraphNode is a vertex. No two have the same label. Y grows downwards, as on a screen.
type GraphNode struct {
	Label string
	// Placed says that the file gave X and Y.
	Placed bool
	X, Y   float64
}
