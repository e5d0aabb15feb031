package solver

import (
	"fmt"
	"math"

	"cliquelab/solver/internal/parallel"
)

// resultVersion is the version of the JSON form of a Result.
const resultVersion = 1

// conclude turns the cliques' outcomes into the Result.
func (r *run) conclude(stoppedBecause string) *Result {
	var (
		whole  outcome
		result = &Result{
			Version: resultVersion, Objective: unknown, Residual: unknown,
			Maximize: r.problem.Maximize(), Stopped: r.stopped.Load(), Methods: r.methods.result(),
		}
		sense, qop = r.sense(), &whole.worths[coneQOP]
		x          []float64
	)
	parallel.Do(len(r.outcomes), func() {
		whole = r.total()
		if whole.stopped = result.Stopped; whole.stopped {
			whole.doubt = stoppedBecause
		}
		if !math.IsInf(qop.one.upper, 0) {
			x = r.rootToLeaves()
			r.checkPoint(x, &whole, result, sense)
		}
	}, func() { result.Cliques = r.cliqueResults() })
	if result.X.Found() {
		r.rescue.apply(&whole)
	}
	if r.rescue.ray {
		result.Objective, result.Residual, result.X = unknown, unknown, Point{}
	}
	if result.X.Found() {
		r.streamPoint(x)
	}
	switch {
	case qop.one.lower == infinity:
		result.Status = Infeasible
	case qop.one.upper == -infinity:
		result.Status = Unbounded
	case !result.X.Found():
		result.Status = Unknown
	case agree(qop.bound(), qop.one.upper):
		result.Status = Optimal
	default:
		result.Status = Gap
	}

	result.Bound = Value(sense) * qop.interval().Lower
	result.DNN = Value(sense) * whole.worths[coneDNN].estimate()
	result.CPP = whole.worths[coneCPP].interval()
	if result.Maximize {
		result.CPP = Interval{-result.CPP.Upper, -result.CPP.Lower}
	}
	result.Equivalence = whole.equivalence()
	if result.Equivalence == ProvedGap {
		if culprit := r.blame(); culprit >= 0 {
			result.Blame = &culprit
		}
	}
	result.Reason = r.reason(result, &whole)
	result.Message = r.message(result, &whole)
	return result
}

// total adds up the cliques that hang at the constant node and the components without it.
func (r *run) total() outcome {
	whole := outcome{exact: true}
	for cone := range cones {
		whole.worths[cone].one = exactly(r.tree.Diagonal[0])
	}
	size, unsolved := math.Abs(r.tree.Diagonal[0]), ""
	for c := range r.outcomes {
		out := &r.outcomes[c]
		if unsolved == "" && out.open != nil && out.open.doubt != "" && !out.worths[coneQOP].settled() {
			unsolved = fmt.Sprintf("at clique %s %s", r.cliqueName(c), out.open.doubt)
		}
		if whole.doubt == "" && out.doubt != "" && !out.worths[coneDNN].one.closed() {
			whole.doubt = fmt.Sprintf("at clique %s %s", r.cliqueName(c), out.doubt)
		}
		if r.tree.Cliques[c].Parent >= 0 {
			continue
		}
		whole.exact = whole.exact && out.exact
		for cone, part := range out.worths {
			sum := &whole.worths[cone]
			sum.one = span{plus(sum.one.lower, part.one.lower), plus(sum.one.upper, part.one.upper)}
			sum.slack += part.slack
			for _, v := range [...]float64{part.one.lower, part.one.upper} {
				if !math.IsInf(v, 0) {
					size += math.Abs(v)
				}
			}
		}
	}
	if unsolved != "" && !whole.worths[coneQOP].settled() {
		whole.doubt = unsolved
	}
	if math.IsInf(size, 0) {
		whole.worths, whole.doubt = worths{unknownWorth, unknownWorth, unknownWorth}, overflowed
	}
	return whole
}

// checkPoint checks x against the original data, which has the last word on both its feasibility
// and its value.
func (r *run) checkPoint(x []float64, whole *outcome, result *Result, sense float64) {
	checked := r.problem.Check(x)
	qop := &whole.worths[coneQOP]
	value := sense * checked.Objective
	switch {
	case !Value(value).Finite() || !Value(checked.Residual).Finite():
		whole.doubt = "the best point is too large for floating-point numbers"
	case checked.Residual > feasibility:
		whole.doubt = fmt.Sprintf("the best point found violates %s by %.2g of its size", checked.Worst, checked.Residual)
	default:
		result.Objective, result.Residual = Value(checked.Objective), Value(checked.Residual)
		result.X = Point{Names: checked.Names, Values: checked.Values}
		for cone := range whole.worths {
			if cone == coneQOP || !r.options.CrossCheck {
				whole.worths[cone].revalue(qop.one.upper, value)
			}
		}
		return
	}
	*qop = worth{one: span{qop.one.lower, infinity}, slack: qop.slack}
}

// revalue replaces the recursion's value of the point by the checked one. A bound that the checked
// value undercuts is withdrawn.
func (w *worth) revalue(claimed, checked float64) {
	bound := w.bound()
	if w.one.upper == claimed || checked < w.one.upper {
		if w.one.closed() && agree(w.one.upper, checked) {
			w.one.lower, w.slack = checked, max(0, checked-bound)
		}
		w.one.upper = checked
	}
	if w.one.lower > checked {
		w.one.lower, w.slack = checked, max(0, checked-bound)
		if bound > checked && !agree(bound, checked) {
			w.one.lower = -infinity
		}
	}
}

func (r *run) cliqueResults() []CliqueResult {
	results := make([]CliqueResult, len(r.outcomes))
	parallel.Ranges(len(results), func(from, to int) { r.fillResults(results, from, to) })
	return results
}

func (r *run) fillResults(results []CliqueResult, from, to int) {
	size := 0
	for c := from; c < to; c++ {
		size += len(r.tree.Cliques[c].Nodes)
	}
	nodes := make([]int, 0, size)
	for c := from; c < to; c++ {
		clique, out := &r.tree.Cliques[c], &r.outcomes[c]
		start := len(nodes)
		nodes = appendNumbered(nodes, clique.Nodes)
		results[c] = CliqueResult{
			Nodes: nodes[start:len(nodes):len(nodes)], Separator: clique.Separator + 1,
			Eta: out.worths[coneDNN].one.value(), Rules: out.rules.Names(),
			CPP: out.worths[coneCPP].interval(), QOP: out.worths[coneQOP].interval(),
			Equivalence: out.equivalence(), Method: out.method,
		}
		if results[c].Equivalence == ProvedGap {
			results[c].Reason = r.cliqueReason(c)
		}
	}
}

// agree reports whether two values are equal as far as a Result is concerned.
func agree(a, b float64) bool {
	if math.IsInf(a, 0) || math.IsInf(b, 0) {
		return a == b
	}
	return math.Abs(a-b) <= agreement*max(1, math.Abs(b))
}

// value is the number that s pins down, if it does.
func (s span) value() Value {
	if s.closed() || agree(s.lower, s.upper) {
		return Value(s.upper)
	}
	return unknown
}

// estimate is the value of w, if its error is within the tolerance of a Result.
func (w worth) estimate() Value {
	if agree(w.bound(), w.one.upper) {
		return Value(w.one.upper)
	}
	return unknown
}

// interval shows the sides that are known: an infinite side is a value only if both sides are.
func (w worth) interval() Interval {
	in := Interval{Value(w.bound()), Value(w.one.upper)}
	if w.one.closed() && math.IsInf(w.one.upper, 0) {
		return in
	}
	if !in.Lower.Finite() {
		in.Lower = unknown
	}
	if !in.Upper.Finite() {
		in.Upper = unknown
	}
	return in
}

func (o *outcome) equivalence() Equivalence {
	dnn, qop := o.worths[coneDNN], o.worths[coneQOP]
	switch {
	case o.contradiction() != "":
		return Undecided
	case o.exact && dnn.one.value().Known():
		return ByTheorem
	case dnn.settled() && dnn.clearlyBelow(qop.bound()):
		return ProvedGap
	case agree(dnn.bound(), qop.one.upper) && !dnn.missedBy(qop.one.upper):
		return Observed
	case dnn.settled() && qop.exceeds(dnn):
		return ProvedGap
	default:
		return Undecided
	}
}
