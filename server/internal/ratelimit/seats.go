package ratelimit

import "sync"

// Share lets a key hold Most seats at once.
type Share struct {
	Key  string
	Most int
}

// Seats counts what each key holds. A key that holds nothing takes no memory. The zero value is ready.
type Seats struct {
	mu   sync.Mutex
	held map[string]int
}

// Take takes a seat in all of the shares, to be given back by leave. If one is full it takes none,
// and returns nil with the first such share.
func (s *Seats) Take(shares ...Share) (leave func(), full Share) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, share := range shares {
		if s.held[share.Key] >= share.Most {
			return nil, share
		}
	}
	s.add(shares, 1)
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.add(shares, -1)
	}, Share{}
}

func (s *Seats) add(shares []Share, seats int) {
	if s.held == nil {
		s.held = map[string]int{}
	}
	for _, share := range shares {
		if s.held[share.Key] += seats; s.held[share.Key] == 0 {
			delete(s.held, share.Key)
		}
	}
}
