package refine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/chordal"
	"cliquelab/solver/internal/bags/descent"
	"cliquelab/solver/internal/lp/interval"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// Beyond leastHeld open boxes, their number times that of the variables is at most mostHeld in a region
	// and topHeld in the whole model. Only so many as mostHeld allows keep their relaxations.
	leastHeld, mostHeld, topHeld = 16, 1 << 17, 1 << 22
	// mostTouches bounds the points at which a convex row has tangents.
	mostTouches = 2
	// nodeWork is what any box costs to set up, in about nanoseconds.
	nodeWork = 200_000
)

// node is a box of a search.
type node struct {
	domains []qop.Variable
	lower   float64
	// touches lists the points at which convex rows get tangents, the newest first.
	touches  [][]float64
	failures int
	// cover is set once the box is relaxed.
	cover *cover
}

// raise takes a bound if it is better. One that is not a number, from endless terms of both signs, is not.
func (n *node) raise(lower float64) {
	if lower > n.lower {
		n.lower = lower
	}
}

// search is a best-first branch and bound on the whole model or on a region. It branches only where a
// box does not fall into regions.
type search struct {
	model *bags.Model
	// widths holds the variables' ranges in the whole model, and size the value that accuracy is relative to.
	widths []float64
	size   float64
	// residual is the share of its terms by which the best point may miss a row.
	residual float64
	// bends is by row: 1 if it is convex, -1 if it is concave, and otherwise or if it is linear 0.
	bends      []float64
	propagator *interval.Propagator
	threads    int
	// large asks that dominated variables be fixed in each box, which breaks a large tree into small ones.
	large bool
	// slips is by row, or nil: how far the boxes above may have moved it, by fixing slivers.
	slips []float64
	// tree, until it is used, asks that the first box be relaxed on it as it stands. That gives first.
	tree  *bags.Tree
	first *chordal.Relaxation

	// open is sorted by falling bound. floor is the least bound of the boxes that were given up.
	open         []*node
	floor, upper float64
	best         []float64
	work         float64
	// room is mostHeld or topHeld, and boxes counts those that were relaxed.
	room, boxes int
}

func newSearch(ctx context.Context, m *bags.Model) *search {
	s := &search{model: m, room: mostHeld, residual: tolerance.EstimateNear, floor: infinity, upper: infinity, open: []*node{{domains: m.Variables, lower: -infinity}}}
	integer := make([]bool, len(m.Variables))
	for i, v := range m.Variables {
		integer[i] = v.Integer
	}
	s.propagator = interval.New(integer, m.Objective, m.Rows)
	for _, row := range m.Rows {
		s.bends = append(s.bends, bend(ctx, row))
	}
	return s
}

func (s *search) lower() float64 {
	if len(s.open) == 0 {
		return min(s.floor, s.upper)
	}
	return min(s.floor, s.upper, s.open[len(s.open)-1].lower)
}

// canStep reports whether a box that matters lies more than goal below the best value, with room to split it.
func (s *search) canStep(goal float64) bool {
	last := len(s.open) - 1
	return last >= 0 && s.open[last].lower < min(s.upper-goal, s.floor+goal) && (last < leastHeld || last*len(s.widths) < s.room)
}

// step works on the box of least bound, if it can.
func (s *search) step(ctx context.Context, goal float64) bool {
	if !s.canStep(goal) {
		return false
	}
	last := len(s.open) - 1
	n := s.open[last]
	s.open = s.open[:last]
	if n.cover == nil {
		s.relax(ctx, n, goal)
		return true
	}
	progress := n.cover.round(ctx, goal)
	if n.raise(n.cover.lower()); progress || n.lower >= s.upper-goal || ctx.Err() != nil {
		s.push(n)
	} else {
		s.branch(n)
	}
	return true
}

func (s *search) push(n *node) {
	if n.lower < s.upper {
		at, _ := slices.BinarySearchFunc(s.open, n.lower, func(o *node, lower float64) int { return cmp.Or(cmp.Compare(lower, o.lower), -1) })
		s.open = slices.Insert(s.open, at, n)
		if far := len(s.open) - 1 - max(leastHeld, mostHeld/len(s.widths)); far >= 0 {
			s.open[min(at, far)].cover = nil
		}
	}
}

// descend returns a local minimum of m near start, or a point that misses some rows.
func (s *search) descend(ctx context.Context, m *bags.Model, start []float64) []float64 {
	x, work := descent.From(ctx, m, start)
	s.work += work
	return x
}

// pointNear descends from a relaxation's mean. If that ends outside the rows, as at the centre of a
// sphere, it tries again one standard deviation further out.
func (s *search) pointNear(ctx context.Context, box *bags.Model, r *chordal.Relaxation) []float64 {
	x := s.descend(ctx, box, r.Mean)
	if box.Allows(x, tolerance.EstimateNear) {
		return x
	}
	start := slices.Clone(r.Mean)
	for v, mean := range start {
		start[v] += math.Copysign(math.Sqrt(r.Variance[v]), mean)
	}
	if other := s.descend(ctx, box, start); box.Allows(other, tolerance.EstimateNear) {
		return other
	}
	return x
}

// offer keeps x if it is feasible and the best so far.
func (s *search) offer(x []float64) {
	if value, _ := bags.Evaluate(s.model.Objective, x); value < s.upper && s.model.Allows(x, s.residual) {
		s.best, s.upper = slices.Clone(x), value
	}
}

// consider offers a promising point of some box, after a descent that frees it from that box's bounds.
func (s *search) consider(ctx context.Context, x []float64) {
	if value, _ := bags.Evaluate(s.model.Objective, x); value < s.upper && s.model.Allows(x, tolerance.EstimateNear) {
		s.offer(s.descend(ctx, s.model, x))
		s.offer(x)
	}
}

// relax bounds a box, and seeks a point in it.
func (s *search) relax(ctx context.Context, n *node, goal float64) {
	box, m, t, plain := s.model, s.model, s.tree, s.tree != nil
	slips := s.slips
	s.work, s.boxes = s.work+nodeWork, s.boxes+1
	if !plain {
		if n.domains = s.tightened(n.domains, infinity); n.domains == nil {
			return
		}
		if s.large {
			n.domains = s.undominated(n.domains)
		}
		box, slips = s.withoutSlivers(n.domains)
		m = bags.NewModel(&qop.Model{Variables: box.Variables, Objective: box.Objective, Rows: slices.Concat(box.Rows, s.tangents(box, slips, n.touches))})
		t = bags.Decompose(m)
	}
	if t.Len() == 0 {
		s.settlePoint(ctx, n, m)
		return
	}
	r := chordal.Solve(ctx, m, t, chordal.Options{Near: s.best, Size: s.size, Work: mostWork, Slips: slips, Threads: s.threads})
	if ctx.Err() != nil && r == nil {
		s.push(n)
		return
	}
	if s.tree = nil; plain {
		s.first = r
	}
	if r == nil || math.IsNaN(r.Bound) || slices.ContainsFunc(r.Mean, math.IsNaN) {
		s.work += chordal.Forecast(t)
		s.bisect(n, m)
		return
	}
	s.work += r.Work
	if n.raise(r.Bound); n.lower >= s.upper {
		return
	}
	x := s.pointNear(ctx, box, r)
	s.consider(ctx, x)
	untouched := len(n.touches) == 0
	n.touches = append([][]float64{x}, n.touches[:min(len(n.touches), mostTouches-1)]...)
	// A box is relaxed again if it can now have tangents, or if propagation may give it the interior it lacked.
	if untouched && len(s.tangents(box, slips, n.touches)) > 0 || plain && !(r.Value-r.Bound < goal) {
		s.push(n)
		return
	}
	n.cover = newCover(s, box, t, r, x)
	n.cover.slips = slips
	s.push(n)
}

// settlePoint closes a box in which every variable is fixed. Propagation has not refuted it, so a
// point that is not accepted still limits the bound.
func (s *search) settlePoint(ctx context.Context, n *node, m *bags.Model) {
	x := make([]float64, len(m.Variables))
	for i, v := range m.Variables {
		x[i] = v.Lower
	}
	s.consider(ctx, x)
	s.floor = min(s.floor, max(n.lower, m.Objective.Constant))
}
