// Package pause lets a scheduler suspend a computation wherever it asks whether it has been
// cancelled. The context's Err is the place, so an engine needs to know nothing of it. Such a
// context must not be used while holding a lock or a transaction that others need.
//
// An Err that blocks is unusual, and is the plainest choice here. Go cannot suspend a goroutine from
// outside, so the computation must call something, and every long loop already calls Err. A separate
// checkpoint would have to stand beside each of those calls, and a loop that lacked it would hold its
// turn unnoticed. Cancelling and starting again would throw away a factorisation or a search tree.
// Done, Deadline and Value never block, and neither does Err once the context has ended.
package pause

import (
	"context"
	"time"
)

// Gate is the scheduler's side. Its methods are called concurrently.
type Gate interface {
	// Wait returns once the computation may go on, which is nearly always at once.
	Wait()
	// Waited is the time spent suspended so far.
	Waited() time.Duration
}

type gateKey struct{}

type gated struct {
	context.Context
	gate Gate
}

func (c gated) Err() error {
	if err := c.Context.Err(); err != nil {
		return err
	}
	c.gate.Wait()
	return c.Context.Err()
}

// With returns a context whose Err waits at the gate.
func With(ctx context.Context, gate Gate) context.Context {
	return gated{context.WithValue(ctx, gateKey{}, gate), gate}
}

// Keep restores the waiting, which a context loses when a cancellable one is derived from it.
func Keep(ctx context.Context) context.Context {
	if gate, ok := ctx.Value(gateKey{}).(Gate); ok {
		return gated{ctx, gate}
	}
	return ctx
}

// Clock returns a time.Now that stands still while ctx's computation is suspended.
func Clock(ctx context.Context) func() time.Time {
	if gate, ok := ctx.Value(gateKey{}).(Gate); ok {
		return func() time.Time { return time.Now().Add(-gate.Waited()) }
	}
	return time.Now
}
