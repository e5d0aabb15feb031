package exact

import "math/big"

// The functions of this file never change a rational, so rationals may be shared. They take nil for
// zero, and return nil for it.

// OrNil returns nil if a is zero, and otherwise a.
func OrNil(a *big.Rat) *big.Rat {
	if Sign(a) == 0 {
		return nil
	}
	return a
}

// OrZero returns a as a rational that is not nil.
func OrZero(a *big.Rat) *big.Rat {
	if a == nil {
		return new(big.Rat)
	}
	return a
}

// Sign returns -1, 0 or 1.
func Sign(a *big.Rat) int {
	if a == nil {
		return 0
	}
	return a.Sign()
}

// Cmp returns the sign of a - b.
func Cmp(a, b *big.Rat) int {
	if a == nil || b == nil {
		return Sign(a) - Sign(b)
	}
	return a.Cmp(b)
}

// Add returns a + b.
func Add(a, b *big.Rat) *big.Rat {
	switch {
	case a == nil:
		return OrNil(b)
	case b == nil:
		return OrNil(a)
	}
	return OrNil(new(big.Rat).Add(a, b))
}

// Sub returns a - b.
func Sub(a, b *big.Rat) *big.Rat { return Add(a, Neg(b)) }

// Neg returns -a.
func Neg(a *big.Rat) *big.Rat {
	if Sign(a) == 0 {
		return nil
	}
	return new(big.Rat).Neg(a)
}

// Mul returns ab.
func Mul(a, b *big.Rat) *big.Rat {
	switch {
	case Sign(a) == 0 || Sign(b) == 0:
		return nil
	case isUnit(b):
		a, b = b, a
	}
	switch {
	case isUnit(a) && a.Sign() > 0:
		return b
	case isUnit(a):
		return Neg(b)
	}
	return new(big.Rat).Mul(a, b)
}

// Quo returns a/b, for b other than zero.
func Quo(a, b *big.Rat) *big.Rat {
	if Sign(a) == 0 || isUnit(b) {
		return Mul(a, b)
	}
	return new(big.Rat).Quo(a, b)
}

// isUnit reports whether a is 1 or -1.
func isUnit(a *big.Rat) bool { return a.IsInt() && a.Num().BitLen() == 1 }

// Bits is the length of a's numerator and denominator together.
func Bits(a *big.Rat) int {
	if a == nil {
		return 0
	}
	return a.Num().BitLen() + a.Denom().BitLen()
}

// Tiny is the Exponent of zero.
const Tiny = -1 << 30

// Exponent returns log2 |a|, give or take 1.
func Exponent(a *big.Rat) int {
	if Sign(a) == 0 {
		return Tiny
	}
	return a.Num().BitLen() - a.Denom().BitLen()
}
