package prove

import (
	"context"
	"math/big"
	"slices"

	"cliquelab/solver/internal/dnn/lmi"
)

// term is value times a node, and entry stands at both (i, j) and (j, i).
type (
	term struct {
		node  int
		value *big.Rat
	}
	entry struct {
		i, j  int
		value *big.Rat
	}
)

const none = -1

func denseRow(terms []term, n int, skip func(node int) bool) []*big.Rat {
	row := make([]*big.Rat, n)
	for _, t := range terms {
		if !skip(t.node) {
			row[t.node] = add(row[t.node], t.value)
		}
	}
	return row
}

func sparseRow(row []*big.Rat) (terms []term) {
	for j, v := range row {
		if v != nil {
			terms = append(terms, term{j, v})
		}
	}
	return terms
}

func scaled(entries []entry, factor *big.Rat) []entry {
	out := slices.Clone(entries)
	for k := range out {
		out[k].value = mul(factor, out[k].value)
	}
	return out
}

// bilinear returns u'Mv.
func bilinear(m []entry, u, v []*big.Rat) (sum *big.Rat) {
	for _, e := range m {
		product := mul(u[e.i], v[e.j])
		if e.i != e.j {
			product = add(product, mul(u[e.j], v[e.i]))
		}
		sum = add(sum, mul(e.value, product))
	}
	return sum
}

// tableau is a system of homogeneous equations in which row i is solved for basic[i], or none.
type tableau struct {
	rows  [][]*big.Rat
	basic []int
}

func (t *tableau) clone() *tableau {
	c := &tableau{basic: slices.Clone(t.basic)}
	for _, row := range t.rows {
		c.rows = append(c.rows, slices.Clone(row))
	}
	return c
}

func (t *tableau) pivot(i, j int) {
	row := make([]*big.Rat, len(t.rows[i]))
	addScaled(row, quo(one, t.rows[i][j]), t.rows[i])
	for k, other := range t.rows {
		if k != i {
			addScaled(other, neg(other[j]), row)
		}
	}
	t.rows[i], t.basic[i] = row, j
}

// include adds an equation unless it follows from the others. It is solved for its largest term,
// with unknown j of size 2^size[j].
func (t *tableau) include(row []*big.Rat, size []int) {
	for i, j := range t.basic {
		addScaled(row, neg(row[j]), t.rows[i])
	}
	best := none
	for j, v := range row {
		if v != nil && (best == none || exponent(v)+size[j] >= exponent(row[best])+size[best]) {
			best = j
		}
	}
	if best != none {
		t.rows, t.basic = append(t.rows, row), append(t.basic, none)
		t.pivot(len(t.rows)-1, best)
	}
}

// basis spans a null space: x = Vw, where coordinate a of w is the node nodes[a].
type basis struct {
	nodes []int
	rows  [][]term // of V
}

// nullSpace returns the solutions over n unknowns, of which the skipped ones are zero.
func (t *tableau) nullSpace(n int, skip func(int) bool) *basis {
	v := &basis{rows: make([][]term, n)}
	for j := range n {
		if skip(j) || slices.Contains(t.basic, j) {
			continue
		}
		a := len(v.nodes)
		v.nodes, v.rows[j] = append(v.nodes, j), []term{{a, one}}
		for i, b := range t.basic {
			if t.rows[i][j] != nil {
				v.rows[b] = append(v.rows[b], term{a, neg(t.rows[i][j])})
			}
		}
	}
	return v
}

// times returns Vw.
func (v *basis) times(w []*big.Rat) []*big.Rat {
	x := make([]*big.Rat, len(v.rows))
	for i, row := range v.rows {
		for _, t := range row {
			x[i] = add(x[i], mul(t.value, w[t.node]))
		}
	}
	return x
}

func (v *basis) column(a int) []*big.Rat {
	w := make([]*big.Rat, len(v.nodes))
	w[a] = one
	return v.times(w)
}

// project adds the lower triangle of V'MV to s.
func (v *basis) project(s []*big.Rat, m []entry) {
	for _, e := range m {
		for _, a := range v.rows[e.i] {
			left := mul(e.value, a.value)
			for _, b := range v.rows[e.j] {
				if e.i == e.j && b.node > a.node {
					break
				}
				product, at := mul(left, b.value), lmi.Position(a.node, b.node)
				if e.i != e.j && a.node == b.node {
					product = add(product, product)
				}
				s[at] = add(s[at], product)
			}
		}
	}
}

// complement returns the largest e for which the triangle s, less e in its first entry, is PSD.
// Without a separator it only decides whether s is PSD. It eliminates from the last row up, in
// integers (Bareiss).
func complement(ctx context.Context, s []*big.Rat, order int, hasSeparator bool) (e *big.Rat, ok bool) {
	common, scratch := big.NewInt(1), new(big.Int)
	for _, v := range s {
		if v != nil && scratch.Rem(common, v.Denom()).Sign() != 0 {
			common.Mul(common, scratch.Quo(v.Denom(), scratch.GCD(nil, nil, common, v.Denom())))
		}
	}
	a := make([]big.Int, len(s))
	for k, v := range s {
		if v != nil {
			a[k].Mul(scratch.Quo(common, v.Denom()), v.Num())
		}
	}
	previous, product := big.NewInt(1), new(big.Int)
	for p := order - 1; p >= 0; p-- {
		row := a[lmi.Packed(p):][:p+1]
		pivot := &row[p]
		switch {
		case p == 0 && hasSeparator:
			return orNil(new(big.Rat).SetFrac(pivot, common.Mul(common, previous))), true
		case pivot.Sign() < 0 || ctx.Err() != nil:
			return nil, false
		case pivot.Sign() == 0:
			if slices.ContainsFunc(row, func(v big.Int) bool { return v.Sign() != 0 }) {
				return nil, false
			}
			continue
		}
		for i := range p {
			for j := range i + 1 {
				v := &a[lmi.Position(i, j)]
				scratch.Sub(scratch.Mul(v, pivot), product.Mul(&row[i], &row[j]))
				v.Quo(scratch, previous)
			}
		}
		previous = pivot
	}
	return nil, true
}
