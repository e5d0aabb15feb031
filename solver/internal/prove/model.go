package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/rational"
	"cliquelab/solver/qop"
)

// fact is a polynomial that is nonnegative, or zero, with its number in the certificate. The number 0
// marks a fixed node, which the checker substitutes unasked.
type fact struct {
	number   int
	equality bool
	// A linear fact has a row, and any other a matrix.
	row    vector
	matrix []entry
	// a times b is the matrix, if it has factors.
	a, b vector
}

func newFact(m []entry, equality bool) *fact {
	f := &fact{equality: equality}
	if m = merged(m); slices.ContainsFunc(m, func(e entry) bool { return e.i > 0 }) {
		f.matrix = m
		if a, b, ok := factors(m); ok {
			f.a, f.b = a, b
		}
		return f
	}
	for _, e := range m {
		f.row = append(f.row, term{Index: e.j, Value: e.coefficient()})
	}
	return f
}

func (f *fact) nodes() (nodes []int) {
	for _, t := range f.row {
		nodes = append(nodes, t.Index)
	}
	return append(nodes, nodesOf(f.matrix)...)
}

// holds reports whether the fact is true at x.
func (f *fact) holds(x point) bool {
	s := sign(add(f.row.Dot(x.at), x.value(f.matrix)))
	return s == 0 || s > 0 && !f.equality
}

// model is the problem as docs/certificates.md has the checker state it. The two share no code for this, so
// a mistake in either shows as a refused certificate.
type model struct {
	objective []entry
	// facts has the constant first.
	facts []*fact
	// By node: signs has the fact x >= 0 if that is its lower bound, or nil.
	signs   []*fact
	integer []bool
}

func newModel(m *rational.Model, named *qop.Model) *model {
	n := len(m.Variables) + 1
	out := &model{objective: polynomial(m.Objective), signs: make([]*fact, n), integer: make([]bool, n)}
	if m.Maximize {
		out.objective = scaled(out.objective, minusOne)
	}
	out.signs[0] = out.state([]entry{{0, 0, one}}, false)
	zeroOne := make([]bool, n)
	for _, r := range m.Rows {
		if b := r.Body; len(b.Linear) == 1 && len(b.Quadratic) == 1 && same(r.Lower, r.Upper) && same(r.Lower, b.Constant) {
			t, q := b.Linear[0], b.Quadratic[0]
			zeroOne[t.Index+1] = zeroOne[t.Index+1] || q.I == t.Index && q.J == t.Index && t.Coef.Sign() != 0 && add(q.Coef, t.Coef) == nil
		}
	}
	for i, v := range m.Variables {
		if math.IsInf(named.Variables[i].Lower, 1) || math.IsInf(named.Variables[i].Upper, -1) {
			v.Lower, v.Upper = one, new(big.Rat)
		}
		out.addVariable(i+1, v, zeroOne[i+1])
	}
	for k, r := range m.Rows {
		if math.IsInf(named.Rows[k].Lower, 1) || math.IsInf(named.Rows[k].Upper, -1) {
			r.Lower, r.Upper = one, new(big.Rat)
		}
		out.between(polynomial(r.Body), r.Lower, r.Upper)
	}
	return out
}

// same compares two bounds, for which nil means that there is none.
func same(a, b *big.Rat) bool { return a != nil && b != nil && a.Cmp(b) == 0 }

func (m *model) addVariable(node int, v rational.Variable, zeroOne bool) {
	lower, upper, zero := v.Lower, v.Upper, new(big.Rat)
	if zeroOne && sign(lower) <= 0 {
		lower = zero
	}
	if zeroOne && (upper == nil || upper.Cmp(one) > 0) {
		upper = one
	}
	if m.integer[node] = v.Integer || zeroOne; m.integer[node] && lower != nil {
		lower = exact.OrZero(neg(floor(neg(lower))))
	}
	if m.integer[node] && upper != nil {
		upper = exact.OrZero(floor(upper))
	}
	var near *big.Rat
	switch {
	case !v.SemiContinuous:
	case lower != nil && upper != nil && lower.Cmp(upper) > 0:
		lower, upper = zero, zero
	case sign(lower) > 0:
		near, lower = lower, zero
	case sign(upper) < 0:
		near, upper = upper, zero
	}
	first := len(m.facts)
	if m.between([]entry{monomial(0, node, one)}, lower, upper); same(lower, zero) && !same(upper, zero) {
		m.signs[node] = m.facts[first]
	}
	switch {
	case near != nil:
		m.state(product(single(node, one), above(node, near, 0)), false)
	case m.integer[node] && lower != nil && same(exact.OrZero(add(lower, one)), upper):
		m.state(product(above(node, lower, 0), above(node, upper, 0)), true)
	}
}

// above is x[node] - level x[unit].
func above(node int, level *big.Rat, unit int) vector {
	return single(node, one).Plus(neg(level), single(unit, one))
}

func (m *model) between(body []entry, lower, upper *big.Rat) {
	if lower != nil {
		m.state(merged(body, []entry{{0, 0, neg(lower)}}), same(lower, upper))
	}
	if upper != nil && !same(lower, upper) {
		m.state(append(scaled(body, minusOne), entry{0, 0, upper}), false)
	}
}

func (m *model) state(p []entry, equality bool) *fact {
	f := newFact(p, equality)
	m.facts = append(m.facts, f)
	f.number = len(m.facts)
	return f
}

func polynomial(p rational.Polynomial) []entry {
	m := []entry{{0, 0, p.Constant}}
	for _, t := range p.Linear {
		m = append(m, monomial(0, t.Index+1, t.Coef))
	}
	for _, t := range p.Quadratic {
		m = append(m, monomial(t.I+1, t.J+1, t.Coef))
	}
	return merged(m)
}
