package dnn

import (
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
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
	r.targetFloor = min(tolerance.NearZero*min(smallest*unit, r.finestTerm()), 1)
	r.acceptedFloor = max(tolerance.NearZero*smallest*unit, min(tolerance.NearZero*unit, 1))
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
func (r *run) converged(result lmi.Result, floor, allowed float64) bool {
	return result.Merit(floor/r.reduction.Unit) <= allowed && feasible(result) && result.Feasible()
}

func feasible(result lmi.Result) bool {
	return result.PrimalResidual <= tolerance.DNNFeasible && linalg.MaxAbs(result.U) <= tolerance.LargestEntry
}

// judge keeps the iterate if it is the best so far, and reports whether it is good enough to stop.
// Small residuals may hide a better point far away, so an optimum must also meet a bound.
func (r *run) judge(result lmi.Result, x []float64) bool {
	s, unit := &r.solution, r.reduction.Unit
	value, doubt, floor := result.Primal*unit, result.Error*unit, min(r.acceptedFloor, tolerance.CoarsestFloor)
	nearly := r.bound(result.Z, value-max(tolerance.ErrorMargin*doubt, tolerance.DNNSatisfying*max(math.Abs(value), r.targetFloor)))
	meets := r.meetsRows(x)
	if s.Status == Optimal && meets && r.smallResiduals &&
		math.Abs(value-s.Value) > max(tolerance.Disagreement*(doubt+s.Error), tolerance.DNNSatisfying*min(r.acceptedFloor, 1)) {
		s.Status, s.Value, s.Reason = Unknown, math.NaN(), unstable
		return true
	}
	converged := meets && r.converged(result, floor, tolerance.DNNAcceptable)
	if r.unproved = converged && value-nearly > r.allowedGap(value); !converged || r.unproved || s.Bound-value > r.allowedGap(value) {
		if s.Status == Unknown {
			switch s.X, s.Error, s.Reason = x, doubt, stalled; {
			case r.unproved:
				s.Reason = noProof
			case linalg.MaxAbs(result.U) > tolerance.LargestEntry:
				s.Reason = escaping
			}
		}
		return false
	}
	if s.Status == Unknown || doubt < s.Error {
		s.Status, s.X, s.Value, s.Error = Optimal, x, value, doubt
		if math.Abs(s.Value) <= tolerance.ErrorMargin*s.Error {
			s.Value = 0
		}
	}
	if s.Value = max(s.Value, s.Bound); s.Value != 0 {
		r.targetFloor = min(r.targetFloor, math.Abs(s.Value))
	}
	return r.converged(result, r.targetFloor, tolerance.DNNSatisfying)
}

// allowedGap is how far an optimal value may be from its bound.
func (r *run) allowedGap(value float64) float64 {
	return tolerance.ErrorMargin * tolerance.DNNAcceptable * max(math.Abs(value), min(r.acceptedFloor, tolerance.CoarsestFloor))
}

// bound raises the solution's bound by that of the dual iterate z, and returns face.Bounds.Nearly.
func (r *run) bound(z []float64, goal float64) (nearly float64) {
	found := r.reduction.Bound(z, r.scaling.Upper, 1, goal)
	r.solution.Bound = max(r.solution.Bound, found.Proved)
	return max(found.Nearly, r.solution.Bound)
}

// judgeRay reads the sign of the least cost of a ray, and reports whether it could.
func (r *run) judgeRay(result lmi.Result, x []float64) bool {
	s, unit := &r.solution, r.reduction.Unit
	cost, doubt := result.Primal*unit, tolerance.ErrorMargin*result.Error*unit
	if r.bound(result.Z, 0) >= 0 {
		r.origin()
		return true
	}
	if feasible(result) && r.meetsRows(x) && cost+tolerance.Disagreement*doubt < -tolerance.DNNFeasible*linalg.AbsDot(r.p.Q, x) {
		s.Status = Unbounded
		return true
	}
	if s.Reason = stalled; r.converged(result, r.acceptedFloor, tolerance.DNNAcceptable) {
		s.Reason = borderline
	}
	return false
}

// meetsRows checks x against the rows, relative to their terms at x, which no choice of scales can
// flatter. Terms that all tend to zero are measured at the first scales, or by the row's constant.
func (r *run) meetsRows(x []float64) bool {
	n, separator := r.p.N, r.p.Separator
	var total, size, floor, constant float64
	add := func(coef float64, i, j int) {
		term := coef * x[i*n+j]
		total, size, floor = total+term, size+math.Abs(term), floor+math.Abs(coef)*r.firstScale[i]*r.firstScale[j]
		if i == separator && j == separator && coef != 0 {
			constant = math.Abs(coef)
		}
	}
	holds := func(inequality bool) bool {
		if constant == 0 {
			size = max(size, floor)
		}
		ok := math.Abs(total) <= tolerance.Agreement*size || inequality && total < 0
		total, size, floor, constant = 0, 0, 0, 0
		return ok
	}
	for _, q := range r.p.Quadratic {
		for _, e := range q.Matrix {
			if add(e.Value, e.I, e.J); e.I != e.J {
				add(e.Value, e.I, e.J)
			}
		}
		if !holds(q.Inequality) {
			return false
		}
	}
	return separator == clique.NoSeparator || !slices.ContainsFunc(r.p.Linear, func(row []qop.Term) bool {
		for _, t := range row {
			add(t.Coef, t.Index, separator)
		}
		return !holds(false)
	})
}
