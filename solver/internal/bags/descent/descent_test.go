package descent

import (
	"math"
	"slices"
	"testing"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// The least of -c x - sum of y, with x² + y² <= 1 for each of n leaves y, is -hypot(n, c).
func TestAHubReachesItsOptimum(t *testing.T) {
	const n, c = 300, 400
	star := &qop.Model{Variables: slices.Repeat([]qop.Variable{{Upper: 1}}, n+1)}
	star.Objective.Linear = []qop.Term{{Coef: -c}}
	for y := 1; y <= n; y++ {
		disc := qop.Polynomial{Quadratic: []qop.Product{{Coef: 1}, {I: y, J: y, Coef: 1}}}
		star.Objective.Linear = append(star.Objective.Linear, qop.Term{Index: y, Coef: -1})
		star.Rows = append(star.Rows, qop.Row{Body: disc, Lower: math.Inf(-1), Upper: 1})
	}
	m := bags.NewModel(star)
	x, _ := From(t.Context(), m, slices.Repeat([]float64{0.5}, n+1))
	if value, _ := bags.Evaluate(m.Objective, x); math.Abs(value+math.Hypot(n, c)) > 1e-9 || !m.Allows(x, tolerance.EstimateResidual) {
		t.Errorf("the hub ends at %v, with the value %v", x[0], value)
	}
}
