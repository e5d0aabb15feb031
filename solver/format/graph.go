package format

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

var graphCodecs = []codec{
	{name: "graphml", extensions: []string{".graphml"}, sniff: sniffGraphML, graph: readGraphML},
	{name: "dot", extensions: []string{".dot", ".gv"}, sniff: sniffDOT, graph: readDOT, write: writeDOT},
	{name: "gml", extensions: []string{".gml"}, sniff: sniffGML, graph: readGML},
	{name: "dimacs", extensions: []string{".clq", ".col", ".dimacs"}, sniff: sniffDIMACS, graph: readDIMACS},
	{name: "graph6", extensions: []string{".g6", ".s6", ".d6", ".graph6", ".sparse6"}, sniff: sniffGraph6, graph: readGraph6},
	{name: "edges", extensions: []string{".edges", ".edgelist", ".el", ".ncol"}, sniff: sniffEdges, graph: readEdges},
}
