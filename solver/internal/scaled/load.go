package scaled

import (
	"context"
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/qop"
)

// Load makes m the model of p for a search, reusing m's memory. The objective is p.Q, which may be
// nil, plus the given entries.
func (m *Model) Load(ctx context.Context, p *clique.Problem, objective ...qop.Entry) {
	m.Reset(p.Free, p.Separator)
	for i, whole := range p.Integer {
		if whole && i != p.Separator {
			m.Integers = append(m.Integers, i)
		}
	}
	for again := true; again; again = m.presolve() && ctx.Err() == nil {
		m.Products = m.Products[:0]
		for _, pair := range p.Products {
			m.exclude(pair[0], pair[1])
		}
		m.SetRows(p.Linear, p.Quadratic)
	}
	m.AddCosts(p.Q)
	for _, e := range objective {
		m.AddCost(e.I, e.J, e.Value)
	}
	m.Equilibrate(ctx, linalg.ObjectiveWeight)
}

// Reset starts a model with no rows and no objective. To build one, force nodes to zero, add the
// linear rows before the quadratic ones, and call Equilibrate last.
func (m *Model) Reset(free []bool, separator int) {
	m.N, m.Separator, m.Objective = 0, separator, m.Objective[:0]
	m.Lower, m.Upper, m.Integers, m.Products = m.Lower[:0], m.Upper[:0], m.Integers[:0], m.Products[:0]
	for _, isFree := range free {
		if i := m.AddNode(); i == separator {
			m.Lower[i], m.Upper[i] = 1, 1
		} else if isFree {
			m.Lower[i] = math.Inf(-1)
		}
	}
	m.SetRows(nil, nil)
}

// AddNode returns a new nonnegative node.
func (m *Model) AddNode() int {
	m.N, m.Lower, m.Upper = m.N+1, append(m.Lower, 0), append(m.Upper, math.Inf(1))
	return m.N - 1
}

// ForceZero holds a node at zero, so that its terms are left out from now on. If the node is the
// separator, its bounds cross.
func (m *Model) ForceZero(i int) { m.Lower[i], m.Upper[i] = max(m.Lower[i], 0), 0 }

// Zero reports whether the node is held at zero.
func (m *Model) Zero(i int) bool { return m.Upper[i] == 0 }

// Free reports whether the node may be negative.
func (m *Model) Free(i int) bool { return m.Lower[i] < 0 }

// AddCost adds an entry to the objective, unless it is the separator's own.
func (m *Model) AddCost(i, j int, value float64) {
	if value != 0 && (i != m.Separator || j != i) && !m.Zero(i) && !m.Zero(j) {
		m.Objective = append(m.Objective, qop.Entry{I: i, J: j, Value: value})
	}
}

// AddCosts adds a dense symmetric matrix, over all nodes, to the objective.
func (m *Model) AddCosts(q []float64) {
	for i := 0; i*m.N < len(q); i++ {
		for j := i; j < m.N; j++ {
			m.AddCost(i, j, q[i*m.N+j])
		}
	}
}

// AddTerm adds a term to the open row, which is linear.
func (m *Model) AddTerm(i int, coef float64) {
	if coef != 0 && !m.Zero(i) {
		m.terms = append(m.terms, qop.Term{Index: i, Coef: coef})
	}
}

// AddEntry adds an entry to the open row, which is quadratic.
func (m *Model) AddEntry(i, j int, value float64) {
	if value != 0 && !m.Zero(i) && !m.Zero(j) {
		m.entries = append(m.entries, qop.Entry{I: i, J: j, Value: value})
	}
}

// EndRow closes the open row, and drops it if it is empty. Only a quadratic row may be an inequality.
func (m *Model) EndRow(inequality bool) {
	if len(m.terms) > m.firstTerm {
		m.Rows, m.NumLinear = append(m.Rows, Row{Linear: m.terms[m.firstTerm:]}), m.NumLinear+1
	} else if len(m.entries) > m.firstEntry {
		m.Rows = append(m.Rows, Row{Form: m.entries[m.firstEntry:], Inequality: inequality})
	}
	m.firstTerm, m.firstEntry = len(m.terms), len(m.entries)
}

// SetRows replaces the rows by copies of the given ones.
func (m *Model) SetRows(linear [][]qop.Term, quadratic []clique.Quadratic) {
	m.Rows, m.terms, m.entries = m.Rows[:0], m.terms[:0], m.entries[:0]
	m.NumLinear, m.firstTerm, m.firstEntry = 0, 0, 0
	for _, row := range linear {
		for _, t := range row {
			m.AddTerm(t.Index, t.Coef)
		}
		m.EndRow(false)
	}
	for _, row := range quadratic {
		for _, e := range row.Matrix {
			m.AddEntry(e.I, e.J, e.Value)
		}
		m.EndRow(row.Inequality)
	}
}

// presolve replaces each row whose terms cannot cancel by the zeros and products that it implies.
// No tolerance relative to the terms would admit a near miss of such a row. It reports whether it
// forced a node to zero, in which case the rows must be loaded again.
func (m *Model) presolve() (again bool) {
	kept := m.Rows[:0]
	m.NumLinear = 0
	for _, row := range m.Rows {
		positive, negative := m.signs(&row)
		switch {
		case positive && negative:
			kept = append(kept, row)
			if len(row.Linear) > 0 {
				m.NumLinear++
			}
		case positive || !row.Inequality:
			for _, t := range row.Linear {
				again = m.exclude(t.Index, t.Index) || again
			}
			for _, e := range row.Form {
				again = m.exclude(e.I, e.J) || again
			}
		}
	}
	m.Rows = kept
	return again
}

// signs reports which signs the row's terms can take.
func (m *Model) signs(row *Row) (positive, negative bool) {
	note := func(coefficient float64, either bool) {
		positive = positive || either || coefficient > 0
		negative = negative || either || coefficient < 0
	}
	for _, t := range row.Linear {
		note(t.Coef, m.Free(t.Index))
	}
	for _, e := range row.Form {
		note(e.Value, e.I != e.J && (m.Free(e.I) || m.Free(e.J)))
	}
	return positive, negative
}

// exclude imposes y[i] y[j] = 0, and reports whether that forces a node to zero.
func (m *Model) exclude(i, j int) bool {
	if j == m.Separator {
		i, j = j, i
	}
	if i != j && i != m.Separator {
		m.Products = append(m.Products, [2]int{i, j})
		return false
	}
	m.ForceZero(j)
	return true
}
