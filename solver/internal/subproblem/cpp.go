package subproblem

import (
	"context"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/search/cpp"
)

// cppEta brackets the CPP of a solved instance. It lies between the other two values, equals one of
// them where a rule says so, and is otherwise left to column generation in the last round.
func (in *instance) cppEta(ctx context.Context) bracket.Eta {
	value := in.cppByRules()
	if !in.Round.Last || value.Settled() {
		return value
	}
	if in.plain() && in.holdingRules().QOPIsCPP() {
		in.branchAndBound(ctx)
		return in.cppByRules()
	}
	generated := in.generateColumns(ctx, in.relaxed.Bound())
	value.AtMost(generated)
	value.AtLeast(generated)
	return value
}

func (in *instance) cppByRules() bracket.Eta {
	relaxed, found := in.dnnEta(bracket.CPP), in.qopEta(bracket.CPP)
	value := bracket.Unknown
	value.AtMost(found)
	if relaxed.One.Lower < found.One.Upper || relaxed.Zero.Lower < found.Zero.Upper {
		holding := in.holdingRules()
		if holding.Has(rules.Small) || holding.CPPIsDNN() && in.plain() {
			value.AtMost(relaxed)
		}
		if holding.QOPIsCPP() && in.plain() {
			value.AtLeast(found)
		}
	}
	value.AtLeast(relaxed)
	return value
}

// generateColumns brackets eta(1) of the CPP, once for each instance, given a bound on it.
func (in *instance) generateColumns(ctx context.Context, bound float64) bracket.Eta {
	if in.generated == nil {
		in.generated = &bracket.Eta{One: bracket.Anything, Zero: bracket.ZeroOrRay}
		if in.base.Separator != clique.NoSeparator && ctx.Err() == nil {
			start := cpp.Start{Lower: bound, Matrix: in.relaxed.solution.X}
			if in.CrossCheck {
				start.Matrix = nil
			}
			if in.found.point != nil {
				start.Points = [][]float64{in.found.point}
			}
			found := cpp.Bracket(ctx, in.base, start, in.Round.Bracketing)
			in.note(bracket.CPP, ByColumns)
			if found.Lower == bracket.Inf && !in.clearlyInfeasible(ctx) {
				found.Lower = bound
			}
			if !in.plain() {
				found.Lower = -bracket.Inf // The base problem leaves out the ways to minus infinity.
			}
			*in.generated = bracket.Between(found.Lower, found.Upper)
		}
	}
	value := *in.generated
	value.Error += in.inheritedError(bracket.CPP, in.square)
	return value
}
