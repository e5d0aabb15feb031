package subproblem

import (
	"math"
	"slices"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/search"
	"cliquelab/solver/internal/tree"
)

// visit is the clique in hand, and the engines that work on it.
type visit struct {
	*Table
	method   *method
	engine   dnn.Solver
	searcher search.Searcher

	index    int
	clique   *tree.Clique
	children []child
	out      *Outcome
	// incumbent is the clique's best point from before this visit, or nil.
	incumbent []float64
	work      Work
}

// child is a subtree that hangs at a local node of the clique in hand.
type child struct {
	*Outcome
	node int
}

func (v *visit) size() int { return len(v.clique.Nodes) }

// childrenClosed reports whether each child has one value, the same in all three cones.
func (v *visit) childrenClosed() bool {
	return !slices.ContainsFunc(v.children, func(below child) bool {
		largest, smallest := &below.Etas[bracket.DNN], &below.Etas[bracket.QOP]
		return largest.One.Lower != smallest.One.Upper || largest.Zero.Lower != smallest.Zero.Upper
	})
}

// childrenExact reports whether the three values of every child are equal by argument.
func (v *visit) childrenExact() bool {
	return !slices.ContainsFunc(v.children, func(below child) bool { return !below.Exact })
}

// infeasibleInEveryCone reports whether the DNN is infeasible with the separator at 1 and has no ray at 0.
// The smaller cones then have the same two values, whatever the rules say here or below. The constant
// node is never 0, so a ray does not matter there.
func (v *visit) infeasibleInEveryCone() bool {
	eta := &v.out.Etas[bracket.DNN]
	return eta.One.Lower == bracket.Inf && (eta.Zero.Lower == 0 || v.clique.Separator == 0)
}

// setPoint stores the point of the clique in hand, if there is one.
func (v *visit) setPoint(point []float64) {
	for i := 1; i < len(point); i++ {
		v.Unit[v.clique.Nodes[i]] = point[i]
	}
}

// readPoint makes the point that the clique already has the incumbent.
func (v *visit) readPoint() {
	v.incumbent = nil
	if v.clique.Separator < 0 || math.IsInf(v.out.Etas[bracket.QOP].One.Upper, 0) {
		return
	}
	v.incumbent = append(v.incumbent, 1)
	for _, node := range v.clique.Nodes[1:] {
		v.incumbent = append(v.incumbent, v.Unit[node])
	}
}
