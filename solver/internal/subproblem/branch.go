package subproblem

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/search/branch"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// branchAndBound gives the branch and bound of a searched scenario its share of this round.
func (sc *scenario) branchAndBound(ctx context.Context) {
	s := &sc.found
	if s.round == sc.Round.Number || s.exhausted || s.unboundedBelow == rules.Yes || sc.base.Separator == clique.NoSeparator || ctx.Err() != nil {
		return
	}
	s.round = sc.Round.Number
	gap := max(sc.Round.Gaps[sc.index], tolerance.FinestSearchGap*s.base.Size())
	if s.base.Width() <= gap {
		return
	}

	if s.tree == nil {
		start := branch.Start{Point: s.point, Lower: s.base.Bound(), Matrix: sc.relaxed.solution.X}
		s.tree = branch.New(loosened(sc.base, tolerance.RoundedRows[s.rowTolerance]), start)
	}
	found := s.tree.Advance(ctx, sc.Round.Branching, gap)
	sc.Branched.Store(true)
	s.spent += sc.Round.Branching
	sc.takeBranching(ctx, found)
}

// takeBranching takes up the state of a scenario's branch and bound.
func (sc *scenario) takeBranching(ctx context.Context, found branch.Outcome) {
	s := &sc.found
	sc.work.Regions += found.Nodes - s.nodes
	sc.note(bracket.QOP, ByBranching)
	s.nodes, s.exhausted, s.Cause = found.Nodes, found.Done, found.Reason

	switch {
	case found.Lower == bracket.Inf && s.rowTolerance < widestRows && !sc.clearlyInfeasible(ctx):
		next := s.rowTolerance + 1
		if s.rowTolerance == 0 {
			next = sc.roomEnough(ctx)
		}
		s.loosen(next)
		sc.out.Loosened = true
		return
	case found.Lower == bracket.Inf && sc.relaxed.solution.Reason == marginal:
		sc.hasMargin, sc.relaxed.done = true, false // The DNN's own proof now counts.
	case found.Upper == -bracket.Inf && sc.raisedByErrors(sc.base) != nil:
		// The ray may be an artefact of the rounding in the children's values.
		s.exhausted, s.Cause = true, "the objective seems to fall without limit, by a margin that rounding may explain"
		found.Lower = -bracket.Inf
	case found.Upper < s.base.One.Upper:
		s.base.One.Upper, s.point = found.Upper, found.X
	}
	if bound := max(s.base.Bound(), found.Lower); bound == -bracket.Inf && s.spent > patience {
		s.exhausted, s.Cause = true, cmp.Or(s.Cause, "branch and bound finds no finite bound on it")
	} else {
		s.setBound(bound)
	}
	if found.Done && s.rowTolerance == 0 && sc.marginTried && !sc.hasMargin && s.point != nil && !s.base.Settled() {
		s.loosen(1) // Rows that nearly contradict each other have multipliers too large for a sharp bound.
	}
	sc.combine()
}

// loosen starts the search afresh with a wider row tolerance.
func (s *qopSearch) loosen(rowTolerance int) {
	s.tree, s.rowTolerance, s.nodes, s.spent, s.exhausted = nil, rowTolerance, 0, 0, false
}

// offer gives a searched scenario a point of the same clique, found under another scenario.
func (sc *scenario) offer(x []float64) {
	positive := func(node int) bool { return x[node] != 0 }
	if x == nil || sc.overflow || sc.base.Separator == clique.NoSeparator || slices.ContainsFunc(sc.diagonal.Zero, positive) || slices.ContainsFunc(sc.diagonal.Unbounded, positive) {
		return
	}
	s := &sc.found
	size, _ := termSizes(sc.base, x, nil)
	if value := sc.base.Value(x); value < s.base.One.Upper-tolerance.SumCancellation*size && !math.IsInf(value, 0) {
		s.base.One.Upper, s.point = value, x
		s.setBound(s.base.Bound())
		sc.combine()
	}
}

// setBound sets the bound of the base problem.
func (s *qopSearch) setBound(bound float64) { s.base = bracket.Between(bound, s.base.One.Upper) }

// hasNoRay tries, with a fixed amount of work, to prove that a homogeneous problem is nonnegative.
// Every ray of nonnegative nodes crosses the simplex, so it is enough to bound the problem there.
func (sc *scenario) hasNoRay(ctx context.Context, p *clique.Problem) bool {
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

	tree := branch.New(&cut, branch.Start{Lower: -bracket.Inf})
	for work := int64(FirstBranching); work <= RayWork && ctx.Err() == nil; work *= 2 {
		if found := tree.Advance(ctx, work, 0); found.Lower >= 0 || found.Upper < 0 || found.Done {
			return found.Lower >= 0
		}
	}
	return false
}
