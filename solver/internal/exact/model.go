package exact

import (
	"math"
	"math/big"

	"cliquelab/solver/qop"
)

// Evaluate returns the objective of m at x, with each number of m read by Typed. It returns nil
// unless x is exactly feasible and Typed reads all the numbers that matter.
func Evaluate(m *qop.Model, x []*big.Rat) *big.Rat {
	for i, v := range m.Variables {
		off := v.SemiContinuous && x[i].Sign() == 0
		if v.Integer && !x[i].IsInt() || !off && !within(x[i], v.Lower, v.Upper) {
			return nil
		}
	}
	for _, row := range m.Rows {
		if body := polynomialAt(row.Body, x); body == nil || !within(body, row.Lower, row.Upper) {
			return nil
		}
	}
	return polynomialAt(m.Objective, x)
}

func within(v *big.Rat, lower, upper float64) bool {
	inside := func(side float64, outwards int) bool {
		if math.IsInf(side, outwards) {
			return true
		}
		bound := Typed(side)
		return bound != nil && v.Cmp(bound) != outwards
	}
	return inside(lower, -1) && inside(upper, 1)
}

func polynomialAt(p qop.Polynomial, x []*big.Rat) *big.Rat {
	sum := Typed(p.Constant)
	read := sum != nil
	add := func(coef float64, product *big.Rat) {
		if read && Sign(product) != 0 {
			c := Typed(coef)
			sum, read = Add(sum, Mul(c, product)), c != nil
		}
	}
	for _, t := range p.Linear {
		add(t.Coef, x[t.Index])
	}
	for _, t := range p.Quadratic {
		add(t.Coef, Mul(x[t.I], x[t.J]))
	}
	if !read {
		return nil
	}
	return new(big.Rat).Set(OrZero(sum)) // The caller may change it.
}
