package coupled

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// begin moves the start inside its bounds. A start with mu below 1 is taken to be near a minimum, and
// gets the multipliers that best fit its gradient: with wrong ones the first steps jam at the bounds.
func (b *barrier) begin(ctx context.Context, mu float64) {
	for _, i := range b.moving {
		if !b.free[i] {
			b.x[i] = max(b.x[i], math.Sqrt(mu))
			b.z[i] = 1 / b.x[i]
		}
	}
	b.differentiate()
	for _, k := range b.active {
		if b.rows[k].inequality {
			b.slack[k] = max(-b.value[k], math.Sqrt(mu))
			b.multiplier[k] = 1 / b.slack[k]
		}
	}
	if mu >= 1 {
		return
	}

	// Without curvature, the Newton system is that of least squares weighted by the distances to the bounds.
	fit := make([]float64, len(b.moving)+len(b.active))
	for u, i := range b.moving {
		fit[u] = -b.gradient[i]
	}
	if _, finished := b.inertia(ctx, 0, 1); !finished {
		return
	}
	b.system.Solve(fit)
	for at, k := range b.active {
		if b.multiplier[k] = fit[len(b.moving)+at]; b.rows[k].inequality {
			b.multiplier[k] = max(b.multiplier[k], mu/b.slack[k])
		}
	}
	b.differentiate()
	for _, i := range b.moving {
		if !b.free[i] {
			b.z[i] = max(b.gradient[i], mu/b.x[i])
		}
	}
}

// run follows the central path from mu down, and shows each iterate near it to see, which may end the run.
func (b *barrier) run(ctx context.Context, mu float64, see func() (done bool)) {
	const closeness, patience = 10, 12
	leastMu := tolerance.NoiseGap * tolerance.NearZero * b.floor()
	b.begin(ctx, mu)
	// Once the path has been followed a while, plain Newton steps that do not regain it never will.
	followed, idle := 0, 0
	for iteration := 0; iteration < localIterations && b.work < methodWork; iteration++ {
		b.differentiate()
		distance := b.distance(mu)
		if math.IsNaN(distance) {
			return
		}
		if distance <= closeness*mu {
			if see() || mu < leastMu {
				return
			}
			mu, followed, idle = mu/8, followed+1, 0
		}
		if idle++; b.shift > 0 || followed < patience/2 {
			idle = 0
		} else if idle > patience {
			break
		}
		factorisations := b.factor(ctx)
		if factorisations == 0 {
			break
		}
		b.work += float64(factorisations) * b.system.Work()
		b.step(mu)
	}
	b.differentiate()
	see()
}

// distance measures how far the iterate is from the central point at mu, beyond round-off.
func (b *barrier) distance(mu float64) float64 {
	worst := 0.0
	for _, i := range b.moving {
		worst = max(worst, math.Abs(b.gradient[i]+mu*b.pull[i]-b.z[i])-tolerance.SparseNoise*b.size[i])
		if !b.free[i] {
			worst = max(worst, math.Abs(b.x[i]*b.z[i]-mu))
		}
	}
	for _, k := range b.active {
		_, size := evaluate(b.rows[k].matrix, b.x)
		worst = max(worst, math.Abs(b.value[k]+b.slack[k])-tolerance.SparseNoise*size)
		if b.rows[k].inequality {
			worst = max(worst, math.Abs(b.slack[k]*b.multiplier[k]-mu))
		}
	}
	return worst
}

// factor shifts the Hessian until the matrix has one negative pivot for each row, as it has at a
// minimum. It returns the number of factorisations, or 0 if it failed.
func (b *barrier) factor(ctx context.Context) int {
	shift := 0.0
	for count := 1; shift < tolerance.MostStiffness; count++ {
		negative, finished := b.inertia(ctx, 1, shift)
		switch {
		case !finished:
			return 0
		case negative <= len(b.active):
			b.shift = shift
			return count
		}
		shift = max(8*shift, b.shift/4, tolerance.Distinct*b.floor())
	}
	return 0
}

// inertia factors the Newton matrix and counts its negative pivots, unless ctx stops it.
func (b *barrier) inertia(ctx context.Context, curvature, shift float64) (negative int, finished bool) {
	values := b.system.Values[:0]
	b.visit(curvature, shift, func(_, _ int, v float64) { values = append(values, v) })
	finished = b.system.Factor(ctx, func(turn int32, pivot, size float64) float64 {
		// A row whose pivot cancels is redundant.
		if b.isRow[turn] && math.Abs(pivot) <= tolerance.Noise*size || pivot == 0 {
			pivot = -huge
		}
		if !(pivot > 0) {
			negative++
		}
		return pivot
	})
	return negative, finished
}

func (b *barrier) step(mu float64) {
	const share = 0.995
	d := make([]float64, len(b.moving)+len(b.active))
	for u, i := range b.moving {
		if d[u] = -b.gradient[i]; !b.free[i] {
			d[u] += mu/b.x[i] - mu*b.pull[i]
		}
	}
	byRow := d[len(b.moving):]
	for at, k := range b.active {
		if byRow[at] = -b.value[k]; b.rows[k].inequality {
			byRow[at] -= mu / b.multiplier[k]
		}
	}
	b.system.Solve(d)

	// The step of v that takes vw to mu, to first order.
	partner := func(v, w, dw float64) float64 { return (mu-v*dw)/w - v }
	primal, dual := 1/share, 1/share
	dz, ds := make([]float64, b.n), make([]float64, len(b.rows))
	for u, i := range b.moving {
		if !b.free[i] {
			dz[i] = partner(b.z[i], b.x[i], d[u])
			primal, dual = within(primal, b.x[i], d[u]), within(dual, b.z[i], dz[i])
		}
	}
	for at, k := range b.active {
		if b.rows[k].inequality {
			ds[k] = partner(b.slack[k], b.multiplier[k], byRow[at])
			primal, dual = within(primal, b.slack[k], ds[k]), within(dual, b.multiplier[k], byRow[at])
		}
	}
	primal, dual = share*primal, share*dual
	for u, i := range b.moving {
		b.x[i], b.moved[i] = b.x[i]+primal*d[u], d[u]
	}
	linalg.AddScaled(b.z, dual, dz)
	linalg.AddScaled(b.slack, primal, ds)
	for at, k := range b.active {
		if b.rows[k].inequality {
			b.multiplier[k] += dual * byRow[at]
		} else {
			b.multiplier[k] += primal * byRow[at]
		}
	}
}

// finished reports whether the iterate has reached its limit to nearly every digit.
func (b *barrier) finished() bool {
	gap := 0.0
	for _, i := range b.moving {
		gap += math.Abs(b.x[i] * b.gradient[i])
	}
	for _, k := range b.active {
		gap += math.Abs(b.multiplier[k] * b.value[k])
	}
	_, size := evaluate(b.objective, b.x)
	return gap <= tolerance.Cancelled*size
}

// snapped returns the iterate with zeros where a bound is plainly active.
func (b *barrier) snapped() []float64 {
	x := slices.Clone(b.x)
	for _, i := range b.moving {
		if !b.free[i] && x[i] < b.z[i] {
			x[i] = 0
		}
	}
	return x
}
