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

// runPresearch searches a fresh scenario of the first round, unless a rule says that its DNN will do.
func (sc *scenario) runPresearch(ctx context.Context) {
	start := branch.Start{Lower: -bracket.Inf}
	if known := sc.out.Etas[bracket.QOP]; sc.out.direct != nil && sc.childrenClosed() && sc.incumbent != nil {
		start = branch.Start{Point: sc.incumbent, Lower: known.Bound()}
	}
	if n := sc.base.N; sc.Round.Presearching == 0 || n < presearchFrom && start.Point == nil || n > largestPresearched || sc.relaxed.done || sc.found.done ||
		sc.base.Separator == clique.NoSeparator || ctx.Err() != nil {
		return
	}
	hoped := rules.Holding(ctx, sc.problem, rules.Facts{Feasible: rules.Yes, NonnegativeAtZero: rules.Yes})
	if hoped.Exact() {
		return
	}
	tree := branch.New(sc.base, start)
	found := tree.Advance(ctx, sc.Round.Presearching/2, 0)
	// The gap to aim at is known only once there is a point.
	gap := tolerance.SearchAim * tolerance.Agreement * bracket.Eta{One: bracket.Range(found.Lower, found.Upper)}.Size()
	found = tree.Advance(ctx, sc.Round.Presearching/2, gap)
	sc.presearch = &presearch{tree, found}

	if sc.OnPresearch != nil && len(sc.Outcomes) == 1 && sc.clique.Separator == 0 && found.Lower < bracket.Inf && found.Upper > -bracket.Inf {
		constant := sc.Tree.Diagonal[0]
		sc.OnPresearch(bracket.Eta{One: bracket.Range(constant+found.Lower, constant+found.Upper)}, found.Nodes)
	}
}

// Closed reports whether the presearch has left nothing for the quick search to find.
func (s *presearch) Closed() bool {
	return s != nil && s.found.X != nil && s.found.Upper > -bracket.Inf && bracket.Agree(s.found.Lower, s.found.Upper)
}

// takePresearch takes up what the presearch has found, and leaves its tree to the later rounds.
func (sc *scenario) takePresearch(ctx context.Context) {
	s, early := &sc.found, sc.presearch
	if sc.presearch = nil; early == nil || s.base.One.Closed() && !early.Closed() {
		return
	}
	s.tree = early.tree
	s.tree.Inform(branch.Start{Point: s.point, Lower: s.base.Bound(), Matrix: sc.relaxed.solution.X})
	sc.takeBranching(ctx, early.found)
}
