package linalg

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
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

// BenchmarkFactorisations holds each dense factorisation against gonum's, on a workspace of its own.
func BenchmarkFactorisations(b *testing.B) {
	for _, n := range []int{4, 10, 200} {
		gram, a, x, pivots := make([]float64, n*n), make([]float64, n*n), make([]float64, n), make([]int, n)
		MulTransposed(gram, random(n), random(n), n)
		for _, c := range []struct {
			name   string
			factor func()
		}{
			{"Cholesky", func() { Cholesky(a, n) }},
			{"Definite", func() { Definite(a, n) }},
			{"gonum Cholesky", func() { lapack64.Potrf(blas64.Symmetric{N: n, Stride: n, Data: a, Uplo: blas.Upper}) }},
			{"Solve", func() { Solve(b.Context(), a, x) }},
			{"gonum LU", func() { lapack64.Getrf(blas64.General{Rows: n, Cols: n, Stride: n, Data: a}, pivots) }},
		} {
			b.Run(fmt.Sprint(n, "/", c.name), func(b *testing.B) {
				for b.Loop() {
					copy(a, gram)
					c.factor()
				}
			})
		}
	}
}
