package simplex

import (
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// bound returns the Lagrangian bound of the basis's multipliers.
func (s *Solver) bound(cost []qop.Term) float64 {
	bound, size := s.lagrangian(cost)
	if math.IsNaN(bound-size) || math.IsInf(size, 0) {
		return math.Inf(-1)
	}
	return bound - (tolerance.Rounding+s.DataError)*size
}

// refutes reports whether the held constraints keep constraint v from the bound that it misses.
func (s *Solver) refutes(v int, gap float64) bool {
	c := &s.slots[v]
	terms, sign, target := []qop.Term{{Index: v, Coef: 1}}, -1.0, c.lower
	if gap < 0 {
		sign, target = 1, c.upper
	}
	if c.row != nil {
		terms = append(terms[:0], c.row.Terms...)
	}
	for k := range terms {
		terms[k].Coef *= sign
	}
	bound, size := s.lagrangian(terms)
	return bound-sign*target > (2*tolerance.LinearResidual+s.DataError)*(size+math.Abs(target))
}

// lagrangian returns the least of (c - A'y)'x + y'r over the bounds on x and on r = Ax, and the
// size of its terms. That bounds c'x for any y; the y used is the basis's, refined once.
func (s *Solver) lagrangian(cost []qop.Term) (bound, size float64) {
	y := s.spare
	s.combine(y, cost)
	s.reduce(cost, y)
	for j, d := range s.Reduced {
		if s.slots[j].position < 0 && math.Abs(d) > tolerance.FewRoundings*s.sizes[j] {
			s.accumulate(y, j, d)
		}
	}
	_, weight := linalg.At(cost, s.Scale)
	for p, v := range s.holder {
		c := &s.slots[v]
		at := c.lower
		if y[p] < 0 {
			at = c.upper
		}
		if c.row == nil || math.IsInf(at, 0) || math.Abs(y[p])*c.scale < tolerance.FewRoundings*weight {
			y[p] = 0
			continue
		}
		bound, size = bound+y[p]*at, size+math.Abs(y[p]*at)
	}
	s.reduce(cost, y)
	for j, d := range s.Reduced {
		at := s.Lower[j]
		if d < 0 {
			at = s.Upper[j]
		}
		if s.Strict || math.Abs(at) <= beyond*s.Scale[j] || math.Abs(d) > tolerance.Cancelled*s.sizes[j] {
			bound, size = bound+d*at, size+s.sizes[j]*math.Abs(at)
			continue
		}
		// A reduced cost that cancels is charged at a far bound. Where there is none, it counts as zero.
		s.Reduced[j], size = 0, size+s.sizes[j]*math.Abs(s.X[j])
		if math.Abs(at) <= tolerance.Runaway*s.Scale[j] {
			bound += d*at - tolerance.Epsilon*s.sizes[j]*math.Abs(at)
		}
	}
	s.Work += int64(200 + 30*s.n)
	return bound, size
}

// reduce sets Reduced to c - A'y, and sizes to the sizes of its terms.
func (s *Solver) reduce(cost []qop.Term, y []float64) {
	clear(s.Reduced)
	clear(s.sizes)
	add := func(terms []qop.Term, weight float64) {
		for _, t := range terms {
			s.Reduced[t.Index] += weight * t.Coef
			s.sizes[t.Index] += math.Abs(weight * t.Coef)
		}
		s.Work += int64(5 + 2*len(terms))
	}
	add(cost, 1)
	for p, v := range s.holder {
		if v >= s.n && y[p] != 0 {
			add(s.slots[v].row.Terms, -y[p])
		}
	}
}
