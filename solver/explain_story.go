package solver

import (
	"slices"
	"sync"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/ordinary"
	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/internal/subproblem"
	"cliquelab/solver/pause"
)

// narrator tells a run to its audience. It puts the workers' events in the order of the cliques: the first
// unfinished clique speaks at once, and the events of later ones wait their turn.
type narrator struct {
	words
	to   Options
	bags *ordinary.Route
	// clock is the time limit, which stands still while the audience holds the run up.
	clock *pause.Timer

	mu              sync.Mutex
	seq, head, done int
	finished        []bool
	// waiting and recorded hold events by clique.
	waiting, recorded map[int][]Event
	// diagonal is the objective's diagonal with the etas told so far.
	diagonal []float64
	progress progress
}

// beginStory starts the story of a table that is about to be solved.
func beginStory(t *subproblem.Table, bags *ordinary.Route, to Options, clock *pause.Timer) *narrator {
	s := &narrator{words: words{t}, to: to, bags: bags, clock: clock, progress: progress{best: bracket.Anything}}
	if to.OnSearch != nil {
		// Only OnSearch hears of this bracket, since the events of a clique stay together.
		t.OnPresearch = func(qop bracket.Eta, regions int) {
			to.OnSearch(s.progressOf(bracket.Range(min(qop.Bound(), qop.One.Upper), qop.One.Upper), regions, 1))
		}
	}
	if to.OnEvent != nil {
		t.Listener = listener{s}
		s.waiting, s.recorded = map[int][]Event{}, map[int][]Event{}
		s.finished, s.diagonal = make([]bool, len(t.Outcomes)), slices.Clone(t.Tree.Diagonal)
		s.send(withBags(s.structureEvent(), bags))
	}
	if to.OnProgress != nil {
		to.OnProgress(0, len(t.Outcomes))
	}
	return s
}

// End tells the way back down, if there is a point x, and the result.
func (s *narrator) End(x []float64, result *Result) {
	if s.to.OnEvent == nil {
		return
	}
	if x != nil {
		for c := range recursion.Down(s.Tree) {
			if !s.bags.Replaces(c) {
				s.send(s.passedDownEvent(c, x))
			}
		}
	}
	s.tellBags(x, result)
	s.send(Event{Type: EventResult, Clique: wholeProblem, Text: result.Message, Result: result})
}

// Ending returns the events that End would tell, and leaves the story as it is.
func (s *narrator) Ending(x []float64, result *Result) (events []Event) {
	if s.to.OnEvent != nil {
		aside := narrator{words: s.words, bags: s.bags, seq: s.seq, to: Options{Detailed: s.to.Detailed, OnEvent: func(e Event) { events = append(events, e) }}}
		aside.End(x, result)
	}
	return events
}

// Wrap returns a step that also tells when each clique of the first round is finished.
func (s *narrator) Wrap(step recursion.Step[subproblem.Outcome]) recursion.Step[subproblem.Outcome] {
	if s.Round.Number > 0 || s.to.OnEvent == nil && s.to.OnProgress == nil {
		return step
	}
	return &toldStep{Step: step, story: s}
}

type toldStep struct {
	recursion.Step[subproblem.Outcome]
	story  *narrator
	clique int
}

func (t *toldStep) Begin(c int) {
	t.clique = c
	t.Step.Begin(c)
}

func (t *toldStep) Solve(out *subproblem.Outcome) {
	t.Step.Solve(out)
	t.story.finish(t.clique)
}

// Record returns the events of clique c that are told while solve runs.
func (s *narrator) Record(c int, solve func()) []Event {
	if s.to.OnEvent == nil {
		solve()
		return nil
	}
	s.mu.Lock()
	s.recorded[c] = nil
	s.mu.Unlock()
	solve()
	s.mu.Lock()
	defer s.mu.Unlock()
	defer delete(s.recorded, c)
	return slices.Clone(s.recorded[c])
}

// Replay tells recorded events as those of clique c.
func (s *narrator) Replay(c int, events []Event) {
	for _, event := range events {
		event.Clique = c
		s.add(event)
	}
}

// send delivers an event now. The caller holds the lock, or no worker is running.
func (s *narrator) send(event Event) {
	event.Seq = s.seq
	s.seq++
	s.clock.Stop()
	s.to.OnEvent(event)
	s.clock.Resume()
}

// add delivers an event of an unfinished clique in its turn.
func (s *narrator) add(event Event) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if events, ok := s.recorded[event.Clique]; ok {
		s.recorded[event.Clique] = append(events, event)
	}
	if event.Clique == s.head {
		s.send(event)
	} else {
		s.waiting[event.Clique] = append(s.waiting[event.Clique], event)
	}
}

// progressSteps is the most calls that OnProgress gets in a run.
const progressSteps = 1000

// finish closes clique c's events. Its value is told in its turn, since the sentence quotes a diagonal
// entry that its siblings change too.
func (s *narrator) finish(c int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.to.OnEvent != nil {
		s.finished[c] = true
	}
	for s.head < len(s.finished) && s.finished[s.head] {
		if !s.bags.Replaces(s.head) {
			s.send(s.passedUpEvent(s.head, s.diagonal))
		}
		s.head++
		for _, event := range s.waiting[s.head] {
			s.send(event)
		}
		delete(s.waiting, s.head)
	}
	total := len(s.Outcomes)
	if s.done++; s.to.OnProgress != nil && (s.done%(total/progressSteps+1) == 0 || s.done == total) {
		s.to.OnProgress(s.done, total)
	}
}
