package barrier

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp/interval"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// Outcome brackets the least value of the model's objective, negated if the model maximises.
type Outcome struct {
	// Lower is infinity if the model is infeasible; Upper is minus infinity if it is unbounded.
	Lower, Upper float64
	// X is the best point, over the model's variables, or nil.
	X []float64
	// Nodes counts the boxes bounded so far, and Iterations their steps. Done says that more work cannot help.
	Nodes, Iterations int
	Done              bool
}

const (
	// maxBytes bounds the open boxes. Beyond it the search goes depth first.
	maxBytes = 96 << 20
	// A rounding dive starts at the root, and whenever the count of nodes has grown diveSpacing times.
	diveSpacing = 8
)

// node is an open box. It came from a split of one variable that moved the relaxed point by distance;
// key is twice that variable, plus 1 for the upper half.
type node struct {
	box
	bound, distance float64
	key             int
}

// Search is a best-first branch and bound on the integers, with dives, that can be resumed. Without
// integers it has one node. Package branch cannot take its place, as that keeps dense matrices.
type Search struct {
	p          *program
	propagator *interval.Propagator
	// open is sorted by falling bound. dive holds the nodes to visit before those, last first.
	open, dive []node
	// floor is the least bound of the nodes that were closed without reaching the best value.
	floor, upper float64
	best         []float64
	// ray says that the objective falls without limit from any feasible point.
	ray bool
	// gains and distances sum, by key, what splits have raised the bound by and how far they moved the point.
	gains, distances       []float64
	gain, distance         float64
	nodes, steps, nextDive int
	work                   int64
}

// New prepares a search of m, or returns nil if m is not convex but for its integers.
func New(ctx context.Context, m *qop.Model) *Search {
	p := newProgram(ctx, m)
	if p == nil {
		return nil
	}
	if slices.Contains(p.integer, true) {
		p.strengthen()
	}
	return newSearch(p)
}

func newSearch(p *program) *Search {
	// Intervals say little of a long quadratic objective, and cost as much as an iteration.
	objective := p.objective
	if len(objective.Quadratic) > 4*len(p.lower) {
		objective = qop.Polynomial{}
	}
	return &Search{
		p: p, propagator: interval.New(p.integer, objective, p.rows), dive: []node{{box: p.clone(), bound: -infinity}},
		floor: infinity, upper: infinity, gains: make([]float64, 2*len(p.lower)), distances: make([]float64, 2*len(p.lower)),
	}
}

func (s *Search) keep(point []float64, value float64) {
	if value < s.upper {
		s.best, s.upper = point, value
	}
}

// Advance searches until the bounds agree, about so many nanoseconds of work are spent, or ctx ends.
func (s *Search) Advance(ctx context.Context, work int64) Outcome {
	for end := s.work + work; s.work < end && ctx.Err() == nil && !s.done(); {
		from := &s.dive
		if len(s.dive) == 0 {
			from = &s.open
		}
		n := (*from)[len(*from)-1]
		*from = (*from)[:len(*from)-1]
		s.visit(ctx, n)
	}
	out := Outcome{Lower: min(s.floor, s.upper), Upper: s.upper, X: slices.Clone(s.best), Nodes: s.nodes, Iterations: s.steps, Done: s.done()}
	for _, n := range slices.Concat(s.dive, s.open[max(len(s.open)-1, 0):]) {
		out.Lower = min(out.Lower, n.bound)
	}
	if s.ray {
		if out.Lower < infinity {
			out.Lower = -infinity
		}
		if s.best != nil {
			out.Upper = -infinity
		}
	}
	return out
}

func (s *Search) done() bool { return len(s.dive)+len(s.open) == 0 || s.ray && s.best != nil }

// enough is the bound at which a box needs no more work.
func (s *Search) enough() float64 {
	if s.best == nil {
		return infinity
	}
	_, size := at(s.p.objective, s.best)
	return s.upper - tolerance.Agreement/10*max(math.Abs(s.upper), min(1, size))
}

// propagate tightens b, and reports whether it may hold a point that is no worse than the best.
func (s *Search) propagate(b box) bool {
	cutoff, before := infinity, s.propagator.Work
	if s.best != nil && len(s.propagator.Objective) > 0 {
		cutoff = s.upper - s.p.objective.Constant + tolerance.Resolution*(math.Abs(s.upper)+math.Abs(s.p.objective.Constant))
	}
	original := b.clone()
	left := s.propagator.Run(b.lower, b.upper, cutoff)
	if !left && s.best == nil {
		// Rows with cut decimals may contradict each other only by those. Then the box stays.
		copy(b.lower, original.lower)
		copy(b.upper, original.upper)
		s.propagator.DataError = tolerance.CutDecimals
		left, s.propagator.DataError = s.propagator.Run(b.lower, b.upper, cutoff), 0
	}
	s.work += s.propagator.Work - before
	return left
}

func (s *Search) relax(ctx context.Context, b box) *relaxation {
	rough := false
	for j, whole := range s.p.integer {
		rough = rough || whole && b.lower[j] < b.upper[j]
	}
	r := s.p.relax(ctx, b, s.enough(), rough)
	if r.x != nil && r.best == nil && !r.converged && !r.done() && ctx.Err() == nil {
		r.refute(ctx)
	}
	s.work, s.steps = s.work+r.work, s.steps+r.steps
	s.keep(r.best, r.upper)
	return r
}

// visit bounds a node, and then closes or splits it.
func (s *Search) visit(ctx context.Context, n node) {
	if n.bound >= s.enough() {
		s.floor = min(s.floor, n.bound)
		return
	}
	if !s.propagate(n.box) {
		return
	}
	hadPoint, before := s.best != nil, n.bound
	r := s.relax(ctx, n.box)
	if n.bound = max(n.bound, r.lower); ctx.Err() != nil {
		s.dive = append(s.dive, n)
		return
	}
	s.nodes++
	if gain := min(n.bound, s.upper) - before; n.distance > 0 && gain < infinity {
		s.gains[n.key], s.distances[n.key] = s.gains[n.key]+gain, s.distances[n.key]+n.distance
		s.gain, s.distance = s.gain+gain, s.distance+n.distance
	}
	if n.distance = 0; n.bound >= s.enough() || r.x == nil {
		s.floor = min(s.floor, n.bound)
		return
	}
	if s.nodes == 1 && n.bound == -infinity && s.seekRay(ctx) {
		return
	}
	j, fractional := s.choose(n.box, r.x)
	if fractional && s.nodes == 1 {
		s.roundUp(ctx, n.box, r.x)
	}
	if j != linalg.None && (!fractional || s.nodes >= s.nextDive) {
		if s.diveFrom(ctx, n.box, r.x); fractional {
			s.nextDive = diveSpacing * s.nodes
		}
	}
	switch {
	case n.bound >= s.enough():
		s.floor = min(s.floor, n.bound)
	case !hadPoint && s.best != nil && (j == linalg.None || n.bound == -infinity):
		s.dive = append(s.dive, n) // The point's value may give the variables ranges.
	case j == linalg.None || n.bound == -infinity && n.upper[j]-n.lower[j] == infinity && s.best != nil:
		s.floor = min(s.floor, n.bound)
	default:
		s.tighten(n.box, r)
		s.split(n, j, r.x[j])
	}
}

// seekRay looks for a direction along which the objective falls without limit. If there is one, the
// search starts again for any feasible point. The direction is rational, so some multiple keeps integers whole.
func (s *Search) seekRay(ctx context.Context) bool {
	if slices.ContainsFunc(s.p.defined, func(d definition) bool { return d.lower > -infinity || d.upper < infinity }) {
		return false
	}
	cone := s.p.directions()
	b := cone.clone()
	interval.New(cone.integer, qop.Polynomial{}, cone.rows).Run(b.lower, b.upper, infinity)
	r := cone.relax(ctx, b, 0, false)
	if s.work += r.work; r.best == nil || !cone.recedes(r.best) && !cone.recedes(cleaned(r.best)) {
		return false
	}
	feasibility := *s.p
	feasibility.objective = qop.Polynomial{}
	best, work, nodes := s.best, s.work, s.nodes
	*s = *newSearch(&feasibility)
	s.ray, s.best, s.work, s.nodes = true, best, work, nodes
	return true
}

// choose returns the integer to split by the product of its pseudocosts, and whether x leaves it
// fractional. If none is, it takes the open one that is least whole; and None if all are fixed.
func (s *Search) choose(b box, x []float64) (best int, fractional bool) {
	mean := 1.0
	if s.gain > 0 {
		mean = s.gain / s.distance
	}
	estimate := func(key int, distance float64) float64 {
		if s.distances[key] == 0 {
			return mean * distance
		}
		return (s.gains[key]/s.distances[key] + tolerance.Slight*mean) * distance
	}
	best, most := linalg.None, -infinity
	for j, whole := range s.p.integer {
		if !whole || b.lower[j] == b.upper[j] {
			continue
		}
		v := min(max(x[j], b.lower[j]), b.upper[j])
		f := v - math.Floor(v)
		score := min(f, 1-f) - 1
		if min(f, 1-f) > tolerance.Slight {
			score = estimate(2*j, f) * estimate(2*j+1, 1-f)
		}
		if score > most {
			best, most = j, score
		}
	}
	return best, most >= 0
}

// tighten narrows the integers: along a slope d, one cannot leave its end of the box by more than gap/d.
func (s *Search) tighten(b box, r *relaxation) {
	gap := s.upper - r.lower
	for j, slope := range r.slopes {
		d := math.Abs(slope.sum) - tolerance.Noise*slope.size
		switch {
		case !s.p.integer[j] || !(d > 0 && gap < infinity):
		case slope.sum > 0:
			b.upper[j] = min(b.upper[j], b.lower[j]+interval.RoundDown(gap/d))
		default:
			b.lower[j] = max(b.lower[j], b.upper[j]-interval.RoundDown(gap/d))
		}
	}
}

// split replaces a node by its halves at variable j. It dives into the nearer one before there is a
// point, while its bound is near the least, and when memory is short.
func (s *Search) split(n node, j int, v float64) {
	if n.lower[j] == n.upper[j] {
		s.dive = append(s.dive, n)
		return
	}
	v = min(max(v, n.lower[j]), n.upper[j])
	floor := min(math.Floor(v), n.upper[j]-1)
	if !(floor+1 > floor) {
		s.floor = min(s.floor, n.bound) // Floats cannot tell whole numbers apart here.
		return
	}
	far, near := node{n.clone(), n.bound, v - floor, 2 * j}, node{n.box, n.bound, floor + 1 - v, 2*j + 1}
	if far.upper[j], near.lower[j] = floor, floor+1; far.distance < near.distance {
		far, near = near, far
	}
	least := n.bound
	if len(s.open) > 0 {
		least = s.open[len(s.open)-1].bound
	}
	full := len(s.open)*(100+16*len(n.lower)) > maxBytes
	for k, half := range [2]node{far, near} {
		if half.distance < tolerance.Slight {
			half.distance = 0
		}
		if full || k == 1 && (s.best == nil && s.nodes%1000 < 500 || n.bound <= least+(s.upper-least)/4) {
			s.dive = append(s.dive, half)
			continue
		}
		at, _ := slices.BinarySearchFunc(s.open, half.bound, func(o node, bound float64) int { return cmp.Compare(bound, o.bound) })
		s.open = slices.Insert(s.open, at, half)
	}
}
