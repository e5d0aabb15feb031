package local

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const sqpSteps = 120

// sqp is the workspace of Fletcher's Sl1QP: each step minimises, within a box, a quadratic model
// of the Lagrangian plus a penalty on the violation of the linearised quadratic rows.
type sqp struct {
	penalty, radius                          float64
	multiplier, cost, gradient, next, values []float64
	hessian                                  scaled.Form
	terms                                    []qop.Term
	// curved marks the nodes of the quadratic terms. The box holds only those.
	curved []bool
}

// sequential improves y, which meets the linear rows, and reports whether it nearly meets the others.
func (s *Solver) sequential(ctx context.Context, m *scaled.Model, y []float64) bool {
	q := &s.sqp
	q.begin(m)
	for range sqpSteps {
		if s.Left() < 0 || q.penalty > tolerance.MostWeight || q.radius < tolerance.LinearResidual {
			break
		}
		progress, ok := s.step(ctx, m, y)
		if !ok {
			break
		}
		feasible := nearlyMeets(m.Rows, y)
		switch far := linalg.MaxAbs(y) > tolerance.Runaway; {
		case far && feasible:
			s.Ray = append(s.Ray, y...)
			return true
		case far:
			return false
		case !progress && feasible:
			return true
		case !progress:
			q.penalty, q.radius = 10*q.penalty, max(q.radius, tolerance.Slight)
		}
	}
	return nearlyMeets(m.Rows, y)
}

func (q *sqp) begin(m *scaled.Model) {
	q.penalty, q.radius = 10, 1
	q.multiplier, q.values = linalg.Zeros(q.multiplier, len(m.Rows)), linalg.Zeros(q.values, len(m.Rows))
	q.gradient, q.next, q.curved = linalg.Zeros(q.gradient, m.N), linalg.Zeros(q.next, m.N), linalg.Zeros(q.curved, m.N)
	for _, e := range m.Objective {
		q.curved[e.I], q.curved[e.J] = true, true
	}
	for _, row := range m.Rows {
		for _, e := range row.Form {
			q.curved[e.I], q.curved[e.J] = true, true
		}
	}
}

// violation sums the violations of the quadratic rows.
func violation(m *scaled.Model, y []float64) (sum float64) {
	for _, row := range m.Rows[m.NumLinear:] {
		sum += row.Violation(row.Form.At(y))
	}
	return sum
}

// step tries one step from y. It reports whether the model promised a gain, and whether it could
// be solved at all.
func (s *Solver) step(ctx context.Context, m *scaled.Model, y []float64) (progress, ok bool) {
	q := &s.sqp
	s.linearise(m, y)
	if !s.solveModel(ctx, m) {
		return false, false
	}
	before, remaining := violation(m, y), 0.0
	for _, elastic := range s.simplex.X()[m.N:] {
		remaining += elastic
	}
	objective := m.Objective.At(y)
	predicted := q.model(y) - q.model(q.next) + q.penalty*(before-remaining)
	if predicted <= tolerance.Cancelled*(math.Abs(objective)+tolerance.Slight) {
		return false, true
	}
	gain := func() float64 {
		return (objective - m.Objective.At(q.next) + q.penalty*(before-violation(m, q.next))) / predicted
	}
	ratio := gain()
	if ratio < 0.75 {
		s.correct(m, y)
		if !s.solveModel(ctx, m) {
			return false, false
		}
		ratio = gain()
	}
	q.conclude(y, ratio)
	s.simplex.Duals(q.multiplier)
	if remaining > tolerance.Refuted && remaining > 0.9*before {
		// The step bought its gain with violation, so the penalty is too low.
		q.penalty *= 2
	}
	return true, true
}

// conclude takes the step if it gained enough of what was predicted, and resizes the box.
func (q *sqp) conclude(y []float64, ratio float64) {
	length := 0.0
	for i, v := range y {
		if q.curved[i] {
			length = max(length, math.Abs(q.next[i]-v)/(1+math.Abs(v)))
		}
	}
	if !(ratio > 0.1) {
		q.radius = min(q.radius, length) / 4
		return
	}
	if ratio > 0.6 {
		q.radius = min(max(q.radius, 2*length), 4)
	}
	copy(y, q.next)
}

func (s *Solver) solveModel(ctx context.Context, m *scaled.Model) bool {
	if s.simplex.Descend(ctx, s.sqp.hessian, s.sqp.cost) != lp.Optimal {
		return false
	}
	clamp(m, s.sqp.next, s.simplex.X())
	return true
}

// model returns the quadratic model without its penalty.
func (q *sqp) model(y []float64) float64 { return q.hessian.At(y) + linalg.Dot(y, q.cost) }

// linearise loads the subproblem at y. Each quadratic row has two elastic variables.
func (s *Solver) linearise(m *scaled.Model, y []float64) {
	q := &s.sqp
	extra := 2 * (len(m.Rows) - m.NumLinear)
	s.loadLinear(m, extra)
	for i, v := range y {
		if extent := q.radius * (1 + math.Abs(v)); q.curved[i] {
			s.simplex.SetBounds(i, max(m.Lower[i], v-extent), min(m.Upper[i], v+extent))
		}
	}
	q.cost, q.hessian = linalg.Zeros(q.cost, m.N+extra), append(q.hessian[:0], m.Objective...)
	for k := m.NumLinear; k < len(m.Rows); k++ {
		row, elastic := &m.Rows[k], m.N+2*(k-m.NumLinear)
		q.cost[elastic], q.cost[elastic+1] = q.penalty, q.penalty
		q.terms = append(q.terms[:0], qop.Term{Index: elastic, Coef: -1}, qop.Term{Index: elastic + 1, Coef: 1})
		row.Gradient(q.gradient, y)
		// The simplex's dual is minus the multiplier; the model gains weight (x-y)'M(x-y).
		weight := -q.multiplier[k]
		for i, g := range q.gradient {
			if g != 0 {
				q.terms = append(q.terms, qop.Term{Index: i, Coef: g})
				q.cost[i] -= weight * g
			}
		}
		for _, e := range row.Form {
			if e.Value *= weight; e.Value != 0 {
				q.hessian = append(q.hessian, e)
			}
		}
		// x'Mx = 2y'Mx - y'My + (x-y)'M(x-y).
		q.values[k] = row.Form.At(y)
		s.setSide(s.simplex.AddRow(q.terms, 0, 0), row, q.values[k])
	}
	s.simplex.Start(y)
}

func (s *Solver) setSide(variable int, row *scaled.Row, side float64) {
	if row.Inequality {
		s.simplex.SetBounds(variable, math.Inf(-1), side)
	} else {
		s.simplex.SetBounds(variable, side, side)
	}
}

// correct shifts each linearised row by its curvature along the step: the second-order correction.
func (s *Solver) correct(m *scaled.Model, y []float64) {
	q := &s.sqp
	for i, v := range y {
		q.gradient[i] = q.next[i] - v
	}
	for k := m.NumLinear; k < len(m.Rows); k++ {
		row := &m.Rows[k]
		s.setSide(len(q.cost)+k, row, q.values[k]-row.Form.At(q.gradient))
	}
}
