package subproblem

import (
	"context"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/search/branch"
	"cliquelab/solver/internal/tolerance"
)

// presearch is a short branch and bound that runs before the DNN of a large clique. It often closes the
// QOP in less time than the DNN takes, and otherwise gives the first point and bound.
type presearch struct {
	tree  *branch.Search
	found branch.Outcome
}

// runPresearch searches a fresh instance of the first round, unless a rule says that its DNN will do.
func (in *instance) runPresearch(ctx context.Context) {
	start := branch.Start{Lower: -bracket.Inf}
	if known := in.out.Etas[bracket.QOP]; in.out.direct != nil && in.childrenClosed() && in.incumbent != nil {
		start = branch.Start{Point: in.incumbent, Lower: known.Bound()}
	}
	if n := in.base.N; in.Round.Presearching == 0 || n < presearchFrom && start.Point == nil || n > largestPresearched || in.relaxed.done || in.found.done ||
		in.base.Separator == clique.NoSeparator || ctx.Err() != nil {
		return
	}
	hoped := rules.Holding(ctx, in.problem, rules.Facts{Feasible: rules.Yes, NonnegativeAtZero: rules.Yes})
	if hoped.Exact() {
		return
	}
	tree := branch.New(in.base, start)
	found := tree.Advance(ctx, in.Round.Presearching/2, 0)
	// The gap to aim at is known only once there is a point.
	gap := tolerance.SearchAim * tolerance.Agreement * bracket.Eta{One: bracket.Range(found.Lower, found.Upper)}.Size()
	found = tree.Advance(ctx, in.Round.Presearching/2, gap)
	in.presearch = &presearch{tree, found}

	if in.OnPresearch != nil && len(in.Outcomes) == 1 && in.clique.Separator == 0 && found.Lower < bracket.Inf && found.Upper > -bracket.Inf {
		constant := in.Tree.Diagonal[0]
		in.OnPresearch(bracket.Eta{One: bracket.Range(constant+found.Lower, constant+found.Upper)}, found.Nodes)
	}
}

// Closed reports whether the presearch has left nothing for the quick search to find.
func (s *presearch) Closed() bool {
	return s != nil && s.found.X != nil && s.found.Upper > -bracket.Inf && bracket.Agree(s.found.Lower, s.found.Upper)
}

// takePresearch takes up what the presearch has found, and leaves its tree to the later rounds.
func (in *instance) takePresearch(ctx context.Context) {
	s, early := &in.found, in.presearch
	if in.presearch = nil; early == nil || s.base.One.Closed() && !early.Closed() {
		return
	}
	s.tree = early.tree
	s.tree.Inform(branch.Start{Point: s.point, Lower: s.base.Bound(), Matrix: in.relaxed.solution.X})
	in.takeBranching(ctx, early.found)
}
