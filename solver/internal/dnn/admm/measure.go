package admm

import (
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// Measures describes an iterate. The objectives and ViolationCost are in the caller's units.
type Measures struct {
	// Primal is the objective at X, and Dual that of the multipliers; neither is a bound.
	Primal, Dual float64
	// Bound is a safe lower bound: minus infinity if there is none, infinity if no Y is feasible.
	Bound float64
	// ViolationCost prices X's violations by their multipliers: the optimum may exceed Primal by about that.
	ViolationCost float64
	// PrimalResidual is X's largest violation, DualResidual the largest error in C = S + multipliers,
	// and Size is X's largest entry, all in the scaled problem.
	PrimalResidual, DualResidual, Size float64
}

// Measure judges the present iterate, at about a third of the cost of an iteration.
func (s *Solver) Measure() Measures {
	g := s.g
	m := Measures{Primal: linalg.LongDot(g.cost, s.x)}
	m.DualResidual = s.rho * linalg.MaxAbs(s.f[:len(s.x)]) / relaxation
	for k, v := range s.x {
		if violation := math.Abs(g.kinds[k].nearest(v) - v); violation > 0 {
			m.PrimalResidual = max(m.PrimalResidual, violation)
			m.ViolationCost += violation * s.rho * math.Abs(g.kinds[k].nearest(s.target[k])-s.target[k])
		}
	}
	for k, row := range g.Rows {
		violation := 0.0
		for _, e := range row.Elements {
			violation += e.Value * s.x[e.Column]
		}
		if violation > 0 || row.Equality {
			m.PrimalResidual = max(m.PrimalResidual, math.Abs(violation))
			m.ViolationCost += s.rho * math.Abs(violation*s.multiplier(k))
		}
	}
	m.Dual, m.Bound = s.rho*(1-s.target[0]), s.bound(1)
	if loss := m.Dual - m.Bound; loss < math.Inf(1) && loss > 0 {
		s.bias = min(max(m.ViolationCost/(2*loss), 1/widestBias), widestBias)
	}
	// An empty polyhedron sends the multipliers along a ray, which proves 0 > 0 without the objective.
	if m.Dual > m.Primal && m.PrimalResidual > tolerance.EmptyResidual && s.bound(0) > 0 {
		m.Bound = math.Inf(1)
	}
	shrink := g.emphasis * g.emphasis
	m.PrimalResidual, m.DualResidual, m.Size = m.PrimalResidual*shrink, m.DualResidual/shrink, max(1, shrink*linalg.MaxAbs(s.x[1:]))
	m.Primal, m.Dual, m.Bound, m.ViolationCost = m.Primal*g.Unit, m.Dual*g.Unit, m.Bound*g.Unit, m.ViolationCost*g.Unit
	return m
}

// bound returns a lower bound on weight <C, Y>. The multipliers N of the entries and mu of the rows
// have the right signs by construction, so on the feasible set the objective is at least <S, Y> for
// S = weight C - N + sum(mu A), however far they are from optimal.
func (s *Solver) bound(weight float64) float64 {
	g, slack := s.g, s.scratch
	size := 0.0
	for k, t := range s.target {
		n := s.rho * (g.kinds[k].nearest(t) - t)
		if k == 0 {
			n = 0
		}
		slack[k] = weight*g.cost[k] - n
		size += weight*g.cost[k]*g.cost[k] + n*n
	}
	for k, row := range g.Rows {
		if mu := s.rho * s.multiplier(k); mu != 0 {
			for _, e := range row.Elements {
				slack[e.Column] += mu * e.Value
				size += mu * e.Value * mu * e.Value
			}
		}
	}
	s.Work += s.cone.work()/3 + int64(10*len(s.z))
	noise := tolerance.Epsilon * float64(len(g.Nodes)) * math.Sqrt(size)
	if bound := s.cone.least(slack, g.trace, noise); bound < math.Inf(1) {
		return bound
	}
	return math.Inf(-1)
}

// Multipliers returns the dual iterate in the caller's units: the entries of N, and a number for
// each quadratic constraint, such that Q - N + sum(mu M) is nearly PSD on the face once the value is
// taken off the separator.
func (s *Solver) Multipliers() (n []qop.Entry, mu []float64) {
	g := s.g
	for a, i := range g.Nodes {
		for b, j := range g.Nodes[:a] {
			k := lmi.Position(a, b)
			if v := g.kinds[k].nearest(s.target[k]) - s.target[k]; v != 0 && j != clique.NoSeparator {
				v *= s.rho * g.Unit / (g.scale[i] * g.scale[j] * lmi.Weight(a, b))
				n = append(n, qop.Entry{I: min(i, j), J: max(i, j), Value: v})
			}
		}
	}
	mu = make([]float64, len(g.p.Quadratic))
	row := 0
	for k := range mu {
		if g.face.Absorbed(k) {
			continue
		}
		if norm := g.Rows[row].norm; norm > 0 {
			mu[k] = s.rho * s.multiplier(row) * g.Unit / norm
		}
		row++
	}
	return n, mu
}
