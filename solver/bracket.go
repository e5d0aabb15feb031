package solver

import (
	"math"

	"cliquelab/solver/internal/rules"
)

// The three cones, from the largest to the smallest: dnn <= cpp <= qop.
const (
	coneDNN = iota
	coneCPP
	coneQOP
	cones
)

var (
	infinity = math.Inf(1)
	unknown  = Value(math.NaN())
)

// span brackets an extended real: +inf is infeasible and -inf unbounded.
type span struct{ lower, upper float64 }

var (
	nothingKnown = span{-infinity, infinity}
	// zeroOrRay is all that is known of eta(0) beforehand, since x = 0 is feasible.
	zeroOrRay = span{-infinity, 0}
)

func exactly(v float64) span { return span{v, v} }

func (s span) closed() bool { return s.lower == s.upper }

// worth is what a subtree costs in one cone.
type worth struct {
	// one is eta(1) and zero is eta(0).
	one, zero span
	// slack is the numerical error of one.lower: the proved bound is one.lower - slack. Keeping it
	// apart lets the parent work with the best estimate, which matters where a diagonal entry is
	// exactly 0 and anything less would open a false ray.
	slack float64
}

var unknownWorth = worth{one: nothingKnown, zero: zeroOrRay}

func (w worth) bound() float64 {
	if math.IsInf(w.one.lower, 0) {
		return w.one.lower
	}
	return w.one.lower - w.slack
}

// between is the worth with a proved bound and an attained value. A small distance between them is
// only numerical error, and travels as slack. A bound that the value undercuts is withdrawn.
func between(bound, value float64) worth {
	if bound > value && !agree(bound, value) {
		bound = -infinity
	}
	if !math.IsInf(value, 0) && value-bound <= meeting*math.Abs(value) {
		return worth{one: exactly(value), zero: zeroOrRay, slack: max(0, value-bound)}
	}
	return worth{one: span{min(bound, value), value}, zero: zeroOrRay}
}

// width is the distance from the proved bound to the upper side.
func (w worth) width() float64 {
	if w.bound() == w.one.upper {
		return 0
	}
	return w.one.upper - w.bound()
}

// size is what a tolerance on w is relative to.
func (w worth) size() float64 {
	for _, side := range [...]float64{w.one.upper, w.one.lower} {
		if !math.IsInf(side, 0) {
			return max(1, math.Abs(side))
		}
	}
	return 1
}

// settled reports whether eta(1) is known as well as a Result needs.
func (w worth) settled() bool { return agree(w.bound(), w.one.upper) }

// exceeds reports whether w is proved to lie above other, by more than the errors of both.
func (w worth) exceeds(other worth) bool {
	return w.bound() > other.one.upper && !agree(other.one.upper, w.bound()) && !agree(other.one.upper+other.slack, w.bound())
}

// clearlyBelow reports whether w lies below v by a share of their sizes and far more than its own
// error. Unlike agree, it holds in any unit of the objective down to round-off.
func (w worth) clearlyBelow(v float64) bool {
	distance := v - w.one.upper
	return distance > max(clearOfError*w.width(), cancellation) && distance > clearShare*max(math.Abs(v), math.Abs(w.one.upper))
}

// missedBy reports whether a point's value is clearly above w. Beside a w of 0 any value would be,
// even that of a point which only approaches an infimum, so there it says no.
func (w worth) missedBy(v float64) bool {
	return w.clearlyBelow(v) && math.Abs(w.one.upper) > clearOfError*w.width()
}

// atLeast raises w to the lower side of a larger cone.
func (w *worth) atLeast(other worth) {
	if other.bound() > w.bound() {
		w.one.lower, w.slack = other.one.lower, other.slack
	}
	w.one.lower = min(w.one.lower, w.one.upper)
	w.zero.lower = min(max(w.zero.lower, other.zero.lower), w.zero.upper)
}

// atMost lowers w to the upper side of a smaller cone.
func (w *worth) atMost(other worth) {
	w.one.upper = min(w.one.upper, other.one.upper)
	w.one.lower = min(w.one.lower, w.one.upper)
	w.zero.upper = min(w.zero.upper, other.zero.upper)
	w.zero.lower = min(w.zero.lower, w.zero.upper)
}

// worths holds a subtree's worth in each cone.
type worths [cones]worth

func (w *worths) settled() bool {
	return w[coneDNN].settled() && w[coneCPP].settled() && w[coneQOP].settled()
}

// order applies dnn <= cpp <= qop.
func (w *worths) order() {
	for cone := coneQOP; cone > coneDNN; cone-- {
		w[cone-1].atMost(w[cone])
	}
	for cone := coneDNN; cone < coneQOP; cone++ {
		w[cone+1].atLeast(w[cone])
	}
}

// outcome is all that is kept of a solved clique.
type outcome struct {
	worths
	rules rules.Set
	// exact says that rules make the three values equal here and in every clique below.
	exact bool
	// tight says that the clique would have no gap if its children had none.
	tight bool
	// sparse says that the clique took the sparse route, and final that no later round can help.
	sparse, final bool
	// wary says that the children's errors are too large here to be charged to first order.
	wary bool
	// stopped says that the time ran out before the clique was finished.
	stopped bool
	// doubt completes "unknown, because ..." for a value that this clique left open.
	doubt string
	// method names the route that the clique took, if it is not the usual one.
	method string
	// open is nil for a clique that closed at once.
	open *openClique
}

// shedSlack keeps the DNN engine's errors from adding up along a path. Where rules make the three
// values equal, and a relaxation has been solved to the QOP's value, the QOP's bound holds for it too.
func (o *outcome) shedSlack() {
	qop := o.worths[coneQOP]
	for cone := range coneQOP {
		if w := &o.worths[cone]; o.exact && w.one == qop.one && w.settled() {
			w.slack = min(w.slack, max(qop.slack, finestGap*math.Abs(qop.one.upper)))
		}
	}
}

// followRays passes an unbounded DNN on to the QOP where the lp or sign rule holds: the square roots
// of any feasible matrix's diagonal are then a feasible point that is no worse.
func (o *outcome) followRays() {
	if !o.exact || !o.rules.Has(rules.LP) && !o.rules.Has(rules.Sign) {
		return
	}
	for cone := coneCPP; cone < cones; cone++ {
		w := &o.worths[cone]
		if o.worths[coneDNN].one.upper == -infinity {
			w.one, w.slack = exactly(-infinity), 0
		}
		if o.worths[coneDNN].zero.upper == -infinity {
			w.zero = exactly(-infinity)
		}
	}
}

// plus adds extended reals. Infeasibility wins: a ray is of no use without a feasible point.
func plus(a, b float64) float64 {
	if a == infinity || b == infinity {
		return infinity
	}
	return a + b
}
