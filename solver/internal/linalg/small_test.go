package linalg

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestSmallKernelsAgreeWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for trial := range 900 {
		n := 2 + trial%3
		a, b, c := make([]float64, n*n), make([]float64, n*n), make([]float64, n*n)
		for k := range a {
			a[k], b[k] = rng.NormFloat64(), rng.Float64()
		}
		var want mat.Dense
		want.Mul(mat.NewDense(n, n, a), mat.NewDense(n, n, b).T())
		if MulTransposed(c, a, b, n); !mat.EqualApprox(mat.NewDense(n, n, c), &want, 1e-14) {
			t.Fatalf("trial %d: the product is %v", trial, c)
		}
	}
}
