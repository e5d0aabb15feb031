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

// relaxation is the DNN side of a scenario.
type relaxation struct {
	// Eta has the clique's own error, without its children's.
	bracket.Eta
	// solution is that of the scenario's base problem.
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

// ensureRelaxed solves a scenario's DNN once, and again in the last round if it ran out of work.
func (sc *scenario) ensureRelaxed(ctx context.Context) {
	r := &sc.relaxed
	switch {
	case !r.done && ctx.Err() != nil && sc.Round.Number > 0:
		// What the last search below has gained still has to reach the root.
		extra, cancel := sc.Grace.Slice()
		defer cancel()
		sc.relax(extra)
	case !r.done:
		sc.relax(ctx)
	case r.solution.Status == dnn.Unknown && r.solution.Engine == firstOrder && !r.Settled() &&
		r.work < sc.Round.Relaxing && r.solution.Promising(sc.Round.Relaxing) && ctx.Err() == nil:
		before := r.Eta
		sc.relax(ctx)
		r.AtMost(before)
		r.AtLeast(before)
		if sc.found.done {
			sc.found.setBound(max(sc.found.base.Bound(), r.solution.Bound))
			sc.combine()
		}
	}
}

// firstOrder names the engine that more work can help.
const firstOrder = "ADMM"

// relax solves the DNN of a scenario, with its separator at 1 and, if need be, at 0.
func (sc *scenario) relax(ctx context.Context) {
	r := &sc.relaxed
	r.nodes, r.solution = sc.base.N, sc.solveBase(ctx)
	if s := &r.solution; s.Status == dnn.Infeasible && !s.Margin && !sc.clearlyInfeasible(ctx) {
		*s = dnn.Solution{Value: math.NaN(), Bound: -bracket.Inf, Reason: marginal}
	}
	r.Eta, r.Cause = etaOf(r.solution), r.solution.Reason
	r.done, r.work = true, sc.Round.Relaxing
	if r.One != bracket.Anything {
		sc.note(bracket.DNN, r.solution.Engine)
	}

	// A finite bound comes from a dual point, which also rules out a ray at 0.
	switch {
	case sc.base.Separator == clique.NoSeparator:
		r.One.Upper = min(r.One.Upper, 0)
		if r.One.Lower > -bracket.Inf {
			r.One, r.Error = bracket.Exactly(0), 0
		}
		r.Zero = r.One
	case math.IsInf(r.One.Lower, 0):
		r.Zero = rayOrNone(etaOf(sc.solveDNN(ctx, sc.base.AtZero(), nil)).One)
	default:
		r.Zero = bracket.Exactly(0)
	}
	if sc.plain() {
		return
	}

	// The cone is convex, so a ray below, or any X that makes an unbounded child's separator positive, can be added to
	// every feasible X.
	atOne, atZero := rules.Yes, rules.Yes
	if len(sc.diagonal.Rays) == 0 {
		atOne = anyOf(sc.diagonal.Unbounded, func(node int) rules.Answer { return sc.feasibleDNN(ctx, sc.problem, node) })
		atZero = atOne
		if atOne != rules.No && sc.problem.Separator != clique.NoSeparator {
			atZero = anyOf(sc.diagonal.Unbounded, func(node int) rules.Answer { return sc.feasibleDNN(ctx, sc.problem.AtZero(), node) })
		}
	}
	if atOne != rules.No && sc.problem.Separator != clique.NoSeparator {
		atOne = both(atOne, sc.feasibleDNN(ctx, sc.problem, sc.problem.Separator))
	}
	unboundedIf(&r.One, atOne)
	unboundedIf(&r.Zero, atZero)
}

// convexSolution is an answer of the route for convex cliques, with the iterations that are still to be told.
type convexSolution struct {
	dnn.Solution
	steps []dnn.Iteration
}

func (sc *scenario) solveBase(ctx context.Context) dnn.Solution {
	var listener func(dnn.Iteration)
	if sc.primary && sc.detailed() {
		listener = func(step dnn.Iteration) { sc.Listener.Iterated(sc.index, step) }
	}
	if sc.convex == nil || sc.convex.Status == dnn.Unbounded && len(sc.clique.Children) > 0 {
		return sc.solveDNN(ctx, sc.base, listener)
	}
	if listener != nil {
		for _, step := range sc.convex.steps {
			listener(step)
		}
	}
	return sc.convex.Solution
}

func (sc *scenario) solveDNN(ctx context.Context, p *clique.Problem, listener func(dnn.Iteration)) dnn.Solution {
	options := dnn.Options{OnIteration: listener}
	if p == sc.base && sc.relaxed.done {
		options.From = &sc.relaxed.solution
	}
	solution := sc.callEngine(ctx, p, options)
	if solution.Status == dnn.Unbounded {
		if raised := sc.raisedByErrors(p); raised != nil {
			solution = sc.callEngine(ctx, raised, dnn.Options{})
		}
	}
	// With a ray of zero cost no dual point is strictly feasible, so none can be corrected into a safe bound.
	// If the gate allows it, the converged pair then stands for the value, less its estimated error.
	switch {
	case solution.Status != dnn.Optimal || solution.Bound > -bracket.Inf:
	case sc.AllowsUnverified():
		sc.out.Unverified, solution.Bound = true, solution.Value-tolerance.ErrorMargin*solution.Error
	default:
		solution.Status, solution.Value, solution.Reason = dnn.Unknown, math.NaN(), unverified
	}
	return solution
}

const unverified = "the relaxation converged, but no checked bound rules out a better point far away"

// feasibleDNN tells whether some DNN matrix meets p's constraints and has X[node][node] = 1.
func (sc *scenario) feasibleDNN(ctx context.Context, p *clique.Problem, node int) rules.Answer {
	switch sc.callEngine(ctx, p.Feasibility(node), dnn.Options{}).Status {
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
