package solver

import (
	"context"
	"encoding/json"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"cliquelab/solver/pause"
)

func TestPeekingEndsACopyAndLeavesTheRunAlone(t *testing.T) {
	p, _ := forest(t)
	record := func(peek chan func([]Event), ask func([]Event)) (log []string) {
		solve(t, p, Options{Threads: 1, Peek: peek, OnEvent: func(e Event) {
			if e.Result != nil {
				e.Result.Timing = Timing{}
			}
			text, _ := json.Marshal(e)
			log = append(log, string(text))
			select {
			case peek <- ask:
			default:
			}
		}})
		return log
	}
	var endings [][]Event
	plain, peeked := record(nil, nil), record(make(chan func([]Event), 1), func(ending []Event) { endings = append(endings, ending) })
	if strings.Join(plain, "\n") != strings.Join(peeked, "\n") || len(endings) == 0 {
		t.Fatalf("%d events became %d, with %d endings", len(plain), len(peeked), len(endings))
	}
	for _, ending := range endings {
		result := ending[len(ending)-1].Result
		if !result.Stopped || !result.X.Found() || result.Bound > result.Objective || !strings.Contains(plain[ending[0].Seq-1], `"type":"progress"`) {
			t.Errorf("an ending from event %d has %+v", ending[0].Seq, result)
		}
	}
}

// slowGate holds up each caller for an hour.
type slowGate struct{ waits atomic.Int64 }

func (g *slowGate) Wait() {
	g.waits.Add(1)
	time.Sleep(time.Hour)
}

func (g *slowGate) Waited() time.Duration { return time.Duration(g.waits.Load()) * time.Hour }

func TestASuspendedRunKeepsItsTime(t *testing.T) {
	p := readCase(t, "four-cliques.json")
	synctest.Test(t, func(t *testing.T) {
		gate := new(slowGate)
		result, err := Solve(pause.With(context.Background(), gate), p, Options{Threads: 1, TimeLimit: 10 * time.Minute})
		if err != nil || result.Stopped || result.Timing.Seconds != 0 || gate.waits.Load() < 4 {
			t.Errorf("after %d waits: %+v, %v", gate.waits.Load(), result, err)
		}
	})
}

func TestAPanicInAWorkerIsAnError(t *testing.T) {
	_, err := Solve(t.Context(), readCase(t, "four-cliques.json"), Options{Threads: 3, OnEvent: func(e Event) {
		if e.Type == EventCliqueSolved {
			panic("in a worker")
		}
	}})
	if err == nil || !strings.Contains(err.Error(), "in a worker") {
		t.Errorf("error %v", err)
	}
}
