package branch

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp/simplex"
	"cliquelab/solver/internal/search/local"
)

// Redundant equalities whose data were rounded, as with 0.3333333333, may have no exact solution.
// So until a point meets them to rounding error, bounds allow for a relative error of dataError; and
// after dataPatience work, so do points.
const (
	dataError    = 5e-10
	dataPatience = 10_000_000
)

// incumbent keeps the best feasible point, and looks for better ones near relaxed points.
type incumbent struct {
	m *model
	// value is infinity without a point, and minus infinity once a ray from it is proved.
	value float64
	point []float64
	// exact says that some point met the constraints to rounding error.
	exact bool
	// size sums the sizes of the objective's terms at the point. improvements counts real gains.
	size         float64
	improvements int
	work         int64

	scaled, cone local.Model
	polisher     local.Polisher
	descent      local.Solver
	descents     int
	y, trial     []float64
}

func newIncumbent(m *model, start []float64) *incumbent {
	c := &incumbent{m: m, value: infinity, y: make([]float64, m.p.N), trial: make([]float64, m.p.N)}
	c.scaled.Load(m.p)
	if start != nil {
		c.adopt(start)
	}
	return c
}

// adopt takes a point that the caller holds to be feasible.
func (c *incumbent) adopt(x []float64) {
	c.keep(slices.Clone(x))
	for i, unit := range c.scaled.Unit {
		c.y[i] = x[i] / unit
	}
	c.exact = c.exact || c.scaled.Feasible(c.y) || !c.nearlyFeasible(c.y)
}

func (c *incumbent) leeway() float64 {
	if c.exact {
		return 0
	}
	return dataError
}

// nearlyFeasible reports whether y is feasible but for errors of dataError in the equalities.
func (c *incumbent) nearlyFeasible(y []float64) bool {
	m := &c.scaled
	rest := local.Model{N: m.N, Separator: m.Separator, Products: m.Products, Lower: m.Lower, Upper: m.Upper, Unit: m.Unit, Integers: m.Integers}
	for _, row := range m.Rows {
		if row.Inequality {
			rest.Rows = append(rest.Rows, row)
			continue
		}
		value, size := row.Form.Bilinear(y, y)
		linear, linearSize := (&simplex.Row{Terms: row.Linear}).At(y)
		// Far enough out, the terms of a row would dwarf any violation.
		if !(math.Abs(value+linear) <= dataError*min(size+linearSize, 1e3)) {
			return false
		}
	}
	return rest.Feasible(y)
}

func (c *incumbent) keep(x []float64) {
	p := c.m.p
	value := p.Value(x)
	c.work += int64(p.N * p.N)
	if !(value < c.value) || math.IsInf(value, 0) {
		return
	}
	c.size = 0
	for at, q := range p.Q {
		c.size += math.Abs(q * x[at/p.N] * x[at%p.N])
	}
	if value < c.value-1e-9*c.size {
		c.improvements++
	}
	c.value, c.point = value, x
}

// offer keeps y if it is better, unless it has run so far out that its value is mostly rounding.
func (c *incumbent) offer(y []float64) {
	if c.point != nil && linalg.MaxAbs(y) > farthest && c.m.root.open() {
		return
	}
	x := slices.Clone(y)
	for i, unit := range c.scaled.Unit {
		x[i] *= unit
	}
	c.keep(x)
}

// load sets c.y to the point of the variables x, with its nearly whole integers rounded.
func (c *incumbent) load(x []float64) {
	x = slices.Clone(x[:len(c.m.variables)])
	for i, v := range c.m.variables {
		if v.integer && math.Abs(x[i]-math.Round(x[i])) <= whole {
			x[i] = math.Round(x[i])
		}
	}
	c.m.nodes(c.y, x)
	for i, unit := range c.scaled.Unit {
		c.y[i] = min(max(c.y[i]/unit, c.scaled.Lower[i]), c.scaled.Upper[i])
	}
	c.work += int64(200 + 40*len(c.y))
}

// check keeps x if it is feasible. With mend it first removes the errors of a nearly feasible x.
func (c *incumbent) check(x []float64, mend bool) {
	c.load(x)
	if c.scaled.Feasible(c.y) {
		c.offer(c.y)
		c.exact = true
	} else if mend {
		c.land(local.Nearest)
	}
}

// land polishes c.y, guessing its active set at several distances, and reports whether that gave a
// feasible point, which is left in c.trial.
func (c *incumbent) land(goals ...local.Goal) (landed bool) {
	m := &c.scaled
	reached := m.Objective.At(c.y)
	c.polisher.Work = 0
	defer func() { c.work += int64(c.polisher.Work) }()
	for _, goal := range goals {
		for _, snap := range [...]float64{1e-9, 1e-6, 1e-13, 1e-3} {
			copy(c.trial, c.y)
			c.work += 20000
			landed = c.polisher.Polish(m, c.trial, snap, goal)
			if c.exact = c.exact || landed; landed || !c.exact && c.work > dataPatience && c.nearlyFeasible(c.trial) {
				if c.offer(c.trial); m.Objective.At(c.trial) <= reached+1e-7*math.Abs(reached) {
					return true
				}
			}
		}
	}
	return landed
}

// descend runs a local search from x. Every other time it keeps the choices that x has made.
func (c *incumbent) descend(ctx context.Context, x []float64, work int64) {
	m := &c.scaled
	c.load(x)
	lower, upper, guide := slices.Clone(m.Lower), slices.Clone(m.Upper), slices.Clone(c.y)
	if c.descents++; c.descents%2 == 1 {
		c.holdChoices()
	}
	c.descent.Begin(int(work))
	found := c.descent.Descend(ctx, m, c.y, local.Steering{Guide: guide})
	c.work += 5000 + work - int64(c.descent.Left())
	copy(m.Lower, lower)
	copy(m.Upper, upper)
	p := c.m.p
	switch value := m.Objective.At(c.y)*m.Weight + p.Q[p.Separator*(p.N+1)]; {
	case !found:
	case len(c.descent.Ray) > 0:
		if c.land(local.Nearest) {
			c.follow(c.trial, c.descent.Ray)
		}
	case value < c.value-1e-11*c.size:
		c.land(local.Stationary, local.Nearest)
	}
}

func (c *incumbent) holdChoices() {
	m := &c.scaled
	for _, i := range m.Integers {
		if x := c.y[i] * m.Unit[i]; x == math.Round(x) {
			m.Lower[i], m.Upper[i] = c.y[i], c.y[i]
		}
	}
	for _, pair := range m.Products {
		for k, i := range pair {
			if c.y[i] <= whole*c.y[pair[1-k]] && c.y[pair[1-k]] > 0 {
				m.Upper[i] = 0
			}
		}
	}
}

// escape tries the direction from the best point to a far relaxed point as a ray.
func (c *incumbent) escape(far []float64) {
	if c.point == nil {
		return
	}
	c.load(far)
	base, direction := make([]float64, len(c.y)), slices.Clone(c.y)
	for i, unit := range c.scaled.Unit {
		base[i] = c.point[i] / unit
		direction[i] -= base[i]
	}
	c.follow(base, direction)
}

// follow cleans the direction, and records it if the objective falls without limit from y along it.
func (c *incumbent) follow(y, direction []float64) {
	c.cone.Cone(&c.scaled)
	c.polisher.Work = 0
	for _, snap := range [...]float64{1e-9, 1e-3} {
		ray := slices.Clone(direction)
		if !local.Normalise(ray) {
			break
		}
		c.polisher.Polish(&c.cone, ray, snap, local.Nearest)
		if local.Normalise(ray) && c.scaled.Recedes(y, ray) {
			c.offer(y)
			c.value = -infinity
		}
	}
	c.work += int64(20000 + c.polisher.Work)
}
