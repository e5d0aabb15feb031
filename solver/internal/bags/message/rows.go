package message

import (
	"math"
	"slices"
	"strconv"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/curve"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// kind is what a row is to the continuous variables, once the integers have values.
type kind int

const (
	linear kind = iota
	// complementary rows hold just if each of their products has a factor at 0.
	complementary
	// unary rows are quadratic in their only variable, and so narrow its domain.
	unary
	curved
)

func rowName(row *qop.Row, k int) string {
	if row.Name != "" {
		return row.Name
	}
	return "constraint " + strconv.Itoa(k+1)
}

func kindOf(m *bags.Model, row *qop.Row) kind {
	body := &row.Body
	bends := func(p qop.Product) bool { return !m.Variables[p.I].Integer && !m.Variables[p.J].Integer }
	switch {
	case !slices.ContainsFunc(body.Quadratic, bends):
		return linear
	case len(bags.AppendVariables(nil, *body)) == 1:
		if _, _, sure := unarySides(row); sure {
			return unary
		}
		return curved
	case len(body.Linear) > 0:
		return curved
	case len(body.Quadratic) == 1 && row.Lower == body.Constant && row.Upper == body.Constant:
		return complementary
	}
	positive, negative := row.Upper == body.Constant, row.Lower == body.Constant
	for _, p := range body.Quadratic {
		if !bends(p) || p.I != p.J && (m.Hull(p.I).Lower < 0 || m.Hull(p.J).Lower < 0) {
			return curved
		}
		positive, negative = positive && p.Coef > 0, negative && p.Coef < 0
	}
	if (positive || negative) && row.Lower <= row.Upper {
		return complementary
	}
	return curved
}

// unarySides reads a unary row as "within one range and not strictly inside another". Either may be
// empty. It is not sure where the roots are too close for floating point to place them.
func unarySides(row *qop.Row) (within, outside bags.Range, sure bool) {
	a, b := row.Body.Quadratic[0].Coef, 0.0
	if len(row.Body.Linear) > 0 {
		b = row.Body.Linear[0].Coef
	}
	sure = true
	between := func(side float64) bags.Range {
		if math.IsInf(side, 0) {
			return bags.Range{Lower: -side * a, Upper: side * a}
		}
		c := row.Body.Constant - side
		discriminant, size := b*b-4*a*c, b*b+4*math.Abs(a)*(math.Abs(row.Body.Constant)+math.Abs(side))
		if size == 0 {
			return bags.Range{}
		}
		sure = sure && math.Abs(discriminant) > tolerance.MessageRoots*size
		if discriminant < 0 {
			return bags.Range{Lower: math.Inf(1), Upper: math.Inf(-1)}
		}
		q := -(b + math.Copysign(math.Sqrt(discriminant), b)) / 2
		return bags.Range{Lower: min(q/a, c/q), Upper: max(q/a, c/q)}
	}
	within, outside = between(row.Upper), between(row.Lower)
	if a < 0 {
		within, outside = outside, within
	}
	return within, outside, sure
}

// confine narrows a curve to where a unary row holds.
func confine(c *curve.Curve, row *qop.Row) {
	within, outside, _ := unarySides(row)
	c.Clip(within.Lower, within.Upper)
	if outside.Lower < outside.Upper {
		left, right := c.Clone(), c.Clone()
		left.Clip(math.Inf(-1), outside.Lower)
		right.Clip(outside.Upper, math.Inf(1))
		*c = curve.Curve{Spans: slices.Concat(left.Spans, right.Spans), Points: slices.Concat(left.Points, right.Points)}
	}
}

// number is a computed value, with the sum of the sizes of the terms that it came from.
type number struct{ value, size float64 }

func exactly(v float64) number { return number{v, math.Abs(v)} }

// add adds c times n, for an exact c.
func (a *number) add(c float64, n number) {
	a.value += c * n.value
	a.size += math.Abs(c) * n.size
}

// addProduct adds m times n. The size grows as the error does, to first order.
func (a *number) addProduct(m, n number) {
	a.value += m.value * n.value
	a.size += max(math.Abs(m.value)*n.size, m.size*math.Abs(n.value))
}

// vanishes reports whether the value may be nothing but rounding.
func (a number) vanishes() bool { return math.Abs(a.value) <= tolerance.MessageCancel*a.size }

// line is the row lower <= coefs·(own continuous variables, separator, 1) <= upper.
type line struct {
	coefs        []number
	lower, upper float64
}

// narrow confines r to where lower <= slope t + constant <= upper, and reports whether any of it is
// left. Where rounding leaves a doubt, it keeps the point.
func narrow(r *bags.Range, slope, constant number, lower, upper float64) bool {
	if slope.vanishes() {
		slope.value = 0
	}
	return below(r, slope.value, constant, upper) && below(r, -slope.value, number{-constant.value, constant.size}, -lower)
}

func below(r *bags.Range, slope float64, constant number, side float64) bool {
	if math.IsInf(side, 0) {
		return side > 0
	}
	room, size := side-constant.value, math.Abs(side)+constant.size
	if room >= -tolerance.MessageTouch*size && room <= tolerance.MessageCancel*size {
		room = 0
	}
	switch {
	case slope == 0:
		return room >= 0
	case slope > 0:
		r.Upper = min(r.Upper, max(room/slope, touching(room-slope*r.Lower, size, r.Lower, math.Inf(-1))))
	default:
		r.Lower = max(r.Lower, min(room/slope, touching(room-slope*r.Upper, size, r.Upper, math.Inf(1))))
	}
	return r.Lower <= r.Upper
}

// touching returns the end of a range if the row holds there but for rounding, and else otherwise.
func touching(room, size, end, otherwise float64) float64 {
	if room >= -tolerance.MessageTouch*size {
		return end
	}
	return otherwise
}
