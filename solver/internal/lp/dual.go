package lp

import (
	"context"
	"math"

	"cliquelab/solver/qop"
)

// dual reaches a feasible point by the dual simplex method; Optimal means no more than that.
func (s *Solver) dual(ctx context.Context, h []qop.Entry, c []float64) Status {
	s.recompute()
	for iteration := range s.iterations() {
		if iteration%32 == 0 && ctx.Err() != nil {
			return Cancelled
		}
		r, target := s.mostViolated()
		if r < 0 {
			return Optimal
		}
		if iteration == 0 {
			s.evaluate(h, c)
			s.shiftCosts()
		}
		gap := target - s.x[s.basic[r]]
		column := s.entering(r, math.Copysign(1, gap))
		if column < 0 {
			if s.certify(r, math.Copysign(1, gap)) {
				return Infeasible
			}
			if math.Abs(gap) > 1e3*primalTolerance {
				return Stalled
			}
			// Too small a violation to prove anything: it is rounding error.
			s.x[s.basic[r]] = target
			continue
		}
		step := gap / s.tableau[r*s.n+column]
		for i, v := range s.basic {
			s.x[v] += step * s.tableau[i*s.n+column]
		}
		s.x[s.nonbasic[column]] += step
		s.x[s.basic[r]] = target
		s.pivot(r, column)
		s.Work += 50 + 10*(s.n+s.m)
	}
	return Stalled
}

// shiftCosts makes the basis dual feasible, and perturbs the costs so that no tie leads to a cycle.
func (s *Solver) shiftCosts() {
	for j, v := range s.nonbasic {
		_, fraction := math.Modf(float64(v+1) * math.Phi)
		nudge := 1e-7 * (1 + fraction)
		switch s.x[v] {
		case s.lower[v]:
			s.reduced[j] = max(s.reduced[j], 0) + nudge
		case s.upper[v]:
			s.reduced[j] = min(s.reduced[j], 0) - nudge
		default:
			s.reduced[j] = 0
		}
	}
}

// mostViolated returns the row whose variable lies furthest out and the bound it misses, or -1.
func (s *Solver) mostViolated() (row int, bound float64) {
	row, worst := -1, 0.0
	for i, v := range s.basic {
		if x := s.x[v]; x < s.lower[v] || x > s.upper[v] {
			nearest := min(max(x, s.lower[v]), s.upper[v])
			if gap := math.Abs(x - nearest); gap > worst && gap > primalTolerance*(1+math.Abs(nearest)) {
				row, bound, worst = i, nearest, gap
			}
		}
	}
	return row, bound
}

// canMove reports whether the variable has room on the side given by the sign of rate.
func (s *Solver) canMove(v int, rate float64) bool {
	return (rate > 0 && s.x[v] < s.upper[v]) || (rate < 0 && s.x[v] > s.lower[v])
}

// entering is Harris's ratio test: of the columns that move row r in the wanted sense and nearly
// keep dual feasibility, it returns the one with the largest pivot, or -1.
func (s *Solver) entering(r int, sense float64) int {
	limit := math.Inf(1)
	for j, t := range s.row(r) {
		if math.Abs(t) > pivotTolerance && s.canMove(s.nonbasic[j], sense*t) {
			limit = min(limit, (math.Abs(s.reduced[j])+dualTolerance)/math.Abs(t))
		}
	}
	best, largest := -1, pivotTolerance
	for j, t := range s.row(r) {
		if size := math.Abs(t); size > largest && s.canMove(s.nonbasic[j], sense*t) && math.Abs(s.reduced[j]) <= limit*size {
			best, largest = j, size
		}
	}
	return best
}

// certify reads a Farkas ray from row r, and checks it on the original data.
func (s *Solver) certify(r int, sense float64) bool {
	clear(s.farkas)
	if v := s.basic[r]; v >= s.n {
		s.farkas[v-s.n] = sense
	}
	for j, t := range s.row(r) {
		if v := s.nonbasic[j]; v >= s.n && math.Abs(t) > 1e-13 {
			s.farkas[v-s.n] = -sense * t
		}
	}
	for i := range s.farkas {
		s.farkas[i] = s.admissible(i, s.farkas[i])
	}
	bound, size := s.lagrangian(nil, s.farkas)
	return bound > 1e-9*size
}

// admissible returns the multiplier y of row i, or 0 if it points at an infinite bound.
func (s *Solver) admissible(i int, y float64) float64 {
	if (y > 0 && math.IsInf(s.lower[s.n+i], -1)) || (y < 0 && math.IsInf(s.upper[s.n+i], 1)) {
		return 0
	}
	return y
}

// Bound returns, after Optimal, a lower bound on c'x made from the duals and the original rows. It
// does not rely on the tableau's accuracy, and is minus infinity if the duals do not support one.
func (s *Solver) Bound(c []float64) float64 {
	y := make([]float64, s.m)
	s.Duals(y)
	for i := range y {
		y[i] = s.admissible(i, y[i])
	}
	bound, _ := s.lagrangian(c, y)
	return bound
}

// lagrangian returns the least of (c - A'y)'x + y'r within the bounds, and the size of its terms.
// A coefficient that cancels to rounding error counts as zero.
func (s *Solver) lagrangian(c, y []float64) (bound, size float64) {
	cost, sizes := make([]float64, s.n+s.m), make([]float64, s.n+s.m)
	for j, v := range c {
		cost[j], sizes[j] = v, math.Abs(v)
	}
	for i, weight := range y {
		cost[s.n+i], sizes[s.n+i] = weight, math.Abs(weight)
		for _, t := range s.original(i) {
			cost[t.Index] -= weight * t.Coef
			sizes[t.Index] += math.Abs(weight * t.Coef)
		}
	}
	for v, coefficient := range cost {
		if math.Abs(coefficient) <= 1e-13*sizes[v] {
			continue
		}
		at := s.lower[v]
		if coefficient < 0 {
			at = s.upper[v]
		}
		bound += coefficient * at
		size += sizes[v] * math.Abs(at)
	}
	return bound, size
}
