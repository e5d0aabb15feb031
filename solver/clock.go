package solver

import (
	"context"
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
