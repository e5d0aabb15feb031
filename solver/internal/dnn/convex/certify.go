package convex

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// certify reports whether the trial multipliers prove the feasible point s.x optimal, and if so
// records their bound and puts s.x in the units that the model came in.
func (s *Solver) certify(ctx context.Context, relative float64) bool {
	m := &s.model
	value, size := m.Objective.Bilinear(s.x, s.x)
	bound := s.bound(ctx)
	if len(s.program.forms.at(0)) == 0 {
		bound = 0
	}
	// An objective whose terms all vanish has no scale of its own but the units.
	allowed := relative * size
	if size < tolerance.Rounding {
		allowed = tolerance.Cancelled
	}
	if !(math.Abs(value-bound) <= allowed) {
		return false
	}
	s.result.Bound = bound*m.Weight + m.constant - tolerance.Rounding*math.Abs(m.constant)
	floats.Mul(s.x, m.Unit)
	return true
}

// bound returns the least value over all u of the Lagrangian L = f - z'g at the trial
// multipliers, less its rounding, or minus infinity.
// L is a convex quadratic, so with gradient r and Hessian H there its least value is L - r'H⁻¹r/2.
func (s *Solver) bound(ctx context.Context) float64 {
	g, h, trial := &s.program, &s.matrix, &s.trial
	bound := g.evaluate(s.value, s.gradient, trial.u, trial.z) - linalg.Dot(trial.z, s.value)
	terms := s.linearPart()
	g.lagrangianHessian(h, trial.z)
	if !h.factorSemidefinite(ctx) {
		return math.Inf(-1)
	}
	residual := s.gradient[:g.n]
	for j, r := range residual {
		row, inverse := h.row(j)
		if residual[j] = (r - linalg.Dot(row, residual)) * inverse; inverse == 0 {
			bound -= math.Abs(r * trial.u[j])
		}
	}
	if !s.level(residual) {
		return math.Inf(-1)
	}
	return bound - linalg.Dot(residual, residual) - tolerance.Rounding*terms
}

// linearPart sets s.linear to the Lagrangian's gradient at u = 0, with the sizes of its terms. It
// returns the size of all the Lagrangian's terms at the trial point.
func (s *Solver) linearPart() (terms float64) {
	g, u, z := &s.program, s.trial.u, s.trial.z
	s.linear, s.linearSize = linalg.Zeros(s.linear, g.n+1), linalg.Zeros(s.linearSize, g.n+1)
	for c, i := range g.signed {
		for _, t := range g.nodes.at(i) {
			s.linear[t.Index] -= z[c] * t.Coef
			s.linearSize[t.Index] += z[c] * t.Size
			terms += z[c] * t.Size * math.Abs(u[t.Index])
		}
	}
	for k := range g.forms.len() {
		weight := 1.0
		if k > 0 {
			weight = z[len(g.signed)+k-1]
		}
		for _, e := range g.forms.at(k) {
			if e.i == g.n {
				s.linear[e.j] += weight * e.value
				s.linearSize[e.j] += weight * e.size
			}
			terms += weight * e.size * math.Abs(u[e.i]*u[e.j])
		}
	}
	return terms
}

// level reports whether the Lagrangian has no slope along the directions in which it has no
// curvature, given L⁻¹r. Far out, rounding would hide a slope in r, so the linear part has the last
// word; but the factor's raised diagonal blurs that, so r may vouch for a slope that is nearly nil.
func (s *Solver) level(residual []float64) bool {
	h, slope, size := &s.matrix, s.linear, s.linearSize
	for i := range h.n {
		row, inverse := h.row(i)
		slope[i] -= linalg.Dot(row, slope)
		terms := size[i] + linalg.AbsDot(row, size)
		if inverse == 0 || tolerance.FlatPivot*h.size[i]*inverse*inverse > 1 {
			allowed := tolerance.Cancelled
			if inverse > 0 && math.Abs(residual[i]) <= tolerance.Cancelled*terms*inverse {
				allowed = tolerance.Doubtful
			}
			if !(math.Abs(slope[i]) <= allowed*terms) {
				return false
			}
			inverse = 0
		}
		slope[i], size[i] = slope[i]*inverse, max(size[i], math.Abs(slope[i]))*inverse
	}
	return true
}
