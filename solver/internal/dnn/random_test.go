package dnn

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"cliquelab/solver/internal/clique"
)

// enumerate returns the least value of the QOP over the stationary points of all supports and all
// subsets of the linear rows, or infinity. That is its optimum if it has one.
func enumerate(p *clique.Problem) float64 {
	best := math.Inf(1)
	for choice := range 1 << (p.N + len(p.Linear)) {
		if x := stationary(p, choice); x != nil && admits(p, x) {
			best = min(best, p.Value(x))
		}
	}
	return best
}

func stationary(p *clique.Problem, choice int) []float64 {
	n := p.N + len(p.Linear)
	kkt, rhs := mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
	for k, q := range p.Q {
		kkt.Set(k/p.N, k%p.N, q)
	}
	for k, row := range p.Linear {
		for _, t := range row {
			kkt.Set(p.N+k, t.Index, t.Coef)
			kkt.Set(t.Index, p.N+k, t.Coef)
		}
	}
	for i := range n {
		if choice>>i&1 == 0 || i == p.Separator {
			kkt.SetRow(i, make([]float64, n))
			kkt.Set(i, i, 1)
		}
	}
	rhs.SetVec(p.Separator, 1)
	var x mat.VecDense
	if choice>>p.Separator&1 == 0 || x.SolveVec(kkt, rhs) != nil {
		return nil
	}
	return x.RawVector().Data[:p.N]
}

func admits(p *clique.Problem, x []float64) bool {
	worst := max(-slices.Min(x), math.Abs(x[p.Separator]-1))
	for _, row := range p.Linear {
		total := 0.0
		for _, t := range row {
			total += t.Coef * x[t.Index]
		}
		worst = max(worst, math.Abs(total))
	}
	for _, pair := range p.Products {
		worst = max(worst, x[pair[0]]*x[pair[1]])
	}
	return worst < 1e-11
}

// drawing returns normal numbers for even seeds and small integers, which make ties and
// degeneracy, for odd ones.
func drawing(seed uint64) (*rand.Rand, func() float64) {
	rng := rand.New(rand.NewPCG(seed, 0))
	if seed%2 == 0 {
		return rng, rng.NormFloat64
	}
	return rng, func() float64 { return float64(rng.IntN(5) - 2) }
}

func vector(n int, draw func() float64) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = draw()
	}
	return v
}

// exactFamilies make problems whose relaxation is exact: bounded ones on up to 4 nodes, and
// convex ones.
var exactFamilies = map[string]func(*rand.Rand, func() float64) builder{
	"small": func(rng *rand.Rand, draw func() float64) builder {
		n := 3 + rng.IntN(2)
		b := nodes(n).simplex().indefinite(n, draw)
		if rng.IntN(2) == 0 {
			b.linear(vector(n, draw)...)
		}
		for range rng.IntN(3) {
			i := rng.IntN(n - 1)
			b.product(i, i+1+rng.IntN(n-i-1))
		}
		return b
	},
	"convex": func(rng *rand.Rand, draw func() float64) builder {
		n := 2 + rng.IntN(5)
		b := nodes(n)
		for range 1 + rng.IntN(n) {
			b.square(vector(n, draw)...)
		}
		for range rng.IntN(3) {
			b.linear(vector(n, draw)...)
		}
		b.Q[0] = 0
		return b
	},
	"linear": func(rng *rand.Rand, draw func() float64) builder {
		n := 3 + rng.IntN(4)
		b := nodes(n)
		for i := 1; i < n; i++ {
			b.term(math.Abs(draw()), 0, i)
		}
		for range 1 + rng.IntN(3) {
			b.linear(vector(n, draw)...)
		}
		return b
	},
}

const trials = 500

func TestAgainstEnumeration(t *testing.T) {
	var s Solver
	for name, family := range exactFamilies {
		for seed := range uint64(trials) {
			t.Run(fmt.Sprint(name, seed), func(t *testing.T) {
				rng, draw := drawing(seed)
				p := family(rng, draw).Problem
				status, value := Optimal, enumerate(p)
				if math.IsInf(value, 1) {
					status = Infeasible
				}
				expect(t, p, s.Solve(t.Context(), p, Options{}), status, value, 1)
				q, unit := disguise(p, rng, 6)
				expect(t, q, s.Solve(t.Context(), q, Options{}), status, value, unit)
				expect(t, q, s.Solve(t.Context(), q, Options{Lifted: true}), status, value, unit)
			})
		}
	}
}

// general makes a bounded problem with binaries or quadratic rows.
func general(rng *rand.Rand, draw func() float64) builder {
	n := 2 + rng.IntN(5)
	b := box(n, draw)
	for i := 1; i <= n; i++ {
		switch j := i + rng.IntN(2*n+1-i); rng.IntN(6) {
		case 0:
			b.product(i, n+i)
		case 1:
			b.product(i, j)
		case 2:
			b.atMost(at(0, 0, draw()-1), at(0, i, draw()), at(i, j, draw()))
		}
	}
	return b
}

func TestSolutionsAreFeasibleAndMeetTheirBounds(t *testing.T) {
	var s Solver
	for seed := range uint64(trials) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng, draw := drawing(seed)
			p := general(rng, draw).Problem
			got := s.Solve(t.Context(), p, Options{})
			q, unit := disguise(p, rng, 6)
			expect(t, q, s.Solve(t.Context(), q, Options{}), got.Status, got.Value, unit)
			if got.Status == Infeasible {
				return
			}
			if !(got.Value-got.Bound <= 1e-8*max(1, math.Abs(got.Value))) {
				t.Fatalf("%v (%s) with value %g and bound %g", got.Status, got.Reason, got.Value, got.Bound)
			}
			if v := violation(p, got.X); v > 1e-8 {
				t.Errorf("X is infeasible by %g", v)
			}
		})
	}
}

func violation(p *clique.Problem, entries []float64) float64 {
	x := mat.NewSymDense(p.N, entries)
	var eigen mat.EigenSym
	eigen.Factorize(x, false)
	worst := max(-eigen.Values(nil)[0], -slices.Min(entries), math.Abs(x.At(p.Separator, p.Separator)-1))
	for _, row := range p.Linear {
		for j := range p.N {
			total := 0.0
			for _, t := range row {
				total += t.Coef * x.At(t.Index, j)
			}
			worst = max(worst, math.Abs(total))
		}
	}
	for _, pair := range p.Products {
		worst = max(worst, x.At(pair[0], pair[1]))
	}
	for _, q := range p.Quadratic {
		total := 0.0
		for _, e := range q.Matrix {
			if total += e.Value * x.At(e.I, e.J); e.I != e.J {
				total += e.Value * x.At(e.I, e.J)
			}
		}
		worst = max(worst, total)
	}
	return worst
}
