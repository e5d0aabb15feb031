package solver

import "fmt"

// progressPerStride is how many reports are made before their rate is halved. Their number thus
// grows with the logarithm of the rounds.
const progressPerStride = 50

// progress tells the listeners how the gap of the whole closes.
type progress struct {
	*run
	told, unheard int
	// best keeps the reports monotone where a numerical error is estimated anew.
	best span
}

func newProgress(r *run) *progress { return &progress{run: r, best: nothingKnown} }

// tell reports the state between two rounds. A run that needs no search reports nothing.
func (p *progress) tell(qop worth, open int, final bool) {
	if p.stream == nil && p.options.OnSearch == nil || p.told == 0 && open == 0 {
		return
	}
	if p.unheard++; !final && p.unheard < 1<<(p.told/progressPerStride) {
		return
	}
	p.told, p.unheard = p.told+1, 0
	state := p.update(qop, int(p.nodes.Load()), open)
	if p.stream != nil {
		p.stream.send(Event{Type: EventProgress, Clique: wholeProblem, Text: progressSentence(state), Progress: &state})
	}
}

// foretell reports a bracket from within the first round. Only OnSearch hears of it, since the
// events of a clique stay together.
func (r *run) foretell(qop worth, nodes int) {
	newProgress(r).update(qop, nodes, 1)
}

// update merges a bracket into the best one, and tells OnSearch.
func (p *progress) update(qop worth, nodes, open int) Progress {
	p.best.upper = min(p.best.upper, qop.one.upper)
	p.best.lower = min(max(p.best.lower, qop.bound()), p.best.upper)

	sense, sides := Value(p.sense()), worth{one: p.best}.interval()
	state := Progress{Objective: sense * sides.Upper, Bound: sense * sides.Lower, Nodes: nodes, Open: open}
	if p.options.OnSearch != nil {
		p.options.OnSearch(state)
	}
	return state
}

func progressSentence(p Progress) string {
	point, bound := "no feasible point is known", "there is no bound yet"
	if p.Objective.Finite() {
		point = fmt.Sprintf("the best point has the value %v", p.Objective)
	}
	if p.Bound.Known() {
		bound = fmt.Sprintf("the bound is %v", p.Bound)
	}
	if p.Nodes == 0 {
		return fmt.Sprintf("Before any branching, %s and %s.", point, bound)
	}
	return fmt.Sprintf("After %s of branch and bound, %s and %s.", counted(p.Nodes, "region"), point, bound)
}
