// Package searchtest cancels a search at a chosen moment, which it counts in looks at the context.
package searchtest

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"
)

// Countdown is a context that ends after so many looks at it. It is for one goroutine.
type Countdown struct {
	context.Context //nolint:containedctx // It is a context itself.
	// Left is the number of looks that still find it open. Each later one takes it below zero.
	Left int
	// Work, unless nil, reads the search's count of work. Longest is then the most between two looks.
	Work    func() int64
	Longest int64

	last int64
}

// Err counts a look.
func (c *Countdown) Err() error {
	if c.Work != nil {
		now := c.Work()
		c.Longest, c.last = max(c.Longest, now-c.last), now
	}
	if c.Left--; c.Left < 0 {
		return context.Canceled
	}
	return nil
}

// mostWork is a fraction of a second in the searches' units, and mostLooks what it takes to unwind.
const mostWork, mostLooks = 200_000_000, 200

// AtRandom calls run under contexts that end after seeded numbers of looks, spread evenly in their
// logarithm up to most. run may set Work. The test fails if run goes on looking, or works long between two looks.
func AtRandom(t *testing.T, trials, most int, run func(ctx *Countdown)) {
	t.Helper()
	random, cut := rand.New(rand.NewPCG(14, 1)), 0
	for range trials {
		looks := int(math.Pow(float64(most), random.Float64())) - 1
		ctx := &Countdown{Context: t.Context(), Left: looks}
		run(ctx)
		if ctx.Left < 0 {
			cut++
		}
		_ = ctx.Err() // The work after the last look counts too.
		if ctx.Left < -mostLooks || ctx.Longest > mostWork {
			t.Errorf("cancelled after %d looks: %d more followed, with up to %d work between two", looks, -ctx.Left, ctx.Longest)
		}
	}
	if 2*cut < trials {
		t.Errorf("only %d of %d runs lasted until their cancellation", cut, trials)
	}
}
