package store

import (
	"context"
	"database/sql"
	"fmt"
	"sync"
	"time"
)

// The shares of the quota that a write may fill. Anyone can store links, so they stop first, and
// leave room for the classes under way.
const (
	linkShare  = 0.9
	classShare = 1.0
)

// rowBytes is about what a row costs beside its content: ids, digests and index entries.
const rowBytes = 256

// usage is the size as last measured, plus what this process has written since.
type usage struct {
	sync.Mutex
	bytes   int64
	expires time.Time
}

// forget makes the next write measure again.
func (u *usage) forget() {
	u.Lock()
	defer u.Unlock()
	u.expires = time.Time{}
}

// reserve counts a new row against a share of the quota. It measures through the caller's
// transaction, so that nobody waits for a connection while holding the lock.
func (s *database) reserve(ctx context.Context, tx *sql.Tx, content int, share float64) error {
	if s.options.Quota <= 0 {
		return nil
	}
	u := &s.usage
	u.Lock()
	defer u.Unlock()
	if began := time.Now(); began.After(u.expires) {
		size, err := s.engine.size(ctx, tx)
		if err != nil {
			return err
		}
		// Measuring takes at most a hundredth of the time.
		u.bytes, u.expires = size, began.Add(max(time.Second, 100*time.Since(began)))
	}
	after := u.bytes + int64(content) + rowBytes
	if float64(after) > share*float64(s.options.Quota) {
		return fmt.Errorf("%w: %d bytes of a quota of %d are in use", ErrFull, u.bytes, s.options.Quota)
	}
	u.bytes = after
	return nil
}
