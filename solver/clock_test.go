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
