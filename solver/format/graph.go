package format

import "cliquelab/solver/format/internal/graphs"

// Graph is a simple undirected graph. Its Edges index its Nodes, each once with the lesser end first.
type Graph struct {
	Name  string
	Nodes []GraphNode
	Edges [][2]int
}

func exportedGraph(g *graphs.Weighted) *Graph {
	return &Graph{g.Name, convert(g.Nodes, func(n graphs.GraphNode) GraphNode { return GraphNode(n) }), g.Edges}
}

// GraphNode is a vertex with a Label of its own, and with X and Y if it is Placed.
type GraphNode graphs.GraphNode

// PosedGraph is the graph behind a problem. Variable i is node i, and has its label as its name. It is
// 1 if the node is in the clique or the stable set, or on one side of the cut.
type PosedGraph struct {
	// Problem is "max-clique", "stable-set" or "max-cut".
	Problem string
	*Graph
	// Weights holds those of the edges, for a cut.
	Weights []float64
}

// ReadGraph reads a graph or an adjacency matrix. A file that states a problem gives
// [CodeUnsupported]. Every failure is an [*Error].
func ReadGraph(data []byte, opt Options) (*Graph, []Warning, error) {
	opt.Problem = graphChoices[0] // which tells detection to expect a graph
	c, err := load(data, opt, nil)
	var g *graphs.Weighted
	if err == nil {
		g, err = c.asGraph()
	}
	if err != nil {
		return nil, nil, exportedError(err)
	}
	return exportedGraph(g), exportedWarnings(c.src.AllWarnings()), nil
}
