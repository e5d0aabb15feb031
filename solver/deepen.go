package solver

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/search"
	"cliquelab/solver/internal/search/branch"
	"cliquelab/solver/qop"
)

// deepen gives the branch and bound of a searched load its share of this round.
func (w *worker) deepen(ctx context.Context, l *load) {
	s := &l.found
	if s.round == w.round.number || s.exhausted || s.escape == search.Yes || l.base.Separator == clique.NoSeparator || ctx.Err() != nil {
		return
	}
	s.round = w.round.number
	gap := max(w.round.gaps[w.index], finestGap*s.base.size())
	if s.base.width() <= gap {
		return
	}

	if s.tree == nil {
		start := branch.Start{Point: s.point, Lower: s.base.bound()}
		if !w.options.CrossCheck {
			start.Matrix = l.relaxed.solution.X
		}
		s.tree = branch.New(loosened(l.base, leeways[s.leeway]), start)
	}
	found := s.tree.Advance(ctx, w.round.branching, gap)
	w.advanced.Store(true)
	s.spent += w.round.branching
	w.absorb(ctx, l, found)
}

// absorb takes up the state of a load's branch and bound.
func (w *worker) absorb(ctx context.Context, l *load, found branch.Outcome) {
	s := &l.found
	w.nodes.Add(int64(found.Nodes - s.nodes))
	w.note(coneQOP, byBranching)
	s.nodes, s.exhausted, s.doubt = found.Nodes, found.Done, found.Reason

	switch {
	case found.Lower == infinity && s.leeway < widestLeeway && !w.clearlyInfeasible(ctx, l):
		s.loosen()
		return
	case found.Lower == infinity && l.relaxed.solution.Reason == marginal:
		l.hasMargin, l.relaxed.done = true, false // The DNN's own proof now counts.
	case found.Upper == -infinity && w.cautious(l, l.base) != nil:
		// The ray may be an artefact of the rounding in the children's values.
		s.exhausted, s.doubt = true, "the objective seems to fall without limit, by a margin that rounding may explain"
		found.Lower = -infinity
	case found.Upper < s.base.one.upper:
		s.base.one.upper, s.point = found.Upper, found.X
	}
	if bound := max(s.base.bound(), found.Lower); bound == -infinity && s.spent > patience {
		s.exhausted, s.doubt = true, firstOf(s.doubt, "branch and bound finds no finite bound on it")
	} else {
		s.setBound(bound)
	}
	if found.Done && s.leeway == 0 && l.marginTried && !l.hasMargin && s.point != nil && !s.base.settled() {
		s.loosen() // Rows that nearly contradict each other have multipliers too large for a sharp bound.
	}
	w.combine(l)
}

// loosen starts the search afresh with the next leeway.
func (s *qopSearch) loosen() {
	s.tree, s.leeway, s.nodes, s.spent, s.exhausted = nil, s.leeway+1, 0, 0, false
}

// offer gives a searched load a point of the same clique, found under another load.
func (w *worker) offer(l *load, x []float64) {
	positive := func(node int) bool { return x[node] != 0 }
	if x == nil || l.overflow || l.base.Separator == clique.NoSeparator || slices.ContainsFunc(l.forced, positive) || slices.ContainsFunc(l.traps, positive) {
		return
	}
	s := &l.found
	if value := l.base.Value(x); value < s.base.one.upper-cancellation*termSize(l.base, x, nil) && !math.IsInf(value, 0) {
		s.base.one.upper, s.point = value, x
		s.setBound(s.base.bound())
		w.combine(l)
	}
}

// setBound sets the proved bound of the base problem.
func (s *qopSearch) setBound(bound float64) { s.base = between(bound, s.base.one.upper) }

// hasNoRay tries, with a fixed amount of work, to prove that a homogeneous problem is nonnegative.
// Every ray of nonnegative nodes crosses the simplex, so it is enough to bound the problem there.
func (w *worker) hasNoRay(ctx context.Context, p *clique.Problem) bool {
	if slices.Contains(p.Free, true) || ctx.Err() != nil {
		return false
	}
	n := p.N + 1
	cut := *p
	cut.N, cut.Separator, cut.Q, cut.Free, cut.Integer = n, p.N, make([]float64, n*n), make([]bool, n), make([]bool, n)
	sum := make([]qop.Term, n)
	for i := range p.N {
		copy(cut.Q[i*n:], p.Q[i*p.N:(i+1)*p.N])
		sum[i] = qop.Term{Index: i, Coef: 1}
	}
	sum[p.N] = qop.Term{Index: p.N, Coef: -1}
	cut.Linear = append(slices.Clip(p.Linear), sum)

	tree := branch.New(&cut, branch.Start{Lower: -infinity})
	for work := int64(firstBranching); work <= rayWork && ctx.Err() == nil; work *= 2 {
		if found := tree.Advance(ctx, work, 0); found.Lower >= 0 || found.Upper < 0 || found.Done {
			return found.Lower >= 0
		}
	}
	return false
}
