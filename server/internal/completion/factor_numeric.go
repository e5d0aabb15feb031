package completion

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
)

// The functions here take a matrix with a unit diagonal and propose columns, which the caller checks.

const (
	// rotationWork bounds the searches of one matrix, in multiplications, roughly.
	rotationWork   = 60_000_000
	rotationRounds = 600
)

// peel is Cholesky's method with pivots that leave no negative entry. It factors every DNN matrix of
// order 3 or of rank 2.
func peel(x *mat.SymDense, tolerance float64) (columns [][]float64) {
	n := x.SymmetricDim()
	rest := newSymmetric(n, x.At)
	for range n {
		var best []float64
		bestLeast := -tolerance
		for k := range n {
			if rest.At(k, k) <= tolerance {
				continue
			}
			column := mat.Col(nil, k, rest)
			for i, v := range column {
				column[i] = max(0, v) / math.Sqrt(rest.At(k, k))
			}
			least := 0.0
			for i := 0; i < n && least > bestLeast; i++ {
				for j := i; j < n; j++ {
					least = min(least, rest.At(i, j)-column[i]*column[j]+1e-15)
				}
			}
			if least > bestLeast {
				best, bestLeast = column, least
			}
		}
		if best == nil {
			break
		}
		rest.SymRankOne(rest, -1, mat.NewVecDense(n, best))
		columns = append(columns, best)
	}
	return columns
}

// rotate looks for Q with orthonormal rows and RQ >= 0, where RR' = x, by Douglas and Rachford's
// method between the matrices RQ and the nonnegative ones.
func (f *factorer) rotate(x *mat.SymDense, tolerance float64) [][]float64 {
	if f.work <= 0 {
		return nil
	}
	r := root(x, 0, tolerance/10)
	if r == nil {
		return nil
	}
	n, rank := r.Dims()
	random := rand.New(rand.NewPCG(1, 2))
	for _, width := range []int{rank, rank + 1, 2 * rank, 3 * rank} {
		z := mat.NewDense(n, width, nil)
		z.Apply(func(_, _ int, _ float64) float64 { return random.Float64() / float64(width) }, z)
		var reflected, pulled, u, v, q, b mat.Dense
		var svd mat.SVD
		for round := 0; round < rotationRounds && f.work > 0 && f.ctx.Err() == nil; round++ {
			f.work -= 2000 + 4*n*rank*width
			reflected.Apply(func(_, _ int, v float64) float64 { return math.Abs(v) }, z)
			pulled.Mul(r.T(), &reflected)
			if !svd.Factorize(&pulled, mat.SVDThin) {
				break
			}
			svd.UTo(&u)
			svd.VTo(&v)
			q.Mul(&u, v.T())
			b.Mul(r, &q)
			if mat.Min(&b) >= -tolerance/float64(4*width) {
				return nonnegativeColumns(&b)
			}
			z.Apply(func(i, j int, v float64) float64 { return min(v, 0) + b.At(i, j) }, z)
		}
	}
	return nil
}

func nonnegativeColumns(b *mat.Dense) (columns [][]float64) {
	for j := range b.RawMatrix().Cols {
		column := mat.Col(nil, j, b)
		for i, v := range column {
			column[i] = max(0, v)
		}
		columns = append(columns, column)
	}
	return columns
}
