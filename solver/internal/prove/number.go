package prove

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"cliquelab/solver/certificate"
)

// Rationals here are never changed once made, and zero is always nil, so vectors copy cheaply.

var (
	one      = big.NewRat(1, 1)
	minusOne = big.NewRat(-1, 1)
)

func orNil(a *big.Rat) *big.Rat {
	if a == nil || a.Sign() == 0 {
		return nil
	}
	return a
}

func sign(a *big.Rat) int {
	if a == nil {
		return 0
	}
	return a.Sign()
}

func add(a, b *big.Rat) *big.Rat {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return orNil(new(big.Rat).Add(a, b))
}

func mul(a, b *big.Rat) *big.Rat {
	switch {
	case a == nil || b == nil:
		return nil
	case a == one:
		return b
	case b == one:
		return a
	}
	return new(big.Rat).Mul(a, b)
}

func neg(a *big.Rat) *big.Rat {
	if a == nil {
		return nil
	}
	return new(big.Rat).Neg(a)
}

func sub(a, b *big.Rat) *big.Rat { return add(a, neg(b)) }

func quo(a, b *big.Rat) *big.Rat {
	if a == nil {
		return nil
	}
	return new(big.Rat).Quo(a, b)
}

// addScaled adds factor times x to y.
func addScaled(y []*big.Rat, factor *big.Rat, x []*big.Rat) {
	if factor == nil {
		return
	}
	for i, v := range x {
		if v != nil {
			y[i] = add(y[i], mul(factor, v))
		}
	}
}

// read returns what a coefficient of the problem means to the checker.
func read(v float64) *big.Rat { return orNil(certificate.Exact(v)) }

func bits(a *big.Rat) int {
	if a == nil {
		return 0
	}
	return a.Num().BitLen() + a.Denom().BitLen()
}

// tiny is the exponent of zero.
const tiny = math.MinInt32 / 2

// exponent returns log2 |a|, give or take 1.
func exponent(a *big.Rat) int {
	if a == nil {
		return tiny
	}
	return a.Num().BitLen() - a.Denom().BitLen()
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
	return orNil(new(big.Rat).SetFrac(count.Mul(count, step.Num()), step.Denom()))
}

// rounded returns v 2^shift as a short decimal, for v of size about 1. All such numbers of one shift
// share a denominator, which keeps an exact factorisation short.
func rounded(v float64, shift int) *big.Rat {
	if math.Abs(v) < math.Ldexp(1, -multiplierBits) {
		return nil
	}
	return floorTo(shifted(v, shift), shift-multiplierBits)
}

// number spells a as the shorter of a fraction and a decimal.
func number(a *big.Rat) certificate.Number {
	if a == nil {
		return "0"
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
