package local

import (
	"context"
	"math"

	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/tolerance"
)

// Land polishes copies of y, the end of a descent, in trial, guessing its active set at several
// distances. After each it calls offer with whether trial is feasible. It stops, and returns true,
// once offer accepts a point that is no worse than y.
func (p *Polisher) Land(ctx context.Context, m *scaled.Model, y, trial []float64, offer func(feasible bool) bool, goals ...Goal) bool {
	reached := m.Objective.At(y)
	for _, goal := range goals {
		for _, snap := range [...]float64{tolerance.SnapFine, tolerance.SnapMedium, tolerance.Cancelled, tolerance.SnapCoarse} {
			copy(trial, y)
			if offer(p.Polish(ctx, m, trial, snap, goal)) && m.Objective.At(trial) <= reached+tolerance.Settled*math.Abs(reached) {
				return true
			}
			if ctx.Err() != nil {
				return false
			}
		}
	}
	return false
}

// Follow cleans a direction, and reports whether the objective falls without limit along it from y.
func (p *Polisher) Follow(ctx context.Context, m *scaled.Model, y, direction []float64) bool {
	recedes := func(snap float64) bool {
		p.Polish(ctx, &p.cone, p.ray, snap, Nearest)
		return scaled.Normalise(p.ray) && m.Recedes(y, p.ray)
	}
	for _, snap := range [...]float64{0, tolerance.SnapFine, tolerance.SnapMedium, tolerance.SnapCoarse} {
		if p.ray = append(p.ray[:0], direction...); !scaled.Normalise(p.ray) || ctx.Err() != nil {
			return false
		}
		if p.cone.Cone(m); recedes(snap) {
			return true
		}
		if scaled.Normalise(p.ray) {
			if p.cone.Flatten(p.ray); recedes(snap) {
				return true
			}
		}
	}
	return false
}
