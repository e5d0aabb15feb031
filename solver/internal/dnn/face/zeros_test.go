package face

import (
	"slices"
	"testing"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

// switches has n pairs with x + s = 1 and xs = 0, and y + r = x. So ys = 0, which only a probe finds.
func switches(n int) *clique.Problem {
	p := &clique.Problem{N: 4*n + 1, Free: make([]bool, 4*n+1)}
	for x := 1; x < p.N; x += 4 {
		p.Linear = append(p.Linear,
			[]qop.Term{{Index: 0, Coef: -1}, {Index: x, Coef: 1}, {Index: x + 1, Coef: 1}},
			[]qop.Term{{Index: x, Coef: -1}, {Index: x + 2, Coef: 1}, {Index: x + 3, Coef: 1}})
		p.Products = append(p.Products, [2]int{x, x + 1})
	}
	return p
}

func TestProbingStopsWhenItsWorkIsSpent(t *testing.T) {
	for n, finishes := range map[int]bool{5: true, 250: false} {
		p, r := switches(n), new(Reduction)
		if outcome := r.Find(t.Context(), p, slices.Repeat([]float64{1}, p.N), true); outcome != Reduced {
			t.Fatalf("%d switches: outcome %d", n, outcome)
		}
		if first, last := r.Vanishes(2, 3), r.Vanishes(p.N-3, p.N-2); !first || last != finishes || r.Work() > 2*probingWork {
			t.Errorf("%d switches: first found %t, last found %t, work %d", n, first, last, r.Work())
		}
	}
}
