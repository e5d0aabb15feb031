// Package verdict decides on the tree of bags whether a model's QOP, CPP and DNN values agree, and in
// which bags a gap opens. It never solves the DNN of the whole: it brackets it by small regions.
package verdict

import (
	"context"
	"math"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/chordal"
	"cliquelab/solver/internal/memo"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/tolerance"
)

// Amounts of work, in units of about a nanosecond.
const (
	// A forest whose relaxation is forecast beyond wholeWork is judged in windows of windowWork, until a
	// gap is shown or mostWork is spent.
	wholeWork, windowWork, mostWork = 6e9, 1e9, 10e9
	// The regions may take verdictWork until the verdict is known, and then valueWork to pin the DNN value
	// down and find more gaps.
	verdictWork, valueWork = 8e9, 0.2e9
)

// clearGap is the multiple of the tolerance from which no more gain is sought for the verdict.
const clearGap = 1.25

// Verdict is what has been shown of the relaxations.
type Verdict struct {
	// DNN brackets the DNN value.
	DNN bags.Range
	// Rule, unless empty, says why the three values are equal.
	Rule string
	// Burer says that the CPP value is the QOP's, and Chordal that the DNN value is the chordal one.
	Burer, Chordal bool
	// Gaps holds, for each bag in which a gap is proved to open, an even share of what its region gains on the point.
	Gaps map[int]float64
	// Doubt completes "the DNN value is not known, because ...".
	Doubt string
}

// Options spare Decide work. Threads and Memo change no result.
type Options struct {
	// Relaxation, unless nil, is the chordal relaxation of the model on its tree.
	Relaxation *chordal.Relaxation
	// GapKnown says that only the place of a gap is sought, which is worth valueWork.
	GapKnown bool
	Threads  int
	Memo     *memo.Cache
}

// judge adds up what the windows show. They share no free variable and no term joins them, so their
// gains add up, and so do their shortfalls if no tree was cut.
type judge struct {
	*Verdict
	Options
	ctx  context.Context
	tree *bags.Tree
	// allowed is the distance at which two values agree, and needed the gain that still lacks for a gap.
	allowed, needed float64
	work            float64
}

// Decide judges a model whose best point is known.
func Decide(ctx context.Context, m *bags.Model, t *bags.Tree, best bags.Answer, options Options) *Verdict {
	if unit := unitOf(m); unit < tolerance.SmallUnit {
		return inUnits(ctx, m, t, best, options, unit)
	}
	v := &Verdict{DNN: bags.Range{Lower: best.Lower, Upper: best.Upper}, Rule: rules.ExactModel(ctx, m, t), Burer: rules.BurerModel(m), Gaps: map[int]float64{}}
	if v.Rule != "" {
		return v
	}
	core := window{Part: bags.Part{Model: m, Whole: every(len(m.Variables))}, x: best.X, tree: t, relaxation: options.Relaxation, share: 1}
	if options.Relaxation == nil {
		core = undominated(m, best.X)
	}
	value, size := bags.Evaluate(core.Objective, core.x)
	j := &judge{Verdict: v, Options: options, ctx: ctx, tree: t, allowed: tolerance.Agreement * max(1, math.Abs(best.Upper))}
	j.needed = value - best.Lower + clearGap*j.allowed
	v.Doubt = "the regions that would settle it are too large, or their relaxations were not solved to six digits"
	short, gained := tolerance.MessageRounding*size, 0.0
	for w := range core.windows() {
		if j.needed < 0 || j.work > mostWork || ctx.Err() != nil && w.relaxation == nil {
			short, v.Doubt = math.Inf(1), "the relaxation on its bags is too large to solve"
			break
		}
		below, gain := j.bracket(w)
		short, gained, j.needed = short+below, gained+gain, j.needed-gain
	}
	v.DNN.Upper = min(best.Upper, value-gained)
	v.DNN.Lower = min(value-short, v.DNN.Upper)
	v.Chordal = short-gained <= j.allowed && rules.BinarySeparators(m, t)
	return v
}

// bracket returns the most and the least by which the DNN of a window lies below its point.
func (j *judge) bracket(w window) (short, gained float64) {
	s := j.begin(w)
	narrower, differs := w.narrowed()
	// Far bounds and big coefficients stall the method, and a narrower model may still show a gap.
	if r := s.relaxation; r != nil && (!differs || s.short <= j.allowed/tolerance.Agreement || r.Value-r.Bound <= j.allowed) {
		s.run()
	}
	if gained = s.gained; differs && gained <= j.needed && s.short-gained > s.allowed {
		second := j.begin(narrower)
		second.limit /= 4
		second.run()
		gained = max(gained, second.gained)
	}
	if w.onlyGaps {
		return math.Inf(1), gained
	}
	return s.short, gained
}

// Forecast is about the work of the largest relaxation that Decide solves, in nanoseconds.
func Forecast(t *bags.Tree) float64 { return min(chordal.Forecast(t), wholeWork) }
