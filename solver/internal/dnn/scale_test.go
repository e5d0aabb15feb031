package dnn

import (
	"fmt"
	"math"
	"testing"

	"cliquelab/solver/internal/clique"
)

// honest fails unless the solution is right or unknown, with a valid bound. It reports whether it is known.
func honest(t *testing.T, got Solution, status Status, value float64) bool {
	t.Helper()
	near := 1e-6 * max(1, math.Abs(value))
	switch {
	case status == Unbounded && !math.IsInf(got.Bound, -1), status == Optimal && got.Bound > value+near:
		t.Errorf("the bound %g is false: want %v %g", got.Bound, status, value)
	case got.Status != Unknown && (got.Status != status || status == Optimal && math.Abs(got.Value-value) > near):
		t.Errorf("%v %.10g, want %v %.10g", got.Status, got.Value, status, value)
	}
	return got.Status != Unknown
}

func TestBadScalesGetTheRightAnswer(t *testing.T) {
	for _, c := range []known{
		{"far bound", nodes(3).term(-1, 0, 1).free(1).linear(1e6, 1, -1).atMost(at(0, 0, -1), at(1, 1, 1)), Optimal, -1},
		{"shifted by a far bound", nodes(2).term(1e6, 0, 0).term(-1, 0, 1).atMost(at(0, 0, 1e12-1), at(0, 1, -1e6), at(1, 1, 1)), Optimal, -1},
		{"far centre", nodes(3).term(-1, 0, 1).term(1, 0, 2).
			atMost(at(0, 0, 2e12-1), at(0, 1, -1e6), at(0, 2, -1e6), at(1, 1, 1), at(2, 2, 1)), Optimal, -math.Sqrt2},
		{"lopsided rows", nodes(4).term(3, 0, 2).linear(-2, 2e6, 1, -1).linear(-6, 1, -1), Optimal, 0},
		{"nearly dependent rows", nodes(3).term(1, 0, 1).linear(-(2e8+1), 1e8, 1e8+1).linear(-(2e8 - 1), 1e8-1, 1e8), Optimal, 1},
		{"thin ray of a free node", nodes(4).term(1, 1, 2).term(1, 2, 2).free(2).linear(1, 1e6, -1, -1), Unbounded, 0},
		{"thin cone", nodes(5).term(1, 3, 3).term(-1, 2, 2).linear(0, 1, -1e6, -1, -1), Unbounded, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := new(Solver).Solve(t.Context(), c.problem.Problem, Options{Lifted: true}); !honest(t, got, c.status, c.value) {
				t.Errorf("unknown, because %s", got.Reason)
			}
		})
	}
}

// moved returns p in the free variables y = x + shift, with each sign kept by a slack. Its DNN is p's.
func moved(p *clique.Problem, shift []float64) builder {
	n := p.N
	b := nodes(2*n - 1)
	form := func(i int) []float64 {
		f := make([]float64, b.N)
		if f[0] = -shift[i]; i == 0 {
			f[0] = 1
		} else {
			f[i] = 1
		}
		return f
	}
	for k, q := range p.Q {
		for u, left := range form(k / n) {
			for v, right := range form(k % n) {
				b.Q[u*b.N+v] += q * left * right
			}
		}
	}
	for _, row := range p.Linear {
		total := make([]float64, b.N)
		for _, term := range row {
			for u, v := range form(term.Index) {
				total[u] += term.Coef * v
			}
		}
		b.linear(total...)
	}
	for i := 1; i < n; i++ {
		slack := form(i)
		slack[n-1+i] = -1
		b.free(i).linear(slack...)
	}
	for _, pair := range p.Products {
		b.product(n-1+pair[0], n-1+pair[1])
	}
	return b
}

func TestShiftsKeepTheValue(t *testing.T) {
	const count = 60
	var s Solver
	known := 0
	for seed := range uint64(count) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng, draw := drawing(2*seed + 1)
			n := 2 + rng.IntN(2)
			p := box(n, draw).product(1, n+1).Problem
			want := s.Solve(t.Context(), p, Options{Lifted: true})
			shift := vector(p.N, func() float64 { return draw() * math.Pow10(1+rng.IntN(5)) })
			if honest(t, s.Solve(t.Context(), moved(p, shift).Problem, Options{Lifted: true}), want.Status, want.Value) {
				known++
			}
		})
	}
	if known < count*9/10 {
		t.Errorf("only %d of %d are solved", known, count)
	}
}

// The second half of the variables is held near 0 by its squares, so its bounds change nothing.
func TestADMMIgnoresFarBounds(t *testing.T) {
	const n = 24
	value := func(far float64) Solution {
		_, draw := drawing(6)
		b := nodes(2*n + 1)
		for i := 1; i <= n; i++ {
			row := make([]float64, b.N)
			if row[0], row[i], row[n+i] = -1, 1, 1; i > n/2 {
				row[0] = -far
				b.term(3*n, i, i)
			}
			b.linear(row...).term(5*draw(), 0, i)
			for j := 1; j < i; j++ {
				b.term(draw(), j, i)
			}
		}
		return solveWith(t.Context(), b.Problem, true, 1e9)
	}
	near, far := value(10), value(1e6)
	if near.Status != Optimal || !(math.Abs(far.Bound-near.Value) <= 1e-3*math.Abs(near.Value)) {
		t.Errorf("%v %g with near bounds, and %v above %g with far ones", near.Status, near.Value, far.Status, far.Bound)
	}
	t.Log(near.Value, near.Iterations, far.Status, far.Value, far.Bound, far.Iterations)
}
