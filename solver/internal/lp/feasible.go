package lp

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// feasible is phase 1: it minimises the sum of the violations. Optimal means that none is left.
func (s *Solver) feasible(ctx context.Context) Status {
	s.recompute()
	s.phaseOne = true
	defer func() { s.phaseOne = false }()
	stuck := 0
	for iteration := 0; s.goesOn(iteration); iteration++ {
		if s.cancelled(ctx, iteration) {
			return Cancelled
		}
		worst := s.markViolations()
		if worst == 0 {
			return Optimal
		}
		s.price()
		if _, moving := s.chooseDirection(0, false, stuck > patience); moving {
			s.spreadDirection()
			if room, row, column := s.ratioTest(stuck > patience); !math.IsInf(room, 1) {
				if stuck++; room > 0 {
					stuck = 0
				}
				s.advance(room)
				s.block(row, column)
				continue
			}
		}
		switch {
		case s.refuted():
			return Infeasible
		case worst > tolerance.Settled:
			return Stalled
		}
		// So small a violation proves nothing: it is rounding error.
		for _, v := range s.basic {
			s.x[v] = min(max(s.x[v], s.lower[v]), s.upper[v])
		}
		return Optimal
	}
	return Stalled
}

// markViolations sets the gradient of phase 1, and returns the largest violation that counts.
func (s *Solver) markViolations() (worst float64) {
	s.gradient = linalg.Zeros(s.gradient, s.n+s.m)
	for _, v := range s.basic {
		if x := s.x[v]; x < s.lower[v] || x > s.upper[v] {
			nearest := min(max(x, s.lower[v]), s.upper[v])
			if gap := math.Abs(x - nearest); gap > tolerance.Tableau*(1+math.Abs(nearest)) {
				s.gradient[v], worst = math.Copysign(1, x-nearest), max(worst, gap)
			}
		}
	}
	return worst
}

// refuted reads a Farkas ray y from the duals of phase 1, and checks on the original rows that
// y'r - y'Ax is positive throughout the bounds on x and r.
func (s *Solver) refuted() bool {
	s.Duals(s.farkas)
	cost := make([]linalg.Sum, s.n+s.m)
	for i := range s.farkas {
		v := s.n + i
		y := s.farkas[i] - s.gradient[v]
		if math.Abs(y) <= tolerance.Cancelled || y > 0 && math.IsInf(s.lower[v], -1) || y < 0 && math.IsInf(s.upper[v], 1) {
			y = 0
		}
		s.farkas[i] = y
		cost[v].Add(y)
		for _, t := range s.original(i) {
			cost[t.Index].Add(-y * t.Coef)
		}
	}
	bound, size := 0.0, 0.0
	for v, c := range cost {
		at := s.lower[v]
		if c.Value < 0 {
			at = s.upper[v]
		}
		if c.Value != 0 && (!math.IsInf(at, 0) || c.Settle(tolerance.Cancelled) != 0) {
			bound, size = bound+c.Value*at, size+c.Size*math.Abs(at)
		}
	}
	return bound > tolerance.Refuted*size
}
