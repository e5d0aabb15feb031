package convex

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
)

// diagnose tries to prove that a program without a certified optimum is infeasible or unbounded.
// Each question is itself a convex program, over the unknowns and the constant.
func (s *Solver) diagnose(ctx context.Context) Status {
	if s.side == nil {
		s.side = new(Solver)
	}
	g, side := &s.program, s.side
	s.poseViolation(&side.model)
	if side.solveModel(ctx, false) != Optimal {
		return Declined
	}
	if side.result.Bound > distinct*side.terms*side.model.weight {
		return Infeasible
	}
	copy(s.trial.u, side.x[:g.n+1])
	copy(s.trial.slack, s.at.slack)
	if !s.locate(0) {
		return Declined
	}
	s.poseRay(&side.model)
	if side.solveModel(ctx, false) == Optimal && g.recedes(side.x) {
		return Unbounded
	}
	return Declined
}

// pose starts a model whose first nodes are the unknowns, with their signs, and the constant.
func (s *Solver) pose(m *model) {
	g := &s.program
	m.n, m.separator, m.constant = g.n+1, g.n, 0
	m.zero, m.free = linalg.Zeros(m.zero, m.n), linalg.Zeros(m.free, m.n)
	for i, free := range s.model.free {
		if free && !s.model.zero[i] && s.tableau.rowOf[i] < 0 {
			m.free[g.place[i]] = true
		}
	}
	m.rows.reset()
	m.forms.reset()
}

// poseViolation states: minimise t >= 0 subject to g(u) + t >= 0, the unknowns' own signs kept.
func (s *Solver) poseViolation(m *model) {
	g := &s.program
	s.pose(m)
	t := m.addNode()
	m.addEntry(g.n, t, 0.5)
	m.forms.end()
	for k := 1; k < g.forms.len(); k++ {
		for _, e := range g.forms.at(k) {
			if e.i != e.j {
				e.value /= 2
			}
			m.addEntry(e.j, e.i, e.value)
		}
		m.addEntry(g.n, t, -0.5)
		m.forms.end()
	}
	for c, i := range g.signed {
		if s.tableau.rowOf[i] >= 0 {
			for _, a := range g.nodes.at(i) {
				m.addTerm(a.at, a.value)
			}
			m.addTerm(t, largest(g.jacobian.at(c)))
			m.addTerm(m.addNode(), -1)
			m.rows.end()
		}
	}
}

func largest(row []term) (size float64) {
	for _, t := range row {
		size = max(size, math.Abs(t.value))
	}
	return size
}

// poseRay asks for a direction in the null space of every Hessian, along which no constraint
// tightens and the objective has slope -1.
func (s *Solver) poseRay(m *model) {
	g := &s.program
	s.pose(m)
	m.forms.end()
	for c, i := range g.signed {
		if s.tableau.rowOf[i] >= 0 {
			for _, a := range g.jacobian.at(c) {
				m.addTerm(a.at, a.value)
			}
			m.addTerm(m.addNode(), -1)
			m.rows.end()
		}
	}
	for k := range g.forms.len() {
		hessian := make([][]term, g.n)
		for _, e := range g.forms.at(k) {
			switch {
			case e.j == g.n:
			case e.i == g.n:
				m.addTerm(e.j, e.value)
			default:
				hessian[e.i] = append(hessian[e.i], term{at: e.j, value: e.value})
				hessian[e.j] = append(hessian[e.j], term{at: e.i, value: e.value})
			}
		}
		if k == 0 {
			m.addTerm(m.separator, 1)
		} else {
			m.addTerm(m.addNode(), 1)
		}
		m.rows.end()
		for _, row := range hessian {
			for _, t := range row {
				m.addTerm(t.at, t.value)
			}
			if row != nil {
				m.rows.end()
			}
		}
	}
}

// recedes reports whether no form curves along d, and the objective's slope is clear of its terms.
func (g *program) recedes(d []float64) bool {
	for k := range g.forms.len() {
		var curve, curveSize, slope, slopeSize float64
		for _, e := range g.forms.at(k) {
			if e.i < g.n {
				curve, curveSize = curve+e.value*d[e.i]*d[e.j], curveSize+e.size*math.Abs(d[e.i]*d[e.j])
			} else if e.j < g.n {
				slope, slopeSize = slope+e.value*d[e.j], slopeSize+e.size*math.Abs(d[e.j])
			}
		}
		if !(curve <= rounding*curveSize) || k == 0 && !(slope < -distinct*slopeSize) {
			return false
		}
	}
	return true
}
