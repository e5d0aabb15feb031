package verdict

import (
	"maps"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/chordal"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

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

// looseness is how far a region's last relaxation lets a variable stray from the point, or 0 if hardly.
func (s *search) looseness(r *region, v int) float64 {
	looseness, known := r.looseness[v]
	if !known {
		looseness = s.relaxation.Looseness(v, s.x[v])
	}
	if looseness < tolerance.LooseMoment {
		return 0
	}
	return looseness
}

// grow adds to a region all the bags of each loose variable in it, with the regions that they are in.
// With blindly, the variables that it begins with all count as loose. It reports whether the region grew.
func (s *search) grow(r *region, blindly bool) bool {
	before, seen := len(r.members), map[int]bool{}
	for k := 0; k < len(r.members); k++ {
		for _, v := range s.tree.Bags[r.members[k]].Variables {
			wanted := s.looseness(r, v) > 0 || blindly && k < before
			if seen[v] || !wanted || len(r.members)+len(s.holders[v]) > mostMembers {
				continue
			}
			seen[v] = true
			for _, b := range s.holders[v] {
				s.absorb(r, b)
			}
		}
	}
	slices.Sort(r.members)
	return len(r.members) > before
}

// absorb adds a bag to a region, with the region that it is in. What that one has shown still holds.
func (s *search) absorb(r *region, b int) {
	other := s.regionOf[b]
	if other == r {
		return
	}
	if other == nil {
		other = &region{members: []int{b}, deficit: s.deficits[b]}
	}
	for _, member := range other.members {
		s.regionOf[member] = r
	}
	r.members, r.size = append(r.members, other.members...), max(r.size, other.size)
	r.deficit, r.raised, r.gained = r.deficit+other.deficit, r.raised+other.raised, r.gained+other.gained
	*other = region{closed: true}
}

// advance tries a region from both sides, and prepares a larger try.
func (s *search) advance(r *region, work float64) {
	before := s.work
	s.work += 1e3 * float64(len(r.members))
	clusters, complete := s.freshClusters(r)
	if r.closed {
		return
	}
	// Large cones are costly, so they are tried for a gain only once the bound has stopped rising.
	raises, open := !s.onlyGaps && !s.lossless, r.open()
	early := !raises || r.size <= firstSize+sizeStep
	if early {
		s.seekGain(r, slices.Concat(clusters...), work)
	}
	if raises && r.open() > s.negligible() {
		s.raise(r, clusters, work)
	}
	stalled := r.open() > max(r.deficit/10, open/2)
	if !early && r.open() > s.negligible() && (stalled || complete || r.size >= largestSize) {
		s.seekGain(r, slices.Concat(clusters...), work)
	}
	r.spent, r.stalled = r.spent+s.work-before, r.open() > 0.9*open
	r.closed = r.closed || s.lossless || r.size >= largestSize || r.stalls > mostStalls
	if r.closed || r.open() <= s.negligible() {
		return
	}
	if r.tried = len(slices.Concat(clusters...)); s.grow(r, false) || !complete {
		r.tried = -1
	}
	if !complete {
		r.size = min(r.size+sizeStep, largestSize)
	}
}

// freshClusters returns clusters that have not been tried. Where the loose variables give none, it takes in
// the others of their rows, and then those of the bags around. It closes a region that this does not help.
func (s *search) freshClusters(r *region) (clusters [][]int, complete bool) {
	for {
		if clusters, complete = s.clusters(r); !complete || len(slices.Concat(clusters...)) != r.tried {
			return clusters, complete
		}
		if r.idle++; r.idle > mostIdle {
			r.closed = true
			return nil, false
		}
		if r.idle > 2 {
			s.grow(r, true)
		}
	}
}

// solveRegion asks of a relaxation no more digits than the region's share of the tolerance needs.
func (s *search) solveRegion(r *region, p bags.Part, t *bags.Tree, work float64) *chordal.Relaxation {
	relaxed := s.solve(p.Model, t, p.Of(s.x), work, s.negligible()/tolerance.RegionError)
	if relaxed != nil && !(relaxed.Value-relaxed.Bound < r.open()) {
		r.stalls++
	} else {
		r.stalls = 0
	}
	return relaxed
}

// seekGain frees the loose variables that only the region holds, and fixes all others at the point. It
// solves the DNN of that: one cone, but for the separators that lose nothing.
func (s *search) seekGain(r *region, loose []int, work float64) {
	_, boundary := s.split(r.members)
	slices.Sort(loose)
	fixed := s.fixedOutside(r.members, slices.DeleteFunc(slices.Compact(loose), func(v int) bool { return slices.Contains(boundary, v) }))
	// A variable that the rows now pin would leave the method no interior.
	var movable []int
	for k, v := range fixed.Whole {
		if room := fixed.Implied[k]; room.Upper-room.Lower > tolerance.RegionError*max(1, math.Abs(s.x[v])) {
			movable = append(movable, v)
		}
	}
	if len(movable) < len(fixed.Whole) {
		fixed = s.fixedOutside(r.members, movable)
	}
	if !rules.OneCone(fixed.Model) {
		return
	}
	tree := bags.Decompose(fixed.Model)
	merged, _ := tree.Merged(fixed.Model, func(b int) bool { return !rules.BinarySeparator(fixed.Model, &tree.Bags[b]) })
	relaxed := s.solveRegion(r, fixed, merged, work)
	if relaxed == nil {
		return
	}
	value, size := bags.Evaluate(fixed.Objective, fixed.Of(s.x))
	doubt := tolerance.RegionError * max(1, size)
	if gained := value - relaxed.Value - doubt; gained > r.gained+10*doubt {
		r.gained = gained
		s.mark(r, fixed, relaxed)
	}
}

// raise solves the region under the parabolas at its boundary, with a further cone for each cluster.
func (s *search) raise(r *region, clusters [][]int, work float64) {
	var (
		shares qop.Builder
		sets   [][]int
	)
	loss := 0.0
	for _, b := range r.members {
		s.relaxation.Share(&shares, b)
		loss, sets = loss+s.relaxation.Loss[b], append(sets, s.tree.Bags[b].Variables)
	}
	free := s.part(r.members, slices.Concat(s.split(r.members)), shares.Polynomial())
	tree := treeWith(free, sets, clusters)
	relaxed := s.solveRegion(r, free, tree, work)
	if r.closed = relaxed == nil; r.closed {
		return
	}
	// A bound beyond what the DNN is known to reach is wrong.
	if raised := relaxed.Bound + loss; raised <= r.deficit-r.gained+s.allowed/10 {
		r.raised = max(r.raised, raised)
	}
	r.looseness = map[int]float64{}
	for local, v := range free.Whole {
		r.looseness[v] = relaxed.Looseness(local, s.x[v])
	}
}
