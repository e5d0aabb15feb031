package verdict

import (
	"context"
	"math"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// unitOf is the power of two just below the objective's largest coefficient, or 1 if it has none in range.
func unitOf(m *bags.Model) float64 {
	largest := 0.0
	for _, t := range m.Objective.Linear {
		largest = max(largest, math.Abs(t.Coef))
	}
	for _, t := range m.Objective.Quadratic {
		largest = max(largest, math.Abs(t.Coef))
	}
	if largest < 1/tolerance.Horizon {
		return 1
	}
	return math.Ldexp(1, math.Ilogb(largest))
}

// inUnits is Decide on the objective divided by unit.
func inUnits(ctx context.Context, m *bags.Model, t *bags.Tree, best bags.Answer, options Options, unit float64) *Verdict {
	var objective qop.Builder
	objective.Add(m.Objective, 1/unit)
	scaled := *m
	scaled.Objective, options.Relaxation = objective.Polynomial(), nil
	best.Lower, best.Upper = best.Lower/unit, best.Upper/unit

	v := Decide(ctx, &scaled, t, best, options)
	width := v.DNN.Upper - v.DNN.Lower
	if width > max(tolerance.Agreement, tolerance.GapShare*math.Abs(best.Upper)) && width*unit <= tolerance.Agreement {
		v.DNN.Lower = math.Inf(-1) // Only the small units would let so wide a bracket pass for a value.
	}
	v.DNN = v.DNN.Times(unit)
	for b := range v.Gaps {
		v.Gaps[b] *= unit
	}
	return v
}
