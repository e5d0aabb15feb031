package search

import (
	"math"

	"cliquelab/solver/internal/tolerance"
)

// number is a computed value, with the size of the terms that it came from: its rounding error is
// a small multiple of Epsilon times size. Signs are judged against that size, so units do not matter.
type number struct{ value, size float64 }

func exact(v float64) number { return number{v, math.Abs(v)} }

// larger is max without its care for NaN, which costs time in the inner loops.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func (a number) negated() number { return number{-a.value, a.size} }

// plus returns a + bc.
func (a number) plus(b, c number) number {
	size := larger(b.size*math.Abs(c.value), math.Abs(b.value)*c.size)
	return number{a.value + b.value*c.value, larger(a.size, size)}
}

func (a number) over(b number) number {
	v := a.value / b.value
	return number{v, larger(a.size, math.Abs(v)*b.size) / math.Abs(b.value)}
}

// judge settles signs, and remembers whether any was too close to call.
type judge struct{ doubt bool }

// settle returns a, or exactly zero if a is rounding noise.
func (j *judge) settle(a number) number {
	v := math.Abs(a.value)
	if v > tolerance.Doubtful*a.size {
		return a
	}
	if !(v <= tolerance.Noise*a.size) || a.size > math.MaxFloat64 {
		j.doubt = true
	}
	return number{}
}
