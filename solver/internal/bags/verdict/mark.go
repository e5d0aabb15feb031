package verdict

import (
	"cmp"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/chordal"
	"cliquelab/solver/internal/bags/message"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// mark notes where a region's gain arises. Of the bags in which its DNN leaves the point, those are the
// ones whose relaxed solution is no mixture of their feasible points. If each is one, the mixtures do not
// fit together at a continuous separator, and the bag of largest deficit stands for that.
func (s *search) mark(r *region, fixed part, relaxed *chordal.Relaxation) {
	if s.Gaps == nil {
		s.Gaps = map[int]float64{}
	}
	loose := map[int]bool{}
	for local, v := range fixed.variables {
		loose[v] = relaxed.Looseness(local, fixed.x[local]) >= tolerance.LooseMoment
	}
	var moved, opening []int
	for _, b := range r.members {
		delete(s.Gaps, b)
		// On two variables within bounds, the cone is the convex hull.
		bag := &s.tree.Bags[b]
		if (len(bag.Variables) > 2 || len(bag.Rows) > 0) && slices.ContainsFunc(bag.Variables, func(v int) bool { return loose[v] }) {
			if moved = append(moved, b); s.fallsShort(b, r.gained/100) {
				opening = append(opening, b)
			}
		}
	}
	if moved == nil {
		moved = r.members
	}
	if opening == nil {
		opening = []int{slices.MaxFunc(moved, func(a, b int) int { return cmp.Compare(s.deficits[a], s.deficits[b]) })}
	}
	for _, b := range opening {
		s.Gaps[b] = r.gained
	}
}

// fallsShort reports whether no feasible point of a bag brings its share within margin of 0, which the
// relaxed solution does. Where that cannot be solved exactly, it judges by the best point.
func (s *search) fallsShort(b int, margin float64) bool {
	if s.deficits[b] <= margin {
		return false
	}
	var share qop.Builder
	s.Relaxation.Share(&share, b)
	alone := newPart(s.model, s.tree, []int{b}, s.tree.Bags[b].Variables, s.best.X, share.Polynomial())
	least, err := message.Solve(s.ctx, alone.Model, bags.Decompose(alone.Model), message.Options{})
	return err != nil || least.Upper > margin
}
