package verdict

import (
	"context"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/chordal"
	"cliquelab/solver/qop"
)

// part is a model over some variables of another.
type part struct {
	*bags.Model
	// variables maps the part's variables to those of the whole, and x is the best point on them.
	variables []int
	x         []float64
}

// newPart takes the rows of some bags and an objective, and fixes at x all variables but the free ones.
func newPart(m *bags.Model, t *bags.Tree, members, free []int, x []float64, objective qop.Polynomial) part {
	var rows []int
	for _, b := range members {
		rows = append(rows, t.Bags[b].Rows...)
	}
	p := m.Part(rows, free, x, objective)
	return part{Model: p.Model, variables: p.Whole, x: p.Of(x)}
}

// fixedOutside is the model with all but the free variables held at x. Every bag with a free variable
// is a member. A DNN solution of the part extends to one of the whole, with the same gain on x. A curved
// row that becomes linear gains products, which only makes that solution more constrained.
func fixedOutside(m *bags.Model, t *bags.Tree, members, free []int, x []float64) part {
	var cost qop.Builder
	for _, b := range members {
		cost.Add(t.Bags[b].Cost, 1)
	}
	p := newPart(m, t, members, free, x, cost.Polynomial())
	p.Objective.Constant = 0
	return p
}

// local returns the part's index of one of its variables.
func (p part) local(v int) int {
	index, _ := slices.BinarySearch(p.variables, v)
	return index
}

// relax solves the DNN of a part: one cone, but for the separators that lose nothing.
func (p part) relax(ctx context.Context, options chordal.Options) *chordal.Relaxation {
	tree := bags.Decompose(p.Model)
	tree, _ = tree.Merged(p.Model, func(b int) bool { return !lossless(p.Model, &tree.Bags[b]) })
	return chordal.Solve(ctx, p.Model, tree, options)
}
