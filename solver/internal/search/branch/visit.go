package branch

import (
	"context"
	"math"
)

const (
	// rootAllowance is the work that tightening, probing and local search may each take on credit.
	rootAllowance = 100_000_000
	// maxBlind limits the blind splits of ranges on one path.
	maxBlind = 6
	// descentWork is what a descent may take. In a long search it grows, as does a round of annealing, to
	// one part in heuristicParts of all work.
	descentWork, heuristicParts = rootAllowance / 2, 20
	// Local search gets one part in eagerParts of all work while there is no point, and then one in
	// steadyParts. One in recentParts comes on top, up to recentSpan times the work of the last improvement.
	eagerParts, steadyParts, recentParts, recentSpan = 3, 40, 12, 3
	// A relaxed point that meets its products earns it exactBonus times as much.
	exactBonus = 3
	// An open box is given up at the depth baseDepth + openSplits for each variable. A finite one is past a
	// float's digits after closedSplits each.
	baseDepth, openSplits, closedSplits = 100, 4, 60
	// The first diveNodes of every divePeriod nodes dive to the end. Others dive while their bound is within
	// the share diveGap of the gap from the least.
	diveNodes, divePeriod, diveGap = 150, 1000, 0.25
)

// Why a node is set aside.
const (
	reasonOpen     = "no bound could be derived for a variable whose range is unbounded"
	reasonRounding = "rounding errors keep the bound of some region from meeting the best point"
	reasonNoPoint  = "some region can neither be shown empty nor be made to yield a feasible point"
)

// propagate tightens b, and reports whether it may hold a point that is better than the best.
func (s *Search) propagate(b box) bool {
	return !s.m.Empty && s.propagator.Run(b.lower, b.upper, s.cutoff()-s.m.constant)
}

// prune discards or parks a node whose bound is high enough, and reports whether it did.
func (s *Search) prune(t *tree, n *node) bool {
	if n.bound >= s.enough() && n.bound < s.cutoff() {
		t.park(n)
	}
	return n.bound >= s.enough()
}

// heuristicShare is the work that local search may have taken by now: much before there is a
// point, and little once the best one has stood for long.
func (s *Search) heuristicShare() int64 {
	spent := s.spent()
	if s.best.point == nil {
		return (spent + descentWork) / eagerParts
	}
	return (spent+2*rootAllowance)/steadyParts + min(spent, recentSpan*s.improvedAt+5*rootAllowance)/recentParts
}

// runHeuristics looks for a better point at x, the relaxed point of a node. A settled x meets the integers
// and pairs, and an exact one the products too.
func (s *Search) runHeuristics(ctx context.Context, n *node, x []float64, settled, exact bool) {
	c := s.best
	allowance := s.heuristicShare()
	if settled {
		c.check(ctx, x, exact)
	}
	if exact {
		allowance *= exactBonus
	}
	if n.bound >= s.enough() || c.work > allowance {
		return
	}
	if c.descend(ctx, x, max(descentWork, s.spent()/heuristicParts)); n.bound == -infinity {
		c.tryRay(ctx, x)
	}
}

// anneal gives the walk half as much work as local search, in rounds that grow with what is spent.
func (s *Search) anneal(ctx context.Context) {
	if c := s.best; c.walker != nil && c.value > -infinity && int64(c.walker.Work) <= s.heuristicShare()/2 {
		c.anneal(ctx, s.spent()/heuristicParts)
	}
}

// giveUp sets a node aside.
func (s *Search) giveUp(t *tree, n *node) {
	switch {
	case n.open() && (n.bound == -infinity || n.blind <= maxBlind):
		t.setAside(n, reasonOpen)
	case s.best.point == nil:
		t.setAside(n, reasonNoPoint)
	default:
		t.setAside(n, reasonRounding)
	}
}

func (s *Search) splitBlindly(t *tree, n *node, x []float64) {
	chosen, ok := s.m.blindSplit(n.box, x)
	if !chosen.discrete {
		n.blind++
	}
	if !ok || n.blind > maxBlind {
		s.giveUp(t, n)
		return
	}
	s.branch(t, n, chosen, [2]float64{n.bound, n.bound})
}

// branch replaces a node by the halves of a split, whose bounds are given.
func (s *Search) branch(t *tree, n *node, chosen split, bounds [2]float64) {
	if size := len(n.lower); n.depth > baseDepth+openSplits*size+len(s.m.Pairs) && (n.open() || n.depth > 2*baseDepth+closedSplits*size+len(s.m.Pairs)) {
		s.giveUp(t, n)
		return
	}
	if n.bound == -infinity && !chosen.discrete {
		// With the bound lost, only finite boxes can still give something: a better point.
		if t.floor == -infinity && n.depth > 2*len(n.lower) {
			s.giveUp(t, n)
			return
		}
		if h := chosen.halves[0]; s.best.point == nil && h.apply(n.box).width(h.variable) == infinity {
			chosen, bounds = chosen.flipped(), [2]float64{bounds[1], bounds[0]}
		}
	}
	var children []*node
	for side, h := range chosen.halves {
		child := &node{
			box: h.apply(n.box), bound: bounds[side], warm: n.warm, warmBytes: n.warmBytes,
			depth: n.depth + 1, blind: n.blind, key: chosen.keys[side], distance: h.distance,
		}
		if child.lower[h.variable] <= child.upper[h.variable] && !s.prune(t, child) {
			children = append(children, child)
		}
	}
	t.pushChildren(children, len(children) > 0 && s.worthDiving(t, children[0], chosen.discrete))
}

// worthDiving keeps to a child while its bound is near the least. Now and then, and always before
// there is a point, a dive on discrete choices goes on to the end.
func (s *Search) worthDiving(t *tree, child *node, discrete bool) bool {
	least, enough := t.least(), s.enough()
	if t == s.byLP && discrete && !math.IsInf(child.bound, 0) && (enough == infinity || t.nodes%divePeriod < diveNodes) {
		return !child.open() || child.depth < 2*len(child.lower)
	}
	return child.bound <= least || enough < infinity && child.bound < least+diveGap*(enough-least)
}
