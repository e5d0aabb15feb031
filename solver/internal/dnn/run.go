package dnn

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
)

// run is one call of Solve: attempts at one problem under changing scales.
type run struct {
	*Solver
	p        *clique.Problem
	opt      Options
	solution Solution
	// An error counts relative to the larger of the value and a floor, in the caller's units. The
	// method aims at the first floor and settles for the second.
	aim, settle float64
	// diagnosed is set once the side problems have been solved, and splitTried once ADMM has run.
	diagnosed, splitTried bool
	// credible says that the last attempt had small residuals, and vanishing that its value is zero
	// beside every term of the objective, though these are too large for the absolute accuracy.
	credible, vanishing bool
}

func (r *run) solve(ctx context.Context) {
	r.scaling.Choose(r.p)
	if !(slices.Max(r.scaling.Scale) < widestScale && slices.Min(r.scaling.Scale) > 1/widestScale) {
		r.solution.Reason = outOfRange
		return
	}
	r.firstScale = append(r.firstScale[:0], r.scaling.Scale...)
	for attempt := 0; ; attempt++ {
		x, done := r.attempt(ctx, attempt == 0)
		if done || ctx.Err() != nil || attempt == maxRescalings {
			return
		}
		if r.solution.Status == Unknown && !r.diagnosed && !r.diagnose(ctx) {
			return
		}
		if !r.rescale(x) {
			// The scales fit the solution, so the terms are not large by accident.
			if s := &r.solution; s.Status == Unknown && r.vanishing {
				s.Status, s.Value = Optimal, 0
			}
			return
		}
	}
}

// attempt solves under the present scales. It returns its best iterate, and whether no other
// attempt is called for.
func (r *run) attempt(ctx context.Context, first bool) (x []float64, done bool) {
	outcome := r.reduction.Find(ctx, r.p, r.scaling.Scale, true)
	if outcome == face.Reduced {
		if first && !r.splitTried && r.tryFirstOrder(ctx) {
			return nil, true
		}
		outcome = r.reduction.Build(ctx)
	}
	if outcome != face.Reduced {
		if first && outcome == face.Infeasible {
			r.empty()
		} else if first && outcome == face.TooLarge && !r.splitTried {
			r.split(ctx, r.work())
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
		if first {
			r.empty()
		}
		return nil, true
	}
	x, r.credible = r.reduction.Matrix(result.U), result.Feasible()
	r.solution.Bound = max(r.solution.Bound, r.reduction.Bound(result.Z, r.scaling.Upper))
	if r.p.Separator == clique.NoSeparator {
		return x, r.judgeRay(result, x)
	}
	return x, r.judge(result, x)
}

// inRange reports whether the reduced problem, and any value that may be accepted, is finite.
func (r *run) inRange() bool {
	g := &r.reduction.Program
	objective := (linalg.MaxAbs(g.C) + math.Abs(g.Offset)) * r.reduction.Unit * largestEntry * float64(len(g.C)+1)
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
	if program.Order == 1 { // The normalisation leaves W = 1.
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
	result := r.engine.Solve(ctx, program, max(r.aim/unit, finestFloor), observe)
	r.solution.Iterations += result.Iterations
	r.solution.Engine = "interior point"
	return result
}

// rescale moves the scales towards the sizes in x, and reports whether any moved far. Only an
// iterate with small residuals is believed when it says that a node is small.
func (r *run) rescale(x []float64) (moved bool) {
	for i, old := range r.scaling.Scale {
		size := math.Sqrt(x[i*r.p.N+i])
		if i == r.p.Separator || r.reduction.Zero(i) || math.IsNaN(size) || (size < old && !r.credible) {
			continue
		}
		size = face.PowerOfTwo(min(max(size, old/rescaleLimit), r.firstScale[i]*rescaleLimit))
		r.scaling.Scale[i] = size
		moved = moved || max(size/old, old/size) >= worthRescaling
	}
	return moved
}
