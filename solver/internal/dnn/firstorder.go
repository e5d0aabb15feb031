package dnn

import (
	"context"
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/admm"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// firstOrder is the workspace of the first-order engine.
type firstOrder struct {
	program admm.Program
	engine  admm.Solver
}

// interiorWork estimates what the interior-point method would spend on the face: some 25 times,
// the Schur matrix of the sign constraints and its Cholesky factor.
func (r *run) interiorWork() float64 {
	order := r.reduction.Order()
	if order > face.MaxOrder {
		return math.Inf(1)
	}
	unknowns, squares := float64(lmi.Packed(order)), 0.0
	for i := range r.p.N {
		squares += float64(len(r.reduction.Basis(i)) * len(r.reduction.Basis(i)))
	}
	signs := min(squares*squares, math.Pow(float64(r.p.N)*unknowns, 2)) / 4
	return 25 * (unknowns*unknowns*unknowns/15 + signs)
}

// tryFirstOrder runs ADMM where the interior-point method is costly, for no longer than that would
// take, and reports whether the run is over. The interior-point method is left what it can afford,
// and the problems without a bound, which it diagnoses better.
func (r *run) tryFirstOrder(ctx context.Context) (done bool) {
	interior := r.interiorWork()
	if interior <= cheapInterior {
		return false
	}
	budget := r.work()
	if 1.5*interior <= float64(budget) {
		budget = int64(interior / 2)
	}
	r.solveADMM(ctx, budget)
	s := &r.solution
	if s.Status != Unknown || ctx.Err() != nil {
		return true
	}
	if math.IsInf(interior, 1) || (budget == r.work() && !math.IsInf(s.Bound, -1)) {
		if s.Reason == escaping {
			r.diagnose(ctx)
		}
		return true
	}
	copy(r.scaling.Scale, r.firstScale)
	return r.reduction.Find(ctx, r.p, r.scaling.Scale, true) != face.Reduced
}

func (r *run) work() int64 {
	if r.opt.Work > 0 {
		return r.opt.Work
	}
	return defaultWork
}

// solveADMM solves by ADMM within the budget. It starts again whenever the iterates outgrow the scales.
func (r *run) solveADMM(ctx context.Context, budget int64) {
	if r.first == nil {
		r.first = new(firstOrder)
	}
	s, engine, total := &r.solution, &r.first.engine, budget
	r.triedADMM, s.Engine, s.Dimension = true, "ADMM", r.reduction.Order()
	for attempt := 0; ; attempt++ {
		if !r.startFirstOrder(ctx, attempt == 0) {
			s.Reason = outOfRange
			return
		}
		s.X = make([]float64, r.p.N*r.p.N)
		residual := r.follow(ctx, budget)
		s.Iterations, budget = s.Iterations+engine.Iterations, budget-engine.Work
		if s.Status == Unknown && s.Reason == outOfWork {
			r.pause(total-budget, residual)
		}
		if s.Status != Unknown || s.Reason != escaping || attempt == maxRescalings || budget <= 0 {
			return
		}
		if r.smallResiduals = false; !r.rescale(s.X) || r.reduction.Find(ctx, r.p, r.scaling.Scale, true) != face.Reduced {
			return
		}
	}
}

func (r *run) loadFirstOrder() bool {
	return r.first.program.Load(r.p, &r.reduction, r.scaling.Scale, r.scaling.Upper, admm.Units{})
}

// startFirstOrder starts the engine, on the first attempt from where an earlier solve stopped.
func (r *run) startFirstOrder(ctx context.Context, first bool) bool {
	if from := r.opt.From; first && from != nil && from.paused != nil {
		return r.resume(ctx, from)
	}
	return r.loadFirstOrder() && r.first.engine.Start(&r.first.program, nil, nil, 0)
}

// follow iterates and judges, and returns the last violation. An acceptable iterate earns half as
// many iterations again, which often add several digits.
func (r *run) follow(ctx context.Context, budget int64) (residual float64) {
	s, engine := &r.solution, &r.first.engine
	floor := min(tolerance.NearZero*r.first.program.Unit, 1)
	last, report := math.MaxInt, 0
	for {
		engine.Iterate(ctx, checkEvery, budget)
		m := engine.Measure()
		if math.IsInf(m.Bound, 1) {
			s.X, s.Value = nil, math.NaN()
			r.empty()
			return m.PrimalResidual
		}
		if r.p.Separator == clique.NoSeparator {
			if r.judgeADMMRay(m) {
				return m.PrimalResidual
			}
		} else if r.judgeADMM(m, floor) {
			last = min(last, engine.Iterations*3/2)
		}
		over := engine.Work >= budget || ctx.Err() != nil || engine.Iterations >= last || !(m.Size <= largestIterate) ||
			(s.Status == Optimal && s.Error <= tolerance.DNNSatisfying*max(math.Abs(s.Value), floor))
		if listen := r.opt.OnIteration; listen != nil && (over || engine.Iterations >= report) {
			report = engine.Iterations * 9 / 8
			listen(Iteration{s.Iterations + engine.Iterations, m.Primal, m.Dual, math.Abs(m.Primal - m.Dual), m.PrimalResidual, m.DualResidual})
		}
		if !over {
			continue
		}
		if s.Status == Unknown {
			engine.Matrix(s.X)
			if s.Reason = outOfWork; !(m.Size <= largestIterate) {
				s.Reason = escaping
			}
		}
		return m.PrimalResidual
	}
}

// judgeADMM keeps the iterate if it is optimal and the best so far, and reports whether it did.
func (r *run) judgeADMM(m admm.Measures, floor float64) bool {
	s := &r.solution
	s.Bound = max(s.Bound, m.Bound)
	doubt, allowed := m.ViolationCost+math.Abs(m.Primal-s.Bound), tolerance.DNNAcceptable*max(math.Abs(m.Primal), floor)
	if doubt > allowed && m.DualResidual*r.first.program.Unit <= tolerance.DNNTarget*r.finestTerm() && math.IsInf(linalg.MaxAbs(r.scaling.Upper), 1) {
		// Without a bound on the trace a singular dual matrix proves nothing, however exact it is. The
		// residual is held against the smallest term, since that may be the slope of a ray.
		doubt = m.ViolationCost + math.Abs(m.Primal-m.Dual) + m.DualResidual*m.Size*r.first.program.Unit
	}
	if !(doubt <= allowed && m.PrimalResidual <= tolerance.DNNAcceptable) || (s.Status == Optimal && doubt >= s.Error) {
		return false
	}
	r.first.engine.Matrix(s.X)
	if s.Status == Unknown && !r.meetsRows(s.X) {
		return false
	}
	if s.Status, s.Value, s.Error = Optimal, m.Primal, doubt; math.Abs(s.Value) <= tolerance.ErrorMargin*doubt {
		s.Value = 0
	}
	s.Value = max(s.Value, s.Bound)
	return true
}

// judgeADMMRay reads the sign of the least cost of a ray of trace 1, and reports whether it could.
func (r *run) judgeADMMRay(m admm.Measures) bool {
	s := &r.solution
	if m.Bound >= 0 {
		r.origin()
		return true
	}
	if m.PrimalResidual > tolerance.DNNTarget {
		return false
	}
	r.first.engine.Matrix(s.X)
	doubt := tolerance.ErrorMargin * (m.ViolationCost + math.Abs(m.Primal-m.Bound))
	if r.meetsRows(s.X) && m.Primal+tolerance.Disagreement*doubt < -tolerance.DNNFeasible*r.first.program.Unit {
		s.Status, s.X = Unbounded, nil
	}
	return s.Status == Unbounded
}
