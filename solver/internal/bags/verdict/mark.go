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
func (s *search) mark(r *region, fixed bags.Part, relaxed *chordal.Relaxation) {
	loose := map[int]bool{}
	for local, v := range fixed.Whole {
		loose[v] = relaxed.Looseness(local, s.x[v]) >= tolerance.LooseMoment
	}
	// A bag counts if it holds a hundredth of the gain or, in a large region, a tenth of an even share.
	margin := min(r.gained/100, max(r.gained/float64(10*len(r.members)), s.judge.allowed))
	var moved, opening []int
	for _, b := range r.members {
		delete(s.judge.Gaps, s.userBag(b))
		// On two variables within bounds, the cone is the convex hull.
		bag := &s.tree.Bags[b]
		if (len(bag.Variables) > 2 || len(bag.Rows) > 0) && slices.ContainsFunc(bag.Variables, func(v int) bool { return loose[v] }) {
			if moved = append(moved, b); s.fallsShort(b, margin) {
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
		s.judge.Gaps[s.userBag(b)] = r.gained / float64(len(opening))
	}
}

// userBag returns the bag of the user's tree that holds the variables of bag b, or else one of them.
func (s *search) userBag(b int) int {
	var variables []int
	for _, v := range s.tree.Bags[b].Variables {
		variables = append(variables, s.Whole[v])
	}
	return s.judge.tree.Lowest(variables)
}

// fallsShort reports whether no feasible point of a bag brings its share within margin of 0, which the
// relaxed solution does. Where that cannot be solved exactly, it judges by the best point.
func (s *search) fallsShort(b int, margin float64) bool {
	if s.deficits[b] <= margin {
		return false
	}
	var share qop.Builder
	s.relaxation.Share(&share, b)
	alone := s.part([]int{b}, s.tree.Bags[b].Variables, share.Polynomial())
	least, err := message.Solve(s.judge.ctx, alone.Model, bags.Decompose(alone.Model), message.Options{})
	return err != nil || least.Upper > margin
}
