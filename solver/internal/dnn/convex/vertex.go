package convex

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// maxPivoted is the number of signed nodes up to which the simplex method is tried first. BenchmarkSmall
// has its gain.
const maxPivoted = 48

// simplex is the workspace of the simplex method.
type simplex struct {
	lp.Solver
	row         []qop.Term
	cost, duals []float64
}

// vertex solves a small program in the squares by the simplex method, and reports whether the
// result is certified. That is left in s.x, as interior leaves it.
func (s *Solver) vertex(ctx context.Context) bool {
	g, method, trial := &s.program, &s.simplex, &s.trial
	if g.constraints() > maxPivoted || !method.solve(ctx, g, s.tableau.RowOf) {
		return false
	}
	s.allocate()
	trial.u[copy(trial.u, method.X())] = 1
	// The multiplier of an unknown's own sign is what the rows leave of its cost.
	reduced, duals := method.cost, method.duals
	for c, i := range g.signed {
		if trial.slack[c] = 1; s.tableau.RowOf[i] >= 0 {
			trial.z[c], duals = max(duals[0], 0), duals[1:]
			for _, t := range g.jacobian.at(c) {
				reduced[t.Index] -= trial.z[c] * t.Coef
			}
		}
	}
	for c, i := range g.signed {
		if j := g.place[i]; s.tableau.RowOf[i] < 0 && trial.u[j] <= 0 {
			trial.z[c] = max(reduced[j], 0)
		}
	}
	return (s.locate(0) || s.locate(tolerance.Rounding)) && s.certify(ctx, tolerance.DirectGap)
}

// solve minimises g's linear objective over nonnegative unknowns, with a row for each basic node.
func (m *simplex) solve(ctx context.Context, g *program, rowOf []int) bool {
	m.Reset(g.n)
	rows := 0
	for _, i := range g.signed {
		if rowOf[i] < 0 {
			continue
		}
		constant := 0.0
		m.row = m.row[:0]
		for _, t := range g.nodes.at(i) {
			if t.Index == g.n {
				constant = t.Coef
			} else {
				m.row = append(m.row, qop.Term{Index: t.Index, Coef: t.Coef})
			}
		}
		m.AddRow(m.row, -constant, math.Inf(1))
		rows++
	}
	m.cost, m.duals = linalg.Zeros(m.cost, g.n), linalg.Zeros(m.duals, rows)
	for _, e := range g.forms.at(0) {
		if e.j < g.n {
			m.cost[e.j] = e.value
		}
	}
	if m.Solve(ctx, m.cost) != lp.Optimal {
		return false
	}
	m.Duals(m.duals)
	return true
}
