package solver

import (
	"context"
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/search"
	"cliquelab/solver/internal/search/branch"
)

// qopSearch is the QOP side of a loaded clique.
type qopSearch struct {
	// worth has the clique's own slack, without its children's.
	worth
	// base is the worth of the load's base problem, and point has its value base.one.upper.
	base  worth
	point []float64
	// escape says whether a trap or a ray below makes the value minus infinity.
	escape search.Answer
	done   bool

	// The branch and bound, once begun: its last round, its regions and its work so far.
	tree         *branch.Search
	round, nodes int
	spent        int64
	// leeway is the index in leeways of the problem that the tree searches.
	leeway int
	// exhausted says that more work cannot help, and doubt says why.
	exhausted bool
	doubt     string
}

// square returns the square of a node at the best point, or else at the DNN solution.
func (l *load) square(node int) float64 {
	if l.found.point == nil || !l.found.one.closed() {
		return l.relaxed.square(node)
	}
	return l.found.point[node] * l.found.point[node]
}

var noHint = search.Hint{Bound: -infinity}

// ensureSearched runs the quick search of a load once.
func (w *worker) ensureSearched(ctx context.Context, l *load) {
	if l.found.done {
		return
	}
	if ctx.Err() == nil {
		w.search(ctx, l)
	}
	if l.scout != nil && !l.found.done {
		l.found = qopSearch{worth: unknownWorth, base: unknownWorth, escape: search.Unsure, done: true}
		if l.plain() {
			l.found.escape = search.No
		}
	}
	w.hearScout(ctx, l)
	if ctx.Err() != nil && !l.found.one.closed() {
		w.salvage(l)
	}
	w.offer(l, w.incumbent)
}

// salvage spends a part of the grace on a load that the limit has left without a point or a bound.
// In a large clique the root of branch and bound is the quickest way to both.
func (w *worker) salvage(l *load) {
	ctx, cancel := w.overtime.slice()
	defer cancel()
	s, root := &l.found, branch.Outcome{Lower: -infinity}
	if n := l.base.N; n >= largeClique && n <= largestSalvaged && l.base.Separator != clique.NoSeparator &&
		(s.point == nil || s.base.bound() == -infinity) && ctx.Err() == nil {
		root = branch.New(l.base, branch.Start{Lower: -infinity}).Advance(ctx, firstBranching, 0)
	}
	if s.point == nil {
		w.search(ctx, l)
	}
	w.offer(l, root.X)
	if root.Nodes > 0 {
		w.note(coneQOP, byBranching)
	}
	if root.Lower > s.base.bound() && (root.Lower < infinity || w.clearlyInfeasible(ctx, l)) {
		s.setBound(root.Lower)
		w.combine(l)
	}
}

// qopSearch brackets the QOP of a loaded clique without branching.
func (w *worker) search(ctx context.Context, l *load) {
	s := &l.found
	*s = qopSearch{worth: unknownWorth, base: unknownWorth, escape: search.No, done: true}
	if l.base.Separator != clique.NoSeparator {
		w.searchAtOne(ctx, l)
	}
	if s.zero.lower = l.relaxed.zero.lower; w.options.CrossCheck {
		s.zero.lower = w.outcomes[w.index].worths[coneDNN].zero.lower
	}
	if s.zero.lower < 0 {
		s.zero = w.searchAtZero(ctx, l)
	}
	w.combine(l)
}

// combine derives the load's QOP worth from that of its base problem, and applies dnn <= qop.
func (w *worker) combine(l *load) {
	s := &l.found
	s.one, s.slack = s.base.one, s.base.slack
	s.one.unboundedIf(s.escape)
	if l.base.Separator == clique.NoSeparator {
		s.one = s.zero
	}
	if !w.options.CrossCheck {
		l.relaxed.atMost(s.worth)
		s.atLeast(l.relaxed.worth)
	}
}

func (w *worker) searchAtOne(ctx context.Context, l *load) {
	s, solution := &l.found, l.relaxed.solution
	if w.options.CrossCheck {
		solution = dnn.Solution{Bound: -infinity}
	}
	relaxed, method := worthOf(solution), byRefutal
	if solution.Status != dnn.Infeasible {
		var found search.Outcome
		if l.scout.closed() {
			found = search.Outcome{Lower: -infinity, Upper: l.scout.found.Upper, X: l.scout.found.X, Method: byBranching}
		} else {
			found = w.minimize(ctx, l, l.base, search.Hint{X: solution.X, Bound: solution.Bound})
		}
		if found.Lower == infinity && !w.clearlyInfeasible(ctx, l) {
			found.Lower, found.Method = -infinity, ""
		}
		s.base.one, s.point, method = span{found.Lower, found.Upper}, found.X, found.Method
		if found.X != nil && !math.IsInf(found.Upper, 0) {
			relaxed = l.settle(relaxed, solution)
			if relaxed.one == exactly(s.base.one.upper) && !s.base.one.closed() {
				method = byMeeting
			}
		}
	}
	if method == search.MethodRelaxation {
		method = search.MethodLocal
	}
	w.note(coneQOP, method)
	s.base.atLeast(worth{one: relaxed.one, zero: zeroOrRay, slack: relaxed.slack})
	if !s.base.one.closed() {
		s.setBound(s.base.bound())
	}

	// Unlike the convex cones, the QOP can use a ray below a node only where that node is zero.
	s.escape = either(
		anyOf(l.traps, func(node int) search.Answer { return w.positive(ctx, l.problem, node) }),
		anyOf(l.rays, func(node int) search.Answer { return w.feasible(ctx, l.problem.WithZeros(node)) }))
}

// settle compares the point with the DNN of the base problem. The matrix xx' is feasible for the
// DNN, so if it meets the dual bound it is an optimum of the DNN, with more digits than the engine's.
func (l *load) settle(base worth, solution dnn.Solution) worth {
	s, point := &l.found.base, l.found.point
	size := termSize(l.base, point, solution.X)
	if math.Abs(s.one.upper) <= cancellation*termSize(l.base, point, nil) {
		s.one.upper = 0
	}
	if s.one.lower >= s.one.upper-cancellation*size {
		s.one.lower = s.one.upper
	}
	if math.IsInf(solution.Bound, 0) {
		return base
	}

	excess, tolerance := s.one.upper-solution.Bound, meeting*size
	if solution.Status == dnn.Optimal {
		tolerance += 10 * math.Abs(solution.Value-solution.Bound)
	}
	settled := base
	switch {
	case excess < -tolerance-agreement*size:
		settled = unknownWorth
		l.relaxed.doubt = "a feasible point contradicts the bound of the DNN engine"
	case excess <= tolerance:
		// A value within its error of zero is zero, or it would give the parent a false curvature.
		if s.one.upper > 0 && solution.Bound <= 0 {
			s.one, excess = span{min(s.one.lower, 0), 0}, -solution.Bound
		}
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
	found := w.minimize(ctx, l, l.base.AtZero(), noHint)
	zero := rayOrNone(span{found.Lower, found.Upper})
	if !zero.closed() && w.clique.Separator != 0 && w.hasNoRay(ctx, l.base.AtZero()) {
		zero = exactly(0)
	}
	zero.unboundedIf(anyOf(l.traps, func(node int) search.Answer { return w.positive(ctx, l.problem.AtZero(), node) }))
	return zero
}

func (w *worker) minimize(ctx context.Context, l *load, p *clique.Problem, hint search.Hint) search.Outcome {
	found := w.searcher.Minimize(ctx, p, hint)
	if found.Upper == -infinity {
		if raised := w.cautious(l, p); raised != nil {
			return w.searcher.Minimize(ctx, raised, hint)
		}
	}
	return found
}

// positive tells whether p has a feasible point at which the node is positive.
func (w *worker) positive(ctx context.Context, p *clique.Problem, node int) search.Answer {
	answer := w.searcher.Positive(ctx, p, node, noHint)
	if answer == search.Unsure && w.feasibleDNN(ctx, p, node) == search.No {
		return search.No
	}
	return answer
}

// feasible tells whether p has a feasible point.
func (w *worker) feasible(ctx context.Context, p *clique.Problem) search.Answer {
	found := w.searcher.Minimize(ctx, p.Feasibility(p.Separator), search.Hint{})
	switch {
	case found.X != nil:
		return search.Yes
	case found.Lower == infinity || w.feasibleDNN(ctx, p, p.Separator) == search.No:
		return search.No
	default:
		return search.Unsure
	}
}
