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

// qopSearch is the QOP side of a scenario.
type qopSearch struct {
	// Eta has the clique's own error, without its children's.
	bracket.Eta
	// base is the eta of the scenario's base problem, and point has its value base.one.upper.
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
func (sc *scenario) square(node int) float64 {
	if sc.found.point == nil || !sc.found.One.Closed() && sc.relaxed.solution.X != nil {
		return sc.relaxed.square(node)
	}
	return sc.found.point[node] * sc.found.point[node]
}

var noHint = search.Hint{Bound: -bracket.Inf}

// ensureSearched runs the quick search of a scenario once, and takes up a point that was suggested.
func (sc *scenario) ensureSearched(ctx context.Context) {
	if !sc.found.done {
		sc.searchFirst(ctx)
	}
	sc.offer(sc.suggested)
	sc.suggested = nil
}

func (sc *scenario) searchFirst(ctx context.Context) {
	if ctx.Err() == nil {
		sc.search(ctx)
	}
	if sc.presearch != nil && !sc.found.done {
		sc.found = qopSearch{Eta: bracket.Unknown, base: bracket.Unknown, unboundedBelow: rules.Unsure, done: true}
		if sc.plain() {
			sc.found.unboundedBelow = rules.No
		}
	}
	sc.takePresearch(ctx)
	if ctx.Err() != nil && !sc.found.One.Closed() {
		sc.searchInGrace()
	}
	sc.offer(sc.incumbent)
}

// searchInGrace spends a part of the grace on a scenario that the limit has left without a point or a bound.
// In a large clique the root of branch and bound is the quickest way to both.
func (sc *scenario) searchInGrace() {
	ctx, cancel := sc.Grace.Slice()
	defer cancel()
	s, root := &sc.found, branch.Outcome{Lower: -bracket.Inf}
	if n := sc.base.N; n >= LargeClique && n <= largestPresearched && sc.base.Separator != clique.NoSeparator &&
		(s.point == nil || s.base.Bound() == -bracket.Inf) && ctx.Err() == nil {
		s.tree = nil // No round will resume it, and the new one takes as much memory.
		root = branch.New(sc.base, branch.Start{Lower: -bracket.Inf}).Advance(ctx, FirstBranching, 0)
	}
	if s.point == nil {
		sc.search(ctx)
	}
	sc.offer(root.X)
	if root.Nodes > 0 {
		sc.note(bracket.QOP, ByBranching)
	}
	if root.Lower > s.base.Bound() && (root.Lower < bracket.Inf || sc.clearlyInfeasible(ctx)) {
		s.setBound(root.Lower)
		sc.combine()
	}
}

// search brackets the QOP of a scenario without branching.
func (sc *scenario) search(ctx context.Context) {
	s := &sc.found
	*s = qopSearch{Eta: bracket.Unknown, base: bracket.Unknown, unboundedBelow: rules.No, done: true}
	if sc.base.Separator != clique.NoSeparator {
		sc.searchAtOne(ctx)
	}
	if s.Zero.Lower = sc.relaxed.Zero.Lower; s.Zero.Lower < 0 {
		s.Zero = sc.searchAtZero(ctx)
	}
	sc.combine()
}

// combine derives the scenario's QOP eta from that of its base problem, and applies dnn <= qop.
func (sc *scenario) combine() {
	s := &sc.found
	s.One, s.Error = s.base.One, s.base.Error
	unboundedIf(&s.One, s.unboundedBelow)
	if sc.base.Separator == clique.NoSeparator {
		s.One = s.Zero
	}
	sc.relaxed.AtMost(s.Eta)
	s.AtLeast(sc.relaxed.Eta)
}

func (sc *scenario) searchAtOne(ctx context.Context) {
	s, solution := &sc.found, sc.relaxed.solution
	relaxed, method := etaOf(solution), ByInfeasibleDNN
	if solution.Status != dnn.Infeasible {
		var found search.Outcome
		if sc.presearch.Closed() {
			found = search.Outcome{Lower: -bracket.Inf, Upper: sc.presearch.found.Upper, X: sc.presearch.found.X, Method: ByBranching}
		} else {
			found = sc.minimize(ctx, sc.base, search.Hint{X: solution.X, Bound: solution.Bound})
		}
		if found.Lower == bracket.Inf && !sc.clearlyInfeasible(ctx) {
			found.Lower, found.Method = -bracket.Inf, ""
		}
		s.base.One, s.point, method = bracket.Range(found.Lower, found.Upper), found.X, found.Method
		if found.X != nil && !math.IsInf(found.Upper, 0) {
			relaxed = sc.compareWithDNN(relaxed, solution)
			if relaxed.One == bracket.Exactly(s.base.One.Upper) && !s.base.One.Closed() {
				method = ByMeeting
			}
		}
	}
	if method == search.MethodRelaxation {
		method = search.MethodLocal
	}
	sc.note(bracket.QOP, method)
	s.base.AtLeast(bracket.Eta{One: relaxed.One, Zero: bracket.ZeroOrRay, Error: relaxed.Error})
	if !s.base.One.Closed() {
		s.setBound(s.base.Bound())
	}

	// Unlike the convex cones, the QOP can use a ray below a node only where that node is zero.
	s.unboundedBelow = either(
		anyOf(sc.diagonal.Unbounded, func(node int) rules.Answer { return sc.positive(ctx, sc.problem, node) }),
		anyOf(sc.diagonal.Rays, func(node int) rules.Answer { return sc.feasible(ctx, sc.problem.WithZeros(node)) }))
}

// compareWithDNN compares the point with the DNN of the base problem. The matrix xx' is feasible for the
// DNN, so if it meets the dual bound it is an optimum of the DNN, with more digits than the engine's.
func (sc *scenario) compareWithDNN(base bracket.Eta, solution dnn.Solution) bracket.Eta {
	s, point := &sc.found.base, sc.found.point
	atPoint, size := termSizes(sc.base, point, solution.X)
	if math.Abs(s.One.Upper) <= tolerance.SumCancellation*atPoint {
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
		sc.relaxed.Cause = "a feasible point contradicts the bound of the DNN engine"
	case excess <= allowed:
		// A value within its error of zero is zero, or it would give the parent a false curvature.
		if s.One.Upper > 0 && solution.Bound <= 0 {
			s.One, excess = bracket.Range(min(s.One.Lower, 0), 0), -solution.Bound
		}
		settled = bracket.Eta{One: bracket.Exactly(s.One.Upper), Error: max(0, excess)}
	}
	if sc.relaxed.One == base.One {
		sc.relaxed.One, sc.relaxed.Error = settled.One, settled.Error
	}
	return settled
}

// termSizes sums the sizes of the objective's terms at x, and at x or the matrix, whichever is larger.
func termSizes(p *clique.Problem, x, matrix []float64) (atPoint, larger float64) {
	for i := range p.N {
		for j, q := range p.Q[i*p.N : (i+1)*p.N] {
			q, entry := math.Abs(q), math.Abs(x[i]*x[j])
			if atPoint += q * entry; matrix != nil && math.Abs(matrix[i*p.N+j]) > entry {
				entry = math.Abs(matrix[i*p.N+j])
			}
			larger += q * entry
		}
	}
	return atPoint, larger
}

func (sc *scenario) searchAtZero(ctx context.Context) bracket.Span {
	if len(sc.diagonal.Rays) > 0 {
		return bracket.Exactly(-bracket.Inf)
	}
	found := sc.minimize(ctx, sc.base.AtZero(), noHint)
	zero := rayOrNone(bracket.Range(found.Lower, found.Upper))
	if !zero.Closed() && sc.clique.Separator != 0 && sc.hasNoRay(ctx, sc.base.AtZero()) {
		zero = bracket.Exactly(0)
	}
	unboundedIf(&zero, anyOf(sc.diagonal.Unbounded, func(node int) rules.Answer { return sc.positive(ctx, sc.problem.AtZero(), node) }))
	return zero
}

func (sc *scenario) minimize(ctx context.Context, p *clique.Problem, hint search.Hint) search.Outcome {
	found := sc.searcher.Minimize(ctx, p, hint)
	if found.Upper == -bracket.Inf {
		if raised := sc.raisedByErrors(p); raised != nil {
			return sc.searcher.Minimize(ctx, raised, hint)
		}
	}
	return found
}

// positive tells whether p has a feasible point at which the node is positive.
func (sc *scenario) positive(ctx context.Context, p *clique.Problem, node int) rules.Answer {
	answer := sc.searcher.Positive(ctx, p, node, noHint)
	if answer == rules.Unsure && sc.feasibleDNN(ctx, p, node) == rules.No {
		return rules.No
	}
	return answer
}

// feasible tells whether p has a feasible point.
func (sc *scenario) feasible(ctx context.Context, p *clique.Problem) rules.Answer {
	found := sc.searcher.Minimize(ctx, p.Feasibility(p.Separator), search.Hint{})
	switch {
	case found.X != nil:
		return rules.Yes
	case found.Lower == bracket.Inf || sc.feasibleDNN(ctx, p, p.Separator) == rules.No:
		return rules.No
	default:
		return rules.Unsure
	}
}
