package flight

import (
	"cmp"
	"context"
	"io"
	"slices"

	"cliquelab/solver"
)

// stepBytes bounds what a reader takes from the log at once, beyond a single event.
const stepBytes = 64 << 10

// Reader is one request's share in a solve.
type Reader struct {
	flight *flight
	wake   chan struct{}

	// at is the index of the next event, and place the last that was told.
	at, place        int
	behind, stopping bool
	// A reader that has parted from the others follows the log as far as until, and then its ending.
	parted bool
	until  int
	ending []Entry
}

// finished reports whether the reader needs nothing more from the log.
func (r *Reader) finished() bool { return r.parted && r.at == r.until }

// Follow passes on the events from the first to the last, and each change of the solve's place in the queue.
func (r *Reader) Follow(ctx context.Context, event func(Entry) error, place func(int) error) error {
	for told := 0; ; {
		entries, err := r.take()
		if r.place != told {
			told = r.place
			if err := place(told); err != nil {
				return err
			}
		}
		for _, entry := range entries {
			if err := event(entry); err != nil {
				return err
			}
		}
		switch {
		case err == io.EOF: //nolint:errorlint // It is take's own, and a solve's error may wrap another.
			return nil
		case err != nil || ctx.Err() != nil:
			return cmp.Or(err, ctx.Err())
		case len(entries) == 0:
			select {
			case <-r.wake:
			case <-ctx.Done():
			}
		}
	}
}

// take returns the events that are ready, with io.EOF if they are the last.
func (r *Reader) take() (entries []Entry, err error) {
	f := r.flight
	f.group.mu.Lock()
	defer f.group.mu.Unlock()
	r.place = f.place
	end := f.end()
	switch {
	case r.behind:
		return nil, ErrBehind
	case r.finished():
		return r.ending, io.EOF
	case r.parted:
		end = r.until
	case f.done && r.at == end:
		return nil, cmp.Or(f.err, io.EOF)
	}
	for bytes := int64(0); r.at < end && bytes < stepBytes; r.at++ {
		entry := f.log[r.at-f.first]
		entries, bytes = append(entries, entry), bytes+entry.bytes()
	}
	signal(f.read)
	return entries, nil
}

// Result waits for a solve whose Key wants no events. The result is shared, and must not be changed.
func (r *Reader) Result(ctx context.Context) (*solver.Result, error) {
	if err := r.Follow(ctx, func(Entry) error { return nil }, func(int) error { return nil }); err != nil {
		return nil, err
	}
	return r.flight.result, nil
}

// Stop asks for the best answer so far. The solve goes on if another reader wants it to.
func (r *Reader) Stop() {
	f := r.flight
	f.group.mu.Lock()
	defer f.group.mu.Unlock()
	r.stopping = true
	if f.stopIfAllAsk(); !f.done && !f.stopping {
		select {
		case f.peek <- f.endEarly:
		default: // The request that is pending serves this reader too.
		}
	}
}

// Leave ends the reader. The last to leave a running solve cancels it, and waits for it to end.
func (r *Reader) Leave() {
	f, g := r.flight, r.flight.group
	g.mu.Lock()
	f.readers = slices.DeleteFunc(f.readers, func(other *Reader) bool { return other == r })
	last := len(f.readers) == 0
	abandoned := last && !f.done
	switch {
	case abandoned:
		g.forget(f)
		f.cancel(context.Canceled)
	case last:
		g.unread = slices.DeleteFunc(g.unread, func(other *flight) bool { return other == f })
	default:
		f.stopIfAllAsk()
		signal(f.read)
	}
	g.mu.Unlock()
	if abandoned {
		<-f.ended
	}
}
