package format

import "cliquelab/solver/format/internal/graphs"

// Graph is a simple undirected graph. Its Edges index its Nodes, each once with the lesser end first.
type Graph = graphs.Graph

// GraphNode is a vertex with a Label of its own, and with X and Y if it is Placed.
type GraphNode = graphs.GraphNode

// ReadGraph reads a graph or an adjacency matrix. A file that states a problem gives
// [CodeUnsupported]. Every failure is an [*Error].
func ReadGraph(data []byte, opt Options) (*Graph, []Warning, error) {
	opt.Problem = graphChoices[0] // which tells detection to expect a graph
	c, err := load(data, opt)
	if err != nil {
		return nil, nil, err
	}
	g, err := c.asGraph()
	if err != nil {
		return nil, nil, err
	}
	return g, c.src.AllWarnings(), nil
}
