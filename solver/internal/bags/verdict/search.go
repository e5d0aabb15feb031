package verdict

import (
	"cmp"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/chordal"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// A region's cones have at most firstSize variables when it is first solved, and sizeStep more each
	// further time, up to largestSize.
	firstSize, sizeStep, largestSize = 8, 4, 48
	// mostMembers bounds the bags of a region.
	mostMembers = 3000
	// mostIdle is how often a region is widened with nothing to steer it.
	mostIdle = 4
	// mostStalls is how often in a row the method may fail on a region.
	mostStalls = 2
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
	// stalled says that the last try closed little of what was open.
	stalled bool
	// tried counts the variables of the last clusters if all found room, and is otherwise -1. idle counts
	// the tries that would have added none, and stalls those that the method did not solve.
	tried, idle, stalls int
}

// open is how much of the region's deficit is still unexplained.
func (r *region) open() float64 { return r.deficit - r.raised - r.gained }

// search narrows the bracket on the DNN value of a window, region by region. Regions share no bag, so both
// their rises and their gains add up.
type search struct {
	window
	judge *judge
	// The DNN lies at most short below the point, and at least gained. allowed is the window's tolerance.
	short, gained, allowed float64
	// lossless says that binary separators have made the chordal value the DNN's.
	lossless bool

	// holders lists the bags of each variable. deficits and regionOf are by bag.
	holders  [][]int
	deficits []float64
	regionOf []*region
	// pieces gives each bag the top of its piece. Binary separators part the pieces, and no cone need cross them.
	pieces []int
	// urge is by variable: its looseness in all relaxations so far, each relative to what was then open and
	// halved by each later one.
	urge    []float64
	regions []*region
	// base is how far the parabolas' bound lies below the point.
	base float64
	// work is what the regions have taken, and limit what they may.
	work, limit float64
}

// begin solves a window's chordal relaxation, unless it has one.
func (j *judge) begin(w window) *search {
	s := &search{window: w, judge: j, short: math.Inf(1), allowed: j.allowed * w.share, limit: max(verdictWork*w.share, windowWork/4)}
	if j.GapKnown {
		s.limit = valueWork
	}
	if s.relaxation == nil {
		s.relaxation = s.solve(w.Model, w.tree, w.x, wholeWork+2*windowWork, s.allowed/tolerance.Agreement)
		j.work, s.work = j.work+max(s.work, windowWork*w.share), 0
	}
	// A bound that the point undercuts is wrong, and nothing of that solve is used.
	value, _ := bags.Evaluate(w.Objective, w.x)
	r := s.relaxation
	if r == nil || !(r.Bound <= value+j.allowed) {
		s.relaxation = nil
		return s
	}
	// The parabolas of a relaxation that stalled steer badly, and do not repay a long search.
	if !(r.Value-r.Bound <= j.allowed) {
		s.limit /= 8
	}
	s.short = max(0, value-r.Bound)
	if s.lossless = rules.BinarySeparators(w.Model, w.tree) && r.Value-r.Bound <= s.allowed; s.lossless {
		s.gained = max(0, value-r.Value)
	}
	return s
}

// solve relaxes a model around x, with an accuracy that is relative to size, and counts the work.
func (s *search) solve(m *bags.Model, t *bags.Tree, x []float64, work, size float64) *chordal.Relaxation {
	r := chordal.Solve(s.judge.ctx, m, t, chordal.Options{Near: x, Work: work, Size: size, Threads: s.judge.Threads, Memo: s.judge.Memo})
	if r != nil {
		s.work += r.Work
	}
	return r
}

// measure finds each bag's deficit.
func (s *search) measure() {
	s.holders, s.urge = s.tree.Holders(), make([]float64, len(s.x))
	s.deficits, s.regionOf = make([]float64, s.tree.Len()), make([]*region, s.tree.Len())
	s.pieces = every(s.tree.Len())
	for b, bag := range slices.Backward(s.tree.Bags) {
		if !rules.BinarySeparator(s.Model, &bag) {
			s.pieces[b] = s.pieces[bag.Parent]
		}
	}
	var share qop.Builder
	for b, loss := range s.relaxation.Loss {
		s.relaxation.Share(&share, b)
		value, size := bags.Evaluate(share.Polynomial(), s.x)
		s.base += value + loss + tolerance.MessageRounding*size
		if s.deficits[b] = value; !math.IsInf(loss, 0) {
			s.deficits[b] += loss
		}
	}
}

func (s *search) run() {
	if s.relaxation == nil || s.short <= s.allowed {
		return
	}
	s.measure()
	s.seed(tolerance.RegionShare * s.allowed)
	for decided := false; s.judge.ctx.Err() == nil; {
		marked := s.tally()
		if !decided && marked && s.gained > s.judge.needed {
			s.limit, decided = min(s.limit, s.work+valueWork), true
		}
		next := s.next()
		if next == nil || s.work >= s.limit || s.short <= s.allowed {
			break
		}
		// Once the value is known, the regions that are left are only tried for where their gaps lie.
		known := s.short-s.gained <= s.allowed/2 && (decided || s.lossless)
		if next.closed = known && next.spent > 0; !next.closed {
			s.advance(next, s.limit-s.work)
		}
	}
	s.judge.work += s.work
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
		r := &region{members: []int{b}, deficit: s.deficits[b], size: firstSize, tried: -1}
		s.regionOf[b], s.regions = r, append(s.regions, r)
		s.grow(r, false)
	}
}

// negligible is how far one region may stay open.
func (s *search) negligible() float64 {
	return tolerance.RegionShare * s.allowed / float64(len(s.regions)+1)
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

// tally brings the bracket up to date, and reports whether some region has gained.
func (s *search) tally() bool {
	short, gained := s.base, 0.0
	for _, r := range s.regions {
		short, gained = short-r.raised, gained+r.gained
	}
	s.work += 20 * float64(len(s.regions))
	s.gained = max(s.gained, gained)
	if short < s.short {
		s.short = short
	}
	return gained > 0
}
