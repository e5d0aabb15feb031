package solver

import (
	"context"
	"errors"
	"sync"
	"time"

	"cliquelab/solver/pause"
)

// errStopped is the cause of a context that Options.Stop ended.
var errStopped = errors.New(interrupted)

// withLimits returns a context that also ends at the time limit and at Options.Stop. The
// limit counts neither the time for which a listener holds the run up, nor that for which a scheduler does.
func withLimits(ctx context.Context, options Options) (_ context.Context, limit *pause.Timer, release func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	if options.TimeLimit > 0 {
		limit = pause.AfterFunc(ctx, options.TimeLimit, func() { cancel(nil) })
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
	return pause.Keep(ctx), limit, func() {
		limit.Stop()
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
