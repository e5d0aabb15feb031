package search

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/search/local"
	"cliquelab/solver/internal/tolerance"
)

// guesses returns how many points guess can draw from a solution of the relaxation.
func (s *Searcher) guesses() int { return s.model.N + 2 }

// guess writes the k'th point that X suggests into y: the separator's column, the root of the
// diagonal, then each other column. X is a mixture of optima, and column j mixes only those with
// x[j] > 0.
func (s *Searcher) guess(y, x []float64, k int) bool {
	m := &s.model
	n, separator := m.N, m.Separator
	j := k - 2
	if j == separator {
		return false
	}
	if j < 0 {
		j = separator
	}
	weight := x[j*n+separator]
	if !(math.Abs(weight) > tolerance.Negligible*m.Unit[j]) {
		return false
	}
	for i := range y {
		v := x[j*n+i] / weight
		if k == 1 {
			v = math.Sqrt(max(x[i*n+i]/weight, 0))
			if m.Lower[i] < 0 {
				v = math.Copysign(v, x[j*n+i])
			}
		}
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return false
		}
		y[i] = min(max(v/m.Unit[i], m.Lower[i]), m.Upper[i])
	}
	return true
}

// rankOne returns x if the matrix is xx' with the separator at 1, and otherwise nil. An iterate that is
// only near rank one does not pass: polishing gives it more digits.
func rankOne(matrix []float64, n, separator int) []float64 {
	if matrix == nil || separator == clique.NoSeparator {
		return nil
	}
	x := matrix[separator*n:][:n]
	for i, v := range x {
		if !(math.Abs(matrix[i*n+i]-v*v) <= tolerance.FewRoundings*v*v) {
			return nil
		}
	}
	return x
}

// plainOptimum is acceptRankOne for a point that needs no model to judge it.
func plainOptimum(p *clique.Problem, hint Hint) (Outcome, bool) {
	x := rankOne(hint.X, p.N, p.Separator)
	if x == nil || !scaled.PlainlyFeasible(p, x) {
		return Outcome{}, false
	}
	value := p.Value(x)
	if !(math.Abs(value-hint.Bound) < tolerance.Resolution*math.Abs(value-scaled.Constant(p))) {
		return Outcome{}, false
	}
	return Outcome{Lower: math.Inf(-1), Upper: value, X: slices.Clone(x), Method: MethodRelaxation}, true
}

// acceptRankOne takes the point of a relaxation's solution xx' as it stands, and reports whether it
// meets the bound.
func (s *Searcher) acceptRankOne(matrix []float64) bool {
	m := &s.model
	x := rankOne(matrix, m.N, m.Separator)
	if x == nil {
		return false
	}
	for i, v := range x {
		s.trial[i] = v / m.Unit[i]
	}
	value, size := m.Objective.Bilinear(s.trial, s.trial)
	if !(value <= s.target+tolerance.DirectGap*size) || !m.Feasible(s.trial) {
		return false
	}
	s.stage = MethodRelaxation
	s.offer(s.trial)
	return true
}

// recoverFrom polishes the points that X suggests, until one meets the bound.
func (s *Searcher) recoverFrom(ctx context.Context, x []float64) {
	snaps := [...]float64{tolerance.SnapCoarse, tolerance.SnapMedium, tolerance.SnapFine, 0}
	order := [2]int{0, 1}
	if s.rootFirst() {
		order = [2]int{1, 0}
	}
	for k := range s.guesses() {
		tried := snaps[:1]
		if k < len(order) {
			k, tried = order[k], snaps[:]
		}
		for _, goal := range [...]local.Goal{local.Stationary, local.Nearest} {
			for _, snap := range tried {
				if s.guess(s.trial, x, k) && s.polisher.Polish(ctx, &s.model, s.trial, snap, goal) {
					s.offer(s.trial)
				}
				if s.done() || s.polisher.Work > searchWork/4 || ctx.Err() != nil {
					return
				}
			}
		}
	}
}

// rootFirst reports whether the model has the signs under which the root of the diagonal is optimal.
func (s *Searcher) rootFirst() bool {
	for _, e := range s.model.Objective {
		if e.I != e.J && e.Value > 0 {
			return false
		}
	}
	return s.model.NumLinear == 0
}
