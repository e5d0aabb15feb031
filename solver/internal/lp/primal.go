package lp

import (
	"context"
	"math"

	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/tolerance"
)

// After this many steps of no length, Bland's rule takes over until the point moves.
const patience = 30

// primal is a reduced-gradient method. It runs conjugate gradients on the nonbasic variables that
// lie between their bounds, and frees another when that is steeper. With no H it is the simplex method.
func (s *Solver) primal(ctx context.Context, h scaled.Form, c []float64) Status {
	previous, stuck := math.Inf(1), 0
	for iteration := 0; s.goesOn(iteration); iteration++ {
		if s.cancelled(ctx, iteration) {
			return Cancelled
		}
		s.evaluate(h, c)
		norm, moving := s.chooseDirection(previous, len(h) > 0, stuck > patience)
		if !moving {
			return Optimal
		}
		slope := s.spreadDirection()
		step := math.Inf(1)
		if curvature := s.curvature(h); curvature > 0 {
			step = -slope / (2 * curvature)
		}
		previous = math.Inf(1)
		room, row, column := s.ratioTest(stuck > patience)
		switch {
		case step < room:
			s.advance(step)
			previous, stuck = norm, 0
			continue
		case math.IsInf(room, 1):
			return Unbounded
		case room > 0:
			stuck = 0
		default:
			stuck++
		}
		s.advance(room)
		s.block(row, column)
	}
	return Stalled
}

func (s *Solver) inside(v int) bool { return s.x[v] > s.lower[v] && s.x[v] < s.upper[v] }

// chooseDirection sets s.direction. For a step of conjugate gradients it returns the squared norm
// of the gradient, which is the next call's previous; infinity there means a restart.
func (s *Solver) chooseDirection(previous float64, curved, bland bool) (norm float64, moving bool) {
	best, steepest := -1, 0.0
	for j, v := range s.nonbasic {
		d := s.reduced[j]
		if s.inside(v) {
			norm += d * d
		}
		if math.Abs(d) <= tolerance.Tableau*(1+math.Abs(s.gradient[v])) || !s.canMove(v, -d) {
			continue
		}
		if best < 0 || (bland && v < s.nonbasic[best]) || (!bland && math.Abs(d) > steepest) {
			best, steepest = j, math.Abs(d)
		}
	}
	if best < 0 {
		return 0, false
	}
	if !curved || bland || (steepest*steepest > norm && !s.inside(s.nonbasic[best])) {
		clear(s.direction)
		s.direction[best] = -s.reduced[best]
		return math.Inf(1), true
	}
	slope := 0.0
	for j, v := range s.nonbasic {
		if s.inside(v) {
			s.direction[j] = norm/previous*s.direction[j] - s.reduced[j]
			slope += s.direction[j] * s.reduced[j]
		} else {
			s.direction[j] = 0
		}
	}
	if slope >= 0 && !math.IsInf(previous, 1) {
		return s.chooseDirection(math.Inf(1), curved, bland)
	}
	return norm, true
}

// spreadDirection extends the direction to all variables as s.ray, whose largest nonbasic entry is
// 1, and returns the objective's slope along it.
func (s *Solver) spreadDirection() (slope float64) {
	largest := 0.0
	s.pattern = s.pattern[:0]
	for j, d := range s.direction {
		if d != 0 {
			largest = max(largest, math.Abs(d))
			s.pattern = append(s.pattern, j)
		}
	}
	for j, v := range s.nonbasic {
		s.ray[v] = s.direction[j] / largest
		slope += s.ray[v] * s.reduced[j]
	}
	for i, v := range s.basic {
		row, sum := s.row(i), 0.0
		for _, j := range s.pattern {
			sum += row[j] * s.direction[j]
		}
		s.ray[v] = sum / largest
	}
	s.Work += 2 * s.m * len(s.pattern)
	return slope
}

// curvature returns d'Hd along the ray, or 0 if that is rounding noise.
func (s *Solver) curvature(h scaled.Form) float64 {
	sum, size := h.Bilinear(s.ray, s.ray)
	s.Work += 3 * len(h)
	if math.Abs(sum) <= tolerance.Noise*size {
		return 0
	}
	return sum
}

// canMove reports whether the variable has room on the side given by the sign of rate.
func (s *Solver) canMove(v int, rate float64) bool {
	return (rate > 0 && s.x[v] < s.upper[v]) || (rate < 0 && s.x[v] > s.lower[v])
}

// ahead returns the first bound that the moving variable meets.
func (s *Solver) ahead(v int) float64 {
	rising := s.ray[v] > 0
	if s.phaseOne && s.gradient[v] != 0 {
		if rising == (s.gradient[v] > 0) {
			return math.Copysign(math.Inf(1), s.ray[v])
		}
		rising = !rising
	}
	if rising {
		return s.upper[v]
	}
	return s.lower[v]
}

// ratioTest returns the longest step and the row or column that ends it; the other is -1. Among
// rows that block at nearly the same step it takes the fastest, after Harris.
func (s *Solver) ratioTest(bland bool) (room float64, row, column int) {
	room, row, column = math.Inf(1), -1, -1
	for _, j := range s.pattern {
		if v := s.nonbasic[j]; s.ray[v] != 0 {
			if t := (s.ahead(v) - s.x[v]) / s.ray[v]; t < room {
				room, column = t, j
			}
		}
	}
	limit := math.Inf(1)
	for _, v := range s.basic {
		if rate := s.ray[v]; math.Abs(rate) > tolerance.LeastPivot {
			limit = min(limit, max((s.ahead(v)-s.x[v])/rate, 0)+tolerance.Tableau/2/math.Abs(rate))
		}
	}
	if room <= limit {
		return room, -1, column
	}
	for i, v := range s.basic {
		rate := math.Abs(s.ray[v])
		if rate <= tolerance.LeastPivot {
			continue
		}
		t := max((s.ahead(v)-s.x[v])/s.ray[v], 0)
		if t <= limit && (row < 0 || (bland && v < s.basic[row]) || (!bland && rate > math.Abs(s.ray[s.basic[row]]))) {
			room, row = t, i
		}
	}
	return room, row, -1
}

func (s *Solver) advance(step float64) {
	for v, rate := range s.ray {
		s.x[v] += step * rate
	}
}

// block puts the blocking variable on its bound. A basic one changes places with a moving column.
func (s *Solver) block(row, column int) {
	if row < 0 {
		s.x[s.nonbasic[column]] = s.ahead(s.nonbasic[column])
		return
	}
	entries := s.row(row)
	for _, j := range s.pattern {
		if column < 0 || math.Abs(entries[j]) > math.Abs(entries[column]) {
			column = j
		}
	}
	s.x[s.basic[row]] = s.ahead(s.basic[row])
	s.pivot(row, column)
}
