package ordinary

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/chordal"
	"cliquelab/solver/internal/bags/refine"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/search/barrier"
	"cliquelab/solver/internal/subproblem"
)

// The lower estimates get a first turn of firstTurn nanoseconds of work and firstSolves relaxations of
// the whole. Each further turn is as long as all before it, and is earned by leaving at most narrowing
// of the gap. Otherwise the cliques have their turn.
const firstTurn, firstSolves, narrowing = 0.5e9, 3, 0.7

// reportWork is the work between two reports of progress.
const reportWork = 0.2e9

// estimate refines lower estimates for as long as that pays.
func (r *Route) estimate(ctx context.Context, t *subproblem.Table, options Options) {
	// A model that is convex but for its integers has a faster route of its own, which goes first. So do
	// the cliques of one that may be unbounded.
	if !refine.Quick(r.Tree) || barrier.New(ctx, &r.Model.Model) != nil {
		return
	}
	if r.estimates = refine.New(ctx, r.Model, r.Tree, options.Threads); r.estimates == nil || !r.estimates.Bounded {
		return
	}
	defer readyForPeeks(t)()
	gap, turn := math.Inf(1), firstTurn+firstSolves*chordal.Forecast(r.Tree)
	for spent := 0.0; ; turn = spent {
		r.advance(ctx, t, turn, func() {
			r.replaced = r.Best.X != nil
			options.Between(from(r.Best.Lower, r.Best.Upper), 1, false)
		})
		left := r.Best.Upper - r.Best.Lower
		if r.Best.Doubt == "" || t.CutShort(ctx) || !(left < narrowing*gap) {
			break
		}
		gap, spent = left, spent+turn
	}
	r.replaced = r.Best.X != nil && (r.Best.Doubt == "" || ctx.Err() != nil)
}

// readyForPeeks fills in a table on which no clique has had its turn, since a peek reads it.
func readyForPeeks(t *subproblem.Table) (undo func()) {
	before := slices.Clone(t.Outcomes)
	for c := range t.Outcomes {
		t.Outcomes[c] = leftToBags()
	}
	return func() { copy(t.Outcomes, before) }
}

// resume gives the time that is left to the lower estimates, if the cliques have ended with a gap.
func (r *Route) resume(ctx context.Context, t *subproblem.Table, whole *claim.Claim, options Options) {
	if r.costly == nil || r.replaced || t.CrossCheck || whole.Etas[bracket.QOP].Settled() || ctx.Err() != nil {
		return
	}
	if r.estimates == nil {
		if r.estimates = refine.New(ctx, r.Model, r.Tree, options.Threads); r.estimates == nil {
			return
		}
	}
	if whole.X != nil {
		r.estimates.Offer(ctx, r.Values(whole.X))
	}
	r.advance(ctx, t, math.Inf(1), func() { options.Between(from(r.Best.Lower, r.Best.Upper), 1, false) })
	t.CutShort(ctx)
	r.Apply(whole)
	if r.reported {
		options.Between(whole.Etas[bracket.QOP], 0, true)
	}
}

// advance lets the estimates do some work, and reports on the way. A search that ends at once reports nothing.
func (r *Route) advance(ctx context.Context, t *subproblem.Table, work float64, report func()) {
	for work > 0 {
		before, boxes := r.estimates.Spent()
		slice := min(work, reportWork)
		r.take(r.estimates.Advance(ctx, slice))
		after, more := r.estimates.Spent()
		t.Regions.Add(int64(more - boxes))
		ended := after < before+slice || r.Best.Doubt == "" || ctx.Err() != nil
		if r.reported = r.reported || !ended; r.reported {
			report()
		}
		if work -= after - before; ended {
			return
		}
	}
}

// take keeps the better of each side.
func (r *Route) take(found bags.Answer) {
	if r.Best.Upper < found.Upper {
		found.Upper, found.X = r.Best.Upper, r.Best.X
	}
	found.Lower = min(max(found.Lower, r.Best.Lower), found.Upper)
	r.Best, r.How, r.Relaxation = found, "lower estimates on the tree of bags", r.estimates.Relaxation
}
