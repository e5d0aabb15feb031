package search

import (
	"context"
	"math/rand/v2"

	"cliquelab/solver/internal/search/local"
)

// follow cleans the direction, and reports whether it proves the problem unbounded from y.
func (s *Searcher) follow(y, direction []float64) bool {
	s.ray = resized(s.ray, len(y))
	recedes := func(snap float64) bool {
		s.polisher.Polish(&s.cleaner, s.ray, snap, local.Nearest)
		return local.Normalise(s.ray) && s.model.Recedes(y, s.ray)
	}
	for _, snap := range [...]float64{0, 1e-9, 1e-6, 1e-3} {
		copy(s.ray, direction)
		if !local.Normalise(s.ray) {
			return false
		}
		s.cleaner.Cone(&s.model)
		found := recedes(snap)
		if !found && local.Normalise(s.ray) {
			s.cleaner.Flatten(s.ray)
			found = recedes(snap)
		}
		if found {
			s.setUnbounded(y)
			return true
		}
	}
	return false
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
		steering := local.Steering{Stray: 0.2, Random: random}
		if s.descent.Descend(ctx, &s.cone, s.trial, steering) && s.follow(s.best, s.trial) {
			return
		}
	}
}
