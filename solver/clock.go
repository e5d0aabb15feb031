package solver

import (
	"context"
	"errors"
	"sync"
	"time"
)

// clock cancels a run once it has worked for its time limit. It stands still while a listener
// holds the run up. A nil clock has no limit. Calls must not overlap.
type clock struct {
	left    time.Duration
	started time.Time
	timer   *time.Timer
	expire  context.CancelFunc
}

func startClock(limit time.Duration, expire context.CancelFunc) *clock {
	return &clock{left: limit, started: time.Now(), timer: time.AfterFunc(limit, expire), expire: expire}
}

func (c *clock) pause() {
	if c != nil {
		c.timer.Stop()
		c.left -= time.Since(c.started)
	}
}

func (c *clock) resume() {
	if c == nil {
		return
	}
	c.started = time.Now()
	if c.left > 0 {
		c.timer.Reset(c.left)
	} else {
		c.expire()
	}
}

// errStopped is the cause of a context that Options.Stop ended.
var errStopped = errors.New(interrupted)

// withLimits returns a context that also ends at the time limit and at Options.Stop.
func withLimits(ctx context.Context, options Options) (_ context.Context, limit *clock, release func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	if options.TimeLimit > 0 {
		limit = startClock(options.TimeLimit, func() { cancel(nil) })
		limit.pause()
		limit.resume() // A limit that has passed already ends the run before its first clique.
	}
	select {
	case <-options.Stop:
		cancel(errStopped)
	default:
	}
	var watcher sync.WaitGroup
	if options.Stop != nil {
		watcher.Go(func() {
			select {
			case <-options.Stop:
				cancel(errStopped)
			case <-ctx.Done():
			}
		})
	}
	return ctx, limit, func() {
		limit.pause()
		cancel(nil)
		watcher.Wait()
	}
}

// whyStopped completes "unknown, because ..." for a context that has ended.
func whyStopped(ctx context.Context) string {
	if errors.Is(context.Cause(ctx), errStopped) {
		return interrupted
	}
	return outOfTime
}

// overtime is the grace of a run that has reached its limit. It begins when it is first asked for.
type overtime struct {
	// caller is the context of Solve, whose end allows no grace.
	caller context.Context
	end    func() time.Time
}

func newOvertime(caller context.Context) overtime {
	return overtime{caller, sync.OnceValue(func() time.Time { return time.Now().Add(grace) })}
}

func (o overtime) over() bool { return o.caller.Err() != nil || time.Until(o.end()) <= 0 }

// slice returns a context for a part of what is left, so that later cliques get some too.
func (o overtime) slice() (context.Context, context.CancelFunc) {
	return context.WithTimeout(o.caller, time.Until(o.end())/2)
}
