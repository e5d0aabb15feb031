// Package bracket is the arithmetic of values that are known only between two sides.
package bracket

import (
	"math"

	"cliquelab/solver/internal/tolerance"
)

// The three cones, from the largest to the smallest: dnn <= cpp <= qop.
const (
	DNN = iota
	CPP
	QOP
	Cones
)

// Inf is plus infinity, the value of an infeasible problem.
var Inf = math.Inf(1)

// Span brackets an extended real: +inf is infeasible and -inf unbounded.
type Span struct{ Lower, Upper float64 }

var (
	// Anything is the Span of a value that is not known.
	Anything = Span{-Inf, Inf}
	// ZeroOrRay is all that is known of eta(0) beforehand, since x = 0 is feasible.
	ZeroOrRay = Span{-Inf, 0}
	// Unknown is the Eta of a subtree that has not been solved.
	Unknown = Eta{One: Anything, Zero: ZeroOrRay}
)

// Range is the Span with these sides.
func Range(lower, upper float64) Span { return Span{lower, upper} }

// Exactly is the Span of a known value.
func Exactly(v float64) Span { return Span{v, v} }

// Closed reports whether the sides meet.
func (s Span) Closed() bool { return s.Lower == s.Upper }

// Plus adds two spans. Infeasibility wins: a ray is of no use without a feasible point.
func (s Span) Plus(other Span) Span {
	plus := func(a, b float64) float64 {
		if a == Inf || b == Inf {
			return Inf
		}
		return a + b
	}
	return Span{plus(s.Lower, other.Lower), plus(s.Upper, other.Upper)}
}

// Eta brackets what a subtree costs in one cone.
type Eta struct {
	// One is eta(1) and Zero is eta(0).
	One, Zero Span
	// Error is the numerical error of One.Lower. Keeping it apart lets the parent work with the best
	// estimate, which matters where a diagonal entry is exactly 0 and anything less would open a false ray.
	Error float64
}

// Bound is the lower side less its error.
func (e Eta) Bound() float64 {
	if math.IsInf(e.One.Lower, 0) {
		return e.One.Lower
	}
	return e.One.Lower - e.Error
}

// Between is the eta with a computed bound and an attained value. A small distance between them is
// only numerical error, and travels as error. A bound that the value undercuts is withdrawn.
func Between(bound, value float64) Eta {
	if bound > value && !Agree(bound, value) {
		bound = -Inf
	}
	if !math.IsInf(value, 0) && value-bound <= tolerance.MeetsDNN*math.Abs(value) {
		return Eta{One: Exactly(value), Zero: ZeroOrRay, Error: max(0, value-bound)}
	}
	return Eta{One: Range(min(bound, value), value), Zero: ZeroOrRay}
}

// Width is the distance from the computed bound to the upper side.
func (e Eta) Width() float64 {
	if e.Bound() == e.One.Upper {
		return 0
	}
	return e.One.Upper - e.Bound()
}

// Size is what a tolerance on e is relative to.
func (e Eta) Size() float64 {
	for _, side := range [...]float64{e.One.Upper, e.One.Lower} {
		if !math.IsInf(side, 0) {
			return max(1, math.Abs(side))
		}
	}
	return 1
}

// Settled reports whether eta(1) is known as well as a Result needs.
func (e Eta) Settled() bool { return Agree(e.Bound(), e.One.Upper) }

// Exceeds reports whether e is shown to lie above other, by more than the errors of both.
func (e Eta) Exceeds(other Eta) bool {
	return e.Bound() > other.One.Upper && !Agree(other.One.Upper, e.Bound()) && !Agree(other.One.Upper+other.Error, e.Bound())
}

// ClearlyBelow reports whether e lies below v by a share of their sizes and far more than its own
// error. Unlike Agree, it holds in any unit of the objective down to round-off.
func (e Eta) ClearlyBelow(v float64) bool {
	distance := v - e.One.Upper
	return distance > max(tolerance.GapErrors*e.Width(), tolerance.SumCancellation) && distance > tolerance.GapShare*max(math.Abs(v), math.Abs(e.One.Upper))
}

// MissedBy reports whether a point's value is clearly above e. Beside a e of 0 any value would be,
// even that of a point which only approaches an infimum, so there it says no.
func (e Eta) MissedBy(v float64) bool {
	return e.ClearlyBelow(v) && math.Abs(e.One.Upper) > tolerance.GapErrors*e.Width()
}

// AtLeast raises e to the lower side of a larger cone.
func (e *Eta) AtLeast(other Eta) {
	if other.Bound() > e.Bound() {
		e.One.Lower, e.Error = other.One.Lower, other.Error
	}
	e.One.Lower = min(e.One.Lower, e.One.Upper)
	e.Zero.Lower = min(max(e.Zero.Lower, other.Zero.Lower), e.Zero.Upper)
}

// AtMost lowers e to the upper side of a smaller cone.
func (e *Eta) AtMost(other Eta) {
	e.One.Upper = min(e.One.Upper, other.One.Upper)
	e.One.Lower = min(e.One.Lower, e.One.Upper)
	e.Zero.Upper = min(e.Zero.Upper, other.Zero.Upper)
	e.Zero.Lower = min(e.Zero.Lower, e.Zero.Upper)
}

// Etas holds a subtree's eta in each cone.
type Etas [Cones]Eta

// Settled reports whether all three values are.
func (e *Etas) Settled() bool {
	return e[DNN].Settled() && e[CPP].Settled() && e[QOP].Settled()
}

// Order applies dnn <= cpp <= qop.
func (e *Etas) Order() {
	for cone := QOP; cone > DNN; cone-- {
		e[cone-1].AtMost(e[cone])
	}
	for cone := DNN; cone < QOP; cone++ {
		e[cone+1].AtLeast(e[cone])
	}
}

// Agree reports whether two values are equal as far as a Result is concerned.
func Agree(a, b float64) bool {
	if math.IsInf(a, 0) || math.IsInf(b, 0) {
		return a == b
	}
	return math.Abs(a-b) <= tolerance.Agreement*max(1, math.Abs(b))
}

// Revalue replaces the recursion's value of the point by the checked one. A bound that the checked
// value undercuts is withdrawn.
func (e *Eta) Revalue(claimed, checked float64) {
	bound := e.Bound()
	if e.One.Upper == claimed || checked < e.One.Upper {
		if e.One.Closed() && Agree(e.One.Upper, checked) {
			e.One.Lower, e.Error = checked, max(0, checked-bound)
		}
		e.One.Upper = checked
	}
	if e.One.Lower > checked {
		e.One.Lower, e.Error = checked, max(0, checked-bound)
		if bound > checked && !Agree(bound, checked) {
			e.One.Lower = -Inf
		}
	}
}

// Unsolved returns the Etas of a subtree that has not been solved.
func Unsolved() Etas { return Etas{Unknown, Unknown, Unknown} }
