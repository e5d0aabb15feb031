package refine

import (
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// A box is given up when more than so many relaxations on the way to it have failed or stalled.
	mostFailures = 4
	// A split leaves at least this share of the range on either side.
	leastShare = 0.1
	// pointWeight is what a continuous variable's distance from the point counts for, beside its variance.
	pointWeight = 0.01
)

// culprit returns the variable at which to split the box, or -1: the one that keeps regions from growing
// or, failing that, the one whose products the relaxation can get most wrong.
func (c *cover) culprit() int {
	scores := make([]float64, len(c.x))
	for _, r := range c.regions {
		if r.blocked && r.obstacle >= 0 {
			scores[r.obstacle] += max(0, c.open(r))
		}
	}
	if v := c.highest(scores); v >= 0 && scores[v] >= c.gap()/8 {
		return v
	}
	clear(scores)
	for b := range c.tree.Bags {
		sum := 0.0
		for _, v := range c.tree.Bags[b].Variables {
			sum += c.deviation(v)
		}
		for _, v := range c.tree.Bags[b].Variables {
			scores[v] += sum * c.deviation(v)
		}
	}
	return c.highest(scores)
}

// deviation is about the standard deviation of v in the relaxation's solution, in units of its range.
// A mean outside the domain counts too.
func (c *cover) deviation(v int) float64 {
	spread := c.spread(v, c.x[v])
	if domain := &c.model.Variables[v]; !domain.Integer && !domain.SemiContinuous {
		spread = pointWeight*spread + c.spread(v, c.relaxation.Mean[v])
	}
	return math.Sqrt(spread)
}

// highest returns the variable of highest positive score that can still be split, or -1.
func (c *cover) highest(scores []float64) int {
	best, most := -1, 0.0
	for v, score := range scores {
		r, domain := c.model.Implied[v], &c.model.Variables[v]
		discrete := domain.SemiContinuous || domain.Integer && domain.Lower < domain.Upper
		if score > most && (discrete || r.Upper-r.Lower > tolerance.EstimateNarrow*c.owner.widths[v]) {
			best, most = v, score
		}
	}
	return best
}

// bisect halves the widest range of a box whose relaxation failed.
func (s *search) bisect(n *node, m *bags.Model) {
	widest, most := -1, 0.0
	for v := range m.Variables {
		if hull := m.Hull(v); (hull.Upper-hull.Lower)/s.widths[v] > most && !hull.Unbounded() {
			widest, most = v, (hull.Upper-hull.Lower)/s.widths[v]
		}
	}
	if n.failures++; widest < 0 || n.failures > mostFailures || n.lower == -infinity {
		s.floor = min(s.floor, n.lower)
		return
	}
	s.split(n, widest, m.Variables[widest], m.Hull(widest).Lower/2+m.Hull(widest).Upper/2)
}

func (s *search) branch(n *node) {
	c := n.cover
	v := c.culprit()
	// Splits mend what a relaxation leaves out, and seldom what it was not solved to.
	if r := c.relaxation; r.Value-r.Bound > (s.upper-r.Bound)/2 {
		n.failures++
	}
	if v < 0 || n.failures > mostFailures {
		s.floor = min(s.floor, n.lower)
		return
	}
	domain := c.model.Variables[v]
	if r := c.model.Implied[v]; !domain.SemiContinuous && !domain.Integer {
		domain.Lower, domain.Upper = r.Lower, r.Upper
	}
	n.touches[0] = c.x
	s.split(n, v, domain, c.relaxation.Mean[v])
}

// split replaces a box by two, in which variable v has the parts of its domain below and above a value.
// A semi-continuous variable is off in one and on in the other.
func (s *search) split(n *node, v int, domain qop.Variable, at float64) {
	below, above := domain, domain
	below.SemiContinuous, above.SemiContinuous = false, false
	margin := leastShare * (domain.Upper - domain.Lower)
	if margin == infinity {
		margin = leastShare * s.widths[v]
	}
	switch {
	case domain.SemiContinuous:
		below.Lower, below.Upper = 0, 0
	case domain.Integer:
		below.Upper = math.Floor(min(max(at, domain.Lower), domain.Upper-1))
		above.Lower = below.Upper + 1
	default:
		below.Upper = min(max(at, domain.Lower+margin), domain.Upper-margin)
		above.Lower = below.Upper
	}
	for _, part := range []qop.Variable{below, above} {
		child := &node{domains: slices.Clone(n.domains), lower: n.lower, touches: n.touches, failures: n.failures}
		child.domains[v] = part
		s.push(child)
	}
}
