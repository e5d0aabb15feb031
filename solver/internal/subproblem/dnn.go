package subproblem

import (
	"context"
	"math"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/tolerance"
)

// relaxation is the DNN side of an instance.
type relaxation struct {
	// eta has the clique's own error, without its children's.
	bracket.Eta
	// solution is that of the instance's base problem.
	solution dnn.Solution
	nodes    int
	Cause    string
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

// ensureRelaxed solves an instance's DNN once, and again in the last round if it ran out of work.
func (in *instance) ensureRelaxed(ctx context.Context) {
	r := &in.relaxed
	switch {
	case !r.done && ctx.Err() != nil && in.Round.Number > 0:
		// What the last search below has gained still has to reach the root.
		extra, cancel := in.grace.Slice()
		defer cancel()
		in.relax(extra)
	case !r.done:
		in.relax(ctx)
	case r.solution.Status == dnn.Unknown && r.solution.Engine == firstOrder && !r.Settled() &&
		r.work < in.Round.Relaxing && r.solution.Promising(in.Round.Relaxing) && ctx.Err() == nil:
		before := r.Eta
		in.relax(ctx)
		r.AtMost(before)
		r.AtLeast(before)
		if in.found.done && !in.CrossCheck {
			in.found.setBound(max(in.found.base.Bound(), r.solution.Bound))
			in.combine()
		}
	}
}

// firstOrder names the engine that more work can help.
const firstOrder = "ADMM"

// relax solves the DNN of an instance, with its separator at 1 and, if need be, at 0.
func (in *instance) relax(ctx context.Context) {
	r := &in.relaxed
	r.nodes, r.solution = in.base.N, in.solveBase(ctx)
	if s := &r.solution; s.Status == dnn.Infeasible && !s.Margin && !in.clearlyInfeasible(ctx) {
		*s = dnn.Solution{Value: math.NaN(), Bound: -bracket.Inf, Reason: marginal}
	}
	r.Eta, r.Cause = etaOf(r.solution), r.solution.Reason
	r.done, r.work = true, in.Round.Relaxing
	if r.One != bracket.Anything {
		in.note(bracket.DNN, r.solution.Engine)
	}

	// A finite bound comes from a dual point, which also rules out a ray at 0.
	switch {
	case in.base.Separator == clique.NoSeparator:
		r.One.Upper = min(r.One.Upper, 0)
		if r.One.Lower > -bracket.Inf {
			r.One, r.Error = bracket.Exactly(0), 0
		}
		r.Zero = r.One
	case math.IsInf(r.One.Lower, 0):
		r.Zero = rayOrNone(etaOf(in.solveDNN(ctx, in.base.AtZero(), nil)).One)
	default:
		r.Zero = bracket.Exactly(0)
	}
	if in.plain() {
		return
	}

	// The cone is convex, so a ray below, or any X that makes an unbounded child's separator positive, can be added to
	// every feasible X.
	atOne, atZero := rules.Yes, rules.Yes
	if len(in.diagonal.Rays) == 0 {
		atOne = anyOf(in.diagonal.Unbounded, func(node int) rules.Answer { return in.feasibleDNN(ctx, in.problem, node) })
		atZero = atOne
		if atOne != rules.No && in.problem.Separator != clique.NoSeparator {
			atZero = anyOf(in.diagonal.Unbounded, func(node int) rules.Answer { return in.feasibleDNN(ctx, in.problem.AtZero(), node) })
		}
	}
	if atOne != rules.No && in.problem.Separator != clique.NoSeparator {
		atOne = both(atOne, in.feasibleDNN(ctx, in.problem, in.problem.Separator))
	}
	unboundedIf(&r.One, atOne)
	unboundedIf(&r.Zero, atZero)
}

// directSolution is an answer of the direct route, with the iterations that are still to be told.
type directSolution struct {
	dnn.Solution
	steps []dnn.Iteration
}

func (in *instance) solveBase(ctx context.Context) dnn.Solution {
	var listener func(dnn.Iteration)
	if in.primary && in.detailed() {
		listener = func(step dnn.Iteration) { in.Listener.Iterated(in.index, step) }
	}
	if in.direct == nil || in.direct.Status == dnn.Unbounded && len(in.clique.Children) > 0 {
		return in.solveDNN(ctx, in.base, listener)
	}
	if listener != nil {
		for _, step := range in.direct.steps {
			listener(step)
		}
	}
	return in.direct.Solution
}

func (in *instance) solveDNN(ctx context.Context, p *clique.Problem, listener func(dnn.Iteration)) dnn.Solution {
	options := dnn.Options{OnIteration: listener}
	if p == in.base && in.relaxed.done {
		options.From = &in.relaxed.solution
	}
	solution := in.callEngine(ctx, p, options)
	if solution.Status == dnn.Unbounded {
		if raised := in.raisedByErrors(p); raised != nil {
			solution = in.callEngine(ctx, raised, dnn.Options{})
		}
	}
	if solution.Status == dnn.Optimal && math.IsInf(solution.Bound, -1) {
		// With a ray of zero cost no dual point is strictly feasible, so none can be corrected into
		// a safe bound. The converged pair then stands for the value, less its estimated error, and the gate is told.
		in.out.Presumed = true
		solution.Bound = solution.Value - tolerance.ErrorMargin*solution.Error
	}
	return solution
}

func (in *instance) callEngine(ctx context.Context, p *clique.Problem, options dnn.Options) dnn.Solution {
	if ctx.Err() != nil {
		return dnn.Solution{Value: math.NaN(), Bound: -bracket.Inf}
	}
	options.Lifted, options.Work = in.CrossCheck, in.Round.Relaxing
	return in.engine.Solve(ctx, p, options)
}

// feasibleDNN tells whether some DNN matrix meets p's constraints and has X[node][node] = 1.
func (in *instance) feasibleDNN(ctx context.Context, p *clique.Problem, node int) rules.Answer {
	switch in.callEngine(ctx, p.Feasibility(node), dnn.Options{}).Status {
	case dnn.Optimal:
		return rules.Yes
	case dnn.Infeasible:
		return rules.No
	default:
		return rules.Unsure
	}
}

func etaOf(solution dnn.Solution) bracket.Eta {
	switch solution.Status {
	case dnn.Infeasible:
		return bracket.Eta{One: bracket.Exactly(bracket.Inf)}
	case dnn.Unbounded:
		return bracket.Eta{One: bracket.Exactly(-bracket.Inf)}
	case dnn.Optimal:
		value, slack := solution.Value, math.Abs(solution.Value-solution.Bound)
		if math.Abs(value) <= slack {
			value, slack = 0, max(0, -solution.Bound)
		}
		return bracket.Eta{One: bracket.Exactly(value), Error: slack}
	default:
		return bracket.Eta{One: bracket.Range(solution.Bound, bracket.Inf)}
	}
}
