package branch

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/lp/simplex"
	"cliquelab/solver/internal/tolerance"
)

const (
	// A split is probed until each half has been seen reliable times. At most maxProbes are probed
	// at a node, and none after lookahead in a row that were no better.
	reliable, maxProbes, lookahead = 3, 12, 5
	// A box is bounded again, rather than split, after tightening takes this share off a range.
	shrinkage = 0.2
	// maxVisits limits how often one box is bounded.
	maxVisits = 25
	// Below the root a box that shrinks is bounded at most maxShrinks times.
	maxShrinks = 3
	// Tightening by LPs gets one part in tighteningParts of the tree's work, and probing one in probingParts.
	tighteningParts, probingParts = 4, 2
	// Breaking ties may cost the share tieShare of the gap that is aimed at.
	tieShare = 0.01
)

// visitLinear bounds a node by the LP, and then discards, tightens or splits it.
func (s *Search) visitLinear(ctx context.Context, n *node, work int64) {
	t, l := s.byLP, s.linear
	if !s.propagate(n.box) {
		s.recordGain(n, infinity)
		return
	}
	if n.depth == 0 {
		s.m.root = n.clone()
	}
	basis, _ := n.warm.(*simplex.Basis)
	l.enter(ctx, box{s.propagator.Lower, s.propagator.Upper}, basis)
	e := nodeEffort
	if n.depth == 0 {
		e = rootEffort
	}
	if s.best.point != nil && (n.depth == 0 || n.visits > 0 || basis == nil) {
		l.addTangents(s.m.point(s.best.point))
	}
	l.deadline = l.work() + work
	v := s.boundLinear(ctx, n.bound, e)
	l.deadline = math.MaxInt64
	s.recordGain(n, v.bound)
	if v.paused && n.bound > -infinity {
		// A loop that is resumed must also earn its place against the rounds before the pause.
		share, _ := s.gapClosed(n.bound, v.bound)
		if n.idle++; share > e.gain {
			n.idle = 0
		}
		v.paused = n.idle < e.patience
	}
	if n.bound = max(n.bound, v.bound); s.prune(t, n) {
		return
	}
	basis = l.lp.Save()
	if n.warm, n.warmBytes = basis, basis.Bytes(); v.paused || ctx.Err() != nil {
		s.runHeuristics(ctx, n, l.lp.X, false, false)
		t.dive = append(t.dive, n)
		return
	}
	n.visits++

	x, shares := slices.Clone(l.lp.X[:len(s.m.variables)]), l.errorShares()
	splits := s.m.discreteSplits(n.box, x, shares)
	discrete := len(splits) > 0
	if !discrete {
		splits = s.m.rangeSplits(n.box, x, shares)
	}
	improvements := s.best.improvements
	if s.runHeuristics(ctx, n, x, !discrete, len(splits) == 0); s.prune(t, n) {
		return
	}
	before := n.clone()
	if !s.tighten(ctx, n, !discrete) {
		return
	}
	uncut := len(splits) == 0 && !v.exhausted
	tighter := shrunk(before, n.box) && (n.depth == 0 || !discrete && n.visits < maxShrinks)
	if (uncut || tighter || s.best.improvements > improvements) && n.visits < maxVisits {
		t.dive = append(t.dive, n)
		return
	}
	if len(splits) == 0 {
		s.splitBlindly(t, n, x)
		return
	}
	chosen, bounds := s.probe(ctx, n, splits)
	s.branch(t, n, chosen, bounds)
}

// boundLinear runs the cutting loop on the objective, in a box whose bound so far is known.
func (s *Search) boundLinear(ctx context.Context, known float64, e effort) cutOutcome {
	enough, slack := s.enough(), tolerance.Gain*math.Abs(known-s.m.constant)
	if enough < infinity {
		slack = max(tieShare*s.gap, tolerance.Slight*(enough-known)/10, tolerance.Slight*s.m.step)
	}
	if known == -infinity {
		slack = tolerance.Slight * s.m.step / 10
	}
	v := s.linear.minimise(ctx, s.m.objective, enough-s.m.constant, slack, e)
	if v.bound >= enough-s.m.constant {
		v.bound = max(v.bound+s.m.constant, enough)
	} else {
		v.bound += s.m.constant
	}
	return v
}

// tighten narrows a node by the reduced costs and, where that is due, by LPs. It reports whether
// anything is left.
func (s *Search) tighten(ctx context.Context, n *node, spatial bool) bool {
	l := s.linear
	l.tightenByCosts(n.box, s.cutoff())
	allowance := s.byLP.work/tighteningParts - s.tightening
	if n.depth == 0 {
		allowance += rootAllowance
	}
	if allowance > 0 && (n.depth == 0 || spatial || n.bound == -infinity) {
		begun := l.work()
		l.deadline = begun + allowance + rootAllowance/10
		left := l.tightenByLP(ctx, n.box, s.m.worthTightening(n.box), s.cutoff())
		l.deadline, s.tightening = math.MaxInt64, s.tightening+l.work()-begun
		if !left {
			return false
		}
	}
	return s.propagate(n.box)
}

// worthTightening lists the variables whose bounds enter cuts, those with open ranges first.
func (m *model) worthTightening(b box) []int {
	matters := make([]bool, len(m.variables))
	for _, t := range m.products {
		matters[t[0]], matters[t[1]] = true, true
	}
	for _, pair := range m.Pairs {
		matters[pair[0]], matters[pair[1]] = true, true
	}
	var open, closed []int
	for i, v := range m.variables {
		switch width := b.upper[i] - b.lower[i]; {
		case v.node < 0 || m.binary(i):
		case width == infinity && (matters[i] || v.integer):
			open = append(open, i)
		case matters[i] && width > tolerance.Resolution*max(-b.lower[i], b.upper[i]):
			closed = append(closed, i)
		}
	}
	return append(open, closed...)
}

func shrunk(before, after box) bool {
	for i, lower := range before.lower {
		if after.upper[i]-after.lower[i] < (1-shrinkage)*(before.upper[i]-lower) {
			return true
		}
	}
	return false
}

// gapClosed returns the share of a node's gap that a bound closes, and whether that means anything.
func (s *Search) gapClosed(from, to float64) (share float64, known bool) {
	gap := s.enough() - from
	if s.enough() == infinity {
		gap = assumedGap * math.Abs(from-s.m.constant)
	}
	switch {
	case from == -infinity && to > from, to == infinity:
		return 1, true
	case from == -infinity || !(gap > 0):
		return 0, false
	}
	return min(max(to-from, 0)/gap, 1), true
}

// recordGain records what the split that made a node gained.
func (s *Search) recordGain(n *node, bound float64) {
	if share, known := s.gapClosed(n.bound, bound); known {
		s.costs.record(n.key, n.distance, share)
	}
	n.distance = 0
}

// probe is reliability branching: it bounds both halves of the splits whose pseudocosts are still
// unsure, and returns the best split with the bounds of its halves.
func (s *Search) probe(ctx context.Context, n *node, splits []split) (best split, bounds [2]float64) {
	s.costs.rank(splits)
	basis, _ := n.warm.(*simplex.Basis)
	best, bounds = splits[0], [2]float64{n.bound, n.bound}
	best.score = -1
	probes, idle, begun := 0, 0, s.spent()
	for _, c := range splits {
		found := [2]float64{n.bound, n.bound}
		unsure := min(s.costs.counts[c.keys[0]], s.costs.counts[c.keys[1]]) < reliable
		affordable := s.probing+s.spent()-begun < s.byLP.work/probingParts+rootAllowance
		if unsure && affordable && len(splits) > 1 && probes < maxProbes && ctx.Err() == nil {
			var gains [2]float64
			for side, h := range c.halves {
				if found[side] = infinity; s.propagate(h.apply(n.box)) {
					s.linear.enter(ctx, box{s.propagator.Lower, s.propagator.Upper}, basis)
					found[side] = max(n.bound, s.boundLinear(ctx, n.bound, probeEffort).bound)
				}
				gains[side], _ = s.gapClosed(n.bound, found[side])
				s.costs.record(c.keys[side], h.distance, gains[side])
			}
			probes, c.score = probes+1, merit(c, gains)
			if c.halves[0].distance, c.halves[1].distance = 0, 0; c.discrete && max(found[0], found[1]) >= s.enough() {
				c.score = infinity
			}
		}
		if idle++; c.score > best.score {
			best, bounds, idle = c, found, 0
		}
		if idle >= lookahead || best.score == infinity {
			break
		}
	}
	s.probing += s.spent() - begun
	return best, bounds
}
