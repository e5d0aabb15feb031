package branch

import (
	"cmp"
	"context"
	"slices"

	"cliquelab/solver/internal/lp/interval"
	"cliquelab/solver/internal/lp/simplex"
	"cliquelab/solver/qop"
)

const (
	// Up to blockSize variables in products get a column for every product of two of them, and up
	// to tinySize variables get one whether they are in a product or not.
	blockSize, tinySize = 16, 8
)

// linearise gives each product a column, and writes the objective and the rows over the columns.
// It overwrites constraints.
func (m *model) linearise(ctx context.Context, objective qop.Polynomial, constraints []qop.Row) {
	original := len(m.variables)
	objective, _ = m.separate(ctx, objective, 1)
	for k, c := range constraints {
		for _, sign := range [2]float64{1, -1} {
			if sign < 0 && c.Lower < 0 {
				continue
			}
			body, changed := m.separate(ctx, c.Body, sign)
			if convex := (qop.Row{Body: body, Lower: -infinity}); changed && c.Lower < 0 {
				constraints[k] = convex
			} else if changed {
				constraints = append(constraints, convex)
			}
		}
	}
	for i, v := range m.variables[original:] {
		terms := append(slices.Clone(v.definition), qop.Term{Index: original + i, Coef: -1})
		constraints = append(constraints, qop.Row{Body: qop.Polynomial{Linear: terms}})
	}

	n := len(m.variables)
	m.columnOf = slices.Repeat([]int32{absent}, n*n)
	for i := range n {
		if m.binary(i) {
			m.setColumn(i, i, i)
		}
	}
	for _, pair := range m.Pairs {
		m.setColumn(pair[0], pair[1], vanishing)
	}
	m.objective, m.constant = m.terms(objective), objective.Constant
	var curved []*simplex.Row
	for _, c := range constraints {
		row := &simplex.Row{Terms: m.terms(c.Body), Lower: c.Lower - c.Body.Constant, Upper: c.Upper - c.Body.Constant}
		long := func(t qop.Term) bool { return float64(float32(t.Coef)) != t.Coef }
		if row.Lower == row.Upper && slices.ContainsFunc(row.Terms, long) {
			m.rounded = m.rounded || len(c.Body.Quadratic) > 0 || row.Terms[len(row.Terms)-1].Index < original
		}
		switch {
		case len(row.Terms) == 0:
			m.Empty = m.Empty || row.Lower > 0 || row.Upper < 0
		case row.Terms[len(row.Terms)-1].Index < n:
			m.rows = append(m.rows, row)
			m.roundSides(row)
		default:
			curved = append(curved, row)
		}
	}
	m.linear, m.rows = len(m.rows), append(m.rows, curved...)
	m.completeBlock(original)
}

func (m *model) setColumn(i, j, column int) {
	n := len(m.variables)
	m.columnOf[i*n+j], m.columnOf[j*n+i] = int32(column), int32(column) //nolint:gosec // Columns are far fewer than 2^31.
}

// need returns the column of a product, which it adds if it is absent.
func (m *model) need(i, j int) int {
	if m.column(i, j) == absent {
		m.setColumn(i, j, m.columns())
		m.products = append(m.products, [2]int{i, j})
	}
	return m.column(i, j)
}

// terms writes f, less its constant, over the columns in increasing order.
func (m *model) terms(f qop.Polynomial) []qop.Term {
	terms := slices.Clone(f.Linear)
	for _, e := range f.Quadratic {
		if column := m.need(e.I, e.J); column != vanishing {
			terms = append(terms, qop.Term{Index: column, Coef: e.Coef})
		}
	}
	slices.SortStableFunc(terms, func(a, b qop.Term) int { return cmp.Compare(a.Index, b.Index) })
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && merged[last].Index == t.Index {
			merged[last].Coef += t.Coef
		} else {
			merged = append(merged, t)
		}
	}
	return slices.DeleteFunc(merged, func(t qop.Term) bool { return t.Coef == 0 })
}

// completeBlock adds the missing products of a small problem, for the sake of RLT and eigenvector cuts.
func (m *model) completeBlock(original int) {
	inProduct, mixed := make([]bool, len(m.variables)), false
	for _, t := range m.products {
		inProduct[t[0]], inProduct[t[1]] = true, true
		mixed = mixed || t[1] < original
	}
	for i := range original {
		if mixed && (inProduct[i] || original <= tinySize) {
			m.block = append(m.block, i)
		}
	}
	if size := len(m.block); size > blockSize && (size > 2*blockSize || 3*len(m.products) < size*size) {
		m.block = nil
	}
	for k, i := range m.block {
		for _, j := range m.block[k:] {
			m.need(i, j)
		}
	}
}

// roundSides moves the sides of a row in integers inwards, to values that the row can take.
func (m *model) roundSides(row *simplex.Row) {
	step := m.commonStep(qop.Polynomial{Linear: row.Terms})
	if step == 0 {
		return
	}
	row.Lower, row.Upper = step*interval.RoundUp(row.Lower/step), step*interval.RoundDown(row.Upper/step)
	m.Empty = m.Empty || row.Lower > row.Upper
}

func (m *model) propagator() *interval.Propagator {
	g := &interval.Propagator{Products: m.products, Pairs: m.Pairs, Rows: m.rows, Objective: m.objective}
	for _, v := range m.variables {
		g.Integer = append(g.Integer, v.integer)
	}
	return g
}
