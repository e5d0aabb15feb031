package verdict

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// A region starts with at most firstSize variables, and is not grown beyond largestSize.
	firstSize, largestSize = 12, 40
	// The search may do verdictWork until the verdict is known, and then valueWork to pin the DNN value
	// down and find more gaps. Work is in units of about a nanosecond.
	verdictWork, valueWork = 6e9, 0.15e9
)

// region is a set of bags where the chordal relaxation falls short of the point.
type region struct {
	members []int
	// deficit is what the bags' shares of the point exceed their bounds by. With the region as one cone,
	// the bound rises by raised. With all else fixed, the DNN gains gained on the point.
	deficit, raised, gained float64
	// loose lists the variables at which the region would best grow, once it has been solved.
	loose          []int
	solved, closed bool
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
	regions  []*region
	// base is the bound that the parabolas give.
	base, work float64
}

func newSearch(ctx context.Context, m *bags.Model, t *bags.Tree, best bags.Answer, v *Verdict) *search {
	s := &search{
		Verdict: v, ctx: ctx, model: m, tree: t, best: best, base: best.Upper,
		holders: make([][]int, len(m.Variables)), deficits: make([]float64, t.Len()), regionOf: make([]*region, t.Len()),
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
	for limit, decided := verdictWork, false; s.ctx.Err() == nil; {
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
		if next.solved && (known || !s.grow(next, next.loose, largestSize)) {
			next.closed = true
			continue
		}
		s.solve(next, limit-s.work)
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
		r := &region{members: []int{b}, deficit: s.deficits[b]}
		s.regionOf[b], s.regions = r, append(s.regions, r)
		for grown := true; grown; {
			_, boundary := s.split(r.members)
			grown = s.grow(r, slices.DeleteFunc(boundary, func(v int) bool { return !s.Relaxation.Loose(v, s.best.X[v]) }), firstSize)
		}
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
		promise := r.open()
		if r.solved {
			promise /= math.Pow(float64(2*len(r.members)), 4)
		}
		if !r.closed && r.open() > least && promise > most {
			best, most = r, promise
		}
	}
	return best
}

// split sorts the variables of some bags into those that no other bag holds, and the rest.
func (s *search) split(members []int) (interior, boundary []int) {
	held := map[int]int{}
	for _, b := range members {
		for _, v := range s.tree.Bags[b].Variables {
			held[v]++
		}
	}
	for _, v := range slices.Sorted(maps.Keys(held)) {
		if held[v] == len(s.holders[v]) {
			interior = append(interior, v)
		} else {
			boundary = append(boundary, v)
		}
	}
	return interior, boundary
}

// grow adds to a region all the bags of each variable, with the regions that they are in, as long as it
// keeps within size. It reports whether it grew.
func (s *search) grow(r *region, variables []int, size int) (grown bool) {
	for _, v := range variables {
		if len(s.holders[v]) > size {
			continue
		}
		members := slices.Concat(r.members, s.holders[v])
		for _, b := range s.holders[v] {
			if other := s.regionOf[b]; other != nil {
				members = append(members, other.members...)
			}
		}
		slices.Sort(members)
		members = slices.Compact(members)
		if interior, boundary := s.split(members); len(interior)+len(boundary) > size || len(members) == len(r.members) {
			continue
		}
		r.deficit = 0
		for _, b := range members {
			// What an absorbed region has shown still holds, until the larger one shows more.
			if other := s.regionOf[b]; other != nil && other != r {
				r.raised, r.gained = r.raised+other.raised, r.gained+other.gained
				*other = region{closed: true}
			}
			s.regionOf[b], r.deficit = r, r.deficit+s.deficits[b]
		}
		r.members, grown = members, true
	}
	return grown
}

// solve tries a region from both sides.
func (s *search) solve(r *region, work float64) {
	interior, boundary := s.split(r.members)
	r.solved, r.loose = true, boundary
	if fixed := fixedOutside(s.model, s.tree, r.members, interior, s.best.X); faithful(fixed.Model) {
		if relaxed := fixed.relax(s.ctx, work); relaxed != nil {
			s.work += relaxed.Work
			value, size := bags.Evaluate(fixed.Objective, fixed.x)
			if gained := value - relaxed.Value - tolerance.RegionError*size; gained > max(r.gained, 10*tolerance.RegionError*max(1, size)) {
				r.gained = gained
				s.mark(r, func(v int) bool {
					local, free := slices.BinarySearch(fixed.variables, v)
					return free && relaxed.Loose(local, fixed.x[local])
				})
			}
		}
	}
	if s.onlyGaps || s.Chordal || r.open() <= s.negligible() {
		return
	}

	var shares qop.Builder
	loss := 0.0
	for _, b := range r.members {
		s.Relaxation.Share(&shares, b)
		loss += s.Relaxation.Loss[b]
	}
	free := newPart(s.model, s.tree, r.members, slices.Concat(interior, boundary), s.best.X, shares.Polynomial())
	relaxed := free.relax(s.ctx, work)
	if relaxed == nil {
		r.closed = true
		return
	}
	s.work += relaxed.Work
	if raised := relaxed.Bound + loss; raised <= r.deficit-r.gained+allowance(s.best.Upper)/10 {
		r.raised = max(r.raised, raised)
	}
	loose := slices.DeleteFunc(slices.Clone(boundary), func(v int) bool {
		local, _ := slices.BinarySearch(free.variables, v)
		return !relaxed.Loose(local, free.x[local])
	})
	if len(loose) > 0 {
		r.loose = loose
	}
}

// mark notes the bags of a region in which its DNN leaves the point: those with two loose variables or
// more or, failing any, the one of largest deficit.
func (s *search) mark(r *region, loose func(v int) bool) {
	if s.Gaps == nil {
		s.Gaps = map[int]float64{}
	}
	marked := false
	for _, b := range r.members {
		count := 0
		for _, v := range s.tree.Bags[b].Variables {
			if loose(v) {
				count++
			}
		}
		if count > 1 {
			s.Gaps[b], marked = r.gained, true
		}
	}
	if !marked {
		s.Gaps[slices.MaxFunc(r.members, func(a, b int) int { return cmp.Compare(s.deficits[a], s.deficits[b]) })] = r.gained
	}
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
