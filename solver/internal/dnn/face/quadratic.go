package face

import (
	"context"
	"math"

	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/qop"
)

// absorbQuadratics replaces each quadratic row that cannot be negative on the face by the zeros or
// linear rows that it amounts to. It reports whether it replaced any.
func (r *Reduction) absorbQuadratics(ctx context.Context) (found bool) {
	for k, q := range r.p.Quadratic {
		if r.absorbed[k] || ctx.Err() != nil {
			continue
		}
		r.absorbed[k] = r.absorb(q.Matrix, 1) || (!q.Inequality && r.absorb(q.Matrix, -1))
		found = found || r.absorbed[k]
	}
	return found
}

// absorb tries to write sign M as a PSD matrix plus a nonnegative one: with all its nonnegative
// entries in the second part, then those off the diagonal, then those that vanish, then none.
func (r *Reduction) absorb(m []qop.Entry, sign float64) bool {
	nonnegative := func(e qop.Entry) bool { return r.vanishes(e.I, e.J) || (sign*e.Value > 0 && r.signed(e.I, e.J)) }
	return r.split(m, sign, nonnegative) ||
		r.split(m, sign, func(e qop.Entry) bool { return e.I != e.J && nonnegative(e) }) ||
		r.split(m, sign, func(e qop.Entry) bool { return r.vanishes(e.I, e.J) }) ||
		r.split(m, sign, func(qop.Entry) bool { return false })
}

// split succeeds if sign M, less the entries set apart, is PSD on the face. Both parts must then
// vanish.
func (r *Reduction) split(m []qop.Entry, sign float64, apart func(qop.Entry) bool) bool {
	r.form = linalg.Zeros(r.form, lmi.Packed(len(r.nodes)))
	for _, e := range m {
		if !apart(e) {
			r.addEntry(r.form, e.I, e.J, sign*e.Value)
		}
	}
	if !r.factorForm() {
		return false
	}
	for order, rest := len(r.nodes), r.factors; len(rest) > 0; rest = rest[order:] {
		for a, v := range rest[:order] {
			r.derived = append(r.derived, qop.Term{Index: r.nodes[a], Coef: v})
		}
		r.derivedEnds = append(r.derivedEnds, len(r.derived))
	}
	for _, e := range m {
		if apart(e) {
			r.forcePair(e.I, e.J)
		}
	}
	return true
}

// factorForm reports whether r.form is PSD. If so, r.factors holds rows that span its range.
func (r *Reduction) factorForm() bool {
	order := len(r.nodes)
	r.factors = r.factors[:0]
	for {
		best, pivot := none, 0.0
		for a := range order {
			d := r.form[lmi.Position(a, a)].settle(cancelled)
			if d < 0 {
				return false
			}
			if d > pivot {
				best, pivot = a, d
			}
		}
		if best == none {
			break
		}
		for a := range order {
			v := r.form[lmi.Position(a, best)].settle(cancelled) / pivot
			r.factors = append(r.factors, v/multiplicity(a, best))
		}
		row := r.factors[len(r.factors)-order:]
		for a := range order {
			for b := range a + 1 {
				r.form[lmi.Position(a, b)].add(-pivot * row[a] * row[b] * multiplicity(a, b))
			}
		}
	}
	for k := range r.form {
		if v := r.form[k].settle(cancelled); v != 0 || math.IsNaN(v) {
			return false
		}
	}
	return true
}

// multiplicity returns how often the entry (i, j) of a triangle stands in its symmetric matrix.
func multiplicity(i, j int) float64 {
	if i == j {
		return 1
	}
	return 2
}

// addEntry adds an entry of a symmetric matrix, in the caller's units, to a linear form in the
// lower triangle of W.
func (r *Reduction) addEntry(form []sum, i, j int, v float64) {
	v *= multiplicity(i, j) * r.scale[i] * r.scale[j]
	for _, a := range r.basis.Row(i) {
		for _, b := range r.basis.Row(j) {
			form[lmi.Position(a.Column, b.Column)].add(v * a.Value * b.Value)
		}
	}
}
