package pause

import (
	"context"
	"sync"
	"time"
)

// recheck is the least time between two looks at a timer whose computation is suspended.
const recheck = 10 * time.Millisecond

// Timer calls a function once a computation has worked for some time. A nil Timer never does.
type Timer struct {
	now    func() time.Time
	expire func()

	mu      sync.Mutex
	timer   *time.Timer
	left    time.Duration
	started time.Time
	running bool
}

// AfterFunc starts a timer. If limit has passed already, it calls expire before it returns.
func AfterFunc(ctx context.Context, limit time.Duration, expire func()) *Timer {
	t := &Timer{now: Clock(ctx), expire: expire, left: limit}
	t.mu.Lock()
	t.started, t.running, t.timer = t.now(), true, time.AfterFunc(limit, t.ring)
	t.mu.Unlock()
	t.Stop()
	t.Resume()
	return t
}

func (t *Timer) ring() {
	t.mu.Lock()
	defer t.mu.Unlock()
	switch left := t.left - t.now().Sub(t.started); {
	case !t.running:
	case left > 0:
		t.timer.Reset(max(left, recheck))
	default:
		t.expire()
	}
}

// Stop halts a running timer.
func (t *Timer) Stop() {
	if t == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.timer.Stop()
	t.left, t.running = t.left-t.now().Sub(t.started), false
}

// Resume lets a stopped timer go on with the time that it had left.
func (t *Timer) Resume() {
	if t == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.started, t.running = t.now(), true; t.left > 0 {
		t.timer.Reset(t.left)
	} else {
		t.expire()
	}
}

// WithTimeout is context.WithTimeout for the time that a computation is not suspended.
func WithTimeout(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	timer := AfterFunc(ctx, limit, func() { cancel(context.DeadlineExceeded) })
	return Keep(timed{ctx}), func() {
		timer.Stop()
		cancel(nil)
	}
}

// timed tells a time-out from a cancellation, as a context with a deadline does.
type timed struct{ context.Context }

func (c timed) Err() error {
	err := c.Context.Err()
	if err != nil && context.Cause(c.Context) == context.DeadlineExceeded { //nolint:errorlint // It is set unwrapped.
		return context.DeadlineExceeded
	}
	return err
}
