package conic

import (
	"context"
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dense"
)

// diagnose asks of a problem that did not converge whether it is feasible and has an improving ray.
// It reports whether new scales are worth a try. They are not for a problem that may be
// infeasible: scales that follow a diverging iterate would hide its residual.
func (r *run) diagnose(ctx context.Context) (retry bool) {
	r.diagnosed = true
	s := &r.solution
	if r.p.Anchor == clique.NoAnchor {
		return true
	}
	if dense.MaxAbs(r.p.Q) == 0 {
		s.Reason = noPoint
		return false
	}
	if r.side == nil {
		r.side = new(Solver)
	}
	switch r.side.Solve(ctx, r.p.Feasibility(r.p.Anchor), Options{}).Status {
	case Infeasible:
		s.X = nil
		r.empty()
		return false
	case Unknown:
		s.Reason = noPoint
		return false
	case Optimal, Unbounded:
	}
	if math.IsInf(s.Bound, -1) && r.side.Solve(ctx, r.p.AtZero(), Options{}).Status == Unbounded {
		s.Status, s.X = Unbounded, nil
		return false
	}
	return true
}
