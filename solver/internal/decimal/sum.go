package decimal

import (
	"math"

	"cliquelab/solver/internal/tolerance"
)

// Sum is the number Value + Low, with about 32 digits, and the scale of its error. That tells
// cancellation from smallness: to 13 digits where rounded data went in, and otherwise to 26.
type Sum struct {
	Value, Low float64
	// Size is that of the largest term, where an exact term counts for only tolerance.ExactShare of itself.
	Size float64
}

// Exact returns the float v as it stands, such as a power of two or a chosen centre.
func Exact(v float64) Sum { return Sum{Value: v, Size: math.Abs(v) * tolerance.ExactShare} }

// Read returns the decimal that v stands for, exactly, if v is whole or has at most 14 digits. A
// longer number is usually the rounded result of some arithmetic, and is taken as that.
func Read(v float64) Sum {
	size := math.Abs(v)
	if size < 1<<53 && v == float64(int64(v)) {
		return Exact(v)
	}
	const longest, exactPowers = 1e14, 22
	_, exponent := math.Frexp(v)
	most := 14 - int(math.Floor(float64(exponent-1)*(math.Ln2/math.Ln10)))
	// The estimate of the decimal exponent may be one short, so two counts of places are tried.
	for places := most - 2; places < most; places++ {
		power, s := math.Pow10(min(max(places, -places), exactPowers)), Exact(v)
		if places >= 0 {
			if digits := math.RoundToEven(v * power); digits/power == v && math.Abs(digits) < longest {
				s.Low = math.FMA(-v, power, digits) / power
				return s
			}
		} else if digits := math.RoundToEven(v / power); digits*power == v && math.Abs(digits) < longest {
			s.Low = math.FMA(digits, power, -v)
			return s
		}
	}
	return Sum{Value: v, Size: size}
}

// Add adds a rounded number.
func (s *Sum) Add(v float64) { s.Plus(Sum{Value: v, Size: math.Abs(v)}) }

// Plus adds t.
func (s *Sum) Plus(t Sum) {
	high := s.Value + t.Value
	taken := high - s.Value
	low := (s.Value - (high - taken)) + (t.Value - taken) + s.Low + t.Low
	s.Value = high + low
	if s.Low = low - (s.Value - high); t.Size > s.Size {
		s.Size = t.Size
	}
}

// Times returns st. Its Size is capped at its value: errors that compound in the worst case would
// soon make every entry of a long elimination count as zero.
func (s Sum) Times(t Sum) Sum {
	high := float64(s.Value * t.Value)
	low := math.FMA(s.Value, t.Value, -high) + s.Value*t.Low + s.Low*t.Value
	size := math.Abs(s.Value) * t.Size
	if other := math.Abs(t.Value) * s.Size; other > size {
		size = other
	}
	if whole := math.Abs(high); size > whole {
		size = whole
	}
	value := high + low
	return Sum{value, low - (value - high), size}
}

// Over returns s/t.
func (s Sum) Over(t Sum) Sum {
	high := s.Value / t.Value
	low := (math.FMA(-high, t.Value, s.Value) + s.Low - high*t.Low) / t.Value
	value, divisor := high+low, math.Abs(t.Value)
	return Sum{value, low - (value - high), max(s.Size/divisor, math.Abs(high)*min(1, t.Size/divisor))}
}

// Negated returns -s.
func (s Sum) Negated() Sum { return Sum{-s.Value, -s.Low, s.Size} }

// Settle makes the sum zero if it is within the given share of its Size, and returns its value.
func (s *Sum) Settle(share float64) float64 {
	if math.Abs(s.Value) <= share*s.Size && s.Size <= math.MaxFloat64 {
		*s = Sum{}
	}
	return s.Value
}
