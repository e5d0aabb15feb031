package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/search/local"
	"cliquelab/solver/internal/search/unlifted"
	"cliquelab/solver/qop"
)

// makeBinary gives node i the complement s.
func makeBinary(p *clique.Problem, i, s int) {
	p.Linear = append(p.Linear, []qop.Term{{Index: 0, Coef: -1}, {Index: i, Coef: 1}, {Index: s, Coef: 1}})
	p.Products = append(p.Products, [2]int{i, s})
}

// assignment returns a quadratic assignment problem and its value over all permutations.
func assignment(r *rand.Rand) (*clique.Problem, float64) {
	const n = 6
	p := empty(1+2*n*n, 0)
	for k := 1; k <= n*n; k++ {
		makeBinary(p, k, k+n*n)
		for l := 1; l < k; l++ {
			addTo(p, k, l, float64(r.IntN(10)))
		}
	}
	for i := range n {
		row, column := []qop.Term{{Coef: -1}}, []qop.Term{{Coef: -1}}
		for j := range n {
			row, column = append(row, qop.Term{Index: 1 + i*n + j, Coef: 1}), append(column, qop.Term{Index: 1 + j*n + i, Coef: 1})
		}
		p.Linear = append(p.Linear, row, column)
	}
	best := math.Inf(1)
	for _, order := range combin.Permutations(n, n) {
		x := make([]float64, p.N)
		for i, j := range order {
			x[1+i*n+j] = 1
		}
		best = min(best, p.Value(x))
	}
	return p, best
}

// covering returns a bilinear cover over 16 numbers from 0 to 3, each spelt in two binary digits,
// with its cost in a free node; and its value by dynamic programming over the pairs.
func covering(r *rand.Rand) (*clique.Problem, float64) {
	const n, demand = 16, 29
	p := empty(2+5*n, 0)
	total := p.N - 1
	p.Free[total] = true
	addTo(p, 0, total, 1)
	unit := 2 * p.Q[total]
	cost, cover := []qop.Term{{Index: total, Coef: -1}}, []qop.Entry{{Value: demand}}
	for i := 1; i <= n; i++ {
		p.Linear = append(p.Linear, []qop.Term{{Index: i, Coef: -1}, {Index: i + n, Coef: 1}, {Index: i + 2*n, Coef: 2}})
		makeBinary(p, i+n, i+3*n)
		makeBinary(p, i+2*n, i+4*n)
		cost = append(cost, qop.Term{Index: i, Coef: float64(1 + r.IntN(9))})
	}
	var least [demand + 1]float64
	for d := 1; d <= demand; d++ {
		least[d] = math.Inf(1)
	}
	for i := 1; i <= n; i += 2 {
		cover = append(cover, qop.Entry{I: i, J: i + 1, Value: -0.5})
		before := least
		for d := range least {
			for k := range 16 {
				a, b := k/4, k%4
				least[d] = min(least[d], before[max(0, d-a*b)]+float64(a)*cost[i].Coef+float64(b)*cost[i+1].Coef)
			}
		}
	}
	p.Linear, p.Quadratic = append(p.Linear, cost), []clique.Quadratic{{Matrix: cover, Inequality: true}}
	return p, unit * least[demand]
}

func TestWalkFindsDiscreteOptima(t *testing.T) {
	for name, draw := range map[string]func(*rand.Rand) (*clique.Problem, float64){"assignment": assignment, "covering": covering} {
		seeded(t, 8, func(seed int, r *rand.Rand) {
			p, want := draw(r)
			x := local.Anneal(t.Context(), p, nil, unlifted.New(p, unlifted.Entries(p)), nil)
			if x == nil || !near(p.Value(x), want, 1e-12) || !feasible(p, x) {
				t.Errorf("%s %d: got %v, want the value %v", name, seed, x, want)
			}
		})
	}
}
