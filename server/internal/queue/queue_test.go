package queue

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"
	"pgregory.net/rapid"

	"cliquelab/solver/pause"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const (
	tick = 10 * time.Millisecond
	gib  = 1 << 30
)

var long = Cost{Time: time.Minute}

// bench runs jobs on synctest's clock, where sleeping stands for computing.
type bench struct {
	*Queue
	ctx  context.Context
	jobs sync.WaitGroup
}

type outcome struct {
	began, ended time.Duration
	err          error
}

func onBench(t *testing.T, limits Limits, test func(*bench)) {
	synctest.Test(t, func(t *testing.T) {
		b := &bench{Queue: New(limits), ctx: t.Context()}
		test(b)
		b.jobs.Wait()
		if b.short.all != (account{}) || b.long.all != (account{}) || b.short.busy+b.long.busy+b.overtime+len(b.short.clients)+len(b.long.clients) != 0 {
			t.Errorf("left over: %+v, %+v", b.short, b.long)
		}
	})
}

func compute(ctx context.Context, work time.Duration) error {
	for ; work > 0 && ctx.Err() == nil; work -= tick {
		time.Sleep(tick)
	}
	return ctx.Err()
}

func (b *bench) start(client string, cost Cost, work time.Duration) *outcome {
	out, start, ctx := new(outcome), time.Now(), b.For(b.ctx, client)
	b.jobs.Go(func() {
		out.err = Do(ctx, cost, func(ctx context.Context) error {
			out.began = time.Since(start)
			return compute(ctx, work)
		})
		out.ended = time.Since(start)
	})
	synctest.Wait()
	return out
}

func TestClientsAreServedInRotation(t *testing.T) {
	onBench(t, Limits{1, 100, gib}, func(b *bench) {
		for range 20 {
			b.start("greedy", Cost{}, tick)
		}
		modest := b.start("modest", Cost{}, tick)
		if b.jobs.Wait(); modest.began > 2*tick {
			t.Errorf("waited %v", modest.began)
		}
	})
}

func TestInnocentLookingLongJobsDelayNoShortOne(t *testing.T) {
	onBench(t, Limits{2, 100, gib}, func(b *bench) {
		first, second := b.start("a", Cost{}, time.Minute), b.start("b", Cost{}, time.Minute)
		time.Sleep(time.Second + tick/2)
		if s := b.Stats(); s.RunningLong != 1 || s.WaitingLong != 1 || s.RunningShort != 0 || s.Demoted != 2 {
			t.Errorf("%+v", s)
		}
		short, medium := b.start("c", Cost{}, tick), b.start("d", Cost{}, time.Second)
		b.jobs.Wait()
		// The long ones share one processor to the end, and the medium one gets a third of it.
		if short.began != 0 || medium.ended > 3*time.Second+Slice || min(first.ended, second.ended) < 2*time.Minute-time.Second {
			t.Errorf("%+v, %+v, %+v, %+v", short, medium, first, second)
		}
	})
}

func TestAJobThatNeverGivesWayPassesOnItsProcessorOnce(t *testing.T) {
	onBench(t, Limits{1, 100, gib}, func(b *bench) {
		start, began := time.Now(), make([]time.Duration, 3)
		for i := range began {
			b.jobs.Go(func() {
				_ = Do(b.For(b.ctx, "a"), Cost{}, func(context.Context) error {
					began[i] = time.Since(start)
					time.Sleep(time.Second)
					return nil
				})
			})
			synctest.Wait()
		}
		if b.jobs.Wait(); began[1] != Slice || began[2] < time.Second {
			t.Errorf("began at %v", began)
		}
	})
}

func TestRefusals(t *testing.T) {
	onBench(t, Limits{1, 4, gib}, func(b *bench) {
		var all []*outcome
		for _, client := range strings.Split("aaaabbc", "") {
			all = append(all, b.start(client, Cost{}, tick))
		}
		b.jobs.Wait()
		for i, want := range []error{nil, nil, nil, ErrShare, nil, nil, ErrFull} {
			if !errors.Is(all[i].err, want) {
				t.Errorf("job %d: %v, want %v", i, all[i].err, want)
			}
		}
	})
	onBench(t, Limits{1, 4, gib}, func(b *bench) {
		b.start("a", long, time.Second)
		b.start("b", long, time.Second)
		demoted, short := b.start("c", Cost{}, time.Second), b.start("d", Cost{}, tick)
		if b.jobs.Wait(); !errors.Is(demoted.err, ErrFull) || short.err != nil {
			t.Errorf("beside a full long lane: %+v, %+v", demoted, short)
		}
	})
	onBench(t, Limits{1, 100, gib}, func(b *bench) {
		heavy := Cost{Time: time.Minute, Held: gib * 2 / 3}
		b.start("a", heavy, tick)
		b.start("b", heavy, tick)
		third := b.start("c", heavy, tick)
		if b.jobs.Wait(); !errors.Is(third.err, ErrFull) {
			t.Errorf("beyond the memory for waiting: %+v", third)
		}
	})
}

func TestMemoryIsReservedForEachClientAndForAll(t *testing.T) {
	onBench(t, Limits{9, 100, gib}, func(b *bench) {
		var waited []bool
		var all []*outcome
		for _, client := range strings.Split("aabcd", "") {
			all = append(all, b.start(client, Cost{Memory: gib / 2, Growth: gib / 2}, time.Second))
		}
		all = append(all, b.start("d", Cost{Memory: shortMemory}, tick))
		b.jobs.Wait()
		for _, out := range all {
			waited = append(waited, out.began > 0)
		}
		if !slices.Equal(waited, []bool{false, true, false, false, true, false}) {
			t.Errorf("waited: %v", waited)
		}
	})
}

func TestAJobThatJustOutlastsItsSliceNeedsNoReservation(t *testing.T) {
	onBench(t, Limits{2, 100, gib}, func(b *bench) {
		b.start("a", Cost{Memory: gib}, time.Minute)
		cost := Cost{Memory: 1 << 20, Growth: 1 << 20}
		brief, lasting := b.start("a", cost, 2*Slice), b.start("a", cost, 2*youngTurns*Slice)
		if b.jobs.Wait(); brief.ended > 2*time.Second || lasting.ended < time.Minute {
			t.Errorf("%+v, %+v", brief, lasting)
		}
	})
}

func TestPlacesAreTold(t *testing.T) {
	onBench(t, Limits{1, 100, gib}, func(b *bench) {
		for _, client := range strings.Split("abcd", "") {
			b.start(client, long, time.Second)
		}
		var places []int
		b.ctx = OnPlace(b.ctx, func(place int) { places = append(places, place) })
		b.start("e", long, time.Second)
		if b.jobs.Wait(); !slices.Equal(places, []int{3, 2, 1, 0}) {
			t.Errorf("places %v", places)
		}
	})
}

func TestAnIdleJobLendsItsProcessorAndKeepsItsTime(t *testing.T) {
	onBench(t, Limits{1, 100, gib}, func(b *bench) {
		b.jobs.Go(func() {
			err := Do(b.For(b.ctx, "a"), long, func(ctx context.Context) error {
				ctx, cancel := pause.WithTimeout(ctx, time.Second)
				defer cancel()
				Idle(ctx, func() { time.Sleep(time.Minute) })
				return Do(ctx, long, func(ctx context.Context) error { return compute(ctx, time.Second/2) })
			})
			if err != nil {
				t.Error(err)
			}
		})
		synctest.Wait()
		other := b.start("b", long, time.Second)
		if b.jobs.Wait(); other.ended != time.Second {
			t.Errorf("%+v", other)
		}
	})
}

func TestAPanicFreesTheProcessor(t *testing.T) {
	onBench(t, Limits{1, 100, gib}, func(b *bench) {
		defer func() { _ = recover() }()
		_ = Do(b.For(b.ctx, "a"), long, func(context.Context) error { panic("fault") })
	})
}

// Whatever comes and goes, every job ends, the bounds hold, and onBench finds nothing left over.
func TestBoundsHoldUnderAnyMix(t *testing.T) {
	for seed := range 40 {
		draws := rapid.SliceOfN(rapid.IntRange(0, 1<<20), 30, 30).Example(seed)
		onBench(t, Limits{3, 24, gib}, func(b *bench) {
			for _, draw := range draws {
				ctx, cancel := context.WithTimeout(context.Background(), time.Duration(draw%13)*Slice)
				defer cancel()
				cost := Cost{Time: time.Duration(draw%3) * Slice, Held: 1 << 20, Memory: 1 << (20 + draw%11), Growth: gib / 4, Threads: draw % 4}
				b.ctx = ctx
				b.start(string(rune('a'+draw%5)), cost, time.Duration(draw%97)*tick)
				time.Sleep(time.Duration(draw%7) * tick)
				b.mu.Lock()
				if b.short.busy > 3 || b.long.busy > 2 || b.overtime > 3 || b.long.all.reserved > memoryShares*gib {
					t.Errorf("seed %d: %+v, %+v", seed, b.short, b.long)
				}
				b.mu.Unlock()
			}
			b.jobs.Wait()
		})
	}
}
