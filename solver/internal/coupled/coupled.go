// Package coupled solves a large block whose aggregated graph is sparse, without forming its matrix.
// It states problem (7) of Kim, Kojima and Toh, one small DNN cone for each clique of a chordal
// extension, and eliminates its Newton system along the clique tree with the coupling rows last.
package coupled

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/qop"
)

// Problem is a block anchored at node 0, with its objective in Objective and not in Q.
type Problem struct {
	clique.Problem
	Objective []qop.Entry
}

// Route says what a bound is a bound of.
type Route int

// The routes.
const (
	// None: no relaxation was solved.
	None Route = iota
	// BlockClique: the cones cover a block-clique graph, so their value is the DNN value (Lemma 2.2).
	BlockClique
	// Chordal: the cones cover a chordal graph, and their value may lie below the DNN value.
	Chordal
	// Convex: the problem was solved as it stands, with no lifting.
	Convex
)

// Options adjusts one solve.
type Options struct {
	// BlockCliqueOnly declines a problem that would need another route.
	BlockCliqueOnly bool
	// OnIteration, unless nil, hears of each step of the conic method.
	OnIteration func(Iteration)
}

// Iteration describes one iterate. The objectives and Gap are in the caller's units.
type Iteration struct {
	Number                                          int
	Primal, Dual, Gap, PrimalResidual, DualResidual float64
}

// Outcome is what has been shown, in the caller's units.
type Outcome struct {
	Route Route
	// Bound lies below the DNN value, up to rounding. Plus infinity proves the block infeasible.
	Bound float64
	// NoRay says that the value with the anchor at 0 is 0, in every cone.
	NoRay bool
	// Relaxed is the value of the conic program if it converged, and otherwise NaN.
	Relaxed float64
	// X is the best feasible point and Value its objective, or nil and plus infinity.
	X     []float64
	Value float64
	// Tight says that X meets the bound, so that all three values are Value.
	Tight bool
	// Squares is the diagonal of the relaxation's solution, or nil.
	Squares []float64
	Rules   rules.Set
	// Cones counts the cones, and Largest is the order of the largest.
	Cones, Largest, Iterations int
	// Reason completes "unknown, because ..." if the DNN value was not found.
	Reason string
}

const (
	tooWide    = "its graph is too densely connected for the sparse method"
	outOfRange = "its numbers are beyond the range of floating point"
	noBound    = "the sparse method found no bound, so the relaxation may be unbounded"
	stalled    = "the sparse interior-point method stalled short of the accuracy required"
	onlyBound  = "it is too large for the full DNN relaxation, and only a chordal bound was computed"
)

// Solve bounds p and looks for a point that meets the bound.
func Solve(ctx context.Context, p *Problem, options Options) Outcome {
	m := newModel(p)
	s := &solve{model: m, options: options, best: newIncumbent(m)}
	s.Bound, s.Relaxed = math.Inf(-1), math.NaN()
	s.run(ctx)

	out := s.Outcome
	out.Tight = s.best.meets(s.Bound, accepted)
	if s.best.x != nil {
		if _, size := evaluate(m.objective, s.best.x); s.Bound > s.best.value+1e-6*max(size, 1e-4) {
			out.Bound, out.Relaxed, out.Tight = math.Inf(-1), math.NaN(), false
			out.Reason = "a feasible point contradicts the bound of the sparse method"
		}
		out.X = s.best.x
		for i := range out.X {
			out.X[i] *= m.scale[i]
		}
	}
	if out.Tight {
		out.Reason = ""
	}
	// A finite bound comes from a dual point, which also rules out a ray.
	out.NoRay = !math.IsInf(out.Bound, 0) || m.bounded() || out.Rules.Has(rules.Convex)
	out.Bound, out.Relaxed, out.Value = m.unit*out.Bound, m.unit*out.Relaxed, m.unit*s.best.value
	return out
}

// solve is the state of one Solve. Its values are in the model's units.
type solve struct {
	*model
	Outcome
	options Options
	best    *incumbent
}

func (s *solve) run(ctx context.Context) {
	if math.IsInf(s.unit, 0) || math.IsNaN(s.unit) {
		s.Reason, s.unit = outOfRange, 1
		return
	}
	blocks := s.blocks()
	narrow := !slices.ContainsFunc(blocks, func(block []int) bool { return len(block) > smallBlock })
	if s.options.BlockCliqueOnly && !narrow {
		s.Reason = tooWide
		return
	}
	s.Rules = s.holding(ctx, blocks)
	if s.zero[0] {
		s.Route, s.Bound = BlockClique, math.Inf(1)
		return
	}
	if s.Rules.Has(rules.Convex) && !s.options.BlockCliqueOnly && s.solveConvex(ctx) {
		return
	}

	var r *reduction
	var guesses [][]float64
	if narrow {
		r = s.reduce(smallBlock)
		guesses = s.relax(ctx, r, blocks)
	}
	if s.Cones == 0 && !s.options.BlockCliqueOnly {
		r = s.reduce(shortRow)
		guesses = s.relax(ctx, r, nil)
	}
	if s.Bound < math.Inf(1) && (s.Cones > 0 || !s.options.BlockCliqueOnly) {
		s.search(ctx, r, guesses)
	}
}

// centre is a start for want of a better one: the middle of each range.
func (m *model) centre() []float64 {
	x := make([]float64, m.n)
	for i := range x {
		if !m.free[i] {
			x[i] = min(m.reach[i]/2, 1)
		}
	}
	return x
}

// solveConvex reports whether a descent has reached the bound that its own multipliers give.
func (s *solve) solveConvex(ctx context.Context) bool {
	x, held := s.decide(s.centre())
	b := newBarrier(ctx, s.model, x, held)
	if b == nil {
		return false
	}
	b.run(ctx, 1, func() bool {
		s.Iterations++
		s.Bound = max(s.Bound, b.convexBound())
		return s.best.offerIterate(b) && s.best.meets(s.Bound, target)
	})
	if !math.IsInf(s.Bound, 0) {
		s.Route = Convex
	}
	return s.best.meets(s.Bound, accepted)
}

// relax solves the conic program with a cone around each block, and returns guesses at x.
func (s *solve) relax(ctx context.Context, r *reduction, blocks [][]int) [][]float64 {
	s.Reason = tooWide
	p := newProgram(ctx, s.model, r, blocks)
	if p == nil {
		return nil
	}
	it := newInterior(p)
	if it == nil {
		return nil
	}
	s.Route, s.Cones = Chordal, len(p.cones)
	if blocks != nil && len(r.kept) == 0 {
		s.Route = BlockClique
	}
	for _, c := range p.cones {
		s.Largest = max(s.Largest, len(c.nodes))
	}
	var listen func(Iteration)
	if s.options.OnIteration != nil {
		listen = func(step Iteration) {
			step.Primal, step.Dual, step.Gap = s.unit*step.Primal, s.unit*step.Dual, s.unit*step.Gap
			s.options.OnIteration(step)
		}
	}
	found := it.run(ctx, min(1e-2, 1/s.unit), listen)
	s.Bound, s.Iterations, s.Reason = max(s.Bound, found.bound), found.iterations, ""
	switch {
	case math.IsInf(s.Bound, 1):
		return nil
	case math.IsInf(s.Bound, -1):
		s.Reason = noBound
	case s.Route == Chordal:
		s.Reason = onlyBound
	case !found.converged:
		s.Reason = stalled
	}
	if found.converged {
		s.Relaxed = max(found.value, s.Bound)
	}
	if found.y == nil {
		return nil
	}
	s.Squares = make([]float64, s.n)
	for i, form := range r.forms {
		s.Squares[i] = dot(p.appendProduct(nil, form, form, s.scale[i]*s.scale[i]), found.y)
	}
	return p.guesses(s.model, r, found.y)
}

// search polishes the guesses, first gently and then from deeper inside, until one meets the bound.
func (s *solve) search(ctx context.Context, r *reduction, guesses [][]float64) {
	if guesses == nil {
		guesses = [][]float64{s.centre()}
	}
	for _, mu := range [...]float64{1e-12, 1e-4} {
		for _, guess := range guesses {
			if s.best.polish(ctx, guess, mu); s.best.meets(s.Bound, accepted) || ctx.Err() != nil {
				return
			}
		}
	}
	if s.best.x == nil {
		s.best.polish(ctx, s.centre(), 1)
	}
	if s.best.x == nil {
		s.best.polish(ctx, make([]float64, s.n), 1e-2)
	}
	if s.best.x != nil {
		before := s.best.value
		if s.best.offer(newWalker(s.model, r, s.best.x).wander(ctx)) && s.best.value < before {
			s.best.polish(ctx, s.best.x, 1e-12)
		}
	}
}
