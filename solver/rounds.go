package solver

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"cliquelab/solver/internal/parallel"
)

// round is one pass from the leaves to the root. The first visits every clique, and the later
// ones only those that are still open. Work is counted, never timed, so rounds repeat exactly.
type round struct {
	number int
	// The work that a clique may spend on each cone, in units of about a nanosecond.
	relaxing, bracketing, branching int64
	// scouting is the work of the search before a large DNN, in the first round only.
	scouting int64
	// gaps holds the gap at which each clique's search may stop, or skipped. It is nil in the first round.
	gaps []float64
	// last says that the QOP of the whole has had its turn, and the other values now have theirs.
	last bool
}

const skipped = -1

func (p *round) visits(c int) bool { return p.gaps == nil || p.gaps[c] != skipped }

// solve runs all the rounds.
func (r *run) solve(ctx context.Context) error {
	large := 0
	for c := range r.tree.Cliques {
		if len(r.tree.Cliques[c].Nodes) >= largeClique {
			large++
		}
	}
	r.round = round{relaxing: max(share(firstRelaxing, large), leastRelaxing), scouting: share(firstScouting, large)}
	if err := r.leavesToRoot(ctx, (*worker).solveClique); err != nil {
		return err
	}
	if err := r.closeGap(ctx); err != nil {
		return err
	}
	if err := r.lastRound(ctx); err != nil {
		return err
	}
	r.rescueExactly(ctx)
	return nil
}

func share(work int64, cliques int) int64 { return max(work/int64(max(cliques, 1)), leastShare) }

// closeGap gives the open cliques equal and growing shares of work, until the QOP of the whole is
// closed or no search can go on.
func (r *run) closeGap(ctx context.Context) error {
	work, progress := int64(firstBranching), newProgress(r)
	r.round.scouting = 0
	for tightened := 0; ; {
		whole := r.total()
		qop := whole.worths[coneQOP]
		open, nested, size := 0, false, qop.size()
		// In small units a bound agrees with the point long before it tells whether there is a gap.
		// Beside a DNN value of 0 the point may only be approaching it, so that search is kept short.
		verdict := whole.equivalence()
		undecided := qop.settled() && whole.worths[coneDNN].clearlyBelow(qop.one.upper) &&
			(verdict == Undecided || verdict == Observed && work <= rayWork)
		if undecided {
			size = min(size, math.Abs(qop.one.upper))
		}
		for ; (undecided || !qop.settled()) && tightened <= mostTightenings; tightened++ {
			target := aim * agreement * size / math.Pow(tightening, float64(tightened))
			if open, nested = r.plan(target, tightened > 0); open > 0 {
				break
			}
		}
		progress.tell(qop, open, open == 0 || ctx.Err() != nil)
		if open == 0 || r.cutShort(ctx) {
			return nil
		}
		r.answerPeek(ctx)

		r.round.number++
		r.round.branching = work
		r.advanced.Store(false)
		if err := r.leavesToRoot(ctx, (*worker).revisit); err != nil {
			return err
		}
		if !r.advanced.Load() {
			tightened++
			continue
		}
		// Short rounds keep the progress flowing. But a parent starts afresh whenever a child
		// improves, so it needs ever longer ones.
		if work < longRound || nested && work < longestRound {
			work *= 2
		}
	}
}

// plan chooses the cliques whose gaps keep the whole from closing to target. A gap g below a
// separator k costs the whole about g x[k]^2, so each open clique gets an equal part of the target,
// divided by that square. With slack, a clique that is closed but for its numerical error counts too.
func (r *run) plan(target float64, slack bool) (chosen int, nested bool) {
	open := func(out *outcome) bool {
		qop := &out.worths[coneQOP]
		return !out.final && (!qop.one.closed() || slack && qop.slack > 0)
	}
	parts := 0
	for c := range r.outcomes {
		if open(&r.outcomes[c]) {
			parts++
		}
	}
	gaps := r.clearGaps()
	for c := len(gaps) - 1; c >= 0; c-- {
		out, parent, gap := &r.outcomes[c], r.tree.Cliques[c].Parent, target/float64(max(parts, 1))
		if !open(out) || parent >= 0 && gaps[parent] == skipped {
			continue
		}
		if parent >= 0 {
			gap = min(gaps[parent]/r.separatorSquare(c), largestValue)
		}
		if out.worths[coneQOP].width() > gap {
			gaps[c], chosen, nested = gap, chosen+1, nested || parent >= 0
		}
	}
	return chosen, nested
}

func (r *run) clearGaps() []float64 {
	if r.round.gaps == nil {
		r.round.gaps = make([]float64, len(r.outcomes))
	}
	for c := range r.round.gaps {
		r.round.gaps[c] = skipped
	}
	return r.round.gaps
}

// separatorSquare is the largest square that clique c's separator has in any solution of the parent.
func (r *run) separatorSquare(c int) float64 {
	clique := &r.tree.Cliques[c]
	square := max(r.unit[clique.Separator]*r.unit[clique.Separator], leastSquare)
	if above := r.outcomes[clique.Parent].open; above != nil {
		node := r.attachmentOf(c)
		for _, l := range above.loads {
			square = max(square, l.square(node))
		}
	}
	return min(square, largestValue)
}

// anyOpen reports whether more work could close a value of some clique.
func (r *run) anyOpen() bool {
	var found atomic.Bool
	parallel.Ranges(len(r.outcomes), func(from, to int) {
		for c := from; c < to && !found.Load(); c++ {
			if out := &r.outcomes[c]; !out.final && !out.settled() {
				found.Store(true)
			}
		}
	})
	return found.Load()
}

// lastRound shares a fixed amount of work among the cliques that still have a value open.
func (r *run) lastRound(ctx context.Context) error {
	if !r.anyOpen() {
		return nil
	}
	var gaps []float64
	open := 0
	for c := range r.outcomes {
		out := &r.outcomes[c]
		if !out.final && !out.settled() {
			if open++; gaps == nil {
				gaps = r.clearGaps()
			}
			gaps[c] = 0
		}
		if gaps == nil || gaps[c] == skipped {
			continue
		}
		gaps[c] = aim * agreement * out.worths[coneQOP].size()
		if parent := r.tree.Cliques[c].Parent; parent >= 0 && !r.outcomes[parent].final {
			gaps[parent] = 0
		}
	}
	if r.cutShort(ctx) {
		return nil
	}
	r.round = round{
		number: r.round.number + 1, gaps: gaps, last: true,
		relaxing: share(lastRelaxing, open), bracketing: share(lastBracketing, open), branching: share(lastBranching, open),
	}
	// A settled clique is solved again only if a child has changed.
	changed := make([]bool, len(r.outcomes))
	return r.leavesToRoot(ctx, func(w *worker, ctx context.Context, c int) {
		out := &r.outcomes[c]
		if out.settled() && !slices.ContainsFunc(r.tree.Cliques[c].Children, func(child int) bool { return changed[child] }) {
			return
		}
		before := *out
		w.revisit(ctx, c)
		changed[c] = out.worths != before.worths || out.exact != before.exact
	})
}

// cutShort reports whether the run has been told to end, and notes it for the Result.
func (r *run) cutShort(ctx context.Context) bool {
	if ctx.Err() == nil {
		return false
	}
	r.stopped.Store(true)
	return true
}
