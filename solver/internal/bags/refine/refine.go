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

// A tree of the forest is declined if its relaxation is forecast beyond mostWork, which bounds the memory,
// or if it has a bag beyond largestBag. The model is first relaxed as it stands if that is within plainWork.
const mostWork, plainWork, largestBag = 30e9, 6e9, 36

// The search is quick on bags of at most quickBag variables, if the model has so many times more. Dense
// methods do better on the others.
const quickBag, quickRatio = 16, 3

var infinity = math.Inf(1)

// Search is a solve that can be resumed. It does not depend on the number of threads.
type Search struct {
	// Relaxation is the chordal relaxation of the model on the given tree, once solved, and may stay nil.
	Relaxation *chordal.Relaxation
	// Bounded says that every variable has a finite range, if only from the cost of a first point.
	Bounded bool

	top *search
}

// Quick reports whether a tree is narrow and small enough for the search to go before the other routes.
func Quick(t *bags.Tree) bool {
	return t.Largest() <= min(quickBag, len(t.Owner)/quickRatio) && chordal.Forecast(t) <= mostWork
}

// New prepares a search, or returns nil if the tree is too wide or too large.
func New(ctx context.Context, m *bags.Model, t *bags.Tree, threads int) *Search {
	if t.Len() == 0 || t.Largest() > largestBag {
		return nil
	}
	top := newSearch(ctx, m)
	top.residual, top.threads, top.room = tolerance.EstimateResidual, threads, topHeld
	top.large = chordal.Forecast(t) > plainWork
	root := top.open[0]
	if slices.ContainsFunc(m.Implied, bags.Range.Unbounded) {
		root.domains = top.enclose(ctx)
	} else if !top.large {
		top.tree = t
	}
	if chordal.Largest(t) > mostWork && chordal.Largest(bags.Decompose(top.within(top.undominated(root.domains), 0))) > mostWork {
		return nil
	}
	s := &Search{top: top, Bounded: true}
	top.widths = make([]float64, len(m.Variables))
	for v, r := range top.within(root.domains, 0).Implied {
		// Rows may leave a variable a single value, which says nothing of its units.
		hull := m.Hull(v)
		top.widths[v] = max(r.Upper-r.Lower, min(hull.Upper-hull.Lower, max(1, r.Reach())), tolerance.Epsilon)
		if r.Unbounded() {
			if s.Bounded, top.widths[v] = false, 1; top.best != nil {
				top.widths[v] += math.Abs(top.best[v])
			}
		}
	}
	return s
}

// Offer gives the search a point that was found elsewhere.
func (s *Search) Offer(ctx context.Context, x []float64) { s.top.consider(ctx, x) }

// Spent returns the work so far, and the number of boxes of the whole model that were relaxed.
func (s *Search) Spent() (work float64, boxes int) { return s.top.work, s.top.boxes }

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
		// The gate could not check so many boxes, so the cliques must show it.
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
