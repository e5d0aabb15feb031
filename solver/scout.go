package solver

import (
	"context"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/search/branch"
)

// scout is a short branch and bound that runs before the DNN of a large clique. It often closes the
// QOP in less time than the DNN takes, and otherwise gives the first point and bound.
type scout struct {
	tree  *branch.Search
	found branch.Outcome
}

// sendScout searches a fresh load of the first round, unless a rule says that its DNN will do.
func (w *worker) sendScout(ctx context.Context, l *load) {
	if n := l.base.N; w.round.scouting == 0 || n < scoutedFrom || n > largestSalvaged || l.relaxed.done || l.found.done ||
		l.base.Separator == clique.NoSeparator || ctx.Err() != nil {
		return
	}
	hoped := rules.Holding(l.problem, rules.Facts{Feasible: rules.Yes, NonnegativeAtZero: rules.Yes})
	if hoped.CPPIsDNN() && hoped.QOPIsCPP() {
		return
	}
	tree := branch.New(l.base, branch.Start{Lower: -infinity})
	found := tree.Advance(ctx, w.round.scouting/2, 0)
	// The gap to aim at is known only once there is a point.
	gap := aim * agreement * worth{one: span{found.Lower, found.Upper}}.size()
	found = tree.Advance(ctx, w.round.scouting/2, gap)
	l.scout = &scout{tree, found}

	if len(w.outcomes) == 1 && w.clique.Separator == 0 && found.Lower < infinity && found.Upper > -infinity {
		constant := w.tree.Diagonal[0]
		w.foretell(worth{one: span{constant + found.Lower, constant + found.Upper}}, found.Nodes)
	}
}

// closed reports whether the scout has left nothing for the quick search to find.
func (s *scout) closed() bool {
	return s != nil && s.found.X != nil && s.found.Upper > -infinity && agree(s.found.Lower, s.found.Upper)
}

// hearScout takes up what the scout has found, and leaves its tree to the later rounds.
func (w *worker) hearScout(ctx context.Context, l *load) {
	s, scout := &l.found, l.scout
	if l.scout = nil; scout == nil || s.base.one.closed() && !scout.closed() {
		return
	}
	s.tree = scout.tree
	s.tree.Inform(branch.Start{Point: s.point, Lower: s.base.bound(), Matrix: l.relaxed.solution.X})
	w.absorb(ctx, l, scout.found)
}
