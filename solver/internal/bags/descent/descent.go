// Package descent moves a point of a sparse model to a nearby local minimum, by projected Newton steps
// on the augmented Lagrangian. A step is one sparse factorisation, so it is linear on a narrow tree.
package descent

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// The multipliers are updated at most mostRounds times, with at most mostSteps between.
	mostRounds, mostSteps, mostHalvings = 14, 20, 24
	// The penalty, in units of the cost over the square of the row, grows tenfold a round between these.
	firstPenalty, lastPenalty = 1e2, 1e6
)

// row has the term weight/2 dist(body + multiplier/weight, [Lower, Upper])² in the Lagrangian.
type row struct {
	*qop.Row
	variables                 []int
	scale, weight, multiplier float64
}

// pull is the derivative of the row's term by its body.
func (r *row) pull(x []float64) float64 {
	value, _ := bags.Evaluate(r.Body, x)
	shift := r.multiplier / r.weight
	return r.weight * (max(0, value-r.Upper+shift) + min(0, value-r.Lower+shift))
}

type descent struct {
	objective qop.Polynomial
	rows      []row
	box       []bags.Range
	// unit is the size of a long step of a variable, and force what such a step may change the cost by.
	unit, force []float64
	system      *linalg.SparseLDL

	x, trial, gradient, step, normal []float64
	held                             []bool
	work                             float64
}

// From returns a point in the variables' domains, which may miss rows, and the work in about nanoseconds.
// Integers are rounded and then held, as is the choice of a semi-continuous variable.
func From(ctx context.Context, m *bags.Model, start []float64) (x []float64, work float64) {
	d := newDescent(m, start)
	if d.analyse(ctx); d.system == nil {
		return d.x, 0
	}
	penalty, before := firstPenalty, math.Inf(1)
	for range mostRounds {
		for range mostSteps {
			if !d.newton(ctx) {
				break
			}
		}
		miss, growth := 0.0, min(10, lastPenalty/penalty)
		for k := range d.rows {
			r := &d.rows[k]
			pull := r.pull(d.x)
			miss = max(miss, math.Abs(pull-r.multiplier)/r.weight/r.scale)
			r.multiplier, r.weight = pull, r.weight*growth
		}
		if miss <= tolerance.DescentResidual || growth == 1 && miss > 0.9*before || ctx.Err() != nil {
			break
		}
		penalty, before = penalty*growth, miss
	}
	return d.x, d.work
}

func newDescent(m *bags.Model, start []float64) *descent {
	n := len(start)
	vector := func() []float64 { return make([]float64, n) }
	d := &descent{
		objective: m.Objective, box: make([]bags.Range, n), held: make([]bool, n), unit: vector(), force: vector(),
		x: vector(), trial: vector(), gradient: vector(), step: vector(), normal: vector(),
	}
	for i, v := range m.Variables {
		x, box := min(max(start[i], v.Lower), v.Upper), bags.Range{Lower: v.Lower, Upper: v.Upper}
		d.unit[i] = max(math.Abs(x), min(1, v.Upper-v.Lower), tolerance.Epsilon)
		switch snap := tolerance.DescentSnap * min(d.unit[i], v.Upper-v.Lower); {
		case v.SemiContinuous && math.Abs(start[i]) < math.Abs(start[i]-x):
			x, box = 0, bags.Range{}
		case v.Integer:
			x = math.Round(x) + 0
			box = bags.Range{Lower: x, Upper: x}
		case x-v.Lower <= snap:
			x = v.Lower
		case v.Upper-x <= snap:
			x = v.Upper
		}
		d.x[i], d.box[i] = x, box
	}
	d.addSizes(d.force, m.Objective)
	usual := max(linalg.MaxAbs(d.force), tolerance.Epsilon)
	for i, force := range d.force {
		if force == 0 {
			d.force[i] = usual
		}
	}
	for k := range m.Rows {
		r := row{Row: &m.Rows[k], variables: bags.AppendVariables(nil, m.Rows[k].Body)}
		d.addSizes(d.normal, r.Body)
		var forces []float64
		for _, v := range r.variables {
			r.scale, forces, d.normal[v] = max(r.scale, d.normal[v]), append(forces, d.force[v]), 0
		}
		if r.scale > 0 {
			// The median leaves out a hub, whose force would make every row a narrow valley.
			slices.Sort(forces)
			r.weight = firstPenalty * forces[(len(forces)-1)/2] / (r.scale * r.scale)
			d.rows = append(d.rows, r)
		}
	}
	return d
}

// addSizes adds to each variable's entry the sizes of its terms, with all variables at their units.
func (d *descent) addSizes(sizes []float64, p qop.Polynomial) {
	for _, t := range p.Linear {
		sizes[t.Index] += math.Abs(t.Coef) * d.unit[t.Index]
	}
	for _, t := range p.Quadratic {
		size := math.Abs(t.Coef) * d.unit[t.I] * d.unit[t.J]
		sizes[t.I] += size
		sizes[t.J] += size
	}
}

// AddGradient adds weight times the gradient of p at x.
func AddGradient(sum []float64, p qop.Polynomial, x []float64, weight float64) {
	for _, t := range p.Linear {
		sum[t.Index] += weight * t.Coef
	}
	for _, t := range p.Quadratic {
		sum[t.I] += weight * t.Coef * x[t.J]
		sum[t.J] += weight * t.Coef * x[t.I]
	}
}

// hessian lists the terms of the Lagrangian's Hessian, always in the same order. The diagonal gains
// |gradient| / unit, which keeps a step to about a unit and vanishes at a stationary point.
func (d *descent) hessian(put func(i, j int, value float64)) {
	curvature := func(p qop.Polynomial, weight float64) {
		for _, t := range p.Quadratic {
			if t.I == t.J {
				t.Coef *= 2
			}
			put(t.I, t.J, weight*t.Coef)
		}
	}
	for i, unit := range d.unit {
		put(i, i, (math.Abs(d.gradient[i])+tolerance.DescentPivot*d.force[i]/unit)/unit)
	}
	curvature(d.objective, 1)
	for k := range d.rows {
		r := &d.rows[k]
		pull := r.pull(d.x)
		curvature(r.Body, pull)
		if pull != 0 || r.Lower == r.Upper {
			AddGradient(d.normal, r.Body, d.x, 1)
		}
		for a, i := range r.variables {
			for _, j := range r.variables[a:] {
				put(i, j, r.weight*d.normal[i]*d.normal[j])
			}
			d.normal[i] = 0
		}
	}
}

func (d *descent) analyse(ctx context.Context) {
	var positions [][2]int32
	d.hessian(func(i, j int, _ float64) { positions = append(positions, [2]int32{int32(i), int32(j)}) })
	if place := linalg.SparseOrder(ctx, len(d.x), positions); place != nil {
		d.system = linalg.NewSparseLDL(ctx, place, positions, linalg.QuickFactor)
	}
}

func (d *descent) lagrangian(x []float64) (value, size float64) {
	value, size = bags.Evaluate(d.objective, x)
	for k := range d.rows {
		r := &d.rows[k]
		pull := r.pull(x)
		value, size = value+pull*pull/(2*r.weight), size+math.Abs(pull)*r.scale
	}
	d.work += 4 * float64(len(d.system.Values))
	return value, size
}

// direction solves for the step of the variables that are not held.
func (d *descent) direction(ctx context.Context) bool {
	values := d.system.Values[:0]
	d.hessian(func(i, j int, value float64) {
		if d.held[i] || d.held[j] {
			if value = 0; i == j {
				value = 1
			}
		}
		values = append(values, value)
	})
	d.work += d.system.Work()
	// A negative pivot changes its sign, so that the step leads downhill.
	if !d.system.Factor(ctx, func(_ int32, pivot, size float64) float64 { return max(math.Abs(pivot), tolerance.DescentPivot*size) }) {
		return false
	}
	for i, g := range d.gradient {
		if d.step[i] = -g; d.held[i] {
			d.step[i] = 0
		}
	}
	d.system.Solve(d.step)
	return !slices.ContainsFunc(d.step, func(s float64) bool { return math.IsNaN(s) || math.IsInf(s, 0) })
}

// hold holds each variable that stands at a bound and would cross it along sign times move.
func (d *descent) hold(move []float64, sign float64) (more bool) {
	for i, box := range d.box {
		if !d.held[i] && (d.x[i] <= box.Lower && sign*move[i] <= 0 || d.x[i] >= box.Upper && sign*move[i] >= 0) {
			d.held[i], more = true, true
		}
	}
	return more
}

// newton takes one step, and reports whether another is worth taking.
func (d *descent) newton(ctx context.Context) bool {
	clear(d.gradient)
	clear(d.held)
	AddGradient(d.gradient, d.objective, d.x, 1)
	for k := range d.rows {
		AddGradient(d.gradient, d.rows[k].Body, d.x, d.rows[k].pull(d.x))
	}
	d.hold(d.gradient, -1)
	if !d.direction(ctx) || d.hold(d.step, 1) && !d.direction(ctx) {
		return false
	}
	before, size := d.lagrangian(d.x)
	for halvings := range mostHalvings {
		moved := 0.0
		for i, box := range d.box {
			d.trial[i] = min(max(d.x[i]+math.Ldexp(d.step[i], -halvings), box.Lower), box.Upper)
			moved = max(moved, math.Abs(d.trial[i]-d.x[i])/d.unit[i])
		}
		if after, _ := d.lagrangian(d.trial); after <= before+tolerance.Epsilon*size {
			d.x, d.trial = d.trial, d.x
			return moved > tolerance.DescentStep
		}
	}
	return false
}
