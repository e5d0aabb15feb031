package subproblem

import (
	"fmt"
	"math"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/search/direct"
	"cliquelab/solver/internal/tolerance"
)

// Outcome is all that is kept of a solved clique, and what it passes up.
type Outcome struct {
	bracket.Etas
	Rules rules.Set
	// Exact says that the three values of the subtree are equal by argument.
	Exact bool
	// Unverified says that a bound of the clique rests on an engine's convergence, and on no checked dual point.
	Unverified bool
	// Loosened says that the clique has no point unless its rounded data are loosened.
	Loosened bool
	// Tight says that the clique would have no gap if its children had none.
	Tight bool
	// Sparse says that the clique took the sparse route, and Final that no later round can help.
	Sparse, Final bool
	// lowered says that the children's errors are too large here to be charged to first order.
	lowered bool
	// Cause completes "unknown, because ..." for a value that this clique left open.
	Cause string
	// Method names the route that the clique took, if it is not the usual one.
	Method string
	// open is nil for a clique that closed at once.
	open *openClique
	// direct is the search of a large block in its unlifted form, or nil.
	direct *direct.Search
}

// openClique is what a clique keeps between rounds, so that its searches resume.
type openClique struct {
	scenarios []*scenario
	cause     string
}

// Overflowed is the Cause of a value beyond tolerance.LargestEta.
const Overflowed = "its value is too large for a floating-point number"

// Resumable reports whether the clique holds searches for a later round.
func (o *Outcome) Resumable() bool { return o.open != nil || o.direct != nil }

// SearchCause says why the search of the QOP cannot close, if it has given up.
func (o *Outcome) SearchCause() string {
	if o.open == nil {
		return ""
	}
	return o.open.cause
}

// Verdict says whether the three values agree. Its values are those of solver.Equivalence.
type Verdict string

// The verdicts.
const (
	ByTheorem Verdict = "theorem"
	Observed  Verdict = "observed"
	ProvedGap Verdict = "gap"
	Undecided Verdict = "unknown"
)

// Equivalence is the verdict on the three values.
func (o *Outcome) Equivalence() Verdict {
	dnn, qop := o.Etas[bracket.DNN], o.Etas[bracket.QOP]
	switch {
	case o.Contradiction() != "":
		return Undecided
	case o.Exact && bracket.Agree(dnn.One.Lower, dnn.One.Upper):
		return ByTheorem
	case dnn.Settled() && dnn.ClearlyBelow(qop.Bound()):
		return ProvedGap
	case bracket.Agree(dnn.Bound(), qop.One.Upper) && !dnn.MissedBy(qop.One.Upper):
		return Observed
	case dnn.Settled() && qop.Exceeds(dnn):
		return ProvedGap
	default:
		return Undecided
	}
}

// Contradiction says how the computed values break dnn <= cpp <= qop, or an equality that the
// rules promise. It is empty if they do not.
func (o *Outcome) Contradiction() string {
	if e := &o.Etas; e[bracket.DNN].One == e[bracket.QOP].One && e[bracket.CPP].One == e[bracket.QOP].One {
		return ""
	}
	names := [bracket.Cones]string{"DNN", "CPP", "QOP"}
	for a, above := range o.Etas {
		for b, below := range o.Etas {
			if !above.Exceeds(below) {
				continue
			}
			if a < b {
				return fmt.Sprintf("the computed %s value lies beyond the %s value, which it should relax", names[a], names[b])
			}
			if o.Exact {
				return fmt.Sprintf("the exactness rules promise equal values, but the computed %s and %s values differ", names[a], names[b])
			}
		}
	}
	return ""
}

// relate draws what follows for each value from the others and from the rules.
func (o *Outcome) relate() {
	o.Order()
	o.followRays()
	o.capErrors()
}

// capErrors keeps the DNN engine's errors from adding up along a path. Where rules make the three
// values equal, and a relaxation has been solved to the QOP's value, the QOP's bound holds for it too.
func (o *Outcome) capErrors() {
	qop := o.Etas[bracket.QOP]
	for cone := range bracket.QOP {
		if w := &o.Etas[cone]; o.Exact && w.One == qop.One && w.Settled() {
			w.Error = min(w.Error, max(qop.Error, tolerance.FinestSearchGap*math.Abs(qop.One.Upper)))
		}
	}
}

// followRays passes an unbounded DNN on to the QOP where the lp or sign rule holds: the square roots
// of any feasible matrix's diagonal are then a feasible point that is no worse.
func (o *Outcome) followRays() {
	if !o.Exact || !o.Rules.Has(rules.LP) && !o.Rules.Has(rules.Sign) {
		return
	}
	for cone := bracket.CPP; cone < bracket.Cones; cone++ {
		w := &o.Etas[cone]
		if o.Etas[bracket.DNN].One.Upper == -bracket.Inf {
			w.One, w.Error = bracket.Exactly(-bracket.Inf), 0
		}
		if o.Etas[bracket.DNN].Zero.Upper == -bracket.Inf {
			w.Zero = bracket.Exactly(-bracket.Inf)
		}
	}
}

// keepInRange turns a value too small to scale into 0, and charges the difference to the error.
func (o *Outcome) keepInRange() {
	for cone := range o.Etas {
		w := &o.Etas[cone]
		if w.One.Closed() && w.One.Lower != 0 && max(w.One.Lower, -w.One.Lower) < tolerance.SmallestEta {
			w.One, w.Error = bracket.Exactly(0), w.Error+tolerance.SmallestEta
		}
	}
}
