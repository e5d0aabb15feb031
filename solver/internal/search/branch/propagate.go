package branch

import (
	"math"

	"cliquelab/solver/internal/lp/simplex"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// Propagation goes on while it takes this share off some range, for at most maxSweeps.
	progress  = 0.02
	maxSweeps = 12
)

func roundUp(v float64) float64 {
	if math.IsInf(v, 0) {
		return v
	}
	return math.Ceil(v - tolerance.Refuted - tolerance.Noise*math.Abs(v))
}

func roundDown(v float64) float64 { return -roundUp(-v) }

// extreme is the least or the greatest value of a sum: its finite terms, and how many are not.
type extreme struct {
	sum, size float64
	infinite  int
}

func (e *extreme) add(term float64) {
	if math.IsInf(term, 0) {
		e.infinite++
	} else {
		e.sum, e.size = e.sum+term, e.size+math.Abs(term)
	}
}

// plus returns the sum with a constant, zero if they cancel, or unbounded if a term is infinite.
func (e extreme) plus(constant, unbounded float64) float64 {
	switch {
	case e.infinite > 0:
		return unbounded
	case math.Abs(e.sum+constant) <= 2*tolerance.Epsilon*e.size:
		return 0
	}
	return e.sum + constant
}

// room returns the most that one term, whose least value is own, can be if the sum is at most limit.
func (e extreme) room(limit, own, margin float64) float64 {
	if math.IsInf(own, 0) {
		e.infinite, own = e.infinite-1, 0
	}
	if e.infinite > 0 {
		return infinity
	}
	return limit - (e.sum - own) + margin*(e.size-math.Abs(own)+math.Abs(limit)) + tolerance.FewRoundings*math.Abs(own)
}

func (b box) span(t qop.Term) (least, most float64) {
	if t.Coef < 0 {
		return t.Coef * b.upper[t.Index], t.Coef * b.lower[t.Index]
	}
	return t.Coef * b.lower[t.Index], t.Coef * b.upper[t.Index]
}

func activity(terms []qop.Term, b box) (least, most extreme) {
	for _, t := range terms {
		low, high := b.span(t)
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

// propagator tightens a box by interval arithmetic on the rows, the products and the pairs.
type propagator struct {
	m *model
	// box bounds all the columns.
	box
	// leeway is a relative error in the data to allow for, beside the residual of a point.
	leeway       float64
	moved, empty bool
	work         int64
}

func newPropagator(m *model) *propagator {
	return &propagator{m: m, box: box{make([]float64, m.columns()), make([]float64, m.columns())}}
}

// run tightens b, keeping each feasible point whose objective is at most cutoff, and reports
// whether any may be left.
func (g *propagator) run(b box, cutoff float64) bool {
	m, n := g.m, len(b.lower)
	g.empty = m.empty
	for j := range g.lower {
		g.lower[j], g.upper[j] = -infinity, infinity
		if j < n {
			g.narrow(j, b.lower[j], b.upper[j])
		}
	}
	objective := &simplex.Row{Terms: m.objective, Lower: -infinity, Upper: cutoff - m.constant}
	for sweep := 0; sweep < maxSweeps && !g.empty && (g.moved || sweep == 0); sweep++ {
		g.multiply()
		g.moved = false
		for _, row := range m.rows {
			g.row(row)
		}
		g.row(objective)
		g.divide()
		g.exclude()
		g.work += int64(50 + 80*len(m.products) + 5*len(m.pairs))
	}
	g.multiply()
	copy(b.lower, g.lower)
	copy(b.upper, g.upper)
	return !g.empty
}

// narrow intersects a column's range with another.
func (g *propagator) narrow(j int, lower, upper float64) {
	oldLower, oldUpper := g.lower[j], g.upper[j]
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
	if j < len(g.m.variables) && g.m.variables[j].integer {
		lower, upper = roundUp(lower), roundDown(upper)
	}
	if lower > upper {
		g.empty = g.empty || lower-upper > tolerance.LinearResidual*math.Abs(lower)
		lower, upper = upper, lower
	}
	g.lower[j], g.upper[j] = lower, upper
	g.moved = g.moved || upper-lower < (1-progress)*(oldUpper-oldLower) ||
		(lower != oldLower && oldLower <= 0 && lower >= 0) || math.IsInf(oldLower, 0) != math.IsInf(lower, 0) || math.IsInf(oldUpper, 0) != math.IsInf(upper, 0)
}

func (g *propagator) row(row *simplex.Row) {
	least, most := activity(row.Terms, g.box)
	most.sum = -most.sum
	g.work += int64(20 + 8*len(row.Terms))
	above := row.Upper < infinity && least.infinite <= 1 && (most.infinite > 0 || -most.sum > row.Upper)
	below := row.Lower > -infinity && most.infinite <= 1 && (least.infinite > 0 || least.sum < row.Lower)
	if !above && !below {
		return
	}
	g.work += int64(20 * len(row.Terms))
	for _, t := range row.Terms {
		low, high := g.span(t)
		lower, upper := -infinity, infinity
		if above {
			upper = least.room(row.Upper, low, tolerance.LinearResidual+g.leeway)
		}
		if below {
			lower = -most.room(-row.Lower, -high, tolerance.LinearResidual+g.leeway)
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
func (g *propagator) multiply() {
	for k, t := range g.m.products {
		a, b, c, d := g.lower[t.i], g.upper[t.i], g.lower[t.j], g.upper[t.j]
		ac, ad, bc, bd := times(a, c), times(a, d), times(b, c), times(b, d)
		lower, upper := min(ac, ad, bc, bd), max(ac, ad, bc, bd)
		if t.i == t.j {
			lower = max(lower, 0)
		}
		g.narrow(len(g.m.variables)+k, lower, upper)
	}
}

// divide bounds each factor by its product and the other factor.
func (g *propagator) divide() {
	for k, t := range g.m.products {
		column := len(g.m.variables) + k
		lower, upper := g.lower[column], g.upper[column]
		if t.i != t.j {
			g.quotient(t.i, t.j, lower, upper)
			g.quotient(t.j, t.i, lower, upper)
			continue
		}
		outer, inner := math.Sqrt(max(upper, 0))*(1+tolerance.FewRoundings), math.Sqrt(max(lower, 0))*(1-tolerance.FewRoundings)
		g.narrow(t.i, -outer, outer)
		if g.lower[t.i] > -inner {
			g.narrow(t.i, inner, infinity)
		} else if g.upper[t.i] < inner {
			g.narrow(t.i, -infinity, -inner)
		}
	}
}

// quotient narrows x[i], given that x[i] x[j] lies between lower and upper.
func (g *propagator) quotient(i, j int, lower, upper float64) {
	near, far := g.lower[j], g.upper[j]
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
func (g *propagator) exclude() {
	for _, pair := range g.m.pairs {
		for k, i := range pair {
			if g.lower[i] > 0 {
				g.narrow(pair[1-k], 0, 0)
			}
		}
	}
}
