package search

import (
	"context"
	"math/rand/v2"

	"cliquelab/solver/internal/search/local"
)

// follow reports whether the direction, once cleaned, proves the problem unbounded from y.
func (s *Searcher) follow(ctx context.Context, y, direction []float64) bool {
	found := s.polisher.Follow(ctx, &s.model, y, direction)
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
		steering := local.Steering{Stray: 0.2, Random: random}
		if s.descent.Descend(ctx, &s.cone, s.trial, steering) && s.follow(ctx, s.best, s.trial) {
			return
		}
	}
}
