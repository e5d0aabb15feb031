package solver

import (
	"context"
	"fmt"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/search"
	"cliquelab/solver/internal/tree"
)

// worker solves one clique at a time, reusing its storage.
type worker struct {
	*run
	engine   dnn.Solver
	searcher search.Searcher

	// The clique in hand.
	index  int
	clique *tree.Clique
	own    clique.Problem
	// attachment holds the local node at which each child hangs.
	attachment []int
	// childrenAgree says that each child has one value, the same in all three cones.
	childrenAgree bool
	// loads holds the distinct loads in use; its spare capacity keeps storage for the next clique.
	loads []*load
	// incumbent is the clique's best point from before this visit, or nil.
	incumbent []float64
	scratch   []float64
	noted     []usage
	key       memoKey
}

const (
	outOfTime   = "the time limit was reached"
	interrupted = "the run was stopped"
	overflowed  = "its value is too large for a floating-point number"
)

// solveClique finds the worth of clique c's subtree in each cone, with a bounded effort.
func (w *worker) solveClique(ctx context.Context, c int) {
	w.index, w.clique = c, &w.tree.Cliques[c]
	out := &w.outcomes[c]
	if w.reuse != nil && ctx.Err() == nil {
		w.recallOrSolve(ctx, out)
	} else {
		w.solveAfresh(ctx, out)
	}
	if w.cutShort(ctx) && !out.settled() {
		out.doubt, out.stopped = whyStopped(ctx), true
	}
	if w.stream != nil {
		w.stream.finish(c)
	}
}

// solveAfresh chooses the route of the clique in hand. What a route reads belongs in writeKey.
func (w *worker) solveAfresh(ctx context.Context, out *outcome) {
	out.worths = worths{unknownWorth, unknownWorth, unknownWorth}
	switch size := len(w.clique.Nodes); {
	case ctx.Err() != nil && w.overtime.over():
	case ctx.Err() == nil && w.solveDirectly(ctx, out):
	case ctx.Err() == nil && w.solveSparse(ctx, out):
		out.sparse, out.final = true, len(w.clique.Children) == 0
		w.noteRoute(out)
	case size > largestClique:
		out.final = true
		out.doubt = firstOf(out.doubt, fmt.Sprintf("it has %d nodes, and the limit is %d", size, largestClique))
	default:
		w.evaluate(ctx, out)
	}
}

// revisit carries on with clique c in a later round.
func (w *worker) revisit(ctx context.Context, c int) {
	w.index, w.clique = c, &w.tree.Cliques[c]
	if w.reuse != nil {
		w.reuse.recalled[c] = false
	}
	switch out := &w.outcomes[c]; {
	case ctx.Err() != nil && (out.sparse || w.overtime.over()):
	case !out.sparse:
		w.evaluate(ctx, out)
	case slices.ContainsFunc(w.clique.Children, w.round.visits):
		w.revisitSparse(ctx, out)
	}
	w.cutShort(ctx)
}

// revisitSparse solves a sparse block again under its children's new values, and keeps the better sides.
func (w *worker) revisitSparse(ctx context.Context, out *outcome) {
	known := out.worths
	w.recall(out)
	out.sparse = w.solveSparse(ctx, out) || len(w.clique.Nodes) > largestClique
	if known[coneQOP].one.upper < out.worths[coneQOP].one.upper {
		w.setPoint(w.incumbent)
	}
	for cone := range cones {
		out.worths[cone].atMost(known[cone])
		out.worths[cone].atLeast(known[cone])
	}
	if !out.sparse {
		out.method = ""
		w.evaluate(ctx, out)
	}
}

// setPoint stores the point of the clique in hand, if there is one.
func (w *worker) setPoint(point []float64) {
	for i := 1; i < len(point); i++ {
		w.unit[w.clique.Nodes[i]] = point[i]
	}
}

// take reads the clique's own data and finds where its children hang.
func (w *worker) take() {
	w.tree.Subproblem(w.index, &w.own)
	w.attachment, w.childrenAgree, w.loads = w.attachment[:0], true, w.loads[:0]
	for _, child := range w.clique.Children {
		w.attachment = append(w.attachment, w.attachmentOf(child))
		largest, smallest := &w.outcomes[child].worths[coneDNN], &w.outcomes[child].worths[coneQOP]
		w.childrenAgree = w.childrenAgree && !w.options.CrossCheck &&
			largest.one.lower == smallest.one.upper && largest.zero.lower == smallest.zero.upper
	}
}

// attachmentOf returns the index of clique c's separator among its parent's nodes.
func (r *run) attachmentOf(c int) int {
	parent, first := &r.tree.Cliques[r.tree.Cliques[c].Parent], 0
	if parent.Separator >= 0 {
		first = 1
	}
	at, _ := slices.BinarySearch(parent.Nodes[first:], r.tree.Cliques[c].Separator)
	return first + at
}

// evaluate improves on what out knows of the clique in hand.
func (w *worker) evaluate(ctx context.Context, out *outcome) {
	w.take()
	w.improve(ctx, out)
}

// improve is evaluate for a clique whose data have been taken.
func (w *worker) improve(ctx context.Context, out *outcome) {
	primary := w.load(coneDNN, false)
	if w.round.number == 0 {
		w.announce(primary)
	}
	if primary.overflow {
		out.doubt, out.final = overflowed, true
		return
	}
	w.recall(out)
	w.bracket(ctx, out)
	if !out.wary && w.overdrawn(out) {
		out.wary, w.childrenAgree = true, false
		for cone := range out.worths {
			out.worths[cone].one.lower, out.worths[cone].slack = -infinity, 0
		}
		w.bracket(ctx, out)
	}
	if !w.options.CrossCheck {
		out.order()
	}
	out.keepInRange()

	point := w.load(coneQOP, true).found.point
	w.setPoint(point)

	if ctx.Err() == nil || primary.found.done && len(w.clique.Nodes) < largeClique {
		out.rules = w.rulesOf(primary)
	}
	covered := out.rules.CPPIsDNN() && out.rules.QOPIsCPP() && primary.plain()
	out.exact = covered && !slices.ContainsFunc(w.clique.Children, func(child int) bool { return !w.outcomes[child].exact })
	if !w.options.CrossCheck {
		out.followRays()
	}
	out.tight = covered || primary.found.done && agree(primary.relaxed.bound(), primary.found.one.upper)
	if w.round.number == 0 {
		w.report(primary, point)
	}
	w.keep(out)
}

func (w *worker) bracket(ctx context.Context, out *outcome) {
	out.doubt = ""
	for _, cone := range [...]int{coneDNN, coneQOP, coneCPP} {
		out.worths[cone] = w.worthIn(ctx, cone, out.worths[cone])
		out.doubt = firstOf(out.doubt, w.load(cone, false).relaxed.doubt)
	}
}

// worthIn brackets the clique's value in one cone. A child's lower side only rises, so what was
// known before still holds.
func (w *worker) worthIn(ctx context.Context, cone int, known worth) worth {
	low, high := w.load(cone, false), w.load(cone, true)
	lower := w.valueIn(ctx, cone, low)
	upper := lower
	if high != low {
		if cone == coneQOP && !high.overflow {
			w.ensureSolved(ctx, high)
			w.offer(high, low.found.point)
		}
		upper = w.valueIn(ctx, cone, high)
	}
	value := worth{
		one:   span{min(lower.one.lower, upper.one.upper), upper.one.upper},
		zero:  span{min(lower.zero.lower, upper.zero.upper), upper.zero.upper},
		slack: lower.slack,
	}
	if value.one.closed() && value.zero.closed() && value.settled() {
		return value
	}
	// The QOP's upper side is the value of its point, which has been offered again.
	if cone != coneQOP || known.one.upper == -infinity {
		value.atMost(known)
	}
	value.atLeast(known)
	return value
}

// valueIn brackets a loaded clique's value in one cone.
func (w *worker) valueIn(ctx context.Context, cone int, l *load) worth {
	switch {
	case l.overflow, cone != coneQOP && !l.relaxed.done && w.round.number == 0 && ctx.Err() != nil:
		return unknownWorth // After the limit only a point is worth the time.
	case w.options.CrossCheck:
		return w.valueAlone(ctx, cone, l)
	}
	w.ensureSolved(ctx, l)
	switch cone {
	case coneDNN:
		return w.dnnOf(l, cone)
	case coneQOP:
		w.deepen(ctx, l)
		return w.qopOf(l, cone)
	}
	return w.cppOf(ctx, l)
}

func (w *worker) ensureSolved(ctx context.Context, l *load) {
	if !w.options.CrossCheck {
		w.sendScout(ctx, l)
		w.ensureRelaxed(ctx, l)
	}
	w.ensureSearched(ctx, l)
}

// dnnOf is the DNN value of a load, with the numerical errors of the children's values in a cone.
func (w *worker) dnnOf(l *load, cone int) worth {
	value := l.relaxed.worth
	value.slack += w.inheritedSlack(l, cone, l.relaxed.square)
	return value
}

// qopOf is like dnnOf, for the QOP.
func (w *worker) qopOf(l *load, cone int) worth {
	value := l.found.worth
	value.slack += w.inheritedSlack(l, cone, l.square)
	return value
}

// rulesOf returns the rules that hold for a load. They change only with the facts.
func (w *worker) rulesOf(l *load) rules.Set {
	if facts := w.facts(l); !l.rulesKnown || facts != l.ruleFacts {
		l.rules, l.ruleFacts, l.rulesKnown = rules.Holding(l.problem, facts), facts, true
	}
	return l.rules
}

// facts says what the search has shown of the conditions that cannot be read off the data.
func (w *worker) facts(l *load) rules.Facts {
	qop := l.found.worth
	if w.options.CrossCheck {
		qop = w.outcomes[w.index].worths[coneQOP]
	}
	var facts rules.Facts
	switch {
	case qop.one.upper < infinity:
		facts.Feasible = rules.Yes
	case qop.one.lower == infinity:
		facts.Feasible = rules.No
	}
	switch {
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
