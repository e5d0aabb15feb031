package solver

import (
	"context"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/search/cpp"
)

// cppOf brackets the CPP of a solved load. It lies between the other two values, equals one of
// them where a rule says so, and is otherwise left to column generation in the last round.
func (w *worker) cppOf(ctx context.Context, l *load) worth {
	value := w.cppByRules(l)
	if !w.round.last || value.settled() {
		return value
	}
	if l.plain() && w.rulesOf(l).QOPIsCPP() {
		w.deepen(ctx, l)
		return w.cppByRules(l)
	}
	generated := w.generateColumns(ctx, l, l.relaxed.bound())
	value.atMost(generated)
	value.atLeast(generated)
	return value
}

func (w *worker) cppByRules(l *load) worth {
	dnn, qop := w.dnnOf(l, coneCPP), w.qopOf(l, coneCPP)
	value := unknownWorth
	value.atMost(qop)
	method := bySandwich
	if dnn.one.lower < qop.one.upper || dnn.zero.lower < qop.zero.upper {
		holding := w.rulesOf(l)
		if holding.Has(rules.Small) || holding.CPPIsDNN() && l.plain() {
			value.atMost(dnn)
			method = byRuleDNN
		}
		if holding.QOPIsCPP() && l.plain() {
			value.atLeast(qop)
			method = byRuleQOP
		}
	}
	value.atLeast(dnn)
	w.note(coneCPP, method)
	return value
}

// generateColumns brackets eta(1) of the CPP, once for each load, given a bound on it.
func (w *worker) generateColumns(ctx context.Context, l *load, bound float64) worth {
	if l.generated == nil {
		l.generated = &worth{one: nothingKnown, zero: zeroOrRay}
		if l.base.Separator != clique.NoSeparator && ctx.Err() == nil {
			start := cpp.Start{Lower: bound, Matrix: l.relaxed.solution.X}
			if w.options.CrossCheck {
				start.Matrix = nil
			}
			if l.found.point != nil {
				start.Points = [][]float64{l.found.point}
			}
			found := cpp.Bracket(ctx, l.base, start, w.round.bracketing)
			w.note(coneCPP, byColumns)
			if found.Lower == infinity && !w.clearlyInfeasible(ctx, l) {
				found.Lower = bound
			}
			if !l.plain() {
				found.Lower = -infinity // The base problem leaves out the ways to minus infinity.
			}
			*l.generated = between(found.Lower, found.Upper)
		}
	}
	value := *l.generated
	value.slack += w.inheritedSlack(l, coneCPP, l.square)
	return value
}
