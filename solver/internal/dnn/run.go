package dnn

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// run is one call of Solve: attempts at one problem in changing coordinates.
type run struct {
	*Solver
	p        *clique.Problem
	opt      Options
	solution Solution
	// An error counts relative to the larger of the value and a floor, in the caller's units. The
	// method aims at the first floor and settles for the second.
	targetFloor, acceptedFloor float64
	// diagnosed is set once the side problems have been solved, and triedADMM once ADMM has run.
	diagnosed, triedADMM bool
	// smallResiduals says that the last attempt had small residuals, and unproved that it converged, to an
	// optimum or to a dual ray, but no bound confirmed that.
	smallResiduals, unproved bool
	// centre is the origin of the coordinates, or nil for 0. recentrings counts its moves.
	centre      []float64
	recentrings int
	// mayGrow lets the scale of a node without a range rise, to growth times its first scale.
	mayGrow, widened bool
	growth           float64
}

func (r *run) solve(ctx context.Context) {
	if ctx.Err() != nil {
		return
	}
	r.scaling.Choose(r.p)
	if !(slices.Max(r.scaling.Scale) < tolerance.Horizon && slices.Min(r.scaling.Scale) > 1/tolerance.Horizon) {
		r.solution.Reason = outOfRange
		return
	}
	r.mayGrow, r.growth = true, rescaleLimit
	r.firstScale = append(r.firstScale[:0], r.scaling.Scale...)
	for attempt := 0; ; attempt++ {
		x, done := r.attempt(ctx, attempt == 0)
		if done || ctx.Err() != nil || attempt == maxRescalings {
			return
		}
		if r.solution.Status == Unknown && !r.diagnosed && x != nil {
			if r.mayGrow = r.diagnose(ctx); r.solution.Status != Unknown {
				return
			}
		}
		if !r.moveCoordinates(x, attempt) {
			return
		}
	}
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

// inRange reports whether the reduced problem, and any value that may be accepted, is finite.
func (r *run) inRange() bool {
	g := &r.reduction.Program
	objective := (linalg.MaxAbs(g.C) + math.Abs(g.Offset)) * r.reduction.Unit * tolerance.LargestEntry * float64(len(g.C)+1)
	return objective+linalg.MaxAbs(g.H) <= math.MaxFloat64
}

// empty records that no X meets the normalisation.
func (r *run) empty() {
	if r.p.Separator == clique.NoSeparator {
		r.origin()
		return
	}
	r.solution.Status, r.solution.Bound = Infeasible, math.Inf(1)
}

// origin records that X = 0 solves a problem without a separator.
func (r *run) origin() {
	s := &r.solution
	s.Status, s.Value, s.Bound, s.X = Optimal, 0, 0, make([]float64, r.p.N*r.p.N)
}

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
