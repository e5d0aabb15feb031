package subproblem

import (
	"context"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/search/cpp"
)

// cppEta brackets the CPP of a solved scenario. It lies between the other two values, equals one of
// them where a rule says so, and is otherwise left to column generation in the last round.
func (sc *scenario) cppEta(ctx context.Context) bracket.Eta {
	value := sc.cppByRules()
	if !sc.Round.Last || value.Settled() {
		return value
	}
	if sc.plain() && sc.holdingRules(sc.facts()).QOPIsCPP() {
		sc.branchAndBound(ctx)
		return sc.cppByRules()
	}
	generated := sc.generateColumns(ctx, sc.relaxed.Bound())
	value.AtMost(generated)
	value.AtLeast(generated)
	return value
}

func (sc *scenario) cppByRules() bracket.Eta {
	relaxed, found := sc.dnnEta(bracket.CPP), sc.qopEta(bracket.CPP)
	value := bracket.Unknown
	value.AtMost(found)
	if relaxed.One.Lower < found.One.Upper || relaxed.Zero.Lower < found.Zero.Upper {
		holding := sc.holdingRules(sc.facts())
		if holding.Has(rules.Small) || holding.CPPIsDNN() && sc.plain() {
			value.AtMost(relaxed)
		}
		if holding.QOPIsCPP() && sc.plain() {
			value.AtLeast(found)
		}
	}
	value.AtLeast(relaxed)
	return value
}

// generateColumns brackets eta(1) of the CPP, once for each scenario, given a bound on it.
func (sc *scenario) generateColumns(ctx context.Context, bound float64) bracket.Eta {
	if sc.generated == nil {
		sc.generated = &bracket.Eta{One: bracket.Anything, Zero: bracket.ZeroOrRay}
		if sc.base.Separator != clique.NoSeparator && ctx.Err() == nil {
			start := cpp.Start{Lower: bound, Matrix: sc.relaxed.solution.X}
			if sc.found.point != nil {
				start.Points = [][]float64{sc.found.point}
			}
			found := cpp.Bracket(ctx, sc.base, start, sc.Round.Bracketing)
			sc.note(bracket.CPP, ByColumns)
			if found.Lower == bracket.Inf && !sc.clearlyInfeasible(ctx) {
				found.Lower = bound
			}
			if !sc.plain() {
				found.Lower = -bracket.Inf // The base problem leaves out the ways to minus infinity.
			}
			*sc.generated = bracket.Between(found.Lower, found.Upper)
		}
	}
	value := *sc.generated
	value.Error += sc.inheritedError(bracket.CPP, sc.square)
	return value
}
