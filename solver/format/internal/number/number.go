package number

import (
	"math"
	"math/big"

	"cliquelab/solver/internal/rational"
	"cliquelab/solver/internal/tolerance"
)

const (
	// safeDigits is the length up to which a decimal is the shortest one of its float64.
	safeDigits, safeWhole = 15, 1e15
	// maxDigits and maxBits bound an exact number, numerator and denominator together. A longer one
	// is replaced by its float64.
	maxDigits = 2400
	maxBits   = 16384
)

// Number is a float64 that knows the exact value for which it stands. A file is first read with
// floats alone, and each operation only notes whether its result is still the shortest decimal of
// its float. If one is not, and the exact model is asked for, the file is read again with rationals.
type Number struct {
	Float float64
	// exact is nil if the value is the shortest decimal of Float.
	exact *value
}

// untracked stands for an exact value that was not computed.
var untracked = new(value)

// Of is the shortest decimal of v.
func Of(v float64) Number { return Number{Float: v} }

// Whole is an integer that takes part in exact arithmetic unless exact is nil.
func Whole(v int, exact *Exact) Number {
	if exact == nil {
		return Of(float64(v))
	}
	r := exact.newValue()
	r.SetInt64(int64(v))
	return Number{float64(v), r}
}

// Inf is infinity with a sign.
func Inf(sign int) Number { return Of(math.Inf(sign)) }

// Rounded is a result that has no exact value here, such as a square root.
func Rounded(v float64) Number { return Number{v, untracked} }

// Plain reports whether the value is known to be the shortest decimal of Float.
func (a Number) Plain() bool { return a.exact == nil }

// Tracked reports whether the value is held as a rational.
func (a Number) Tracked() bool { return a.exact != nil && a.exact != untracked }

// IsZero reports whether the value is known to be 0.
func (a Number) IsZero() bool {
	return a.Float == 0 && (a.Plain() || a.Tracked() && a.exact.Sign() == 0)
}

// Finite reports whether Float is a finite number.
func (a Number) Finite() bool { return math.Abs(a.Float) <= math.MaxFloat64 }

// Rat returns the value, which is nil unless it is finite.
func (a Number) Rat() *big.Rat {
	if a.Tracked() {
		return &a.exact.Rat
	}
	return rational.Decimal(a.Float)
}

// Near returns the same value with a float that was computed more carefully.
func (a Number) Near(v float64) Number {
	if a.Plain() && v != a.Float {
		return Rounded(v)
	}
	return Number{v, a.exact}
}

// Neg is -a.
func (a Number) Neg() Number {
	if a.Tracked() {
		r := a.exact.reading.newValue()
		r.Neg(&a.exact.Rat)
		a.exact = r
	}
	return Number{0 - a.Float, a.exact}
}

// Abs is |a|.
func (a Number) Abs() Number {
	if a.Float < 0 {
		return a.Neg()
	}
	return a
}

// Add is a + b.
func (a Number) Add(b Number) Number {
	switch {
	case b.IsZero():
		return a
	case a.IsZero():
		return b
	}
	v := a.Float + b.Float
	return combine(a, b, v, (*big.Rat).Add, a.Plain() && b.Plain() && isSum(a.Float, b.Float, v))
}

// Sub is a - b.
func (a Number) Sub(b Number) Number { return a.Add(b.Neg()) }

// Mul is a b.
func (a Number) Mul(b Number) Number {
	switch {
	case b == Of(1):
		return a
	case a == Of(1):
		return b
	}
	v := float64(a.Float * b.Float)
	return combine(a, b, v, (*big.Rat).Mul, a.Plain() && b.Plain() && isProduct(a.Float, b.Float, v))
}

// Div is a / b.
func (a Number) Div(b Number) Number {
	v := a.Float/b.Float + 0
	if b.Tracked() && b.exact.Sign() == 0 {
		return Rounded(v)
	}
	return combine(a, b, v, (*big.Rat).Quo, a.Plain() && b.Plain() && isProduct(v, b.Float, a.Float))
}

// Pow is a to the power b, which is exact if b is whole and the result not too long.
func (a Number) Pow(b Number) Number {
	v := math.Pow(a.Float, b.Float)
	if b.Float != math.Trunc(b.Float) || math.Abs(b.Float) > maxBits {
		return Rounded(v)
	}
	power := Whole(1, readingOf(a, b))
	for e, square := int(math.Abs(b.Float)), a; e > 0; e /= 2 {
		if e%2 == 1 {
			power = power.Mul(square)
		}
		square = square.Mul(square)
	}
	if b.Float < 0 {
		power = Of(1).Div(power)
	}
	return power.Near(v)
}

// Max is the greater of a and b. Where their floats are close, the exact values decide.
func Max(a, b Number) Number {
	if b.Float > a.Float {
		a, b = b, a
	}
	if !a.Finite() || a.Float-b.Float > tolerance.FloatsApart*math.Abs(a.Float) {
		return a
	}
	return combine(a, b, a.Float, func(z, x, y *big.Rat) *big.Rat {
		if x.Cmp(y) < 0 {
			return z.Set(y)
		}
		return z.Set(x)
	}, a.Plain() && b.Plain())
}

// Min is the lesser of a and b.
func Min(a, b Number) Number { return Max(a.Neg(), b.Neg()).Neg() }

// combine gives the result v of an operation its exact value.
func combine(a, b Number, v float64, operation func(z, x, y *big.Rat) *big.Rat, plain bool) Number {
	switch {
	case plain || !Of(v).Finite() || !a.Finite() || !b.Finite():
		return Of(v)
	case a.exact == untracked || b.exact == untracked || a.Plain() && b.Plain():
		return Rounded(v)
	}
	r := readingOf(a, b).newValue()
	if operation(&r.Rat, a.Rat(), b.Rat()); r.Num().BitLen()+r.Denom().BitLen() > maxBits {
		return Rounded(v)
	}
	return Number{v, r}
}

// decimal writes a short v as digits/unit, where unit is a power of ten. The product of two units is
// exact in a float64, so a quotient of safeDigits digits by it is correctly rounded.
func decimal(v float64) (digits, unit float64, ok bool) {
	const largestUnit = 1e11 // 1e22 is the last power of ten that a float64 holds
	for unit = 1; unit <= largestUnit; unit *= 10 {
		if digits = math.RoundToEven(v * unit); digits/unit == v {
			return digits, unit, math.Abs(digits) < safeWhole
		}
	}
	return 0, 1, false
}

// isProduct reports whether the shortest decimals of a and b are seen to multiply to that of v.
func isProduct(a, b, v float64) bool {
	if math.Abs(a) == 1 || math.Abs(b) == 1 || a == 0 || b == 0 {
		return a*b == v
	}
	m, unitA, okA := decimal(a)
	n, unitB, okB := decimal(b)
	return okA && okB && math.Abs(m*n) < safeWhole && m*n/(unitA*unitB) == v
}

// isSum is isProduct for a sum.
func isSum(a, b, v float64) bool {
	m, unitA, okA := decimal(a)
	n, unitB, okB := decimal(b)
	unit := max(unitA, unitB)
	m, n = m*(unit/unitA), n*(unit/unitB)
	return okA && okB && math.Abs(m)+math.Abs(n) < safeWhole && (m+n)/unit == v
}
