package subproblem

import (
	"cmp"
	"context"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rules"
)

// solveDense is the usual route: it forms the clique's matrix, and gives its instances to the engines.
func (w *Worker) solveDense(ctx context.Context) bool {
	w.readDense()
	w.improve(ctx)
	return true
}

func (w *Worker) readDense() {
	w.Tree.Subproblem(w.index, &w.own)
	w.childrenAgree, w.instances = w.childrenClosed() && (!w.CrossCheck || len(w.children) == 0), w.instances[:0]
}

// improve narrows the etas of a clique whose data have been read, and tests the rules on it.
func (w *Worker) improve(ctx context.Context) {
	out, primary := w.out, w.instance(bracket.DNN, lowerSide)
	if w.detailed() {
		w.Listener.Started(w.index, primary.problem)
	}
	if primary.overflow {
		out.Cause, out.Final = Overflowed, true
		return
	}
	w.readPoint()
	w.bracketAll(ctx)
	if !out.lowered && w.errorsTooLarge() {
		out.lowered, w.childrenAgree = true, false
		for cone := range out.Etas {
			out.Etas[cone].One.Lower, out.Etas[cone].Error = -bracket.Inf, 0
		}
		w.bracketAll(ctx)
	}
	if !w.CrossCheck {
		out.Order()
	}
	out.keepInRange()

	point := w.instance(bracket.QOP, upperSide).found.point
	w.setPoint(point)

	if ctx.Err() == nil || primary.found.done && len(w.clique.Nodes) < LargeClique {
		out.Rules = primary.holdingRules()
	}
	covered := out.Rules.Exact() && primary.plain()
	out.Exact = covered && w.childrenExact() || w.infeasibleInEveryCone()
	if !w.CrossCheck {
		out.followRays()
	}
	out.Tight = covered || primary.found.done && bracket.Agree(primary.relaxed.Bound(), primary.found.One.Upper)
	if w.Listener != nil && w.Round.Number == 0 {
		w.Listener.Solved(w.index, Found{Problem: primary.problem, Facts: primary.facts(), DNN: primary.relaxed.solution, Point: point})
	}
	w.keep()
}

func (w *Worker) bracketAll(ctx context.Context) {
	out := w.out
	out.Cause = ""
	for _, cone := range [...]int{bracket.DNN, bracket.QOP, bracket.CPP} {
		out.Etas[cone] = w.etaIn(ctx, cone, out.Etas[cone])
		out.Cause = cmp.Or(out.Cause, w.instance(cone, lowerSide).relaxed.Cause)
	}
}

// etaIn brackets the clique's value in one cone. A child's lower side only rises, so what was
// known before still holds.
func (w *Worker) etaIn(ctx context.Context, cone int, known bracket.Eta) bracket.Eta {
	low, high := w.instance(cone, lowerSide), w.instance(cone, upperSide)
	lower := low.valueIn(ctx, cone)
	upper := lower
	if high != low {
		if cone == bracket.QOP && !high.overflow {
			high.ensureSolved(ctx)
			high.offer(low.found.point)
		}
		upper = high.valueIn(ctx, cone)
	}
	value := bracket.Eta{
		One:   bracket.Range(min(lower.One.Lower, upper.One.Upper), upper.One.Upper),
		Zero:  bracket.Range(min(lower.Zero.Lower, upper.Zero.Upper), upper.Zero.Upper),
		Error: lower.Error,
	}
	if value.One.Closed() && value.Zero.Closed() && value.Settled() {
		return value
	}
	// The QOP's upper side is the value of its point, which has been offered again.
	if cone != bracket.QOP || known.One.Upper == -bracket.Inf {
		value.AtMost(known)
	}
	value.AtLeast(known)
	return value
}

// keep ends a visit, and hands the instances to a clique that may be visited again. They point into
// the worker's own problem, so that goes with them.
func (w *Worker) keep() {
	out := w.out
	if !w.CrossCheck {
		out.capErrors()
	}
	if out.Settled() && out.Etas[bracket.QOP].One.Closed() && w.Round.Number == 0 {
		return
	}
	cause := w.instance(bracket.QOP, lowerSide).found.Cause
	out.open = nil
	if !w.Round.Last {
		out.open = &openClique{w.instances, cause}
	} else if cause != "" {
		out.open = &openClique{cause: cause}
	}
	for _, in := range w.instances[:cap(w.instances)] {
		if in != nil {
			in.visit = nil // Or it would keep this round's engines alive.
		}
	}
	w.instances, w.own = nil, clique.Problem{}
}

// valueIn brackets an instance's value in one cone.
func (in *instance) valueIn(ctx context.Context, cone int) bracket.Eta {
	switch {
	case in.overflow, cone != bracket.QOP && !in.relaxed.done && in.Round.Number == 0 && ctx.Err() != nil:
		return bracket.Unknown // After the limit only a point is worth the time.
	case in.CrossCheck:
		return in.valueAlone(ctx, cone)
	}
	in.ensureSolved(ctx)
	switch cone {
	case bracket.DNN:
		return in.dnnEta(cone)
	case bracket.QOP:
		in.branchAndBound(ctx)
		return in.qopEta(cone)
	}
	return in.cppEta(ctx)
}

func (in *instance) ensureSolved(ctx context.Context) {
	if !in.CrossCheck {
		in.runPresearch(ctx)
		in.ensureRelaxed(ctx)
	}
	in.ensureSearched(ctx)
}

// dnnEta is the DNN value of an instance, with the numerical errors of the children's values in a cone.
func (in *instance) dnnEta(cone int) bracket.Eta {
	value := in.relaxed.Eta
	value.Error += in.inheritedError(cone, in.relaxed.square)
	return value
}

// qopEta is like dnnEta, for the QOP.
func (in *instance) qopEta(cone int) bracket.Eta {
	value := in.found.Eta
	value.Error += in.inheritedError(cone, in.square)
	return value
}

// holdingRules returns the rules that hold for an instance. They change only with the facts.
func (in *instance) holdingRules() rules.Set {
	if facts := in.facts(); !in.rulesKnown || facts != in.ruleFacts {
		in.rules, in.ruleFacts, in.rulesKnown = rules.Holding(in.Limited, in.problem, facts), facts, true
	}
	return in.rules
}

// facts says what the search has shown of the conditions that cannot be read off the data.
func (in *instance) facts() rules.Facts {
	qop := in.found.Eta
	if in.CrossCheck {
		qop = in.out.Etas[bracket.QOP]
	}
	var facts rules.Facts
	switch {
	case qop.One.Upper < bracket.Inf:
		facts.Feasible = rules.Yes
	case qop.One.Lower == bracket.Inf:
		facts.Feasible = rules.No
	}
	switch {
	case qop.Zero.Lower == 0:
		facts.NonnegativeAtZero = rules.Yes
	case qop.Zero.Upper < 0:
		facts.NonnegativeAtZero = rules.No
	}
	return facts
}
