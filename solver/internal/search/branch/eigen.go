package branch

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// maxEigenCuts limits the cuts of one round; they are dense.
const maxEigenCuts = 4

// eigenvectors finds cuts (v'(x - a))^2 >= 0, where a is the LP's point and v is a direction in
// which its products, less aa', are negative.
func (s *cutPool) eigenvectors(context.Context) {
	var open []int
	var widths []float64
	for _, i := range s.m.block {
		if width := min(s.upper[i]-s.lower[i], s.scale[i]); width > tolerance.Negligible*s.scale[i] && s.near(i, s.x[i]) {
			open, widths = append(open, i), append(widths, width)
		}
	}
	n := len(open)
	if n < 2 {
		return
	}
	excess := make([]float64, n*n)
	for a, i := range open {
		for b, j := range open {
			entry := -s.x[i] * s.x[j]
			if column := s.m.column(i, j); column >= 0 {
				entry += s.x[column]
			}
			if excess[a*n+b] = entry / (widths[a] * widths[b]); !(math.Abs(excess[a*n+b]) < tolerance.Horizon) {
				return
			}
		}
	}
	s.work += int64(3000 + 150*n*n + 8*n*n*n)
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(n, excess), true) {
		return
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	for k, value := range eigen.Values(nil)[:min(n, maxEigenCuts)] {
		if value > -tolerance.Settled {
			break
		}
		var f affine
		for a, i := range open {
			if v := vectors.At(a, k); math.Abs(v) > tolerance.Slight/10 {
				f.terms = append(f.terms, qop.Term{Index: i, Coef: v / widths[a]})
				f.constant -= v / widths[a] * s.x[i]
			}
		}
		for _, t := range f.terms {
			s.addTimes(f, factor{t.Index, t.Coef, s.x[t.Index]})
		}
		s.emit(violated)
	}
}
