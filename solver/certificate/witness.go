package certificate

import "math/big"

// motion gives each node as a linear polynomial in parameters, which count from 2 as variables do.
type motion map[int][]monomial

// resting returns the point as a motion without parameters.
func (x *point) resting() motion {
	m, values := motion{1: {{pair{1, 1}, one}}}, []*big.Rat{nought, one}
	for _, l := range x.links[2:] {
		value := x.store(x.mul(values[l.parent], l.ratio), nil)
		m[l.node], values = []monomial{{pair{1, 1}, value}}, append(values, value)
	}
	return m
}

// extend lets a parameter move the point in a direction. A whole step must keep integers whole, and
// with still they may not move at all.
func (k *modelChecker) extend(m motion, parameter int, direction []Term, still bool) {
	for _, t := range k.linear(direction) {
		if t.j == 1 || k.p.Nodes[t.j-1].Integer && (still || !t.c.IsInt()) {
			refuse("it may not move node %d so", t.j)
		}
		m[t.j] = append(m[t.j], monomial{pair{1, parameter}, t.c})
	}
}

// along writes a polynomial in the parameters.
func (k *modelChecker) along(m motion, terms []monomial) form {
	f := form{}
	for _, t := range terms {
		k.accumulate(f, t.c, k.product(m[t.i], m[t.j])...)
	}
	return f
}

func (f form) at(i, j int) *big.Rat {
	if c := f[pair{i, j}]; c != nil {
		return c
	}
	return nought
}

// checkRay insists that from the feasible point x every whole step along the ray stays feasible, and
// that the objective falls without limit.
func (k *modelChecker) checkRay(x *point, ray []Term) {
	m := x.resting()
	k.extend(m, 2, ray, false)
	for n, name := range k.names {
		f := k.along(m, k.facts[n].terms)
		slope, curvature := f.at(1, 2).Sign(), f.at(2, 2).Sign()
		if slope < 0 || curvature < 0 || k.facts[n].equality && slope+curvature > 0 {
			refuse("it does not keep %s", name)
		}
	}
	f := k.along(m, k.objective)
	if curvature := f.at(2, 2).Sign(); curvature > 0 || curvature == 0 && f.at(1, 2).Sign() >= 0 {
		refuse("the objective does not fall without limit")
	}
}

// checkBox shows that a feasible point lies in the box, and returns an upper bound on its value. Each
// side's equality is <= 0 on one face and >= 0 on the opposite one, so all vanish at some point of the
// box (Poincaré-Miranda). Any other polynomial keeps its value there if multiples of them are added.
func (k *modelChecker) checkBox(x *point, sides []Side) *big.Rat {
	m := x.resting()
	for node, value := range m {
		if k.p.Nodes[node-1].Integer && !value[0].c.IsInt() {
			refuse("an integer variable is not whole")
		}
	}
	for n, s := range sides {
		k.extend(m, n+2, s.Direction, true)
	}
	var equalities []form
	for n, s := range sides {
		h := k.along(m, k.fact(s.Fact).terms)
		slope := h.at(1, n+2)
		if slope.Sign() <= 0 || k.add(slope, slope).Cmp(k.size(h)) < 0 {
			refuse("fact %d is not shown to change its sign along side %d", s.Fact, n+1)
		}
		equalities = append(equalities, h)
	}
	enclose := func(terms []monomial) interval {
		f := k.along(m, terms)
		for n, h := range equalities {
			if factor := neg(k.quo(f.at(1, n+2), h.at(1, n+2))); factor.Sign() != 0 {
				for at, c := range h {
					k.accumulate(f, factor, monomial{at, c})
				}
			}
		}
		centre := f.at(1, 1)
		delete(f, pair{1, 1})
		radius := k.size(f)
		return interval{k.add(centre, neg(radius)), k.add(centre, radius)}
	}
	for n, name := range k.names {
		if in := enclose(k.facts[n].terms); in.lower.Sign() < 0 || k.facts[n].equality && in.upper.Sign() > 0 {
			refuse("it is not shown to keep %s", name)
		}
	}
	return enclose(k.objective).upper
}

// size bounds |f| while every parameter lies between -1 and 1.
func (k *modelChecker) size(f form) *big.Rat {
	size := nought
	for _, c := range f {
		size = k.add(size, new(big.Rat).Abs(c))
	}
	return size
}

// checkMatrix insists that a matrix is feasible for the model's DNN relaxation, and returns its value.
// It must be PSD, keep each fact, and keep each product of two linear facts.
func (k *modelChecker) checkMatrix(given *Matrix) *big.Rat {
	if k.semiContinuous {
		refuse("the relaxation of a semi-continuous variable has nodes that it lacks")
	}
	mean, covariance, places := form{pair{1, 1}: one}, form{}, map[int]int{}
	for _, t := range k.linear(given.Mean) {
		if mean[t.pair] != nil {
			refuse("the mean sets node %d again", t.j)
		}
		mean[t.pair] = t.c
	}
	quadratic := form{}
	for _, e := range given.Covariance {
		v := k.number(e.Value)
		k.accumulate(quadratic, one, k.monomial(e.I, e.J, v))
		k.accumulate(covariance, one, monomial{pairOf(e.I, e.J), v})
		for _, node := range []int{e.I, e.J} {
			if _, placed := places[node]; !placed {
				next := len(places)
				places[node] = next
			}
		}
	}
	if _, constant := places[1]; constant || len(places) > maxOrder {
		refuse("its covariance may have %d nodes at most, and not node 1", maxOrder)
	}
	k.newSpace(places, quadratic).factor(false)
	value := func(terms []monomial) *big.Rat {
		sum := nought
		for _, t := range terms {
			sum = k.add(sum, k.mul(t.c, k.add(k.mul(mean.at(1, t.i), mean.at(1, t.j)), covariance.at(t.i, t.j))))
		}
		return sum
	}
	// A linear fact without a node of the covariance is a number, so its products keep their signs.
	var varying []int
	for n, name := range k.names {
		f := k.facts[n]
		if sign := value(f.terms).Sign(); sign < 0 || sign > 0 && f.equality {
			refuse("it breaks %s", name)
		}
		for _, t := range f.terms {
			if _, varies := places[t.j]; varies && f.linear {
				varying = append(varying, n)
				break
			}
		}
	}
	for at, a := range varying {
		for _, b := range varying[:at+1] {
			if sign := value(k.factProduct(a+1, b+1)).Sign(); sign < 0 || sign > 0 && k.facts[a].equality {
				refuse("it breaks the product of %s and %s", k.names[a], k.names[b])
			}
		}
	}
	return value(k.objective)
}
