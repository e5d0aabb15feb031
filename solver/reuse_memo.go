package solver

import (
	"container/list"
	"sync"
)

// Memo remembers solved cliques from one Solve to the next, so that an edit costs only the cliques
// between it and the root. It changes no event and nothing in a Result but its Timing. Any number
// of runs may share one at once.
type Memo struct {
	capacity int

	mu     sync.Mutex
	bytes  int
	byKey  map[string]*list.Element
	recent list.List // of *solvedClique, the last used first
}

// NewMemo returns a Memo that holds about so many bytes, and then forgets what was used longest ago.
func NewMemo(bytes int) *Memo {
	return &Memo{capacity: bytes, byKey: map[string]*list.Element{}}
}

func (m *Memo) find(key []byte) *solvedClique {
	m.mu.Lock()
	defer m.mu.Unlock()
	element := m.byKey[string(key)]
	if element == nil {
		return nil
	}
	m.recent.MoveToFront(element)
	return element.Value.(*solvedClique)
}

func (m *Memo) add(solved *solvedClique) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if solved.bytes > m.capacity || m.byKey[solved.key] != nil {
		return
	}
	m.byKey[solved.key] = m.recent.PushFront(solved)
	for m.bytes += solved.bytes; m.bytes > m.capacity; {
		oldest := m.recent.Remove(m.recent.Back()).(*solvedClique)
		delete(m.byKey, oldest.key)
		m.bytes -= oldest.bytes
	}
}

// Rough sizes, in bytes: of a solvedClique with its place in a Memo, of an Event with the struct that
// it points to, and of a Monomial, a Relation or a Condition.
const solvedBytes, eventBytes, itemBytes = 512, 224, 48

// weigh estimates the memory that s keeps alive.
func (s *solvedClique) weigh() int {
	bytes := solvedBytes + len(s.key) + 8*len(s.point) + eventBytes*cap(s.events)
	for _, event := range s.events {
		bytes += len(event.Text)
		switch {
		case event.Subproblem != nil:
			bytes += itemBytes * cap(event.Subproblem.Objective)
			for _, relation := range event.Subproblem.Constraints {
				bytes += itemBytes * (1 + cap(relation.Terms))
			}
		case event.Solution != nil:
			rows := len(event.Solution.Matrix)
			bytes += 8 * (rows*(rows+3) + len(event.Solution.Point))
		case event.Rule != nil:
			for _, condition := range event.Rule.Conditions {
				bytes += itemBytes + len(condition.Detail)
			}
		}
	}
	return bytes
}
