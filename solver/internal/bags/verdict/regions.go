package verdict

import (
	"maps"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/chordal"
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
		looseness = s.Relaxation.Looseness(v, s.best.X[v])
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
	clusters, complete := s.clusters(r)
	// Large cones are costly, so they are tried for a gain only once the bound has stopped rising.
	raises, open := !s.onlyGaps && !s.Chordal, r.open()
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
	r.spent += s.work - before
	if r.closed || r.open() <= s.negligible() {
		return
	}
	grown := s.grow(r, false)
	if count := len(slices.Concat(clusters...)); !grown && complete && count == r.clustered {
		r.idle++
		grown = s.grow(r, true)
		r.closed = !grown || r.idle > mostIdle
	} else {
		r.clustered = count
	}
	r.closed = r.closed || s.Chordal || r.size >= largestSize
	if !complete {
		r.size = min(r.size+sizeStep, largestSize)
	}
}

// options asks of a region's relaxation no more digits than its share of the tolerance needs.
func (s *search) options(p part, work float64) chordal.Options {
	return chordal.Options{Near: p.x, Work: work, Size: s.negligible() / tolerance.RegionError}
}

// seekGain frees the loose variables that only the region holds, and fixes all others at the point.
func (s *search) seekGain(r *region, loose []int, work float64) {
	_, boundary := s.split(r.members)
	free := slices.DeleteFunc(loose, func(v int) bool { return slices.Contains(boundary, v) })
	fixed := fixedOutside(s.model, s.tree, r.members, free, s.best.X)
	if !faithful(fixed.Model) {
		return
	}
	relaxed := fixed.relax(s.ctx, s.options(fixed, work))
	if relaxed == nil {
		return
	}
	s.work += relaxed.Work
	value, size := bags.Evaluate(fixed.Objective, fixed.x)
	doubt := tolerance.RegionError * max(1, size)
	if gained := value - relaxed.Value - doubt; gained > r.gained+10*doubt {
		r.gained = gained
		s.mark(r, fixed, relaxed)
	}
}

// raise solves the region under the parabolas at its boundary, with a further cone for each cluster.
func (s *search) raise(r *region, clusters [][]int, work float64) {
	var shares qop.Builder
	loss := 0.0
	for _, b := range r.members {
		s.Relaxation.Share(&shares, b)
		loss += s.Relaxation.Loss[b]
	}
	free := newPart(s.model, s.tree, r.members, slices.Concat(s.split(r.members)), s.best.X, shares.Polynomial())
	var sets [][]int
	for _, b := range r.members {
		sets = append(sets, s.tree.Bags[b].Variables)
	}
	tree := free.treeWith(sets, clusters)
	relaxed := chordal.Solve(s.ctx, free.Model, tree, s.options(free, work))
	if r.closed = relaxed == nil; r.closed {
		return
	}
	s.work += relaxed.Work
	// A bound beyond what the DNN is known to reach is wrong.
	if raised := relaxed.Bound + loss; raised <= r.deficit-r.gained+allowance(s.best.Upper)/10 {
		r.raised = max(r.raised, raised)
	}
	r.looseness = map[int]float64{}
	for local, v := range free.variables {
		r.looseness[v] = relaxed.Looseness(local, free.x[local])
	}
}
