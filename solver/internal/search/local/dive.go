package local

import (
	"context"
	"math"
	"math/rand/v2"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/tolerance"
)

// A dive gives up after this many dead ends.
const deadEnds = 40

// Steering says how a dive chooses between two branches.
type Steering struct {
	// Guide is a point to stay near, or nil to round the relaxed point.
	Guide []float64
	// Deviation is the chance of taking the other branch first. Random may be nil if Deviation is 0.
	Deviation float64
	Random    *rand.Rand
}

type dive struct {
	Steering
	failures int
}

// branch narrows the range of one node.
type branch struct {
	node         int
	lower, upper float64
}

// Descend moves y to a local minimum, settling products and integers depth first. It reports
// whether y is nearly feasible, and so worth polishing. It leaves m's bounds as they were.
func (s *Solver) Descend(ctx context.Context, m *scaled.Model, y []float64, steering Steering) bool {
	s.dive = dive{Steering: steering}
	return s.descend(ctx, m, y)
}

func (s *Solver) descend(ctx context.Context, m *scaled.Model, y []float64) bool {
	if !s.relax(ctx, m, y) {
		s.dive.failures++
		return false
	}
	branches, open := s.dive.choose(m, y, s.Ray)
	if !open {
		return true
	}
	for _, b := range branches {
		if s.dive.failures > deadEnds || s.Left() < 0 || ctx.Err() != nil {
			break
		}
		lower, upper := m.Lower[b.node], m.Upper[b.node]
		m.Lower[b.node], m.Upper[b.node] = max(lower, b.lower), min(upper, b.upper)
		found := s.descend(ctx, m, y)
		m.Lower[b.node], m.Upper[b.node] = lower, upper
		if found {
			return true
		}
	}
	return false
}

// choose returns the branches, the preferred one first, of the open choice that y has most nearly
// made. A product must also hold along the ray, if there is one.
func (d *dive) choose(m *scaled.Model, y, ray []float64) (branches [2]branch, open bool) {
	at := func(i int) float64 {
		if len(ray) > 0 && ray[i] > tolerance.Settled*linalg.MaxAbs(ray) {
			return y[i] + 1
		}
		return y[i]
	}
	guide := d.Guide
	if guide == nil {
		guide = y
	}
	least := math.Inf(1)
	for _, pair := range m.Products {
		i, j := pair[0], pair[1]
		if small := min(at(i), at(j)); small > tolerance.Settled && small/(at(i)+at(j)) < least {
			least = small / (at(i) + at(j))
			if guide[j] < guide[i] {
				i, j = j, i
			}
			branches = [2]branch{{node: i}, {node: j}}
		}
	}
	for _, i := range m.Integers {
		x := y[i] * m.Unit[i]
		if fraction := math.Abs(x - math.Round(x)); fraction > tolerance.Settled && fraction < least {
			least = fraction
			branches = [2]branch{{i, math.Inf(-1), math.Floor(x) / m.Unit[i]}, {i, math.Ceil(x) / m.Unit[i], math.Inf(1)}}
			if guide[i]*m.Unit[i] > math.Floor(x)+0.5 {
				branches[0], branches[1] = branches[1], branches[0]
			}
		}
	}
	if d.Deviation > 0 && d.Random.Float64() < d.Deviation {
		branches[0], branches[1] = branches[1], branches[0]
	}
	return branches, !math.IsInf(least, 1)
}
