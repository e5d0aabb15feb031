package coupled

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/dense"
	"cliquelab/solver/qop"
)

// barrier is a primal-dual interior-point method on the QOP itself, with some nodes held. It ends at
// a local minimum, which for a convex problem is the global one.
type barrier struct {
	*model
	rows []row
	// active lists the rows that a moving node enters.
	active []int
	// unknown is each node's place in the Newton system, or -1 if it is held. The rows follow.
	unknown, moving []int
	system          *system
	isRow           []bool
	// damping is added to each node's curvature, so that flat directions take finite steps.
	damping []float64
	// pull, times mu, is a cost that keeps the barrier from driving a node off along a flat ray.
	pull []float64
	// work counts the effort so far, in units of about a nanosecond.
	work float64

	// The point and its bounds' multipliers; by row, the multipliers and the inequalities' slacks.
	x, z, multiplier, slack []float64
	// gradient is the Lagrangian's without z, and size sums the sizes of its terms.
	gradient, size, value []float64
	// moved is the last Newton step, by node.
	moved []float64
	// shift is the last multiple of the identity that made the Hessian convex on the constraints.
	shift float64
}

// newBarrier prepares a descent from start, or returns nil if the Newton system is too costly.
func newBarrier(ctx context.Context, m *model, start []float64, held []bool) *barrier {
	b := &barrier{model: m, rows: m.rows(), x: slices.Clone(start), unknown: slices.Repeat([]int{-1}, m.n)}
	// The ordering sees the rows as further nodes, except those so long that they come last anyway.
	g, longest := make(graph, m.n+len(b.rows)), 10*int(math.Sqrt(float64(m.n)))
	var supports [][]int
	for k, r := range append(slices.Clip(b.rows), row{matrix: m.objective}) {
		var support []int
		for _, e := range r.matrix {
			if !held[e.I] && !held[e.J] {
				g.join(e.I, e.J)
			}
			if !(held[e.I] && start[e.I] == 0 || held[e.J] && start[e.J] == 0) {
				support = append(support, e.I, e.J)
			}
		}
		slices.Sort(support)
		support = slices.DeleteFunc(slices.Compact(support), func(i int) bool { return held[i] })
		if k < len(b.rows) && len(support) > 0 {
			b.active, supports = append(b.active, k), append(supports, support)
			if len(support) <= longest {
				for _, i := range support {
					g.join(i, m.n+k)
				}
			}
		}
	}
	order, _ := g.eliminate(ctx, len(g))
	if order == nil {
		return nil
	}
	for _, i := range order {
		if i < m.n && !held[i] {
			b.unknown[i], b.moving = len(b.moving), append(b.moving, i)
		}
	}
	last := make([]int, len(b.active))
	for k, support := range supports {
		for _, i := range support {
			last[k] = max(last[k], b.unknown[i])
		}
	}
	b.z, b.gradient, b.size = make([]float64, m.n), make([]float64, m.n), make([]float64, m.n)
	b.multiplier, b.slack, b.value = make([]float64, len(b.rows)), make([]float64, len(b.rows)), make([]float64, len(b.rows))
	b.moved = slices.Repeat([]float64{math.Inf(1)}, m.n)
	b.damp()
	var positions [][2]int32
	b.visit(0, func(i, j int, _ float64) { positions = append(positions, [2]int32{int32(i), int32(j)}) })
	if b.system = newSystem(rowsLast(len(b.moving), last), positions); b.system == nil {
		return nil
	}
	b.isRow = rowTurns(b.system.place, len(b.moving))
	return b
}

// damp scales the damping to each node's own square. The barrier damps a signed node that has none.
func (b *barrier) damp() {
	b.damping, b.pull = make([]float64, b.n), make([]float64, b.n)
	for i, free := range b.free {
		if free {
			b.damping[i] = 100 * rounding * b.floor()
		}
	}
	for _, e := range b.objective {
		if e.I == e.J {
			b.damping[e.I] = 1e-10 * math.Abs(e.Value)
			if !b.free[e.I] && math.IsInf(b.reach[e.I], 0) {
				b.pull[e.I] = 0.1
			}
		}
	}
}

// visit lists the Newton matrix [H J'; J -D], always in the same order.
func (b *barrier) visit(shift float64, put func(i, j int, value float64)) {
	hessian := func(matrix []qop.Entry, weight float64) {
		for _, e := range matrix {
			if i, j := b.unknown[e.I], b.unknown[e.J]; i >= 0 && j >= 0 {
				put(i, j, 2*weight*e.Value)
			}
		}
	}
	hessian(b.objective, 1)
	for u, i := range b.moving {
		if put(u, u, shift+b.damping[i]); !b.free[i] {
			put(u, u, b.z[i]/b.x[i])
		}
	}
	for at, k := range b.active {
		u, r := len(b.moving)+at, b.rows[k]
		hessian(r.matrix, b.multiplier[k])
		for _, e := range r.matrix {
			if i := b.unknown[e.I]; i >= 0 {
				put(u, i, coefficient(e)*b.x[e.J])
			}
			if j := b.unknown[e.J]; j >= 0 {
				put(u, j, coefficient(e)*b.x[e.I])
			}
		}
		if r.inequality {
			put(u, u, -b.slack[k]/b.multiplier[k])
		}
	}
}

// differentiate updates the rows' values and the gradient.
func (b *barrier) differentiate() {
	clear(b.gradient)
	clear(b.size)
	add := func(matrix []qop.Entry, weight float64) {
		for _, e := range matrix {
			c := weight * coefficient(e)
			b.gradient[e.I] += c * b.x[e.J]
			b.gradient[e.J] += c * b.x[e.I]
			b.size[e.I] += math.Abs(c * b.x[e.J])
			b.size[e.J] += math.Abs(c * b.x[e.I])
		}
	}
	add(b.objective, 1)
	for _, k := range b.active {
		add(b.rows[k].matrix, b.multiplier[k])
		b.value[k], _ = evaluate(b.rows[k].matrix, b.x)
	}
}

// run follows the central path from mu down, and shows each iterate near it to see, which may end the run.
func (b *barrier) run(ctx context.Context, mu float64, see func() (done bool)) {
	const closeness, patience = 10, 12
	leastMu := 1e-20 * b.floor()
	for _, i := range b.moving {
		if !b.free[i] {
			b.x[i] = max(b.x[i], math.Sqrt(mu))
			b.z[i] = mu / b.x[i]
		}
	}
	b.differentiate()
	for _, k := range b.active {
		if b.rows[k].inequality {
			b.slack[k] = max(-b.value[k], math.Sqrt(mu))
			b.multiplier[k] = mu / b.slack[k]
		}
	}
	// Once the path has been followed a while, plain Newton steps that do not regain it never will.
	followed, idle := 0, 0
	for iteration := 0; iteration < localIterations && b.work < methodWork; iteration++ {
		b.differentiate()
		distance := b.distance(mu)
		if math.IsNaN(distance) {
			return
		}
		if distance <= closeness*mu {
			if see() || mu < leastMu {
				return
			}
			mu, followed, idle = mu/8, followed+1, 0
		}
		if idle++; b.shift > 0 || followed < patience/2 {
			idle = 0
		} else if idle > patience {
			break
		}
		factorisations := b.factor(ctx)
		if factorisations == 0 {
			break
		}
		b.work += float64(factorisations) * b.system.work()
		b.step(mu)
	}
	b.differentiate()
	see()
}

// distance measures how far the iterate is from the central point at mu, beyond round-off.
func (b *barrier) distance(mu float64) float64 {
	worst := 0.0
	for _, i := range b.moving {
		worst = max(worst, math.Abs(b.gradient[i]+mu*b.pull[i]-b.z[i])-rounding*b.size[i])
		if !b.free[i] {
			worst = max(worst, math.Abs(b.x[i]*b.z[i]-mu))
		}
	}
	for _, k := range b.active {
		_, size := evaluate(b.rows[k].matrix, b.x)
		worst = max(worst, math.Abs(b.value[k]+b.slack[k])-rounding*size)
		if b.rows[k].inequality {
			worst = max(worst, math.Abs(b.slack[k]*b.multiplier[k]-mu))
		}
	}
	return worst
}

// factor shifts the Hessian until the matrix has one negative pivot for each row, as it has at a
// minimum. It returns the number of factorisations, or 0 if it failed.
func (b *barrier) factor(ctx context.Context) int {
	const mostShift = 1e12
	shift := 0.0
	for count := 1; shift < mostShift; count++ {
		values := b.system.values[:0]
		b.visit(shift, func(_, _ int, v float64) { values = append(values, v) })
		negative := 0
		finished := b.system.factor(ctx, func(turn int32, pivot, size float64) float64 {
			// A row whose pivot cancels is redundant.
			if b.isRow[turn] && math.Abs(pivot) <= 10*epsilon*size || pivot == 0 {
				pivot = -huge
			}
			if !(pivot > 0) {
				negative++
			}
			return pivot
		})
		switch {
		case !finished:
			return 0
		case negative <= len(b.active):
			b.shift = shift
			return count
		}
		shift = max(8*shift, b.shift/4, 1e-5*b.floor())
	}
	return 0
}

func (b *barrier) step(mu float64) {
	const share = 0.995
	d := make([]float64, len(b.moving)+len(b.active))
	for u, i := range b.moving {
		if d[u] = -b.gradient[i]; !b.free[i] {
			d[u] += mu/b.x[i] - mu*b.pull[i]
		}
	}
	byRow := d[len(b.moving):]
	for at, k := range b.active {
		if byRow[at] = -b.value[k]; b.rows[k].inequality {
			byRow[at] -= mu / b.multiplier[k]
		}
	}
	b.system.solve(d)

	// The step of v that takes vw to mu, to first order.
	partner := func(v, w, dw float64) float64 { return (mu-v*dw)/w - v }
	primal, dual := 1/share, 1/share
	dz, ds := make([]float64, b.n), make([]float64, len(b.rows))
	for u, i := range b.moving {
		if !b.free[i] {
			dz[i] = partner(b.z[i], b.x[i], d[u])
			primal, dual = within(primal, b.x[i], d[u]), within(dual, b.z[i], dz[i])
		}
	}
	for at, k := range b.active {
		if b.rows[k].inequality {
			ds[k] = partner(b.slack[k], b.multiplier[k], byRow[at])
			primal, dual = within(primal, b.slack[k], ds[k]), within(dual, b.multiplier[k], byRow[at])
		}
	}
	primal, dual = share*primal, share*dual
	for u, i := range b.moving {
		b.x[i], b.moved[i] = b.x[i]+primal*d[u], d[u]
	}
	dense.AddScaled(b.z, dual, dz)
	dense.AddScaled(b.slack, primal, ds)
	for at, k := range b.active {
		if b.rows[k].inequality {
			b.multiplier[k] += dual * byRow[at]
		} else {
			b.multiplier[k] += primal * byRow[at]
		}
	}
}

// finished reports whether the iterate has reached its limit to nearly every digit.
func (b *barrier) finished() bool {
	gap := 0.0
	for _, i := range b.moving {
		gap += math.Abs(b.x[i] * b.gradient[i])
	}
	for _, k := range b.active {
		gap += math.Abs(b.multiplier[k] * b.value[k])
	}
	_, size := evaluate(b.objective, b.x)
	return gap <= 100*epsilon*size
}

// snapped returns the iterate with zeros where a bound is plainly active.
func (b *barrier) snapped() []float64 {
	x := slices.Clone(b.x)
	for _, i := range b.moving {
		if !b.free[i] && x[i] < b.z[i] {
			x[i] = 0
		}
	}
	return x
}
