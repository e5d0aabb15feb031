package convex

import (
	"context"
	"math"

	"cliquelab/solver/internal/tolerance"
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
	if side.result.Bound > tolerance.Distinct*side.terms*side.model.Weight {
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
	free := make([]bool, g.n+1)
	for i := range s.model.N {
		if s.model.Free(i) && s.tableau.RowOf[i] < 0 {
			free[g.place[i]] = true
		}
	}
	m.Reset(free, g.n)
}

// poseViolation states: minimise t >= 0 subject to g(u) + t >= 0, the unknowns' own signs kept.
func (s *Solver) poseViolation(m *model) {
	g := &s.program
	s.pose(m)
	t := m.AddNode()
	m.AddCost(g.n, t, 0.5)
	for c, i := range g.signed {
		if s.tableau.RowOf[i] >= 0 {
			for _, a := range g.nodes.at(i) {
				m.AddTerm(a.at, a.value)
			}
			m.AddTerm(t, largest(g.jacobian.at(c)))
			m.AddTerm(m.AddNode(), -1)
			m.EndRow(false)
		}
	}
	for k := 1; k < g.forms.len(); k++ {
		for _, e := range g.forms.at(k) {
			if e.i != e.j {
				e.value /= 2
			}
			m.AddEntry(e.j, e.i, e.value)
		}
		m.AddEntry(g.n, t, -0.5)
		m.EndRow(true)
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
	for c, i := range g.signed {
		if s.tableau.RowOf[i] >= 0 {
			for _, a := range g.jacobian.at(c) {
				m.AddTerm(a.at, a.value)
			}
			m.AddTerm(m.AddNode(), -1)
			m.EndRow(false)
		}
	}
	for k := range g.forms.len() {
		hessian := make([][]term, g.n)
		for _, e := range g.forms.at(k) {
			switch {
			case e.j == g.n:
			case e.i == g.n:
				m.AddTerm(e.j, e.value)
			default:
				hessian[e.i] = append(hessian[e.i], term{at: e.j, value: e.value})
				hessian[e.j] = append(hessian[e.j], term{at: e.i, value: e.value})
			}
		}
		if k == 0 {
			m.AddTerm(m.Separator, 1)
		} else {
			m.AddTerm(m.AddNode(), 1)
		}
		m.EndRow(false)
		for _, row := range hessian {
			for _, t := range row {
				m.AddTerm(t.at, t.value)
			}
			m.EndRow(false)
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
		if !(curve <= tolerance.Rounding*curveSize) || k == 0 && !(slope < -tolerance.Distinct*slopeSize) {
			return false
		}
	}
	return true
}
