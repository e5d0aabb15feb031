package branch

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/search/local"
	"cliquelab/solver/internal/tolerance"
)

const (
	// Redundant equalities whose data were rounded, as with 0.3333333333, may have no exact solution.
	// So until a point meets them to rounding error, bounds allow for tolerance.CutDecimals; and
	// after dataPatience work, so do points.
	dataPatience = 10_000_000
	// walkFrom is the least number of integers that are worth annealing.
	walkFrom = 12
	// A round of annealing has from fewestSweeps to mostSweeps, at about moveWork for each variable.
	fewestSweeps, mostSweeps, moveWork = 50, 2000, 100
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

	units    scaled.Model
	polisher local.Polisher
	descent  local.Solver
	walker   *local.Walker // nil if too few nodes are discrete for it to beat the dives
	descents int
	y, trial []float64
}

func newIncumbent(ctx context.Context, m *model, start []float64) *incumbent {
	c := &incumbent{m: m, value: infinity, y: make([]float64, m.p.N), trial: make([]float64, m.p.N)}
	c.units.Load(ctx, m.p)
	c.walker = local.NewWalker(m.Model, c.units.Unit, make([]float64, len(m.Variables)))
	if discrete, _ := c.walker.Discrete(); discrete < walkFrom {
		c.walker = nil
	}
	if start != nil {
		c.adopt(start)
	}
	return c
}

// adopt takes a point that the caller holds to be feasible.
func (c *incumbent) adopt(x []float64) {
	c.keep(slices.Clone(x))
	for i, unit := range c.units.Unit {
		c.y[i] = x[i] / unit
	}
	c.exact = c.exact || c.units.Feasible(c.y) || !c.nearlyFeasible(c.y)
}

func (c *incumbent) dataError() float64 {
	if c.exact {
		return 0
	}
	return tolerance.CutDecimals
}

// nearlyFeasible reports whether y is feasible but for cut decimals in the equalities.
func (c *incumbent) nearlyFeasible(y []float64) bool {
	m := &c.units
	rest := scaled.Model{N: m.N, Separator: m.Separator, Products: m.Products, Lower: m.Lower, Upper: m.Upper, Unit: m.Unit, Integers: m.Integers}
	for _, row := range m.Rows {
		if row.Inequality {
			rest.Rows = append(rest.Rows, row)
			continue
		}
		value, size := row.At(y)
		// Far enough out, the terms of a row would dwarf any violation.
		if !(math.Abs(value) <= tolerance.CutDecimals*min(size, 1/tolerance.Slight)) {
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
	if value < c.value-tolerance.Gain*c.size {
		c.improvements++
	}
	c.value, c.point = value, x
}

// offer keeps y if it is better, unless it has run so far out that its value is mostly rounding.
func (c *incumbent) offer(y []float64) {
	if c.point != nil && linalg.MaxAbs(y) > tolerance.Runaway && c.m.root.open() {
		return
	}
	x := slices.Clone(y)
	for i, unit := range c.units.Unit {
		x[i] *= unit
	}
	c.keep(x)
}

// load sets c.y to the point of the variables x, with its nearly whole integers rounded.
func (c *incumbent) load(x []float64) {
	x = slices.Clone(x[:len(c.m.variables)])
	for i, v := range c.m.variables {
		if v.integer && math.Abs(x[i]-math.Round(x[i])) <= tolerance.Settled {
			x[i] = math.Round(x[i])
		}
	}
	copy(c.y, c.m.Nodes(x))
	for i, unit := range c.units.Unit {
		c.y[i] = min(max(c.y[i]/unit, c.units.Lower[i]), c.units.Upper[i])
	}
	c.work += int64(200 + 40*len(c.y))
}

// check keeps x if it is feasible. With polish it first removes the errors of a nearly feasible x.
func (c *incumbent) check(ctx context.Context, x []float64, polish bool) {
	c.load(x)
	if c.units.Feasible(c.y) {
		c.offer(c.y)
		c.exact = true
	} else if polish {
		c.finish(ctx, local.Nearest)
	}
}

// finish polishes c.y, and reports whether that gave a feasible point, which is left in c.trial.
func (c *incumbent) finish(ctx context.Context, goals ...local.Goal) (finished bool) {
	c.polisher.Work = 0
	accepted := c.polisher.Finish(ctx, &c.units, c.y, c.trial, func(feasible bool) bool {
		finished, c.exact, c.work = feasible, c.exact || feasible, c.work+20000
		if feasible = feasible || !c.exact && c.work > dataPatience && c.nearlyFeasible(c.trial); feasible {
			c.offer(c.trial)
		}
		return feasible
	}, goals...)
	c.work += int64(c.polisher.Work)
	return accepted || finished
}

// anneal runs one round of the walk, for about the given work.
func (c *incumbent) anneal(ctx context.Context, work int64) {
	discrete, continuous := c.walker.Discrete()
	sweeps := min(max(work/int64(moveWork*(discrete+continuous)), fewestSweeps), mostSweeps)
	if !c.walker.Round(ctx, c.y, int(sweeps), c.walker.Work+rootAllowance) || c.valueAt(c.y) >= c.value-tolerance.Gain*c.size {
		return
	}
	if c.units.Feasible(c.y) {
		c.offer(c.y)
	}
	if continuous > 0 {
		c.finish(ctx, local.Stationary, local.Nearest)
	}
}

// valueAt returns the clique's objective at a point in the model's units.
func (c *incumbent) valueAt(y []float64) float64 {
	return c.units.Objective.At(y)*c.units.Weight + scaled.Constant(c.m.p)
}

// descend runs a local search from x. Every other time it keeps the choices that x has made.
func (c *incumbent) descend(ctx context.Context, x []float64, work int64) {
	m := &c.units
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
	switch {
	case !found:
	case len(c.descent.Ray) > 0:
		if c.finish(ctx, local.Nearest) {
			c.follow(ctx, c.trial, c.descent.Ray)
		}
	case c.valueAt(c.y) < c.value-tolerance.DirectGap*c.size:
		c.finish(ctx, local.Stationary, local.Nearest)
	}
}

func (c *incumbent) holdChoices() {
	m := &c.units
	for _, i := range m.Integers {
		if x := c.y[i] * m.Unit[i]; x == math.Round(x) {
			m.Lower[i], m.Upper[i] = c.y[i], c.y[i]
		}
	}
	for _, pair := range m.Products {
		for k, i := range pair {
			if c.y[i] <= tolerance.Settled*c.y[pair[1-k]] && c.y[pair[1-k]] > 0 {
				m.Upper[i] = 0
			}
		}
	}
}

// tryRay tries the direction from the best point to a far relaxed point as a ray.
func (c *incumbent) tryRay(ctx context.Context, far []float64) {
	if c.point == nil {
		return
	}
	c.load(far)
	base, direction := make([]float64, len(c.y)), slices.Clone(c.y)
	for i, unit := range c.units.Unit {
		base[i] = c.point[i] / unit
		direction[i] -= base[i]
	}
	c.follow(ctx, base, direction)
}

// follow records it if the objective falls without limit from y along the direction.
func (c *incumbent) follow(ctx context.Context, y, direction []float64) {
	c.polisher.Work = 0
	if c.polisher.ProvesRay(ctx, &c.units, y, direction) {
		c.offer(y)
		c.value = -infinity
	}
	c.work += int64(20000 + c.polisher.Work)
}
