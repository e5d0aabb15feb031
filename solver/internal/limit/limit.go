// Package limit ends a run at its time limit or on request, and grants it a short grace.
package limit

import (
	"context"
	"errors"
	"sync"
	"time"

	"cliquelab/solver/pause"
)

// Interrupted is what Why says of a run that was stopped by hand.
const Interrupted = "the run was stopped"

// grace is how long a run may go on past its limit, to put a point together.
const grace = 400 * time.Millisecond

// overtime is how much longer the gate may take to check what the run has found.
const overtime = 250 * time.Millisecond

// errStopped is the cause of a context that Options.Stop has ended.
var errStopped = errors.New(Interrupted)

// With returns a context that also ends at the time limit and once stop is closed. The
// limit counts neither the time for which a listener holds the run up, nor that for which a scheduler does.
func With(ctx context.Context, limit time.Duration, stop <-chan struct{}) (_ context.Context, timer *pause.Timer, release func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	if limit > 0 {
		timer = pause.AfterFunc(ctx, limit, func() { cancel(nil) })
	}
	select {
	case <-stop:
		cancel(errStopped)
	default:
	}
	var watcher sync.WaitGroup
	if stop != nil {
		watcher.Go(func() {
			select {
			case <-stop:
				cancel(errStopped)
			case <-ctx.Done():
			}
		})
	}
	return pause.Keep(ctx), timer, func() {
		timer.Stop()
		cancel(nil)
		watcher.Wait()
	}
}

// Overtime returns a context that ends with ctx, or a moment after limited does. The moment begins no sooner
// than this call.
func Overtime(ctx, limited context.Context) (_ context.Context, release func()) {
	extended, cancel := context.WithCancel(ctx)
	stop := context.AfterFunc(limited, func() { time.AfterFunc(overtime, cancel) })
	return pause.Keep(extended), func() {
		stop()
		cancel()
	}
}

// Why completes "unknown, because ..." for a context that has ended.
func Why(ctx context.Context) string {
	if errors.Is(context.Cause(ctx), errStopped) {
		return Interrupted
	}
	return "the time limit was reached"
}

// Grace is the extra time of a run that has reached its limit. It begins when it is first asked for.
type Grace struct {
	// caller is the context of Solve, whose end allows no grace.
	caller context.Context
	end    func() time.Time
}

// NewGrace returns the grace of a run under the context of its caller.
func NewGrace(caller context.Context) Grace {
	return Grace{caller, sync.OnceValue(func() time.Time { return time.Now().Add(grace) })}
}

// Over reports whether the grace has been used up.
func (o Grace) Over() bool { return o.caller.Err() != nil || time.Until(o.end()) <= 0 }

// Slice returns a context for a part of what is left, so that later cliques get some too.
func (o Grace) Slice() (context.Context, context.CancelFunc) {
	return context.WithTimeout(o.caller, time.Until(o.end())/2)
}
