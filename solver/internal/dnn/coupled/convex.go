package coupled

import (
	"context"
	"math"

	"cliquelab/solver/internal/tolerance"
)

// solveConvex reports whether a descent has reached the bound that its own multipliers give.
func (s *solve) solveConvex(ctx context.Context) bool {
	x, held := s.start(s.centre())
	b := newBarrier(ctx, s.model, x, held)
	if b == nil {
		return false
	}
	b.run(ctx, 1, func() bool {
		s.Iterations++
		s.Bound = max(s.Bound, b.convexBound())
		if point := s.best.pointAt(b); point != nil {
			s.best.x = point
			s.best.value, _ = evaluate(s.objective, point)
		}
		return b.finished() && s.best.meets(s.Bound, target)
	})
	if !b.finished() && s.best.x != nil {
		// At a degenerate vertex the path stalls. The face that it was nearing has the last digits.
		x = b.snapped()
		for i, v := range x {
			held[i] = held[i] || v == 0 && !s.free[i]
		}
		s.best.descend(ctx, x, held, tolerance.GentleBarrier)
	}
	if !math.IsInf(s.Bound, 0) {
		s.Route = Convex
	}
	return s.best.meets(s.Bound, accepted)
}

// convexBound is a lower bound if the problem is convex and no node is held but at a forced zero:
// the Lagrangian lies above its tangent, which is least at an end of each node's range. Where a
// range has no end, the slope must vanish up to round-off, and the node must have come to rest:
// far along a ray any slope is small beside its terms.
func (b *barrier) convexBound() float64 {
	bound, size := evaluate(b.objective, b.x)
	for _, k := range b.active {
		value, terms := evaluate(b.rows[k].matrix, b.x)
		bound, size = bound+b.multiplier[k]*value, size+math.Abs(b.multiplier[k])*terms
	}
	for _, i := range b.moving {
		slope, x := b.gradient[i], b.x[i]
		switch {
		case slope >= 0 && !b.free[i]:
			bound -= slope * x
		case !math.IsInf(b.reach[i], 0):
			bound -= math.Abs(slope)*b.reach[i] + slope*x
		case math.Abs(slope) <= tolerance.SparseNoise*b.size[i]+tolerance.Negligible*b.damping[i] && math.Abs(b.moved[i]) <= tolerance.AtRest*(1+math.Abs(x)):
			bound -= math.Abs(slope * x)
		default:
			return math.Inf(-1)
		}
	}
	if math.IsNaN(bound) || math.IsInf(size, 0) {
		return math.Inf(-1)
	}
	return bound - tolerance.FewRoundings*size
}
