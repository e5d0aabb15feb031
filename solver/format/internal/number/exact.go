package number

import (
	"context"
	"math/big"
)

// Exact is one reading of a file in rationals. Each of its numbers refers to it, so that it can be
// cancelled in the middle of any sum or product, whichever reader asked for that.
type Exact struct {
	ctx context.Context
	// made counts the rationals.
	made int
}

// value is a rational of an exact reading.
type value struct {
	big.Rat
	reading *Exact
}

// pollEvery rationals of maxBits take a few hundredths of a second.
const pollEvery = 128

// cancelled unwinds a reader, none of which checks its arithmetic for errors.
type cancelled struct{ cause error }

// Exactly calls read with a new exact reading. If ctx ends first, it abandons read and returns the
// context's error. read must compute on the calling goroutine.
func Exactly(ctx context.Context, read func(*Exact)) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case cancelled:
			err = r.cause
		default:
			panic(r)
		}
	}()
	read(&Exact{ctx: ctx})
	return nil
}

func (e *Exact) newValue() *value {
	if e.made++; e.made%pollEvery == 0 {
		if err := e.ctx.Err(); err != nil {
			panic(cancelled{err})
		}
	}
	return &value{reading: e}
}

// readingOf is nil unless one of the numbers is held as a rational.
func readingOf(a, b Number) *Exact {
	if a.Tracked() {
		return a.exact.reading
	}
	if b.Tracked() {
		return b.exact.reading
	}
	return nil
}
