package scaled

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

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
		add(row, 1)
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
