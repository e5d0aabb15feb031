package psd

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"cliquelab/solver/qop"
)

func TestSparseAgreesWithTheLeastEigenvalue(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 1))
		n := 2 + r.IntN(20)
		var matrix []qop.Entry
		dense := mat.NewSymDense(n, nil)
		for range 2 * n {
			i, v := r.IntN(n-1), r.NormFloat64()
			j := i + 1 + r.IntN(n-1-i)
			if dense.At(i, j) == 0 {
				matrix = append(matrix, qop.Entry{I: 3 * i, J: 3 * j, Value: v})
				dense.SetSym(i, j, v)
			}
		}
		var eigen mat.EigenSym
		eigen.Factorize(dense, false)
		share := []float64{1 - 1e-9, 1 + 1e-9}[seed%2]
		for i := range n {
			matrix = append(matrix, qop.Entry{I: 3 * i, J: 3 * i, Value: -share * eigen.Values(nil)[0]})
		}
		if got := Sparse(t.Context(), matrix); got != (share > 1) {
			t.Errorf("seed %d: %v with %v of the least eigenvalue removed", seed, got, share)
		}
	}
}
