package simplex

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// shortlist is the most violated constraints whose edge is measured; a larger problem measures more.
const shortlist = 24

// Goal says what to minimise and when to stop.
type Goal struct {
	Cost []qop.Term
	// Cutoff is a bound that is enough. Slack is how much of the bound may be given up to break ties.
	Cutoff, Slack float64
	// Pivots limits the iterations.
	Pivots int
}

// Result is the end of a solve.
type Result struct {
	// Bound is a lower bound on the cost, whatever else happened: infinity if infeasible.
	Bound float64
	// Feasible says that X meets the constraints.
	Feasible bool
	// Confined says that an artificial bound shaped the answer, so that larger Scales may change it.
	Confined bool
}

// Solve runs the dual simplex method from the current basis.
func (s *Solver) Solve(ctx context.Context, g Goal) Result {
	s.measure()
	result, accurate := s.iterate(ctx, g)
	if !accurate {
		s.refactor(ctx)
		result, _ = s.iterate(ctx, g)
	}
	s.Bound = result.Bound
	for v := s.kept; v < len(s.slots); v++ {
		if s.slots[v].idle++; s.slots[v].position >= 0 {
			s.slots[v].idle = 0
		}
	}
	return result
}

func (s *Solver) iterate(ctx context.Context, g Goal) (result Result, accurate bool) {
	allowed := s.start(g)
	s.locate()
	fresh, cutoff := true, g.Cutoff
	for iteration := 0; iteration < g.Pivots && (iteration%16 != 15 || ctx.Err() == nil); iteration++ {
		if value, _ := linalg.At(g.Cost, s.X); value > cutoff {
			if bound := s.bound(g.Cost); bound >= g.Cutoff {
				return Result{Bound: bound}, true
			}
			cutoff = math.Inf(1)
		}
		v, gap := s.leaving()
		if v < 0 && fresh {
			result.Feasible = true
			break
		}
		if v < 0 {
			if fresh = true; !s.locate() {
				return Result{Bound: s.bound(g.Cost)}, false
			}
			continue
		}
		p := s.entering(gap, s.slots[v].scale, allowed)
		if p >= 0 {
			s.exchange(v, p, gap)
			fresh = false
			continue
		}
		if s.refutes(v, gap) {
			return Result{Bound: math.Inf(1)}, true
		}
		if math.Abs(gap) > tolerance.Settled*s.slots[v].scale {
			return Result{Bound: s.bound(g.Cost), Confined: s.confined(s.alpha, 0)}, s.pivots == 0
		}
		s.slots[v].waived = true
	}
	result.Bound, result.Confined = s.bound(g.Cost), s.confined(s.dual, 4*allowed)
	return result, true
}

// limit returns where constraint v is held on a side, and whether that bound is artificial.
func (s *Solver) limit(v int, side int8) (value float64, artificial bool) {
	c := &s.slots[v]
	switch far := beyond * c.scale; {
	case side == 0:
		return 0, true
	case side < 0 && c.lower < -far:
		return min(-far, c.upper-far), true
	case side < 0:
		return c.lower, false
	case c.upper > far:
		return max(far, c.lower+far), true
	}
	return c.upper, false
}

// confined reports whether an artificial bound has a weight above what is allowed.
func (s *Solver) confined(weights []float64, allowed float64) bool {
	for p, v := range s.holder {
		if _, artificial := s.limit(v, s.side[p]); artificial && math.Abs(weights[p])*s.slots[v].scale > allowed {
			return true
		}
	}
	return false
}

// start makes the basis dual feasible by holding each constraint on the side that its multiplier
// asks for, and perturbs the multipliers against ties. It returns their tolerance, in cost units.
func (s *Solver) start(g Goal) (allowed float64) {
	s.combine(s.dual, g.Cost)
	_, size := linalg.At(g.Cost, s.Scale)
	if size == 0 {
		size = 1
	}
	slack := min(g.Slack, tolerance.Perturbation*size)
	for j, scale := range s.Scale {
		if s.Upper[j]-s.Lower[j] > 2*beyond*scale {
			slack = 0
		}
	}
	allowed = max(slack, tolerance.Cancelled*size) / float64(8+s.n)
	for p, v := range s.holder {
		scale := s.slots[v].scale
		if d := s.dual[p]; math.Abs(d)*scale > 4*allowed {
			s.side[p] = int8(-math.Copysign(1, d))
		} else if _, artificial := s.limit(v, s.side[p]); artificial {
			s.side[p] = 0
			for _, side := range [2]int8{1, -1} {
				if _, artificial := s.limit(v, side); !artificial {
					s.side[p] = side
				}
			}
		}
		_, fraction := math.Modf(float64(v+1) * math.Phi)
		sign := -float64(s.side[p])
		s.dual[p] = sign * (max(sign*s.dual[p], 0) + (1+fraction)*allowed/scale)
		s.value[p], _ = s.limit(v, s.side[p])
	}
	s.Work += int64(200 + 40*s.n)
	return allowed
}

// locate corrects X by the residuals of the held constraints, and reports whether they vanish.
func (s *Solver) locate() bool {
	for pass := range 4 {
		worst := 0.0
		for p, v := range s.holder {
			value, size := s.activity(v)
			s.spare[p] = s.value[p] - value
			worst = max(worst, math.Abs(s.spare[p])/(size+s.slots[v].scale/100))
		}
		if math.IsNaN(worst) || math.IsInf(worst, 0) {
			clear(s.X)
			continue
		}
		if worst < tolerance.Noise || (pass > 1 && worst < tolerance.LinearResidual) {
			return true
		}
		for j := range s.n {
			if p := s.slots[j].position; p >= 0 {
				s.X[j] = s.value[p]
			} else {
				s.X[j] += linalg.LongDot(s.spare, s.inverseRow(j))
				s.Work += int64(10 + s.n/4)
			}
		}
	}
	return false
}

func (s *Solver) activity(v int) (value, size float64) {
	row := s.slots[v].row
	if row == nil {
		s.Work += 5
		return s.X[v], math.Abs(s.X[v])
	}
	s.Work += int64(8 + 3*len(row.Terms)/2)
	return linalg.At(row.Terms, s.X)
}

// leaving picks a violated constraint by steepest edge among the most violated, and leaves its
// expression in s.alpha. It returns -1 if there is none, or else how far the constraint must move.
func (s *Solver) leaving() (chosen int, gap float64) {
	type violation struct {
		slot       int
		gap, share float64
	}
	var list [shortlist]violation
	worst := list[:min(shortlist, 3+s.n/32)]
	for v := range s.slots {
		c := &s.slots[v]
		if c.position >= 0 || c.waived {
			continue
		}
		value, size := s.activity(v)
		miss := c.lower - value
		if value > c.upper {
			miss = c.upper - value
		} else if miss <= 0 {
			continue
		}
		if !(math.Abs(miss) > tolerance.LinearResidual*size+tolerance.Cancelled*c.scale) {
			continue
		}
		next := violation{v, miss, math.Abs(miss) / c.scale}
		for k := 0; k < len(worst) && next.share > worst[len(worst)-1].share; k++ {
			if next.share > worst[k].share {
				worst[k], next = next, worst[k]
			}
		}
	}
	chosen, steepest := -1, -1.0
	for _, w := range worst {
		if w.share == 0 {
			break
		}
		if slope := w.share * w.share / (s.express(s.spare, w.slot) + 1/tolerance.Horizon); slope > steepest {
			chosen, gap, steepest = w.slot, w.gap, slope
			s.alpha, s.spare = s.spare, s.alpha
		}
	}
	return chosen, gap
}

// entering is Harris's ratio test: it returns the position to release, or -1.
func (s *Solver) entering(gap, scale, allowed float64) int {
	limit := math.Inf(1)
	s.pattern = s.pattern[:0]
	for p, a := range s.alpha {
		if a == 0 || float64(s.side[p])*a*math.Copysign(1, gap) > 0 {
			continue
		}
		if c := &s.slots[s.holder[p]]; c.lower < c.upper && math.Abs(a)*c.scale > tolerance.LeastPivot*scale {
			s.pattern = append(s.pattern, p)
			limit = min(limit, (s.room(p)+allowed/c.scale)/math.Abs(a))
		}
	}
	best, largest := -1, 0.0
	for _, p := range s.pattern {
		a := math.Abs(s.alpha[p])
		if size := a * s.slots[s.holder[p]].scale; size > largest && s.room(p) <= limit*a {
			best, largest = p, size
		}
	}
	s.Work += int64(2*s.n + 15*len(s.pattern))
	return best
}

// room is how far a multiplier is from changing sign.
func (s *Solver) room(p int) float64 { return max(-float64(s.side[p])*s.dual[p], 0) }

// exchange releases position p, and holds the violated constraint v there.
func (s *Solver) exchange(v, p int, gap float64) {
	ratio := math.Copysign(s.room(p)/s.alpha[p], gap)
	linalg.LongAddScaled(s.dual, -ratio, s.alpha)
	s.pivot(v, p, gap)
	s.dual[p], s.side[p], s.value[p] = ratio, -1, s.slots[v].lower
	if gap < 0 {
		s.side[p], s.value[p] = 1, s.slots[v].upper
	}
	if v < s.n {
		s.X[v] = s.value[p]
	}
}
