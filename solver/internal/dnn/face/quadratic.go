package face

import (
	"context"

	"cliquelab/solver/internal/decimal"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/linalg/psd"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// absorbQuadratics replaces each quadratic row that cannot be negative on the face by the zeros or
// linear rows that it amounts to. It reports whether it replaced any.
func (r *Reduction) absorbQuadratics(ctx context.Context) (found bool) {
	for k, q := range r.p.Quadratic {
		if ctx.Err() != nil {
			break
		}
		if r.absorbed[k] {
			continue
		}
		r.absorbed[k] = r.absorb(ctx, q.Matrix, 1) || (!q.Inequality && r.absorb(ctx, q.Matrix, -1))
		found = found || r.absorbed[k]
	}
	return found
}

// absorb tries to write sign M as a PSD matrix plus a nonnegative one: with all its nonnegative
// entries in the second part, then those off the diagonal, then those that vanish, then none.
func (r *Reduction) absorb(ctx context.Context, m []qop.Entry, sign float64) bool {
	nonnegative := func(e qop.Entry) bool { return r.vanishes(e.I, e.J) || (sign*e.Value > 0 && r.signed(e.I, e.J)) }
	return r.split(ctx, m, sign, nonnegative) ||
		r.split(ctx, m, sign, func(e qop.Entry) bool { return e.I != e.J && nonnegative(e) }) ||
		r.split(ctx, m, sign, func(e qop.Entry) bool { return r.vanishes(e.I, e.J) }) ||
		r.split(ctx, m, sign, func(qop.Entry) bool { return false })
}

// split succeeds if sign M, less the entries set apart, is PSD on the face. Both parts must then
// vanish.
func (r *Reduction) split(ctx context.Context, m []qop.Entry, sign float64, apart func(qop.Entry) bool) bool {
	r.form = linalg.Zeros(r.form, lmi.Packed(len(r.nodes)))
	if !r.addMatrix(ctx, r.form, m, sign, apart) || !r.factorForm(ctx) {
		return false
	}
	for _, e := range m {
		if apart(e) {
			r.forcePair(e.I, e.J)
		}
	}
	return true
}

// factorForm reports whether r.form is PSD. If so, it adds rows that span its range to r.derived.
func (r *Reduction) factorForm(ctx context.Context) bool {
	for a := range r.nodes {
		if r.form[lmi.Position(a, a)].Settle(tolerance.Cancelled) < 0 {
			return false
		}
	}
	m, half := &r.dense, decimal.Exact(0.5)
	m.Reset(len(r.nodes))
	for a := range r.nodes {
		m.SetSum(a, a, r.form[lmi.Position(a, a)])
		for b := range a {
			if v := &r.form[lmi.Position(a, b)]; v.Settle(tolerance.Cancelled) != 0 {
				m.SetSum(a, b, v.Times(half))
			}
		}
	}
	if m.Context = ctx; !m.Split(psd.None, false) {
		return false
	}
	coefs := m.Coefs
	for _, terms := range m.Rows {
		row := make([]element, len(terms))
		for k, t := range terms {
			row[k] = element{r.nodes[t.Index], coefs[k]}
		}
		r.derived, coefs = append(r.derived, row), coefs[len(row):]
	}
	for _, pair := range m.Products {
		r.forcePair(r.nodes[pair[0]], r.nodes[pair[0]])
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

// addMatrix adds sign M, less the entries set apart, to a form. It returns false if ctx ends.
func (r *Reduction) addMatrix(ctx context.Context, form []decimal.Sum, m []qop.Entry, sign float64, apart func(qop.Entry) bool) bool {
	for k, e := range m {
		if linalg.Cancelled(ctx, k) {
			return false
		}
		if !apart(e) {
			r.addEntry(form, e.I, e.J, sign*e.Value)
		}
	}
	return true
}

// addEntry adds an entry of a symmetric matrix, in the caller's units, to a linear form in the
// lower triangle of W.
func (r *Reduction) addEntry(form []decimal.Sum, i, j int, v float64) {
	// An entry off the diagonal is half of the coefficient that was written.
	coef := decimal.Read(v * multiplicity(i, j)).Times(decimal.Exact(r.scale[i] * r.scale[j]))
	for _, a := range r.forms[i] {
		left := coef.Times(a.value)
		for _, b := range r.forms[j] {
			form[lmi.Position(a.column, b.column)].Plus(left.Times(b.value))
		}
	}
}
