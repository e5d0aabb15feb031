package lmi

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// point is an iterate of the embedding, or a direction. A solution has s = H tau + Fu,
// F'z = C tau and kappa = -C'u - H'z, with s and z in the cone and tau, kappa >= 0.
type point struct {
	u, s, z    []float64
	tau, kappa float64
}

func (x *point) reset(n, m int) {
	*x = point{u: linalg.Zeros(x.u, n), s: linalg.Zeros(x.s, m), z: linalg.Zeros(x.z, m)}
}

func (x *point) add(alpha float64, d *point) {
	linalg.AddScaled(x.u, alpha, d.u)
	linalg.AddScaled(x.s, alpha, d.s)
	linalg.AddScaled(x.z, alpha, d.z)
	x.tau += alpha * d.tau
	x.kappa += alpha * d.kappa
}

// direction also holds s and z in the scaled space.
type direction struct {
	point
	scaledS, scaledZ []float64
}

func (d *direction) reset(n, m int) {
	d.point.reset(n, m)
	d.scaledS, d.scaledZ = linalg.Zeros(d.scaledS, m), linalg.Zeros(d.scaledZ, m)
}

// step takes one step of Mehrotra's predictor-corrector method, and reports whether it could.
func (w *Solver) step(ctx context.Context) bool {
	x, d := &w.x, &w.d
	if !w.schur.factorise(ctx, w.p, &w.cone) {
		return false
	}
	accurate, mu := w.solveForTau(), w.mu()

	w.cone.affine(w.q)
	w.newton(1, -x.tau*x.kappa)
	affine := w.longestStep(1)
	sigma := (1 - affine) * (1 - affine) * (1 - affine)

	w.cone.correct(w.q, sigma*mu, d.scaledS, d.scaledZ)
	accurate = w.newton(1-sigma, sigma*mu-x.tau*x.kappa-d.tau*d.kappa) && accurate
	if !accurate && !w.schur.rotating && w.schur.affordsRotations(w.p) {
		w.schur.rotating = true
		return w.step(ctx)
	}
	fraction := cautiousFraction + (boldFraction-cautiousFraction)*affine
	alpha := fraction * w.longestStep(1/fraction)
	if !(alpha > tolerance.ShortestStep) || !w.cone.update(alpha, d.scaledS, d.scaledZ) {
		return false
	}
	x.add(alpha, &d.point)
	return true
}

// solveForTau finds how the other unknowns follow a unit change of tau, and reports whether the
// solve was accurate. It starts from u/tau, as H alone is huge in the scaled space.
func (w *Solver) solveForTau() bool {
	x, d := &w.x, &w.perTau
	for i, u := range x.u {
		d.u[i] = u / x.tau
	}
	for i, s := range x.s {
		d.s[i] = (s + w.primal[i]) / x.tau
	}
	clear(w.q)
	return w.refine(d, w.p.C, 1, tolerance.RefineTo*linalg.MaxAbs(w.dual)/x.tau)
}

// newton sets w.d to the direction that removes the share eta of the residuals, with
// scaledS + scaledZ = q and kappa dtau + tau dkappa = qTau. It reports whether the solve was accurate.
func (w *Solver) newton(eta, qTau float64) bool {
	x, d, t := &w.x, &w.d, &w.perTau
	clear(d.u)
	for i, r := range w.primal {
		d.s[i] = eta * r
	}
	accurate := w.refine(d, w.dual, eta, tolerance.RefineTo*linalg.MaxAbs(w.dual))
	tau := (eta*w.gap + qTau/x.tau + linalg.Dot(w.p.C, d.u) + linalg.Dot(w.p.H, d.z)) /
		(x.kappa/x.tau + linalg.Dot(t.scaledS, t.scaledS))
	d.add(tau, &t.point)
	linalg.AddScaled(d.scaledS, tau, t.scaledS)
	linalg.AddScaled(d.scaledZ, tau, t.scaledZ)
	d.tau, d.kappa = tau, (qTau-x.kappa*tau)/x.tau
	return accurate
}

// refine moves d.u, and d.s with it, until z = T'(q - Ts) meets F'z = factor b. Each pass adds to z
// instead of recomputing it, so the rounding of large terms does not come back.
func (w *Solver) refine(d *direction, b []float64, factor, allowed float64) bool {
	w.cone.scale(d.scaledS, d.s)
	for i, q := range w.q {
		d.scaledZ[i] = q - d.scaledS[i]
	}
	w.cone.adjoint(d.z, d.scaledZ)
	previous := math.Inf(1)
	for pass := 0; ; pass++ {
		for i, v := range b {
			w.du[i] = -factor * v
		}
		w.p.F.AddTransposed(w.du, 1, d.z)
		size := linalg.MaxAbs(w.du)
		if pass > 0 && (size <= allowed || size <= 4*tolerance.Epsilon*linalg.MaxAbs(d.z)) {
			return true
		}
		if pass > maxRefinements || (pass > 1 && !(size < previous/2)) {
			return false
		}
		previous = size
		w.schur.solve(w.du)
		linalg.AddScaled(d.u, 1, w.du)
		w.p.F.Mul(w.ds, w.du)
		linalg.AddScaled(d.s, 1, w.ds)
		w.cone.scale(w.ds, w.ds)
		linalg.AddScaled(d.scaledS, 1, w.ds)
		linalg.AddScaled(d.scaledZ, -1, w.ds)
		w.cone.adjoint(w.ds, w.ds)
		linalg.AddScaled(d.z, -1, w.ds)
	}
}

// longestStep returns how far, up to limit, the iterate can follow w.d inside the cone.
func (w *Solver) longestStep(limit float64) float64 {
	x, d, k := &w.x, &w.d, &w.cone
	if d.tau < 0 {
		limit = min(limit, -x.tau/d.tau)
	}
	if d.kappa < 0 {
		limit = min(limit, -x.kappa/d.kappa)
	}
	limit = k.linearStep(d.scaledZ, k.linearStep(d.scaledS, limit))
	return k.matrixStep(d.scaledZ, k.matrixStep(d.scaledS, limit))
}
