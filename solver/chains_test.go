package solver

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"
)

// The relaxation cuts 9/4 of each triangle's edges, where the best cut has 2.
func TestEveryTriangleOfAChainShowsItsGapInAnyUnits(t *testing.T) {
	const triangles = 150
	for _, weight := range []float64{1, 1e-9} {
		text := fmt.Sprintf(`param n = %d
			maximize %g * sum(i in 1..n) (2 a[i] + 2 b[i] + 2 a[i+1] - 2 a[i]*b[i] - 2 a[i]*a[i+1] - 2 b[i]*a[i+1])
			binary a, b`, triangles, weight)
		result := solve(t, parse(t, "triangles.qop", text), Options{})
		wantNear(t, "the cut", result.Objective/Value(weight), 2*triangles, 1e-9)
		wantNear(t, "the DNN", result.DNN/Value(weight), 2.25*triangles, 1e-5)
		if result.Equivalence != ProvedGap || !strings.Contains(result.Reason, fmt.Sprintf("and %d others", triangles-1)) {
			t.Errorf("weight %g: %s", weight, result.Reason)
		}
	}
}

// sparseSmoothing is the least of sum (x[i] - y[i])² + sum (x[i] - x[i-1])² plus a price for each x[i] that is
// not 0. Between two zeros the best x solves a tridiagonal system, so a shortest path over the zeros finds it.
func sparseSmoothing(y []float64, price float64) float64 {
	n := len(y)
	// best[k] is the cost of the first k-1 points, with point k at 0. Points 0 and n+1 are outside.
	best := make([]float64, n+2)
	for k := 1; k <= n+1; k++ {
		best[k] = math.Inf(1)
		for j := range k {
			cost, pivot, rhs := best[j], math.Inf(1), 0.0
			for i := j + 1; i < k; i++ {
				neighbours := min(i-1, 1) + min(n-i, 1)
				pivot, rhs = 1+float64(neighbours)-1/pivot, y[i-1]+rhs/pivot
				cost += price - rhs*rhs/pivot
			}
			best[k] = min(best[k], cost)
		}
	}
	for _, v := range y {
		best[n+1] += v * v
	}
	return best[n+1]
}

func TestFreeVariablesWithIndicatorsPassMessagesAlongALongChain(t *testing.T) {
	const n = 150
	var y []float64
	var cost, rows strings.Builder
	for i := range n {
		y = append(y, float64((i*i*7+i/9*5)%13-4)/4)
		fmt.Fprintf(&cost, " + (x%d - (%v))^2 + 0.5 z%[1]d", i, y[i])
		fmt.Fprintf(&rows, "x%d * (1 - z%[1]d) = 0\nfree x%[1]d\nbinary z%[1]d\n", i)
		if i > 0 {
			fmt.Fprintf(&cost, " + (x%d - x%d)^2", i, i-1)
		}
	}
	result := solve(t, parse(t, "sparse.qop", "min 0"+cost.String()+"\n"+rows.String()), Options{TimeLimit: 5 * time.Minute})
	if result.Status != Optimal || !strings.Contains(result.Methods.QOP, "exact messages") {
		t.Fatalf("%s (%s)", result.Message, result.Methods.QOP)
	}
	wantNear(t, "the minimum", result.Objective, sparseSmoothing(y, 0.5), 1e-7)
}

// The bags of an assignment problem hold nearly all its variables, and their cones bound it less well than the
// clique's. A linear assignment problem has no gap.
func TestWideBagsLeaveTheVerdictToTheClique(t *testing.T) {
	result := solve(t, parse(t, "assign.qop", `param n = 5
		minimize sum(i in 1..n, j in 1..n) (i - j + 1)^2 * x[i,j]
		sum(j in 1..n) x[i,j] = 1 for i in 1..n
		sum(i in 1..n) x[i,j] = 1 for j in 1..n
		binary x`), Options{})
	wantNear(t, "the DNN", result.DNN, 5, 1e-6) // The costs are convex in i - j, so the identity is best.
	if result.Bags == nil || result.Cliques[0].Method != "" || !result.Cliques[0].Eta.Finite() {
		t.Errorf("%d bags, and the clique %+v", len(result.Bags), result.Cliques[0])
	}
}
