package prove

import (
	"cmp"
	"math/big"
	"slices"
	"sort"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/exact"
)

// Nodes count from 0 here, and node 0 is the constant. A linear polynomial is a vector over nodes,
// and a quadratic one a list of entries.
type (
	vector = exact.Vector
	term   = exact.Term
	// entry stands at both (i, j) and (j, i).
	entry struct {
		i, j  int
		value *big.Rat
	}
	// point gives each node's value.
	point map[int]*big.Rat
)

const none = -1

func (x point) at(node int) *big.Rat { return x[node] }

// value is x'Mx.
func (x point) value(m []entry) *big.Rat { return bilinear(m, x.at, x.at) }

func single(node int, value *big.Rat) vector { return exact.NewVector(term{Index: node, Value: value}) }

func sparse(dense []*big.Rat) (v vector) {
	for j, value := range dense {
		if value != nil {
			v = append(v, term{Index: j, Value: value})
		}
	}
	return v
}

// monomial is the entry that adds c x[i] x[j].
func monomial(i, j int, c *big.Rat) entry {
	if i != j {
		c = mul(c, half)
	}
	return entry{min(i, j), max(i, j), c}
}

// merged returns the sum of some polynomials, with each position once, in order, and no zeros.
func merged(parts ...[]entry) (sum []entry) {
	all := slices.Concat(parts...)
	for k, e := range all {
		all[k].i, all[k].j = min(e.i, e.j), max(e.i, e.j)
	}
	slices.SortFunc(all, func(a, b entry) int { return cmp.Or(a.i-b.i, a.j-b.j) })
	for _, e := range all {
		if last := len(sum) - 1; last >= 0 && sum[last].i == e.i && sum[last].j == e.j {
			e.value, sum = add(e.value, sum[last].value), sum[:last]
		}
		if sign(e.value) != 0 {
			sum = append(sum, e)
		}
	}
	return sum
}

func scaled(m []entry, factor *big.Rat) []entry {
	out := slices.Clone(m)
	for k := range out {
		out[k].value = mul(factor, out[k].value)
	}
	return out
}

// product multiplies two linear polynomials. A position may repeat.
func product(a, b vector) (m []entry) {
	for _, s := range a {
		for _, t := range b {
			m = append(m, monomial(s.Index, t.Index, mul(s.Value, t.Value)))
		}
	}
	return m
}

// composed replaces each node of a linear polynomial by its image.
func composed(v vector, image func(int) vector) vector {
	var terms []term
	for _, t := range v {
		for _, s := range image(t.Index) {
			terms = append(terms, term{Index: s.Index, Value: mul(t.Value, s.Value)})
		}
	}
	return exact.NewVector(terms...)
}

// substituted replaces each node of a quadratic polynomial by its image.
func substituted(m []entry, image func(int) vector) []entry {
	var out []entry
	for _, e := range m {
		out = append(out, product(image(e.i).Scaled(e.coefficient()), image(e.j))...)
	}
	return merged(out)
}

// times returns Mx, which is half the gradient.
func times(m []entry, x func(int) *big.Rat) vector {
	var terms []term
	for _, e := range m {
		if terms = append(terms, term{Index: e.i, Value: mul(e.value, x(e.j))}); e.i != e.j {
			terms = append(terms, term{Index: e.j, Value: mul(e.value, x(e.i))})
		}
	}
	return exact.NewVector(terms...)
}

// bilinear returns u'Mv.
func bilinear(m []entry, u, v func(int) *big.Rat) *big.Rat { return times(m, v).Dot(u) }

func rowOf(m []entry, node int) vector { return times(m, single(node, one).At) }

// factors writes a polynomial as a product of two linear ones with rational coefficients, if it is one.
func factors(m []entry) (a, b vector, ok bool) {
	onDiagonal := func(e entry) bool { return e.i == e.j }
	if len(m) == 0 || len(m) > maxFactored {
		return nil, nil, false
	}
	if k := slices.IndexFunc(m, onDiagonal); k < 0 {
		a, b = rowOf(m, m[0].i), rowOf(m, m[0].j).Scaled(quo(big.NewRat(2, 1), m[0].value))
	} else {
		// r²/p + s²/q is (r - ts)(r + ts)/p if t² = -p/q.
		r, p := rowOf(m, m[k].i), m[k].value
		rest := merged(m, product(r.Scaled(quo(minusOne, p)), r))
		if k = slices.IndexFunc(rest, onDiagonal); k < 0 {
			return nil, nil, false
		}
		s := rowOf(rest, rest[k].i)
		t, rational := squareRoot(neg(quo(p, rest[k].value)))
		if !rational {
			return nil, nil, false
		}
		a, b = r.Plus(neg(t), s).Scaled(quo(one, p)), r.Plus(t, s)
	}
	return a, b, len(merged(m, product(a.Scaled(minusOne), b))) == 0
}

func nodesOf(m []entry) (nodes []int) {
	for _, e := range m {
		nodes = append(nodes, e.i, e.j)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// placeIn gives each of some sorted nodes its index.
func placeIn(nodes []int) func(node int) int {
	return func(node int) int { return sort.SearchInts(nodes, node) }
}

func renumbered(m []entry, to func(int) int) []entry {
	out := make([]entry, len(m))
	for k, e := range m {
		out[k] = entry{to(e.i), to(e.j), e.value}
	}
	return out
}

// largestTerm is the highest rank in a linear form.
func largestTerm(v vector, rank func(term) int) int {
	top := exact.Tiny
	for _, t := range v {
		top = max(top, rank(t))
	}
	return top
}

func bySize(t term) int { return exponent(t.Value) }

// multiplicity is how often the entry stands in its symmetric matrix.
func (e entry) multiplicity() int { return 2 - btoi(e.i == e.j) }

// coefficient is that of x[i] x[j]. It undoes monomial.
func (e entry) coefficient() *big.Rat {
	if e.i == e.j {
		return e.value
	}
	return add(e.value, e.value)
}

// largestEntry is log2 of the largest coefficient, and 0 if there is none.
func largestEntry(m []entry) int {
	if len(m) == 0 {
		return 0
	}
	size := exact.Tiny
	for _, e := range m {
		size = max(size, exponent(e.value))
	}
	return size
}

// writtenForm and writtenEntries spell polynomials as the certificate does.
func writtenForm(v vector) (out []certificate.Term) {
	for _, t := range v {
		out = append(out, certificate.Term{Node: t.Index + 1, Value: number(t.Value)})
	}
	return out
}

func writtenEntries(m []entry) (out []certificate.Entry) {
	for _, e := range merged(m) {
		out = append(out, certificate.Entry{I: e.i + 1, J: e.j + 1, Value: number(e.value)})
	}
	return out
}
