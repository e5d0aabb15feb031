package solver

import (
	"context"
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/conic"
	"cliquelab/solver/internal/global"
)

// relaxation is the DNN side of a loaded clique.
type relaxation struct {
	// worth has the clique's own slack, without its children's.
	worth
	// solution is that of the load's base problem.
	solution conic.Solution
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
	case r.solution.Status == conic.Unknown && r.solution.Engine == firstOrder && !r.settled() &&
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
	if s := &r.solution; s.Status == conic.Infeasible && !s.Margin && !w.clearlyInfeasible(ctx, l) {
		*s = conic.Solution{Value: math.NaN(), Bound: -infinity, Reason: marginal}
	}
	r.worth, r.doubt = worthOf(r.solution), r.solution.Reason
	r.done, r.work = true, w.round.relaxing
	if r.one != nothingKnown {
		w.note(coneDNN, r.solution.Engine)
	}

	// A finite bound comes from a dual point, which also rules out a ray at 0.
	switch {
	case l.base.Anchor == clique.NoAnchor:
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
	atOne, atZero := global.Yes, global.Yes
	if len(l.rays) == 0 {
		atOne = anyOf(l.traps, func(node int) global.Answer { return w.feasibleDNN(ctx, l.problem, node) })
		atZero = atOne
		if atOne != global.No && l.problem.Anchor != clique.NoAnchor {
			atZero = anyOf(l.traps, func(node int) global.Answer { return w.feasibleDNN(ctx, l.problem.AtZero(), node) })
		}
	}
	if atOne != global.No && l.problem.Anchor != clique.NoAnchor {
		atOne = both(atOne, w.feasibleDNN(ctx, l.problem, l.problem.Anchor))
	}
	r.one.unboundedIf(atOne)
	r.zero.unboundedIf(atZero)
}

// directSolution is an answer of the direct route, with the iterations that are still to be told.
type directSolution struct {
	conic.Solution
	steps []conic.Iteration
}

func (w *worker) solveBase(ctx context.Context, l *load) conic.Solution {
	listener := w.iterationListener(l)
	if l.direct == nil || l.direct.Status == conic.Unbounded && len(w.clique.Children) > 0 {
		return w.solveDNN(ctx, l, l.base, listener)
	}
	if listener != nil {
		for _, step := range l.direct.steps {
			listener(step)
		}
	}
	return l.direct.Solution
}

func (w *worker) solveDNN(ctx context.Context, l *load, p *clique.Problem, listener func(conic.Iteration)) conic.Solution {
	options := conic.Options{OnIteration: listener}
	if p == l.base && l.relaxed.done {
		options.From = &l.relaxed.solution
	}
	solution := w.callEngine(ctx, p, options)
	if solution.Status == conic.Unbounded {
		if raised := w.cautious(l, p); raised != nil {
			solution = w.callEngine(ctx, raised, conic.Options{})
		}
	}
	if solution.Status == conic.Optimal && math.IsInf(solution.Bound, -1) {
		// With a ray of zero cost no dual point is strictly feasible, so none can be corrected into
		// a safe bound. The converged pair then stands for the value, less its estimated error.
		solution.Bound = solution.Value - errorMargin*solution.Error
	}
	return solution
}

func (w *worker) callEngine(ctx context.Context, p *clique.Problem, options conic.Options) conic.Solution {
	if ctx.Err() != nil {
		return conic.Solution{Value: math.NaN(), Bound: -infinity}
	}
	options.Lifted, options.Work = w.options.CrossCheck, w.round.relaxing
	return w.engine.Solve(ctx, p, options)
}

// feasibleDNN tells whether some DNN matrix meets p's constraints and has X[node][node] = 1.
func (w *worker) feasibleDNN(ctx context.Context, p *clique.Problem, node int) global.Answer {
	switch w.callEngine(ctx, p.Feasibility(node), conic.Options{}).Status {
	case conic.Optimal:
		return global.Yes
	case conic.Infeasible:
		return global.No
	default:
		return global.Unsure
	}
}

func worthOf(solution conic.Solution) worth {
	switch solution.Status {
	case conic.Infeasible:
		return worth{one: exactly(infinity)}
	case conic.Unbounded:
		return worth{one: exactly(-infinity)}
	case conic.Optimal:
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
func (s *span) unboundedIf(open global.Answer) {
	switch open {
	case global.Yes:
		*s = exactly(-infinity)
	case global.Unsure:
		s.lower = -infinity
	case global.No:
	}
}

// anyOf is "or" over the nodes in three-valued logic.
func anyOf(nodes []int, ask func(node int) global.Answer) global.Answer {
	answer := global.No
	for _, node := range nodes {
		switch ask(node) {
		case global.Yes:
			return global.Yes
		case global.Unsure:
			answer = global.Unsure
		case global.No:
		}
	}
	return answer
}

// both is "and" in three-valued logic.
func both(a, b global.Answer) global.Answer {
	switch {
	case a == global.No || b == global.No:
		return global.No
	case a == b:
		return a
	default:
		return global.Unsure
	}
}

// either is "or" in three-valued logic.
func either(a, b global.Answer) global.Answer {
	switch {
	case a == global.Yes || b == global.Yes:
		return global.Yes
	case a == b:
		return a
	default:
		return global.Unsure
	}
}
