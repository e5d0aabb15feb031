package search

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/qop"
)

var (
	effort = flag.Int("effort", 1, "multiplies the number of random problems")
	noHint = Hint{Bound: math.Inf(-1)}
)

func seeded(t *testing.T, count int, check func(seed int, r *rand.Rand)) {
	t.Helper()
	for seed := range count * *effort {
		check(seed, rand.New(rand.NewPCG(uint64(seed), 7)))
	}
}

func TestEnumerationAgreesWithRationals(t *testing.T) {
	var s Searcher
	kinds := map[float64]int{}
	seeded(t, 500, func(seed int, r *rand.Rand) {
		p := randomProblem(r, 1+seed%6)
		want := bruteForce(p)
		kinds[want]++
		q, _ := rescaled(r, p)
		for _, p := range []*clique.Problem{p, q} {
			got := s.Minimize(t.Context(), p, noHint)
			if got.Lower != got.Upper || !near(got.Upper, want, 1e-12) || feasible(p, got.X) == math.IsInf(want, 1) {
				t.Errorf("seed %d: got %+v, want %v", seed, got, want)
			}
		}
	})
	if kinds[math.Inf(1)] < 20 || kinds[math.Inf(-1)] < 20 || len(kinds) < 20 {
		t.Errorf("the problems lack variety: %v", kinds)
	}
}

func TestPositiveAgreesWithRationals(t *testing.T) {
	var s Searcher
	seeded(t, 300, func(seed int, r *rand.Rand) {
		p := randomProblem(r, 2+seed%4)
		node := r.IntN(p.N)
		oracle := p.Feasibility(p.Separator)
		if p.Separator == clique.NoSeparator {
			oracle.Separator = node
		}
		addTo(oracle, node, oracle.Separator, -1)
		want := rules.No
		if bruteForce(oracle) < 0 {
			want = rules.Yes
		}
		q, _ := rescaled(r, p)
		if got := s.Positive(t.Context(), q, node, noHint); got != want {
			t.Errorf("seed %d: got %v, want %v", seed, got, want)
		}
		q, _ = rescaled(r, withQuadraticProducts(p))
		got := s.Positive(t.Context(), q, node, noHint)
		if got != want && (got != rules.Unsure || want == rules.Yes) {
			t.Errorf("seed %d, with quadratic rows: got %v, want %v", seed, got, want)
		}
	})
}

// withQuadraticProducts states each product as x[i] x[j] + x[k] a'x = 0, where a'x = 0 is the first
// linear row. That is the same problem, with quadratic rows whose terms can cancel.
func withQuadraticProducts(p *clique.Problem) *clique.Problem {
	q := *p
	q.Products = nil
	for _, pair := range p.Products {
		dense, k := empty(p.N, 0), max(p.Separator, 0)
		addTo(dense, pair[0], pair[1], 1)
		for _, row := range p.Linear[:min(1, len(p.Linear))] {
			for _, t := range row {
				addTo(dense, k, t.Index, t.Coef)
				if t.Index == k {
					addTo(dense, k, k, t.Coef)
				}
			}
		}
		var entries []qop.Entry
		for at, v := range dense.Q {
			if i, j := at/p.N, at%p.N; i <= j && v != 0 {
				entries = append(entries, qop.Entry{I: i, J: j, Value: v})
			}
		}
		q.Quadratic = append(q.Quadratic, clique.Quadratic{Matrix: entries})
	}
	return &q
}

// padded adds unused nodes until the problem is too large to enumerate.
func padded(p *clique.Problem) *clique.Problem {
	q := empty(p.N+maxColumns+2, p.Separator)
	q.Linear, q.Products, q.Quadratic = p.Linear, p.Products, p.Quadratic
	copy(q.Free, p.Free)
	copy(q.Integer, p.Integer)
	for i := range p.N {
		copy(q.Q[i*q.N:], p.Q[i*p.N:(i+1)*p.N])
	}
	return q
}

func TestLocalSearchIsSoundAndNearlyAlwaysOptimal(t *testing.T) {
	var s Searcher
	total, missed := 0, 0
	seeded(t, 200, func(seed int, r *rand.Rand) {
		p := randomProblem(r, 3+seed%8)
		exact := s.Minimize(t.Context(), p, noHint)
		want := exact.Upper
		if exact.Lower != want {
			t.Fatalf("seed %d: the enumeration gave %+v", seed, exact)
		}
		if seed%5 == 0 {
			p = withQuadraticProducts(p)
		}
		p, _ = rescaled(r, p)
		p = padded(p)
		got := s.Minimize(t.Context(), p, noHint)
		optimal := near(got.Upper, want, 1e-9)
		if (got.X != nil && !feasible(p, got.X)) || (!optimal && got.Upper < want) || (got.Lower > want && !near(got.Lower, want, 1e-9)) {
			t.Errorf("seed %d: got %v to %v, want %v", seed, got.Lower, got.Upper, want)
		}
		if total++; !optimal {
			missed++
			t.Logf("seed %d: found %v, optimum %v", seed, got.Upper, want)
		}
	})
	if missed*50 > total {
		t.Errorf("missed %d optima of %d", missed, total)
	}
}

func TestIntegersAgreeWithCounting(t *testing.T) {
	var s Searcher
	missed := 0
	seeded(t, 60, func(seed int, r *rand.Rand) {
		// Three integers and a slack share a budget of 9.
		p, weights := empty(5, 0), []float64{-9, float64(1 + r.IntN(3)), float64(2 + r.IntN(3)), 2, 1}
		p.Linear = [][]qop.Term{nil}
		for i, w := range weights {
			p.Linear[0] = append(p.Linear[0], qop.Term{Index: i, Coef: w})
		}
		for i := 1; i < 4; i++ {
			p.Integer[i] = true
			addTo(p, 0, i, -float64(r.IntN(12)))
			addTo(p, i, i, float64(1+r.IntN(5)))
			addTo(p, i, 1+i%3, float64(r.IntN(3)-1))
		}
		want := math.Inf(1)
		for k := range 1000 {
			x := []float64{1, float64(k % 10), float64(k / 10 % 10), float64(k / 100), 0}
			if x[4] = 9 - weights[1]*x[1] - weights[2]*x[2] - 2*x[3]; x[4] >= 0 {
				want = min(want, p.Value(x))
			}
		}
		got := s.Minimize(t.Context(), p, noHint)
		if got.Upper < want || got.Lower > want || !feasible(p, got.X) {
			t.Errorf("seed %d: got %+v, want %v", seed, got, want)
		}
		if got.Upper > want {
			missed++
		}
	})
	// Diving is a heuristic.
	if missed > *effort {
		t.Errorf("missed %d optima", missed)
	}
}

func TestQuadraticRows(t *testing.T) {
	type entries = []qop.Entry
	e := func(i, j int, v float64) qop.Entry { return qop.Entry{I: i, J: j, Value: v} }
	inf := math.Inf(1)
	for name, c := range map[string]struct {
		objective, row entries
		inequality     bool
		want           float64
	}{
		"circle":                  {entries{e(0, 1, -1), e(0, 2, -1)}, entries{e(0, 0, -1), e(1, 1, 1), e(2, 2, 1)}, false, -2 * math.Sqrt2},
		"hyperbola":               {entries{e(0, 1, 1), e(0, 2, 4)}, entries{e(0, 0, 2), e(1, 2, -1)}, true, 8},
		"parabola holds a line":   {entries{e(0, 1, -1), e(0, 2, 0.5)}, entries{e(1, 1, 1), e(0, 2, -0.5)}, true, -1},
		"parabola has a ray":      {entries{e(0, 2, -1)}, entries{e(1, 1, 1), e(0, 2, -0.5)}, true, -inf},
		"outside a circle":        {entries{e(1, 1, 1), e(2, 2, 1), e(1, 2, -2)}, entries{e(0, 0, 1), e(1, 1, -1), e(2, 2, -1)}, true, -inf},
		"along a cone":            {entries{e(1, 1, -1)}, entries{e(1, 1, 2), e(2, 2, -1)}, false, -inf},
		"an empty strip":          {entries{e(0, 1, -1)}, entries{e(0, 0, 1), e(1, 1, 1), e(2, 2, 1), e(1, 2, -1)}, true, inf},
		"an endless strip":        {entries{e(0, 1, -1)}, entries{e(0, 0, -1), e(1, 1, 1), e(2, 2, 1), e(1, 2, -1)}, true, -inf},
		"a strip bounds its side": {entries{e(0, 1, -1), e(0, 2, 1)}, entries{e(0, 0, -1), e(1, 1, 1), e(2, 2, 1), e(1, 2, -1)}, true, -2},
	} {
		p := empty(3, 0)
		for _, entry := range c.objective {
			addTo(p, entry.I, entry.J, entry.Value)
		}
		p.Quadratic = []clique.Quadratic{{Matrix: c.row, Inequality: c.inequality}}
		seeded(t, 5, func(seed int, r *rand.Rand) {
			q, _ := rescaled(r, p)
			if got := new(Searcher).Minimize(t.Context(), q, noHint); !near(got.Upper, c.want, 1e-10) || feasible(q, got.X) == (c.want == inf) {
				t.Errorf("%s, seed %d: got %+v, want %v", name, seed, got, c.want)
			}
		})
	}
}

func TestOutcomeDoesNotDependOnEarlierCalls(t *testing.T) {
	var used Searcher
	seeded(t, 30, func(seed int, r *rand.Rand) {
		p := withQuadraticProducts(randomProblem(r, 3+seed%6))
		got, want := used.Minimize(t.Context(), p, noHint), new(Searcher).Minimize(t.Context(), p, noHint)
		if !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d: got %+v, want %+v", seed, got, want)
		}
	})
}

func TestCancelledSearchClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if got := new(Searcher).Minimize(ctx, boxProblem(100), noHint); !math.IsInf(got.Lower, -1) || got.X != nil {
		t.Errorf("got %+v", got)
	}
}

// boxProblem is a lifted box QP with a dense random objective.
func boxProblem(n int) *clique.Problem {
	r, p := rand.New(rand.NewPCG(1, 1)), empty(2*n+1, 0)
	for i := 1; i <= n; i++ {
		p.Linear = append(p.Linear, []qop.Term{{Index: 0, Coef: -1}, {Index: i, Coef: 1}, {Index: n + i, Coef: 1}})
		for j := range i + 1 {
			addTo(p, i, j, float64(r.IntN(101)-50))
		}
	}
	return p
}

func BenchmarkMinimize(b *testing.B) {
	small := empty(4, 0)
	small.Q = []float64{0, 1, -3, 2, 1, 5, -4, 1, -3, -4, 6, 3, 2, 1, 3, 7}
	small.Linear = [][]qop.Term{{{Index: 0, Coef: -3}, {Index: 1, Coef: 2}, {Index: 2, Coef: 4}, {Index: 3, Coef: 3}}}
	binary := boxProblem(200)
	for i := 1; i <= 200; i++ {
		binary.Products = append(binary.Products, [2]int{i, 200 + i})
	}
	run := func(name string, p *clique.Problem, hint Hint) {
		b.Run(name, func(b *testing.B) {
			var s Searcher
			b.ReportAllocs()
			for b.Loop() {
				s.Minimize(b.Context(), p, hint)
			}
		})
	}
	run("small", small, noHint)
	for name, plant := range planters {
		r := rand.New(rand.NewPCG(1, 1))
		p, optima := plant(r, 10)
		run(name, p, hintOf(r, p, optima))
	}
	run("box200", boxProblem(200), noHint)
	run("binary200", binary, noHint)
}

// Coefficients of very different sizes, which no choice of units evens out, may leave the search
// in doubt. They must not make it wrong.
func TestWideCoefficientsGiveNoFalseProof(t *testing.T) {
	var s Searcher
	total, open := 0, 0
	seeded(t, 200, func(seed int, r *rand.Rand) {
		p := randomProblem(r, 2+seed%4)
		for range 2 {
			if i, j := r.IntN(p.N), r.IntN(p.N); i != p.Separator || j != i {
				addTo(p, i, j, math.Ldexp(float64(r.IntN(5)-2), r.IntN(40)))
			}
		}
		for _, row := range p.Linear {
			if len(row) > 0 {
				row[r.IntN(len(row))].Coef *= math.Ldexp(1, r.IntN(50)-25)
			}
		}
		want, got := bruteForce(p), s.Minimize(t.Context(), p, noHint)
		// A point that is feasible to rounding may beat the exact optimum, but then nothing is proved.
		proved := got.Lower == got.Upper
		if (got.X != nil && !feasible(p, got.X)) || ((proved || got.Lower > want) && !near(got.Lower, want, 1e-7)) {
			t.Errorf("seed %d: got %+v, want %v", seed, got, want)
		}
		if total++; got.Lower != got.Upper {
			open++
		}
	})
	if t.Logf("%d of %d left open", open, total); open*20 > total {
		t.Error("too many are left open")
	}
}
