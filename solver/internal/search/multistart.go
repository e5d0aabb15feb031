package search

import (
	"context"
	"math"
	"math/rand/v2"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/search/local"
	"cliquelab/solver/internal/tolerance"
)

const (
	// searchWork bounds the arithmetic of one search. Counting work, and not time, keeps the
	// outcome the same on every machine.
	searchWork = 400_000_000
	// maxCells bounds the dense matrices, of nodes and rows by nodes and rows.
	maxCells = 16_000_000
)

func (s *Searcher) tooLarge() bool {
	size := s.model.N + len(s.model.Rows)
	return size*size > maxCells
}

// refute looks for a proof that the linear rows have no solution.
func (s *Searcher) refute(ctx context.Context) {
	if math.IsInf(s.upper, 1) && s.descent.Infeasible(ctx, &s.model) {
		s.lower = math.Inf(1)
	}
}

// multistart descends from the points that the relaxation x suggests, then from seeded random
// ones, and looks for a ray last.
func (s *Searcher) multistart(ctx context.Context, x []float64) {
	m := &s.model
	random := rand.New(rand.NewPCG(1, 2))
	s.polisher.Work = 0
	s.guide = linalg.Zeros(s.guide, m.N)
	starts := 20 + 6*m.N
	if m.Separator == clique.NoSeparator {
		starts = 0
	}
	for k := range starts {
		if s.done() || s.descent.Left() < s.polisher.Work || ctx.Err() != nil {
			break
		}
		steering := s.start(k, x, random)
		if s.descent.Descend(ctx, m, s.trial, steering) {
			s.finish(ctx)
		}
	}
	if math.IsInf(s.upper, 1) {
		s.anyPoint(ctx, random)
	}
	if !s.done() && math.IsInf(s.lower, -1) && !math.IsInf(s.upper, 1) {
		s.searchRays(ctx, random)
	}
}

// anyPoint sets the objective aside, in case it drew every descent away from the feasible set.
func (s *Searcher) anyPoint(ctx context.Context, random *rand.Rand) {
	m := &s.model
	objective := m.Objective
	m.Objective = nil
	s.descent.Begin(searchWork / 2)
	s.polisher.Work = 0
	for k := 0; k < 20 && math.IsInf(s.upper, 1) && s.descent.Left() > s.polisher.Work && ctx.Err() == nil; k++ {
		if steering := s.start(k, nil, random); s.descent.Descend(ctx, m, s.trial, steering) {
			s.finish(ctx)
		}
	}
	m.Objective = objective
	if s.upper == 0 {
		s.upper = math.Inf(1)
		s.offer(s.best)
	}
}

// start writes the k'th starting point into s.trial. Three kinds take turns: a guess from the
// relaxation, the best point with a few entries changed, and a random point.
func (s *Searcher) start(k int, x []float64, random *rand.Rand) local.Steering {
	m, y := &s.model, s.trial
	if k < 2 || k%3 == 0 {
		if which := min(k, 1+k/3); x != nil && which < s.guesses() && s.guess(y, x, which) {
			return local.Steering{}
		}
	}
	if k%3 != 2 || math.IsInf(s.upper, 1) {
		spread := math.Exp(random.NormFloat64())
		for i := range y {
			y[i] = s.draw(i, spread, random)
		}
		return local.Steering{Deviation: 0.3 * random.Float64() * float64(k%2), Random: random}
	}
	copy(y, s.best)
	for range 2 + random.IntN(2+m.N/5) {
		i := random.IntN(m.N)
		y[i] = s.draw(i, 1+y[i], random)
	}
	copy(s.guide, y)
	return local.Steering{Guide: s.guide, Deviation: min(0.3, 3/float64(m.N)), Random: random}
}

// draw returns a random value for node i, of about the given size and often zero.
func (s *Searcher) draw(i int, size float64, random *rand.Rand) float64 {
	v := size * (random.NormFloat64() + 0.5)
	if s.model.Lower[i] < 0 {
		v -= size / 2
	}
	return min(max(v, s.model.Lower[i]), s.model.Upper[i])
}

// finish offers the end of a descent, and follows its ray if it has one.
func (s *Searcher) finish(ctx context.Context) {
	m, ray, known := &s.model, s.descent.Ray, !math.IsInf(s.upper, 1)
	goals := []local.Goal{local.Stationary, local.Nearest}
	switch {
	case len(ray) == 0 && known && m.Objective.At(s.trial) >= s.upper-tolerance.Gain*math.Abs(s.upper):
		return
	case len(ray) > 0 && known && s.follow(ctx, s.best, ray):
		return
	case len(ray) > 0:
		goals = goals[1:]
	}
	s.spare = linalg.Zeros(s.spare, m.N)
	s.polisher.Finish(ctx, m, s.trial, s.spare, func(feasible bool) bool {
		if feasible {
			s.offer(s.spare)
		}
		return feasible && (len(ray) == 0 || s.follow(ctx, s.spare, ray))
	}, goals...)
}

// follow reports whether the direction, once cleaned, proves the problem unbounded from y.
func (s *Searcher) follow(ctx context.Context, y, direction []float64) bool {
	found := s.polisher.ProvesRay(ctx, &s.model, y, direction)
	if found {
		s.setUnbounded(y)
	}
	return found
}

// searchRays minimises the curvature over the directions, and tries each from the best point.
func (s *Searcher) searchRays(ctx context.Context, random *rand.Rand) {
	s.cone.Cone(&s.model)
	s.descent.Begin(searchWork / 4)
	s.polisher.Work = 0
	for range 10 + s.model.N {
		if s.descent.Left() < s.polisher.Work || ctx.Err() != nil {
			return
		}
		for i := range s.trial {
			s.trial[i] = min(max(s.draw(i, 0.5, random), s.cone.Lower[i]), s.cone.Upper[i])
		}
		steering := local.Steering{Deviation: 0.2, Random: random}
		if s.descent.Descend(ctx, &s.cone, s.trial, steering) && s.follow(ctx, s.best, s.trial) {
			return
		}
	}
}
