package prove

import (
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/dnn/lmi"
)

// reduce records lemmas until no rule shrinks the clique's face. Without them the relaxation has no
// interior point, and its dual need not attain the value.
func (c *part) reduce() {
	if c.reducedAt == c.zeros()+1 {
		return
	}
	for !c.infeasible() && c.ctx.Err() == nil {
		t := c.signedRows()
		if !c.forceZeros(t, none) && !c.absorbQuadratics() && !c.probeColumns(t) {
			break
		}
	}
	c.reducedAt = c.zeros() + 1
}

func (c *part) zeros() (count int) {
	for i := range c.nodes {
		if c.isZero(i) {
			count++
		}
	}
	return count
}

// signedRows returns the combinations of the rows that have no free node.
func (c *part) signedRows() *tableau {
	t := new(tableau)
	for _, r := range c.rows {
		t.rows, t.basic = append(t.rows, denseRow(r.terms, len(c.nodes), c.isZero)), append(t.basic, none)
	}
	for j := range c.nodes {
		if i := slices.IndexFunc(t.rows, func(row []*big.Rat) bool { return row[j] != nil }); i >= 0 && c.isFree(j) {
			t.pivot(i, j)
			t.rows, t.basic = slices.Delete(t.rows, i, i+1), slices.Delete(t.basic, i, i+1)
		}
	}
	return t
}

// probeColumns uses that x[j] x lies in the cone of the rows, with j's complements at zero.
func (c *part) probeColumns(t *tableau) (found bool) {
	paired := make([]bool, len(c.nodes))
	for pair := range c.pairs {
		paired[pair[0]], paired[pair[1]] = true, true
	}
	for j := range c.nodes {
		if paired[j] && !c.isZero(j) && !c.isFree(j) {
			found = c.forceZeros(t.clone(), j) || found
		}
	}
	return found
}

// forceZeros finds the nodes that vanish, or whose products with the given column do. It seeks a
// point with x >= 1 by the least-index simplex method; where there is none, it ends at a
// nonnegative row.
func (c *part) forceZeros(t *tableau, column int) (found bool) {
	gone := make([]bool, len(c.nodes))
	for c.ctx.Err() == nil && !c.infeasible() && (column == none || !c.isZero(column)) {
		for j := range gone {
			gone[j] = c.isZero(j) || column != none && c.vanishes(column, j)
		}
		i := t.shortRow(gone)
		if i == none {
			break
		}
		if j := firstWith(t.rows[i], gone, func(sign int) bool { return sign < 0 }); j != none {
			t.pivot(i, j)
			continue
		}
		c.recordSigns(t.rows[i], column)
		found = true
	}
	return found
}

func firstWith(row []*big.Rat, gone []bool, wanted func(sign int) bool) int {
	for j, v := range row {
		if !gone[j] && wanted(sign(v)) {
			return j
		}
	}
	return none
}

// shortRow returns the row of the first basic node that is below 1 when the others are 1.
func (t *tableau) shortRow(gone []bool) int {
	for i, b := range t.basic {
		if b == none || gone[b] {
			t.basic[i] = none
			if j := firstWith(t.rows[i], gone, func(sign int) bool { return sign != 0 }); j != none {
				t.pivot(i, j)
			}
		}
	}
	short := none
	for i, b := range t.basic {
		if b == none || short != none && b > t.basic[short] {
			continue
		}
		var sum *big.Rat
		for j, v := range t.rows[i] {
			if !gone[j] {
				sum = add(sum, v)
			}
		}
		if sign(sum) > 0 {
			short = i
		}
	}
	return short
}

// recordSigns states that x[column] (row'x) is zero and has no negative term. Without a column it
// multiplies by the constant.
func (c *part) recordSigns(row []*big.Rat, column int) {
	nodes, at, b := c.nodes, column, c.block()
	if column == none {
		if at = slices.Index(nodes, 0); at < 0 {
			nodes, at, b.Nodes = append(slices.Clip(nodes), 0), len(nodes), append(b.Nodes, 1)
		}
	}
	var m []entry
	for _, t := range sparseRow(row) {
		if t.node == at {
			t.value = add(t.value, t.value)
		}
		m = append(m, entry{at, t.node, t.value})
	}
	b.Nonnegative = written(m, nodes)
	c.lemmas = append(c.lemmas, certificate.Argument{Blocks: []certificate.Block{b}})
	for _, e := range m {
		if e.value.Sign() > 0 && !c.zeroBy(nodes[e.i], nodes[e.j]) {
			c.pairs[ordered(e.i, e.j)] = true
		}
	}
}

// absorbQuadratics replaces a quadratic constraint that cannot be negative on the face by the rows
// and products that it amounts to, and reports whether there was one.
func (c *part) absorbQuadratics() bool {
	if len(c.quadratics) == 0 {
		return false
	}
	v := c.face(none, make([]int, len(c.nodes)), c.isZero)
	for k, q := range c.quadratics {
		if c.ctx.Err() == nil && (c.absorb(v, q, one) || !q.inequality && c.absorb(v, q, minusOne)) {
			c.quadratics = slices.Delete(c.quadratics, k, k+1)
			return true
		}
	}
	return false
}

// absorb sets apart the nonnegative entries of side times q, or fewer of them, and tries to write
// the rest as squares on the face.
func (c *part) absorb(v *basis, q quadratic, side *big.Rat) bool {
	m, tried := scaled(q.matrix, side), -1
	vanishing := func(e entry) bool { return c.vanishes(e.i, e.j) }
	harmless := func(e entry) bool { return vanishing(e) || e.value.Sign() > 0 && c.signed(c.nodes[e.i], c.nodes[e.j]) }
	for _, isApart := range []func(entry) bool{
		harmless, func(e entry) bool { return e.i != e.j && harmless(e) }, vanishing, func(entry) bool { return false },
	} {
		rest := slices.DeleteFunc(slices.Clone(m), isApart)
		if len(rest) == tried {
			continue
		}
		tried = len(rest)
		s := c.squaresOn(v, rest)
		if s == nil {
			continue
		}
		apart := slices.DeleteFunc(slices.Clone(m), func(e entry) bool { return !isApart(e) })
		apart = append(apart, renumbered(s.nonnegative, func(a int) int { return v.nodes[a] })...)
		b := c.block()
		b.Multipliers = []certificate.Multiplier{{Constraint: q.number, Value: number(side)}}
		b.Nonnegative = written(apart, c.nodes)
		for _, terms := range s.rows {
			for k := range terms {
				terms[k].node = v.nodes[terms[k].node]
			}
			b.Implies, c.rows = append(b.Implies, writtenTerms(terms, c.nodes)), append(c.rows, c.newRow(terms))
		}
		c.lemmas = append(c.lemmas, certificate.Argument{Blocks: []certificate.Block{b}})
		for _, e := range apart {
			if !vanishing(e) && !c.zeroBy(c.nodes[e.i], c.nodes[e.j]) {
				c.pairs[ordered(e.i, e.j)] = true
			}
		}
		return true
	}
	return false
}

// squaresOn writes V'MV as squares plus nonnegative entries, or returns nil.
func (c *part) squaresOn(v *basis, m []entry) *squares {
	order := len(v.nodes)
	triangle := make([]*big.Rat, lmi.Packed(order))
	v.project(triangle, m)
	m = nil
	for a := range order {
		if sign(triangle[lmi.Position(a, a)]) < 0 {
			return nil
		}
		for b := range a + 1 {
			m = append(m, entry{a, b, triangle[lmi.Position(a, b)]})
		}
	}
	if s := newSquares(order, m, func(a int) bool { return c.isFree(v.nodes[a]) }); s.eliminate(none) {
		return s
	}
	return nil
}
