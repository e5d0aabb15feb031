package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

// A planter builds a problem around optima that it knows from the KKT conditions.
var planters = map[string]func(*rand.Rand, int) (*clique.Problem, [][]float64){
	"convex": plantConvex, "diagonal": plantDiagonal, "ties": plantTies,
}

// plantPoint has zeros and small entries.
func plantPoint(r *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = (0.2 + r.Float64()) * []float64{0, 0, 1, 1, 1, 1, 1, 3e-4}[r.IntN(8)]
	}
	x[0], x[1] = 1, 0.5
	return x
}

// plantConvex has a singular objective and two balls. Some multipliers are zero.
func plantConvex(r *rand.Rand, n int) (*clique.Problem, [][]float64) {
	p, x := empty(n, 0), plantPoint(r, n)
	for range r.IntN(n) {
		v := make([]float64, n)
		for i := 1; i < n; i++ {
			v[i] = r.NormFloat64()
			v[0] -= v[i] * x[i]
		}
		for i := range n {
			for j := range i + 1 {
				addTo(p, i, j, v[i]*v[j])
			}
		}
	}
	for range 2 {
		multiplier, ball := float64(r.IntN(3)), []qop.Entry{{}}
		for i := 1; i < n; i++ {
			centre := r.Float64()
			ball = append(ball, qop.Entry{I: i, J: i, Value: 1}, qop.Entry{J: i, Value: -centre})
			ball[0].Value -= x[i] * (x[i] - 2*centre)
			addTo(p, 0, i, -multiplier*(x[i]-centre))
			if x[i] == 0 {
				addTo(p, 0, i, float64(r.IntN(2)))
			}
		}
		if multiplier == 0 {
			ball[0].Value -= float64(r.IntN(2))
		}
		p.Quadratic = append(p.Quadratic, clique.Quadratic{Matrix: ball, Inequality: true})
	}
	return p, [][]float64{x}
}

// plantDiagonal is a degenerate linear programme in the squares.
func plantDiagonal(r *rand.Rand, n int) (*clique.Problem, [][]float64) {
	p, x := empty(n, 0), plantPoint(r, n)
	for k := range 4 {
		multiplier, row := float64(r.IntN(3)), []qop.Entry{{}}
		for i := 1; i < n; i++ {
			a := float64(1 + r.IntN(4))
			row = append(row, qop.Entry{I: i, J: i, Value: a})
			row[0].Value -= a * x[i] * x[i]
			addTo(p, i, i, -multiplier*a)
			if x[i] == 0 {
				addTo(p, i, i, float64(r.IntN(2)))
			}
		}
		p.Quadratic = append(p.Quadratic, clique.Quadratic{Matrix: row, Inequality: k > 0})
	}
	return p, [][]float64{x}
}

// plantTies has an optimum at each corner of a simplex.
func plantTies(_ *rand.Rand, n int) (p *clique.Problem, optima [][]float64) {
	p = empty(n, 0)
	p.Linear = [][]qop.Term{{{Index: 0, Coef: -1}}}
	for i := 1; i < n; i++ {
		p.Linear[0] = append(p.Linear[0], qop.Term{Index: i, Coef: 1})
		addTo(p, i, i, -1)
		x := make([]float64, n)
		x[0], x[i] = 1, 1
		optima = append(optima, x)
	}
	return p, optima
}

// hintOf mixes the optima, with the errors that an interior-point method leaves.
func hintOf(r *rand.Rand, p *clique.Problem, optima [][]float64) Hint {
	hint := Hint{X: make([]float64, p.N*p.N), Bound: p.Value(optima[0]) - 1e-9}
	for i := range p.N {
		for j := range i + 1 {
			v := 1e-9 * r.Float64()
			for _, x := range optima {
				v += x[i] * x[j] / float64(len(optima))
			}
			hint.X[i*p.N+j], hint.X[j*p.N+i] = v, v
		}
	}
	return hint
}

func TestPlantedOptimaAreRecovered(t *testing.T) {
	var s Searcher
	for name, plant := range planters {
		seeded(t, 300, func(seed int, r *rand.Rand) {
			p, optima := plant(r, 3+seed%10)
			hint, want := hintOf(r, p, optima), p.Value(optima[0])
			q, unit := rescaled(r, p)
			for k := range hint.X {
				hint.X[k] /= unit[k/p.N] * unit[k%p.N]
			}
			got := s.Minimize(t.Context(), q, hint)
			if !feasible(q, got.X) || !near(got.Upper, want, 1e-8) {
				t.Errorf("%s, seed %d: got %v by %s, want %v", name, seed, got.Upper, got.Method, want)
			}
		})
	}
}

func TestConvexOptimaAreFoundWithoutAHint(t *testing.T) {
	var s Searcher
	seeded(t, 60, func(seed int, r *rand.Rand) {
		p, optima := plantConvex(r, 3+seed%10)
		want := p.Value(optima[0])
		q, _ := rescaled(r, p)
		if got := s.Minimize(t.Context(), q, Hint{Bound: want}); !feasible(q, got.X) || !near(got.Upper, want, 1e-8) {
			t.Errorf("seed %d: got %v, want %v", seed, got.Upper, want)
		}
	})
}

func TestRankOneHintEndsTheSearch(t *testing.T) {
	var s Searcher
	seeded(t, 100, func(seed int, r *rand.Rand) {
		p, optima := plantConvex(r, 3+seed%8)
		x := optima[0]
		var matrix []float64
		for k := range p.N * p.N {
			matrix = append(matrix, x[k/p.N]*x[k%p.N])
		}
		s.begin(t.Context(), p, 0)
		got := s.Minimize(t.Context(), p, Hint{X: matrix, Bound: p.Value(x)})
		if !slices.Equal(got.X, x) || s.polisher.Work > 0 || s.descent.Left() < searchWork {
			t.Errorf("seed %d: got %+v after a search, want %v at once", seed, got, x)
		}
		// The same hint must not pass once it breaks a constraint.
		if got = s.Minimize(t.Context(), p.WithZeros(1), Hint{X: matrix, Bound: p.Value(x)}); got.X != nil && got.X[1] != 0 {
			t.Errorf("seed %d: took the infeasible point %v", seed, got.X)
		}
	})
}
