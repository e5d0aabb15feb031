package solver

import (
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
)

// largestWhole bounds the coefficients that are taken for whole numbers.
const largestWhole = 1 << 40

// step is objectiveStep of the load's base problem.
func (l *load) step() float64 {
	if !l.stepKnown {
		l.stepSize, l.stepKnown = objectiveStep(l.base), true
	}
	return l.stepSize
}

// objectiveStep returns a number of which the objective is a multiple at every feasible point, or 0:
// the greatest common divisor of the coefficients, if they and all their nodes are whole.
func objectiveStep(p *clique.Problem) float64 {
	if p.Anchor == clique.NoAnchor {
		return 0
	}
	whole := wholeNodes(p)
	divisor := int64(0)
	for i := range p.N {
		for j := i; j < p.N; j++ {
			coef := math.Abs(p.Q[i*p.N+j])
			if i != j {
				coef *= 2
			}
			if coef == 0 {
				continue
			}
			if !whole[i] || !whole[j] || coef != math.Trunc(coef) || coef > largestWhole {
				return 0
			}
			for next := int64(coef); next != 0; {
				divisor, next = next, divisor%next
			}
		}
	}
	return float64(divisor)
}

// wholeNodes marks the anchor, the integers, and both nodes of a binary: x + s = 1 with xs = 0.
func wholeNodes(p *clique.Problem) []bool {
	whole := slices.Clone(p.Integer)
	whole[p.Anchor] = true
	products := make(map[[2]int]bool, len(p.Products))
	for _, pair := range p.Products {
		products[pair] = true
	}
	for _, row := range p.Linear {
		if len(row) != 3 {
			continue
		}
		for k, one := range row {
			x, s := row[(k+1)%3], row[(k+2)%3]
			if one.Index == p.Anchor && one.Coef != 0 && x.Coef == -one.Coef && s.Coef == -one.Coef &&
				products[[2]int{min(x.Index, s.Index), max(x.Index, s.Index)}] {
				whole[x.Index], whole[s.Index] = true, true
			}
		}
	}
	return whole
}

// roundingMargin is how far past a multiple of step a bound must be, to be rounded up to the next.
func roundingMargin(bound, step float64) float64 { return 1e-5*step + meeting*math.Abs(bound) }
