package lmi

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// Solver is a reusable workspace. Its zero value is ready.
type Solver struct {
	p         *Program
	cone      cone
	schur     schur
	x         point
	d, perTau direction
	// The residuals H tau + Fu - s, C tau - F'z and kappa + C'u + H'z.
	primal, dual []float64
	gap          float64

	q, ds, du, bestU, bestZ []float64
}

// Measures describes an iterate, divided by tau.
type Measures struct {
	Primal, Dual                 float64
	PrimalResidual, DualResidual float64
	// Error estimates the distance of both objectives from the optimum: complementarity plus each
	// residual weighted by the other side's iterate. The gap alone lets these cancel.
	Error float64
}

// Merit returns the worst of the residuals and of the error relative to max(|Primal|, floor).
func (m Measures) Merit(floor float64) float64 {
	return max(m.Error/max(math.Abs(m.Primal), floor), m.PrimalResidual, m.DualResidual)
}

// Feasible reports whether both residuals are negligible.
func (m Measures) Feasible() bool {
	return max(m.PrimalResidual, m.DualResidual) <= tolerance.DNNFeasible
}

func (m Measures) beats(other Measures, floor float64) bool {
	if m.Feasible() != other.Feasible() {
		return m.Feasible()
	}
	return m.rank(floor) < other.rank(floor)
}

// rank makes a dual residual above the target count for more than an error of the same size.
func (m Measures) rank(floor float64) float64 {
	if m.DualResidual > tolerance.DNNTarget {
		return max(m.Merit(floor), dualPenalty*m.DualResidual)
	}
	return m.Merit(floor)
}

// Result holds the best iterate. The caller judges from its measures whether that is optimal.
type Result struct {
	Measures
	// U and Z last until the next solve.
	U, Z       []float64
	Iterations int
	// Infeasible is set when the iterates near a dual ray, which Ray then holds until the next solve.
	// No feasible u is then shorter than 1/tolerance.DNNTarget.
	Infeasible bool
	Ray        []float64
}

// Solve iterates until Merit(floor) meets the target, a ray appears, progress ends or ctx is done.
// It passes every iterate after the first to observe, unless that is nil.
func (w *Solver) Solve(ctx context.Context, p *Program, floor float64, observe func(Measures)) Result {
	w.start(p)
	result := Result{U: w.bestU, Z: w.bestZ}
	inf, idle := math.Inf(1), 0
	records := [...]float64{inf, inf, inf, inf, inf}
	for {
		m := w.measure()
		if observe != nil && result.Iterations > 0 {
			observe(m)
		}
		merit := m.Merit(floor)
		if result.Iterations == 0 || m.beats(result.Measures, floor) {
			result.Measures = m
			w.keep()
		}
		infeasible, diverging := w.rays()
		result.Infeasible, result.Ray = infeasible <= tolerance.DNNTarget, w.x.z
		idle++
		for i, v := range [...]float64{merit, m.Error, infeasible, diverging, max(w.mu(), tolerance.SpentGap)} {
			if v < progress*records[i] {
				records[i], idle = v, 0
			}
		}
		done := merit <= tolerance.DNNTarget || result.Infeasible || diverging <= tolerance.DNNTarget/10
		spent := idle >= patience || result.Iterations == maxIterations || w.mu() < tolerance.NoiseGap
		if done || spent || ctx.Err() != nil || !w.step(ctx) {
			return result
		}
		result.Iterations++
	}
}

func (w *Solver) start(p *Program) {
	n, m := len(p.C), len(p.H)
	w.p = p
	w.cone.reset(p.Order, m)
	w.schur.reset(n)
	w.x.reset(n, m)
	w.d.reset(n, m)
	w.perTau.reset(n, m)
	for _, v := range []*[]float64{&w.primal, &w.q, &w.ds, &w.bestZ} {
		*v = linalg.Zeros(*v, m)
	}
	for _, v := range []*[]float64{&w.dual, &w.du, &w.bestU} {
		*v = linalg.Zeros(*v, n)
	}
	w.cone.identity(w.x.s)
	w.cone.identity(w.x.z)
	w.x.tau, w.x.kappa = 1, 1
}

func (w *Solver) keep() {
	for i, v := range w.x.u {
		w.bestU[i] = v / w.x.tau
	}
	if linalg.MaxAbs(w.p.C) == 0 {
		return
	}
	for i, v := range w.x.z {
		if i >= w.cone.packed {
			v = max(v, 0)
		}
		w.bestZ[i] = v / w.x.tau
	}
}

// measure computes the residuals of the iterate.
func (w *Solver) measure() Measures {
	p, x := w.p, &w.x
	// s and z carry the rounding of the first steps, which were of size 1, and leave the cone by it.
	noise := math.Abs(p.Offset)*x.tau + (linalg.MaxAbs(x.s)+linalg.MaxAbs(x.z))/x.tau
	p.F.Mul(w.primal, x.u)
	for i, h := range p.H {
		w.primal[i] += h*x.tau - x.s[i]
	}
	for i, c := range p.C {
		w.dual[i] = c * x.tau
		noise += math.Abs(c * x.u[i])
	}
	p.F.AddTransposed(w.dual, -1, x.z)
	weighted := w.cone.complementarity() + math.Abs(linalg.Dot(x.z, w.primal)) + math.Abs(linalg.Dot(x.u, w.dual))
	cu, hz := linalg.Dot(p.C, x.u), linalg.Dot(p.H, x.z)
	w.gap = x.kappa + cu + hz
	if linalg.MaxAbs(p.C) == 0 { // z = 0 is optimal, and only feasibility is in question.
		return Measures{Primal: p.Offset, Dual: p.Offset, PrimalResidual: residual(w.primal, x.tau)}
	}
	return Measures{
		Primal:         p.Offset + cu/x.tau,
		Dual:           p.Offset - hz/x.tau,
		PrimalResidual: residual(w.primal, x.tau),
		DualResidual:   residual(w.dual, x.tau),
		Error:          (weighted/x.tau + tolerance.Epsilon*noise) / x.tau,
	}
}

// mu returns the mean complementarity of the embedding.
func (w *Solver) mu() float64 {
	return (w.cone.complementarity() + w.x.tau*w.x.kappa) / float64(w.cone.degree()+1)
}

// rays returns how far z is from a proof of infeasibility, and u from an improving ray.
func (w *Solver) rays() (infeasible, diverging float64) {
	p, x := w.p, &w.x
	infeasible, diverging = math.Inf(1), math.Inf(1)
	if x.kappa < x.tau {
		return infeasible, diverging
	}
	if hz := linalg.Dot(p.H, x.z); hz < 0 {
		clear(w.du)
		p.F.AddTransposed(w.du, 1, x.z)
		size := linalg.MaxAbs(x.z)
		if !w.cone.contains(x.z) { // It is outside by the rounding of the first steps.
			size = max(size, 1)
		}
		infeasible = max(linalg.MaxAbs(w.du), tolerance.Epsilon*size) / -hz
	}
	if cu := linalg.Dot(p.C, x.u); cu < 0 {
		copy(w.ds, w.primal)
		linalg.AddScaled(w.ds, -x.tau, p.H)
		diverging = linalg.MaxAbs(w.ds) / -cu
	}
	return infeasible, diverging
}

// residual includes the rounding by which the iterate may lie outside the cone.
func residual(r []float64, tau float64) float64 { return (linalg.MaxAbs(r) + tolerance.Epsilon) / tau }
