package ordinary

import (
	"context"
	"math"

	"cliquelab/solver/internal/bags/chordal"
	"cliquelab/solver/internal/bags/refine"
	"cliquelab/solver/internal/bags/verdict"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/subproblem"
)

// drawnWork is what a relaxation may take that is solved only for its parabolas, or for the place of a gap.
const drawnWork = 0.8e9

// Judge seeks the verdict once the cliques have had their turn, unless they show the values to be equal.
func (r *Route) Judge(ctx context.Context, t *subproblem.Table, options Options) {
	if r == nil || !r.sameRelaxation() {
		return
	}
	whole := claim.Of(t, "")
	whole.Check(r.problem, t.CrossCheck)
	known := whole.Equivalence()
	r.Apply(whole)
	r.resume(ctx, t, whole, options)
	if whole.X == nil {
		return
	}
	best, qop := r.Best, whole.Etas[bracket.QOP]
	best.Lower, best.Upper, best.X = qop.Bound(), qop.One.Upper, r.Values(whole.X)
	// Where a gap is proved, only its place is sought. That is worth little work on bags that are nearly the whole.
	locate := known == subproblem.ProvedGap && (refine.Quick(r.Tree) || chordal.Forecast(r.Tree) <= drawnWork)
	if locate || known == subproblem.Undecided && !t.CrossCheck {
		r.Verdict = verdict.Decide(ctx, r.Model, r.Tree, best, verdict.Options{Relaxation: r.Relaxation, GapKnown: locate, Threads: options.Threads, Memo: options.Memo})
		t.CutShort(ctx)
		r.fillClique(t)
	}
	if options.Parabolas && r.Relaxation == nil && chordal.Forecast(r.Tree) <= drawnWork {
		r.Relaxation = chordal.Solve(ctx, r.Model, r.Tree, chordal.Options{Near: best.X, Threads: options.Threads, Memo: options.Memo})
	}
}

// Apply adds what the bags have shown to a claim, before it is checked. A value that the cliques have
// settled stays as it is, unless the bags have a better point.
func (r *Route) Apply(whole *claim.Claim) {
	if r == nil {
		return
	}
	etas := &whole.Etas
	best := &etas[bracket.QOP]
	upper := r.Best.Upper
	better := upper < best.One.Upper && !bracket.Agree(upper, best.One.Upper) || whole.X == nil && best.One.Upper > -bracket.Inf
	if r.replaced {
		whole.Etas, whole.Exact = bracket.Unsolved(), false
	}
	// A part that is unbounded makes all three values so. One that is infeasible says nothing of the relaxations.
	for cone := range etas {
		if r.replaced && r.Best.X == nil && (cone == bracket.QOP || upper < 0) {
			etas[cone] = from(upper, upper)
		}
	}
	if r.Best.X != nil && (better || r.replaced) {
		whole.X = r.nodes(r.Best.X)
		for cone := range etas {
			if eta := &etas[cone]; eta.Bound() > upper && !bracket.Agree(eta.Bound(), upper) {
				*eta, whole.Exact = bracket.Unknown, false
			}
			etas[cone].AtMost(from(-bracket.Inf, upper))
		}
		best.One.Upper = upper
	}
	if !best.Settled() && r.Best.Lower <= best.One.Upper {
		best.AtLeast(from(r.Best.Lower, bracket.Inf))
	}
	v := r.Verdict
	if v == nil || whole.X == nil {
		return
	}
	whole.GapInBag = len(v.Gaps) > 0
	if dnn := &etas[bracket.DNN]; !dnn.Settled() && v.DNN.Lower <= dnn.One.Upper && v.DNN.Upper >= dnn.Bound() {
		dnn.AtLeast(from(v.DNN.Lower, bracket.Inf))
		dnn.AtMost(from(-bracket.Inf, v.DNN.Upper))
		whole.Exact = whole.Exact || v.Rule != "" && best.Settled()
	}
	if hull := &etas[bracket.CPP]; !hull.Settled() {
		if hull.AtLeast(etas[bracket.DNN]); v.Burer && best.Bound() <= hull.One.Upper {
			hull.AtLeast(*best)
		}
	}
	if r.replaced && whole.Cause == "" && !etas[bracket.DNN].Settled() {
		whole.Cause = v.Doubt
	}
}

func from(lower, upper float64) bracket.Eta {
	return bracket.Eta{One: bracket.Range(lower, upper), Zero: bracket.ZeroOrRay}
}

// fillClique gives a replaced clique its values, if it is the only one at the constant node and the
// others there are settled: they are those of the whole, less the rest.
func (r *Route) fillClique(t *subproblem.Table) {
	only := -1
	for c := range t.Outcomes {
		if !r.Replaces(c) || t.Tree.Parent(c) >= 0 {
			continue
		}
		if only >= 0 || t.Tree.Cliques[c].Separator != 0 {
			return
		}
		only = c
	}
	if only < 0 {
		return
	}
	whole, out := claim.Of(t, ""), &t.Outcomes[only]
	r.Apply(whole)
	out.Etas = bracket.Etas{}
	rest := t.Total()
	if out.Etas = bracket.Unsolved(); !rest.Settled() || math.IsInf(rest.Etas[bracket.DNN].One.Upper+rest.Etas[bracket.QOP].One.Upper, 0) {
		return
	}
	for cone, eta := range whole.Etas {
		other := rest.Etas[cone]
		out.Etas[cone] = from(eta.Bound()-other.One.Upper, eta.One.Upper-other.One.Upper)
	}
	if out.Exact = whole.Exact; r.Verdict.Burer {
		out.Rules |= rules.Burer
	}
}
