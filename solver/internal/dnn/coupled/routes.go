package coupled

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// solve is the state of one Solve. Its values are in the model's units.
type solve struct {
	*model
	Outcome
	options Options
	best    *incumbent
}

func (s *solve) run(ctx context.Context, p *Problem) {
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
	s.Rules = rules.HoldingSparse(ctx, p.WithZeros(s.zeros()...), rules.Sparse{
		Objective: p.Objective,
		IsPSD:     func(m []qop.Entry) bool { return semidefinite(ctx, m) },
	})
	if s.zero[0] {
		s.Route, s.Bound = BlockClique, math.Inf(1)
		return
	}
	if s.Rules.Has(rules.Convex) && !s.options.BlockCliqueOnly && s.solveConvex(ctx) {
		return
	}

	var guesses [][]float64
	if narrow {
		guesses = s.relax(ctx, BlockClique, s.reduce(smallBlock, false), blocks)
	}
	if s.Cones == 0 && s.options.BlockCliqueOnly {
		return
	}
	for _, route := range [...]Route{Chordal, Edges} {
		if s.Cones == 0 {
			guesses = s.relax(ctx, route, s.reduce(shortRow, false), nil)
		}
	}
	if s.Cones == 0 {
		s.Bound = max(s.Bound, -(1+tolerance.Cancelled)*(&face.Ranges{Upper: s.reach}).Fall(s.free, s.objective, 1))
	}
	if s.Bound < math.Inf(1) {
		s.search(ctx, guesses)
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

// relax solves the conic program of a route, and returns guesses at x.
func (s *solve) relax(ctx context.Context, route Route, r *reduction, blocks [][]int) [][]float64 {
	s.Reason = tooWide
	p := newProgram(ctx, s.model, r, blocks, route != Edges)
	if p == nil {
		return nil
	}
	it := newInterior(p)
	if it == nil || route != Edges && usualIterations*it.system.Work() > methodWork {
		return nil
	}
	s.Route, s.Cones = route, len(p.cones)
	if route == BlockClique && len(r.kept) > 0 {
		s.Route = Chordal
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
	found := it.run(ctx, s.floor(), listen)
	s.Bound, s.Iterations, s.Reason = max(s.Bound, found.bound), found.iterations, ""
	switch {
	case math.IsInf(s.Bound, 1):
		return nil
	case math.IsInf(s.Bound, -1):
		s.Reason = noBound
	case s.Route == Chordal:
		s.Reason = onlyBound
	case s.Route == Edges:
		s.Reason = onlyEdges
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

// search tries one way after another to a feasible point, until one meets the bound.
func (s *solve) search(ctx context.Context, guesses [][]float64) {
	done := func() bool { return s.best.meets(s.Bound, accepted) || ctx.Err() != nil }
	for _, mu := range [...]float64{tolerance.GentleBarrier, tolerance.FirmBarrier} {
		for _, guess := range guesses {
			if s.best.polish(ctx, guess, mu, mu == tolerance.FirmBarrier); done() {
				return
			}
		}
	}

	r := s.reduce(shortRow, true)
	origin, _ := s.start(make([]float64, s.n))
	r.expand(origin)
	s.best.offer(origin)
	for _, guess := range [][]float64{s.centre(), origin} {
		if s.best.x == nil {
			s.best.polish(ctx, guess, 1, true)
		}
	}
	if before := s.best.value; s.best.x != nil && !done() {
		s.best.offer(s.tidied(newWalker(s.model, r, s.best.x).wander(ctx)))
		if s.best.value < before || guesses == nil {
			s.best.polish(ctx, s.best.x, tolerance.GentleBarrier, false)
		}
	}
}
