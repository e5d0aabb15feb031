// Package ratelimit bounds how fast clients may ask, and how much they may hold open.
package ratelimit

import (
	"hash/maphash"
	"sync"
	"time"
)

// generation is how many keys are taken in before those that have not been seen since are forgotten.
const generation = 1 << 16

// Allowance lets a key keep up Rate requests a second.
type Allowance struct {
	Key  string
	Rate float64
}

// Limiter is a token bucket for each key, in bounded memory. Only a key that stays silent while a
// generation of others comes by is forgotten, and then it starts with a full bucket.
type Limiter struct {
	burst time.Duration
	seed  maphash.Seed
	start time.Time

	mu sync.Mutex
	// Each holds the time, since start, at which a key's requests so far are paid off.
	recent, older map[uint64]time.Duration
}

// New returns a limiter that lets a key use burst's worth of its allowance at once.
func New(burst time.Duration) *Limiter {
	return &Limiter{burst: burst, seed: maphash.MakeSeed(), start: time.Now(), recent: map[uint64]time.Duration{}}
}

// Take charges one request to all of the allowances and returns 0, or to none and returns the time
// to wait. So a client over its own allowance uses up nothing of one that it shares.
func (l *Limiter) Take(allowances ...Allowance) (wait time.Duration) {
	l.mu.Lock()
	defer l.mu.Unlock()
	now := time.Since(l.start)
	if len(l.recent) >= generation {
		l.recent, l.older = map[uint64]time.Duration{}, l.recent
	}
	for _, a := range allowances {
		key := maphash.String(l.seed, a.Key)
		l.recent[key] = max(now, l.recent[key], l.older[key])
		wait = max(wait, l.recent[key]+a.cost()-now-l.burst)
	}
	if wait > 0 {
		return wait
	}
	for _, a := range allowances {
		l.recent[maphash.String(l.seed, a.Key)] += a.cost()
	}
	return 0
}

func (a Allowance) cost() time.Duration { return time.Duration(float64(time.Second) / a.Rate) }
