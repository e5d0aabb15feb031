package solver

import (
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rules"
)

// load is what a clique's children put on its nodes, by one side of their brackets in one cone.
// A clique's value rises with each child's, so the lower sides give it a lower bound and the upper
// sides an upper bound. An unknown child thus needs no case of its own: it is unbounded on the
// lower side and infeasible on the upper.
type load struct {
	// diagonal is the clique's diagonal with the finite etas added.
	diagonal []float64
	// forced nodes have a child with eta(1) = +inf, so they are zero.
	forced []int
	// traps have a child with eta(1) = -inf: the value is -inf if one of them can be positive.
	traps []int
	// rays have a child with eta(0) = -inf.
	rays []int
	// lowered nodes have their children's errors taken off the diagonal.
	lowered []int
	// overflow says that a diagonal entry left the range of floating-point numbers.
	overflow bool

	// problem has the diagonal and the forced zeros; base also has the traps at zero.
	problem, base *clique.Problem
	storage       clique.Problem

	relaxed relaxation
	found   qopSearch
	scout   *scout
	// direct is the DNN solution of the base problem, if it was found before its turn.
	direct *directSolution
	// hasMargin says, once marginTried, that the base problem stays infeasible when it is loosened.
	marginTried, hasMargin bool
	// generated is the CPP's bracket from column generation, once that has run.
	generated *worth

	// rules holds under ruleFacts, once rulesKnown.
	rules      rules.Set
	ruleFacts  rules.Facts
	rulesKnown bool
}

// gather fills l from the children of the worker's clique.
func (w *worker) gather(l *load, cone int, upper bool) {
	*l = load{diagonal: l.diagonal[:0], forced: l.forced[:0], traps: l.traps[:0], rays: l.rays[:0], storage: l.storage}
	l.relaxed.worth, l.found.worth = unknownWorth, unknownWorth
	size := w.scratch[:0]
	for i := range w.own.N {
		entry := w.own.Q[i*w.own.N+i]
		l.diagonal, size = append(l.diagonal, entry), append(size, math.Abs(entry))
	}
	w.scratch = size

	for at, child := range w.clique.Children {
		node, below := w.attachment[at], &w.outcomes[child].worths[cone]
		one, zero := below.one.lower, below.zero.lower
		if upper {
			one, zero = below.one.upper, below.zero.upper
		}
		switch one {
		case infinity:
			l.forced = append(l.forced, node)
		case -infinity:
			l.traps = append(l.traps, node)
		default:
			l.diagonal[node] += one
			size[node] += math.Abs(one)
		}
		if zero < 0 {
			l.rays = append(l.rays, node)
		}
	}

	for i, entry := range l.diagonal {
		l.overflow = l.overflow || size[i] > largestValue
		if math.Abs(entry) <= cancellation*size[i] {
			l.diagonal[i] = 0
		}
	}
	if !upper && len(w.clique.Children) > 0 && !l.overflow {
		w.lowerByErrors(l, cone)
	}
	l.forced, l.rays = sortedSet(l.forced), sortedSet(l.rays)
	l.traps = slices.DeleteFunc(sortedSet(l.traps), func(node int) bool {
		_, isForced := slices.BinarySearch(l.forced, node)
		return isForced
	})
}

func sortedSet(nodes []int) []int {
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

func (l *load) equal(other *load) bool {
	return slices.Equal(l.diagonal, other.diagonal) && slices.Equal(l.forced, other.forced) &&
		slices.Equal(l.traps, other.traps) && slices.Equal(l.rays, other.rays) && slices.Equal(l.lowered, other.lowered)
}

// plain reports whether the children amount to a change of the clique's own data.
func (l *load) plain() bool { return len(l.traps) == 0 && len(l.rays) == 0 }

// apply builds the loaded problems from the clique's own.
func (l *load) apply(own *clique.Problem) {
	q := l.storage.Q[:0]
	q = append(q, own.Q...)
	for i, entry := range l.diagonal {
		q[i*own.N+i] = entry
	}
	l.storage = *own
	l.storage.Q = q
	l.problem = &l.storage
	if len(l.forced) > 0 {
		l.problem = l.problem.WithZeros(l.forced...)
	}
	l.base = l.problem
	if len(l.traps) > 0 {
		l.base = l.problem.WithZeros(l.traps...)
	}
}

// load returns the load of one side of one cone. Equal loads are one object, so that each distinct
// subproblem is solved once; usually all six are equal.
func (w *worker) load(cone int, upper bool) *load {
	if w.childrenAgree && len(w.loads) > 0 && len(w.loads[0].lowered) == 0 {
		return w.loads[0]
	}
	used := len(w.loads)
	all := slices.Grow(w.loads, 1)[:used+1]
	if all[used] == nil {
		all[used] = new(load)
	}
	l := all[used]
	w.loads = all[:used]
	w.gather(l, cone, upper)
	if i := slices.IndexFunc(w.loads, l.equal); i >= 0 {
		return w.loads[i]
	}
	w.loads = all
	if open := w.outcomes[w.index].open; open != nil {
		if i := slices.IndexFunc(open.loads, l.equal); i >= 0 {
			all[used] = open.loads[i]
			return all[used]
		}
	}
	l.apply(&w.own)
	return l
}

// openClique is what a clique keeps between rounds, so that its searches resume.
type openClique struct {
	loads []*load
	// doubt says why the search of the QOP cannot close, if it has given up.
	doubt string
}

// keep ends a visit, and hands the loads to a clique that may be visited again. They point into
// the worker's own problem, so that goes with them.
func (w *worker) keep(out *outcome) {
	if !w.options.CrossCheck {
		out.shedSlack()
	}
	if out.settled() && out.worths[coneQOP].one.closed() && w.round.number == 0 {
		return
	}
	search := &w.load(coneQOP, false).found
	out.open = nil
	if !w.round.last {
		out.open = &openClique{loads: w.loads, doubt: search.doubt}
	} else if search.doubt != "" {
		out.open = &openClique{doubt: search.doubt}
	}
	w.loads, w.own = nil, clique.Problem{}
}

// recall takes up the point that the clique already has.
func (w *worker) recall(out *outcome) {
	w.incumbent = nil
	if w.clique.Separator < 0 || math.IsInf(out.worths[coneQOP].one.upper, 0) {
		return
	}
	w.incumbent = append(w.incumbent, 1)
	for _, node := range w.clique.Nodes[1:] {
		w.incumbent = append(w.incumbent, w.unit[node])
	}
}
