// Package queue shares the processors and the memory among requests, as docs/hosting/load.md tells.
//
// Work that looks short starts in the short lane, and moves to the long one if it outlasts a slice.
// The long lane has a processor fewer, and its jobs take turns of a slice each. In both lanes clients
// are served in rotation. A job gives way when it calls its context's Err: see package pause.
package queue

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"
)

const (
	// Slice is the length of a turn.
	Slice = 200 * time.Millisecond
	// shortMemory is the most with which a job starts in the short lane.
	shortMemory = 64 << 20
	// The long jobs together reserve at most memoryShares times what one client may.
	memoryShares = 3
	// A job that started short has so many turns before it must reserve memory to grow in. So one that
	// only just outlasts its slice never waits for a long job to end.
	youngTurns = 10
)

// The refusals: a lane is full, or one client has its half of it.
var (
	ErrFull  = errors.New("the queue is full")
	ErrShare = errors.New("the client has its share of the queue")
)

// Limits size a Queue. All must be positive.
type Limits struct {
	// Workers is the processors of the short lane.
	Workers int
	// Length bounds the jobs that wait in the short lane, and a quarter of it those in the long one.
	Length int
	// Memory bounds what one client's long jobs reserve, and what the waiting jobs of a lane hold.
	Memory int64
}

// Stats is a Queue's state, and its counts since it was made.
type Stats struct {
	RunningShort, RunningLong, WaitingShort, WaitingLong int
	// Reserved is the estimated bytes of the long jobs that may grow.
	Reserved         int64
	Demoted, Refused int64
}

// Queue has no goroutine of its own, and needs no closing.
type Queue struct {
	limits Limits

	mu          sync.Mutex
	short, long lane
	// overtime counts the jobs that have outlasted their slice in the short lane and not yet given way.
	overtime         int
	demoted, refused int64
}

// lane is a round robin by client: a job's round is one past the lane's, or past its client's last.
type lane struct {
	processors, length int
	busy, round        int
	// waiting is in order of round, then of arrival.
	waiting []*job
	all     account
	clients map[string]*account
}

// account is what one client, or all, have in a lane.
type account struct {
	jobs, waiting, round int
	held, reserved       int64
}

// New returns an empty queue.
func New(limits Limits) *Queue {
	return &Queue{
		limits: limits,
		short:  lane{processors: limits.Workers, length: limits.Length, clients: map[string]*account{}},
		long:   lane{processors: max(1, limits.Workers-1), length: max(1, limits.Length/4), clients: map[string]*account{}},
	}
}

// Threads is the most that a long job may use.
func (q *Queue) Threads() int { return q.long.processors }

// Stats reports the present state.
func (q *Queue) Stats() Stats {
	q.mu.Lock()
	defer q.mu.Unlock()
	return Stats{
		RunningShort: q.short.all.jobs - q.short.all.waiting, WaitingShort: q.short.all.waiting,
		RunningLong: q.long.all.jobs - q.long.all.waiting, WaitingLong: q.long.all.waiting,
		Reserved: q.long.all.reserved, Demoted: q.demoted, Refused: q.refused,
	}
}

type (
	clientKey struct{}
	placeKey  struct{}
)

type client struct {
	queue *Queue
	name  string
}

// For returns a context under which Do works in this queue, on a client's account.
func (q *Queue) For(ctx context.Context, name string) context.Context {
	return context.WithValue(ctx, clientKey{}, client{q, name})
}

// OnPlace returns a context under which a job that has to wait tells its place, from 1, whenever that
// changes, and 0 when it goes on. Waits too short to notice are not told.
func OnPlace(ctx context.Context, tell func(place int)) context.Context {
	return context.WithValue(ctx, placeKey{}, tell)
}

// The methods below are called with q.mu held.

// admit opens j's account in a lane, where it holds so many bytes until its first turn.
func (q *Queue) admit(j *job, l *lane, held int64) (err error) {
	own := l.clients[j.client]
	if own == nil {
		own = new(account)
	}
	switch most := q.limits.Memory; {
	case l.all.waiting >= l.length || l.all.held > 0 && l.all.held+held > most:
		err = ErrFull
	case own.waiting >= max(1, l.length/2) || own.held > 0 && own.held+held > most/2:
		err = ErrShare
	}
	if err != nil {
		q.refused++
		return err
	}
	l.clients[j.client], j.lane, j.own = own, l, own
	j.book(func(a *account) { a.jobs++ })
	j.charge(held, 0)
	return nil
}

// dismiss closes j's account, if it has one.
func (q *Queue) dismiss(j *job) {
	l := j.lane
	if l == nil {
		return
	}
	if i := slices.Index(l.waiting, j); i >= 0 {
		l.remove(i)
	}
	j.charge(0, 0)
	if j.book(func(a *account) { a.jobs-- }); j.own.jobs == 0 {
		delete(l.clients, j.client)
	}
	j.lane = nil
}

func (l *lane) add(j *job) {
	j.round = max(l.round, j.own.round) + 1
	j.own.round = j.round
	at, _ := slices.BinarySearchFunc(l.waiting, j.round+1, func(other *job, round int) int { return other.round - round })
	l.waiting = slices.Insert(l.waiting, at, j)
	j.book(func(a *account) { a.waiting++ })
}

func (l *lane) remove(i int) {
	l.waiting[i].book(func(a *account) { a.waiting-- })
	l.waiting = slices.Delete(l.waiting, i, i+1)
}

// dispatch starts every job whose turn it is. One that waits for memory is passed over.
func (q *Queue) dispatch() {
	for l := &q.short; len(l.waiting) > 0 && l.busy < l.processors; {
		l.start(0, 0, 0)
	}
	for l, i := &q.long, 0; i < len(l.waiting) && l.busy < l.processors; {
		j := l.waiting[i]
		// Work beyond one client's share is refused elsewhere, or else runs alone on that share.
		held, need := int64(0), min(j.cost.Memory+j.cost.Growth, q.limits.Memory)
		if j.cost.Short() && j.turn < youngTurns {
			held, need = j.held, 0
		}
		switch more := need - j.reserved; {
		case j.own.reserved+more > q.limits.Memory || (l.all.reserved+more)/memoryShares > q.limits.Memory:
			i++
		case l.busy+j.threads > l.processors:
			return
		default:
			l.start(i, held, need)
		}
	}
}

func (l *lane) start(i int, held, reserved int64) {
	j := l.waiting[i]
	l.remove(i)
	l.round = max(l.round, j.round)
	j.charge(held, reserved)
	j.occupy(&l.busy)
	j.turn++
	turn := j.turn
	j.timer = time.AfterFunc(Slice, func() { j.endTurn(turn) })
	j.due.Store(false)
	j.granted <- struct{}{}
}
