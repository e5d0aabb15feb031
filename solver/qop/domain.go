package qop

import "math"

const (
	// farBound is the size beyond which a bound is kept as a row: shifting by b puts b^2 into the
	// data, which would drown the digits of a solution near 0.
	farBound = 1e6
	// wholeTolerance lets a bound such as 2.9999999999 on an integer count as 3.
	wholeTolerance = 1e-9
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
	if excess := d.lower - d.upper; excess > 0 && finite(excess) && excess <= 0x1p-50*math.Abs(d.lower) {
		d.upper = d.lower
	}
	if zeroOne {
		d.lower, d.upper = max(d.lower, 0), min(d.upper, 1)
	}
	if d.integer {
		d.lower, d.upper = math.Ceil(d.lower-wholeTolerance)+0, math.Floor(d.upper+wholeTolerance)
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

// shift chooses x = offset + sign*y so that y >= 0 expresses one of the bounds, if it can.
func (d domain) shift() (offset, sign float64, free bool) {
	switch {
	case d.orZero:
		return 0, math.Copysign(1, d.lower), false
	case d.empty():
		return 0, 1, false
	case d.lower == d.upper:
		return d.lower, 0, false
	case finite(d.lower) && (d.lower >= -farBound || d.upper < d.lower/2):
		return d.lower, 1, false
	case d.upper <= farBound:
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
