package solver

import (
	"context"
	"fmt"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/conic"
	"cliquelab/solver/internal/global"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/tree"
)

// worker solves one clique at a time, reusing its storage.
type worker struct {
	*run
	engine   conic.Solver
	searcher global.Searcher

	// The clique in hand.
	index  int
	clique *tree.Clique
	own    clique.Problem
	// attachment holds the local node at which each child hangs.
	attachment []int
	// childrenAgree says that each child has one value, the same in all three cones.
	childrenAgree bool
	// loads has one more place than can be in use, in which to try the next.
	loads   [2*cones + 1]load
	loaded  int
	scratch []float64
}

const (
	outOfTime   = "the time limit was reached"
	interrupted = "the run was stopped"
	overflowed  = "its value is too large for a floating-point number"
)

// solveClique finds the worth of clique c's subtree in each cone.
func (w *worker) solveClique(ctx context.Context, c int) {
	w.index, w.clique = c, &w.tree.Cliques[c]
	out := &w.outcomes[c]
	out.worths = worths{unknownWorth, unknownWorth, unknownWorth}
	switch size := len(w.clique.Nodes); {
	case ctx.Err() != nil:
		out.doubt, out.stopped = whyStopped(ctx), true
	case w.solveSparse(ctx, out):
	case size > largestClique:
		out.doubt = fmt.Sprintf("it has %d nodes, and the limit is %d", size, largestClique)
	default:
		w.take()
		w.evaluate(ctx, out)
		if ctx.Err() != nil && !out.worths[coneQOP].one.closed() {
			out.doubt, out.stopped = whyStopped(ctx), true
		}
	}
	if w.stream != nil {
		w.stream.finish(c)
	}
}

// take reads the clique's own data and finds where its children hang.
func (w *worker) take() {
	w.tree.Subproblem(w.index, &w.own)
	first := 0
	if w.clique.Separator >= 0 {
		first = 1
	}
	w.attachment, w.childrenAgree, w.loaded = w.attachment[:0], true, 0
	for _, child := range w.clique.Children {
		at, _ := slices.BinarySearch(w.clique.Nodes[first:], w.tree.Cliques[child].Separator)
		w.attachment = append(w.attachment, first+at)
		largest, smallest := &w.outcomes[child].worths[coneDNN], &w.outcomes[child].worths[coneQOP]
		w.childrenAgree = w.childrenAgree &&
			largest.one.lower == smallest.one.upper && largest.zero.lower == smallest.zero.upper
	}
}

func (w *worker) evaluate(ctx context.Context, out *outcome) {
	primary := w.load(coneDNN, false)
	w.announce(primary)
	if primary.overflow {
		out.doubt = overflowed
		return
	}
	for cone := range cones {
		lower, upper := w.valueIn(ctx, cone, w.load(cone, false)), w.valueIn(ctx, cone, w.load(cone, true))
		out.worths[cone] = worth{
			one:   span{min(lower.one.lower, upper.one.upper), upper.one.upper},
			zero:  span{min(lower.zero.lower, upper.zero.upper), upper.zero.upper},
			slack: lower.slack,
		}
		out.doubt = firstOf(out.doubt, w.load(cone, false).relaxed.doubt)
	}
	out.order()
	out.keepInRange()

	point := w.load(coneQOP, true).found.point
	for i := 1; i < len(point); i++ {
		w.unit[w.clique.Nodes[i]] = point[i]
	}

	out.rules = w.rulesOf(primary)
	out.exact = out.rules.CPPIsDNN() && out.rules.QOPIsCPP() && primary.plain() &&
		!slices.ContainsFunc(w.clique.Children, func(child int) bool { return !w.outcomes[child].exact })
	w.report(primary, point)
}

// valueIn brackets the loaded clique's value in one cone. The CPP has no engine: it lies between
// the other two, and equals one of them where a rule says so.
func (w *worker) valueIn(ctx context.Context, cone int, l *load) worth {
	if l.overflow {
		return unknownWorth
	}
	if !l.found.done {
		w.relax(ctx, l)
		w.search(ctx, l)
	}
	dnn, qop := l.relaxed.worth, l.found.worth
	dnn.slack += w.inheritedSlack(cone, l.relaxed.square)
	qop.slack += w.inheritedSlack(cone, l.square)
	switch cone {
	case coneDNN:
		return dnn
	case coneQOP:
		return qop
	}
	cpp := unknownWorth
	cpp.atMost(qop)
	if dnn.one.lower < qop.one.upper || dnn.zero.lower < qop.zero.upper {
		holding := w.rulesOf(l)
		if holding.Has(rules.Small) || holding.CPPIsDNN() && l.plain() {
			cpp.atMost(dnn)
		}
		if holding.QOPIsCPP() && l.plain() {
			cpp.atLeast(qop)
		}
	}
	cpp.atLeast(dnn)
	return cpp
}

func (w *worker) rulesOf(l *load) rules.Set { return rules.Holding(l.problem, l.facts()) }

// facts says what the search has shown of the conditions that cannot be read off the data.
func (l *load) facts() rules.Facts {
	var facts rules.Facts
	switch qop := l.found.worth; {
	case qop.one.upper < infinity:
		facts.Feasible = rules.Yes
	case qop.one.lower == infinity:
		facts.Feasible = rules.No
	}
	switch qop := l.found.worth; {
	case qop.zero.lower == 0:
		facts.NonnegativeAtZero = rules.Yes
	case qop.zero.upper < 0:
		facts.NonnegativeAtZero = rules.No
	}
	return facts
}

// keepInRange turns a value too small to scale into 0, and charges the difference to the slack.
func (o *outcome) keepInRange() {
	for cone := range o.worths {
		w := &o.worths[cone]
		if w.one.closed() && w.one.lower != 0 && max(w.one.lower, -w.one.lower) < smallestValue {
			w.one, w.slack = exactly(0), w.slack+smallestValue
		}
	}
}

func firstOf(a, b string) string {
	if a != "" {
		return a
	}
	return b
}
