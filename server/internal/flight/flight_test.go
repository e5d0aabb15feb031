package flight

import (
	"context"
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"

	"cliquelab/solver"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var limits = Limits{Cache: 64 << 10, Window: 32 << 10, Unread: 64 << 10}

func key(problem byte, events string) Key { return Key{[32]byte{problem}, events} }

// search emits an event of about 1 kB each second, and ends as the solver does.
func search(events int) Solve {
	return func(ctx context.Context, hooks Hooks) (*solver.Result, error) {
		ending := func(seq int, stopped bool) solver.Event {
			return solver.Event{Seq: seq, Type: solver.EventResult, Result: &solver.Result{Stopped: stopped}}
		}
		for seq, stopped := 0, false; ; seq++ {
			select {
			case <-ctx.Done():
				return nil, ctx.Err()
			case <-hooks.Stop:
				stopped = true
			case tell := <-hooks.Peek:
				tell([]solver.Event{ending(seq, true)})
			case <-time.After(time.Second):
			}
			if last := ending(seq, stopped); stopped || seq == events {
				hooks.Emit(ctx, last)
				return last.Result, nil
			}
			hooks.Emit(ctx, solver.Event{Seq: seq, Text: strings.Repeat("x", 900)})
		}
	}
}

// follow reads to the end and leaves. It returns the number of events, and whether they end as stopped.
func follow(t *testing.T, r *Reader) (events int, stopped bool, err error) {
	defer r.Leave()
	err = r.Follow(t.Context(), func(e Entry) error {
		if e.Seq != events {
			t.Errorf("event %d in the place of %d", e.Seq, events)
		}
		events, stopped = events+1, strings.Contains(string(e.JSON), `"stopped":true`)
		return nil
	}, func(int) error { return nil })
	return events, stopped, err
}

func wantWhole(t *testing.T, r *Reader, want int) {
	t.Helper()
	if events, stopped, err := follow(t, r); events != want+1 || stopped || err != nil {
		t.Errorf("%d events, stopped %v, error %v", events, stopped, err)
	}
}

func TestEqualRequestsShareASolveThatOutlivesItsStarter(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := New(limits)
		ctx, cancel := context.WithCancel(t.Context())
		first := g.Join(ctx, key(1, "all"), search(10))
		time.Sleep(5 * time.Second)
		second := g.Join(t.Context(), key(1, "all"), nil)
		cancel()
		first.Leave()
		wantWhole(t, second, 10)
		wantWhole(t, g.Join(t.Context(), key(1, "all"), nil), 10)
		plain := g.Join(t.Context(), key(1, ""), nil)
		defer plain.Leave()
		if result, err := plain.Result(t.Context()); result == nil || err != nil {
			t.Errorf("%v, %v", result, err)
		}
		if s := g.Stats(); s.Started != 1 || s.Shared != 1 || s.Cached != 2 {
			t.Errorf("%+v", s)
		}
	})
}

func TestStopEndsOneReader(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := New(limits)
		hasty, patient := g.Join(t.Context(), key(1, "all"), search(10)), g.Join(t.Context(), key(1, "all"), nil)
		time.Sleep(3500 * time.Millisecond)
		hasty.Stop()
		time.Sleep(3 * time.Second)
		if events, stopped, err := follow(t, hasty); events != 4 || !stopped || err != nil {
			t.Errorf("%d events, stopped %v, error %v", events, stopped, err)
		}
		wantWhole(t, patient, 10)
	})
}

func TestWhatWasCutShortIsNotKept(t *testing.T) {
	for name, c := range map[string]struct {
		solve Solve
		act   func(*testing.T, *Reader) bool
	}{
		"left": {search(1000), func(_ *testing.T, r *Reader) bool { r.Leave(); return true }},
		"stopped": {search(1000), func(t *testing.T, r *Reader) bool {
			r.Stop()
			_, stopped, err := follow(t, r)
			return stopped && err == nil
		}},
		"out of time": {
			func(context.Context, Hooks) (*solver.Result, error) { return &solver.Result{Stopped: true}, nil },
			func(t *testing.T, r *Reader) bool { _, _, err := follow(t, r); return err == nil },
		},
		"panicked": {
			func(context.Context, Hooks) (*solver.Result, error) { panic("fault") },
			func(t *testing.T, r *Reader) bool { _, _, err := follow(t, r); return err != nil },
		},
	} {
		synctest.Test(t, func(t *testing.T) {
			g, start := New(limits), time.Now()
			if !c.act(t, g.Join(t.Context(), key(1, "all"), c.solve)) || len(g.known) > 0 || time.Since(start) > 0 {
				t.Errorf("%s: %d kept after %v", name, len(g.known), time.Since(start))
			}
		})
	}
}

func TestTheCacheDropsTheLeastRecentlyUsed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := New(limits)
		for problem := range byte(20) {
			wantWhole(t, g.Join(t.Context(), key(problem, "all"), search(10)), 10)
			wantWhole(t, g.Join(t.Context(), key(0, "all"), nil), 10)
		}
		if g.stats.CacheBytes > limits.Cache || g.known[key(1, "all")] != nil || g.known[key(19, "all")] == nil {
			t.Errorf("%d bytes in %d entries", g.stats.CacheBytes, len(g.known))
		}
	})
}

func TestASlowReaderHoldsUpNobodyElse(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g, start := New(limits), time.Now()
		slow := g.Join(t.Context(), key(1, "all"), search(200))
		wantWhole(t, g.Join(t.Context(), key(1, "all"), nil), 200)
		if _, _, err := follow(t, slow); !errors.Is(err, ErrBehind) || time.Since(start) > 201*time.Second+lagWait {
			t.Errorf("%v after %v", err, time.Since(start))
		}
	})
}

func TestALoneSlowReaderIsWaitedForWithinBounds(t *testing.T) {
	for wait, want := range map[time.Duration]error{stallWait: nil, 2 * stallWait: ErrBehind} {
		synctest.Test(t, func(t *testing.T) {
			g := New(limits)
			slow := g.Join(t.Context(), key(1, "all"), search(200))
			time.Sleep(wait)
			g.mu.Lock()
			bytes := slow.flight.bytes
			g.mu.Unlock()
			if events, _, err := follow(t, slow); !errors.Is(err, want) || want == nil && events != 201 || bytes > limits.Window+4096 {
				t.Errorf("after %v: %d bytes, %d events, %v", wait, bytes, events, err)
			}
		})
	}
}

func TestUnreadLogsAreBounded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := New(limits)
		var readers []*Reader
		for problem := range byte(3) {
			readers = append(readers, g.Join(t.Context(), key(problem, "all"), search(25)))
			time.Sleep(time.Minute)
		}
		if _, _, err := follow(t, readers[0]); !errors.Is(err, ErrBehind) || readers[0].flight.bytes != 0 {
			t.Errorf("the oldest: %v", err)
		}
		wantWhole(t, readers[1], 25)
		wantWhole(t, readers[2], 25)
		if len(g.unread) > 0 {
			t.Errorf("%d logs are left", len(g.unread))
		}
	})
}
