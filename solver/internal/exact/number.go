package exact

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"cliquelab/solver/internal/rational"
	"cliquelab/solver/internal/tolerance"
)

const (
	// shortDecimal is the most digits of a decimal that is taken at its word. A float64 keeps
	// 15, but a rounded product too often looks like a decimal of that length.
	shortDecimal = 12
	// shortFraction bounds numerator times denominator. About one float64 in ten million is that
	// close to such a fraction by chance.
	shortFraction = 1e8
	// likelyFraction does so for a computed value. Such fractions lie about 1/likelyFraction apart, so
	// with tolerance.ExactLooksRational about one other number in a hundred is near one.
	likelyFraction = 1e11
)

// Typed returns the short decimal, or else the short fraction, that rounds to v. It returns nil if
// there is neither, as for a number that rounding has already changed, or if they differ.
func Typed(v float64) *big.Rat {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	if v == math.Trunc(v) && math.Abs(v) <= shortFraction {
		return rational.Decimal(v)
	}
	mantissa, _, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', -1, 64), "e")
	fraction := Near(v, 0)
	if len(mantissa) > shortDecimal+len(".") {
		return fraction
	}
	if decimal := rational.Decimal(v); fraction == nil || fraction.Cmp(decimal) == 0 {
		return decimal
	}
	return nil
}

// Near returns the first convergent of v's continued fraction that is within the tolerance once
// rounded, or nil if no short one is.
func Near(v, within float64) *big.Rat {
	p, q, ok := convergent(math.Abs(v), within, shortFraction)
	if !ok {
		return nil
	}
	return big.NewRat(int64(math.Copysign(p, v)), int64(q))
}

// LooksRational reports whether v, computed to nearly full precision, is a whole number or a
// fraction short enough to be told from chance.
func LooksRational(v float64) bool {
	size := math.Abs(v)
	within := tolerance.ExactLooksRational * max(1, size)
	_, _, ok := convergent(size, within, likelyFraction)
	return ok || math.Abs(size-math.Round(size)) <= within
}

// convergent finds the first convergent p/q within the tolerance of size, if it has pq <= limit.
func convergent(size, within, limit float64) (p, q float64, ok bool) {
	p, q, pBefore, qBefore := 1.0, 0.0, 0.0, 1.0
	for rest := size; ; {
		whole := math.Floor(rest)
		p, q, pBefore, qBefore = whole*p+pBefore, whole*q+qBefore, p, q
		if !(max(p, 1)*q <= limit) {
			return 0, 0, false
		}
		if math.Abs(p/q-size) <= within {
			return p, q, true
		}
		rest = 1 / (rest - whole)
	}
}

// Float returns the float64 nearest to r.
func Float(r *big.Rat) float64 {
	v, _ := OrZero(r).Float64()
	return v
}
