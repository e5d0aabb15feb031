package exercise

import (
	"math/big"
	"strings"
)

// enoughDigits is the number of significant digits from which a rounded decimal is right.
const enoughDigits = 3

// typed is a number as a student wrote it.
type typed struct {
	value *big.Rat
	// unit is the worth of a decimal's last place, and nil for a fraction or any other expression.
	unit   *big.Rat
	digits int
	// grouped says that its comma may have been meant to mark thousands.
	grouped bool
	// tenfold says that it was written as a power of 10.
	tenfold bool
}

// nearness is how well a typed number gives a value.
type nearness int

const (
	far    nearness = iota
	coarse          // right as far as it goes, with too few digits
	near
)

// against compares t with a value that is known to within slack. A decimal may be the value
// rounded or cut off.
func (t typed) against(want, slack *big.Rat, digits int) nearness {
	miss := abs(sub(want, t.value))
	if miss.Cmp(slack) <= 0 {
		return near
	}
	if t.unit == nil || t.digits == 0 {
		return far
	}
	rounded := miss.Cmp(add(quo(t.unit, whole(2)), slack)) <= 0
	cut := abs(t.value).Cmp(abs(want)) < 0 && add(miss, slack).Cmp(t.unit) < 0
	switch {
	case !rounded && !cut:
		return far
	case t.digits >= digits:
		return near
	case t.unit.Cmp(whole(1)) == 0:
		return far // a small whole number is meant exactly
	}
	return coarse
}

// floatSlack forgives the last digits of a calculator.
var floatSlack = big.NewRat(1, 1e9)

// simplest returns the fraction with the least denominator up to 12 that t stands for, or else t.
func (t typed) simplest() (*big.Rat, nearness) {
	for d := int64(1); d <= 12; d++ {
		scaled := mul(t.value, big.NewRat(d, 1))
		n, _ := new(big.Rat).SetString(scaled.FloatString(0))
		fraction := quo(n, big.NewRat(d, 1))
		if how := t.against(fraction, floatSlack, enoughDigits); how != far {
			return fraction, how
		}
	}
	return t.value, near
}

// String is the same for 1/3, 0.333 and 0,3333. With fewer places a decimal stands for itself.
func (t typed) String() string {
	value := t.value
	if fraction, how := t.simplest(); how == near && t.unit != nil && t.unit.Cmp(ratio(1, 1000)) <= 0 {
		value = fraction
	}
	places, ends := value.FloatPrec()
	if d := value.Denom(); value.Num().BitLen() < 50 && (d.BitLen() <= 12 && !ends || places <= 2 && d.Cmp(big.NewInt(4)) <= 0) {
		return value.RatString()
	}
	return new(big.Float).SetRat(value).Text('g', 7)
}

func whole(n int) *big.Rat       { return big.NewRat(int64(n), 1) }
func ratio(n, d int) *big.Rat    { return big.NewRat(int64(n), int64(d)) }
func add(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
func sub(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
func mul(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
func quo(a, b *big.Rat) *big.Rat { return new(big.Rat).Quo(a, b) }
func neg(a *big.Rat) *big.Rat    { return new(big.Rat).Neg(a) }
func abs(a *big.Rat) *big.Rat    { return new(big.Rat).Abs(a) }

func float(a *big.Rat) float64 {
	f, _ := a.Float64()
	return f
}

func powerOfTen(n int) *big.Rat {
	p := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(n, -n))), nil))
	if n < 0 {
		return p.Inv(p)
	}
	return p
}

// show writes a number for a sentence.
func show(a *big.Rat) string { return strings.Replace(a.RatString(), "-", "−", 1) }

// fitForPencil reports whether a number is short enough to work with by hand.
func fitForPencil(a *big.Rat) bool {
	return a.Denom().Int64() <= 4 && abs(a).Cmp(whole(60)) <= 0
}
