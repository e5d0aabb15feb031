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
		// A search for a ray needs the facial reduction, which only the conic route makes.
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

// attempt solves in the present coordinates. It returns its best iterate, and whether no other
// attempt is called for.
func (r *run) attempt(ctx context.Context, first bool) (x []float64, done bool) {
	outcome := r.reduction.Find(ctx, r.p, r.scaling.Scale, true)
	if outcome == face.Reduced {
		if first && !r.triedADMM && r.tryFirstOrder(ctx) {
			return nil, true
		}
		outcome = r.reduction.Build(ctx, r.centre)
	}
	if outcome != face.Reduced {
		if first && outcome == face.Infeasible {
			r.empty()
		} else if first && outcome == face.TooLarge && !r.triedADMM {
			r.solveADMM(ctx, r.work())
		}
		return nil, true
	}
	r.solution.Dimension = r.reduction.Order()
	if !r.inRange() {
		r.solution.Reason = outOfRange
		return nil, true
	}
	if first {
		r.chooseFloors()
	}
	result := r.iterate(ctx)
	if result.Infeasible {
		proof := r.reduction.Bound(result.Ray, r.scaling.Upper, 0, math.SmallestNonzeroFloat64)
		if r.unproved = r.solution.Status == Unknown; r.unproved {
			if r.solution.Reason = noPoint; proof.Nearly > 0 {
				r.solution.X = nil
				r.empty()
			}
		}
		return nil, r.solution.Status != Unknown
	}
	x, r.smallResiduals = r.reduction.Matrix(result.U), result.Feasible()
	if r.p.Separator == clique.NoSeparator {
		return x, r.judgeRay(result, x)
	}
	return x, r.judge(result, x)
}

// iterate runs the interior-point method on the reduced program.
func (r *run) iterate(ctx context.Context) lmi.Result {
	program, unit := &r.reduction.Program, r.reduction.Unit
	if program.Order == 1 && r.p.Separator != clique.NoSeparator { // The normalisation leaves W = 1.
		m := lmi.Measures{Primal: program.Offset, Dual: program.Offset}
		return lmi.Result{Measures: m, Z: []float64{0}}
	}
	var observe func(lmi.Measures)
	if listen, number := r.opt.OnIteration, r.solution.Iterations; listen != nil {
		observe = func(m lmi.Measures) {
			number++
			gap := math.Abs(m.Primal-m.Dual) * unit
			listen(Iteration{number, m.Primal * unit, m.Dual * unit, gap, m.PrimalResidual, m.DualResidual})
		}
	}
	result := r.engine.Solve(ctx, program, max(r.targetFloor/unit, tolerance.FinestFloor), observe)
	r.solution.Iterations += result.Iterations
	r.solution.Engine = "interior point"
	return result
}
