package conic

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

const (
	// MostWork bounds one run, in units of about a nanosecond.
	MostWork                        = 12e9
	usualIterations, mostIterations = 25, 120
	// target is the relative gap at which a run aims.
	target = tolerance.DNNSatisfying
	// Accepted is the gap at which it counts as converged: the bound and the value may each be off by
	// the acceptable error.
	Accepted = 2 * tolerance.DNNAcceptable
)

// Solver is Mehrotra's predictor-corrector method on a Program. X(y) is always inside the cones;
// the rows and the dual equations are met in the limit.
type Solver struct {
	*Program
	cones []cone
	// one is the entry X[0][0].
	one int
	// The iterate and its step: entries, the rows' slacks and multipliers, and the cones' duals Z.
	y, s, z, dual     []float64
	dy, ds, dz, dDual []float64
	// violation is a·y - s by row, and residual is what the duals leave of the cost, by entry.
	violation, residual []float64
	// offset places each cone in dual, dDual, inverse and target.
	offset             []int
	inverse, target, t []float64
	work               [3][]float64

	system  *linalg.SparseLDL
	unknown []int
	isRow   []bool
	rhs     []float64
}

// cone is one of Program.Cones, a matrix of the given order.
type cone struct {
	order int
	entry []int
}

// New starts from X = I. It returns nil if the Newton system is too costly, or ctx ends.
func New(ctx context.Context, p *Program) *Solver {
	it := &Solver{Program: p, one: len(p.Cost) - 1, offset: []int{0}}
	largest := 0
	for k, entry := range p.Cones {
		it.cones = append(it.cones, cone{int(math.Sqrt(float64(len(entry)))), entry})
		it.offset, largest = append(it.offset, it.offset[k]+len(entry)), max(largest, len(entry))
	}
	allocate := func(n int, vectors ...*[]float64) {
		for _, v := range vectors {
			*v = make([]float64, n)
		}
	}
	allocate(len(p.Cost), &it.y, &it.dy, &it.residual)
	allocate(len(p.Rows), &it.s, &it.z, &it.ds, &it.dz, &it.t, &it.violation)
	allocate(it.offset[len(it.cones)], &it.dual, &it.dDual, &it.inverse, &it.target)
	allocate(largest, &it.work[0], &it.work[1], &it.work[2])
	const startingDual = 10
	for k, c := range it.cones {
		for i := range c.order {
			at := i * (c.order + 1)
			it.y[c.entry[at]], it.at(it.dual, k)[at] = 1, startingDual
		}
	}
	for k, row := range p.Rows {
		if !row.Equality {
			value, _ := linalg.At(row.Terms, it.y)
			it.s[k] = max(1, value)
			it.z[k] = startingDual / it.s[k]
		}
	}
	if !it.analyse(ctx) {
		return nil
	}
	return it
}

func (it *Solver) at(matrices []float64, k int) []float64 {
	return matrices[it.offset[k]:it.offset[k+1]]
}

// Forecast is the work of the usual number of iterations.
func (it *Solver) Forecast() float64 { return usualIterations * it.system.Work() }

// Run iterates until the gap closes, progress ends or the work is spent. A gap is judged against
// the value or, if that is smaller, against floor.
func (it *Solver) Run(ctx context.Context, floor float64, listen func(dnn.Iteration)) Solution {
	const patience = 12
	out := Solution{Bound: math.Inf(-1)}
	cost := it.system.Work()
	best, idle, lastMu := math.Inf(1), 0, math.Inf(1)
	for ; ; out.Iterations++ {
		primal, infeasibility, harm := it.measure()
		out.Bound = max(out.Bound, it.certify(it.Cost, it.CostSizes))
		dual := it.residual[it.one]
		if dual > primal && it.certify(nil, nil) > 0 {
			out.Bound = math.Inf(1)
			return out
		}
		if listen != nil && out.Iterations > 0 {
			listen(dnn.Iteration{
				Number: out.Iterations, Primal: primal, Dual: dual, Gap: math.Abs(primal - dual),
				PrimalResidual: infeasibility, DualResidual: linalg.MaxAbs(it.residual[:it.one]),
			})
		}
		mu := it.complementarity(0, 0)
		size := max(floor, math.Abs(primal))
		distance := max(infeasibility, (math.Abs(primal-out.Bound)+harm)/size)
		if idle++; distance < best/2 || best > Accepted && (mu < lastMu/2 || mu > 2*lastMu) {
			idle, lastMu = 0, mu
		}
		if distance < best || math.IsInf(best, 1) && !math.IsNaN(primal) {
			best, out.Value, out.Y = distance, primal, slices.Clone(it.y)
			out.Converged = best <= Accepted
		}
		spent := out.Iterations >= mostIterations || float64(out.Iterations)*cost > MostWork
		if best <= target || spent || idle > patience || out.Converged && idle > 2 || !it.step(ctx, mu) {
			return out
		}
	}
}

// measure updates the residuals. It returns the objective, the largest relative violation of a
// row, and an estimate of how far the violations move the objective.
func (it *Solver) measure() (primal, infeasibility, harm float64) {
	for k := range it.Rows {
		row := &it.Rows[k]
		value, size := linalg.At(row.Terms, it.y)
		it.violation[k] = value - it.s[k]
		infeasibility = max(infeasibility, math.Abs(it.violation[k])/(size+tolerance.ResidualFloor))
		harm += math.Abs(it.violation[k] * it.z[k])
	}
	copy(it.residual, it.Cost)
	it.addAdjoint(it.residual, -1, it.dual, it.z)
	return linalg.Dot(it.Cost, it.y), infeasibility, harm
}

// complementarity is the mean of <X, Z> and sz after steps of the given lengths.
func (it *Solver) complementarity(primal, dual float64) float64 {
	sum, order := 0.0, 0
	for k, c := range it.cones {
		z, dz := it.at(it.dual, k), it.at(it.dDual, k)
		for at, e := range c.entry {
			sum += (it.y[e] + primal*it.dy[e]) * (z[at] + dual*dz[at])
		}
		order += c.order
	}
	for k := range it.Rows {
		if !it.Rows[k].Equality {
			sum += (it.s[k] + primal*it.ds[k]) * (it.z[k] + dual*it.dz[k])
			order++
		}
	}
	return sum / float64(order)
}

// step takes one step and reports whether it could.
func (it *Solver) step(ctx context.Context, mu float64) bool {
	if !(mu > 0) || !it.factor(ctx) {
		return false
	}
	it.aim(0, false)
	it.direction(1, mu)
	primal, dual := it.lengths(1)
	ratio := min(1, it.complementarity(primal, dual)/mu)
	it.aim(mu*max(ratio*ratio, 0.02), true)
	it.direction(3, mu)
	if ctx.Err() != nil || math.IsNaN(linalg.MaxAbs(it.dy)+linalg.MaxAbs(it.dDual)+linalg.MaxAbs(it.dz)) {
		return false
	}
	primal, dual = it.lengths(0.9)
	linalg.AddScaled(it.y, primal, it.dy)
	linalg.AddScaled(it.dual, dual, it.dDual)
	linalg.AddScaled(it.z, dual, it.dz)
	for k := range it.Rows {
		if !it.Rows[k].Equality {
			it.s[k] += primal * it.ds[k]
		}
	}
	return max(primal, dual) > 0
}

// lengths returns the steps, of at most 1, that go the given share of the way to the boundary.
func (it *Solver) lengths(share float64) (primal, dual float64) {
	primal, dual = 1/share, 1/share
	for k := range it.Rows {
		if !it.Rows[k].Equality {
			primal, dual = within(primal, it.s[k], it.ds[k]), within(dual, it.z[k], it.dz[k])
		}
	}
	for k, c := range it.cones {
		primal = it.shorten(primal, gather(it.work[0], c, it.y), gather(it.work[1], c, it.dy), c.order)
		dual = it.shorten(dual, it.at(it.dual, k), it.at(it.dDual, k), c.order)
	}
	return share * primal, share * dual
}

// within shortens a step so that v + length·dv is not negative.
func within(length, v, dv float64) float64 {
	if v+length*dv < 0 {
		return -v / dv
	}
	return length
}

// shorten cuts a step back until a + length·da is positive definite.
func (it *Solver) shorten(length float64, a, da []float64, n int) float64 {
	for ; length > tolerance.ShortestStep*tolerance.ShortestStep; length *= 0.95 {
		copy(it.work[2], a)
		linalg.AddScaled(it.work[2], length, da)
		if linalg.Definite(it.work[2], n) {
			return length
		}
	}
	return 0
}
