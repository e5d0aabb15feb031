// Package convex solves a clique whose DNN relaxation is a convex program in disguise: a convex
// QCQP in x, or a linear program in the squares of x. It answers only what it can certify.
//
// If X is feasible and x is its separator's column, X - xx' is PSD, has no separator row, and lies in the
// null space of the linear rows. So xx' does no worse in any form that is convex on that space.
//
// Package barrier solves such programs too. This one is dense, allocates nothing and is several times as fast
// on a small clique (BenchmarkSmall), and it recognises forms that are convex only on that null space.
package convex

import (
	"context"
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// Status says what a solve has shown.
type Status int

// The statuses. Declined covers cliques that are not convex, and every doubt.
const (
	Declined Status = iota
	Optimal
	Infeasible
	Unbounded
)

// Step describes one iterate: objectives in the caller's units, residuals in scaled ones.
type Step struct {
	Primal, Dual, PrimalResidual, DualResidual float64
}

// Result is the outcome of a solve. Its slices belong to the Solver.
type Result struct {
	Status Status
	// X is an optimal point, Value its objective, and Bound a lower bound from a dual point.
	X            []float64
	Value, Bound float64
	// Squares says that the clique was solved as a linear program in the squares.
	Squares bool
	// Margin says of Infeasible that the rows contradict each other by far more than a point may miss them.
	Margin bool
	// Unknowns counts the variables that the linear rows leave.
	Unknowns int
	Steps    []Step
	// Pivoted says that the simplex method found X, and so there are no Steps.
	Pivoted bool
}

// Solver is a reusable workspace for one goroutine. Its zero value is ready, and no result depends
// on an earlier solve.
type Solver struct {
	screen  screen
	model   model
	tableau linalg.Tableau
	program program
	matrix  hessian
	simplex simplex

	// at is the interior iterate, and trial a candidate answer.
	at, trial, move point
	// value holds the constraints' values, and gradient that of the Lagrangian.
	value, gradient    []float64
	weight, target     []float64
	linear, linearSize []float64
	x                  []float64
	proximity          float64
	result             Result
}

// Solve solves the DNN relaxation of p, or declines.
func (s *Solver) Solve(ctx context.Context, p *clique.Problem) Result {
	kind := s.screen.classify(p)
	switch kind {
	case neither:
		return Result{}
	case diagonal:
		s.model.loadSquares(p, s.screen.zero)
	case homogeneous:
		if s.model.load(p, s.screen.zero); s.prepare(ctx) != Optimal {
			return Result{}
		}
		s.x = linalg.Zeros(s.x, p.N)
		return Result{Status: Optimal, X: s.x, Unknowns: s.program.n}
	case candidate:
		s.model.load(p, s.screen.zero)
	}
	status := s.solveModel(ctx, kind == diagonal)
	s.result.Status, s.result.Squares = status, kind == diagonal
	if status == Optimal && !s.restore(p) {
		return Result{}
	}
	return s.result
}

// Trace follows a Pivoted solve, whose X it overwrites, and returns the interior-point method's way
// to the same optimum.
func (s *Solver) Trace(ctx context.Context) []Step {
	s.interior(ctx, tolerance.Regularisation)
	return s.result.Steps
}

// prepare reduces s.model to s.program. It returns Optimal if that is convex and may be feasible.
func (s *Solver) prepare(ctx context.Context) Status {
	m, g := &s.model, &s.program
	// A convex optimum balances the objective's terms, so they count as much as a row's.
	if !m.KeepUnits() && !m.Equilibrate(ctx, 1) {
		return Declined
	}
	switch status := m.eliminate(ctx, &s.tableau); {
	case status != Optimal:
		return status
	case !g.reduce(ctx, m, &s.tableau) || !g.convex(ctx, &s.matrix):
		return Declined
	case g.contradiction:
		return Infeasible
	}
	return Optimal
}

// solveModel solves s.model, which with squares is linear and has no free node.
func (s *Solver) solveModel(ctx context.Context, squares bool) Status {
	s.result = Result{Steps: s.result.Steps[:0]}
	if status := s.prepare(ctx); status != Optimal {
		s.result.Margin = status == Infeasible
		return status
	}
	s.result.Unknowns, s.result.Pivoted = s.program.n, squares && s.vertex(ctx)
	if s.result.Pivoted || s.interior(ctx, tolerance.Regularisation) {
		return Optimal
	}
	status := s.model.diagnose(ctx)
	if status == Declined && s.interior(ctx, tolerance.FirmRegularisation) {
		return Optimal
	}
	return status
}

// restore states the optimum in the clique's variables. It reports whether the value has enough
// digits left, which it may not if the quadratic terms are huge and cancel.
func (s *Solver) restore(p *clique.Problem) bool {
	r, x := &s.result, s.x[:p.N]
	if r.Squares {
		for i, square := range x {
			x[i] = math.Sqrt(square)
		}
	}
	r.X, r.Value = x, p.Value(x)
	r.Bound = min(r.Bound, r.Value)
	gap := r.Value - r.Bound
	if math.IsNaN(gap) || math.IsInf(gap, 0) {
		return false
	}
	affine := linalg.AbsDot(x, p.Q[p.Separator*p.N:])
	return gap <= tolerance.Resolution*(affine+math.Abs(r.Value)) || affine == 0 && math.Abs(r.Value) <= gap
}
