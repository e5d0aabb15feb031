package local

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
		note(t.Coef, m.Lower[t.Index] < 0)
	}
	for _, e := range row.Form {
		note(e.Value, e.I != e.J && (m.Lower[e.I] < 0 || m.Lower[e.J] < 0))
	}
	return positive, negative
}

// exclude imposes y[i] y[j] = 0, and reports whether that forces a node to zero. If the node is
// the separator, its bounds cross.
func (m *Model) exclude(i, j int) bool {
	if j == m.Separator {
		i, j = j, i
	}
	if i != j && i != m.Separator {
		m.Products = append(m.Products, [2]int{i, j})
		return false
	}
	m.Lower[j], m.Upper[j] = max(m.Lower[j], 0), 0
	return true
}
