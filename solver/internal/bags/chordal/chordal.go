// Package chordal solves the relaxation of a model that has one cone for each bag: the matrix of the
// constant and the bag's variables is PSD, and the products of its linear inequalities are nonnegative.
// Its value is at most the DNN value, and its dual gives each separator a parabola under its message.
package chordal

import (
	"cmp"
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/dnn/conic"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/memo"
	"cliquelab/solver/internal/parallel"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// usualWork is what a solve may take by default, in units of about a nanosecond.
const usualWork = 12e9

// Options adjust a solve.
type Options struct {
	// Near, unless nil, is a point around which to scale the variables that have no narrow range.
	Near []float64
	// Work, unless 0, replaces usualWork. It is the limit for each tree of the forest.
	Work float64
	// Size is what the accuracy is relative to, if that is more than 1. It is by default the cost of Near.
	Size float64
	// Slips is how far each of the first rows may be from what the caller means. Bound and Loss are charged with it.
	Slips []float64
	// Threads and Memo serve the trees of a forest, which are solved apart. They change no result.
	Threads int
	Memo    *memo.Cache
}

// Relaxation is a solved chordal relaxation.
type Relaxation struct {
	// Bound lies below the DNN value, with rounding charged to it. It is plus infinity only if the duals
	// prove that the rows cannot hold, even when each is moved by its rounding.
	Bound float64
	// Value is that of a feasible solution of the relaxation, or NaN if none was found.
	Value float64
	// Parabolas has for each bag a polynomial in its separator, which is a constant for a top bag.
	// Wherever the bag's rows and the implied bounds hold, its Share is at least minus its Loss, which may
	// be infinite.
	Parabolas []qop.Polynomial
	Loss      []float64
	// Mean and Variance are by variable: the moments of the relaxation's solution, read as a distribution.
	Mean, Variance []float64
	// Work is in units of about a nanosecond.
	Work float64

	frame
	tree *bags.Tree
}

// Solve returns nil if the relaxation is too large, or if nothing was found before ctx ended.
func Solve(ctx context.Context, m *bags.Model, t *bags.Tree, options Options) *Relaxation {
	if options.Work = cmp.Or(options.Work, usualWork); t.Len() == 0 || Largest(t) > options.Work {
		return nil
	}
	if options.Size == 0 && options.Near != nil {
		options.Size, _ = bags.Evaluate(m.Objective, options.Near)
	}
	r := &Relaxation{
		frame: newFrame(m, options.Near), tree: t, Parabolas: make([]qop.Polynomial, t.Len()), Loss: make([]float64, t.Len()),
		Variance: make([]float64, len(m.Variables)),
	}
	r.Mean = slices.Clone(r.centre)
	cuts := t.Cuts()
	outcomes := make([]*outcome, len(cuts)-1)
	solve := func(k int) { outcomes[k] = r.solveTree(ctx, m, cuts[k], cuts[k+1], options) }
	if options.Threads > 1 {
		parallel.Each(len(outcomes), solve)
	} else {
		for k := range outcomes {
			solve(k)
		}
	}
	if slices.Contains(outcomes, nil) {
		return nil
	}
	var constant bags.Sum
	constant.Add(m.Objective.Constant)
	infeasible := false
	for _, o := range outcomes {
		constant.Add(-o.shift)
		r.Bound, r.Value, r.Work = r.Bound+o.bound, r.Value+o.value, r.Work+o.work
		infeasible = infeasible || math.IsInf(o.bound, 1)
	}
	rounding := tolerance.ChordalCancel * math.Abs(constant.Value())
	if r.Bound, r.Value = r.Bound+constant.Value()-rounding, r.Value+constant.Value()+rounding; infeasible {
		r.Bound = math.Inf(1)
	}
	return r
}

// outcome brackets the value of one tree, with shift added to its cost.
type outcome struct{ bound, value, shift, work float64 }

// solveTree fills in the part of r that belongs to the bags between two cuts. Its program reads the rest
// of the model only through powers of two, so that an edit elsewhere seldom changes it.
func (r *Relaxation) solveTree(ctx context.Context, m *bags.Model, from, to int, options Options) *outcome {
	t, share := r.tree.Between(from, to), float64(to-from)/float64(r.tree.Len())
	// The method's accuracy is relative to the value, which the shift brings near 0 or near its share.
	o := &outcome{shift: share * m.Objective.Constant, value: math.NaN()}
	if options.Near != nil {
		o.shift = 0
		for b := range t.Bags {
			cost, _ := bags.Evaluate(t.Bags[b].Cost, options.Near)
			o.shift -= cost
		}
	}
	p := state(ctx, m, t, r.frame, o.shift, options.Slips)
	if p == nil {
		return nil
	}
	floor := linalg.PowerOfTwo(share*max(1, math.Abs(options.Size))) / p.unit
	solved := p.solve(ctx, floor, linalg.PowerOfTwo(options.Work), options.Memo)
	if solved == nil || solved.Y == nil {
		return nil
	}
	o.bound, o.work = p.unit*solved.Bound-p.rounding, max(solved.Work, Forecast(t))
	if harm, feasible := p.violation(solved); feasible {
		o.value = p.unit*(solved.Value+harm) + p.rounding
	}
	for b := range t.Bags {
		bag := &t.Bags[b]
		for i := bag.Shared + 1; i <= len(bag.Variables); i++ {
			v, mean, square := bag.Variables[i-1], solved.Y[p.entry(b, 0, i)], p.entry(b, i, i)
			r.Mean[v] += p.radius[v] * mean
			r.Variance[v] = p.radius[v] * p.radius[v] * max(0, solved.Y[square]-p.shift[square]-mean*mean)
		}
	}
	p.passUp(r.Parabolas[from:to], r.Loss[from:to], solved)
	return o
}

// violation reports whether a solution, which is inside its cones, also meets the lines but for rounding.
// harm is what the misses would cost at their multipliers.
func (p *program) violation(solved *conic.Solution) (harm float64, feasible bool) {
	for k, l := range p.Rows {
		miss := 0.0
		for _, t := range l.Terms {
			miss -= t.Coef * solved.Y[t.Index]
		}
		if l.Equality {
			miss = math.Abs(miss)
		}
		if !(miss <= tolerance.ChordalViolation) {
			return 0, false
		}
		harm += max(0, miss) * math.Abs(solved.Multipliers[k])
	}
	return harm, true
}

// Forecast is about the work that a solve on the tree takes.
func Forecast(t *bags.Tree) float64 { return Work(t.Bags...) }

// Largest is the forecast of the costliest tree of the forest. The memory of a solve goes by it.
func Largest(t *bags.Tree) (work float64) {
	cuts := t.Cuts()
	for k, to := range cuts[1:] {
		work = max(work, Work(t.Bags[cuts[k]:to]...))
	}
	return work
}

// Work is the part of the forecast that falls to some bags.
func Work(some ...bags.Bag) (work float64) {
	for b := range some {
		n := float64(len(some[b].Variables) + 1)
		entries := n * (n + 1) / 2
		work += entries * (60_000 + entries*(400+2*entries))
	}
	return work
}

// Looseness is the mean square distance of variable v from x in the relaxation's solution, in units of
// its range. It is 0 where that solution holds v at x.
func (r *Relaxation) Looseness(v int, x float64) float64 {
	distance := r.Mean[v] - x
	return (r.Variance[v] + distance*distance) / (r.radius[v] * r.radius[v])
}

// Share adds to sum the cost of bag b, plus its children's parabolas, less its own. The shares of all
// bags, the parabolas of the top ones and the objective's constant add up to the objective.
func (r *Relaxation) Share(sum *qop.Builder, b int) {
	sum.Add(r.tree.Bags[b].Cost, 1)
	sum.Add(r.Parabolas[b], -1)
	for _, child := range r.tree.Children(b) {
		sum.Add(r.Parabolas[child], 1)
	}
}
