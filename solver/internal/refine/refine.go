// Package refine decides which cliques get more work, and when to stop.
package refine

import (
	"context"
	"math"
	"sync/atomic"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/parallel"
	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/internal/schedule"
	"cliquelab/solver/internal/subproblem"
	"cliquelab/solver/internal/tolerance"
)

// Amounts of work, in units of about a nanosecond.
const (
	// The first round shares firstRelaxing among the large cliques.
	firstRelaxing = 1_500_000_000
	// LeastRelaxing is the least that each of them gets.
	LeastRelaxing = 100_000_000
	// The round also shares firstPresearching among them, for the searches that run before their DNNs.
	firstPresearching = 300_000_000
	// A search's share doubles up to longRound, and up to longestRound if open cliques are nested.
	longRound, longestRound = 200_000_000, 8_000_000_000
	// The last round shares these among the cliques that are left, with leastShare for each.
	lastRelaxing, lastBracketing, lastBranching = 3_000_000_000, 500_000_000, 1_000_000_000
	leastShare                                  = 2_000_000
)

// When all searches have met their gaps and the whole is still open, the gaps are divided by tightening.
const tightening, mostTightenings = 4, 6

// rescueRound is the round after which Rescue is asked. By then a clique has had some 30 ms.
const rescueRound = 4

// Step is the recursion's step in the paper's case.
type Step = recursion.Step[subproblem.Outcome]

// Rounds runs the recursion over a table, again and again where it stays open.
type Rounds struct {
	*subproblem.Table
	Threads int
	// NewStep makes the step of one thread in one round.
	NewStep func(context.Context) Step
	// Between hears the QOP of the whole and the number of open cliques while no worker is running.
	// Final says that no further round of the search follows.
	Between func(qop bracket.Eta, open int, final bool)
	// Rescue, unless nil, is asked once, when the search has not closed soon. If it reports that it has
	// settled the QOP of the whole by other means, the search ends.
	Rescue func() bool
	// Abandon, unless nil, is asked between the rounds while the QOP of the whole is open. If it agrees,
	// no further round follows.
	Abandon func() bool

	// Abandoned says that it has.
	Abandoned bool

	rescued bool
}

// Run solves every clique once, closes the QOP of the whole, and then gives the other values their turn.
func (r *Rounds) Run(ctx context.Context) error {
	large := 0
	for c := range r.Tree.Cliques {
		if len(r.Tree.Cliques[c].Nodes) >= subproblem.LargeClique {
			large++
		}
	}
	r.Round = subproblem.Round{Relaxing: max(share(firstRelaxing, large), LeastRelaxing), Presearching: share(firstPresearching, large)}
	if err := r.pass(ctx, r.NewStep); err != nil {
		return err
	}
	if err := r.closeGap(ctx); err != nil || r.Abandoned {
		return err
	}
	return r.lastRound(ctx)
}

// pass is one recursion from the leaves to the root, over the cliques of the round.
func (r *Rounds) pass(ctx context.Context, newStep func(context.Context) Step) error {
	return schedule.Up(ctx, r.Tree, r.Threads, r.Round.Visits, r.Outcomes, newStep)
}

func share(work int64, cliques int) int64 { return max(work/int64(max(cliques, 1)), leastShare) }

// closeGap gives the open cliques equal and growing shares of work, until the QOP of the whole is
// closed or no search can go on.
func (r *Rounds) closeGap(ctx context.Context) error {
	work := int64(subproblem.FirstBranching)
	r.Round.Presearching = 0
	for tightened := 0; ; {
		whole := r.Total()
		qop := whole.Etas[bracket.QOP]
		if r.Abandoned = !qop.Settled() && r.Abandon != nil && r.Abandon(); r.Abandoned {
			return nil
		}
		open, nested, size := 0, false, qop.Size()
		// In small units a bound agrees with the point long before it tells whether there is a gap.
		// Beside a DNN value of 0 the point may only be approaching it, so that search is kept short.
		verdict := whole.Equivalence()
		undecided := qop.Settled() && whole.Etas[bracket.DNN].ClearlyBelow(qop.One.Upper) &&
			(verdict == subproblem.Undecided || verdict == subproblem.Observed && work <= subproblem.RayWork)
		if undecided {
			size = min(size, math.Abs(qop.One.Upper))
		}
		for ; (undecided || !qop.Settled()) && tightened <= mostTightenings; tightened++ {
			target := tolerance.SearchAim * tolerance.Agreement * size / math.Pow(tightening, float64(tightened))
			if open, nested = r.plan(target, tightened > 0); open > 0 {
				break
			}
		}
		if open > 0 && !undecided && r.Round.Number == rescueRound && r.Rescue != nil && r.Rescue() {
			r.rescued, open = true, 0
		}
		r.Between(qop, open, open == 0 || ctx.Err() != nil)
		if open == 0 || r.CutShort(ctx) {
			return nil
		}

		r.Round.Number++
		r.Round.Branching = work
		r.Branched.Store(false)
		if err := r.pass(ctx, r.NewStep); err != nil {
			return err
		}
		if !r.Branched.Load() {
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
// divided by that square. If withErrors, a clique that is closed but for its numerical error counts too.
func (r *Rounds) plan(target float64, withErrors bool) (chosen int, nested bool) {
	open := func(out *subproblem.Outcome) bool {
		qop := &out.Etas[bracket.QOP]
		return !out.Final && (!qop.One.Closed() || withErrors && qop.Error > 0)
	}
	parts := 0
	for c := range r.Outcomes {
		if open(&r.Outcomes[c]) {
			parts++
		}
	}
	gaps := r.clearGaps()
	for c := len(gaps) - 1; c >= 0; c-- {
		out, parent, gap := &r.Outcomes[c], r.Tree.Cliques[c].Parent, target/float64(max(parts, 1))
		if !open(out) || parent >= 0 && gaps[parent] == subproblem.Skipped {
			continue
		}
		if parent >= 0 {
			gap = min(gaps[parent]/r.SeparatorSquare(c), tolerance.LargestEta)
		}
		if out.Etas[bracket.QOP].Width() > gap {
			gaps[c], chosen, nested = gap, chosen+1, nested || parent >= 0
		}
	}
	return chosen, nested
}

func (r *Rounds) clearGaps() []float64 {
	if r.Round.Gaps == nil {
		r.Round.Gaps = make([]float64, len(r.Outcomes))
	}
	for c := range r.Round.Gaps {
		r.Round.Gaps[c] = subproblem.Skipped
	}
	return r.Round.Gaps
}

// anyOpen reports whether more work could close a value of some clique.
func (r *Rounds) anyOpen() bool {
	var found atomic.Bool
	parallel.Ranges(len(r.Outcomes), func(from, to int) {
		for c := from; c < to && !found.Load(); c++ {
			if out := &r.Outcomes[c]; !out.Final && !out.Settled() {
				found.Store(true)
			}
		}
	})
	return found.Load()
}

// lastRound shares a fixed amount of work among the cliques that still have a value open.
func (r *Rounds) lastRound(ctx context.Context) error {
	if !r.anyOpen() {
		return nil
	}
	var gaps []float64
	open := 0
	for c := range r.Outcomes {
		out := &r.Outcomes[c]
		if !out.Final && !out.Settled() {
			if open++; gaps == nil {
				gaps = r.clearGaps()
			}
			gaps[c] = 0
		}
		if gaps == nil || gaps[c] == subproblem.Skipped {
			continue
		}
		gaps[c] = tolerance.SearchAim * tolerance.Agreement * out.Etas[bracket.QOP].Size()
		if parent := r.Tree.Cliques[c].Parent; parent >= 0 && !r.Outcomes[parent].Final {
			gaps[parent] = 0
		}
	}
	if r.CutShort(ctx) {
		return nil
	}
	r.Round = subproblem.Round{
		Number: r.Round.Number + 1, Gaps: gaps, Last: true,
		Relaxing: share(lastRelaxing, open), Bracketing: share(lastBracketing, open), Branching: share(lastBranching, open),
	}
	if r.rescued {
		r.Round.Branching = leastShare
	}
	changed := make([]bool, len(r.Outcomes))
	return r.pass(ctx, func(ctx context.Context) Step { return &ifChanged{Step: r.NewStep(ctx), changed: changed} })
}

// ifChanged solves a settled clique again only if a child has changed.
type ifChanged struct {
	Step
	changed []bool
	clique  int
	below   bool
}

func (s *ifChanged) Begin(c int) {
	s.clique, s.below = c, false
	s.Step.Begin(c)
}

func (s *ifChanged) Add(child int, passed *subproblem.Outcome) {
	s.below = s.below || s.changed[child]
	s.Step.Add(child, passed)
}

func (s *ifChanged) Solve(out *subproblem.Outcome) {
	if before := *out; s.below || !out.Settled() {
		s.Step.Solve(out)
		s.changed[s.clique] = out.Etas != before.Etas || out.Exact != before.Exact
	}
}
