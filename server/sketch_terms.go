package server

import "cliquelab/solver/qop"

// mostTermsShown bounds the list of terms. A graph with more is drawn without telling its edges apart.
const mostTermsShown = 2000

// termEdges lists the edges that are a term of the objective or of a quadratic constraint, with
// nodes counted from 1. The aggregated graph mixes them with the pairs in a linear constraint.
// It is nil if there are too many.
func termEdges(p *qop.Problem) [][2]int {
	matrices := [][]qop.Entry{p.Objective}
	for _, c := range p.Constraints {
		matrices = append(matrices, c.Matrix)
	}
	edges, seen := [][2]int{}, map[[2]int]bool{}
	for _, matrix := range matrices {
		for _, e := range matrix {
			edge := [2]int{e.I + 1, e.J + 1}
			if e.I == e.J || e.Value == 0 || seen[edge] {
				continue
			}
			if edges, seen[edge] = append(edges, edge), true; len(edges) > mostTermsShown {
				return nil
			}
		}
	}
	return edges
}
