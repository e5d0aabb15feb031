package qop

import (
	"math"

	"cliquelab/solver/internal/tolerance"
)

// domain is the set of values that one variable can take, in its simplest description.
type domain struct {
	lower, upper float64
	integer      bool
	// orZero adds the value 0, which then lies outside the bounds.
	orZero bool
}

// domainOf simplifies a variable's bounds. With zeroOne, a row has also confined it to {0, 1}.
func domainOf(v Variable, zeroOne bool) domain {
	d := domain{lower: v.Lower, upper: v.Upper, integer: v.Integer || zeroOne}
	// Bounds that cross by rounding alone, as 3x <= 0.3 and x >= 0.1 do, meet.
	if excess := d.lower - d.upper; excess > 0 && finite(excess) && excess <= tolerance.FewRoundings*math.Abs(d.lower) {
		d.upper = d.lower
	}
	if zeroOne {
		d.lower, d.upper = max(d.lower, 0), min(d.upper, 1)
	}
	if d.integer {
		d.lower, d.upper = math.Ceil(d.lower-tolerance.WholeBound)+0, math.Floor(d.upper+tolerance.WholeBound)
	}
	if v.SemiContinuous {
		if d.empty() {
			return domain{}
		}
		d.orZero = d.lower > 0 || d.upper < 0
	}
	return d
}

func (d domain) empty() bool {
	return d.lower > d.upper || math.IsInf(d.lower, 1) || math.IsInf(d.upper, -1)
}

// binary reports whether there are just two values, one apart.
func (d domain) binary() bool { return d.integer && !d.orZero && d.upper-d.lower == 1 }

// shift chooses x = offset + sign*y so that y >= 0 expresses one of the bounds, if it can. A bound
// beyond near is not used unless the values lie out there too: it would drown the digits of a solution
// near 0. It stays a row over a free node, and the DNN is the same.
func (d domain) shift(near float64) (offset, sign float64, free bool) {
	switch {
	case d.orZero:
		return 0, math.Copysign(1, d.lower), false
	case d.empty():
		return 0, 1, false
	case d.lower == d.upper:
		return d.lower, 0, false
	case finite(d.lower) && (d.lower >= -near || d.binary() || d.upper < d.lower/2):
		return d.lower, 1, false
	case d.upper <= near:
		return d.upper, -1, false
	}
	return 0, 1, true
}

// zeroOneVariable recognises the row a x^2 - a x = 0 and returns its variable.
func zeroOneVariable(r Row) (int, bool) {
	b := r.Body
	if len(b.Quadratic) != 1 || len(b.Linear) != 1 || r.Lower != r.Upper || r.Lower != b.Constant {
		return 0, false
	}
	q, t := b.Quadratic[0], b.Linear[0]
	return t.Index, q.I == t.Index && q.J == t.Index && q.Coef == -t.Coef && q.Coef != 0
}
