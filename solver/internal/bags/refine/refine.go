// Package refine solves a model on its tree of bags where the messages have no closed form. Each bag
// passes up the parabola of the chordal relaxation, which is a lower estimate of its message. Regions
// in which that falls short are solved globally under the parabolas at their boundaries, by the same
// method, and their gains add up. docs/methods/refine.md has the method and its limits.
package refine

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/chordal"
	"cliquelab/solver/internal/tolerance"
)

// A tree is declined if its relaxation is forecast beyond mostWork, or if it has a bag beyond largestBag.
const mostWork, largestBag = 30e9, 16

var infinity = math.Inf(1)

// Search is a solve that can be resumed. It does not depend on the number of threads.
type Search struct {
	// Relaxation is the chordal relaxation of the model on the given tree, once solved, and may stay nil.
	Relaxation *chordal.Relaxation

	top *search
}

// New prepares a search, or returns nil if the tree is too wide or too large, or if a variable has no
// finite range. Dense methods do better on the first, and the bounds need the last.
func New(ctx context.Context, m *bags.Model, t *bags.Tree, threads int) *Search {
	if t.Len() == 0 || t.Largest() > largestBag || chordal.Forecast(t) > mostWork {
		return nil
	}
	top := newSearch(ctx, m)
	top.residual = tolerance.EstimateResidual
	root := top.open[0]
	if slices.ContainsFunc(m.Implied, endless) {
		if root.domains = top.enclose(ctx); root.domains == nil {
			return nil
		}
	} else {
		top.tree = t
	}
	top.threads, top.widths = threads, make([]float64, len(m.Variables))
	for v, r := range top.within(root.domains, 0).Implied {
		// Rows may leave a variable a single value, which says nothing of its units.
		hull := m.Hull(v)
		top.widths[v] = max(r.Upper-r.Lower, min(hull.Upper-hull.Lower, max(1, r.Reach())), tolerance.Epsilon)
	}
	return &Search{top: top}
}

func endless(r bags.Range) bool { return math.IsInf(r.Reach(), 0) }

// Advance searches until the bounds agree, about so many nanoseconds of work are spent, ctx ends, or it
// can do no more.
func (s *Search) Advance(ctx context.Context, work float64) bags.Answer {
	top := s.top
	for end := top.work + work; top.work < end && ctx.Err() == nil; {
		if !top.step(ctx, tolerance.EstimateGoal*top.allowance()) {
			break
		}
	}
	s.Relaxation = top.first
	answer := bags.Answer{Lower: top.lower(), Upper: top.upper, X: slices.Clone(top.best)}
	switch {
	case answer.Lower == infinity:
		// The relaxations' word for it is not a proof that the gate could check.
		answer.Lower, answer.Doubt = -infinity, "its relaxations found no feasible point"
	case answer.Upper-answer.Lower <= top.allowance():
	case ctx.Err() != nil:
		answer.Doubt = "the run was stopped"
	default:
		answer.Doubt = "the lower estimates were not refined far enough"
	}
	return answer
}

// allowance is the gap at which the best value counts as optimal.
func (s *search) allowance() float64 {
	if s.best == nil {
		return tolerance.Agreement
	}
	return tolerance.Agreement * max(1, math.Abs(s.upper))
}
