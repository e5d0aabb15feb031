package barrier

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/tolerance"
)

// diveSolves bounds the relaxations of one dive, and roundingWork the propagation of one rounding.
const diveSolves, roundingWork = 60, 200_000_000

// choice holds a variable at a value; doubt, from 0 to 1/2, is how far the point is from agreeing.
type choice struct {
	variable     int
	value, doubt float64
}

// choices lists what b leaves open, least doubt first: a side of each pair to be zero, and each integer's value.
func (p *program) choices(pairs [][2]int, b box, x []float64) (open []choice) {
	at := func(j int) float64 { return min(max(x[j], b.lower[j]), b.upper[j]) }
	for _, pair := range pairs {
		if i, j := pair[0], pair[1]; b.upper[i] > 0 && b.upper[j] > 0 {
			if at(j) < at(i) {
				i, j = j, i
			}
			open = append(open, choice{i, 0, at(i) / (at(i) + at(j) + tolerance.SparseNoise)})
		}
	}
	for j, whole := range p.integer {
		if v := math.Round(at(j)); whole && b.lower[j] < b.upper[j] {
			open = append(open, choice{j, v, math.Abs(at(j) - v)})
		}
	}
	slices.SortStableFunc(open, func(a, b choice) int { return cmp.Compare(a.doubt, b.doubt) })
	return open
}

// batch returns how many choices to make at once: the plain ones, and a third of the others.
func batch(open []choice) int {
	plain, _ := slices.BinarySearchFunc(open, tolerance.Slight, func(c choice, doubt float64) int { return cmp.Compare(c.doubt, doubt) })
	return plain + (len(open)-plain+2)/3
}

// with returns a copy of b in which the choices are made. Of two for one variable the first holds.
func (b box) with(choices []choice) box {
	b = b.clone()
	for _, c := range slices.Backward(choices) {
		b.lower[c.variable], b.upper[c.variable] = c.value, c.value
	}
	return b
}

// diveFrom looks for a point by rounding the relaxed point x a batch at a time, and solving again after each.
// If a batch leaves no point, the last choice of it is reversed, and then it is halved.
func (s *Search) diveFrom(ctx context.Context, b box, x []float64) {
	left := diveSolves
	// try goes on from the choices if they leave a point, and ends the dive if that is no better than the best.
	try := func(choices []choice) bool {
		trial := b.with(choices)
		if left <= 0 || ctx.Err() != nil || !s.propagate(trial) {
			return false
		}
		r := s.relax(ctx, trial)
		if left--; r.lower < infinity && r.lower >= s.enough() {
			left = 0
		}
		if !r.converged || r.lower == infinity {
			return false
		}
		b, x = trial, r.x
		return true
	}
	for open := s.p.choices(nil, b, x); len(open) > 0; open = s.p.choices(nil, b, x) {
		for open = open[:batch(open)]; !try(open); open = open[:len(open)/2] {
			last := open[len(open)-1]
			last.value += math.Copysign(1, x[last.variable]-last.value)
			if j := last.variable; last.value >= b.lower[j] && last.value <= b.upper[j] && try([]choice{last}) {
				break
			}
			if len(open) == 1 || left <= 0 {
				return
			}
		}
	}
}

// roundUp looks for a point by rounding up each integer that propagation allows, the largest fractions first.
// Under a cardinality row that keeps the relaxation's largest weights, which a dive may round away.
func (s *Search) roundUp(ctx context.Context, b box, x []float64) {
	open, begun := s.p.choices(nil, b, x), s.work
	fraction := func(c choice) float64 { return x[c.variable] - math.Floor(x[c.variable]) }
	slices.SortStableFunc(open, func(a, b choice) int { return cmp.Compare(fraction(b), fraction(a)) })
	plain := slices.DeleteFunc(slices.Clone(open), func(c choice) bool { return c.doubt > tolerance.Slight })
	if b = b.with(plain); !s.propagate(b) {
		return
	}
	for _, c := range open {
		j := c.variable
		if b.lower[j] == b.upper[j] {
			continue
		}
		c.value = min(max(math.Ceil(x[j]), b.lower[j]), b.upper[j])
		if up := b.with([]choice{c}); s.propagate(up) {
			b = up
		} else if c.value--; c.value >= b.lower[j] {
			b = b.with([]choice{c})
		}
		if s.work > begun+roundingWork || ctx.Err() != nil {
			return
		}
	}
	if s.propagate(b) {
		s.relax(ctx, b)
	}
}
