package sketch

import (
	"context"
	"errors"

	"cliquelab/solver/graph"
)

// Analysis describes the graph as drawn. Nodes go by their labels.
type Analysis struct {
	// Class is "unknown" for a graph with too many edges to draw.
	Class    graph.Class `json:"class"`
	Witness  []string    `json:"witness"`
	CutNodes []string    `json:"cutNodes"`
	Fill     [][2]string `json:"fill"`
	// FillOmitted says that the extension has too many edges to list.
	FillOmitted bool    `json:"fillOmitted,omitempty"`
	Merges      []Merge `json:"merges"`
}

// Analyse classifies the graph, and names what merges its cliques. recent lists what the
// latest edits drew, oldest first.
func Analyse(ctx context.Context, src Source, recent ...Drawn) (*Analysis, error) {
	return analyse(ctx, src, false, recent)
}

// AnalyseFolded classifies the graph of the variables alone, without the constant and the slacks.
func AnalyseFolded(ctx context.Context, src Source) (*Analysis, error) {
	return analyse(ctx, src, true, nil)
}

func analyse(ctx context.Context, src Source, folded bool, recent []Drawn) (*Analysis, error) {
	s, err := open(ctx, src)
	if err != nil {
		return nil, err
	}
	a := &Analysis{Class: "unknown", Witness: []string{}, CutNodes: []string{}, Fill: [][2]string{}, Merges: []Merge{}}
	d, err := s.drawing()
	if errors.Is(err, errTooManyEdges) {
		return a, nil
	} else if err != nil {
		return nil, err
	}
	label := func(node int) string {
		if node == 0 {
			return "1"
		}
		return s.shown.Node(node).Label
	}
	nodes := d.nodes
	if folded {
		var edges [][2]int
		for _, e := range withoutConstant(d.edges) {
			edges = append(edges, e)
		}
		nodes, label = graph.New(len(s.model.Variables), edges), s.name
	}
	class, witness := nodes.Classify()
	if a.Class = class; class == graph.ChordalOnly {
		witness = []int{witness[2], witness[0], witness[1], witness[3]}
	}
	for _, node := range witness {
		a.Witness = append(a.Witness, label(node))
	}
	for _, node := range nodes.CutNodes() {
		a.CutNodes = append(a.CutNodes, label(node))
	}
	if folded {
		return a, nil
	}
	missing, listed := d.extension()
	for _, e := range missing {
		a.Fill = append(a.Fill, [2]string{label(e[0]), label(e[1])})
	}
	a.FillOmitted = !listed
	a.Merges = append(a.Merges, s.merges(d, recent)...)
	return a, nil
}
