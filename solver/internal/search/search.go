// Package search finds feasible points of one clique's QOP, and proves what it can: the optimum
// of a small clique with linear constraints and products, infeasibility, or unboundedness.
package search

import (
	"context"
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/search/local"
	"cliquelab/solver/internal/tolerance"
)

// Up to this many nodes, visiting every support costs less than polishing one hint.
const tinyNodes = 6

// Hint is what the caller knows from a relaxation.
type Hint struct {
	// X is the DNN solution, N by N, or nil.
	X []float64
	// Bound is a lower bound, or minus infinity. The search stops at a point that meets it.
	Bound float64
}

// Outcome brackets the value of a clique's QOP.
type Outcome struct {
	// Lower is what the search itself proved: minus infinity if nothing, infinity if infeasible.
	// Upper is the value of X: infinity without a point, minus infinity if proved unbounded.
	Lower, Upper float64
	// X is feasible, or nil. It belongs to the caller.
	X []float64
	// Method names what settled the outcome, or else what found X.
	Method string
}

// The values of Outcome.Method.
const (
	MethodRelaxation  = "relaxation"
	MethodEnumeration = "enumeration"
	MethodLocal       = "local search"
	MethodLinear      = "linear programming"
)

// Searcher is the workspace of one worker. The zero value is ready, and no call depends on an
// earlier one.
type Searcher struct {
	model, cone scaled.Model
	enumerator  enumerator
	polisher    local.Polisher
	descent     local.Solver

	// Values and points are in the model's units.
	lower, upper, target      float64
	best, trial, spare, guide []float64
	stage, method             string
}

// Minimize looks for the least value of p. With NoSeparator, Upper is 0 or minus infinity.
func (s *Searcher) Minimize(ctx context.Context, p *clique.Problem, hint Hint) Outcome {
	if found, ok := plainOptimum(p, hint); ok {
		return found
	}
	s.begin(ctx, p, hint.Bound)
	if p.Separator != clique.NoSeparator && s.model.Upper[p.Separator] == 0 {
		return Outcome{Lower: math.Inf(1), Upper: math.Inf(1), Method: MethodEnumeration}
	}
	if s.acceptRankOne(hint.X) {
		return s.outcome(p)
	}
	tiny := p.N <= tinyNodes && s.model.Polyhedral()
	if tiny {
		s.run(ctx, MethodEnumeration, s.enumerate)
	}
	if hint.X != nil && p.Separator != clique.NoSeparator {
		s.run(ctx, MethodRelaxation, func(ctx context.Context) { s.recoverFrom(ctx, hint.X) })
	}
	if !tiny {
		s.run(ctx, MethodEnumeration, s.enumerate)
	}
	s.run(ctx, MethodLinear, s.refute)
	s.run(ctx, MethodLocal, func(ctx context.Context) { s.multistart(ctx, hint.X) })
	return s.outcome(p)
}

func (s *Searcher) begin(ctx context.Context, p *clique.Problem, bound float64) {
	s.model.Load(ctx, p)
	s.best, s.trial = linalg.Zeros(s.best, p.N), linalg.Zeros(s.trial, p.N)
	s.lower, s.upper, s.method = math.Inf(-1), math.Inf(1), ""
	s.polisher.Work = 0
	s.descent.Begin(searchWork)
	if !math.IsInf(bound, 0) {
		bound += tolerance.Target * max(math.Abs(bound), min(1, s.model.Weight))
	}
	s.target = (bound - scaled.Constant(p)) / s.model.Weight
	if len(s.model.Objective) == 0 {
		s.target = 0
	}
	if p.Separator == clique.NoSeparator {
		s.upper = 0
	}
}

func (s *Searcher) run(ctx context.Context, stage string, method func(context.Context)) {
	if s.done() || s.tooLarge() {
		return
	}
	s.stage = stage
	method(ctx)
	if s.closed() {
		s.method = stage
	}
}

// closed reports whether the search's own bounds agree, up to the rounding of the objective.
func (s *Searcher) closed() bool {
	if math.IsInf(s.upper, 0) {
		return s.lower == s.upper
	}
	_, size := s.model.Objective.Bilinear(s.best, s.best)
	return s.upper <= s.lower+tolerance.Cancelled*size
}

func (s *Searcher) done() bool { return s.upper <= s.target || s.closed() }

// offer keeps the feasible point y if it is the best so far.
func (s *Searcher) offer(y []float64) {
	if s.model.Separator == clique.NoSeparator {
		return
	}
	if value := s.model.Objective.At(y); value < s.upper && !math.IsInf(value, 0) {
		s.upper, s.method = value, s.stage
		copy(s.best, y)
	}
}

// offerNearby offers y, once rounding errors in its linear rows and integers are corrected.
func (s *Searcher) offerNearby(ctx context.Context, y []float64) {
	m := &s.model
	if m.Feasible(y) || (m.Polyhedral() && s.polisher.Polish(ctx, m, y, 0, local.Nearest)) {
		s.offer(y)
	}
}

func (s *Searcher) setUnbounded(y []float64) {
	s.lower, s.upper = math.Inf(-1), math.Inf(-1)
	copy(s.best, y)
}

func (s *Searcher) outcome(p *clique.Problem) Outcome {
	m := &s.model
	out := Outcome{Lower: s.lower*m.Weight + scaled.Constant(p), Upper: s.upper, Method: s.method}
	if math.IsInf(out.Lower, 0) && !math.IsInf(s.lower, 0) {
		out.Lower = math.Inf(-1)
	}
	if math.IsInf(s.upper, 1) {
		return out
	}
	out.X = make([]float64, p.N)
	for i, y := range s.best {
		out.X[i] = y * m.Unit[i]
	}
	if math.IsInf(s.upper, -1) {
		return out
	}
	out.Upper = p.Value(out.X)
	if math.IsInf(out.Upper, 0) || math.IsNaN(out.Upper) {
		// An overflow proves nothing.
		return Outcome{Lower: math.Inf(-1), Upper: math.Inf(1), Method: s.method}
	}
	if s.closed() || len(m.Objective) == 0 || out.Lower > out.Upper {
		out.Lower = out.Upper
	}
	return out
}
