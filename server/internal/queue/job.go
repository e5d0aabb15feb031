package queue

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"cliquelab/solver/pause"
)

const (
	// A waiting job looks up its place every placeEvery.
	placeEvery = 250 * time.Millisecond
	// betweenTurns is how long a job that has started waits before it tells its place again.
	betweenTurns = 2 * time.Second
)

// Cost is what is known of a job beforehand. The zero value is that of a small one.
type Cost struct {
	// Time is the least that it is expected to take.
	Time time.Duration
	// Held is the bytes that it keeps while it waits, Memory what it needs in all once it has started,
	// and Growth what a long run may add to that.
	Held, Memory, Growth int64
	// Threads is how many processors a long job uses, up to Queue.Threads.
	Threads int
}

// Short reports whether the job starts in the short lane, with one processor.
func (c Cost) Short() bool { return c.Time <= Slice && c.Memory <= shortMemory }

type jobKey struct{}

type job struct {
	queue   *Queue
	client  string
	cost    Cost
	threads int
	tell    func(place int)
	done    <-chan struct{}
	cancel  context.CancelCauseFunc
	granted chan struct{}

	// due says that the turn is over. The first thread to notice waits for the next, holding gate.
	due  atomic.Bool
	gate sync.Mutex

	clock  sync.Mutex
	waited time.Duration
	since  time.Time // zero unless it is suspended

	// The rest is guarded by queue.mu.
	lane           *lane
	own            *account
	held, reserved int64
	round, turn    int
	timer          *time.Timer
	// seat is the count of busy processors that includes the job's, or nil.
	seat *int
}

// Do calls work in its turn, on the caller's goroutine. Its context suspends it between turns, so
// work must not take that into a transaction. Outside [Queue.For], or within other work, Do calls it at once.
func Do(ctx context.Context, cost Cost, work func(context.Context) error) error {
	who, ok := ctx.Value(clientKey{}).(client)
	if !ok || ctx.Value(jobKey{}) != nil {
		return work(ctx)
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	q := who.queue
	j := &job{queue: q, client: who.name, cost: cost, threads: 1, done: ctx.Done(), cancel: cancel, granted: make(chan struct{}, 1)}
	j.tell, _ = ctx.Value(placeKey{}).(func(int))
	defer j.finish()
	if err := j.enter(); err != nil {
		return err
	}
	if j.await(0); ctx.Err() != nil {
		return ctx.Err()
	}
	err := work(pause.With(context.WithValue(ctx, jobKey{}, j), j))
	if cause := context.Cause(ctx); errors.Is(cause, ErrFull) || errors.Is(cause, ErrShare) {
		return cause
	}
	return err
}

// Get is Do for work that has a result.
func Get[T any](ctx context.Context, cost Cost, work func(context.Context) (T, error)) (result T, err error) {
	err = Do(ctx, cost, func(ctx context.Context) (err error) {
		result, err = work(ctx)
		return err
	})
	return result, err
}

// Idle lends the processors of ctx's job to others while wait blocks.
func Idle(ctx context.Context, wait func()) {
	j, ok := ctx.Value(jobKey{}).(*job)
	if !ok {
		wait()
		return
	}
	j.gate.Lock()
	defer j.gate.Unlock()
	j.giveWay(wait)
}

// Wait implements [pause.Gate].
func (j *job) Wait() {
	if !j.due.Load() {
		return
	}
	j.gate.Lock()
	defer j.gate.Unlock()
	if j.due.Load() {
		j.giveWay(func() {})
	}
}

// Waited implements [pause.Gate].
func (j *job) Waited() time.Duration {
	j.clock.Lock()
	defer j.clock.Unlock()
	if j.since.IsZero() {
		return j.waited
	}
	return j.waited + time.Since(j.since)
}

func (j *job) markSuspended() (resumed func()) {
	j.clock.Lock()
	defer j.clock.Unlock()
	j.since = time.Now()
	return func() {
		j.clock.Lock()
		defer j.clock.Unlock()
		j.waited, j.since = j.waited+time.Since(j.since), time.Time{}
	}
}

func (j *job) enter() error {
	q := j.queue
	q.mu.Lock()
	defer q.mu.Unlock()
	l := &q.short
	if !j.cost.Short() {
		l, j.threads = &q.long, max(1, min(j.cost.Threads, q.long.processors))
	}
	if err := q.admit(j, l, j.cost.Held); err != nil {
		return err
	}
	l.add(j)
	q.dispatch()
	return nil
}

// giveWay ends the turn, and returns at the next or once the job is cancelled.
func (j *job) giveWay(meanwhile func()) {
	defer j.markSuspended()()
	q := j.queue
	q.mu.Lock()
	j.due.Store(true)
	j.occupy(nil)
	if j.lane == &q.short {
		q.dismiss(j)
		q.demoted++
		if err := q.admit(j, &q.long, j.cost.Memory); err != nil {
			j.cancel(err)
		}
	}
	q.dispatch()
	q.mu.Unlock()

	meanwhile()

	q.mu.Lock()
	if j.lane != nil {
		j.lane.add(j)
		q.dispatch()
	}
	q.mu.Unlock()
	j.await(betweenTurns)
}

// await waits for a turn, telling the place after a quiet time. A cancelled job leaves the queue.
func (j *job) await(quiet time.Duration) {
	var ticks <-chan time.Time
	if j.tell != nil {
		ticks = time.Tick(placeEvery)
	}
	for start, told := time.Now(), 0; ; {
		select {
		case <-j.granted:
			if told > 0 {
				j.tell(0)
			}
			return
		case <-j.done:
			j.finish()
			return
		case <-ticks:
			if place := j.place(); place > 0 && place != told && time.Since(start) >= quiet {
				told = place
				j.tell(place)
			}
		}
	}
}

func (j *job) place() int {
	j.queue.mu.Lock()
	defer j.queue.mu.Unlock()
	if j.lane == nil {
		return 0
	}
	return slices.Index(j.lane.waiting, j) + 1
}

// endTurn asks the job to give way. A short job may be slow to, so its processor is passed on at once
// unless as many jobs as the lane has processors are in that state.
func (j *job) endTurn(turn int) {
	q := j.queue
	q.mu.Lock()
	defer q.mu.Unlock()
	if j.seat == nil || j.turn != turn {
		return
	}
	j.due.Store(true)
	if j.lane == &q.short && q.overtime < q.short.processors {
		j.occupy(&q.overtime)
		q.dispatch()
	}
}

func (j *job) finish() {
	q := j.queue
	q.mu.Lock()
	defer q.mu.Unlock()
	j.occupy(nil)
	j.due.Store(false)
	q.dismiss(j)
	q.dispatch()
}

// occupy moves the job's processors to another count.
func (j *job) occupy(seat *int) {
	if j.seat != nil {
		*j.seat -= j.threads
		j.timer.Stop()
	}
	if j.seat = seat; seat != nil {
		*seat += j.threads
	}
}

// charge sets the bytes that the job has on its lane's accounts.
func (j *job) charge(held, reserved int64) {
	j.book(func(a *account) { a.held, a.reserved = a.held+held-j.held, a.reserved+reserved-j.reserved })
	j.held, j.reserved = held, reserved
}

func (j *job) book(change func(*account)) {
	change(j.own)
	change(&j.lane.all)
}
