package stable

import (
	"math/rand/v2"
	"slices"
	"testing"

	"cliquelab/solver/internal/search/searchtest"
)

func draw(r *rand.Rand, n int, density float64) (weights []float64, edges [][2]int) {
	for v := range n {
		weights = append(weights, float64(r.IntN(8)-1))
		for u := range v {
			if r.Float64() < density {
				edges = append(edges, [2]int{u, v})
			}
		}
	}
	return weights, edges
}

// weigh returns the weight of the vertices, or -1 if they are not stable.
func weigh(weights []float64, edges [][2]int, in func(v int) bool) (total float64) {
	if slices.ContainsFunc(edges, func(e [2]int) bool { return in(e[0]) && in(e[1]) }) {
		return -1
	}
	for v, w := range weights {
		if in(v) {
			total += w
		}
	}
	return total
}

func TestAgreesWithEnumeration(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 1))
		n := 1 + r.IntN(12)
		weights, edges := draw(r, n, r.Float64())
		want := 0.0
		for mask := range 1 << n {
			want = max(want, weigh(weights, edges, func(v int) bool { return mask>>v&1 == 1 }))
		}
		s := New(weights, edges)
		for ; !s.Done(); s.Advance(t.Context(), 1) {
			if s.Bound() < want {
				t.Fatalf("seed %d: the bound %g is below %g", seed, s.Bound(), want)
			}
		}
		if got := weigh(weights, edges, func(v int) bool { return slices.Contains(s.Best(), v) }); got != want || s.Weight != want || s.Bound() != want {
			t.Errorf("seed %d: a set of weight %g and the bound %g, want %g", seed, got, s.Bound(), want)
		}
	}
}

func TestACancelledSearchHasASetAndABound(t *testing.T) {
	weights, edges := draw(rand.New(rand.NewPCG(1, 2)), 700, 0.02)
	total := weigh(weights, nil, func(v int) bool { return weights[v] > 0 })
	searchtest.AtRandom(t, 6, 30, func(ctx *searchtest.Countdown) {
		s := New(weights, edges)
		ctx.Work = func() int64 { return s.work }
		s.Advance(ctx, 1e12)
		best := s.Best()
		if got := weigh(weights, edges, func(v int) bool { return slices.Contains(best, v) }); got != s.Weight || got < total/8 || s.Bound() > 0.7*total {
			t.Errorf("a set of weight %g and the bound %g, of %g in all", got, s.Bound(), total)
		}
	})
}
