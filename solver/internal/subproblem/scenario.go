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

// scenario is a dense clique under one side of its children's etas in one cone, with all that the
// engines have found of it.
type scenario struct {
	*visit
	diagonal diagonal
	// lowered nodes have their children's errors taken off the diagonal.
	lowered  []int
	overflow bool
	// primary marks the lower side of the DNN, which is the scenario that a listener hears of.
	primary bool
	// only is the one cone that the scenario serves, in a method that keeps the cones apart.
	only int

	// problem has the diagonal and its zeros; base also has its unbounded nodes at zero.
	problem, base *clique.Problem
	storage       clique.Problem

	relaxed   relaxation
	found     qopSearch
	presearch *presearch
	// suggested is a point of another scenario, for the search to take up.
	suggested []float64
	// convex is the DNN solution of the base problem, if it was found before its turn.
	convex *convexSolution
	// hasMargin says, once marginTried, that the base problem stays infeasible when it is loosened.
	marginTried, hasMargin bool
	// generated is the CPP's bracket from column generation, once that has run.
	generated *bracket.Eta

	// rules holds under ruleFacts, once rulesKnown.
	rules      rules.Set
	ruleFacts  rules.Facts
	rulesKnown bool
}

// scenario returns that of one side of one cone. Equal scenarios are one object, so that each is solved
// once, and resumed in later rounds; usually all six are equal.
func (w *Worker) scenario(cone int, s side) *scenario {
	if w.childrenAgree && len(w.scenarios) > 0 && len(w.scenarios[0].lowered) == 0 {
		return w.scenarios[0]
	}
	used := len(w.scenarios)
	all := slices.Grow(w.scenarios, 1)[:used+1]
	if all[used] == nil {
		all[used] = new(scenario)
	}
	sc := all[used]
	*sc = scenario{visit: &w.visit, diagonal: sc.diagonal, storage: sc.storage, primary: used == 0}
	sc.relaxed.Eta, sc.relaxed.solution.Bound, sc.found.Eta = bracket.Unknown, -bracket.Inf, bracket.Unknown
	if w.method.apart {
		sc.only = cone
	}
	sc.diagonal.Reset()
	for i := range w.own.N {
		sc.diagonal.Entries = append(sc.diagonal.Entries, entryOf(w.own.Q[i*w.own.N+i], 0))
	}
	if sc.overflow = w.addEtas(&sc.diagonal, cone, s); s == lowerSide && len(w.children) > 0 && !sc.overflow {
		sc.lowerByErrors(&w.own)
	}

	w.scenarios = all[:used]
	if i := slices.IndexFunc(w.scenarios, sc.equal); i >= 0 {
		return w.scenarios[i]
	}
	w.scenarios = all
	if open := w.out.open; open != nil {
		if i := slices.IndexFunc(open.scenarios, sc.equal); i >= 0 {
			all[used] = open.scenarios[i]
			all[used].visit = &w.visit
			return all[used]
		}
	}
	sc.state(&w.own)
	return sc
}

func (sc *scenario) equal(other *scenario) bool {
	a, b := &sc.diagonal, &other.diagonal
	return sc.only == other.only && slices.EqualFunc(a.Entries, b.Entries, func(x, y entry) bool { return x.value == y.value }) &&
		slices.Equal(a.Zero, b.Zero) && slices.Equal(a.Unbounded, b.Unbounded) && slices.Equal(a.Rays, b.Rays) &&
		slices.Equal(sc.lowered, other.lowered)
}

// plain reports whether the children amount to a change of the clique's own data.
func (sc *scenario) plain() bool {
	return len(sc.diagonal.Unbounded) == 0 && len(sc.diagonal.Rays) == 0
}

// state builds the scenario's problems from the clique's own.
func (sc *scenario) state(own *clique.Problem) {
	q := append(sc.storage.Q[:0], own.Q...) //nolint:gocritic // It is stored back below.
	for i, e := range sc.diagonal.Entries {
		q[i*own.N+i] = e.value
	}
	sc.storage = *own
	sc.storage.Q = q
	sc.problem = &sc.storage
	if len(sc.diagonal.Zero) > 0 {
		sc.problem = sc.problem.WithZeros(sc.diagonal.Zero...)
	}
	sc.base = sc.problem
	if len(sc.diagonal.Unbounded) > 0 {
		sc.base = sc.problem.WithZeros(sc.diagonal.Unbounded...)
	}
}
