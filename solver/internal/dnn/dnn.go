// Package dnn solves the DNN relaxation of one clique. Package face scales and reduces it,
// package lmi or package admm iterates, and this package decides what the result shows.
package dnn

import (
	"context"
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/convex"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/tolerance"
)

// Status says what a solve has shown.
type Status int

// The statuses. Unbounded includes that the problem is feasible.
const (
	Unknown Status = iota
	Optimal
	Infeasible
	Unbounded
)

func (s Status) String() string {
	return [...]string{"unknown", "optimal", "infeasible", "unbounded"}[s]
}

// Options adjusts one solve.
type Options struct {
	// OnIteration, unless nil, hears of every interior-point iteration on the problem itself, and of
	// a thinning sample of ADMM's. Side problems, such as the search for a ray, are silent.
	OnIteration func(Iteration)
	// Lifted skips the closed form of a triangle and the direct route of a convex clique.
	Lifted bool
	// Work bounds the first-order engine, in units of about a nanosecond; 0 is a default.
	Work int64
	// From, unless nil, is an earlier solution of the same problem. If ADMM ran out of work there, it
	// goes on from that point, and Work includes what it has spent.
	From *Solution
}

// Iteration describes one iterate. Number counts from 1. The objectives and Gap, their distance,
// are in the caller's units; the residuals are those of the scaled problem.
type Iteration struct {
	Number                                          int
	Primal, Dual, Gap, PrimalResidual, DualResidual float64
}

// Solution is the result of a solve.
type Solution struct {
	Status Status
	// Value is NaN unless the status is Optimal. A value within its error of zero is exactly 0.
	Value float64
	// Error estimates the absolute error of Value, if the status is Optimal.
	Error float64
	// Bound is a lower bound that holds up to rounding, whatever the status, or minus infinity. An
	// optimum has one close to its value, or none: with a ray of zero cost, no dual point is strictly feasible.
	Bound float64
	// X is N by N, in the caller's units, and the caller owns it. With Unknown it is the best
	// iterate, if there is one.
	X []float64
	// Dimension is the order of the PSD cone after facial reduction.
	Dimension, Iterations int
	// Engine is "interior point", "ADMM", "presolve", "closed form", "convex program" or "linear program".
	Engine string
	// Margin says of Infeasible that errors in the data as large as the feasibility tolerance would not change it.
	Margin bool
	// Reason completes "unknown, because ...".
	Reason string

	paused *pause
}

// Solver is a reusable workspace for one goroutine. Its zero value is ready, and no result depends
// on an earlier solve.
type Solver struct {
	scaling   face.Scaling
	reduction face.Reduction
	engine    lmi.Solver
	first     *firstOrder
	convex    convex.Solver
	// firstScale keeps the scales of the first attempt.
	firstScale []float64
	// side solves the side problems, and is made when one first comes up.
	side *Solver
	// isSide marks such a solver, which poses no side problems of its own.
	isSide bool
}

// Solve solves the DNN relaxation of p. Without a separator the answer is 0 or Unbounded.
func (s *Solver) Solve(ctx context.Context, p *clique.Problem, opt Options) Solution {
	// The routes, cheapest first. Each but the last may decline.
	for _, route := range [...]func(*Solver, context.Context, *clique.Problem, Options) (Solution, bool){
		(*Solver).closedForm, // a point, a segment or a triangle
		(*Solver).Direct,     // a convex or linear program, in its own variables
	} {
		// Those who pose side problems read the conic route's reduction afterwards.
		if opt.Lifted || s.isSide {
			break
		}
		if solution, ok := route(s, ctx, p, opt); ok {
			return solution
		}
	}
	return s.lifted(ctx, p, opt) // any clique, by the interior-point method or ADMM
}

// lifted solves the relaxation as a conic program in X.
func (s *Solver) lifted(ctx context.Context, p *clique.Problem, opt Options) Solution {
	r := run{Solver: s, p: p, opt: opt}
	r.solution = Solution{Value: math.NaN(), Bound: math.Inf(-1), Engine: "presolve"}
	switch {
	case !face.Fits(p):
		r.solution.Reason = tooLarge
	case !finite(p):
		r.solution.Reason = outOfRange
	default:
		r.solve(ctx)
	}
	if r.solution.Status != Unknown {
		s := &r.solution
		if s.Reason, s.paused = "", nil; s.Status == Optimal && s.Value-s.Bound > max(r.allowedGap(s.Value), tolerance.ErrorMargin*s.Error) {
			s.Bound = math.Inf(-1)
		}
	} else if ctx.Err() != nil {
		r.solution.Reason = stopped
	}
	return r.solution
}

const (
	tooLarge   = "the clique is too large for its relaxation to be solved whole"
	outOfWork  = "the first-order method used up its allowance before it converged"
	outOfRange = "the clique's numbers are beyond the range of floating point"
	stopped    = "the solve was stopped before it converged"
	stalled    = "the interior-point method stalled short of the accuracy required"
	unstable   = "the relaxation is ill-posed: its computed value changes with the scaling"
	noPoint    = "the solver found neither a feasible point of the relaxation nor a proof that there is none"
	noProof    = "the iterates converged, but no dual bound rules out a better point far away"
	escaping   = "the iterates grow without limit, so the relaxation may be unbounded or may not attain its infimum"
	borderline = "the objective is too nearly flat along a ray to tell whether it is bounded"
)

func finite(p *clique.Problem) bool {
	total := 0.0 // Zero times a number is NaN unless the number is finite.
	for _, q := range p.Q {
		total += 0 * q
	}
	for _, row := range p.Linear {
		for _, t := range row {
			total += 0 * t.Coef
		}
	}
	for _, q := range p.Quadratic {
		for _, e := range q.Matrix {
			total += 0 * e.Value
		}
	}
	return total == 0
}
