package bags

import (
	"math"
	"slices"

	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// impliedSweeps is how often the rows are read, forwards and backwards in turn. One sweep carries a
// bound along a whole chain of rows that stand in order.
const impliedSweeps = 4

// imply narrows the variables' ranges by the linear rows.
func (m *Model) imply() {
	m.Implied = make([]Range, len(m.Variables))
	for i := range m.Implied {
		m.Implied[i] = m.Hull(i)
	}
	for sweep := range impliedSweeps {
		rows, changed := slices.All(m.Rows), false
		if sweep%2 == 1 {
			rows = slices.Backward(m.Rows)
		}
		for _, row := range rows {
			if len(row.Body.Quadratic) == 0 {
				changed = m.implyBy(row.Body, 1, row.Upper) || changed
				changed = m.implyBy(row.Body, -1, row.Lower) || changed
			}
		}
		if !changed {
			return
		}
	}
}

// implyBy reads sign (body - side) <= 0, and reports whether that narrowed a range.
func (m *Model) implyBy(body qop.Polynomial, sign, side float64) (changed bool) {
	if math.IsInf(side, 0) {
		return false
	}
	room, size, endless := sign*(side-body.Constant), math.Abs(side)+math.Abs(body.Constant), 0
	for _, t := range body.Linear {
		if least := m.Implied[t.Index].Times(sign * t.Coef).Lower; math.IsInf(least, 0) {
			endless++
		} else {
			room, size = room-least, size+math.Abs(least)
		}
	}
	room += tolerance.ImpliedMargin * size
	for _, t := range body.Linear {
		r, coef := &m.Implied[t.Index], sign*t.Coef
		least := r.Times(coef).Lower
		if alone := math.IsInf(least, 0); alone && endless == 1 {
			least = 0
		} else if endless > 0 {
			continue
		}
		narrowed, limit := *r, (room+least)/coef
		switch {
		case coef > 0 && m.Variables[t.Index].Integer:
			narrowed.Upper = min(r.Upper, math.Floor(limit))
		case coef > 0:
			narrowed.Upper = min(r.Upper, limit)
		case m.Variables[t.Index].Integer:
			narrowed.Lower = max(r.Lower, math.Ceil(limit)+0)
		default:
			narrowed.Lower = max(r.Lower, limit)
		}
		// An empty range is left for a route that can prove infeasibility.
		if narrowed != *r && narrowed.Lower <= narrowed.Upper && !math.IsInf(limit, 0) {
			*r, changed = narrowed, true
		}
	}
	return changed
}
