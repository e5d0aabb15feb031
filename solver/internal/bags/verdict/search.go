package verdict

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// A region's cones have at most firstSize variables when it is first solved, and sizeStep more each
	// further time, up to largestSize.
	firstSize, sizeStep, largestSize = 8, 4, 36
	// mostMembers bounds the bags of a region.
	mostMembers = 3000
	// mostIdle is how often a region grows with nothing to steer it.
	mostIdle = 3
	// The search may do verdictWork until the verdict is known, and then valueWork to pin the DNN value
	// down and find more gaps. Work is in units of about a nanosecond.
	verdictWork, valueWork = 8e9, 0.2e9
)

// region is a connected set of bags where the chordal relaxation falls short of the point.
type region struct {
	members []int
	// deficit is what the bags' shares of the point exceed their bounds by. With a further cone for
	// each cluster, the bound rises by raised. With all else fixed, the DNN gains gained on the point.
	deficit, raised, gained float64
	// looseness is by variable, from the last relaxation of the region. It is nil before the first.
	looseness map[int]float64
	// size bounds the variables of a cone, and spent is the work so far.
	size   int
	spent  float64
	closed bool
	// clustered counts the variables of the last clusters, and idle the tries that added none.
	clustered, idle int
}

// open is how much of the region's deficit is still unexplained.
func (r *region) open() float64 { return r.deficit - r.raised - r.gained }

// search narrows the bracket on the DNN value, region by region. Regions share no bag, so both their
// rises and their gains add up.
type search struct {
	*Verdict
	ctx   context.Context
	model *bags.Model
	tree  *bags.Tree
	best  bags.Answer
	// onlyGaps says that the model is a window of the one that best tells of.
	onlyGaps bool

	// holders lists the bags of each variable. deficits and regionOf are by bag.
	holders  [][]int
	deficits []float64
	regionOf []*region
	// urge is by variable: its looseness in all relaxations so far, each relative to what was then open.
	urge    []float64
	regions []*region
	// base is the bound that the parabolas give.
	base, work float64
}

func newSearch(ctx context.Context, m *bags.Model, t *bags.Tree, best bags.Answer, v *Verdict) *search {
	s := &search{
		Verdict: v, ctx: ctx, model: m, tree: t, best: best, base: best.Upper,
		holders: make([][]int, len(m.Variables)), deficits: make([]float64, t.Len()), regionOf: make([]*region, t.Len()),
		urge: make([]float64, len(m.Variables)),
	}
	var share qop.Builder
	for b := range t.Bags {
		for _, variable := range t.Bags[b].Variables {
			s.holders[variable] = append(s.holders[variable], b)
		}
		v.Relaxation.Share(&share, b)
		value, size := bags.Evaluate(share.Polynomial(), best.X)
		s.base -= value + v.Relaxation.Loss[b] + tolerance.MessageRounding*size
		if s.deficits[b] = value; !math.IsInf(v.Relaxation.Loss[b], 0) {
			s.deficits[b] += v.Relaxation.Loss[b]
		}
	}
	return s
}

func (s *search) run() {
	allowed := allowance(s.best.Upper)
	if s.best.Upper-s.DNN.Lower <= allowed {
		return
	}
	s.seed(tolerance.RegionShare * allowed)
	// The parabolas of a relaxation that stalled steer badly, and do not repay a long search.
	limit := verdictWork
	if math.IsNaN(s.Relaxation.Value) {
		limit /= 8
	}
	for decided := false; s.ctx.Err() == nil; {
		s.tally()
		if !decided && len(s.Gaps) > 0 && s.best.Lower-s.DNN.Upper > 2*allowed {
			limit, decided = min(limit, s.work+valueWork), true
		}
		next := s.next()
		if next == nil || s.work >= limit || s.best.Upper-s.DNN.Lower <= allowed {
			return
		}
		// Once the value is known, the regions that are left are only tried for where their gaps lie.
		known := s.DNN.Upper-s.DNN.Lower <= allowed/2 && (decided || s.Chordal)
		if next.closed = known && next.spent > 0; !next.closed {
			s.advance(next, limit-s.work)
		}
	}
}

// seed makes regions around the bags of largest deficit, until those left add up to little.
func (s *search) seed(negligible float64) {
	order, left := make([]int, s.tree.Len()), 0.0
	for b := range order {
		order[b], left = b, left+s.deficits[b]
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(s.deficits[b], s.deficits[a]) })
	for _, b := range order {
		if left <= negligible || s.deficits[b] <= negligible/float64(len(order)) {
			return
		}
		if left -= s.deficits[b]; s.regionOf[b] != nil {
			continue
		}
		r := &region{members: []int{b}, deficit: s.deficits[b], size: firstSize}
		s.regionOf[b], s.regions = r, append(s.regions, r)
		s.grow(r, false)
	}
}

// negligible is how far one region may stay open.
func (s *search) negligible() float64 {
	return tolerance.RegionShare * allowance(s.best.Upper) / float64(len(s.regions)+1)
}

// next returns the region that promises most for its cost, or nil if none is open.
func (s *search) next() (best *region) {
	most, least := 0.0, s.negligible()
	for _, r := range s.regions {
		promise := r.open() / (r.spent + 1e5*float64(len(r.members)))
		if !r.closed && r.open() > least && promise > most {
			best, most = r, promise
		}
	}
	return best
}

// tally brings the bracket up to date.
func (s *search) tally() {
	lower, upper := s.base, s.best.Upper
	for _, r := range s.regions {
		lower, upper = lower+r.raised, upper-r.gained
	}
	s.work += 20 * float64(len(s.regions))
	if s.DNN.Upper = max(s.DNN.Lower, min(s.DNN.Upper, upper)); !s.onlyGaps && lower > s.DNN.Lower {
		s.DNN.Lower = min(lower, s.DNN.Upper)
	}
}
