package cpp

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	retries = 8
	// The master asks for mass times X, which brings the simplex method's tolerance below the residual of a point.
	mass = 1024
)

// atom is a column of the master: a point of K and what xx' adds to each row.
type atom struct {
	x []float64
	// separator is x[Separator] squared.
	separator, cost, costSize float64
	rows, rowSizes            []float64
	// size is the sum of the sizes of the column's entries.
	size float64
	// used is the last solve that gave the atom a weight.
	used int
}

// atom scales x, in a copy, so that its largest entry is 1.
func (p *problem) atom(x []float64) atom {
	a := atom{x: slices.Clone(x), rows: make([]float64, len(p.rows)), rowSizes: make([]float64, len(p.rows))}
	if !scaled.Normalise(a.x) {
		return a
	}
	if p.Separator != clique.NoSeparator {
		a.separator = a.x[p.Separator] * a.x[p.Separator]
	}
	a.cost, a.costSize = quadratic(p.Q, a.x)
	a.size = a.separator + math.Abs(a.cost)
	for r, row := range p.rows {
		a.rows[r], a.rowSizes[r] = row.At(a.x)
		if math.Abs(a.rows[r]) <= tolerance.Rounding/4*a.rowSizes[r] {
			a.rows[r] = 0
		}
		a.size += math.Abs(a.rows[r])
	}
	return a
}

// master is the linear program over the known atoms. Its variables are their weights, each times
// the atom's size, so that all columns are alike in length.
type master struct {
	*problem
	budget *budget
	pool   []atom
	solves int
	lp     lp.Solver
}

// add reports whether x is a new atom. A full pool drops the one that has been idle longest.
func (m *master) add(x []float64) bool {
	a := m.atom(x)
	m.budget.spend(m.N * (4*m.N + len(m.pool)))
	if !(a.size > tolerance.Rounding*(a.costSize+linalg.MaxAbs(a.rowSizes))) ||
		slices.ContainsFunc(m.pool, func(b atom) bool { return slices.Equal(a.x, b.x) }) {
		return false
	}
	a.used = m.solves
	if len(m.pool) >= 60+12*len(m.rows) {
		m.dropIdle()
	}
	m.pool = append(m.pool, a)
	return true
}

func (m *master) dropIdle() {
	idle := 0
	for k, a := range m.pool {
		if a.used < m.pool[idle].used {
			idle = k
		}
	}
	m.pool = slices.Delete(m.pool, idle, idle+1)
}

// active returns the atoms of the last solve.
func (m *master) active() (points [][]float64) {
	for _, a := range m.pool {
		if a.used == m.solves {
			points = append(points, a.x)
		}
	}
	return points
}

// box confines the multipliers.
type box struct {
	centre []float64
	radius float64
	// Each atom's price must be at least margin times its size; weight is the objective's.
	margin, weight float64
}

func (m *master) limits(b *box, r int) (low, high float64) {
	low, high = b.centre[r]-b.radius, b.centre[r]+b.radius
	if m.rows[r].Inequality {
		low = max(low, 0)
	}
	return low, high
}

// solve solves the master. Atoms crowd together near the optimum, and the simplex method may stall
// on their tiny pivots; it then starts again without the atom that has been idle longest.
func (m *master) solve(ctx context.Context, b *box) lp.Status {
	status := m.attempt(ctx, b)
	for retry := 0; status == lp.Stalled && retry < retries && len(m.pool) > 1; retry++ {
		m.dropIdle()
		slices.Reverse(m.pool)
		status = m.attempt(ctx, b)
	}
	m.solves++
	for k, w := range m.lp.X()[:len(m.pool)] {
		if w > 0 {
			m.pool[k].used = m.solves
		}
	}
	return status
}

// attempt runs the simplex method. With a box each row may be missed, at the price of its sides.
func (m *master) attempt(ctx context.Context, b *box) lp.Status {
	n, weight, margin := len(m.pool), 1.0, 0.0
	cost := make([]float64, n, n+2*len(m.rows))
	if b != nil {
		weight, margin = b.weight, b.margin
		for r := range m.rows {
			low, high := m.limits(b, r)
			cost = append(cost, high, -low)
		}
	}
	m.lp.Reset(len(cost))
	m.lp.Work = 0
	terms := make([]qop.Term, n, n+2)
	for r, row := range m.rows {
		for k, a := range m.pool {
			terms[k] = qop.Term{Index: k, Coef: a.rows[r] / a.size}
		}
		switch {
		case b != nil:
			m.lp.AddRow(append(terms, qop.Term{Index: n + 2*r, Coef: -1}, qop.Term{Index: n + 2*r + 1, Coef: 1}), 0, 0)
		case row.Inequality:
			m.lp.AddRow(terms, math.Inf(-1), 0)
		default:
			m.lp.AddRow(terms, 0, 0)
		}
	}
	for k, a := range m.pool {
		terms[k], cost[k] = qop.Term{Index: k, Coef: a.separator / a.size}, weight*a.cost/a.size-margin
	}
	if m.Separator != clique.NoSeparator {
		m.lp.AddRow(terms, mass, mass)
	}
	status := m.lp.Solve(ctx, cost)
	m.budget.spend(2000 + m.lp.Work + 20*n*(len(m.rows)+1))
	return status
}

// combination is a feasible matrix: its value, the size of the objective's terms, and its atoms.
type combination struct {
	value, size, separator float64
	atoms                  int
	residuals              []float64
}

// combine returns the best feasible combination of the atoms, checked against the rows. Its value
// is infinity if there is none, and minus infinity if it can be lowered without limit.
func (m *master) combine(ctx context.Context) combination {
	none := combination{value: math.Inf(1)}
	if len(m.pool) == 0 {
		return none
	}
	status := m.solve(ctx, nil)
	if status != lp.Optimal && status != lp.Unbounded {
		return none
	}
	point, ok := m.sum(m.lp.X())
	switch {
	case m.Separator == clique.NoSeparator:
		point = combination{}
	case !ok || math.Abs(point.separator-1) > tolerance.Refuted:
		return none
	case status == lp.Optimal:
		// Without an interior point a residual r may gain sqrt(r), which is twice r times its dual.
		y := make([]float64, len(m.rows)+1)
		m.lp.Duals(y)
		point.value = point.value/point.separator + 2*linalg.AbsDot(point.residuals, y[:len(m.rows)])
	}
	if status == lp.Unbounded {
		if ray, ok := m.sum(m.lp.Ray()); ok && ray.separator == 0 && ray.value < -tolerance.Negligible*ray.size {
			point.value = math.Inf(-1)
		}
	}
	return point
}

// sum adds up the atoms, and reports whether the result meets the quadratic rows.
func (m *master) sum(weights []float64) (c combination, ok bool) {
	c.residuals = make([]float64, len(m.rows))
	sizes := make([]float64, len(m.rows))
	negligible := tolerance.Rounding * linalg.MaxAbs(weights)
	for k, a := range m.pool {
		if w := weights[k] / a.size / mass; weights[k] > negligible {
			c.value, c.size, c.separator, c.atoms = c.value+w*a.cost, c.size+w*a.costSize, c.separator+w*a.separator, c.atoms+1
			linalg.AddScaled(c.residuals, w, a.rows)
			linalg.AddScaled(sizes, w, a.rowSizes)
		}
	}
	// A residual must also be small outright, or far atoms could hide a violation in their rounding.
	for r, residual := range c.residuals {
		if m.rows[r].Inequality {
			residual = max(residual, 0)
		}
		residual = math.Abs(residual)
		if c.residuals[r] = residual; !(residual <= tolerance.LinearResidual*sizes[r] && residual+tolerance.Rounding*sizes[r] <= tolerance.Refuted) {
			return c, false
		}
	}
	return c, true
}

// alone returns the value of the atom as the whole of X, or infinity if it misses a row.
func (m *master) alone(x []float64) combination {
	single := master{problem: m.problem, pool: []atom{m.atom(x)}}
	if a := single.pool[0]; a.separator > 0 {
		if c, ok := single.sum([]float64{mass * a.size / a.separator}); ok && linalg.MaxAbs(c.residuals) == 0 {
			return c
		}
	}
	return combination{value: math.Inf(1)}
}

// duals are the multipliers of the quadratic rows, and level that of the separator's.
type duals struct {
	multipliers   []float64
	weight, level float64
	// confined says that a side of the box holds a multiplier back.
	confined bool
}

// price returns the atom's reduced cost.
func (d duals) price(a atom) float64 {
	return d.weight*a.cost + linalg.Dot(d.multipliers, a.rows) - d.level*a.separator
}

// multipliers returns the best ones in the box. If the known rays allow none, it widens the box or,
// failing that, gives up margin.
func (m *master) multipliers(ctx context.Context, b *box) (duals, bool) {
	radius := b.radius
	status := m.solve(ctx, b)
	for ; status == lp.Unbounded && !m.budget.spent(ctx); status = m.solve(ctx, b) {
		switch {
		case b.radius < tolerance.MostWeight && b.weight != 0:
			b.radius *= 16
		case b.margin > 0:
			b.radius, b.margin = radius, b.margin/marginStep
			if b.margin < lastMargin/tolerance.Slight {
				b.margin = 0
			}
		default:
			return duals{}, false
		}
	}
	if status != lp.Optimal {
		return duals{}, false
	}
	y := make([]float64, len(m.rows)+1)
	m.lp.Duals(y)
	d := duals{multipliers: y[:len(m.rows)], weight: b.weight, level: y[len(m.rows)]}
	missed := m.lp.X()[len(m.pool):]
	for r, row := range m.rows {
		low, high := m.limits(b, r)
		y[r] = min(max(-y[r], low), high)
		d.confined = d.confined || missed[2*r] > 0 || missed[2*r+1] > 0 && (low > 0 || !row.Inequality)
	}
	return d, true
}
