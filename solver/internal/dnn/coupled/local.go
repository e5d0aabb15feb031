package coupled

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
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
	system          *linalg.SparseLDL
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
	g, longest := make(linalg.Graph, m.n+len(b.rows)), 10*int(math.Sqrt(float64(m.n)))
	var supports [][]int
	for k, r := range append(slices.Clip(b.rows), row{matrix: m.objective}) {
		var support []int
		for at, e := range r.matrix {
			if linalg.Cancelled(ctx, k+at) {
				return nil
			}
			if !held[e.I] && !held[e.J] {
				g.Join(e.I, e.J)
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
					g.Join(i, m.n+k)
				}
			}
		}
	}
	order, _ := g.MinimumDegree(ctx, len(g))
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
	b.visit(1, 0, func(i, j int, _ float64) { positions = append(positions, [2]int32{int32(i), int32(j)}) })
	place := rowsLast(len(b.moving), last)
	if b.system = linalg.NewSparseLDL(place, positions); b.system == nil {
		return nil
	}
	b.isRow = rowTurns(place, len(b.moving))
	return b
}

// damp scales the damping to each node's own square. The barrier damps a signed node that has none.
func (b *barrier) damp() {
	b.damping, b.pull = make([]float64, b.n), make([]float64, b.n)
	for i, free := range b.free {
		if free {
			b.damping[i] = tolerance.BarrierDamping * b.floor()
		}
	}
	for _, e := range b.objective {
		if e.I == e.J {
			b.damping[e.I] = tolerance.BarrierDamping * math.Abs(e.Value)
			if !b.free[e.I] && math.IsInf(b.reach[e.I], 0) {
				b.pull[e.I] = 0.1
			}
		}
	}
}

// visit lists the Newton matrix [H J'; J -D], always in the same order. The second derivatives enter
// H times curvature, which is 1 or 0.
func (b *barrier) visit(curvature, shift float64, put func(i, j int, value float64)) {
	hessian := func(matrix []qop.Entry, weight float64) {
		for _, e := range matrix {
			if i, j := b.unknown[e.I], b.unknown[e.J]; i >= 0 && j >= 0 {
				put(i, j, 2*curvature*weight*e.Value)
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
