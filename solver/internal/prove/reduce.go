package prove

import (
	"math/big"
	"slices"

	"cliquelab/solver/internal/exact"
)

// reduce records lemmas until no rule shrinks the region's face. Without them the relaxation has no
// interior point, and its dual need not attain the value.
func (r *region) reduce() {
	for !r.reduced && !r.empty && r.ctx.Err() == nil {
		r.tidy()
		face := r.face(nil)
		switch {
		case r.unit == 0 && face.IsPivot(0):
			r.empty = true
		case face.IsPivot(r.unit):
			r.nodes, r.unit = append(slices.Clip(r.nodes), r.unit), none
		default:
			r.reduced = !r.findEqualities(face) && !r.absorbQuadratics(face)
		}
	}
}

// tidy fixes the nodes whose bounds meet, and drops the inequalities that the bounds imply.
func (r *region) tidy() {
	box := r.box()
	for _, node := range r.nodes {
		if s := box[node]; r.unit == 0 && s.fixed() && !s.below.equality && !s.above.equality {
			r.add(&fact{row: above(node, s.lower, 0), equality: true})
		}
	}
	r.inequalities = slices.DeleteFunc(r.inequalities, func(f *fact) bool {
		var least *big.Rat
		for _, t := range f.row {
			end, by := box[t.Index].lower, box[t.Index].below
			if sign(t.Value) < 0 {
				end, by = box[t.Index].upper, box[t.Index].above
			}
			if t.Index == r.unit {
				end = one
			} else if by == nil || by == f {
				return false
			}
			least = add(least, mul(t.Value, end))
		}
		return sign(least) >= 0
	})
}

// findEqualities seeks a point of the face at which the unit and every inequality are at least 1.
// If there is none, some of them add up to zero, and so each is zero.
func (r *region) findEqualities(face *exact.Echelon) bool {
	r.inequalities = slices.DeleteFunc(r.inequalities, func(f *fact) bool { return len(face.Reduce(f.row)) == 0 })
	facts := r.inequalities
	if r.unit != none {
		facts = append([]*fact{r.signs[r.unit]}, facts...)
	}
	rows := make([]exact.Constraint, len(facts))
	for k, f := range facts {
		rows[k] = exact.Constraint{Constant: minusOne, Terms: face.Reduce(f.row)}
	}
	_, weights, _ := exact.Feasible(r.ctx, rows, r.ranking(nil))
	if len(weights) == 0 {
		return false
	}
	if r.unit == 0 && !r.global && r.refute(facts, rows) {
		return true
	}
	// With c'f = 0, each -c[a] f[a]² is the sum of c[b] f[a] f[b] over the others.
	var squares []square
	var terms []weighted
	for _, a := range weights {
		squares = append(squares, square{a.Value, facts[a.Index].row})
		for _, b := range weights {
			if b.Index != a.Index {
				terms = append(terms, weighted{facts[a.Index], facts[b.Index], b.Value})
			}
		}
		if r.unit != none && a.Index == 0 {
			break // A zero unit settles the rest.
		}
	}
	r.conclude(squares, nil, r.sum(terms))
	return true
}

// refute reports whether some inequalities, given on the face, have no point. That needs no lemma.
func (r *region) refute(facts []*fact, rows []exact.Constraint) bool {
	for k, row := range rows {
		rows[k] = exact.Constraint{Constant: row.Terms.At(0), Terms: row.Terms.Without(0)}
	}
	_, weights, _ := exact.Feasible(r.ctx, rows, r.ranking(nil))
	total := neg(weights.Dot(func(k int) *big.Rat { return rows[k].Constant }))
	for _, t := range weights {
		r.refutation = append(r.refutation, weighted{facts[t.Index], r.signs[0], quo(t.Value, total)})
	}
	r.empty = len(weights) > 0
	return r.empty
}

// absorbQuadratics replaces a quadratic fact that cannot be positive on the face by the rows and
// products that it amounts to, and reports whether there was one.
func (r *region) absorbQuadratics(face *exact.Echelon) bool {
	for k := 0; k < len(r.quadratics) && r.ctx.Err() == nil; k++ {
		q := r.quadratics[k]
		m := substituted(q.matrix, face.Solved)
		switch {
		case len(m) == 0 || !q.equality && len(m) == 1 && m[0].i == m[0].j && sign(m[0].value) > 0:
			r.quadratics = slices.Delete(r.quadratics, k, k+1)
			k--
		case r.absorb(face, q, one) || q.equality && r.absorb(face, q, minusOne):
			r.quadratics = slices.Delete(r.quadratics, k, k+1)
			return true
		}
	}
	return false
}

// absorb sets apart the products of signed nodes in -side q, or none of them, and tries to write the
// rest as squares and such products on the face. A product with the constant would make a node zero
// that the relaxation leaves free, so there is none.
func (r *region) absorb(face *exact.Echelon, q *fact, side *big.Rat) bool {
	unsigned := func(node int) bool { return node == 0 || r.signs[node] == nil }
	m := scaled(q.matrix, neg(side))
	isProduct := func(e entry) bool { return e.i != e.j && sign(e.value) > 0 && !unsigned(e.i) && !unsigned(e.j) }
	for _, isApart := range []func(entry) bool{isProduct, func(entry) bool { return false }} {
		apart := slices.DeleteFunc(slices.Clone(m), func(e entry) bool { return !isApart(e) })
		rest := substituted(slices.DeleteFunc(slices.Clone(m), isApart), face.Solved)
		nodes := nodesOf(rest)
		negative := func(e entry) bool { return e.i == e.j && sign(e.value) < 0 }
		if len(nodes) <= maxSplit && !slices.ContainsFunc(rest, negative) {
			local := renumbered(rest, placeIn(nodes))
			if s := newSquares(len(nodes), local, func(i int) bool { return unsigned(nodes[i]) }); s.eliminate(none) {
				squares, products := r.parts(s, nodes)
				for _, e := range apart {
					products = append(products, r.signedProduct(e))
				}
				// A fact that is one product says no more than that product.
				if len(squares) == 0 && len(products) == 1 && q.equality && q.a != nil {
					return false
				}
				r.conclude(squares, products, r.sum([]weighted{{q, r.signs[0], side}}))
				return true
			}
		}
		if len(apart) == 0 {
			break
		}
	}
	return false
}

// parts returns what an elimination on some nodes has found, in the terms of a lemma.
func (pr *prover) parts(s *squares, nodes []int) (found []square, products []weighted) {
	image := func(i int) vector { return single(nodes[i], one) }
	for _, row := range s.rows {
		found = append(found, square{row.weight, composed(row.form, image)})
	}
	for _, e := range renumbered(s.nonnegative, func(i int) int { return nodes[i] }) {
		if e.i == e.j {
			found = append(found, square{e.value, single(e.i, one)})
		} else {
			products = append(products, pr.signedProduct(e))
		}
	}
	return found, products
}

func (pr *prover) signedProduct(e entry) weighted {
	return weighted{pr.signs[e.i], pr.signs[e.j], add(e.value, e.value)}
}
