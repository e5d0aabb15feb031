package barrier

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// polishRounds bounds the active sets of one polish, and polishSteps the steps on each.
const polishRounds, polishSteps = 4, 12

// active guesses whether a side's slack vanishes in the limit, rather than its multiplier. By Tapia's
// indicator it is the one that fell faster in the last step. A descent may have ended on a step that only centred.
func (it *interior) active(s side) bool {
	if it.indefinite {
		return s.slack < s.z
	}
	return s.dSlack*s.z < s.dZ*s.slack && s.slack < s.z/tolerance.Negligible && s.sign*it.y[s.of] <= 0
}

// polish guesses the active set of the iterate, and solves its optimality conditions to rounding. That
// needs neither independent rows nor a unique optimum, and stays near the iterate without them. It
// returns the variables, followed by the rows' values, and their multipliers; or nil if ctx ends.
func (it *interior) polish(ctx context.Context) (value, y []float64) {
	value, y = slices.Clone(it.value), slices.Clone(it.y)
	// held is the value to which a variable or a row is held, or NaN.
	held, diagonal := slices.Repeat([]float64{math.NaN()}, len(value)), make([]float64, len(value))
	for _, s := range it.sides {
		if it.active(s) {
			held[s.of] = s.bound
		}
	}
	for range polishRounds {
		for k := range value {
			if it.equality(k) {
				held[k], _ = it.limits(k)
			}
			switch free := math.IsNaN(held[k]); {
			case k < it.n && free:
				diagonal[k] = tolerance.Slight*it.stiffness[k] + tolerance.FirmRegularisation
			case k < it.n:
				diagonal[k], value[k] = tolerance.Horizon, held[k]
			case free:
				diagonal[k], y[k] = tolerance.Horizon, 0
			default:
				diagonal[k] = tolerance.Regularisation
			}
		}
		if !it.settle(ctx, value, y, held, diagonal) {
			return nil, nil
		}
		crossed := false
		for _, s := range it.sides {
			if math.IsNaN(held[s.of]) && s.sign*(value[s.of]-s.bound) < 0 {
				held[s.of], crossed = s.bound, true
			}
		}
		if !crossed {
			break
		}
	}
	it.evaluate(it.value, it.y)
	return value, y
}

// settle runs the proximal method of multipliers on what is held. It returns false only if ctx ends.
func (it *interior) settle(ctx context.Context, value, y, held, diagonal []float64) bool {
	bends := len(it.positions)-it.hessian > len(it.p.objective.Quadratic)
	last := infinity
	it.evaluate(value, y)
	for step := range polishSteps {
		if (step == 0 || bends && step < 3) && !it.factor(ctx, value, y[it.n:], it.weight, diagonal) || ctx.Err() != nil {
			return false
		}
		for k, target := range held {
			switch it.move[k] = 0; {
			case k < it.n && math.IsNaN(target):
				it.move[k] = -it.gradient[k].sum - it.gradient[k].lost
			case k >= it.n && !math.IsNaN(target):
				it.move[k] = target - value[k]
			}
		}
		it.solve(ctx, it.move)
		for k, step := range it.move {
			switch {
			case diagonal[k] == tolerance.Horizon:
			case k < it.n:
				value[k] += step
			default:
				y[k] += step
			}
		}
		it.evaluate(value, y)
		length := linalg.MaxAbs(it.move)
		if step > 2 && length > 0.9*last || length <= tolerance.Epsilon {
			break
		}
		last = length
	}
	return true
}

// cleaned returns v without the entries that are rounding noise beside the largest, or beside 1.
func cleaned(v []float64) []float64 {
	noise := tolerance.Noise * max(1, linalg.MaxAbs(v))
	v = slices.Clone(v)
	for k := range v {
		if math.Abs(v[k]) <= noise {
			v[k] = 0
		}
	}
	return v
}
