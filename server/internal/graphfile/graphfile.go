// Package graphfile reads a graph file as a sketch: a problem whose objective has a term for each edge.
package graphfile

import (
	"errors"
	"math"
	"slices"
	"strings"

	"cliquelab/server/internal/filename"
	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

const (
	// AsDrawn is the pose of a graph that is only to be drawn: each edge is a term of the objective.
	AsDrawn = "sketch"
	// edgeLength is the length of a typical edge on the page.
	edgeLength = 110
	// farthest keeps a stray node within what a link can store.
	farthest = 1e6
)

// Drawn is a graph file as a sketch.
type Drawn struct {
	Filename string `json:"filename"`
	Text     string `json:"text"`
	// Positions holds [x, y] by label for the nodes that the file placed, and for the constant.
	Positions map[string][2]float64 `json:"positions"`
	Warnings  []format.Warning      `json:"warnings"`
}

// Read is format.Read with the pose [AsDrawn] added.
func Read(data []byte, opt format.Options) (*format.Document, error) {
	if opt.Problem != AsDrawn {
		return format.Read(data, opt)
	}
	// A text that states its own problem is read as that.
	opt.Problem = ""
	document, err := format.Read(data, opt)
	if bad, ok := errors.AsType[*format.Error](err); !ok || bad.Code != format.CodeChoice {
		return document, err
	}
	// Only Read names the format, and a stable set is the pose that is no larger than the graph.
	opt.Problem = "stable-set"
	document, err = format.Read(data, opt)
	if err != nil {
		return nil, err
	}
	_, document.Problem, document.Warnings, err = readDrawn(data, opt)
	return document, err
}

// Sketch turns a graph file into algebra, with the places of its nodes.
func Sketch(data []byte, opt format.Options) (*Drawn, error) {
	g, problem, warnings, err := readDrawn(data, opt)
	if err != nil {
		return nil, err
	}
	var text strings.Builder
	if err := format.Write(&text, problem, "qop"); err != nil {
		return nil, err
	}
	return &Drawn{filename.WithEnding(opt.Filename, ".qop"), text.String(), positions(g), append([]format.Warning{}, warnings...)}, nil
}

func readDrawn(data []byte, opt format.Options) (*format.Graph, *qop.Problem, []format.Warning, error) {
	g, warnings, err := format.ReadGraph(data, opt)
	if err != nil {
		return nil, nil, nil, err
	}
	if prefix := avoidConstant(g.Nodes); prefix != "" {
		warnings = append(warnings, format.Warning{
			Message: "node 1 of a sketch is the constant, so the numbered vertices are called " + prefix + "1 and so on"})
	}
	model := &qop.Model{Name: g.Name}
	for _, node := range g.Nodes {
		model.Variables = append(model.Variables, qop.Variable{Name: node.Label, Upper: math.Inf(1)})
	}
	for _, edge := range g.Edges {
		model.Objective.Quadratic = append(model.Objective.Quadratic, qop.Product{I: edge[0], J: edge[1], Coef: 1})
	}
	problem, err := qop.Lift(model)
	if err != nil {
		return nil, nil, nil, &format.Error{Code: format.CodeInvalid, Message: "the graph cannot be sketched: " + err.Error()}
	}
	return g, problem, warnings, nil
}

// avoidConstant gives the numbered nodes a prefix that no label starts with, if one of them is "1".
func avoidConstant(nodes []format.GraphNode) (prefix string) {
	if !slices.ContainsFunc(nodes, func(n format.GraphNode) bool { return n.Label == "1" }) {
		return ""
	}
	longest := 0
	for _, node := range nodes {
		if rest := strings.TrimLeft(node.Label, "v"); isNumeral(rest) {
			longest = max(longest, len(node.Label)-len(rest))
		}
	}
	prefix = strings.Repeat("v", longest+1)
	for i, node := range nodes {
		if isNumeral(node.Label) {
			nodes[i].Label = prefix + node.Label
		}
	}
	return prefix
}

func isNumeral(label string) bool { return label != "" && strings.Trim(label, "0123456789") == "" }

// Places gives [x, y] by node on the page's scale, or nil unless the file placed every node.
func Places(g *format.Graph) [][2]float64 {
	byLabel := positions(g)
	if len(byLabel) == 0 || slices.ContainsFunc(g.Nodes, func(n format.GraphNode) bool { return !n.Placed }) {
		return nil
	}
	places := make([][2]float64, len(g.Nodes))
	for i, node := range g.Nodes {
		places[i] = byLabel[node.Label]
	}
	return places
}

// positions scales the file's drawing to the page's, and hangs it below the constant. A drawing
// whose nodes all lie on one spot is no drawing.
func positions(g *format.Graph) map[string][2]float64 {
	places := map[string][2]float64{}
	left, right, top, bottom, placed := math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1), 0
	for _, n := range g.Nodes {
		if n.Placed {
			left, right, top, bottom, placed = min(left, n.X), max(right, n.X), min(top, n.Y), max(bottom, n.Y), placed+1
		}
	}
	extent := max(right-left, bottom-top)
	if !(extent > 0) || math.IsInf(extent, 0) {
		return places
	}
	var lengths []float64
	for _, edge := range g.Edges {
		a, b := g.Nodes[edge[0]], g.Nodes[edge[1]]
		if length := math.Hypot(a.X-b.X, a.Y-b.Y); a.Placed && b.Placed && length > 0 {
			lengths = append(lengths, length)
		}
	}
	// Evenly spread nodes lie extent/sqrt(n) apart; in a dense graph most edges are longer than that.
	unit := extent / math.Sqrt(float64(placed))
	if slices.Sort(lengths); len(lengths) > 0 {
		unit = max(min(unit, lengths[len(lengths)/2]), extent/farthest*edgeLength)
	}
	places["1"] = [2]float64{0, 0}
	for _, n := range g.Nodes {
		if n.Placed {
			x, y := (n.X-left-(right-left)/2)/unit, (n.Y-top)/unit+1
			places[n.Label] = [2]float64{math.Round(x * edgeLength), math.Round(y * edgeLength)}
		}
	}
	return places
}
