package solver

import (
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
)

// progressPerStride is how many reports are made before their rate is halved. Their number thus
// grows with the logarithm of the rounds.
const progressPerStride = 50

// progress is what has been told of the search.
type progress struct {
	told, unheard int
	// best keeps the reports monotone where a numerical error is estimated anew.
	best bracket.Span
}

// Searching tells how the gap of the whole stands between two rounds. A run that needs no search tells nothing.
func (s *narrator) Searching(qop bracket.Eta, open int, final bool) {
	p := &s.progress
	if p.told == 0 && open == 0 {
		return
	}
	if p.unheard++; !final && p.unheard < 1<<(p.told/progressPerStride) {
		return
	}
	p.told, p.unheard = p.told+1, 0
	p.best.Upper = min(p.best.Upper, qop.One.Upper)
	p.best.Lower = min(max(p.best.Lower, qop.Bound()), p.best.Upper)
	state := s.progressOf(p.best, int(s.Regions.Load()), open)
	if s.to.OnSearch != nil {
		s.to.OnSearch(state)
	}
	if s.to.OnEvent != nil {
		s.send(Event{Type: EventProgress, Clique: wholeProblem, Text: progressSentence(state), Progress: &state})
	}
}

func (r words) progressOf(best bracket.Span, regions, open int) Progress {
	sense, sides := Value(claim.Sense(r.Problem)), intervalOf(bracket.Eta{One: best})
	return Progress{Objective: sense * sides.Upper, Bound: sense * sides.Lower, Nodes: regions, Open: open}
}
