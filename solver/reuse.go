package solver

import (
	"context"
	"slices"
)

// solvedClique is all that the first visit to a clique leaves behind. It never changes.
type solvedClique struct {
	key     string
	outcome outcome
	// point holds the unit values of the nodes after the first.
	point   []float64
	methods []usage
	// regions is what the clique added to the run's count of branch and bound.
	regions int
	events  []Event
	bytes   int
}

// reuse is one run's dealings with its Memo. A worker touches only the entries of its own clique.
type reuse struct {
	memo *Memo
	// recalled marks the cliques on which this run has done no work.
	recalled []bool
	// told holds the events of each clique that is being solved, and is nil for the others.
	told [][]Event
}

// newReuse returns nil without a Memo, and for a run that would only flush it.
func newReuse(memo *Memo, cliques int) *reuse {
	if memo == nil || cliques > memo.capacity/(2*solvedBytes) {
		return nil
	}
	return &reuse{memo: memo, recalled: make([]bool, cliques), told: make([][]Event, cliques)}
}

func (u *reuse) record(event Event) {
	if u != nil && u.told[event.Clique] != nil {
		u.told[event.Clique] = append(u.told[event.Clique], event)
	}
}

func (u *reuse) count() (recalled int) {
	if u == nil {
		return 0
	}
	for _, is := range u.recalled {
		if is {
			recalled++
		}
	}
	return recalled
}

// recallOrSolve is solveAfresh by way of the Memo. A clique that stays open is not kept: its search
// goes on as far as the gap of the whole problem demands.
func (w *worker) recallOrSolve(ctx context.Context, out *outcome) {
	w.writeKey()
	// The scout of a lone clique reports to OnSearch, which no event records.
	heard := w.options.OnSearch != nil && len(w.outcomes) == 1
	if solved := w.reuse.memo.find(w.key); solved != nil && !heard {
		w.replay(solved, out)
		return
	}

	w.noted, w.loads, w.reuse.told[w.index] = w.noted[:0], w.loads[:0], []Event{}
	w.solveAfresh(ctx, out)
	events := w.reuse.told[w.index]
	w.reuse.told[w.index] = nil
	if ctx.Err() != nil || out.open != nil {
		return
	}

	solved := &solvedClique{key: string(w.key), outcome: *out, methods: slices.Clone(w.noted), events: slices.Clone(events)}
	for _, l := range w.loads {
		if l.found.leeway > 0 {
			return // The search began again, and its first count of regions is lost.
		}
		solved.regions += l.found.nodes
	}
	for _, node := range w.clique.Nodes[1:] {
		solved.point = append(solved.point, w.unit[node])
	}
	solved.bytes = solved.weigh()
	w.reuse.memo.add(solved)
}

func (w *worker) replay(solved *solvedClique, out *outcome) {
	*out, w.reuse.recalled[w.index] = solved.outcome, true
	for i, node := range w.clique.Nodes[1:] {
		w.unit[node] = solved.point[i]
	}
	for _, use := range solved.methods {
		w.note(use.cone, use.method)
	}
	w.nodes.Add(int64(solved.regions))
	for _, event := range solved.events {
		event.Clique = w.index
		w.stream.add(event)
	}
}
