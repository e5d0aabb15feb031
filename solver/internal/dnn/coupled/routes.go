package coupled

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/dnn/conic"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/linalg/psd"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/search/barrier"
	"cliquelab/solver/internal/search/unlifted"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// smallBlock is the most nodes in a block of the aggregated graph that is completed to a clique.
	smallBlock = 16
	// shortRow is the most terms in a linear equality that is substituted in the chordal relaxation.
	shortRow = 8
)

// solve is the state of one attempt.
type solve struct {
	*model
	Options
	Outcome
	p *Problem
	// terms is the sum of the sizes of the objective's terms at X.
	terms float64
}

func (s *solve) outcome(ctx context.Context) Outcome {
	s.Bound, s.Relaxed, s.Value = math.Inf(-1), math.NaN(), math.Inf(1)
	s.run(ctx)
	if s.X != nil && s.Bound > s.Value+10*s.allowedGap() {
		s.Bound, s.Relaxed, s.Reason = math.Inf(-1), math.NaN(), "a feasible point contradicts the bound of the sparse method"
	}
	if s.Tight = s.closed(); s.Tight {
		s.Reason = ""
	}
	// A finite bound comes from a dual point, which also rules out a ray.
	s.NoRay = !math.IsInf(s.Bound, 0) || !slices.Contains(s.radius, math.Inf(1)) || s.Rules.Has(rules.Convex)
	return s.Outcome
}

// run takes the first route that fits, and then looks for a point.
func (s *solve) run(ctx context.Context) {
	if math.IsInf(s.unit, 0) || math.IsNaN(s.unit) {
		s.Reason = outOfRange
		return
	}
	blocks := s.blocks()
	narrow := !slices.ContainsFunc(blocks, func(block []int) bool { return len(block) > smallBlock })
	if s.BlockCliqueOnly && !narrow {
		s.Reason = tooWide
		return
	}
	live := s.p.WithZeros(s.zeros()...)
	s.Rules = rules.HoldingSparse(ctx, live, rules.Sparse{Objective: s.p.Objective, IsPSD: func(m []qop.Entry) bool { return psd.Sparse(ctx, m) }})
	if s.zero[0] {
		s.Route, s.Bound = BlockClique, math.Inf(1)
		return
	}
	plain := unlifted.New(live, s.p.Objective)
	if s.Rules.Has(rules.Convex) && !s.BlockCliqueOnly && s.solveConvex(ctx, plain) {
		return
	}

	var guesses [][]float64
	if narrow {
		guesses = s.relax(ctx, BlockClique, s.reduce(smallBlock), blocks)
	}
	if s.Cones == 0 && s.BlockCliqueOnly {
		return
	}
	for _, route := range [...]Route{Chordal, Edges} {
		if s.Cones == 0 {
			guesses = s.relax(ctx, route, s.reduce(shortRow), nil)
		}
	}
	if s.Cones == 0 {
		s.Bound = max(s.Bound, -(1+tolerance.Cancelled)*s.unit*(&face.Ranges{Upper: s.radius}).Fall(s.free, s.objective, 1))
	}
	if s.Bound < math.Inf(1) && !plain.Empty {
		s.search(ctx, plain, guesses)
	}
}

// solveConvex solves the block as it stands, without integrality, and reports whether that settles it.
func (s *solve) solveConvex(ctx context.Context, plain *unlifted.Model) bool {
	search := barrier.New(ctx, plain.Continuous())
	if search == nil {
		return false
	}
	found := search.Advance(ctx, conic.MostWork)
	if s.Bound, s.Iterations = found.Lower, found.Iterations; s.Bound > math.Inf(-1) {
		s.Route = Convex
	}
	s.offer(plain.Nodes(found.X))
	return s.closed() || math.IsInf(s.Bound, 1)
}

// relax solves the conic program of a route, and returns guesses at x.
func (s *solve) relax(ctx context.Context, route Route, r *reduction, blocks [][]int) [][]float64 {
	s.Reason = tooWide
	p := newProgram(ctx, s.model, r, blocks, route != Edges)
	if p == nil {
		return nil
	}
	method := conic.New(ctx, &p.Program)
	if method == nil || route != Edges && method.Forecast() > conic.MostWork {
		return nil
	}
	s.Route, s.Cones = route, len(p.cliques)
	if route == BlockClique && len(r.kept) > 0 {
		s.Route = Chordal
	}
	for _, nodes := range p.cliques {
		s.Largest = max(s.Largest, len(nodes))
	}
	found := method.Run(ctx, s.floor()/s.unit, func(step dnn.Iteration) {
		if step.Primal, step.Dual, step.Gap = s.unit*step.Primal, s.unit*step.Dual, s.unit*step.Gap; s.OnIteration != nil {
			s.OnIteration(step)
		}
	})
	s.Bound, s.Iterations, s.Reason = max(s.Bound, s.unit*found.Bound), found.Iterations, ""
	switch {
	case math.IsInf(s.Bound, 1):
		return nil
	case math.IsInf(s.Bound, -1):
		s.Reason = noBound
	case s.Route == Chordal:
		s.Reason = onlyBound
	case s.Route == Edges:
		s.Reason = onlyEdges
	case !found.Converged:
		s.Reason = stalled
	}
	if found.Converged {
		s.Relaxed = max(s.unit*found.Value, s.Bound)
	}
	if found.Y == nil {
		return nil
	}
	s.Squares = p.squares(found.Y)
	return p.guesses(found.Y)
}
