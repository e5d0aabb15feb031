package convex

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/search/barrier"
	"cliquelab/solver/internal/search/unlifted"
	"cliquelab/solver/internal/tolerance"
)

// model is the scaled clique, whose quadratic rows are all inequalities, with the constant of its objective.
type model struct {
	scaled.Model
	constant float64
}

func (m *model) reset(p *clique.Problem, zero []bool) {
	m.Reset(p.Free, p.Separator)
	m.constant = scaled.Constant(p)
	for i, isZero := range zero {
		if isZero {
			m.ForceZero(i)
		}
	}
}

// load states p in x. Without a separator it adds one, and leaves out the quadratic constraints.
func (m *model) load(p *clique.Problem, zero []bool) {
	m.reset(p, zero)
	m.AddCosts(p.Q)
	if p.Separator == clique.NoSeparator {
		m.Separator = m.AddNode()
		m.SetRows(p.Linear, nil)
	} else {
		m.SetRows(p.Linear, p.Quadratic)
	}
}

// loadSquares states a diagonal p in the squares of x, with a slack for each inequality.
func (m *model) loadSquares(p *clique.Problem, zero []bool) {
	m.reset(p, zero)
	for i := range p.N {
		m.Lower[i] = max(m.Lower[i], 0)
		if i != p.Separator {
			m.AddCost(p.Separator, i, p.Q[i*p.N+i]/2)
		}
	}
	for _, q := range p.Quadratic {
		for _, e := range q.Matrix {
			if e.I == e.J {
				m.AddTerm(e.I, e.Value)
			}
		}
		if q.Inequality {
			m.AddTerm(m.AddNode(), 1)
		}
		m.EndRow(false)
	}
}

// eliminate solves the linear rows for some nodes, slacks if it can, in terms of the others. It
// returns Infeasible if the rows clearly contradict each other, and Declined if their rank is in doubt.
func (m *model) eliminate(ctx context.Context, t *linalg.Tableau) Status {
	rows := m.Rows[:m.NumLinear]
	if len(rows)*m.N > maxCells {
		return Declined
	}
	t.Reset(m.N, tolerance.Cancelled)
	t.Cells = slices.Grow(t.Cells, len(rows)*m.N)
	count := func(f scaled.Form) {
		for _, e := range f {
			t.Counts[e.I]++
			t.Counts[e.J]++
		}
	}
	count(m.Objective)
	for _, row := range m.Rows[m.NumLinear:] {
		count(row.Form)
	}
	for _, row := range rows {
		cells := t.NewRow()
		for _, term := range row.Linear {
			cells[term.Index].Add(term.Coef)
			t.Counts[term.Index]++
		}
	}
	for k, row := range rows {
		for _, term := range slices.Backward(row.Linear) {
			if t.Counts[term.Index] == 1 && term.Index != m.Separator {
				t.Pivot(k, term.Index)
				break
			}
		}
	}
	contradiction := t.Eliminate(ctx, m.Separator)
	doubtful := func(c linalg.Sum) bool { return c.Value != 0 && math.Abs(c.Value) < tolerance.Doubtful*c.Size }
	switch {
	case ctx.Err() != nil || slices.ContainsFunc(t.Cells, doubtful):
		return Declined
	case contradiction == linalg.None:
		return Optimal
	}
	if c := t.Row(contradiction)[m.Separator]; math.Abs(c.Value) < tolerance.Distinct*c.Size {
		return Declined
	}
	return Infeasible
}

// diagnose asks the sparse method whether a model without a certified optimum is infeasible or unbounded.
func (m *model) diagnose(ctx context.Context) Status {
	p := clique.Problem{N: m.N, Separator: m.Separator, Free: make([]bool, m.N), Integer: make([]bool, m.N)}
	for i := range m.N {
		p.Free[i] = m.Free(i)
	}
	for _, row := range m.Rows[:m.NumLinear] {
		p.Linear = append(p.Linear, row.Linear)
	}
	for _, row := range m.Rows[m.NumLinear:] {
		p.Quadratic = append(p.Quadratic, clique.Quadratic{Matrix: row.Form, Inequality: true})
	}
	if search := barrier.New(ctx, unlifted.New(&p, m.Objective).Continuous()); search != nil {
		switch found := search.Advance(ctx, math.MaxInt32); {
		case math.IsInf(found.Lower, 1):
			return Infeasible
		case math.IsInf(found.Upper, -1):
			return Unbounded
		}
	}
	return Declined
}
