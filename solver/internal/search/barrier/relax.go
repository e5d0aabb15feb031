package barrier

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	maxIterations = 200
	// A run ends after patience iterations that do not halve its error, or after maxPolishes.
	patience, maxPolishes = 20, 8
	// The stable order of elimination may cost this many times as much as the sparsest.
	normalCost = 30
)

// attempts lists the runs, in the order in which they are tried. All but the first take the stable order
// of elimination. A run that fails may have had no feasible point to go to, or too small a start.
var attempts = [...]struct{ weight, spread float64 }{{1, 1}, {1, 1}, {0, 1}, {1, 1000}, {0, 1000}}

// relaxation is the solve of a program, without its integrality, within one propagated box.
type relaxation struct {
	*program
	region box
	// cutoff is a bound that is enough.
	cutoff float64
	// rough says that only a bound is wanted, and to the digits that branching needs.
	rough bool

	// lower is infinite if the box is shown to be empty. best is a feasible point, or nil, and upper its value.
	lower, upper float64
	best         []float64
	// x is the last iterate, or nil. converged says that it is nearly optimal.
	x         []float64
	converged bool
	// slopes belong to lower.
	slopes []total
	steps  int
	work   int64

	reduced  *reduced
	it       *interior
	y, trial []float64
	scratch  []total
}

// relax bounds p within b. Its x is nil if the factor is too large.
func (p *program) relax(ctx context.Context, b box, cutoff float64, rough bool) *relaxation {
	n := len(p.lower)
	r := &relaxation{program: p, region: b, cutoff: cutoff, rough: rough, lower: -infinity, upper: infinity, reduced: p.reduce(ctx, b)}
	if r.it = newInterior(ctx, &r.reduced.program, false, linalg.SlowFactor); r.it == nil {
		return r
	}
	r.x, r.trial, r.y, r.slopes, r.scratch = make([]float64, n), make([]float64, n), make([]float64, len(p.rows)), make([]total, n), make([]total, n)
	for k, attempt := range attempts {
		if r.done() || rough && r.converged || ctx.Err() != nil {
			break
		}
		if k == 1 && len(r.reduced.rows) > 0 {
			if it := newInterior(ctx, &r.reduced.program, true, min(normalCost*(r.it.Work()+1_000_000), linalg.SlowFactor)); it != nil {
				r.work, r.it = r.work+r.it.work, it
			}
		}
		if attempt.weight > 0 || r.best == nil {
			r.run(ctx, attempt.weight, attempt.spread)
		}
	}
	r.work += r.it.work + int64(300*p.length())
	return r
}

// refute is phase 1, for a relaxation that has found neither a point nor a proof that there is none: multipliers
// that diverge often lack the digits for one. It minimises the sum of the rows' violations, which is attained.
func (r *relaxation) refute(ctx context.Context) {
	elastic := &program{box: r.region.clone(), integer: make([]bool, len(r.integer)), rows: slices.Clone(r.rows)}
	weights := make([]float64, len(r.rows))
	for k, i := range r.reduced.rowOf {
		row, divisor := &elastic.rows[i], r.reduced.divisor[k]
		for _, side := range [...]struct{ sign, at float64 }{{1, row.Lower}, {-1, row.Upper}} {
			if j := len(elastic.integer); !math.IsInf(side.at, 0) {
				elastic.lower, elastic.upper, elastic.integer = append(elastic.lower, 0), append(elastic.upper, infinity), append(elastic.integer, false)
				elastic.objective.Linear = append(elastic.objective.Linear, qop.Term{Index: j, Coef: 1})
				row.Body.Linear = append(slices.Clip(row.Body.Linear), qop.Term{Index: j, Coef: side.sign * divisor})
			}
		}
		weights[i] = 1 / divisor
	}
	least := elastic.relax(ctx, elastic.box, infinity, false)
	if r.work += least.work; least.x != nil && least.lower > r.margin(least.x, weights) {
		r.lower = infinity
	}
}

// margin is what the rows, weighted by y, may miss by at a point near x that would be accepted.
func (p *program) margin(x, y []float64) (margin float64) {
	for i, row := range p.rows {
		if y[i] != 0 {
			_, size := at(row.Body, x)
			margin += tolerance.Refuted * math.Abs(y[i]) * size
		}
	}
	return margin
}

// within reports whether a and b agree to the given share of their size. A small objective is held to
// its own scale, and not to that of 1.
func (r *relaxation) within(a, b, share float64) bool {
	return a-b <= share*max(math.Abs(a), min(1, tolerance.Slight*r.reduced.weight)) && a < infinity
}

func (r *relaxation) done() bool {
	return r.lower >= r.cutoff || r.within(r.upper, r.lower, tolerance.Settled)
}

// run iterates from a fresh start, with the given weight on the objective.
func (r *relaxation) run(ctx context.Context, weight, spread float64) {
	it := r.it
	if !it.start(ctx, weight, spread) {
		return
	}
	least, progress, polishes := infinity, 0, 0
	for k := 0; k < min(maxIterations, progress+patience) && polishes < maxPolishes && it.advance(ctx); k++ {
		r.steps++
		r.judge(it.value, it.y, false)
		value := it.objective * r.reduced.weight
		near := max(it.primal, it.dual) < tolerance.Negligible
		closing := r.within(value, value-it.gap*r.reduced.weight, tolerance.Settled) || it.gap < tolerance.Cancelled || weight == 0
		if weight > 0 && (!r.converged || near && closing) {
			copy(r.x, r.trial)
			r.converged = near && closing
		}
		if it.primal < tolerance.LinearResidual && !r.rough {
			r.offer()
		}
		switch {
		case r.lower >= r.cutoff:
			return
		case r.rough && weight > 0 && it.primal < tolerance.Negligible && (r.within(value, r.lower, tolerance.Negligible) || value-r.lower < tolerance.Slight*(r.cutoff-value) && r.cutoff < infinity):
			copy(r.x, r.trial)
			r.converged = true
			return
		case near && closing:
			if value, y := it.polish(ctx); value != nil {
				r.judge(value, y, true)
				r.offer()
				r.judge(cleaned(value[:it.n]), slices.Concat(y[:it.n], cleaned(y[it.n:])), true)
				r.offer()
			}
			if polishes++; r.within(r.upper, r.lower, tolerance.Resolution) || polishes > 2 && r.done() || weight == 0 && r.best != nil {
				return
			}
		}
		if distance := max(it.primal, it.dual, it.gap/(1+math.Abs(it.objective))); distance < least/2 {
			least, progress = distance, k
		}
	}
	r.judge(it.value, slices.Concat(it.y[:it.n], cleaned(it.y[it.n:])), true)
}

// judge puts an iterate in r.trial and r.y, and raises the bound to what they prove. Only at the end of
// a run, and not far out along a ray, may a slope be taken for zero.
func (r *relaxation) judge(value, y []float64, final bool) {
	n, reduced := r.it.n, r.reduced
	reduced.restore(r.trial, r.y, value[:n], y[n:])
	var flat []float64
	if final && linalg.MaxAbs(value[:n]) < tolerance.Runaway {
		flat = make([]float64, len(r.trial))
		most := tolerance.LinearResidual * max(1, linalg.MaxAbs(y[n:])) * reduced.weight
		for j, unit := range reduced.unit {
			flat[reduced.variableOf[j]] = most / unit
		}
	}
	r.work += int64(15 * len(r.it.positions))
	if r.it.weight > 0 {
		if bound := r.bound(r.region, 1, r.trial, r.y, flat, r.scratch); bound > r.lower {
			r.lower, r.slopes, r.scratch = bound, r.scratch, r.slopes
		}
	}
	// Multipliers that dwarf the objective may prove that no point exists, by more than a point may miss.
	if r.best == nil && (r.it.weight == 0 || linalg.MaxAbs(y[n:]) > 1/tolerance.Slight) {
		if r.bound(r.region, 0, r.trial, r.y, flat, r.scratch) > r.margin(r.trial, r.y) {
			r.lower = infinity
		}
	}
}

// offer keeps r.trial if it is feasible and no worse than the best. A polished point comes later, and wins a tie.
func (r *relaxation) offer() {
	if point, value := r.point(r.trial); point != nil && (r.best == nil || r.within(value, r.upper, tolerance.DirectGap)) {
		r.best, r.upper = point, value
	}
}
