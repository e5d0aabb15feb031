package subproblem

import (
	"math"
	"slices"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/tolerance"
)

// A child's numerical error e reaches its parent in one of two ways. To first order it costs e x[k]^2
// at the parent's solution. Where that is not credible, the parent's lower side is solved with the
// diagonal entry lowered by e, which is a bound however far the solution moves.

// negligible reports whether an error may be charged to first order, judging by its diagonal entry.
// An entry that is zero within a small error counts as zero: anything less would open a false ray.
func negligible(err, entry float64) bool {
	return err <= tolerance.Agreement*math.Abs(entry) || entry == 0 && err <= tolerance.FlatEtaError
}

// lowerByErrors lowers the diagonal entries whose errors cannot be charged to first order.
func (sc *scenario) lowerByErrors(own *clique.Problem) {
	var ranges face.Scaling
	for node, e := range sc.diagonal.Entries {
		if !sc.out.lowered {
			if e.err <= tolerance.Agreement*math.Abs(e.value) {
				continue
			}
			if ranges.Upper == nil {
				ranges.Choose(own)
			}
			upper := ranges.Upper[node]
			if e.err*upper*upper <= tolerance.HarmlessEtaError || upper == bracket.Inf && negligible(e.err, e.value) {
				continue
			}
		}
		if e.err > 0 {
			sc.diagonal.Entries[node].value -= e.err
			sc.lowered = append(sc.lowered, node)
		}
	}
}

// childErrors is the first-order charge: each child's error in a cone, times the square of its separator.
func (v *visit) childErrors(cone int, square func(node int) float64) (total float64) {
	for _, below := range v.children {
		if err := below.Etas[cone].Error; err > 0 {
			total += err * math.Abs(square(below.node))
		}
	}
	return total
}

// inheritedError charges the errors that a scenario's diagonal leaves out.
func (sc *scenario) inheritedError(cone int, square func(node int) float64) float64 {
	return sc.childErrors(cone, func(node int) float64 {
		if slices.Contains(sc.lowered, node) {
			return 0
		}
		return square(node)
	})
}

// errorsTooLarge reports whether a first-order error of the clique in hand is not tiny beside its value.
func (w *Worker) errorsTooLarge() bool {
	for cone, value := range w.out.Etas {
		if math.IsInf(value.One.Lower, 0) || value.Error <= tolerance.Agreement*value.Size() {
			continue
		}
		sc := w.scenario(cone, lowerSide)
		if max(sc.inheritedError(cone, sc.square), sc.inheritedError(cone, sc.relaxed.square)) > tolerance.Agreement*value.Size() {
			return true
		}
	}
	return false
}

// raisedByErrors returns p with each diagonal entry raised by the error of the etas in it, or nil if
// there are none. A ray counts only if it survives that. An entry that has been lowered stays so.
func (sc *scenario) raisedByErrors(p *clique.Problem) *clique.Problem {
	var raised *clique.Problem
	for _, below := range sc.children {
		eta := &below.Etas[bracket.DNN]
		if math.IsInf(eta.One.Lower, 0) || slices.Contains(sc.lowered, below.node) {
			continue
		}
		if raised == nil {
			copied := *p
			raised, copied.Q = &copied, slices.Clone(p.Q)
		}
		raised.Q[below.node*(p.N+1)] += tolerance.SumCancellation * math.Abs(eta.One.Lower)
		if eta.One.Upper != below.Etas[bracket.QOP].One.Upper {
			raised.Q[below.node*(p.N+1)] += eta.Error
		}
	}
	return raised
}
