package server

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash"
	"net/http"
	"net/url"
	"strconv"
	"sync"
	"time"

	"cliquelab/server/internal/flight"
	"cliquelab/solver"
)

const (
	// A batch is sent once it has batchBytes, or its first event has waited for batchWait.
	batchBytes = 256 << 10
	batchWait  = 40 * time.Millisecond
)

// feedOptions are the query of a socket's URL, which docs/events.md describes. A number is -1 if absent.
type feedOptions struct {
	batch                       bool
	detail, focus, clique, from int
	digest                      string
}

func readFeedOptions(query url.Values) (feedOptions, error) {
	o := feedOptions{digest: query.Get("digest")}
	batch := 0
	for _, field := range []struct {
		name string
		to   *int
	}{{"batch", &batch}, {"detail", &o.detail}, {"focus", &o.focus}, {"clique", &o.clique}, {"from", &o.from}} {
		*field.to = -1
		if !query.Has(field.name) {
			continue
		}
		number, err := strconv.Atoi(query.Get(field.name))
		if err != nil || number < 0 {
			return o, failure(http.StatusBadRequest, "bad_request", "The parameter "+field.name+" must be a whole number, 0 or more.")
		}
		*field.to = number
	}
	o.batch = batch > 0
	return o, nil
}

func (o feedOptions) detailed(clique, cliques int) bool {
	if o.clique >= 0 {
		return clique == o.clique
	}
	return o.detail < 0 || cliques <= o.detail || clique == o.focus
}

// feed writes a solve's events to a socket. It holds one batch at most.
type feed struct {
	ws      *socket
	options feedOptions

	mu      sync.Mutex
	hash    hash.Hash
	pending [][]byte
	size    int
	timer   *time.Timer
	err     error
}

func newFeed(ws *socket, options feedOptions) *feed {
	return &feed{ws: ws, options: options, hash: sha256.New()}
}

func (f *feed) digest() string { return hex.EncodeToString(f.hash.Sum(nil)[:16]) }

func (f *feed) add(event flight.Entry) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.err == nil {
		f.err = f.take(event)
	}
	return f.err
}

// place is no event of the run, so it is in no batch or digest.
func (f *feed) place(place int) error {
	if err := f.flush(); err != nil {
		return err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.ws.send(queuedEvent{Seq: -1, Type: "queued", Place: place})
}

func (f *feed) take(event flight.Entry) error {
	o, last := f.options, event.Type == solver.EventResult
	differs := event.Seq == o.from && o.digest != "" && o.digest != f.digest()
	if differs || last && event.Seq < o.from {
		return failure(http.StatusConflict, "cannot_resume", "This run differs from the one that was interrupted. Start again from the first event.")
	}
	if o.clique >= 0 && event.Clique != o.clique && !last {
		return nil
	}
	message := event.JSON
	// Progress travels at once and alone, so a client holds a digest from before the search, which
	// is the part of a run that a time limit changes.
	alone := event.Type == solver.EventProgress
	if alone && len(f.pending) > 0 {
		if err := f.sendBatch(); err != nil {
			return err
		}
	}
	f.hash.Write(message)
	switch {
	case event.Seq < o.from:
		return nil
	case !o.batch:
		return f.ws.write(message)
	}
	f.pending, f.size = append(f.pending, message), f.size+len(message)
	if alone || f.size >= batchBytes {
		return f.sendBatch()
	}
	if len(f.pending) == 1 {
		// The error is kept for the last flush.
		f.timer = time.AfterFunc(batchWait, func() { _ = f.flush() })
	}
	return nil
}

// flush sends what is pending, and returns the feed's first error.
func (f *feed) flush() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.err == nil && len(f.pending) > 0 {
		f.err = f.sendBatch()
	}
	return f.err
}

func (f *feed) sendBatch() error {
	if f.timer != nil {
		f.timer.Stop()
	}
	// The events are JSON already, and json.Marshal would scan them again. The digest covers all so far.
	batch := fmt.Appendf(nil, `{"type":"batch","events":[%s],"digest":%q}`, bytes.Join(f.pending, []byte{','}), f.digest())
	f.pending, f.size = nil, 0
	return f.ws.write(batch)
}
