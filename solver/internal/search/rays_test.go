package search

import (
	"math"
	"testing"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

// With y = 0 and z = 1 the objective falls along x. The big coefficient gives y a large unit, beside
// which that slope is faint.
func TestABigCoefficientHidesNoRay(t *testing.T) {
	const x, y, z = 1, 2, 3
	p := empty(6, 0)
	p.Q = []float64{
		2, -0.5, 2, -0.5, 0, 0,
		-0.5, 0, 1.5, 0, 0, 0,
		2, 1.5, -4, -2, 0, 0,
		-0.5, 0, -2, -1, 0, 0,
		0, 0, 0, 0, 0, 0,
		0, 0, 0, 0, 0, 0,
	}
	p.Linear = [][]qop.Term{
		{{Coef: -3000001}, {Index: x, Coef: -2}, {Index: y, Coef: -3}, {Index: z, Coef: 3000000}, {Index: 4, Coef: 1}},
		{{Coef: -5}, {Index: z, Coef: 1}, {Index: 5, Coef: 1}},
	}
	p.Products = [][2]int{{x, y}}
	p.Quadratic = []clique.Quadratic{{Matrix: []qop.Entry{{J: y, Value: -0.5}, {I: y, J: z, Value: 0.5}}}}
	if got := new(Searcher).Minimize(t.Context(), p, Hint{Bound: math.Inf(-1)}); !math.IsInf(got.Upper, -1) {
		t.Errorf("got %+v, want a ray", got)
	}
}
