package server

import (
	"slices"

	"cliquelab/server/internal/graphfile"
	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

const (
	// A posed graph is laid out in the browser, in time that grows with the square of its nodes.
	mostPosedNodes, mostPosedEdges = 2000, 50_000
	// The objective is sent as a matrix for so many nodes: fewer are drawn as a graph, and more are too small to see.
	leastMatrixNodes, mostMatrixVariables = 25, 300
)

// description is what the page draws of a problem beyond the solver's events.
type description struct {
	// Terms are as termEdges gives them.
	Terms     [][2]int         `json:"terms,omitzero"`
	Posed     *posedGraph      `json:"posed,omitempty"`
	Objective *objectiveMatrix `json:"objective,omitempty"`
}

// posedGraph is the graph of a graph file. Edges index Labels, from 0.
type posedGraph struct {
	Problem string   `json:"problem"`
	Labels  []string `json:"labels"`
	Edges   [][2]int `json:"edges"`
	// Places holds [x, y] by node, if the file placed them all.
	Places [][2]float64 `json:"places,omitempty"`
	// Weighted says that a cut's value is not its number of edges.
	Weighted bool `json:"weighted,omitempty"`
	// Omitted says that the graph is too large to draw, and that Edges is empty.
	Omitted bool `json:"omitted,omitempty"`
}

// objectiveMatrix is the objective in the user's variables and sense. A product is [i, j, coefficient].
type objectiveMatrix struct {
	Names    []string     `json:"names"`
	Products [][3]float64 `json:"products"`
	Linear   []float64    `json:"linear"`
}

// describe takes the pose that was asked for, because a graph that is only sketched has no problem of its own.
func describe(document *format.Document, pose string) description {
	d := description{Terms: termEdges(document.Problem)}
	if document.Graph != nil {
		d.Posed = describeGraph(document.Graph, pose)
	} else {
		d.Objective = describeObjective(document.Problem)
	}
	return d
}

func describeGraph(g *format.PosedGraph, pose string) *posedGraph {
	posed := &posedGraph{
		Problem: g.Problem, Labels: []string{}, Edges: [][2]int{},
		Weighted: slices.ContainsFunc(g.Weights, func(w float64) bool { return w != 1 }),
		Omitted:  len(g.Nodes) > mostPosedNodes || len(g.Edges) > mostPosedEdges,
	}
	if pose == graphfile.AsDrawn {
		posed.Problem = pose
	}
	for _, node := range g.Nodes {
		posed.Labels = append(posed.Labels, node.Label)
	}
	if !posed.Omitted {
		posed.Edges, posed.Places = append(posed.Edges, g.Edges...), graphfile.Places(g.Graph)
	}
	return posed
}

func describeObjective(p *qop.Problem) *objectiveMatrix {
	// Lifting adds a few nodes for each variable and row, so a far larger problem need not be looked at.
	if p.N < leastMatrixNodes || p.N > 8*mostMatrixVariables {
		return nil
	}
	model := p.Model()
	if len(model.Variables) > mostMatrixVariables || len(model.Objective.Quadratic) == 0 {
		return nil
	}
	matrix := &objectiveMatrix{Linear: make([]float64, len(model.Variables))}
	for _, variable := range model.Variables {
		matrix.Names = append(matrix.Names, variable.Name)
	}
	for _, term := range model.Objective.Linear {
		matrix.Linear[term.Index] += term.Coef
	}
	at := map[[2]int]int{}
	for _, product := range model.Objective.Quadratic {
		pair := [2]int{min(product.I, product.J), max(product.I, product.J)}
		if _, seen := at[pair]; !seen {
			at[pair] = len(matrix.Products)
			matrix.Products = append(matrix.Products, [3]float64{float64(pair[0]), float64(pair[1])})
		}
		matrix.Products[at[pair]][2] += product.Coef
	}
	return matrix
}
