package local

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/tolerance"
)

const newtonSteps = 30

// Goal says what Polish makes of a point.
type Goal int

const (
	// Stationary solves the KKT equations of the active set.
	Stationary Goal = iota
	// Nearest moves the point as little as it can.
	Nearest
)

// Polisher makes nearly feasible points accurate by Newton's method. The zero value is ready.
type Polisher struct {
	// Work counts arithmetic operations, roughly.
	Work int

	moving, active, position         []int
	isActive                         []bool
	multiplier, gradient, kkt, right []float64
	ray                              []float64
	cone                             scaled.Model
}

// Polish changes y and reports whether it is then feasible. Variables within snap of a bound are
// held there, and inequalities within snap of equality are held to it.
func (p *Polisher) Polish(ctx context.Context, m *scaled.Model, y []float64, snap float64, goal Goal) bool {
	p.snapVariables(m, y, snap)
	p.isActive, p.multiplier = linalg.Zeros(p.isActive, len(m.Rows)), linalg.Zeros(p.multiplier, len(m.Rows))
	p.gradient = linalg.Zeros(p.gradient, m.N)
	if goal == Stationary && !m.Polyhedral() {
		// The Hessian of the Lagrangian needs multipliers: begin with their least-squares estimate.
		p.chooseActive(m, y, snap)
		p.newton(ctx, m, y, false, true)
	}
	for step := range newtonSteps {
		if step == newtonSteps-5 {
			// Convergence this slow means a double root, which is most often at a bound.
			p.snapVariables(m, y, tolerance.SnapMedium)
		}
		p.chooseActive(m, y, snap)
		p.newton(ctx, m, y, goal == Stationary, goal == Stationary)
		change := p.move(m, y)
		if !(change < 1/tolerance.Negligible) {
			return false
		}
		if change < tolerance.Cancelled && step > 0 {
			break
		}
		snap = 0
	}
	// A value within rounding of a whole number is often a variable at 0 that lifting has shifted.
	for i, v := range y {
		if x := v * m.Unit[i]; math.Abs(x-math.Round(x)) <= tolerance.Noise*math.Abs(x) {
			v = math.Round(x) / m.Unit[i]
		}
		p.gradient[i] = v
	}
	if m.Feasible(p.gradient) {
		copy(y, p.gradient)
		return true
	}
	return m.Feasible(y)
}

func (p *Polisher) snapVariables(m *scaled.Model, y []float64, snap float64) {
	for i, v := range y {
		switch {
		case v <= m.Lower[i]+snap:
			y[i] = m.Lower[i]
		case v >= m.Upper[i]-snap:
			y[i] = m.Upper[i]
		case math.Abs(v) <= snap:
			y[i] = 0
		}
	}
	for _, i := range m.Integers {
		y[i] = math.Round(y[i]*m.Unit[i]) / m.Unit[i]
	}
	for _, pair := range m.Products {
		if i, j := pair[0], pair[1]; y[i] < y[j] {
			y[i] = 0
		} else {
			y[j] = 0
		}
	}
}

// chooseActive lists the variables that may move and the rows to hold. Both sets only tighten.
func (p *Polisher) chooseActive(m *scaled.Model, y []float64, snap float64) {
	p.position, p.moving, p.active = linalg.Zeros(p.position, m.N), p.moving[:0], p.active[:0]
	for _, i := range m.Integers {
		p.position[i] = -1
	}
	for i, v := range y {
		if p.position[i] < 0 || v == 0 || v == m.Lower[i] || v == m.Upper[i] {
			p.position[i] = -1
			continue
		}
		p.position[i] = len(p.moving)
		p.moving = append(p.moving, i)
	}
	for k := range m.Rows {
		value, size := m.Rows[k].At(y)
		if p.isActive[k] || !m.Rows[k].Inequality || value > -snap*size {
			p.isActive[k] = true
			p.active = append(p.active, k)
		}
	}
}

// newton leaves a step in p.right and updates the multipliers. Without curved the Hessian is the
// identity, and without sloped the objective is ignored.
func (p *Polisher) newton(ctx context.Context, m *scaled.Model, y []float64, curved, sloped bool) {
	free := len(p.moving)
	n := free + len(p.active)
	p.kkt, p.right = linalg.Zeros(p.kkt, n*n), linalg.Zeros(p.right, n)
	if !sloped {
		clear(p.multiplier)
	}
	for r, k := range p.active {
		row, at := &m.Rows[k], free+r
		row.Gradient(p.gradient, y)
		for c, i := range p.moving {
			p.kkt[at*n+c], p.kkt[c*n+at] = p.gradient[i], p.gradient[i]
			p.right[c] -= p.multiplier[k] * p.gradient[i]
		}
		value, _ := row.At(y)
		p.kkt[at*n+at], p.right[at] = -tolerance.Noise, -value
		if curved {
			p.addHessian(row.Form, p.multiplier[k], n)
		}
	}
	clear(p.gradient)
	if sloped {
		m.Objective.AddGradient(p.gradient, y, 1)
	}
	diagonal := 1.0
	if curved {
		p.addHessian(m.Objective, 1, n)
		diagonal = tolerance.Regularisation
	}
	for c, i := range p.moving {
		p.kkt[c*n+c] += diagonal
		p.right[c] -= p.gradient[i]
	}
	p.Work += linalg.Solve(ctx, p.kkt, p.right) + len(m.Objective)
	for r, k := range p.active {
		p.multiplier[k] += p.right[free+r]
	}
}

func (p *Polisher) addHessian(f scaled.Form, weight float64, n int) {
	for _, e := range f {
		if i, j := p.position[e.I], p.position[e.J]; i >= 0 && j >= 0 {
			p.kkt[i*n+j] += 2 * weight * e.Value
			if i != j {
				p.kkt[j*n+i] += 2 * weight * e.Value
			}
		}
	}
}

// move takes the step as far as the bounds allow, and returns its largest relative change.
func (p *Polisher) move(m *scaled.Model, y []float64) float64 {
	length, change := 1.0, 0.0
	for c, i := range p.moving {
		step := p.right[c]
		if target := min(max(y[i]+step, m.Lower[i]), m.Upper[i]); target != y[i]+step {
			length = min(length, (target-y[i])/step)
		}
	}
	for c, i := range p.moving {
		step := length * p.right[c]
		change = max(change, min(math.Abs(step/y[i]), 1+math.Abs(step)))
		next := min(max(y[i]+step, m.Lower[i]), m.Upper[i])
		if math.Abs(next) < tolerance.SnapFine*math.Abs(y[i]) {
			next = 0
		}
		y[i] = next
	}
	return change
}

// Finish polishes copies of y, the end of a descent, in trial, guessing its active set at several
// distances. After each it calls offer with whether trial is feasible. It stops, and returns true,
// once offer accepts a point that is no worse than y.
func (p *Polisher) Finish(ctx context.Context, m *scaled.Model, y, trial []float64, offer func(feasible bool) bool, goals ...Goal) bool {
	reached := m.Objective.At(y)
	for _, goal := range goals {
		for _, snap := range [...]float64{tolerance.SnapFine, tolerance.SnapMedium, tolerance.Cancelled, tolerance.SnapCoarse} {
			copy(trial, y)
			if offer(p.Polish(ctx, m, trial, snap, goal)) && m.Objective.At(trial) <= reached+tolerance.Settled*math.Abs(reached) {
				return true
			}
			if ctx.Err() != nil {
				return false
			}
		}
	}
	return false
}

// ProvesRay cleans a direction, and reports whether the objective falls without limit along it from y.
func (p *Polisher) ProvesRay(ctx context.Context, m *scaled.Model, y, direction []float64) bool {
	recedes := func(snap float64) bool {
		p.Polish(ctx, &p.cone, p.ray, snap, Nearest)
		return scaled.Normalise(p.ray) && m.Recedes(y, p.ray)
	}
	for _, snap := range [...]float64{0, tolerance.SnapFine, tolerance.SnapMedium, tolerance.SnapCoarse} {
		if p.ray = append(p.ray[:0], direction...); !scaled.Normalise(p.ray) || ctx.Err() != nil {
			return false
		}
		if p.cone.Cone(m); recedes(snap) {
			return true
		}
		if scaled.Normalise(p.ray) {
			if p.cone.Flatten(p.ray); recedes(snap) {
				return true
			}
		}
	}
	return false
}
