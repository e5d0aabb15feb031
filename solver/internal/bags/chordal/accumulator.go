package chordal

import (
	"math"
	"slices"

	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// accumulator is a sparse sum over the unknowns.
type accumulator struct {
	value, size []float64
	touched     []int
}

func (a *accumulator) add(e int, coef float64) {
	if coef == 0 {
		return
	}
	if a.size[e] == 0 {
		a.touched = append(a.touched, e)
	}
	a.value[e] += coef
	a.size[e] += math.Abs(coef)
}

// take returns the terms that did not cancel, in increasing order, and empties the sum.
func (a *accumulator) take() []qop.Term {
	slices.Sort(a.touched)
	terms := make([]qop.Term, 0, len(a.touched))
	for _, e := range a.touched {
		if math.Abs(a.value[e]) > tolerance.ChordalCancel*a.size[e] {
			terms = append(terms, qop.Term{Index: e, Coef: a.value[e]})
		}
		a.value[e], a.size[e] = 0, 0
	}
	a.touched = a.touched[:0]
	return terms
}
