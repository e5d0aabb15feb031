package completion

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

func newSymmetric(n int, at func(i, j int) float64) *mat.SymDense {
	x := mat.NewSymDense(n, nil)
	for i := range n {
		for j := i; j < n; j++ {
			x.SetSym(i, j, at(i, j))
		}
	}
	return x
}

// unitDiagonal returns x scaled to ones on its diagonal, but for its zero rows, and the lengths
// sqrt(x[i][i]).
func unitDiagonal(x *mat.SymDense) (*mat.SymDense, []float64) {
	length := make([]float64, x.SymmetricDim())
	for i := range length {
		length[i] = math.Sqrt(x.At(i, i))
	}
	return newSymmetric(len(length), func(i, j int) float64 {
		if length[i] == 0 || length[j] == 0 {
			return 0
		}
		return x.At(i, j) / length[i] / length[j]
	}), length
}

// eigenvalues lists them from the largest down, with those that are rounding noise as 0.
func eigenvalues(x *mat.SymDense) []float64 {
	var eigen mat.EigenSym
	if !eigen.Factorize(x, false) {
		return []float64{}
	}
	values := eigen.Values(nil)
	slices.Reverse(values)
	noise := 1e-15 * float64(len(values)) * values[0]
	for i, v := range values {
		if math.Abs(v) <= noise {
			values[i] = 0
		}
	}
	return values
}

// root returns R with RR' the part of x - floor I that has eigenvalues above least; nil if there is none.
func root(x *mat.SymDense, floor, least float64) *mat.Dense {
	var eigen mat.EigenSym
	if !eigen.Factorize(x, true) {
		return nil
	}
	values, n := eigen.Values(nil), x.SymmetricDim()
	first := slices.IndexFunc(values, func(v float64) bool { return v-floor > least })
	if first < 0 {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	r := mat.NewDense(n, n-first, nil)
	r.Apply(func(_, j int, v float64) float64 { return v * math.Sqrt(values[first+j]-floor) }, vectors.Slice(0, n, first, n))
	return r
}

// relativeError measures got against the entry xij, in units of sqrt(xii xjj).
func relativeError(got, xij, xii, xjj float64) float64 {
	if got == xij {
		return 0
	}
	return math.Abs(got-xij) / math.Sqrt(xii) / math.Sqrt(xjj)
}
