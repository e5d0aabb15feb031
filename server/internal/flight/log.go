package flight

import (
	"container/list"
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"cliquelab/server/internal/queue"
	"cliquelab/solver"
)

const (
	// lagWait is how long a reader who has everything waits for others that share a full log.
	lagWait = 2 * time.Second
	// stallWait is how long in all a solve with a full log waits for its readers.
	stallWait = 2 * time.Minute
	// entryBytes is what an Entry takes beside its JSON.
	entryBytes = 96
)

// ErrBehind ends a reader whose events could not be kept for it any longer.
var ErrBehind = errors.New("the reader fell too far behind")

// Hooks connect a solve to its readers.
type Hooks struct {
	// Stop and Peek are for solver.Options.
	Stop <-chan struct{}
	Peek <-chan func([]solver.Event)
	// Emit takes an event, and the context of the job that made it.
	Emit func(context.Context, solver.Event)
	// Place is for queue.OnPlace.
	Place func(int)
}

// Entry is an event, encoded once for all readers.
type Entry struct {
	Seq, Clique int
	Type        solver.EventType
	JSON        []byte
}

func encode(event solver.Event) (Entry, error) {
	text, err := json.Marshal(event)
	return Entry{event.Seq, event.Clique, event.Type, text}, err
}

func (e Entry) bytes() int64 { return int64(cap(e.JSON)) + entryBytes }

// flight is one solve, running or finished.
type flight struct {
	group  *Group
	key    Key
	cancel context.CancelCauseFunc
	stop   chan struct{}
	peek   chan func([]solver.Event)
	// read signals that a reader has moved on, and ended that the goroutine has.
	read, ended chan struct{}
	stalled     time.Duration

	readers []*Reader
	// log starts at the event with the index first.
	log      []Entry
	first    int
	bytes    int64
	place    int
	stopping bool

	done   bool
	result *solver.Result
	err    error
	cached *list.Element
}

func signal(to chan struct{}) {
	select {
	case to <- struct{}{}:
	default:
	}
}

func (f *flight) wakeReaders() {
	for _, r := range f.readers {
		signal(r.wake)
	}
}

func (f *flight) end() int { return f.first + len(f.log) }

func (f *flight) setPlace(place int) {
	f.group.mu.Lock()
	defer f.group.mu.Unlock()
	f.place = place
	f.wakeReaders()
}

func (f *flight) emit(ctx context.Context, event solver.Event) {
	entry, err := encode(event)
	if err != nil {
		f.cancel(err)
		return
	}
	g := f.group
	g.mu.Lock()
	f.log, f.bytes = append(f.log, entry), f.bytes+entry.bytes()
	f.wakeReaders()
	if f.bytes > g.limits.Window {
		g.forget(f)
		f.trim()
	}
	full := f.bytes > g.limits.Window
	g.mu.Unlock()
	if full && event.Type != solver.EventResult {
		queue.Idle(ctx, func() { f.awaitReaders(ctx.Done()) })
	}
}

// awaitReaders returns once half of the window is free.
func (f *flight) awaitReaders(cancelled <-chan struct{}) {
	start := time.Now()
	defer func() { f.stalled += time.Since(start) }()
	lag, stall := time.Tick(lagWait), time.After(stallWait-f.stalled)
	for g, overdue := f.group, false; ; {
		g.mu.Lock()
		if overdue && slices.ContainsFunc(f.readers, func(r *Reader) bool { return r.at == f.end() }) {
			f.dropLaggards()
		}
		f.trim()
		room := f.bytes <= g.limits.Window/2
		g.mu.Unlock()
		if room {
			return
		}
		select {
		case <-f.read:
			overdue = false
		case <-lag:
			overdue = true
		case <-stall:
			f.cancel(ErrBehind)
			return
		case <-cancelled:
			return
		}
	}
}

// trim drops the events that every reader has had.
func (f *flight) trim() {
	keep := f.end()
	for _, r := range f.readers {
		if !r.behind && !r.finished() {
			keep = min(keep, r.at)
		}
	}
	gone := f.log[:keep-f.first]
	for _, entry := range gone {
		f.bytes -= entry.bytes()
	}
	clear(gone)
	if f.log, f.first = f.log[len(gone):], keep; len(f.log) == 0 {
		f.log = nil
	}
}

func (f *flight) dropLaggards() {
	for _, r := range f.readers {
		r.behind = r.behind || r.at < f.end() && !r.finished()
	}
	f.trim()
	f.wakeReaders()
}

// stopIfAllAsk ends the search once nobody wants it to go on.
func (f *flight) stopIfAllAsk() {
	if !f.done && !f.stopping && !slices.ContainsFunc(f.readers, func(r *Reader) bool { return !r.stopping }) {
		f.stopping = true
		f.group.forget(f)
		close(f.stop)
	}
}

// endEarly gives those who have asked to stop an ending of their own.
func (f *flight) endEarly(events []solver.Event) {
	ending := make([]Entry, len(events))
	for i, event := range events {
		var err error
		if ending[i], err = encode(event); err != nil {
			f.cancel(err)
			return
		}
	}
	f.group.mu.Lock()
	defer f.group.mu.Unlock()
	for _, r := range f.readers {
		if r.stopping && !r.parted {
			r.parted, r.until, r.ending = true, f.end(), ending
		}
	}
	f.wakeReaders()
}
