package barrier

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp/interval"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// An iterate is central once its errors are within centrality times mu. Then mu falls by muFall.
	centrality, muFall = 10, 8
	// Once mu has fallen trustedFalls times, so many unshifted steps that do not regain the path never will.
	trustedFalls, idleSteps = 6, 12
	// A shift of the Hessian begins at leastShift, or at a quarter of the last one, and grows by shiftGrowth.
	leastShift, shiftGrowth = tolerance.Settled, 8
)

// Descent finds local minima of a model of any curvature, in which one variable of each pair must be zero.
type Descent struct {
	p          *program
	propagator *interval.Propagator
	// left is the work that all descents may still take, in units of about a nanosecond.
	left int64
	// best is the feasible point of the present descent, or nil.
	best  []float64
	value float64
}

// NewDescent prepares descents on m, which has no semi-continuous variable, within so much work in all.
func NewDescent(m *qop.Model, pairs [][2]int, work int64) *Descent {
	d := &Descent{p: withoutRows(m), left: work}
	d.p.rows, d.propagator = m.Rows, interval.New(d.p.integer, qop.Polynomial{}, m.Rows)
	d.propagator.Pairs = pairs
	return d
}

// Near reports whether x misses no row by more than a slight share of its terms.
func (d *Descent) Near(x []float64) bool {
	return !slices.ContainsFunc(d.p.rows, func(r qop.Row) bool {
		value, size := at(r.Body, x)
		return max(r.Lower-value, value-r.Upper) > tolerance.Slight*max(size, 1)
	})
}

// From returns a feasible point near x, which it overwrites, or nil. The barrier starts at mu, so a larger
// one strays farther. Above tolerance.GentleBarrier the discrete choices are made a few at a time, so that
// the other variables can make up for each.
func (d *Descent) From(ctx context.Context, x []float64, mu float64) []float64 {
	b := d.p.box
	d.best, d.value = nil, infinity
	for before := math.MaxInt; d.left > 0 && ctx.Err() == nil; {
		open := d.p.choices(d.propagator.Pairs, b, x)
		if len(open) >= before { // An integer has run too far out to be fixed.
			break
		}
		before = len(open)
		if mu > tolerance.GentleBarrier {
			open = open[:batch(open)]
		}
		if b = b.with(open); !d.propagator.Run(b.lower, b.upper, infinity) {
			break
		}
		if decided := len(d.p.choices(d.propagator.Pairs, b, x)) == 0; !d.minimise(ctx, b, x, mu, decided) || decided {
			break
		}
	}
	return d.best
}

// minimise moves x to a local minimum over b, and reports whether it could. With every choice made it
// offers the start, the end, and the end on its active bounds, each of which wins a tie with those before.
func (d *Descent) minimise(ctx context.Context, b box, x []float64, mu float64, decided bool) bool {
	r := d.p.reduce(ctx, b)
	it := newInterior(ctx, &r.program, false, linalg.QuickFactor)
	if it == nil {
		return false
	}
	offer := func(iterate []float64) bool {
		r.restore(x, nil, iterate[:it.n], nil)
		point, value := d.p.point(x)
		if _, size := at(d.p.objective, x); point == nil || !decided || value > d.value+tolerance.DirectGap*size {
			return false
		}
		d.best, d.value = point, value
		return true
	}
	for j, v := range r.variableOf {
		it.value[j] = min(max(x[v]/r.unit[j], r.lower[j]), r.upper[j])
	}
	offer(it.value)
	ok := it.startAt(ctx, mu) && it.follow(ctx, mu, d.left)
	if offer(it.value); ok && decided && !offer(it.snapped()) {
		if value, _ := it.polish(ctx); value != nil {
			offer(value)
		}
	}
	d.left -= it.work + int64(300*d.p.length())
	return ok
}

// startAt begins a descent at the variables in value. A start with mu below 1 is taken to be near a minimum,
// and gets the multipliers that best fit its gradient: with wrong ones the first steps jam at the bounds.
func (it *interior) startAt(ctx context.Context, mu float64) bool {
	it.weight, it.indefinite, it.far = 1, true, farSlack*(1+linalg.MaxAbs(it.value))
	it.evaluate(it.value, it.y)
	for k := range it.sides {
		s := &it.sides[k]
		s.slack = max(s.sign*(it.value[s.of]-s.bound), math.Sqrt(mu))
		s.z = 1 / s.slack / (1 + s.slack/it.far)
	}
	if mu < 1 {
		// Without curvature, the Newton system is that of least squares weighted by the slacks.
		if !it.factorAt(ctx, 0, 1) {
			return false
		}
		for j, g := range it.gradient {
			it.move[j] = -g.sum
		}
		it.solve(ctx, it.move)
		copy(it.y[it.n:], it.move[it.n:])
		it.evaluate(it.value, it.y)
		for j, g := range it.gradient {
			it.y[j] = -g.sum
		}
		for k := range it.sides {
			s := &it.sides[k]
			if s.z *= mu; s.slack < 1 {
				s.z = max(s.z, -s.sign*it.y[s.of])
			}
		}
	}
	it.measure()
	return true
}

// follow tracks the central path from mu down by Newton's method, and reports whether the iterate is usable.
// The Hessian is shifted until the matrix has one negative pivot for each row, as it has at a minimum.
func (it *interior) follow(ctx context.Context, mu float64, work int64) bool {
	falls, idle, last := 0, 0, 0.0
	for k := 0; k < maxIterations && idle <= idleSteps && it.work < work; k++ {
		if max(it.primal, it.dual) <= centrality*mu+tolerance.Cancelled && it.gap <= centrality*mu*float64(len(it.sides)) {
			if it.gap <= tolerance.DirectGap*math.Abs(it.objective) && mu <= tolerance.GentleBarrier || mu < tolerance.NoiseGap {
				break
			}
			mu, falls, idle = mu/muFall, falls+1, 0
		}
		shift := 0.0
		for it.factorAt(ctx, 1, shift) && it.negative > len(it.p.rows) && shift < tolerance.MostStiffness {
			shift = max(shiftGrowth*shift, last/4, leastShift)
		}
		for k, s := range it.sides {
			it.sides[k].target = mu/(1+s.slack/it.far) - s.z*s.slack
		}
		if ctx.Err() != nil || !it.step(ctx) {
			return false
		}
		if last, idle = shift, idle+1; shift > 0 || falls < trustedFalls {
			idle = 0
		}
	}
	return true
}

// snapped returns the variables, each on its bound if that is active.
func (it *interior) snapped() []float64 {
	x := slices.Clone(it.value[:it.n])
	for _, s := range it.sides {
		if s.of < it.n && it.active(s) {
			x[s.of] = s.bound
		}
	}
	return x
}
