package search

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// Positive reports whether p has a feasible x with x[node] > 0. It does not use the hint's Bound.
func (s *Searcher) Positive(ctx context.Context, p *clique.Problem, node int, hint Hint) rules.Answer {
	m := &s.model
	if node == p.Separator {
		return s.feasible(ctx, p.Feasibility(node), hint.X)
	}
	m.Load(ctx, p.Feasibility(p.Separator))
	if m.Upper[node] == 0 || (p.Separator != clique.NoSeparator && m.Upper[p.Separator] == 0) {
		return rules.No
	}
	relaxed := s.enumerator.canBePositive(ctx, m, node)
	// A polyhedral cone has whole points along each of its edges.
	exact := m.Polyhedral() && (len(m.Integers) == 0 || p.Separator == clique.NoSeparator)
	if relaxed == rules.No || (relaxed == rules.Yes && exact) {
		return relaxed
	}
	if p.Separator != clique.NoSeparator {
		return s.raise(ctx, p, node, hint.X)
	}
	// With no separator, any positive value can be scaled to 1.
	q := p.Feasibility(node)
	q.Free = slices.Clone(p.Free)
	q.Free[node] = false
	if m.Polyhedral() {
		q.Integer = make([]bool, p.N)
	}
	return s.feasible(ctx, q, hint.X)
}

func (s *Searcher) feasible(ctx context.Context, p *clique.Problem, x []float64) rules.Answer {
	switch out := s.Minimize(ctx, p, Hint{X: x, Bound: 0}); {
	case out.X != nil:
		return rules.Yes
	case math.IsInf(out.Lower, 1):
		return rules.No
	}
	return rules.Unsure
}

// raise maximises the node until it is clearly positive.
func (s *Searcher) raise(ctx context.Context, p *clique.Problem, node int, x []float64) rules.Answer {
	m := &s.model
	s.begin(ctx, p.Feasibility(p.Separator), math.Inf(-1))
	m.Objective = append(m.Objective, qop.Entry{I: min(node, p.Separator), J: max(node, p.Separator), Value: -0.5})
	s.target = -tolerance.ClearlyPositive
	if p.Integer[node] {
		s.target = max(s.target, -0.5/m.Unit[node])
	}
	if x != nil {
		s.run(ctx, MethodRelaxation, func(ctx context.Context) { s.recoverFrom(ctx, x) })
	}
	if !s.done() && !s.tooLarge() && s.descent.NeverPositive(ctx, m, node) {
		return rules.No
	}
	s.run(ctx, MethodLocal, func(ctx context.Context) { s.multistart(ctx, x) })
	if s.upper <= s.target {
		return rules.Yes
	}
	return rules.Unsure
}
