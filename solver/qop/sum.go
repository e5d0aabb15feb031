package qop

import (
	"math"

	"cliquelab/solver/internal/tolerance"
)

// sum is a compensated sum (Neumaier) that also keeps the total size of its terms.
type sum struct{ high, low, size float64 }

func (s *sum) add(v float64) {
	t := s.high + v
	if math.Abs(s.high) >= math.Abs(v) {
		s.low += (s.high - t) + v
	} else {
		s.low += (v - t) + s.high
	}
	s.high = t
	s.size += math.Abs(v)
}

// addProduct adds a*b*c with the rounding errors of both multiplications.
func (s *sum) addProduct(a, b, c float64) {
	ab := float64(a * b)
	abc := float64(ab * c)
	s.add(abc)
	s.low += math.FMA(ab, c, -abc) + math.FMA(a, b, -ab)*c
}

func (s *sum) value() float64 {
	if !finite(s.high) {
		return s.high
	}
	return s.high + s.low
}

// coefficient is the value, or 0 where the terms cancel to within their own rounding, as in
// 0.1 + 0.2 - 0.3. A whole number is taken to be exact.
func (s *sum) coefficient() float64 {
	v := s.value()
	if math.Abs(v) <= 2*tolerance.Epsilon*s.size && v != math.Trunc(v) {
		return 0
	}
	return v
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
