package conic

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/conic/face"
	"cliquelab/solver/internal/conic/lmi"
	"cliquelab/solver/internal/dense"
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
	// diagnosed is set once the side problems have been solved.
	diagnosed bool
}

func (r *run) solve(ctx context.Context) {
	r.scaling.Choose(r.p)
	if !(slices.Max(r.scaling.Scale) < widestScale && slices.Min(r.scaling.Scale) > 1/widestScale) {
		r.solution.Reason = outOfRange
		return
	}
	for attempt := 0; ; attempt++ {
		x, done := r.attempt(ctx, attempt == 0)
		if done || ctx.Err() != nil || attempt == maxRescalings {
			return
		}
		if r.solution.Status == Unknown && !r.diagnosed && !r.diagnose(ctx) {
			return
		}
		if !r.rescale(x) {
			return
		}
	}
}

// attempt solves under the present scales. It returns its best iterate, and whether no other
// attempt is called for.
func (r *run) attempt(ctx context.Context, first bool) (x []float64, done bool) {
	outcome := r.reduction.Reduce(ctx, r.p, r.scaling.Scale)
	if outcome != face.Reduced {
		if first && outcome == face.Infeasible {
			r.empty()
		} else if first {
			r.solution.Dimension, r.solution.Reason = r.reduction.Order(), tooLarge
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
	x = r.reduction.Matrix(result.U)
	r.solution.Bound = max(r.solution.Bound, r.reduction.Bound(result.Z, r.scaling.Upper))
	if r.p.Anchor == clique.NoAnchor {
		return x, r.judgeRay(result, x)
	}
	return x, r.judge(result, x)
}

// inRange reports whether the reduced problem, and any value that may be accepted, is finite.
func (r *run) inRange() bool {
	g := &r.reduction.Program
	objective := (dense.MaxAbs(g.C) + math.Abs(g.Offset)) * r.reduction.Unit * largestEntry * float64(len(g.C)+1)
	return objective+dense.MaxAbs(g.H) <= math.MaxFloat64
}

// empty records that no X meets the normalisation.
func (r *run) empty() {
	if r.p.Anchor == clique.NoAnchor {
		r.origin()
		return
	}
	r.solution.Status, r.solution.Bound = Infeasible, math.Inf(1)
}

// origin records that X = 0 solves a problem without an anchor.
func (r *run) origin() {
	s := &r.solution
	s.Status, s.Value, s.Bound, s.X = Optimal, 0, 0, make([]float64, r.p.N*r.p.N)
}

// chooseFloors takes the floors from the smallest coefficient, since a large bound or penalty
// says nothing of the size of the value, and from 1, to which results are relative.
func (r *run) chooseFloors() {
	unit, smallest, finest := r.reduction.Unit, 1.0, math.Inf(1)
	for _, c := range r.reduction.Program.C {
		if c != 0 {
			smallest = min(smallest, math.Abs(c))
		}
	}
	smallest *= unit
	for i, scale := range r.scaling.Scale {
		for j, q := range r.p.Q[i*r.p.N:][:i+1] {
			if q != 0 && r.scaling.Upper[i] > 0 && r.scaling.Upper[j] > 0 {
				finest = min(finest, math.Abs(q)*scale*r.scaling.Scale[j])
			}
		}
	}
	r.aim = min(nearZero*min(smallest, finest), 1)
	r.settle = max(nearZero*smallest, min(nearZero*unit, 1))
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
	floor := max(r.aim/unit, finestFloor)
	if dense.MaxAbs(program.C) == 0 {
		floor = 1
	}
	result := r.engine.Solve(ctx, program, floor, observe)
	r.solution.Iterations += result.Iterations
	r.solution.Engine = "interior point"
	if dense.MaxAbs(program.C) == 0 { // The value is Offset, and z = 0 proves it.
		result.Error, result.DualResidual = 0, 0
		clear(result.Z)
	}
	return result
}

// converged reports whether the iterate is optimal, with its error relative to at least floor.
func (r *run) converged(result lmi.Result, floor, tolerance float64) bool {
	return result.Merit(floor/r.reduction.Unit) <= tolerance && feasible(result) && result.Feasible()
}

func feasible(result lmi.Result) bool {
	return result.PrimalResidual <= lmi.FeasibleBelow && dense.MaxAbs(result.U) <= largestEntry
}

// judge keeps the iterate if it is the best so far, and reports whether it is good enough to stop.
func (r *run) judge(result lmi.Result, x []float64) bool {
	s, unit := &r.solution, r.reduction.Unit
	if !r.converged(result, r.settle, acceptable) {
		if s.Status == Unknown {
			if s.X, s.Reason = x, stalled; dense.MaxAbs(result.U) > largestEntry {
				s.Reason = escaping
			}
		}
		return false
	}
	if s.Status == Unknown || result.Error*unit < s.Error {
		s.Status, s.X, s.Value, s.Error = Optimal, x, result.Primal*unit, result.Error*unit
		if math.Abs(s.Value) <= errorMargin*s.Error {
			s.Value = 0
		}
	}
	if s.Value = max(s.Value, s.Bound); s.Value != 0 {
		r.aim = min(r.aim, math.Abs(s.Value))
	}
	return r.converged(result, r.aim, satisfying)
}

// judgeRay reads the sign of the least cost of a ray of trace 1, and reports whether it could.
func (r *run) judgeRay(result lmi.Result, x []float64) bool {
	s, unit := &r.solution, r.reduction.Unit
	size := 0.0
	for k, q := range r.p.Q {
		size += math.Abs(q * x[k])
	}
	cost, doubt := result.Primal*unit, errorMargin*result.Error*unit
	converged := r.converged(result, r.settle, acceptable)
	switch {
	case s.Bound == 0, converged && cost >= -max(doubt, flat*size):
		r.origin()
		return true
	case feasible(result) && cost+errorMargin*doubt < -improving*size:
		s.Status = Unbounded
		return true
	case converged:
		s.Reason = borderline
		return true
	}
	s.Reason = stalled
	return false
}

// rescale moves the scales towards the sizes in x, and reports whether any moved far.
func (r *run) rescale(x []float64) (moved bool) {
	for i, old := range r.scaling.Scale {
		size := math.Sqrt(x[i*r.p.N+i])
		if i == r.p.Anchor || math.IsNaN(size) {
			continue
		}
		factor := face.PowerOfTwo(min(max(size/old, 1.0/rescaleLimit), rescaleLimit))
		r.scaling.Scale[i] *= factor
		moved = moved || factor >= worthRescaling || factor <= 1.0/worthRescaling
	}
	return moved
}
