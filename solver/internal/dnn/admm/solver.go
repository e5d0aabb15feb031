package admm

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
)

// Solver is a reusable workspace that iterates on one Program at a time. Its zero value is ready.
//
// From the state M it takes X, the nearest point of the face, and S = rho (X - M) in the dual cone;
// then Y, the nearest point of the polyhedron to 2X - M - C/rho; and moves M along Y - X.
type Solver struct {
	// Iterations and Work count from the last Start.
	Iterations int
	Work       int64

	g        *Program
	cone     cone
	anderson anderson
	rho      float64
	// z is M followed by the rows' multipliers over rho, and f its pending step.
	z, f []float64
	// target is the point whose entries were clipped to give Y, with the rows' part taken off.
	x, target, scratch []float64
	residual           float64
	mixed              bool
	// The primal and dual points at the last review of rho, and the iteration of the next.
	oldX, oldS []float64
	review     int
	// bias is below 1 if the last bound lost more than the primal point's doubt, and above 1 if less.
	bias float64
}

// Start begins on g, from a primal and a dual matrix and a penalty that Save gave for a similar
// program, or from nothing if they are nil. It reports whether the basis could be factored.
func (s *Solver) Start(g *Program, x, dual []float64, rho float64) bool {
	size := len(g.cost)
	s.g, s.Iterations, s.Work = g, 0, int64(g.order*g.order*g.order/4+40*size)
	if !s.cone.reset(g) {
		return false
	}
	for _, v := range []*[]float64{&s.z, &s.x, &s.target, &s.scratch, &s.oldX, &s.oldS} {
		*v = linalg.Zeros(*v, size)
	}
	if s.rho = rho; x == nil {
		s.rho = max(math.Sqrt(linalg.LongDot(g.cost[1:], g.cost[1:])), 1) / math.Hypot(1, float64(g.order)/(g.emphasis*g.emphasis))
	} else {
		copy(s.z, x)
		linalg.LongAddScaled(s.z, -1/rho, dual)
		copy(s.oldX, x)
		copy(s.oldS, dual)
	}
	s.review, s.bias = firstReview, 1
	s.ReloadRows()
	return true
}

// CountFrom follows a Start from Save's matrices, and adds the counts of the run that they come from.
func (s *Solver) CountFrom(iterations int, work int64) {
	s.Iterations, s.Work = s.Iterations+iterations, s.Work+work
	s.scheduleReview()
}

func (s *Solver) scheduleReview() {
	s.review = s.Iterations + min(max(firstReview, s.Iterations/4), longestReview)
}

// ReloadRows goes on from the present matrices after the caller has changed the program's rows.
func (s *Solver) ReloadRows() {
	s.z = s.z[:len(s.g.cost)]
	for _, row := range s.g.Rows {
		s.z = append(s.z, row.Multiplier/s.rho)
	}
	s.f = linalg.Zeros(s.f, len(s.z))
	s.restart()
}

func (s *Solver) restart() {
	s.anderson.reset(len(s.z))
	s.mixed = false
	s.evaluate()
}

// Save stores the multipliers in the program's rows, and returns the primal and dual matrices, which
// last until the next call of any method, and the penalty.
func (s *Solver) Save() (x, dual []float64, rho float64) {
	for k := range s.g.Rows {
		s.g.Rows[k].Multiplier = s.rho * s.multiplier(k)
	}
	return s.x, s.dual(), s.rho
}

func (s *Solver) dual() []float64 {
	for k, v := range s.x {
		s.scratch[k] = s.rho * (v - s.z[k])
	}
	return s.scratch
}

// multiplier returns that of row k over rho.
func (s *Solver) multiplier(k int) float64 {
	v := s.z[len(s.x)+k] + s.f[len(s.x)+k]
	if s.g.Rows[k].Equality {
		return v
	}
	return max(v, 0)
}

// Matrix writes the iterate to x, N by N and in the caller's units.
func (s *Solver) Matrix(x []float64) { s.g.matrix(x, s.x) }

// Iterate makes count iterations, or fewer if Work reaches limit or ctx ends.
func (s *Solver) Iterate(ctx context.Context, count int, limit int64) {
	for ; count > 0 && s.Work < limit && ctx.Err() == nil; count-- {
		if s.Iterations >= s.review {
			s.reviewPenalty()
			continue
		}
		before := s.residual
		s.mixed = s.anderson.advance(s.z, s.f)
		if s.evaluate(); s.mixed && !(s.residual <= safeguard*before) {
			s.anderson.retreat(s.z)
			s.evaluate()
		}
	}
}

// evaluate makes both projections from z, and sets the step f.
func (s *Solver) evaluate() {
	g, size := s.g, len(s.x)
	s.cone.project(s.x, s.z[:size])
	x, z, f, target, cost, kinds := s.x, s.z[:size], s.f[:size], s.target[:size], g.cost[:size], g.kinds[:size]
	inverse := 1 / s.rho
	for k, v := range x {
		target[k] = 2*v - z[k] - inverse*cost[k]
	}
	elements := s.meetRows()
	for k, v := range x {
		f[k] = relaxation * (kinds[k].nearest(target[k]) - v)
	}
	s.residual = math.Sqrt(linalg.LongDot(s.f, s.f))
	s.Iterations++
	s.Work += s.cone.work() + int64(8*len(s.z)+(1+2*sweeps)*elements)
}

// meetRows moves target by the rows' multipliers, which it improves by coordinate ascent on the dual
// of the projection (Hildreth). They carry over, so the projection becomes exact as the iterates
// settle. It returns the number of the rows' elements.
func (s *Solver) meetRows() (elements int) {
	rows, kinds, target := s.g.Rows, s.g.kinds, s.target
	old, mu := s.z[len(target):], s.f[len(target):]
	copy(mu, old)
	for k := range rows {
		elements += len(rows[k].Elements)
		if m := mu[k]; m != 0 {
			for _, e := range rows[k].Elements {
				target[e.Column] -= m * e.Value
			}
		}
	}
	for range sweeps {
		for k := range rows {
			row, next := &rows[k], mu[k]
			for _, e := range row.Elements {
				next += e.Value * kinds[e.Column].nearest(target[e.Column])
			}
			if next < 0 && !row.Equality {
				next = 0
			}
			if step := next - mu[k]; step != 0 {
				for _, e := range row.Elements {
					target[e.Column] -= step * e.Value
				}
				mu[k] = next
			}
		}
	}
	linalg.LongAddScaled(mu, -1, old)
	return elements
}

// reviewPenalty moves rho towards the ratio of the distances that the dual and the primal points
// have travelled, which balances the two parts of the distance still to go. It leans lower when the
// bound lags, and higher when X does.
func (s *Solver) reviewPenalty() {
	s.scheduleReview()
	var primal, dual float64
	slack := s.dual()
	for k, v := range s.x {
		dx, ds := v-s.oldX[k], slack[k]-s.oldS[k]
		primal, dual = primal+dx*dx, dual+ds*ds
	}
	copy(s.oldX, s.x)
	copy(s.oldS, slack)
	factor := min(max(math.Pow(s.bias*math.Sqrt(dual/primal)/s.rho, damping), 1/largestChange), largestChange)
	if !(factor > leastChange || factor < 1/leastChange) || !(s.rho*factor < widestPenalty && s.rho*factor > 1/widestPenalty) {
		return
	}
	s.rho *= factor
	for k, v := range s.x {
		s.z[k] = v - slack[k]/s.rho
	}
	for k := len(s.x); k < len(s.z); k++ {
		s.z[k] /= factor
	}
	s.restart()
}
