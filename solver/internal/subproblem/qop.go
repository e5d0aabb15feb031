package subproblem

import (
	"context"
	"math"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/search"
	"cliquelab/solver/internal/search/branch"
	"cliquelab/solver/internal/tolerance"
)

// qopSearch is the QOP side of an instance.
type qopSearch struct {
	// eta has the clique's own error, without its children's.
	bracket.Eta
	// base is the eta of the instance's base problem, and point has its value base.one.upper.
	base  bracket.Eta
	point []float64
	// unboundedBelow says whether an unbounded child or a ray below makes the value minus infinity.
	unboundedBelow rules.Answer
	done           bool

	// The branch and bound, once begun: its last round, its regions and its work so far.
	tree         *branch.Search
	round, nodes int
	spent        int64
	// rowTolerance is the index in tolerance.RoundedRows of the problem that the tree searches.
	rowTolerance int
	// exhausted says that more work cannot help, and Cause says why.
	exhausted bool
	Cause     string
}

// square returns the square of a node at the best point, or else at the DNN solution.
func (in *instance) square(node int) float64 {
	if in.found.point == nil || !in.found.One.Closed() {
		return in.relaxed.square(node)
	}
	return in.found.point[node] * in.found.point[node]
}

var noHint = search.Hint{Bound: -bracket.Inf}

// ensureSearched runs the quick search of an instance once.
func (in *instance) ensureSearched(ctx context.Context) {
	if in.found.done {
		return
	}
	if ctx.Err() == nil {
		in.search(ctx)
	}
	if in.presearch != nil && !in.found.done {
		in.found = qopSearch{Eta: bracket.Unknown, base: bracket.Unknown, unboundedBelow: rules.Unsure, done: true}
		if in.plain() {
			in.found.unboundedBelow = rules.No
		}
	}
	in.takePresearch(ctx)
	if ctx.Err() != nil && !in.found.One.Closed() {
		in.searchInGrace()
	}
	in.offer(in.incumbent)
}

// searchInGrace spends a part of the grace on an instance that the limit has left without a point or a bound.
// In a large clique the root of branch and bound is the quickest way to both.
func (in *instance) searchInGrace() {
	ctx, cancel := in.grace.Slice()
	defer cancel()
	s, root := &in.found, branch.Outcome{Lower: -bracket.Inf}
	if n := in.base.N; n >= LargeClique && n <= largestPresearched && in.base.Separator != clique.NoSeparator &&
		(s.point == nil || s.base.Bound() == -bracket.Inf) && ctx.Err() == nil {
		root = branch.New(in.base, branch.Start{Lower: -bracket.Inf}).Advance(ctx, FirstBranching, 0)
	}
	if s.point == nil {
		in.search(ctx)
	}
	in.offer(root.X)
	if root.Nodes > 0 {
		in.note(bracket.QOP, ByBranching)
	}
	if root.Lower > s.base.Bound() && (root.Lower < bracket.Inf || in.clearlyInfeasible(ctx)) {
		s.setBound(root.Lower)
		in.combine()
	}
}

// search brackets the QOP of an instance without branching.
func (in *instance) search(ctx context.Context) {
	s := &in.found
	*s = qopSearch{Eta: bracket.Unknown, base: bracket.Unknown, unboundedBelow: rules.No, done: true}
	if in.base.Separator != clique.NoSeparator {
		in.searchAtOne(ctx)
	}
	if s.Zero.Lower = in.relaxed.Zero.Lower; in.CrossCheck {
		s.Zero.Lower = in.out.Etas[bracket.DNN].Zero.Lower
	}
	if s.Zero.Lower < 0 {
		s.Zero = in.searchAtZero(ctx)
	}
	in.combine()
}

// combine derives the instance's QOP eta from that of its base problem, and applies dnn <= qop.
func (in *instance) combine() {
	s := &in.found
	s.One, s.Error = s.base.One, s.base.Error
	unboundedIf(&s.One, s.unboundedBelow)
	if in.base.Separator == clique.NoSeparator {
		s.One = s.Zero
	}
	if !in.CrossCheck {
		in.relaxed.AtMost(s.Eta)
		s.AtLeast(in.relaxed.Eta)
	}
}

func (in *instance) searchAtOne(ctx context.Context) {
	s, solution := &in.found, in.relaxed.solution
	if in.CrossCheck {
		solution = dnn.Solution{Bound: -bracket.Inf}
	}
	relaxed, method := etaOf(solution), ByInfeasibleDNN
	if solution.Status != dnn.Infeasible {
		var found search.Outcome
		if in.presearch.Closed() {
			found = search.Outcome{Lower: -bracket.Inf, Upper: in.presearch.found.Upper, X: in.presearch.found.X, Method: ByBranching}
		} else {
			found = in.minimize(ctx, in.base, search.Hint{X: solution.X, Bound: solution.Bound})
		}
		if found.Lower == bracket.Inf && !in.clearlyInfeasible(ctx) {
			found.Lower, found.Method = -bracket.Inf, ""
		}
		s.base.One, s.point, method = bracket.Range(found.Lower, found.Upper), found.X, found.Method
		if found.X != nil && !math.IsInf(found.Upper, 0) {
			relaxed = in.compareWithDNN(relaxed, solution)
			if relaxed.One == bracket.Exactly(s.base.One.Upper) && !s.base.One.Closed() {
				method = ByMeeting
			}
		}
	}
	if method == search.MethodRelaxation {
		method = search.MethodLocal
	}
	in.note(bracket.QOP, method)
	s.base.AtLeast(bracket.Eta{One: relaxed.One, Zero: bracket.ZeroOrRay, Error: relaxed.Error})
	if !s.base.One.Closed() {
		s.setBound(s.base.Bound())
	}

	// Unlike the convex cones, the QOP can use a ray below a node only where that node is zero.
	s.unboundedBelow = either(
		anyOf(in.diagonal.Unbounded, func(node int) rules.Answer { return in.positive(ctx, in.problem, node) }),
		anyOf(in.diagonal.Rays, func(node int) rules.Answer { return in.feasible(ctx, in.problem.WithZeros(node)) }))
}

// compareWithDNN compares the point with the DNN of the base problem. The matrix xx' is feasible for the
// DNN, so if it meets the dual bound it is an optimum of the DNN, with more digits than the engine's.
func (in *instance) compareWithDNN(base bracket.Eta, solution dnn.Solution) bracket.Eta {
	s, point := &in.found.base, in.found.point
	size := termSize(in.base, point, solution.X)
	if math.Abs(s.One.Upper) <= tolerance.SumCancellation*termSize(in.base, point, nil) {
		s.One.Upper = 0
	}
	if s.One.Lower >= s.One.Upper-tolerance.SumCancellation*size {
		s.One.Lower = s.One.Upper
	}
	if math.IsInf(solution.Bound, 0) {
		return base
	}

	excess, allowed := s.One.Upper-solution.Bound, tolerance.MeetsDNN*size
	if solution.Status == dnn.Optimal {
		allowed += tolerance.MeetsDNNGaps * math.Abs(solution.Value-solution.Bound)
	}
	settled := base
	switch {
	case excess < -allowed-tolerance.Agreement*size:
		settled = bracket.Unknown
		in.relaxed.Cause = "a feasible point contradicts the bound of the DNN engine"
	case excess <= allowed:
		// A value within its error of zero is zero, or it would give the parent a false curvature.
		if s.One.Upper > 0 && solution.Bound <= 0 {
			s.One, excess = bracket.Range(min(s.One.Lower, 0), 0), -solution.Bound
		}
		settled = bracket.Eta{One: bracket.Exactly(s.One.Upper), Error: max(0, excess)}
	}
	if in.relaxed.One == base.One {
		in.relaxed.One, in.relaxed.Error = settled.One, settled.Error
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

func (in *instance) searchAtZero(ctx context.Context) bracket.Span {
	if len(in.diagonal.Rays) > 0 {
		return bracket.Exactly(-bracket.Inf)
	}
	found := in.minimize(ctx, in.base.AtZero(), noHint)
	zero := rayOrNone(bracket.Range(found.Lower, found.Upper))
	if !zero.Closed() && in.clique.Separator != 0 && in.hasNoRay(ctx, in.base.AtZero()) {
		zero = bracket.Exactly(0)
	}
	unboundedIf(&zero, anyOf(in.diagonal.Unbounded, func(node int) rules.Answer { return in.positive(ctx, in.problem.AtZero(), node) }))
	return zero
}

func (in *instance) minimize(ctx context.Context, p *clique.Problem, hint search.Hint) search.Outcome {
	found := in.searcher.Minimize(ctx, p, hint)
	if found.Upper == -bracket.Inf {
		if raised := in.raisedByErrors(p); raised != nil {
			return in.searcher.Minimize(ctx, raised, hint)
		}
	}
	return found
}

// positive tells whether p has a feasible point at which the node is positive.
func (in *instance) positive(ctx context.Context, p *clique.Problem, node int) rules.Answer {
	answer := in.searcher.Positive(ctx, p, node, noHint)
	if answer == rules.Unsure && in.feasibleDNN(ctx, p, node) == rules.No {
		return rules.No
	}
	return answer
}

// feasible tells whether p has a feasible point.
func (in *instance) feasible(ctx context.Context, p *clique.Problem) rules.Answer {
	found := in.searcher.Minimize(ctx, p.Feasibility(p.Separator), search.Hint{})
	switch {
	case found.X != nil:
		return rules.Yes
	case found.Lower == bracket.Inf || in.feasibleDNN(ctx, p, p.Separator) == rules.No:
		return rules.No
	default:
		return rules.Unsure
	}
}
