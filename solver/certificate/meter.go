package certificate

import (
	"context"
	"math/big"
)

// The limits that keep a hostile certificate from taking unbounded time or memory.
const (
	maxOrder     = 1000
	maxDepth     = 2000
	maxBits      = 1 << 18
	maxStored    = 1 << 30 // bytes
	maxWork      = 2e10    // word operations
	workPerEntry = 2000    // allowed on top, for each entry of the problem
	stepWork     = 100     // the overhead of one operation on rationals
)

var (
	nought   = new(big.Rat)
	one      = big.NewRat(1, 1)
	minusOne = big.NewRat(-1, 1)
)

// meter does the checker's arithmetic and counts its cost. No operand is ever changed, so
// rationals may be shared.
type meter struct {
	ctx                    context.Context
	work, nextPoll, stored int64
}

func (m *meter) spend(work int) {
	m.work += int64(work)
	if m.nextPoll -= int64(work); m.nextPoll > 0 {
		return
	}
	m.nextPoll = 1 << 18
	if err := m.ctx.Err(); err != nil {
		refuse("%w", err)
	}
	if m.work > maxWork {
		refuse("it needs more arithmetic than the checker allows")
	}
}

func bits(r *big.Rat) int { return r.Num().BitLen() + r.Denom().BitLen() }

// charge counts an operation on numbers of this many bits. Division and the greatest common
// divisor take quadratic time.
func (m *meter) charge(size int) {
	if size > maxBits {
		refuse("a number grows beyond %d bits", maxBits)
	}
	words := size / 64
	m.spend(stepWork + words*(words+stepWork))
}

// store counts the memory of a number that replaces old, which may be nil.
func (m *meter) store(r, old *big.Rat) *big.Rat {
	if old != nil {
		m.release(old)
	}
	if m.stored += footprint(r); m.stored > maxStored {
		refuse("it needs more memory than the checker allows")
	}
	return r
}

func (m *meter) release(r *big.Rat) { m.stored -= footprint(r) }

func footprint(r *big.Rat) int64 { return int64(128 + bits(r)/8) }

func (m *meter) number(n Number) *big.Rat {
	r, err := n.Rat()
	if err != nil {
		refuse("%w", err)
	}
	m.charge(bits(r))
	return m.store(r, nil)
}

func (m *meter) add(a, b *big.Rat) *big.Rat { return m.result(a, b).Add(a, b) }
func (m *meter) quo(a, b *big.Rat) *big.Rat { return m.result(a, b).Quo(a, b) }

func (m *meter) mul(a, b *big.Rat) *big.Rat {
	if isUnit(b) {
		a, b = b, a
	}
	if isUnit(a) {
		if m.spend(stepWork + bits(b)/64); a.Sign() < 0 {
			return neg(b)
		}
		return b
	}
	return m.result(a, b).Mul(a, b)
}

// isUnit reports whether a is 1 or -1.
func isUnit(a *big.Rat) bool { return a.IsInt() && a.Num().BitLen() == 1 }

func (m *meter) result(a, b *big.Rat) *big.Rat {
	m.charge(max(bits(a), bits(b)))
	return new(big.Rat)
}

func neg(a *big.Rat) *big.Rat { return new(big.Rat).Neg(a) }
