package solver

import (
	"context"
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/search"
)

// relaxation is the DNN side of a loaded clique.
type relaxation struct {
	// worth has the clique's own slack, without its children's.
	worth
	// solution is that of the load's base problem.
	solution dnn.Solution
	nodes    int
	doubt    string
	// work is what the engine was allowed, once done.
	work int64
	done bool
}

// square returns X[node][node], or 1 as a guess at its size if there is no solution.
func (r *relaxation) square(node int) float64 {
	if r.solution.X == nil {
		return 1
	}
	return r.solution.X[node*(r.nodes+1)]
}

// ensureRelaxed solves a load's DNN once, and again in the last round if it ran out of work.
func (w *worker) ensureRelaxed(ctx context.Context, l *load) {
	r := &l.relaxed
	switch {
	case !r.done && ctx.Err() != nil && w.round.number > 0:
		// What the last search below has gained still has to reach the root.
		extra, cancel := w.overtime.slice()
		defer cancel()
		w.relax(extra, l)
	case !r.done:
		w.relax(ctx, l)
	case r.solution.Status == dnn.Unknown && r.solution.Engine == firstOrder && !r.settled() &&
		r.work < w.round.relaxing && r.solution.Promising(w.round.relaxing) && ctx.Err() == nil:
		before := r.worth
		w.relax(ctx, l)
		r.atMost(before)
		r.atLeast(before)
		if l.found.done && !w.options.CrossCheck {
			l.found.setBound(max(l.found.base.bound(), r.solution.Bound))
			w.combine(l)
		}
	}
}

// firstOrder names the engine that more work can help.
const firstOrder = "ADMM"

// relax solves the DNN of a loaded clique, with its separator at 1 and, if need be, at 0.
func (w *worker) relax(ctx context.Context, l *load) {
	r := &l.relaxed
	r.nodes, r.solution = l.base.N, w.solveBase(ctx, l)
	if s := &r.solution; s.Status == dnn.Infeasible && !s.Margin && !w.clearlyInfeasible(ctx, l) {
		*s = dnn.Solution{Value: math.NaN(), Bound: -infinity, Reason: marginal}
	}
	r.worth, r.doubt = worthOf(r.solution), r.solution.Reason
	r.done, r.work = true, w.round.relaxing
	if r.one != nothingKnown {
		w.note(coneDNN, r.solution.Engine)
	}

	// A finite bound comes from a dual point, which also rules out a ray at 0.
	switch {
	case l.base.Separator == clique.NoSeparator:
		r.one.upper = min(r.one.upper, 0)
		if r.one.lower > -infinity {
			r.one, r.slack = exactly(0), 0
		}
		r.zero = r.one
	case math.IsInf(r.one.lower, 0):
		r.zero = rayOrNone(worthOf(w.solveDNN(ctx, l, l.base.AtZero(), nil)).one)
	default:
		r.zero = exactly(0)
	}
	if l.plain() {
		return
	}

	// The cone is convex, so a ray below, or any X that makes a trap positive, can be added to
	// every feasible X.
	atOne, atZero := search.Yes, search.Yes
	if len(l.rays) == 0 {
		atOne = anyOf(l.traps, func(node int) search.Answer { return w.feasibleDNN(ctx, l.problem, node) })
		atZero = atOne
		if atOne != search.No && l.problem.Separator != clique.NoSeparator {
			atZero = anyOf(l.traps, func(node int) search.Answer { return w.feasibleDNN(ctx, l.problem.AtZero(), node) })
		}
	}
	if atOne != search.No && l.problem.Separator != clique.NoSeparator {
		atOne = both(atOne, w.feasibleDNN(ctx, l.problem, l.problem.Separator))
	}
	r.one.unboundedIf(atOne)
	r.zero.unboundedIf(atZero)
}

// directSolution is an answer of the direct route, with the iterations that are still to be told.
type directSolution struct {
	dnn.Solution
	steps []dnn.Iteration
}

func (w *worker) solveBase(ctx context.Context, l *load) dnn.Solution {
	listener := w.iterationListener(l)
	if l.direct == nil || l.direct.Status == dnn.Unbounded && len(w.clique.Children) > 0 {
		return w.solveDNN(ctx, l, l.base, listener)
	}
	if listener != nil {
		for _, step := range l.direct.steps {
			listener(step)
		}
	}
	return l.direct.Solution
}

func (w *worker) solveDNN(ctx context.Context, l *load, p *clique.Problem, listener func(dnn.Iteration)) dnn.Solution {
	options := dnn.Options{OnIteration: listener}
	if p == l.base && l.relaxed.done {
		options.From = &l.relaxed.solution
	}
	solution := w.callEngine(ctx, p, options)
	if solution.Status == dnn.Unbounded {
		if raised := w.cautious(l, p); raised != nil {
			solution = w.callEngine(ctx, raised, dnn.Options{})
		}
	}
	if solution.Status == dnn.Optimal && math.IsInf(solution.Bound, -1) {
		// With a ray of zero cost no dual point is strictly feasible, so none can be corrected into
		// a safe bound. The converged pair then stands for the value, less its estimated error.
		solution.Bound = solution.Value - errorMargin*solution.Error
	}
	return solution
}

func (w *worker) callEngine(ctx context.Context, p *clique.Problem, options dnn.Options) dnn.Solution {
	if ctx.Err() != nil {
		return dnn.Solution{Value: math.NaN(), Bound: -infinity}
	}
	options.Lifted, options.Work = w.options.CrossCheck, w.round.relaxing
	return w.engine.Solve(ctx, p, options)
}

// feasibleDNN tells whether some DNN matrix meets p's constraints and has X[node][node] = 1.
func (w *worker) feasibleDNN(ctx context.Context, p *clique.Problem, node int) search.Answer {
	switch w.callEngine(ctx, p.Feasibility(node), dnn.Options{}).Status {
	case dnn.Optimal:
		return search.Yes
	case dnn.Infeasible:
		return search.No
	default:
		return search.Unsure
	}
}

func worthOf(solution dnn.Solution) worth {
	switch solution.Status {
	case dnn.Infeasible:
		return worth{one: exactly(infinity)}
	case dnn.Unbounded:
		return worth{one: exactly(-infinity)}
	case dnn.Optimal:
		value, slack := solution.Value, math.Abs(solution.Value-solution.Bound)
		if math.Abs(value) <= slack {
			value, slack = 0, max(0, -solution.Bound)
		}
		return worth{one: exactly(value), slack: slack}
	default:
		return worth{one: span{solution.Bound, infinity}}
	}
}

// rayOrNone sharpens the value of a homogeneous problem, which is 0 or -inf.
func rayOrNone(s span) span {
	switch {
	case s.lower > -infinity:
		return exactly(0)
	case s.upper == -infinity:
		return s
	default:
		return zeroOrRay
	}
}

// unboundedIf lowers s by a way to -inf that is open, may be open, or is closed.
func (s *span) unboundedIf(open search.Answer) {
	switch open {
	case search.Yes:
		*s = exactly(-infinity)
	case search.Unsure:
		s.lower = -infinity
	case search.No:
	}
}

// anyOf is "or" over the nodes in three-valued logic.
func anyOf(nodes []int, ask func(node int) search.Answer) search.Answer {
	answer := search.No
	for _, node := range nodes {
		switch ask(node) {
		case search.Yes:
			return search.Yes
		case search.Unsure:
			answer = search.Unsure
		case search.No:
		}
	}
	return answer
}

// both is "and" in three-valued logic.
func both(a, b search.Answer) search.Answer {
	switch {
	case a == search.No || b == search.No:
		return search.No
	case a == b:
		return a
	default:
		return search.Unsure
	}
}

// either is "or" in three-valued logic.
func either(a, b search.Answer) search.Answer {
	switch {
	case a == search.Yes || b == search.Yes:
		return search.Yes
	case a == b:
		return a
	default:
		return search.Unsure
	}
}
