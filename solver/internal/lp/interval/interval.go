// Package interval tightens the bounds of variables by interval arithmetic on rows, products and
// complementary pairs. Every derived bound is widened by more than its rounding.
package interval

import (
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp/simplex"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// Propagation goes on while it takes this share off some range, for at most maxSweeps, and
	// begins no sweep after maxWork, so that it needs no context.
	progress  = 0.02
	maxSweeps = 12
	maxWork   = 50_000_000
)

var infinity = math.Inf(1)

// RoundUp returns the least whole number that a bound with rounding errors allows.
func RoundUp(v float64) float64 {
	if math.IsInf(v, 0) {
		return v
	}
	return math.Ceil(v - tolerance.Refuted - tolerance.Noise*math.Abs(v))
}

// RoundDown mirrors RoundUp.
func RoundDown(v float64) float64 { return -RoundUp(-v) }

// extreme is the least or the greatest value of a sum: its finite terms, and how many are not.
type extreme struct {
	sum, size float64
	// The rest leaves out the largest term, so that a far bound does not drown what the others say of its variable.
	largest, rest, restSize float64
	infinite                int
}

func (e *extreme) add(term float64) {
	if math.IsInf(term, 0) {
		e.infinite++
	} else {
		if math.Abs(term) > math.Abs(e.largest) {
			e.largest, term = term, e.largest
		}
		e.rest, e.restSize = e.rest+term, e.restSize+math.Abs(term)
		e.sum, e.size = e.rest+e.largest, e.restSize+math.Abs(e.largest)
	}
}

// Range returns the least and the greatest value of constant + terms over a box. An end that cancels is zero.
func Range(terms []qop.Term, constant float64, lower, upper []float64) (least, most float64) {
	end := func(e extreme, unbounded float64) float64 {
		switch {
		case e.infinite > 0:
			return unbounded
		case math.Abs(e.sum+constant) <= 2*tolerance.Epsilon*e.size:
			return 0
		}
		return e.sum + constant
	}
	low, high := activity(terms, lower, upper)
	return end(low, -infinity), end(high, infinity)
}

// room returns the most that one term, whose least value is own, can be if the sum is at most limit.
func (e extreme) room(limit, own, margin float64) float64 {
	if math.IsInf(own, 0) {
		e.infinite, own = e.infinite-1, 0
	}
	if e.infinite > 0 {
		return infinity
	}
	if own == e.largest {
		return limit - e.rest + margin*(e.restSize+math.Abs(limit))
	}
	return limit - (e.sum - own) + margin*(e.size-math.Abs(own)+math.Abs(limit)) + tolerance.FewRoundings*math.Abs(own)
}

func span(t qop.Term, lower, upper []float64) (least, most float64) {
	if t.Coef < 0 {
		return t.Coef * upper[t.Index], t.Coef * lower[t.Index]
	}
	return t.Coef * lower[t.Index], t.Coef * upper[t.Index]
}

func activity(terms []qop.Term, lower, upper []float64) (least, most extreme) {
	for _, t := range terms {
		low, high := span(t, lower, upper)
		least.add(low)
		most.add(high)
	}
	return least, most
}

// times multiplies ends of intervals, for which zero times infinity is zero.
func times(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return a * b
}

// Product returns the range of xy for x from a to b and y from c to d.
func Product(a, b, c, d float64) (least, most float64) {
	ac, ad, bc, bd := times(a, c), times(a, d), times(b, c), times(b, d)
	return min(ac, ad, bc, bd), max(ac, ad, bc, bd)
}

// Propagator tightens a box on some variables. Its columns are those variables and then one for each
// of Products, so that every row is linear.
type Propagator struct {
	// Integer goes by variable.
	Integer []bool
	// Of each of Pairs, one variable is zero.
	Products, Pairs [][2]int
	Rows            []*simplex.Row
	Objective       []qop.Term
	// DataError is a relative error in the data to allow for, beside the residual of a point.
	DataError float64
	// Lower and Upper bound all the columns after Run.
	Lower, Upper []float64
	// Work counts nanoseconds, roughly.
	Work int64

	moved, empty bool
}

// Run tightens the bounds of the variables, keeping each feasible point at which Objective is at most
// cutoff, and reports whether any may be left.
func (g *Propagator) Run(lower, upper []float64, cutoff float64) bool {
	columns := len(g.Integer) + len(g.Products)
	g.Lower, g.Upper, g.empty = linalg.Zeros(g.Lower, columns), linalg.Zeros(g.Upper, columns), false
	for j := range columns {
		g.Lower[j], g.Upper[j] = -infinity, infinity
		if j < len(lower) {
			g.narrow(j, lower[j], upper[j])
		}
	}
	objective := &simplex.Row{Terms: g.Objective, Lower: -infinity, Upper: cutoff}
	for sweep, begun := 0, g.Work; sweep < maxSweeps && !g.empty && (g.moved || sweep == 0) && g.Work-begun < maxWork; sweep++ {
		g.multiply()
		g.moved = false
		for _, row := range g.Rows {
			g.row(row)
		}
		g.row(objective)
		g.divide()
		g.exclude()
		g.Work += int64(50 + 80*len(g.Products) + 5*len(g.Pairs))
	}
	g.multiply()
	copy(lower, g.Lower)
	copy(upper, g.Upper)
	return !g.empty
}

// narrow intersects a column's range with another.
func (g *Propagator) narrow(j int, lower, upper float64) {
	oldLower, oldUpper := g.Lower[j], g.Upper[j]
	if !(lower > oldLower && lower > -tolerance.Horizon) {
		lower = oldLower
	}
	if !(upper < oldUpper && upper < tolerance.Horizon) {
		upper = oldUpper
	}
	if lower == oldLower && upper == oldUpper {
		return
	}
	lower, upper = min(lower, max(tolerance.Horizon, oldLower)), max(upper, min(-tolerance.Horizon, oldUpper))
	if j < len(g.Integer) && g.Integer[j] {
		lower, upper = RoundUp(lower), RoundDown(upper)
	}
	if lower > upper {
		g.empty = g.empty || lower-upper > tolerance.LinearResidual*math.Abs(lower)
		lower, upper = upper, lower
	}
	g.Lower[j], g.Upper[j] = lower, upper
	g.moved = g.moved || upper-lower < (1-progress)*(oldUpper-oldLower) ||
		(lower != oldLower && oldLower <= 0 && lower >= 0) || math.IsInf(oldLower, 0) != math.IsInf(lower, 0) || math.IsInf(oldUpper, 0) != math.IsInf(upper, 0)
}

func (g *Propagator) row(row *simplex.Row) {
	least, most := activity(row.Terms, g.Lower, g.Upper)
	most.sum, most.rest, most.largest = -most.sum, -most.rest, -most.largest
	g.Work += int64(20 + 8*len(row.Terms))
	above := row.Upper < infinity && least.infinite <= 1 && (most.infinite > 0 || -most.sum > row.Upper)
	below := row.Lower > -infinity && most.infinite <= 1 && (least.infinite > 0 || least.sum < row.Lower)
	if !above && !below {
		return
	}
	g.Work += int64(20 * len(row.Terms))
	for _, t := range row.Terms {
		low, high := span(t, g.Lower, g.Upper)
		lower, upper := -infinity, infinity
		if above {
			upper = least.room(row.Upper, low, tolerance.LinearResidual+g.DataError)
		}
		if below {
			lower = -most.room(-row.Lower, -high, tolerance.LinearResidual+g.DataError)
		}
		if lower <= low && upper >= high {
			continue
		}
		if t.Coef < 0 {
			lower, upper = upper, lower
		}
		g.narrow(t.Index, lower/t.Coef, upper/t.Coef)
	}
}

// multiply bounds each product by its factors.
func (g *Propagator) multiply() {
	for k, t := range g.Products {
		lower, upper := Product(g.Lower[t[0]], g.Upper[t[0]], g.Lower[t[1]], g.Upper[t[1]])
		if t[0] == t[1] {
			lower = max(lower, 0)
		}
		g.narrow(len(g.Integer)+k, lower, upper)
	}
}

// divide bounds each factor by its product and the other factor.
func (g *Propagator) divide() {
	for k, t := range g.Products {
		column := len(g.Integer) + k
		lower, upper := g.Lower[column], g.Upper[column]
		if t[0] != t[1] {
			g.quotient(t[0], t[1], lower, upper)
			g.quotient(t[1], t[0], lower, upper)
			continue
		}
		outer, inner := math.Sqrt(max(upper, 0))*(1+tolerance.FewRoundings), math.Sqrt(max(lower, 0))*(1-tolerance.FewRoundings)
		g.narrow(t[0], -outer, outer)
		if g.Lower[t[0]] > -inner {
			g.narrow(t[0], inner, infinity)
		} else if g.Upper[t[0]] < inner {
			g.narrow(t[0], -infinity, -inner)
		}
	}
}

// quotient narrows x[i], given that x[i] x[j] lies between lower and upper.
func (g *Propagator) quotient(i, j int, lower, upper float64) {
	near, far := g.Lower[j], g.Upper[j]
	if far <= 0 {
		near, far, lower, upper = -far, -near, -upper, -lower
	}
	if near < 0 || far == 0 || (near == 0 && lower <= 0 && upper >= 0) {
		return
	}
	near = math.Abs(near)
	least, most := lower/far, upper/far
	if lower < 0 {
		least = lower / near
	}
	if upper > 0 {
		most = upper / near
	}
	g.narrow(i, least-tolerance.FewRoundings*math.Abs(least), most+tolerance.FewRoundings*math.Abs(most))
}

// exclude sets the partner of each positive variable to zero.
func (g *Propagator) exclude() {
	for _, pair := range g.Pairs {
		for k, i := range pair {
			if g.Lower[i] > 0 {
				g.narrow(pair[1-k], 0, 0)
			}
		}
	}
}
