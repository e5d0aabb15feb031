package pause

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// minute holds up each caller for a minute.
type minute struct{ seconds atomic.Int64 }

func (m *minute) Wait() {
	for range 60 {
		m.seconds.Add(1)
		time.Sleep(time.Second)
	}
}

func (m *minute) Waited() time.Duration { return time.Duration(m.seconds.Load()) * time.Second }

func TestATimeoutLeavesOutTheWaiting(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		ctx, cancel := WithTimeout(With(t.Context(), new(minute)), 3*time.Second)
		defer cancel()
		if err := ctx.Err(); err != nil || time.Since(start) != time.Minute {
			t.Fatalf("%v after %v", err, time.Since(start))
		}
		<-ctx.Done()
		if err := ctx.Err(); !errors.Is(err, context.DeadlineExceeded) || time.Since(start) != 63*time.Second {
			t.Errorf("%v after %v", err, time.Since(start))
		}
	})
}

func TestATimerCountsOnlyWhileItRuns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start, expired := time.Now(), make(chan struct{})
		timer := AfterFunc(t.Context(), 3*time.Second, func() { close(expired) })
		time.Sleep(time.Second)
		timer.Stop()
		time.Sleep(time.Minute)
		timer.Resume()
		<-expired
		if got := time.Since(start); got != 63*time.Second {
			t.Errorf("expired after %v", got)
		}
	})
}
