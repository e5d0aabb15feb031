// Package direct brackets the QOP of a large block without its matrix or its relaxations. Every block
// gets a first point and the bound of interval arithmetic. One that is convex but for its integers, or
// that asks for a stable set, also gets a search that can close it.
package direct

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/search/barrier"
	"cliquelab/solver/internal/search/local"
	"cliquelab/solver/internal/search/stable"
	"cliquelab/solver/internal/search/unlifted"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

var infinity = math.Inf(1)

// The values of Outcome.Method.
const (
	ByIntervals = "termwise bound"
	ByBarrier   = "sparse convex"
	ByBranching = "branch and bound"
)

const (
	// A search gets this much work, or one node, before annealing is tried.
	shortSearch = 20_000_000
	// Up to simplexNodes, branch and bound on the simplex method is far faster for a linear model with integers.
	simplexNodes = 600
)

// Outcome brackets the block's QOP with its separator at 1.
type Outcome struct {
	// Lower is infinity if the block is infeasible; Upper is minus infinity if it is unbounded.
	Lower, Upper float64
	// X is the best point, by node, or nil. It must not be changed.
	X []float64
	// Nodes counts the regions searched and Iterations the interior-point steps. Done says that more work cannot help.
	Nodes, Iterations int
	Done              bool
	// Method names what gave Lower.
	Method string
}

// Search is the state of one block between rounds.
type Search struct {
	// Convex says that the block is convex, so that Lower bounds its relaxations too.
	Convex bool

	p       *clique.Problem
	entries []qop.Entry
	offset  float64
	model   *unlifted.Model
	barrier *barrier.Search
	stable  *stable.Search
	out     Outcome
}

// New prepares the search of p with the given objective in place of p.Q. The value will be added to offset,
// and the search aims at the digits of that sum.
func New(ctx context.Context, p *clique.Problem, objective []qop.Entry, offset float64) *Search {
	m := unlifted.New(p, objective)
	s := &Search{p: p, entries: objective, offset: offset, model: m, out: Outcome{Lower: -infinity, Upper: infinity, Done: true}}
	if m.Empty {
		return s
	}
	s.raise(intervalBound(m), ByIntervals)
	integers := slices.ContainsFunc(m.Variables, func(v qop.Variable) bool { return v.Integer })
	curved := len(m.Objective.Quadratic) > 0 || slices.ContainsFunc(m.Rows, func(r qop.Row) bool { return len(r.Body.Quadratic) > 0 })
	if weights, edges, ok := graphOf(m); ok {
		s.stable = stable.New(weights, edges)
	} else if len(m.Pairs) == 0 && (curved || !integers || p.N > simplexNodes) {
		shifted := m.Model
		shifted.Objective.Constant += offset
		s.barrier = barrier.New(ctx, &shifted)
	}
	s.Convex, s.out.Done = s.barrier != nil && !integers, s.barrier == nil && s.stable == nil
	return s
}

// Outcome returns what is known so far.
func (s *Search) Outcome() Outcome { return s.out }

func (s *Search) raise(bound float64, method string) {
	if bound > s.out.Lower {
		s.out.Lower, s.out.Method = bound, method
	}
}

// offer keeps a feasible point, given by node, if it is the best. It may be nil.
func (s *Search) offer(x []float64) {
	if x == nil {
		return
	}
	if value := scaled.Form(s.entries).At(x); value < s.out.Upper && value > -infinity {
		s.out.X, s.out.Upper = x, value
	}
}

// Walk looks for a first point by annealing. A short search goes first, which takes the root's relaxation and
// a dive from it, and may close.
func (s *Search) Walk(ctx context.Context) {
	if !s.out.Done {
		if s.Advance(ctx, shortSearch); s.out.Done {
			return
		}
	}
	s.offer(local.Anneal(ctx, s.p, s.entries, s.model, nil))
	if s.stable != nil && s.out.X != nil {
		var vertices []int
		for i, node := range s.model.Node {
			if s.out.X[node] > 0 {
				vertices = append(vertices, i)
			}
		}
		s.stable.Offer(vertices)
	}
}

// Begin is Advance in parts, and stops after one that narrows the bracket from neither side. Other methods
// may do better on such a block, and a later Advance goes on from there.
func (s *Search) Begin(ctx context.Context, work int64) {
	const parts = 10
	for range parts {
		before := s.out.Upper - s.out.Lower
		s.Advance(ctx, work/parts)
		if s.out.Done || s.out.X != nil && s.out.Upper-s.out.Lower > (1-tolerance.Slight)*before {
			return
		}
	}
}

// Advance searches until the bracket closes, about so many nanoseconds of work are spent, or ctx ends.
// A convex block is one piece of work, however large.
func (s *Search) Advance(ctx context.Context, work int64) {
	switch {
	case s.stable != nil:
		s.stable.Advance(ctx, work)
		x := make([]float64, len(s.model.Variables))
		for _, v := range s.stable.Best() {
			x[v] = 1
		}
		s.offer(s.model.Nodes(x))
		bound := s.stable.Bound()
		if slices.ContainsFunc(s.model.Objective.Linear, func(t qop.Term) bool { return t.Coef != float64(int32(t.Coef)) }) {
			bound *= 1 + tolerance.Cancelled // Only sums of small whole numbers are exact.
		}
		s.raise(s.model.Objective.Constant-bound, ByBranching)
		s.out.Nodes, s.out.Done = s.stable.Nodes, s.stable.Done()
	case s.barrier != nil:
		found, method := s.barrier.Advance(ctx, work), ByBarrier
		s.offer(s.model.Nodes(found.X))
		if found.Upper == -infinity {
			s.out.Upper = -infinity
		}
		if s.out.Done, s.out.Iterations = found.Done, found.Iterations; !s.Convex {
			s.out.Nodes, method = found.Nodes, ByBranching
		}
		s.raise(found.Lower-s.offset-tolerance.FewRoundings*math.Abs(s.offset), method)
	}
}

// graphOf recognises a linear objective over binaries, of which some pairs exclude each other.
func graphOf(m *unlifted.Model) (weights []float64, edges [][2]int, ok bool) {
	other := func(v qop.Variable) bool { return !v.Integer || v.Lower != 0 || v.Upper != 0 && v.Upper != 1 }
	if len(m.Objective.Quadratic) > 0 || len(m.Variables) > stable.MaxVertices || slices.ContainsFunc(m.Variables, other) {
		return nil, nil, false
	}
	edges = slices.Clip(m.Pairs)
	for _, r := range m.Rows {
		// The row is a x + a y <= a, with either sign.
		terms, side := r.Body.Linear, -r.Body.Constant
		atMost := side > 0 && r.Lower == -infinity && r.Upper == 0 || side < 0 && r.Lower == 0 && r.Upper == infinity
		if !atMost || len(r.Body.Quadratic) > 0 || len(terms) != 2 || terms[0].Coef != side || terms[1].Coef != side {
			return nil, nil, false
		}
		edges = append(edges, [2]int{terms[0].Index, terms[1].Index})
	}
	weights = make([]float64, len(m.Variables))
	for _, t := range m.Objective.Linear {
		weights[t.Index] -= t.Coef * m.Variables[t.Index].Upper
	}
	return weights, edges, true
}
