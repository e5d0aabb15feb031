package graphs

import (
	"fmt"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
	"cliquelab/solver/graph"
	"cliquelab/solver/qop"
)

// maxPairs bounds the constraints of a posed graph. A sparse graph has nearly n²/2 of them as a
// clique problem, so a small file could otherwise ask for gigabytes.
const maxPairs = 2_000_000

// Pose maximises the sum of one binary per node, with x*y = 0 on each pair that may not be
// chosen together: the non-edges for "max-clique", the edges for "stable-set". Or it poses "max-cut".
func Pose(src *scan.Source, g *Weighted, problem string) (*qop.Problem, error) {
	if problem == "max-cut" {
		return poseCut(src, g)
	}
	mostPairs := src.Most(maxPairs)
	n, pairs := len(g.Nodes), int64(len(g.Edges))
	clique := problem == "max-clique"
	if clique {
		pairs = int64(n)*int64(n-1)/2 - pairs
	}
	if pairs > int64(mostPairs) {
		return nil, &scan.Error{Code: scan.CodeTooLarge, Message: fmt.Sprintf(
			"%s on this graph needs %d constraints, one for each pair of nodes that exclude each other; the limit is %d",
			problem, pairs, mostPairs)}
	}
	m := &qop.Model{Name: g.Name, Maximize: true, Variables: make([]qop.Variable, n), Rows: make([]qop.Row, 0, pairs)}
	for i, node := range g.Nodes {
		m.Variables[i] = qop.Variable{Name: node.Label, Upper: 1, Integer: true}
		m.Objective.Linear = append(m.Objective.Linear, qop.Term{Index: i, Coef: 1})
	}
	forbid := func(u, v int) {
		if u < v {
			m.Rows = append(m.Rows, qop.Row{Body: qop.Polynomial{Quadratic: []qop.Product{{I: u, J: v, Coef: 1}}}})
		}
	}
	adjacency := graph.New(n, g.Edges)
	for u := range n {
		if !clique {
			for _, v := range adjacency.Neighbours(u) {
				forbid(u, v)
			}
			continue
		}
		for v := u + 1; v < n; v++ {
			if !adjacency.HasEdge(u, v) {
				forbid(u, v)
			}
		}
	}
	return written.Lift(m)
}

// poseCut maximises the sum of w (x + y - 2xy) over the edges, where a binary gives each node its side.
func poseCut(src *scan.Source, g *Weighted) (*qop.Problem, error) {
	m := written.Model{Name: g.Name, Maximize: true}
	for _, node := range g.Nodes {
		m.Variables = append(m.Variables, written.Variable{Name: node.Label, Upper: number.Of(1), Integer: true})
	}
	var b written.Builder
	for k, e := range g.Edges {
		b.AddLinear(e[0], g.Weights[k])
		b.AddLinear(e[1], g.Weights[k])
		b.AddProduct(e[0], e[1], g.Weights[k].Mul(number.Of(-2)))
	}
	m.Objective = b.Polynomial()
	return m.Lift(src)
}
