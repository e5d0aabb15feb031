package prove

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/rational"
	"cliquelab/solver/internal/tolerance"
)

// Rationals here follow package exact: none is ever changed, and nil is zero.
var one, minusOne, half = big.NewRat(1, 1), big.NewRat(-1, 1), big.NewRat(1, 2)

func add(a, b *big.Rat) *big.Rat { return exact.Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return exact.Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat { return exact.Mul(a, b) }
func quo(a, b *big.Rat) *big.Rat { return exact.Quo(a, b) }
func neg(a *big.Rat) *big.Rat    { return exact.Neg(a) }
func sign(a *big.Rat) int        { return exact.Sign(a) }
func exponent(a *big.Rat) int    { return exact.Exponent(a) }

// addScaled adds factor times x to y.
func addScaled(y []*big.Rat, factor *big.Rat, x []*big.Rat) {
	for i, v := range x {
		if v != nil && factor != nil {
			y[i] = add(y[i], mul(factor, v))
		}
	}
}

// decimal returns the shortest decimal of v, and zero if v is not finite.
func decimal(v float64) *big.Rat { return exact.OrNil(rational.Decimal(v)) }

// simple returns a fraction with a short denominator that is within a distance of v, and whether
// there is one.
func simple(v, within float64) (*big.Rat, bool) {
	whole := math.Round(v)
	part := exact.Near(v-whole, within+4*tolerance.Epsilon*math.Abs(v))
	return add(decimal(whole), part), part != nil && part.Denom().Cmp(big.NewInt(simpleDenominator)) <= 0
}

func floor(a *big.Rat) *big.Rat {
	if a == nil {
		return nil
	}
	return exact.OrNil(new(big.Rat).SetInt(new(big.Int).Div(a.Num(), a.Denom())))
}

// float returns about a 2^shift, even if a itself is beyond the range of floating point.
func float(a *big.Rat, shift int) float64 {
	if a == nil {
		return 0
	}
	if a.Num().IsInt64() && a.Denom().IsInt64() {
		return math.Ldexp(float64(a.Num().Int64())/float64(a.Denom().Int64()), shift)
	}
	f := new(big.Float).SetPrec(64).SetRat(a)
	v, _ := f.SetMantExp(f, shift).Float64()
	return v
}

// shifted returns v 2^shift exactly, and zero if v is not finite.
func shifted(v float64, shift int) *big.Rat {
	if v == 0 || math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	f := big.NewFloat(v)
	r, _ := f.SetMantExp(f, shift).Rat(nil)
	return r
}

func powerOfTen(k int) *big.Rat {
	p := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(k, -k))), nil))
	if k < 0 {
		return p.Inv(p)
	}
	return p
}

// floorTo rounds a down to a multiple of the largest power of ten below 2^shift.
func floorTo(a *big.Rat, shift int) *big.Rat {
	if a == nil {
		return nil
	}
	step := powerOfTen(int(math.Floor(float64(shift) * math.Log10(2))))
	count := new(big.Int).Mul(a.Num(), step.Denom())
	count.Div(count, new(big.Int).Mul(a.Denom(), step.Num()))
	return exact.OrNil(new(big.Rat).SetFrac(count.Mul(count, step.Num()), step.Denom()))
}

// rounded returns v 2^shift as a decimal, with so many bits after the point of v. All such numbers of
// one shift share a denominator, which keeps an exact factorisation short.
func rounded(v float64, shift, bits int) *big.Rat {
	switch {
	case math.Abs(v) < math.Ldexp(1, -bits):
		return nil
	case v < 0:
		return neg(rounded(-v, shift, bits))
	}
	return floorTo(shifted(v, shift), shift-bits)
}

func squareRoot(a *big.Rat) (*big.Rat, bool) {
	if sign(a) <= 0 {
		return nil, a == nil
	}
	root := new(big.Rat).SetFrac(new(big.Int).Sqrt(a.Num()), new(big.Int).Sqrt(a.Denom()))
	return root, mul(root, root).Cmp(a) == 0
}

// number spells a as the shorter of a fraction and a decimal.
func number(a *big.Rat) certificate.Number {
	if a == nil {
		return "0"
	}
	if a.IsInt() && a.Num().IsInt64() {
		return certificate.Number(a.RatString())
	}
	best := a.RatString()
	if places, finite := a.FloatPrec(); finite {
		plain := a.FloatString(places)
		whole := mul(a, powerOfTen(places)).Num().String()
		digits := strings.TrimRight(whole, "0")
		if len(plain) < len(best) {
			best = plain
		}
		if text := digits + "e" + strconv.Itoa(len(whole)-len(digits)-places); len(text)+4 < len(best) {
			best = text
		}
	}
	return certificate.Number(best)
}
