package dnn

import (
	"math"

	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
)

// chooseFloors takes the floors from the smallest coefficient, since a large bound or penalty
// says nothing of the size of the value, and from 1, to which results are relative.
func (r *run) chooseFloors() {
	unit, smallest := r.reduction.Unit, 1.0
	for _, c := range r.reduction.Program.C {
		if c != 0 {
			smallest = min(smallest, math.Abs(c))
		}
	}
	r.aim = min(nearZero*min(smallest*unit, r.finestTerm()), 1)
	r.settle = max(nearZero*smallest*unit, min(nearZero*unit, 1))
}

// finestTerm returns the smallest term of the objective with every node at its scale.
func (r *run) finestTerm() float64 {
	finest, scale := math.Inf(1), r.scaling.Scale
	for i := range scale {
		for j, q := range r.p.Q[i*r.p.N:][:i+1] {
			if q != 0 && !r.reduction.Zero(i) && !r.reduction.Zero(j) {
				finest = min(finest, math.Abs(q)*scale[i]*scale[j])
			}
		}
	}
	return finest
}

// converged reports whether the iterate is optimal, with its error relative to at least floor.
func (r *run) converged(result lmi.Result, floor, tolerance float64) bool {
	return result.Merit(floor/r.reduction.Unit) <= tolerance && feasible(result) && result.Feasible()
}

func feasible(result lmi.Result) bool {
	return result.PrimalResidual <= lmi.FeasibleBelow && linalg.MaxAbs(result.U) <= largestEntry
}

// judge keeps the iterate if it is the best so far, and reports whether it is good enough to stop.
func (r *run) judge(result lmi.Result, x []float64) bool {
	s, unit := &r.solution, r.reduction.Unit
	value, doubt := result.Primal*unit, result.Error*unit
	meets := r.meetsQuadratics(x)
	if s.Status == Optimal && meets && r.credible &&
		math.Abs(value-s.Value) > max(disagreement*(doubt+s.Error), satisfying*min(r.settle, 1)) {
		s.Status, s.Value, s.Reason = Unknown, math.NaN(), unstable
		return true
	}
	// A dual residual may hide a better point far away, unless the bound rules that out.
	meets = meets && (result.DualResidual <= lmi.Target || value-s.Bound <= errorMargin*acceptable*max(math.Abs(value), r.aim))
	if !meets || !r.converged(result, min(r.settle, coarsestFloor), acceptable) {
		r.vanishing = meets && math.Abs(value) <= errorMargin*doubt && r.converged(result, r.finestTerm(), satisfying)
		if s.Status == Unknown {
			if s.X, s.Error, s.Reason = x, doubt, stalled; linalg.MaxAbs(result.U) > largestEntry {
				s.Reason = escaping
			}
		}
		return false
	}
	if s.Status == Unknown || doubt < s.Error {
		s.Status, s.X, s.Value, s.Error = Optimal, x, value, doubt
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
	size := linalg.AbsDot(r.p.Q, x)
	cost, doubt := result.Primal*unit, errorMargin*result.Error*unit
	converged := r.converged(result, r.settle, acceptable)
	switch {
	case s.Bound == 0, converged && cost >= -max(doubt, flat*size):
		r.origin()
		return true
	case feasible(result) && r.meetsQuadratics(x) && cost+disagreement*doubt < -improving*size:
		s.Status = Unbounded
		return true
	case converged:
		s.Reason = borderline
		return true
	}
	s.Reason = stalled
	return false
}

// meetsQuadratics checks x against the quadratic rows in terms that no rescaling can flatter.
func (r *run) meetsQuadratics(x []float64) bool {
	for _, q := range r.p.Quadratic {
		var total, size float64
		for _, e := range q.Matrix {
			entry := x[e.I*r.p.N+e.J]
			if total += e.Value * entry; e.I != e.J {
				total += e.Value * entry
			}
			size += math.Abs(e.Value) * max(math.Abs(entry), r.firstScale[e.I]*r.firstScale[e.J])
		}
		if total > largestViolation*size || (!q.Inequality && total < -largestViolation*size) {
			return false
		}
	}
	return true
}
