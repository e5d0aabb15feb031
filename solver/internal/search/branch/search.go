// Package branch solves one clique's QOP by branch and bound over pairs, integers and ranges. Two
// trees race and share their best point: one bounds its boxes by an LP with cuts, the other by the
// DNN. The method and its limits are in docs/methods/branch.md.
//
// Work is in about nanoseconds. A number that is added to a count of work is a measured cost.
package branch

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/lp/interval"
	"cliquelab/solver/internal/tolerance"
)

// Start is what is known before the search.
type Start struct {
	// Point is the best feasible point, or nil.
	Point []float64
	// Lower is a proved bound, or minus infinity.
	Lower float64
	// Matrix is the DNN solution, or nil.
	Matrix []float64
}

// Outcome brackets the clique's value.
type Outcome struct {
	// Lower is infinity if the clique is infeasible; Upper is minus infinity if it is unbounded.
	Lower, Upper float64
	// X is the best point, or nil. It belongs to the caller.
	X []float64
	// Nodes counts the regions bounded so far.
	Nodes int
	// Done says that more work cannot help; Reason says why if the bracket is still open.
	Done   bool
	Reason string
}

const (
	// The LP's tree has this much work to itself, which settles most small problems.
	headStart = 200_000_000
	// A DNN tree often starts behind and closes in a few levels. So it has at least an equal share
	// for its first trialNodes, if they cost less than trialWork each.
	trialNodes, trialWork = 32, 400_000_000
	// A node's cutting loop pauses when the work runs out, but within these limits.
	shortestVisit, longestVisit = 10_000_000, 200_000_000
	// The tree with the smaller gap gets from leastLead to mostLead times the other's work, and
	// blindLead times while the gaps cannot be compared.
	leastLead, mostLead, blindLead = 2, 12, 4
	// gapShare keeps the rounded difference of the bounds within the gap.
	gapShare = 0.99
	// Without a point, the gap is taken to be the share assumedGap of the bound.
	assumedGap = 0.1
)

// Search is a branch and bound that can be resumed.
type Search struct {
	p     *clique.Problem
	start Start
	// gap is the distance between the bounds that is being aimed at.
	gap float64

	m          *model
	propagator *interval.Propagator
	best       *incumbent
	// byLP or byDNN is nil if its relaxation cannot take the problem.
	byLP, byDNN *tree
	linear      *linear
	lifted      *lifted
	costs       pseudocosts
	// These count the work of the DNN, of tightening by LPs and of probing.
	liftedWork, tightening, probing int64
	// improvedAt is the work that had been spent when the best point last improved.
	improvedAt int64
}

// New prepares a search of p, which has a separator and is kept. It does no work yet.
func New(p *clique.Problem, start Start) *Search {
	start.Point, start.Matrix = slices.Clone(start.Point), slices.Clone(start.Matrix)
	return &Search{p: p, start: start}
}

func (s *Search) prepare(ctx context.Context) {
	s.m = newModel(ctx, s.p)
	s.propagator, s.best = s.m.propagator(), newIncumbent(ctx, s.m, s.start.Point)
	if s.m.columns() <= maxColumns {
		s.linear, s.byLP, s.costs = newLinear(ctx, s.m), newTree(s.m.root), newPseudocosts(len(s.m.variables))
	}
	if len(s.m.products) > 0 || len(s.m.Pairs) > 0 {
		s.byDNN = newTree(s.m.root)
	}
}

// Inform tells a search that has begun of what has been found elsewhere since.
func (s *Search) Inform(news Start) {
	s.start.Lower, s.start.Matrix = max(s.start.Lower, news.Lower), slices.Clone(news.Matrix)
	if news.Point != nil {
		s.best.adopt(news.Point)
	}
}

// Advance searches until Upper - Lower <= gap, the work is spent or ctx ends.
func (s *Search) Advance(ctx context.Context, work int64, gap float64) Outcome {
	if s.m == nil {
		s.prepare(ctx)
	}
	s.gap = max(gap, 0)
	for begun := s.spent(); s.spent()-begun < work && ctx.Err() == nil; {
		t := s.next()
		if t == nil {
			break
		}
		s.visit(ctx, t, work-(s.spent()-begun))
	}
	return s.outcome()
}

func (s *Search) visit(ctx context.Context, t *tree, work int64) {
	before, improvements := s.spent(), s.best.improvements
	if matrix := s.start.Matrix; matrix != nil {
		x, _ := s.m.readMatrix(matrix, s.m.root)
		s.best.descend(ctx, x, descentWork)
		s.start.Matrix = nil
	}
	if t == s.byDNN && s.lifted == nil {
		if s.lifted = newLifted(s.p, s.m.Shape); s.lifted == nil {
			s.byDNN = nil
			return
		}
		t.open[0].box = s.m.root.clone()
	}
	s.propagator.Work += 2000
	if s.propagator.DataError = s.best.dataError(); s.linear != nil {
		s.linear.lp.DataError = s.best.dataError()
	}
	if n := t.pop(); !s.prune(t, n) {
		if t.nodes++; t == s.byLP {
			s.visitLinear(ctx, n, min(max(work, shortestVisit), longestVisit))
		} else {
			s.visitLifted(ctx, n)
		}
	}
	s.anneal(ctx)
	t.work += s.spent() - before
	if s.best.improvements > improvements {
		s.improvedAt = s.spent()
		for _, t := range s.trees() {
			t.revive()
		}
	}
}

func (s *Search) trees() []*tree {
	return slices.DeleteFunc([]*tree{s.byLP, s.byDNN}, func(t *tree) bool { return t == nil })
}

// next returns the tree to work on, or nil if work cannot help.
func (s *Search) next() *tree {
	enough := s.enough()
	if s.lower() >= enough {
		return nil
	}
	live := slices.DeleteFunc(s.trees(), func(t *tree) bool { return t.finished(enough) })
	switch {
	case len(live) == 0:
		return nil
	case len(live) == 1 && live[0] == s.byDNN && s.byLP != nil && s.m.rounded && !s.best.exact && s.best.point != nil:
		return nil // The rows may have no exact solution, and then the DNN would discard every region.
	case len(live) == 1:
		return live[0]
	}
	if s.m.rounded && !s.best.exact {
		// Only the LP allows for the errors in the data.
		return s.byLP
	}
	// The DNN's root eliminates the linear rows once for each node, and cannot pause while it does.
	if cells := int64(s.p.N * len(s.p.Linear)); s.byDNN.nodes == 0 && s.byLP.work < cells*cells/10 {
		return s.byLP
	}
	lp, dnn := s.byLP.lower(), max(s.byDNN.lower(), s.start.Lower)
	lead := (enough - min(lp, dnn)) / (enough - max(lp, dnn))
	ratio := min(leastLead*lead*lead, mostLead)
	if math.IsNaN(ratio) {
		ratio = blindLead
	}
	if dnn > lp || s.byDNN.nodes == 0 {
		ratio = 1 / ratio
	}
	if t := s.byDNN; t.nodes < trialNodes && t.work < int64(t.nodes)*trialWork {
		ratio = min(ratio, 1)
	}
	if float64(s.byLP.work-headStart) > ratio*float64(s.byDNN.work) {
		return s.byDNN
	}
	return s.byLP
}

func (s *Search) spent() int64 {
	total := s.propagator.Work + s.best.work + s.liftedWork
	if s.linear != nil {
		total += s.linear.work()
	}
	if s.best.walker != nil {
		total += int64(s.best.walker.Work)
	}
	return total
}

// stepMargin is the share of the objective's step that allows for rounding errors.
func (s *Search) stepMargin(value float64) float64 {
	return tolerance.Negligible + tolerance.LinearResidual*(s.best.size+math.Abs(value)+math.Abs(s.m.constant))/s.m.step
}

// cutoff is the most that a point better than the best can be worth.
func (s *Search) cutoff() float64 {
	if value := s.best.value; s.m.step > 0 && !math.IsInf(value, 0) {
		return value - s.m.step*max(0, 1-s.stepMargin(value))
	}
	return s.best.value
}

// enough is the bound at which a box needs no more work: within the gap, or within rounding error.
func (s *Search) enough() float64 {
	return min(s.cutoff(), s.best.value-max(gapShare*s.gap, tolerance.ClosedGap*s.best.size))
}

// lower returns the best bound, raised to a value that the objective can take.
func (s *Search) lower() float64 {
	lower := s.start.Lower
	for _, t := range s.trees() {
		lower = max(lower, t.lower())
	}
	if step := s.m.step; step > 0 && !math.IsInf(lower, 0) {
		lower = max(lower, s.m.constant+step*math.Ceil((lower-s.m.constant)/step-s.stepMargin(lower)))
	}
	if lower >= s.cutoff() {
		return s.best.value
	}
	return lower
}

func (s *Search) outcome() Outcome {
	out := Outcome{Lower: s.lower(), Upper: s.best.value, X: slices.Clone(s.best.point)}
	reason := "the clique is too large for either relaxation"
	for _, t := range slices.Backward(s.trees()) {
		if out.Nodes += t.nodes; t.reason != "" {
			reason = t.reason
		}
	}
	switch {
	case out.Lower == out.Upper:
		out.Done = true
	case out.Upper-out.Lower <= s.gap || s.next() != nil:
	case out.Lower >= s.enough():
		out.Done, out.Reason = true, reasonRounding
	default:
		out.Done, out.Reason = true, reason
	}
	return out
}
