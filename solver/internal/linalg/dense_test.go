package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func random(n int) []float64 {
	rng, a := rand.New(rand.NewPCG(uint64(n), 0)), make([]float64, n*n)
	for i := range a {
		a[i] = rng.NormFloat64()
	}
	return a
}

func TestKernelsAgainstGonum(t *testing.T) {
	for _, n := range []int{1, 2, 5, 40} {
		a, gram := random(n), make([]float64, n*n)
		var svd mat.SVD
		svd.Factorize(mat.NewDense(n, n, a), mat.SVDNone)
		singular := svd.Values(nil)
		slices.Reverse(singular)
		MulTransposed(gram, a, a, n)

		rows, lengths := slices.Clone(a), make([]float64, n)
		OrthogonaliseRows(rows, n, 1e-14)
		for i := range n {
			lengths[i] = floats.Norm(rows[i*n:][:n], 2)
		}
		if slices.Sort(lengths); !floats.EqualApprox(lengths, singular, 1e-11) {
			t.Errorf("order %d: singular values %v, want %v", n, lengths, singular)
		}

		for _, share := range []float64{0.99, 1.01} {
			shifted := slices.Clone(gram)
			for i := range n {
				shifted[i*n+i] -= share * singular[0] * singular[0]
			}
			if want := share < 1; Definite(slices.Clone(shifted), n) != want || Cholesky(shifted, n) != want {
				t.Errorf("order %d: wrong verdict with %g of the least eigenvalue removed", n, share)
			}
		}

		var b mat.VecDense
		b.MulVec(mat.NewDense(n, n, gram), mat.NewVecDense(n, a[:n]))
		Cholesky(gram, n)
		if CholeskySolve(gram, n, b.RawVector().Data); !floats.EqualApprox(b.RawVector().Data, a[:n], 1e-8) {
			t.Errorf("order %d: solved %v, want %v", n, b.RawVector().Data, a[:n])
		}
	}
}

func TestMaxAbsKeepsNaN(t *testing.T) {
	if got := MaxAbs([]float64{1, math.NaN(), -2}); !math.IsNaN(got) {
		t.Errorf("got %g", got)
	}
}
