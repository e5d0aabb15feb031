package coupled

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/dnn/conic"
	"cliquelab/solver/internal/search/barrier"
	"cliquelab/solver/internal/search/local"
	"cliquelab/solver/internal/search/unlifted"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// search tries one way after another to a feasible point, until one meets the bound.
func (s *solve) search(ctx context.Context, plain *unlifted.Model, guesses [][]float64) {
	descent := barrier.NewDescent(&plain.Model, plain.Pairs, conic.MostWork)
	done := func() bool { return s.closed() || ctx.Err() != nil }
	descend := func(guess []float64, mu float64) {
		if !done() {
			s.offer(plain.Nodes(descent.From(ctx, plain.Point(guess), mu)))
		}
	}
	// A descent from far outside the rows is long, so a guess that nearly meets them goes first.
	if k := slices.IndexFunc(guesses, func(guess []float64) bool { return descent.Near(plain.Point(guess)) }); k > 0 {
		guesses[0], guesses[k] = guesses[k], guesses[0]
	}
	for _, mu := range [...]float64{tolerance.GentleBarrier, tolerance.FirmBarrier} {
		for _, guess := range guesses {
			descend(guess, mu)
		}
	}
	centre := make([]float64, s.n)
	for i, free := range s.free {
		if !free {
			centre[i] = min(s.radius[i]/2, 1) * s.scale[i]
		}
	}
	for _, guess := range [...][]float64{centre, make([]float64, s.n)} {
		if s.X == nil {
			descend(guess, 1)
		}
	}
	if s.X == nil || done() {
		return
	}
	// Annealing flips binaries and crosses boxes, which no smooth descent can.
	if x := local.Anneal(ctx, &s.p.Problem, s.p.Objective, plain, s.X); x != nil {
		s.offer(x)
		descend(x, tolerance.GentleBarrier)
	}
}

// offer takes a point that meets the rows if it is no worse, up to round-off. It may be nil.
func (s *solve) offer(x []float64) {
	if x == nil || slices.ContainsFunc(s.products, func(pair [2]int) bool { return x[pair[0]] != 0 && x[pair[1]] != 0 }) {
		return
	}
	for i, whole := range s.p.Integer {
		if whole && x[i] != math.Round(x[i]) {
			return
		}
	}
	if value, terms := evaluate(s.p.Objective, x); value <= s.Value+tolerance.SparseNoise*terms && !math.IsInf(terms, 0) {
		s.X, s.Value, s.terms = x, value, terms
	}
}

// closed reports whether the point meets the bound.
func (s *solve) closed() bool { return s.X != nil && s.Value-s.Bound <= s.allowedGap() }

// allowedGap is relative to the point's value or, if its terms cancel, to a share of those of at most 1.
func (s *solve) allowedGap() float64 {
	return conic.Accepted * max(math.Abs(s.Value), min(tolerance.NearZero*s.terms, 1), s.floor())
}

// floor is the size against which a value near zero is judged: small beside the objective's
// coefficients, and at most 1.
func (m *model) floor() float64 { return min(tolerance.NearZero*m.unit, 1) }

// evaluate returns x'Mx, with the rounding errors added back, and the sum of the sizes of its terms.
func evaluate(matrix []qop.Entry, x []float64) (value, size float64) {
	lost := 0.0
	for _, e := range matrix {
		half := float64(coefficient(e) * x[e.I])
		term := float64(half * x[e.J])
		sum := value + term
		taken := sum - value
		lost += math.FMA(coefficient(e), x[e.I], -half)*x[e.J] + math.FMA(half, x[e.J], -term) +
			((value - (sum - taken)) + (term - taken))
		value, size = sum, size+math.Abs(term)
	}
	return value + lost, size
}
