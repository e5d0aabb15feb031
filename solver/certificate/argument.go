package certificate

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
)

// form is a quadratic form, by monomial.
type form map[pair]*big.Rat

// findings are the pieces of an argument that a lemma shows to vanish.
type findings struct {
	products []pair
	rows     []constraint
}

// bound returns b with objective >= b on the feasible set.
func (k *checker) bound(a Argument) *big.Rat {
	f := form{}
	k.accumulate(f, one, k.objective...)
	if found := k.argue(f, a); len(found.rows) > 0 {
		refuse("only a lemma can imply rows")
	}
	b := cmp.Or(f[pair{1, 1}], new(big.Rat))
	delete(f, pair{1, 1})
	k.remainder(f, new(findings))
	return b
}

// lemma shows that nonnegative pieces sum to at most 0, and records that each of them vanishes.
func (k *checker) lemma(a Argument) {
	f := form{}
	found := k.argue(f, a)
	k.remainder(f, found)
	for _, at := range found.products {
		k.vanish(at)
	}
	k.constraints = append(k.constraints, found.rows...)
}

// argue changes f in ways that cannot raise x'Fx at a feasible x.
func (k *checker) argue(f form, a Argument) *findings {
	found := new(findings)
	k.multiply(f, a.Multipliers)
	for n, b := range a.Blocks {
		k.block = n + 1
		k.takeBlock(f, b, found)
	}
	k.block = 0
	return found
}

// takeBlock subtracts from f a piece that is nonnegative on the feasible set.
func (k *checker) takeBlock(f form, b Block, found *findings) {
	if len(b.Nodes) > maxOrder {
		refuse("it has more than %d nodes", maxOrder)
	}
	if b.Shared < 0 || b.Shared > len(b.Nodes) {
		refuse("it shares %d of its %d nodes", b.Shared, len(b.Nodes))
	}
	k.spend(stepWork * len(b.Nodes) * len(b.Nodes) / 4)
	piece, places := form{}, make(map[int]int, len(b.Nodes))
	for n, j := range b.Nodes {
		if _, twice := places[k.node(j)]; twice {
			refuse("node %d is given twice", j)
		}
		places[j] = n
		for _, i := range b.Nodes[:n+1] {
			if at := pairOf(i, j); n >= b.Shared && f[at] != nil {
				piece[at] = f[at]
				delete(f, at)
			}
		}
	}
	k.multiply(piece, b.Multipliers)
	for _, e := range b.Nonnegative {
		m := k.monomial(e.I, e.J, k.number(e.Value))
		k.harmless(m, found, `"nonnegative" has`)
		k.accumulate(piece, minusOne, m)
	}
	for _, e := range b.Pass {
		m := k.monomial(e.I, e.J, k.number(e.Value))
		k.accumulate(piece, minusOne, m)
		k.accumulate(f, one, m)
	}

	s := k.newSpace(places, piece)
	for _, n := range b.Rows {
		row := k.constraint(n)
		if !row.linear {
			refuse("constraint %d is not a linear row", n)
		}
		s.restrict(s.vector(row.terms))
	}
	s.factor(len(b.Implies) > 0)
	for n, terms := range b.Implies {
		row := constraint{linear: true, terms: k.linear(terms)}
		if s.reduce(s.vector(row.terms)) >= 0 {
			refuse(`row %d of "implies" does not follow`, n+1)
		}
		found.rows = append(found.rows, row)
	}
}

// multiply adds forms that are at most 0 on the feasible set.
func (k *checker) multiply(f form, multipliers []Multiplier) {
	for _, m := range multipliers {
		c, value := k.constraint(m.Constraint), k.number(m.Value)
		if c.inequality && value.Sign() < 0 {
			refuse("constraint %d is an inequality, and its multiplier is negative", m.Constraint)
		}
		if c.linear == (m.Times == 0) {
			refuse(`constraint %d: a linear row needs "times", and a matrix takes none`, m.Constraint)
		}
		for _, t := range c.terms {
			if c.linear {
				t.pair = pairOf(k.node(m.Times), t.j)
			}
			k.accumulate(f, value, t)
		}
	}
}

// accumulate adds scale times the terms to f, less those at a zero node.
func (k *checker) accumulate(f form, scale *big.Rat, terms ...monomial) {
	for _, t := range terms {
		k.spend(stepWork)
		if k.zero[t.i] || k.zero[t.j] {
			continue
		}
		c, old := k.mul(scale, t.c), f[t.pair]
		if old != nil {
			c = k.add(c, old)
		}
		f[t.pair] = k.store(c, old)
	}
}

// harmless insists that m is nonnegative on the feasible set.
func (k *checker) harmless(m monomial, found *findings, subject string) {
	switch {
	case m.c.Sign() == 0 || k.vanishing[m.pair] || k.zero[m.i] || k.zero[m.j]:
	case m.c.Sign() < 0:
		refuse("%s a negative entry at (%d, %d)", subject, m.i, m.j)
	case !k.signed(m.pair):
		refuse("%s an entry at (%d, %d), where a node is free", subject, m.i, m.j)
	default:
		found.products = append(found.products, m.pair)
	}
}

func (k *checker) remainder(f form, found *findings) {
	for _, at := range f.positions() {
		k.harmless(monomial{at, f[at]}, found, "the blocks leave")
	}
}

// positions are sorted, so that the same fault is reported on every run.
func (f form) positions() []pair { return slices.SortedFunc(maps.Keys(f), comparePairs) }

func comparePairs(a, b pair) int { return cmp.Or(cmp.Compare(a.j, b.j), cmp.Compare(a.i, b.i)) }
