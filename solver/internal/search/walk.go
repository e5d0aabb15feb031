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
	// With fewer discrete nodes than walkFrom, dives find what a walk would.
	walkFrom = 16
	// A walk may spend walkWork times the square of their number, up to searchWork.
	walkWork = 100_000
	// It ends early once this many more rounds have reached the best value.
	enoughRepeats = 12
	// walkSweeps is the length of one round, in moves for each node.
	walkSweeps = 60
)

// walk anneals over the discrete nodes, from the point that the relaxation x suggests. It needs
// no dense matrix, so it also serves cliques that are too large for the other stages.
func (s *Searcher) walk(ctx context.Context, x []float64) {
	m := &s.model
	if s.done() || m.Separator == clique.NoSeparator || len(m.Integers)+len(m.Products) < walkFrom {
		return
	}
	if x == nil || !s.guess(s.trial, x, 0) {
		clear(s.trial)
	}
	walker := local.NewWalker(m, s.trial, rand.New(rand.NewPCG(3, 4)))
	discrete, continuous := walker.Discrete()
	if discrete < walkFrom {
		return
	}
	s.stage, s.guide, s.polisher.Work = MethodLocal, linalg.Zeros(s.guide, m.N), 0
	limit := int(min(searchWork, walkWork*int64(discrete)*int64(discrete)))
	for repeats := 0; repeats < enoughRepeats && walker.Work < limit && !s.done() && ctx.Err() == nil; {
		if !walker.Round(ctx, s.trial, walkSweeps, limit) {
			continue
		}
		upper := s.upper
		if m.Feasible(s.trial) {
			s.offer(s.trial)
			switch value, size := m.Objective.Bilinear(s.trial, s.trial); {
			case value < upper-tolerance.Gain*size:
				repeats = 0
			case value < upper+tolerance.Gain*size:
				repeats++
			}
		}
		// A walk places continuous nodes only roughly, so a descent follows while there is work to spare.
		promising := s.upper < upper || math.IsInf(upper, 1) || m.Objective.At(s.trial) < upper
		if continuous > 0 && promising && !s.tooLarge() && s.descent.Left()-s.polisher.Work > searchWork/2 {
			copy(s.guide, s.trial)
			if s.descent.Descend(ctx, m, s.trial, local.Steering{Guide: s.guide}) {
				s.land(ctx)
			}
			s.descent.Ray = s.descent.Ray[:0]
			copy(s.trial, s.guide)
			s.land(ctx)
		}
	}
}
