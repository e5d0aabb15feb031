package subproblem

import (
	"math"
	"slices"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/internal/rules"
)

// side chooses one side of the children's brackets. A clique's value rises with each child's, so their
// lower sides give it a lower bound and their upper sides an upper bound. An unknown child thus needs no
// case of its own: it is unbounded on the lower side and infeasible on the upper.
type side bool

const lowerSide, upperSide side = false, true

// entry is a sum on the diagonal, with the size of its terms and their numerical error.
type entry struct{ value, size, err float64 }

func entryOf(value, err float64) entry { return entry{value, math.Abs(value), err} }

func (a entry) plus(b entry) entry { return entry{a.value + b.value, a.size + b.size, a.err + b.err} }

type diagonal = recursion.Diagonal[entry]

// instance is a dense clique under one side of its children's etas in one cone, with all that the
// engines have found of it.
type instance struct {
	*visit
	diagonal diagonal
	// lowered nodes have their children's errors taken off the diagonal.
	lowered  []int
	overflow bool
	// primary marks the lower side of the DNN, which is the instance that a listener hears of.
	primary bool

	// problem has the diagonal and its zeros; base also has its unbounded nodes at zero.
	problem, base *clique.Problem
	storage       clique.Problem

	relaxed   relaxation
	found     qopSearch
	presearch *presearch
	// direct is the DNN solution of the base problem, if it was found before its turn.
	direct *directSolution
	// hasMargin says, once marginTried, that the base problem stays infeasible when it is loosened.
	marginTried, hasMargin bool
	// generated is the CPP's bracket from column generation, once that has run.
	generated *bracket.Eta

	// rules holds under ruleFacts, once rulesKnown.
	rules      rules.Set
	ruleFacts  rules.Facts
	rulesKnown bool
}

// instance returns that of one side of one cone. Equal instances are one object, so that each is solved
// once, and resumed in later rounds; usually all six are equal.
func (w *Worker) instance(cone int, s side) *instance {
	if w.childrenAgree && len(w.instances) > 0 && len(w.instances[0].lowered) == 0 {
		return w.instances[0]
	}
	used := len(w.instances)
	all := slices.Grow(w.instances, 1)[:used+1]
	if all[used] == nil {
		all[used] = new(instance)
	}
	in := all[used]
	*in = instance{visit: &w.visit, diagonal: in.diagonal, storage: in.storage, primary: used == 0}
	in.relaxed.Eta, in.found.Eta = bracket.Unknown, bracket.Unknown
	in.diagonal.Reset()
	for i := range w.own.N {
		in.diagonal.Entries = append(in.diagonal.Entries, entryOf(w.own.Q[i*w.own.N+i], 0))
	}
	if in.overflow = w.addEtas(&in.diagonal, cone, s); s == lowerSide && len(w.children) > 0 && !in.overflow {
		in.lowerByErrors(&w.own)
	}

	w.instances = all[:used]
	if i := slices.IndexFunc(w.instances, in.equal); i >= 0 {
		return w.instances[i]
	}
	w.instances = all
	if open := w.out.open; open != nil {
		if i := slices.IndexFunc(open.instances, in.equal); i >= 0 {
			all[used] = open.instances[i]
			all[used].visit = &w.visit
			return all[used]
		}
	}
	in.state(&w.own)
	return in
}

func (in *instance) equal(other *instance) bool {
	a, b := &in.diagonal, &other.diagonal
	return slices.EqualFunc(a.Entries, b.Entries, func(x, y entry) bool { return x.value == y.value }) &&
		slices.Equal(a.Zero, b.Zero) && slices.Equal(a.Unbounded, b.Unbounded) && slices.Equal(a.Rays, b.Rays) &&
		slices.Equal(in.lowered, other.lowered)
}

// plain reports whether the children amount to a change of the clique's own data.
func (in *instance) plain() bool {
	return len(in.diagonal.Unbounded) == 0 && len(in.diagonal.Rays) == 0
}

// state builds the instance's problems from the clique's own.
func (in *instance) state(own *clique.Problem) {
	q := append(in.storage.Q[:0], own.Q...) //nolint:gocritic // It is stored back below.
	for i, e := range in.diagonal.Entries {
		q[i*own.N+i] = e.value
	}
	in.storage = *own
	in.storage.Q = q
	in.problem = &in.storage
	if len(in.diagonal.Zero) > 0 {
		in.problem = in.problem.WithZeros(in.diagonal.Zero...)
	}
	in.base = in.problem
	if len(in.diagonal.Unbounded) > 0 {
		in.base = in.problem.WithZeros(in.diagonal.Unbounded...)
	}
}
