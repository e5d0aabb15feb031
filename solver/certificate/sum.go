package certificate

import (
	"math/big"
	"slices"

	"cliquelab/solver/internal/rational"
)

// wideOrder is the number of nodes beyond which the order of the pivots matters.
const wideOrder = 160

// sum insists that f is nonnegative wherever the facts hold. It uses f up.
func (k *modelChecker) sum(f form, s Sum) {
	k.subtractTerms(f, s.Terms)
	places := map[int]int{1: 0}
	var rows [][]monomial
	place := func(node int) {
		if _, placed := places[node]; placed {
			return
		}
		next := len(places)
		if places[node] = next; next >= maxOrder {
			refuse("it has more than %d nodes", maxOrder)
		}
		if in := k.box[node]; in.lower != nil && in.upper != nil && in.lower.Cmp(in.upper) >= 0 {
			// If the ends cross there is no point, and any row holds.
			rows = append(rows, less([]monomial{{pair{1, node}, one}}, in.upper))
			rows = append(rows, less([]monomial{{pair{1, node}, one}}, in.lower))
		}
	}
	for _, at := range f.positions() {
		if f[at].Sign() != 0 {
			place(at.i)
			place(at.j)
		}
	}
	for _, n := range s.On {
		row := k.fact(n)
		if !row.linear || !row.equality {
			refuse("fact %d is not a linear equality", n)
		}
		k.spend(len(row.terms))
		for _, t := range row.terms {
			place(t.j)
		}
		rows = append(rows, row.terms)
	}
	// The constant is joined to every node, so as the first pivot it would fill a wide sparse matrix.
	if last := len(places) - 1; last > wideOrder {
		for node, at := range places {
			places[node] = (at + last) % (last + 1)
		}
	}
	k.spend(stepWork * len(places) * len(places) / 4)
	space := k.newSpace(places, f)
	for _, row := range rows {
		space.restrict(space.vector(row))
	}
	space.factor(false)
}

// subtractTerms takes from f products of facts that are nonnegative.
func (k *modelChecker) subtractTerms(f form, terms []Entry) {
	for _, t := range terms {
		weight := k.number(t.Value)
		if weight.Sign() < 0 && !k.fact(t.I).equality && !k.fact(t.J).equality {
			refuse("facts %d and %d are inequalities, and their product has a negative weight", t.I, t.J)
		}
		k.accumulate(f, neg(weight), k.factProduct(t.I, t.J)...)
	}
}

// factProduct multiplies two linear facts, or any fact by fact 1, which is the constant.
func (k *modelChecker) factProduct(a, b int) []monomial {
	left, right := k.fact(a), k.fact(b)
	switch {
	case a == 1:
		return right.terms
	case b == 1:
		return left.terms
	case !left.linear || !right.linear:
		refuse("the product of facts %d and %d is not quadratic", a, b)
	}
	return k.product(left.terms, right.terms)
}

// lemma shows that nonnegative parts add up to at most 0, and adds to a list that each is zero.
func (k *modelChecker) lemma(l Lemma, list *[]fact) {
	f := form{}
	var found []fact
	take := func(weight Number, part []monomial) {
		w := k.number(weight)
		if w.Sign() <= 0 {
			refuse("a lemma has a weight that is not positive")
		}
		k.accumulate(f, neg(w), part...)
	}
	for _, s := range l.Squares {
		row := k.linear(s.Form)
		take(s.Weight, k.product(row, row))
		found = append(found, newFact(row, true))
	}
	for _, p := range l.Products {
		product := newFact(k.factProduct(p.I, p.J), true)
		take(p.Value, product.terms)
		for _, t := range product.terms {
			k.store(t.c, nil)
		}
		// The relaxation would know only that this row is 0 on average.
		k.beyond = k.beyond || product.linear
		found = append(found, product)
	}
	k.sum(f, l.Sum)
	for _, zero := range found {
		k.learn(list, zero)
	}
}

// product multiplies two linear polynomials.
func (k *modelChecker) product(a, b []monomial) (terms []monomial) {
	if len(a)*len(b) > maxOrder*maxOrder {
		refuse("a product has more than %d terms", maxOrder*maxOrder)
	}
	for _, s := range a {
		for _, t := range b {
			terms = append(terms, monomial{pairOf(s.j, t.j), k.mul(s.c, t.c)})
		}
	}
	return terms
}

func (k *modelChecker) scaled(scale *big.Rat, terms []monomial) []monomial {
	terms = slices.Clone(terms)
	for n, t := range terms {
		terms[n].c = k.mul(scale, t.c)
	}
	return terms
}

// less subtracts a constant from a polynomial.
func less(terms []monomial, constant *big.Rat) []monomial {
	if constant.Sign() == 0 {
		return terms
	}
	return append(slices.Clip(terms), monomial{pair{1, 1}, neg(constant)})
}

func (k *checker) linear(given []Term) (terms []monomial) {
	for _, t := range given {
		terms = append(terms, monomial{pair{1, k.node(t.Node)}, k.number(t.Value)})
	}
	return terms
}

func (k *modelChecker) polynomial(p rational.Polynomial) []monomial {
	terms := less(nil, neg(p.Constant))
	for _, t := range p.Linear {
		terms = append(terms, monomial{pair{1, t.Index + 2}, t.Coef})
	}
	for _, t := range p.Quadratic {
		terms = append(terms, monomial{pairOf(t.I+2, t.J+2), t.Coef})
	}
	k.work -= int64(workPerEntry * len(terms))
	return terms
}
