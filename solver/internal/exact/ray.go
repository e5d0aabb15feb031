package exact

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/rational"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// Escapes reports whether the objective falls without limit along a feasible ray from the feasible
// point x. The direction d is guessed from x, which a search has carried far out, and checked in
// rationals. Being rational, it has multiples that keep integers whole.
func Escapes(p *qop.Problem, x []float64) bool {
	far := max(slices.Max(x), -slices.Min(x))
	if math.IsNaN(far) || math.IsInf(far, 0) {
		return false
	}
	for _, within := range [...]float64{tolerance.ExactFineNoise, tolerance.ExactCoarseNoise, tolerance.ExactRay} {
		if d := direction(p, x, far, within); d != nil && d.escapes(p, x) {
			return true
		}
	}
	return false
}

// ray is a direction, with 0 at the constant node.
type ray []*big.Rat

func direction(p *qop.Problem, x []float64, far, within float64) ray {
	d := ray{new(big.Rat)}
	for i := 1; i < len(x); i++ {
		v := Near(x[i]/far, within)
		if v == nil || v.Sign() < 0 && !p.Node(i).Free {
			return nil
		}
		d = append(d, v)
	}
	return d
}

func (d ray) escapes(p *qop.Problem, x []float64) bool {
	for _, c := range p.Constraints {
		var drift *big.Rat
		for _, t := range c.Linear {
			drift = Add(drift, Mul(rational.Decimal(t.Coef), d[t.Index]))
		}
		curvature, slope, _ := d.along(c.Matrix, x)
		if drift != nil || curvature > 0 || Sign(slope) > 0 || !c.Inequality && (curvature < 0 || Sign(slope) < 0) {
			return false
		}
	}
	// x is feasible only within a tolerance, so a slope that depends on it must stand clear of that.
	curvature, slope, size := d.along(p.Objective, x)
	return curvature < 0 || curvature == 0 && Float(slope) < -tolerance.ExactRay*size
}

// along expands a form at x + td. It returns the sign of d'Qd, the slope x'Qd and the size of its terms.
func (d ray) along(matrix []qop.Entry, x []float64) (curvature int, slope *big.Rat, size float64) {
	var terms []Term
	for _, e := range matrix {
		v := rational.Decimal(e.Value)
		if terms = append(terms, Term{e.I, Mul(v, d[e.J])}); e.I != e.J {
			terms = append(terms, Term{e.J, Mul(v, d[e.I])})
		}
	}
	image := NewVector(terms...)
	for _, t := range image {
		size += math.Abs(Float(t.Value) * x[t.Index])
	}
	slope = image.Dot(func(i int) *big.Rat { return rational.Decimal(x[i]) })
	return Sign(image.Dot(func(i int) *big.Rat { return d[i] })), slope, size
}
