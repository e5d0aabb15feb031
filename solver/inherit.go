package solver

import (
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/linalg"
)

// A child's numerical error e reaches its parent in one of two ways. To first order it costs e x[k]^2
// at the parent's solution. Where that is not credible, the parent's lower side is solved with the
// diagonal entry lowered by e, which is a bound however far the solution moves.

// negligible reports whether an error may be charged to first order, judging by its diagonal entry.
// An entry that is zero within a small error counts as zero: anything less would open a false ray.
func negligible(err, entry float64) bool {
	return err <= agreement*math.Abs(entry) || entry == 0 && err <= flatError
}

// lowerByErrors lowers the diagonal entries of l whose errors cannot be charged to first order.
func (w *worker) lowerByErrors(l *load, cone int) {
	w.scratch = linalg.Zeros(w.scratch, w.own.N)
	errs := w.scratch
	for at, child := range w.clique.Children {
		if below := &w.outcomes[child].worths[cone]; !math.IsInf(below.one.lower, 0) {
			errs[w.attachment[at]] += below.slack
		}
	}
	var ranges face.Scaling
	for node, err := range errs {
		if !w.outcomes[w.index].wary {
			if err <= agreement*math.Abs(l.diagonal[node]) {
				continue
			}
			if ranges.Upper == nil {
				ranges.Choose(&w.own)
			}
			reach := ranges.Upper[node]
			if err*reach*reach <= harmless || reach == infinity && negligible(err, l.diagonal[node]) {
				continue
			}
		}
		if err > 0 {
			l.diagonal[node] -= err
			l.lowered = append(l.lowered, node)
		}
	}
}

// inheritedSlack weighs the errors that l's diagonal leaves out by the squares of their separators.
func (w *worker) inheritedSlack(l *load, cone int, square func(node int) float64) float64 {
	total := 0.0
	for at, child := range w.clique.Children {
		node := w.attachment[at]
		if slack := w.outcomes[child].worths[cone].slack; slack > 0 && !slices.Contains(l.lowered, node) {
			total += slack * math.Abs(square(node))
		}
	}
	return total
}

// overdrawn reports whether a first-order slack of the clique in hand is not tiny beside its value.
func (w *worker) overdrawn(out *outcome) bool {
	for cone, value := range out.worths {
		if math.IsInf(value.one.lower, 0) || value.slack <= agreement*value.size() {
			continue
		}
		l := w.load(cone, false)
		if max(w.inheritedSlack(l, cone, l.square), w.inheritedSlack(l, cone, l.relaxed.square)) > agreement*value.size() {
			return true
		}
	}
	return false
}

// cautious returns p with each diagonal entry raised by the error of the etas in it, or nil if
// there are none. A ray counts only if it survives that. An entry that l has lowered stays so.
func (w *worker) cautious(l *load, p *clique.Problem) *clique.Problem {
	var raised *clique.Problem
	for at, child := range w.clique.Children {
		below := &w.outcomes[child].worths[coneDNN]
		if math.IsInf(below.one.lower, 0) || slices.Contains(l.lowered, w.attachment[at]) {
			continue
		}
		if raised == nil {
			copied := *p
			raised, copied.Q = &copied, slices.Clone(p.Q)
		}
		raised.Q[w.attachment[at]*(p.N+1)] += cancellation * math.Abs(below.one.lower)
		if below.one.upper != w.outcomes[child].worths[coneQOP].one.upper {
			raised.Q[w.attachment[at]*(p.N+1)] += below.slack
		}
	}
	return raised
}
