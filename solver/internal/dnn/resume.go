package dnn

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/tolerance"
)

// pause is the state of an ADMM run that used up its allowance. It is never changed once made.
type pause struct {
	scale, x, dual, multipliers []float64
	rho                         float64
	// work is what the run has spent, and residual its last violation.
	work     int64
	residual float64
}

// Promising reports whether a solve that ran out of work may gain from going on to the given total.
// Without a bound only convergence is a gain, which needs the digits to come at nearly the past rate.
func (s *Solution) Promising(work int64) bool {
	p := s.paused
	if p == nil || !math.IsInf(s.Bound, -1) {
		return true
	}
	digits := max(1, -math.Log10(p.residual))
	return digits*optimism*float64(work) >= -math.Log10(tolerance.DNNAcceptable)*float64(p.work)
}

// pause records the engine's state in the solution.
func (r *run) pause(work int64, residual float64) {
	x, dual, rho := r.first.engine.Save()
	p := &pause{
		scale: slices.Clone(r.scaling.Scale), x: slices.Clone(x), dual: slices.Clone(dual), rho: rho,
		work: work, residual: residual,
	}
	for _, row := range r.first.program.Rows {
		p.multipliers = append(p.multipliers, row.Multiplier)
	}
	r.solution.paused = p
}

// resume starts the engine where the earlier solve stopped, and reports whether it could.
func (r *run) resume(ctx context.Context, from *Solution) bool {
	p, g, engine := from.paused, &r.first.program, &r.first.engine
	if !slices.Equal(p.scale, r.scaling.Scale) {
		copy(r.scaling.Scale, p.scale)
		if r.reduction.Find(ctx, r.p, r.scaling.Scale, true) != face.Reduced {
			return false
		}
	}
	if !r.loadFirstOrder() {
		return false
	}
	for k, multiplier := range p.multipliers {
		g.Rows[k].Multiplier = multiplier
	}
	if !engine.Start(g, p.x, p.dual, p.rho) {
		return false
	}
	engine.CountFrom(from.Iterations, p.work)
	r.solution.Bound = max(r.solution.Bound, from.Bound)
	return true
}
