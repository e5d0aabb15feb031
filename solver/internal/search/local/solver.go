// Package local finds good points of a scaled.Model: by descent, by Newton's method on an active
// set, and by annealing over the discrete nodes. It proves nothing but what Model itself checks.
package local

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// Solver descends from a point to a local minimum. The zero value is ready.
type Solver struct {
	// Ray is, after a descent that ran away, the direction it took; otherwise it is empty. It is a
	// guess, for Model.Recedes to judge.
	Ray []float64

	simplex lp.Solver
	// loaded says that the simplex holds just the model's linear rows, with a basis worth keeping.
	loaded bool
	sqp    sqp
	dive   dive
}

// Begin forgets the last model, and allows the following descents so much work in all.
func (s *Solver) Begin(work int) {
	s.loaded, s.simplex.Limit, s.simplex.Work = false, work, 0
}

// Left returns what remains of the allowed work.
func (s *Solver) Left() int { return s.simplex.Limit - s.simplex.Work }

// loadLinear gives the simplex the model's bounds and linear rows, and extra nonnegative variables.
func (s *Solver) loadLinear(m *scaled.Model, extra int) {
	if !s.loaded || extra > 0 {
		s.simplex.Reset(m.N + extra)
		for _, row := range m.Rows[:m.NumLinear] {
			s.simplex.AddRow(row.Linear, 0, 0)
		}
	}
	s.loaded = extra == 0
	for i := range m.N {
		s.simplex.SetBounds(i, m.Lower[i], m.Upper[i])
	}
}

// Infeasible reports whether the bounds and linear rows alone are shown to have no solution.
func (s *Solver) Infeasible(ctx context.Context, m *scaled.Model) bool {
	s.loadLinear(m, 0)
	return s.simplex.Solve(ctx, nil) == lp.Infeasible
}

// NeverPositive reports whether the linear rows are shown to keep the node at or below zero. It
// frees the separator and fixes the node at 1, so that the answer is a Farkas ray and needs no threshold.
func (s *Solver) NeverPositive(ctx context.Context, m *scaled.Model, node int) bool {
	if s.Infeasible(ctx, m) {
		return true
	}
	s.simplex.SetBounds(m.Separator, 0, math.Inf(1))
	s.simplex.SetBounds(node, 1, 1)
	return s.simplex.Solve(ctx, nil) == lp.Infeasible
}

// relax moves y to a local minimum that ignores products and integers, and reports whether it is
// nearly feasible.
func (s *Solver) relax(ctx context.Context, m *scaled.Model, y []float64) bool {
	s.Ray = s.Ray[:0]
	if m.Polyhedral() {
		return s.overPolyhedron(ctx, m, y, m.Objective)
	}
	return s.overPolyhedron(ctx, m, y, nil) && s.sequential(ctx, m, y)
}

func (s *Solver) overPolyhedron(ctx context.Context, m *scaled.Model, y []float64, objective []qop.Entry) bool {
	s.loadLinear(m, 0)
	s.simplex.Start(y)
	status := s.simplex.Descend(ctx, objective, nil)
	if status == lp.Infeasible || status == lp.Cancelled {
		return false
	}
	if status == lp.Unbounded {
		s.Ray = append(s.Ray, s.simplex.Ray()...)
	}
	clamp(m, y, s.simplex.X())
	if status == lp.Stalled && linalg.MaxAbs(y) > tolerance.Runaway {
		s.Ray = append(s.Ray, y...)
	}
	return status != lp.Stalled || nearlyMeets(m.Rows[:m.NumLinear], y)
}

// clamp copies x to y, within the bounds.
func clamp(m *scaled.Model, y, x []float64) {
	for i := range y {
		y[i] = min(max(x[i], m.Lower[i]), m.Upper[i])
	}
}

// nearlyMeets reports whether y is near enough to the rows to be worth polishing.
func nearlyMeets(rows []scaled.Row, y []float64) bool {
	for k := range rows {
		if value, size := rows[k].At(y); !(rows[k].Violation(value) <= tolerance.FarResidual*(size+tolerance.Slight)) {
			return false
		}
	}
	return true
}
