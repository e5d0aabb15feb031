package linalg

import (
	"math"
	"slices"

	"cliquelab/solver/qop"
)

// At returns the value of a linear form and the sum of the sizes of its terms.
func At(terms []qop.Term, x []float64) (value, size float64) {
	for _, t := range terms {
		term := t.Coef * x[t.Index]
		value += term
		size += math.Abs(term)
	}
	return value, size
}

// Term is a computed coefficient. Size sums the sizes of what went into it, and so scales its error.
type Term struct {
	Index      int
	Coef, Size float64
}

// Accumulator is a sparse sum: adding to it and emptying it cost only the entries touched.
type Accumulator struct {
	Value, Size []float64
	// Touched lists the indices added to, in the order of their first addition.
	Touched []int
}

// Reset makes a the zero vector of length n.
func (a *Accumulator) Reset(n int) {
	a.Value, a.Size, a.Touched = Zeros(a.Value, n), Zeros(a.Size, n), a.Touched[:0]
}

// Add adds coef to entry i.
func (a *Accumulator) Add(i int, coef float64) { a.AddSized(i, coef, math.Abs(coef)) }

// AddSized adds a computed coefficient, whose own terms had the given size.
func (a *Accumulator) AddSized(i int, coef, size float64) {
	if a.Size[i] == 0 && size != 0 {
		a.Touched = append(a.Touched, i)
	}
	a.Value[i] += coef
	a.Size[i] += size
}

// Clear empties the sum.
func (a *Accumulator) Clear() {
	for _, i := range a.Touched {
		a.Value[i], a.Size[i] = 0, 0
	}
	a.Touched = a.Touched[:0]
}

// Take empties the sum, and returns in increasing order the entries above the given share of their size.
func (a *Accumulator) Take(share float64) []qop.Term {
	defer a.Clear()
	slices.Sort(a.Touched)
	terms := make([]qop.Term, 0, len(a.Touched))
	for _, i := range a.Touched {
		if math.Abs(a.Value[i]) > share*a.Size[i] {
			terms = append(terms, qop.Term{Index: i, Coef: a.Value[i]})
		}
	}
	return terms
}
