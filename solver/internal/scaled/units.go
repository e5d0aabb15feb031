package scaled

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// A bound beyond far often stands for no bound. It says little of its variable's size, and so has less
// say in the units than the objective.
const far, farWeight = 1 << 13, linalg.ObjectiveWeight / 64

// farBound reports whether the row is a variable, a slack and a constant that is far beside the first.
func (m *Model) farBound(row []qop.Term) bool {
	if len(row) != 3 {
		return false
	}
	at := slices.IndexFunc(row, func(t qop.Term) bool { return t.Index == m.Separator })
	return at >= 0 && math.Abs(row[at].Coef) > far*max(math.Abs(row[(at+1)%3].Coef), math.Abs(row[(at+2)%3].Coef))
}

// Equilibrate chooses Unit, and scales each row and the objective to a largest entry near 1. The
// objective has the given say in the units, beside 1 for each row. It reports whether every entry is then
// of a size that is safe to multiply.
func (m *Model) Equilibrate(ctx context.Context, objectiveWeight float64) (safe bool) {
	s := &m.scaler
	s.Reset(m.N)
	add := func(row Row, weight float64) {
		for _, t := range row.Linear {
			s.Add(t.Index, linalg.None, t.Coef, weight)
		}
		for _, e := range row.Form {
			s.Add(e.I, e.J, e.Value, weight)
		}
		s.EndRow()
	}
	for _, row := range m.Rows {
		if m.farBound(row.Linear) {
			add(row, farWeight)
		} else {
			add(row, 1)
		}
	}
	add(Row{Form: m.Objective}, objectiveWeight)
	m.Unit = s.Units(ctx, m.Unit, m.Separator)

	m.Weight, safe = m.rescale(Row{Form: m.Objective})
	for _, row := range m.Rows {
		_, ok := m.rescale(row)
		safe = safe && ok
	}
	return safe
}

// KeepUnits takes the place of Equilibrate on a model that is small and whose entries are all near 1,
// where that would cost as much as a solve and change little. It reports whether m is such a model.
func (m *Model) KeepUnits() bool {
	const small, near = 32, 32.0
	extreme := func(v float64) bool { return !(math.Abs(v) <= near && math.Abs(v) >= 1/near) }
	farEntry := func(e qop.Entry) bool { return extreme(e.Value) }
	if m.N > small || slices.ContainsFunc(m.Objective, farEntry) || slices.ContainsFunc(m.entries, farEntry) ||
		slices.ContainsFunc(m.terms, func(t qop.Term) bool { return extreme(t.Coef) }) {
		return false
	}
	m.Unit, m.Weight = m.Unit[:0], 1
	for range m.N {
		m.Unit = append(m.Unit, 1)
	}
	return true
}

// rescale puts a row in the model's units, and returns what it then divided the row by.
func (m *Model) rescale(r Row) (divisor float64, safe bool) {
	least, largest := math.Inf(1), 0.0
	for k := range r.Linear {
		t := &r.Linear[k]
		t.Coef *= m.Unit[t.Index]
		least, largest = min(least, math.Abs(t.Coef)), max(largest, math.Abs(t.Coef))
	}
	for k := range r.Form {
		e := &r.Form[k]
		e.Value *= m.Unit[e.I] * m.Unit[e.J]
		least, largest = min(least, math.Abs(e.Value)), max(largest, math.Abs(e.Value))
	}
	divisor = linalg.PowerOfTwo(largest / math.Sqrt2)
	for k := range r.Linear {
		r.Linear[k].Coef /= divisor
	}
	for k := range r.Form {
		r.Form[k].Value /= divisor
	}
	return divisor, least/divisor > 1/tolerance.Horizon
}
