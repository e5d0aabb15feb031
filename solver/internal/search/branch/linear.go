package branch

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp/simplex"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// maxColumns bounds the LP, whose inverse is dense.
	maxColumns = 2500
	// A variable without a near bound is first sought within firstExtent typical sizes, and then
	// extentGrowth times farther each time, up to lastExtent.
	firstExtent, extentGrowth, lastExtent = 16, 64, 1 << 20
	// A solve may take basePivots, and pivotsEach for each column and row. A round adds at most baseCuts of
	// each kind, and one for every columnsPerCut.
	basePivots, pivotsEach, baseCuts, columnsPerCut = 200, 10, 20, 4
)

// effort says how long to go on cutting.
type effort struct {
	rounds int
	// Cutting ends after patience rounds in a row that each close less than gain of the gap.
	gain     float64
	patience int
	// strong adds RLT, cycle and eigenvector cuts to the envelopes.
	strong bool
	// pivots limits each solve, or is 0.
	pivots int
}

var (
	rootEffort  = effort{rounds: 200, gain: 0.004, patience: 5, strong: true}
	nodeEffort  = effort{rounds: 30, gain: 0.04, patience: 2, strong: true}
	rangeEffort = effort{rounds: 4, gain: 0.05, patience: 1}
	openEffort  = effort{rounds: 60, gain: 0.02, patience: 3, strong: true}
	probeEffort = effort{rounds: 3, gain: 0.05, patience: 1, pivots: 60}
)

// linear bounds a box by an LP over the model's columns.
type linear struct {
	m      *model
	lp     *simplex.Solver
	cuts   *cutPool
	extent float64
	// deadline is the count of work at which a cutting loop pauses.
	deadline int64
}

// cutOutcome is the end of a cutting loop.
type cutOutcome struct {
	bound float64
	// exhausted says that no cut is left to add; paused, that the work ran out first.
	exhausted, paused bool
}

func newLinear(ctx context.Context, m *model) *linear {
	lp := simplex.New(m.columns(), m.rows)
	return &linear{m: m, lp: lp, cuts: newCutPool(ctx, m, lp)}
}

func (l *linear) work() int64 { return l.lp.Work + l.cuts.work }

// enter sets the box, over all columns, and the basis.
func (l *linear) enter(ctx context.Context, columns box, basis *simplex.Basis) {
	copy(l.lp.Lower, columns.lower)
	copy(l.lp.Upper, columns.upper)
	l.extent = firstExtent
	l.rescale()
	l.lp.Load(ctx, basis)
}

func (l *linear) rescale() {
	lp, n := l.lp, len(l.m.variables)
	lp.Strict = false
	for i, v := range l.m.variables {
		far, base := max(-lp.Lower[i], lp.Upper[i]), max(v.typical, lp.Lower[i], -lp.Upper[i])
		if lp.Scale[i] = max(far, tolerance.Slight*l.m.size(i)); far > vast*base {
			lp.Scale[i] = min(far, l.extent*base)
			// This far out, the terms of a tangent swamp the problem's own linear terms.
			lp.Strict = lp.Strict || far > lp.Scale[i] && lp.Scale[i] > tolerance.Runaway*v.typical
		}
	}
	for k, t := range l.m.products {
		lp.Scale[n+k] = lp.Scale[t[0]] * lp.Scale[t[1]]
	}
}

// minimise bounds the cost by rounds of cuts, and stops early at the bound enough.
func (l *linear) minimise(ctx context.Context, cost []qop.Term, enough, slack float64, e effort) cutOutcome {
	goal := simplex.Goal{Cost: cost, Cutoff: enough, Slack: slack, Pivots: e.pivots}
	if e.pivots == 0 {
		goal.Pivots = basePivots + pivotsEach*(l.m.columns()+len(l.m.rows))
	}
	v, first, last, idle := cutOutcome{bound: -infinity}, -infinity, -infinity, 0
	for round := 1; ; round++ {
		result := l.lp.Solve(ctx, goal)
		if v.bound = max(v.bound, result.Bound); v.bound >= enough || round >= e.rounds {
			return v
		}
		if v.paused = ctx.Err() != nil || l.work() > l.deadline; v.paused {
			return v
		}
		value, _ := linalg.At(cost, l.lp.X)
		if first == -infinity || result.Confined {
			first = value
		}
		gap := enough - last
		if enough == infinity {
			gap = value - first
		}
		if idle++; value-last > e.gain*gap || last == -infinity || result.Confined {
			idle = 0
		}
		if last = value; idle >= e.patience && round > 2 {
			return v
		}
		if result.Feasible && l.separate(ctx, e.strong, round) {
			continue
		}
		if !result.Confined || l.extent > lastExtent || e.pivots > 0 {
			v.exhausted = true
			return v
		}
		l.extent, last = l.extent*extentGrowth, -infinity
		l.rescale()
	}
}

// separate adds cuts that the LP's point misses, and reports whether there are any.
func (l *linear) separate(ctx context.Context, strong bool, round int) bool {
	l.lp.Purge()
	l.cuts.envelopes()
	added := l.cuts.flush(l.lp, math.MaxInt)
	if strong && (added == 0 || round > 1) {
		most := baseCuts + l.m.columns()/columnsPerCut
		for _, find := range [...]func(context.Context){l.cuts.reformulate, l.cuts.oddCycles, l.cuts.eigenvectors} {
			find(ctx)
			added += l.cuts.flush(l.lp, most)
		}
	}
	return added > 0
}

// addTangents adds the tangents at a point. At an optimum of a convex problem they alone prove it.
func (l *linear) addTangents(x []float64) {
	for _, t := range l.m.products {
		if t[0] == t[1] {
			l.cuts.tangent(t[0], x[t[0]], always)
		}
	}
	l.cuts.flush(l.lp, math.MaxInt)
}

// tightenByCosts narrows b: a variable with reduced cost d cannot leave its bound by more than room/d.
func (l *linear) tightenByCosts(b box, cutoff float64) {
	room := cutoff - l.m.constant - l.lp.Bound
	if !(room >= 0 && room < infinity) {
		return
	}
	room += tolerance.LinearResidual * (math.Abs(cutoff) + math.Abs(l.m.constant))
	for i, d := range l.lp.Reduced[:len(b.lower)] {
		if d > 0 {
			b.upper[i] = min(b.upper[i], l.lp.Lower[i]+room/d)
		} else if d < 0 {
			b.lower[i] = max(b.lower[i], l.lp.Upper[i]+room/d)
		}
	}
}

// tightenByLP minimises and maximises the given variables over the relaxation, with the objective
// held to the cutoff. It reports whether b may still hold such a point.
func (l *linear) tightenByLP(ctx context.Context, b box, variables []int, cutoff float64) bool {
	lp := l.lp
	if cutoff < infinity && len(l.m.objective) > 0 {
		limit := cutoff - l.m.constant
		lp.Add(&simplex.Row{Terms: l.m.objective, Lower: -infinity, Upper: limit + tolerance.LinearResidual*(math.Abs(cutoff)+math.Abs(limit))})
	}
	// A bound that some LP's point has reached cannot be moved.
	reached := make([][2]bool, len(b.lower))
	for _, i := range variables {
		for side, sign := range [2]float64{1, -1} {
			if reached[i][side] || ctx.Err() != nil || l.work() > l.deadline {
				continue
			}
			e, ends := rangeEffort, [2]*float64{&lp.Lower[i], &lp.Upper[i]}
			if !l.cuts.near(i, *ends[side]) {
				e = openEffort
			}
			bound := l.minimise(ctx, []qop.Term{{Index: i, Coef: sign}}, infinity, tolerance.Settled*lp.Scale[i], e).bound
			if bound == infinity {
				return false
			}
			if bound -= tolerance.LinearResidual * math.Abs(bound); bound > sign**ends[side] {
				*ends[side] = sign * min(bound, sign**ends[1-side])
			}
			b.lower[i], b.upper[i] = max(b.lower[i], lp.Lower[i]), min(b.upper[i], lp.Upper[i])
			for _, j := range variables {
				margin := tolerance.Slight * min(lp.Upper[j]-lp.Lower[j], lp.Scale[j])
				reached[j][0] = reached[j][0] || lp.X[j] <= lp.Lower[j]+margin
				reached[j][1] = reached[j][1] || lp.X[j] >= lp.Upper[j]-margin
			}
		}
	}
	return true
}

// errorShares shares out, by variable, the error of the LP's products: in the objective, and in each row
// that its point misses. The error of a square that a tangent would polish is left to the cuts.
func (l *linear) errorShares() []float64 {
	m, x := l.m, l.lp.X
	n := len(m.variables)
	shares := make([]float64, n)
	charge := func(terms []qop.Term, sign, allowed float64) {
		excess := func(t qop.Term) float64 {
			if t.Index < n {
				return 0
			}
			f := m.products[t.Index-n]
			return sign * t.Coef * (x[f[0]]*x[f[1]] - x[t.Index])
		}
		value, size := linalg.At(terms, x)
		miss, total := sign*value-allowed, 0.0
		for _, t := range terms {
			miss, total = miss+excess(t), total+max(excess(t), 0)
		}
		if !(miss > tolerance.Doubtful*(size+total)) {
			return
		}
		for _, t := range terms {
			if e := excess(t); e > tolerance.LinearResidual*size {
				if f := m.products[t.Index-n]; f[0] != f[1] || sign*t.Coef < 0 {
					share := e / total * math.Sqrt(miss/(size+total))
					shares[f[0]], shares[f[1]] = shares[f[0]]+share, shares[f[1]]+share
				}
			}
		}
		l.cuts.work += int64(20 * len(terms))
	}
	value, _ := linalg.At(m.objective, x)
	charge(m.objective, 1, value)
	for _, row := range m.rows[m.linear:] {
		charge(row.Terms, 1, row.Upper)
		charge(row.Terms, -1, -row.Lower)
	}
	return shares
}
