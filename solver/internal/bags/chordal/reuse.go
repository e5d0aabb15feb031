package chordal

import (
	"context"

	"cliquelab/solver/internal/dnn/conic"
	"cliquelab/solver/internal/memo"
)

const (
	// memoTag sets these keys apart from those of the cliques and the messages.
	memoTag = -2
	// A program whose key would take more than one part in memoShare of the memo, at about lineBytes for
	// each line, would only flush it.
	memoShare, lineBytes = 8, 64
)

// solve runs the interior-point method, or recalls its solution. The key is all that the method reads,
// and has no index of a variable, so the memo changes nothing but the time.
func (p *program) solve(ctx context.Context, floor, work float64, cache *memo.Cache) *conic.Solution {
	if cache == nil || len(p.Rows)*lineBytes > cache.Capacity()/memoShare {
		return p.Solve(ctx, floor, work)
	}
	var key memo.Key
	key.Ints(memoTag, len(p.Cost), len(p.Cones), len(p.Rows))
	key.Floats(floor, work)
	key.Floats(p.Cost...)
	key.Floats(p.Radius...)
	numbers := len(p.Cost) + len(p.Rows)
	for _, cone := range p.Cones {
		key.Ints(len(cone))
		key.Ints(cone...)
		numbers += len(cone) + 3
	}
	for _, l := range p.Rows {
		key.Ints(len(l.Terms))
		key.Flags(l.Equality)
		key.Floats(l.Slip)
		for _, t := range l.Terms {
			key.Ints(t.Index)
			key.Floats(t.Coef)
		}
	}
	solved := memo.Find[conic.Solution](cache, key)
	if solved == nil {
		if solved = p.Solve(ctx, floor, work); solved != nil && ctx.Err() == nil {
			memo.Add(cache, key, solved, 256+8*numbers)
		}
	}
	return solved
}
