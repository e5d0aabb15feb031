package solver

import (
	"context"
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/conic"
	"cliquelab/solver/internal/global"
)

// search is the QOP side of a loaded clique.
type search struct {
	// worth has the clique's own slack, without its children's.
	worth
	// point has the value one.upper, if that is finite.
	point []float64
	done  bool
}

// square returns the square of a node at the best point, or else at the DNN solution.
func (l *load) square(node int) float64 {
	if l.found.point == nil || !l.found.one.closed() {
		return l.relaxed.square(node)
	}
	return l.found.point[node] * l.found.point[node]
}

var noHint = global.Hint{Bound: -infinity}

// search brackets the QOP of a loaded clique whose DNN has been solved.
func (w *worker) search(ctx context.Context, l *load) {
	s := &l.found
	s.worth, s.done = unknownWorth, true
	if l.base.Anchor != clique.NoAnchor {
		w.searchAtOne(ctx, l)
	}
	if s.zero.lower = l.relaxed.zero.lower; s.zero.lower < 0 {
		s.zero = w.searchAtZero(ctx, l)
	}
	if l.base.Anchor == clique.NoAnchor {
		s.one = s.zero
	}
	l.relaxed.atMost(s.worth)
	s.atLeast(l.relaxed.worth)
}

func (w *worker) searchAtOne(ctx context.Context, l *load) {
	s, solution := &l.found, l.relaxed.solution
	base := worthOf(solution)
	if solution.Status != conic.Infeasible {
		found := w.minimize(ctx, l.base, global.Hint{X: solution.X, Bound: solution.Bound})
		s.one, s.point = span{found.Lower, found.Upper}, found.X
		if found.X != nil && !math.IsInf(found.Upper, 0) {
			base = l.settle(base)
		}
	}
	s.atLeast(worth{one: base.one, zero: zeroOrRay, slack: base.slack})

	// Unlike the convex cones, the QOP can use a ray below a node only where that node is zero.
	s.one.unboundedIf(anyOf(l.traps, func(node int) global.Answer { return w.positive(ctx, l.problem, node) }))
	s.one.unboundedIf(anyOf(l.rays, func(node int) global.Answer { return w.feasible(ctx, l.problem.WithZeros(node)) }))
}

// settle compares the point with the DNN of the base problem. The matrix xx' is feasible for the
// DNN, so if it meets the dual bound it is an optimum of the DNN, with more digits than the engine's.
func (l *load) settle(base worth) worth {
	s, solution := &l.found, l.relaxed.solution
	size := termSize(l.base, s.point, solution.X)
	if math.Abs(s.one.upper) <= cancellation*termSize(l.base, s.point, nil) {
		s.one.upper = 0
	}
	if s.one.lower >= s.one.upper-cancellation*size {
		s.one.lower = s.one.upper
	}
	if math.IsInf(solution.Bound, 0) {
		return base
	}

	excess, tolerance := s.one.upper-solution.Bound, meeting*size
	if solution.Status == conic.Optimal {
		tolerance += 10 * math.Abs(solution.Value-solution.Bound)
	}
	settled := base
	switch {
	case excess < -tolerance-agreement*size:
		settled = unknownWorth
		l.relaxed.doubt = "a feasible point contradicts the bound of the DNN engine"
	case excess <= tolerance:
		settled = worth{one: exactly(s.one.upper), slack: max(0, excess)}
	}
	if l.relaxed.one == base.one {
		l.relaxed.one, l.relaxed.slack = settled.one, settled.slack
	}
	return settled
}

// termSize sums the sizes of the objective's terms, at x or at the matrix, whichever is larger.
func termSize(p *clique.Problem, x, matrix []float64) float64 {
	total := 0.0
	for i := range p.N {
		for j := range p.N {
			entry := math.Abs(x[i] * x[j])
			if matrix != nil {
				entry = max(entry, math.Abs(matrix[i*p.N+j]))
			}
			total += math.Abs(p.Q[i*p.N+j]) * entry
		}
	}
	return total
}

func (w *worker) searchAtZero(ctx context.Context, l *load) span {
	if len(l.rays) > 0 {
		return exactly(-infinity)
	}
	found := w.minimize(ctx, l.base.AtZero(), noHint)
	zero := rayOrNone(span{found.Lower, found.Upper})
	zero.unboundedIf(anyOf(l.traps, func(node int) global.Answer { return w.positive(ctx, l.problem.AtZero(), node) }))
	return zero
}

func (w *worker) minimize(ctx context.Context, p *clique.Problem, hint global.Hint) global.Outcome {
	found := w.searcher.Minimize(ctx, p, hint)
	if found.Upper == -infinity {
		if raised := w.cautious(p); raised != nil {
			return w.searcher.Minimize(ctx, raised, hint)
		}
	}
	return found
}

// positive tells whether p has a feasible point at which the node is positive.
func (w *worker) positive(ctx context.Context, p *clique.Problem, node int) global.Answer {
	answer := w.searcher.Positive(ctx, p, node, noHint)
	if answer == global.Unsure && w.feasibleDNN(ctx, p, node) == global.No {
		return global.No
	}
	return answer
}

// feasible tells whether p has a feasible point.
func (w *worker) feasible(ctx context.Context, p *clique.Problem) global.Answer {
	found := w.searcher.Minimize(ctx, p.Feasibility(p.Anchor), global.Hint{})
	switch {
	case found.X != nil:
		return global.Yes
	case found.Lower == infinity || w.feasibleDNN(ctx, p, p.Anchor) == global.No:
		return global.No
	default:
		return global.Unsure
	}
}
