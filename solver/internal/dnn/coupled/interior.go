package coupled

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// interior is Mehrotra's predictor-corrector method on a program. X(y) is always inside the cones;
// the lines and the dual equations are met in the limit.
type interior struct {
	*program
	// one is the entry X[0][0].
	one int
	// The iterate and its step: entries, the lines' slacks and multipliers, and the cones' duals Z.
	y, s, z, dual     []float64
	dy, ds, dz, dDual []float64
	// violation is a·y - s by line, and residual is what the duals leave of the cost, by entry.
	violation, residual []float64
	// offset places each cone in dual, dDual, inverse and target.
	offset             []int
	inverse, target, t []float64
	work               [3][]float64

	system  *linalg.SparseLDL
	unknown []int
	isLine  []bool
	rhs     []float64
}

// relaxed is what the method has shown, in the model's units. An infinite bound proves infeasibility.
type relaxed struct {
	bound, value float64
	converged    bool
	y            []float64
	iterations   int
}

// newInterior starts from X = I. It returns nil if the Newton system is too costly.
func newInterior(p *program) *interior {
	it := &interior{program: p, one: len(p.entries) - 1, offset: []int{0}}
	largest := 0
	for k, c := range p.cones {
		it.offset, largest = append(it.offset, it.offset[k]+len(c.entry)), max(largest, len(c.entry))
	}
	allocate := func(n int, vectors ...*[]float64) {
		for _, v := range vectors {
			*v = make([]float64, n)
		}
	}
	allocate(len(p.entries), &it.y, &it.dy, &it.residual)
	allocate(len(p.lines), &it.s, &it.z, &it.ds, &it.dz, &it.t, &it.violation)
	allocate(it.offset[len(p.cones)], &it.dual, &it.dDual, &it.inverse, &it.target)
	allocate(largest, &it.work[0], &it.work[1], &it.work[2])
	const startingDual = 10
	for k, c := range p.cones {
		for i := range c.nodes {
			at := i * (len(c.nodes) + 1)
			it.y[c.entry[at]], it.at(it.dual, k)[at] = 1, startingDual
		}
	}
	for k, l := range p.lines {
		if !l.equality {
			it.s[k] = max(1, dot(l.terms, it.y))
			it.z[k] = startingDual / it.s[k]
		}
	}
	if !it.analyse() {
		return nil
	}
	return it
}

func (it *interior) at(matrices []float64, k int) []float64 {
	return matrices[it.offset[k]:it.offset[k+1]]
}

// run iterates until the gap closes, progress ends or the work is spent. A gap is judged against
// the value or, if that is smaller, against floor.
func (it *interior) run(ctx context.Context, floor float64, listen func(Iteration)) relaxed {
	const patience = 12
	out := relaxed{bound: math.Inf(-1)}
	cost := it.system.Work()
	best, idle, lastMu := math.Inf(1), 0, math.Inf(1)
	for ; ; out.iterations++ {
		primal, infeasibility, harm := it.measure()
		out.bound = max(out.bound, it.certify(it.cost))
		dual := it.residual[it.one]
		if dual > primal && it.certify(nil) > 0 {
			out.bound = math.Inf(1)
			return out
		}
		if listen != nil && out.iterations > 0 {
			listen(Iteration{
				Number: out.iterations, Primal: primal, Dual: dual, Gap: math.Abs(primal - dual),
				PrimalResidual: infeasibility, DualResidual: linalg.MaxAbs(it.residual[:it.one]),
			})
		}
		mu := it.complementarity(0, 0)
		size := max(floor, math.Abs(primal))
		distance := max(infeasibility, (math.Abs(primal-out.bound)+harm)/size)
		if idle++; distance < best/2 || best > accepted && (mu < lastMu/2 || mu > 2*lastMu) {
			idle, lastMu = 0, mu
		}
		if distance < best || math.IsInf(best, 1) && !math.IsNaN(primal) {
			best, out.value, out.y = distance, primal, slices.Clone(it.y)
			out.converged = best <= accepted
		}
		spent := out.iterations >= conicIterations || float64(out.iterations)*cost > methodWork
		if best <= target || spent || idle > patience || out.converged && idle > 2 || !it.step(ctx, mu) {
			return out
		}
	}
}

// measure updates the residuals. It returns the objective, the largest relative violation of a
// line, and an estimate of how far the violations move the objective.
func (it *interior) measure() (primal, infeasibility, harm float64) {
	for k, l := range it.lines {
		size := tolerance.ResidualFloor
		for _, t := range l.terms {
			size += math.Abs(t.Coef * it.y[t.Index])
		}
		it.violation[k] = dot(l.terms, it.y) - it.s[k]
		infeasibility = max(infeasibility, math.Abs(it.violation[k])/size)
		harm += math.Abs(it.violation[k] * it.z[k])
	}
	copy(it.residual, it.cost)
	it.addAdjoint(it.residual, -1, it.dual, it.z)
	return linalg.Dot(it.cost, it.y), infeasibility, harm
}

// complementarity is the mean of <X, Z> and sz after steps of the given lengths.
func (it *interior) complementarity(primal, dual float64) float64 {
	sum, order := 0.0, 0
	for k, c := range it.cones {
		z, dz := it.at(it.dual, k), it.at(it.dDual, k)
		for at, e := range c.entry {
			sum += (it.y[e] + primal*it.dy[e]) * (z[at] + dual*dz[at])
		}
		order += len(c.nodes)
	}
	for k, l := range it.lines {
		if !l.equality {
			sum += (it.s[k] + primal*it.ds[k]) * (it.z[k] + dual*it.dz[k])
			order++
		}
	}
	return sum / float64(order)
}

// step takes one step and reports whether it could.
func (it *interior) step(ctx context.Context, mu float64) bool {
	if !(mu > 0) || !it.factor(ctx) {
		return false
	}
	it.aim(0, false)
	it.direction(1)
	primal, dual := it.lengths(1)
	ratio := min(1, it.complementarity(primal, dual)/mu)
	it.aim(mu*max(ratio*ratio, 0.02), true)
	it.direction(3)
	if ctx.Err() != nil || math.IsNaN(linalg.MaxAbs(it.dy)+linalg.MaxAbs(it.dDual)+linalg.MaxAbs(it.dz)) {
		return false
	}
	primal, dual = it.lengths(0.9)
	linalg.AddScaled(it.y, primal, it.dy)
	linalg.AddScaled(it.dual, dual, it.dDual)
	linalg.AddScaled(it.z, dual, it.dz)
	for k, l := range it.lines {
		if !l.equality {
			it.s[k] += primal * it.ds[k]
		}
	}
	return max(primal, dual) > 0
}

// lengths returns the steps, of at most 1, that go the given share of the way to the boundary.
func (it *interior) lengths(share float64) (primal, dual float64) {
	primal, dual = 1/share, 1/share
	for k, l := range it.lines {
		if !l.equality {
			primal, dual = within(primal, it.s[k], it.ds[k]), within(dual, it.z[k], it.dz[k])
		}
	}
	for k, c := range it.cones {
		primal = it.shorten(primal, gather(it.work[0], c, it.y), gather(it.work[1], c, it.dy), len(c.nodes))
		dual = it.shorten(dual, it.at(it.dual, k), it.at(it.dDual, k), len(c.nodes))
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
func (it *interior) shorten(length float64, a, da []float64, n int) float64 {
	for ; length > tolerance.ShortestStep*tolerance.ShortestStep; length *= 0.95 {
		copy(it.work[2], a)
		linalg.AddScaled(it.work[2], length, da)
		if linalg.Definite(it.work[2], n) {
			return length
		}
	}
	return 0
}
