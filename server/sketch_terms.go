package server

import "cliquelab/solver/qop"

// mostTermsShown bounds the list of terms. A graph with more is drawn without telling its edges apart.
const mostTermsShown = 2000

// objectiveEdges lists the edges that are terms of the objective, with nodes counted from 1. The
// aggregated graph mixes them with those of the constraints. It is nil if there are too many.
func objectiveEdges(p *qop.Problem) [][2]int {
	edges := [][2]int{}
	for _, e := range p.Objective {
		if e.I != e.J && e.Value != 0 {
			if edges = append(edges, [2]int{e.I + 1, e.J + 1}); len(edges) > mostTermsShown {
				return nil
			}
		}
	}
	return edges
}
