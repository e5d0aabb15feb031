// Package flight lets equal requests share one solve, and keeps the finished ones. A solve writes its
// events to a log, which each reader follows at its own pace.
package flight

import (
	"container/list"
	"context"
	"crypto/sha256"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"

	"cliquelab/solver"
)

// Key tells requests apart.
type Key struct {
	// Problem stands for all that the result depends on.
	Problem [sha256.Size]byte
	// Events names the events that are wanted, and is empty for the result alone.
	Events string
}

// Solve runs a solve that reports to the hooks.
type Solve func(context.Context, Hooks) (*solver.Result, error)

// Limits size a Group, in bytes.
type Limits struct {
	// Cache bounds the finished solves that are kept. None takes more than a quarter of it.
	Cache int64
	// Window bounds the log of a running solve. One that outgrows it is not joined or kept any more.
	Window int64
	// Unread bounds the logs that are kept only for readers who are behind.
	Unread int64
}

// Stats is a Group's state, and how many requests it has answered in each way.
type Stats struct {
	Started, Shared, Cached int64
	CacheBytes              int64
}

// Group holds the solves of a server.
type Group struct {
	limits Limits

	// mu guards the group's flights and readers too.
	mu sync.Mutex
	// known holds the flights that a request may join: running, or in the cache.
	known map[Key]*flight
	// cache has the most recently used flight last, and unread the most recently finished.
	cache  list.List
	unread []*flight
	stats  Stats
}

// New returns an empty group.
func New(limits Limits) *Group { return &Group{limits: limits, known: map[Key]*flight{}} }

// Stats reports the present state.
func (g *Group) Stats() Stats {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.stats
}

// Join follows the solve with this key, and starts it with ctx's values if there is none. The caller must Leave.
func (g *Group) Join(ctx context.Context, key Key, solve Solve) *Reader {
	g.mu.Lock()
	defer g.mu.Unlock()
	f := g.known[key]
	switch {
	case f == nil:
		f = g.start(context.WithoutCancel(ctx), key, solve)
		g.stats.Started++
	case f.cached != nil:
		g.cache.MoveToBack(f.cached)
		g.stats.Cached++
	default:
		g.stats.Shared++
	}
	r := &Reader{flight: f, wake: make(chan struct{}, 1)}
	f.readers = append(f.readers, r)
	return r
}

func (g *Group) start(ctx context.Context, key Key, solve Solve) *flight {
	ctx, cancel := context.WithCancelCause(ctx)
	f := &flight{
		group: g, key: key, cancel: cancel, ended: make(chan struct{}), read: make(chan struct{}, 1),
		stop: make(chan struct{}), peek: make(chan func([]solver.Event), 1),
	}
	g.known[key] = f
	go func() {
		defer close(f.ended)
		defer cancel(nil)
		result, err := f.run(ctx, solve)
		if cause := context.Cause(ctx); cause != nil {
			result, err = nil, cause
		}
		g.land(f, result, err)
	}()
	return f
}

func (f *flight) run(ctx context.Context, solve Solve) (_ *solver.Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return solve(ctx, Hooks{Stop: f.stop, Peek: f.peek, Emit: f.emit, Place: f.setPlace})
}

// land ends a flight. A result that was not cut short also answers those who want no events.
func (g *Group) land(f *flight, result *solver.Result, err error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	// The cancel function would keep the request's values alive.
	f.done, f.err, f.cancel = true, err, func(error) {}
	f.wakeReaders()
	whole, joinable := err == nil && !result.Stopped, g.known[f.key] == f
	g.forget(f)
	plain := Key{Problem: f.key.Problem}
	if f.key == plain {
		f.result = result
	}
	if whole && g.known[plain] == nil {
		g.keep(&flight{group: g, key: plain, done: true, result: result, bytes: weigh(result)})
	}
	if kept := f.key != plain && whole && joinable && g.keep(f); !kept {
		g.linger(f)
	}
}

// weigh estimates the memory that a result keeps alive.
func weigh(r *solver.Result) int64 {
	bytes := 2048 + 8*len(r.X.Values)
	for _, name := range r.X.Names {
		bytes += 24 + len(name)
	}
	for _, c := range r.Cliques {
		bytes += 224 + 8*len(c.Nodes) + len(c.Reason)
	}
	if r.Exact != nil {
		bytes += 96*len(r.Exact.X) + 48*len(r.Exact.Cliques)
	}
	return int64(bytes)
}

func (g *Group) keep(f *flight) bool {
	if f.bytes > g.limits.Cache/4 {
		return false
	}
	g.known[f.key], f.cached = f, g.cache.PushBack(f)
	for g.stats.CacheBytes += f.bytes; g.stats.CacheBytes > g.limits.Cache; {
		oldest, _ := g.cache.Remove(g.cache.Front()).(*flight)
		g.stats.CacheBytes -= oldest.bytes
		g.forget(oldest)
		g.linger(oldest)
	}
	return true
}

// forget lets nobody else join f.
func (g *Group) forget(f *flight) {
	if g.known[f.key] == f {
		delete(g.known, f.key)
	}
}

// linger keeps a log for its last readers, at the cost of those who have been behind the longest.
func (g *Group) linger(f *flight) {
	if len(f.readers) == 0 || len(f.log) == 0 {
		return
	}
	g.unread = append(g.unread, f)
	var bytes int64
	for _, other := range g.unread {
		bytes += other.bytes
	}
	for bytes > g.limits.Unread && len(g.unread) > 1 {
		oldest := g.unread[0]
		g.unread, bytes = slices.Delete(g.unread, 0, 1), bytes-oldest.bytes
		oldest.dropLaggards()
	}
}
