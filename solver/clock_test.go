package solver

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestASlowListenerDoesNotUseUpTheTimeLimit(t *testing.T) {
	p := readCase(t, "four-cliques.json")
	synctest.Test(t, func(t *testing.T) {
		result := solve(t, p, Options{Threads: 1, TimeLimit: time.Second, OnEvent: func(Event) { time.Sleep(time.Minute) }})
		if result.Stopped {
			t.Error(result.Message)
		}
	})
}

func TestTheClockCountsOnlyWhileItRuns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start, expired := time.Now(), make(chan struct{})
		c := startClock(3*time.Second, func() { close(expired) })
		time.Sleep(time.Second)
		c.pause()
		time.Sleep(time.Minute)
		c.resume()
		<-expired
		if got := time.Since(start); got != 63*time.Second {
			t.Errorf("expired after %v", got)
		}
	})
}
