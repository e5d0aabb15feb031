package bags

import (
	"math"
	"slices"

	"cliquelab/solver/internal/tolerance"
)

// Confined returns the model with finite implied ranges for its unbounded continuous variables, which keep every
// optimal point. That takes a feasible point nearest to the origin, and an objective in which the square of each
// unbounded variable outweighs its products. Otherwise it returns m.
//
// As |xy| <= (x² + y²)/2, the objective is at least a sum of parabolas a x² + b x, one for each variable. At an
// optimum none of them exceeds its own minimum by more than the point's value exceeds the sum of all minima.
func (m *Model) Confined() *Model {
	if !slices.ContainsFunc(m.Implied, Range.Unbounded) {
		return m
	}
	x := m.NearestOrigin()
	if !m.Allows(x, 0) {
		return m
	}
	a, b := make([]float64, len(x)), make([]float64, len(x))
	for _, t := range m.Objective.Linear {
		b[t.Index] += t.Coef
	}
	for _, t := range m.Objective.Quadratic {
		if t.I == t.J {
			a[t.I] += t.Coef - tolerance.Agreement*math.Abs(t.Coef) // far more than the rounding of the sum
		} else {
			a[t.I], a[t.J] = a[t.I]-math.Abs(t.Coef)/2, a[t.J]-math.Abs(t.Coef)/2
		}
	}
	value, size := Evaluate(m.Objective, x)
	room := value - m.Objective.Constant + tolerance.Agreement*size
	for v, r := range m.Implied {
		switch far := r.Reach(); {
		case a[v] > 0:
			room += b[v] * b[v] / (4 * a[v])
		case r.Unbounded():
			return m
		default:
			room += -a[v]*far*far + math.Abs(b[v])*far
		}
	}
	confined := &Model{Model: m.Model, Implied: slices.Clone(m.Implied)}
	for v, r := range m.Implied {
		if r.Unbounded() && !m.Variables[v].Integer {
			// A power of two with room to spare covers the rounding, and mostly survives an edit.
			far := math.Ldexp(4, math.Ilogb(1+math.Abs(b[v])/(2*a[v])+math.Sqrt(room/a[v])))
			confined.Implied[v] = Range{max(r.Lower, -far), min(r.Upper, far)}
		}
	}
	return confined
}

// NearestOrigin is the point within the bounds that is nearest to 0.
func (m *Model) NearestOrigin() []float64 {
	x := make([]float64, len(m.Variables))
	for i := range x {
		hull := m.Hull(i)
		x[i] = min(max(0, hull.Lower), hull.Upper)
	}
	return x
}
