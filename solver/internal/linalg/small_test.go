package linalg

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestSmallKernelsAgreeWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for trial := range 900 {
		n, step := 2+trial%3, rng.Float64()
		a, b, c, d := make([]float64, n*n), make([]float64, n*n), make([]float64, n*n), make([]float64, n)
		sum := mat.NewSymDense(n, nil)
		for i := range n {
			for j := range i + 1 {
				v := rng.NormFloat64()
				a[i*n+j], a[j*n+i], b[i*n+j], b[j*n+i] = v, v, rng.Float64(), rng.Float64()
				sum.SetSym(i, j, step*v)
			}
			d[i] = math.Exp(rng.NormFloat64())
			sum.SetSym(i, i, sum.At(i, i)+d[i])
		}
		if got := SmallDefinite(d, step, a); got != new(mat.Cholesky).Factorize(sum) {
			t.Fatalf("trial %d: definite is %v", trial, got)
		}
		var want mat.Dense
		want.Mul(mat.NewDense(n, n, a), mat.NewDense(n, n, b).T())
		if MulTransposed(c, a, b, n); !mat.EqualApprox(mat.NewDense(n, n, c), &want, 1e-14) {
			t.Fatalf("trial %d: the product is %v", trial, c)
		}
	}
}
