package solver

import (
	"slices"
	"sync"

	"cliquelab/solver/pause"
)

// wholeProblem is the Clique of an event that belongs to no clique.
const wholeProblem = -1

// stream puts the workers' events in the order of the cliques. The first unfinished clique speaks
// at once; the events of later ones wait their turn.
type stream struct {
	run   *run
	clock *pause.Timer

	mu       sync.Mutex
	seq      int
	head     int
	waiting  map[int][]Event
	finished []bool
	// diagonal is the objective's diagonal with the etas passed up so far.
	diagonal []float64
}

func newStream(r *run, limit *pause.Timer) *stream {
	return &stream{
		run:      r,
		clock:    limit,
		waiting:  map[int][]Event{},
		finished: make([]bool, len(r.tree.Cliques)),
		diagonal: slices.Clone(r.tree.Diagonal),
	}
}

// send delivers an event now. The caller holds the lock, or no worker is running.
func (s *stream) send(event Event) {
	event.Seq = s.seq
	s.seq++
	s.clock.Stop()
	s.run.options.OnEvent(event)
	s.clock.Resume()
}

// add delivers an event of an unfinished clique in its turn. Later rounds are not told.
func (s *stream) add(event Event) {
	s.run.reuse.record(event)
	s.mu.Lock()
	defer s.mu.Unlock()
	if event.Clique == s.head {
		s.send(event)
	} else if !s.finished[event.Clique] {
		s.waiting[event.Clique] = append(s.waiting[event.Clique], event)
	}
}

// finish closes clique c's events. Its value is passed up in its turn, since the sentence quotes
// a diagonal entry that its siblings change too.
func (s *stream) finish(c int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.finished[c] = true
	for s.head < len(s.finished) && s.finished[s.head] {
		s.send(s.run.passedUpEvent(s.head, s.diagonal))
		s.head++
		for _, event := range s.waiting[s.head] {
			s.send(event)
		}
		delete(s.waiting, s.head)
	}
}
