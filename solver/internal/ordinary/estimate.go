package ordinary

import (
	"context"
	"math"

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

// estimate refines lower estimates for as long as that pays.
func (r *Route) estimate(ctx context.Context, t *subproblem.Table, options Options) {
	// A model that is convex but for its integers has a faster route of its own, which goes first.
	if r.estimates = refine.New(ctx, r.Model, r.Tree, options.Threads); r.estimates == nil || barrier.New(ctx, &r.Model.Model) != nil {
		return
	}
	gap, turn := math.Inf(1), firstTurn+firstSolves*chordal.Forecast(r.Tree)
	for spent := 0.0; ; turn = spent {
		r.take(r.estimates.Advance(ctx, turn))
		left := r.Best.Upper - r.Best.Lower
		if r.Best.Doubt == "" || t.CutShort(ctx) || !(left < narrowing*gap) {
			break
		}
		gap, spent = left, spent+turn
	}
	r.replaced = r.Best.X != nil && (r.Best.Doubt == "" || ctx.Err() != nil)
}

// resume gives the time that is left to the lower estimates, if the cliques have ended with a gap.
func (r *Route) resume(ctx context.Context, t *subproblem.Table, whole *claim.Claim) {
	if r.estimates == nil || r.replaced || whole.Etas[bracket.QOP].Settled() || ctx.Err() != nil {
		return
	}
	r.take(r.estimates.Advance(ctx, math.Inf(1)))
	t.CutShort(ctx)
	r.Apply(whole)
}

func (r *Route) take(found bags.Answer) {
	found.Lower = min(max(found.Lower, r.Best.Lower), found.Upper)
	r.Best, r.How, r.Relaxation = found, "lower estimates on the tree of bags", r.estimates.Relaxation
}
