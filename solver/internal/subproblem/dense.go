package subproblem

import (
	"cmp"
	"context"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rules"
)

func (w *Worker) readDense() {
	w.Tree.Subproblem(w.index, &w.own)
	w.childrenAgree, w.scenarios = w.childrenClosed() && !w.method.apart, w.scenarios[:0]
}

// bracketEtas brackets the three values of the clique in hand. It does so again, with the children's errors taken
// off the diagonal, if they are too large to be charged to first order.
func (w *Worker) bracketEtas(ctx context.Context) {
	out := w.out
	w.bracketAll(ctx)
	if !out.lowered && w.errorsTooLarge() {
		out.lowered, w.childrenAgree = true, false
		for cone := range out.Etas {
			out.Etas[cone].One.Lower, out.Etas[cone].Error = -bracket.Inf, 0
		}
		w.bracketAll(ctx)
	}
	out.keepInRange()
}

func (w *Worker) bracketAll(ctx context.Context) {
	out := w.out
	out.Cause = ""
	for _, cone := range [...]int{bracket.DNN, bracket.QOP, bracket.CPP} {
		out.Etas[cone] = w.etaIn(ctx, cone, out.Etas[cone])
		out.Cause = cmp.Or(out.Cause, w.scenario(cone, lowerSide).relaxed.Cause)
	}
}

// etaIn brackets the clique's value in one cone. A child's lower side only rises, so what was
// known before still holds.
func (w *Worker) etaIn(ctx context.Context, cone int, known bracket.Eta) bracket.Eta {
	low, high := w.scenario(cone, lowerSide), w.scenario(cone, upperSide)
	lower := low.valueIn(ctx, cone)
	upper := lower
	if high != low {
		if cone == bracket.QOP {
			high.suggested = low.found.point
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

// keep ends a visit, and hands the scenarios to a clique that may be visited again. They point into
// the worker's own problem, so that goes with them.
func (w *Worker) keep() {
	out := w.out
	if out.Settled() && out.Etas[bracket.QOP].One.Closed() && w.Round.Number == 0 {
		return
	}
	cause := w.scenario(bracket.QOP, lowerSide).found.Cause
	out.open = nil
	if !w.Round.Last {
		out.open = &openClique{w.scenarios, cause}
	} else if cause != "" {
		out.open = &openClique{cause: cause}
	}
	for _, sc := range w.scenarios[:cap(w.scenarios)] {
		if sc != nil {
			sc.visit = nil // Or it would keep this round's engines alive.
		}
	}
	w.scenarios, w.own = nil, clique.Problem{}
}

// valueIn brackets a scenario's value in one cone.
func (sc *scenario) valueIn(ctx context.Context, cone int) bracket.Eta {
	if sc.overflow || cone != bracket.QOP && !sc.relaxed.done && sc.Round.Number == 0 && ctx.Err() != nil {
		return bracket.Unknown // After the limit only a point is worth the time.
	}
	return sc.method.value(sc, ctx, cone)
}

// valueTogether lets the relaxation guide and bound the search, and the search's point sharpen the relaxation.
func (sc *scenario) valueTogether(ctx context.Context, cone int) bracket.Eta {
	sc.runPresearch(ctx)
	sc.ensureRelaxed(ctx)
	sc.ensureSearched(ctx)
	switch cone {
	case bracket.DNN:
		return sc.dnnEta(cone)
	case bracket.QOP:
		sc.branchAndBound(ctx)
		return sc.qopEta(cone)
	}
	return sc.cppEta(ctx)
}

// dnnEta is the DNN value of a scenario, with the numerical errors of the children's values in a cone.
func (sc *scenario) dnnEta(cone int) bracket.Eta {
	value := sc.relaxed.Eta
	value.Error += sc.inheritedError(cone, sc.relaxed.square)
	return value
}

// qopEta is like dnnEta, for the QOP.
func (sc *scenario) qopEta(cone int) bracket.Eta {
	value := sc.found.Eta
	value.Error += sc.inheritedError(cone, sc.square)
	return value
}

// facts says what the search has shown of the conditions that cannot be read off the data.
func (sc *scenario) facts() rules.Facts {
	qop := sc.found.Eta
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
