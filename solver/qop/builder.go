package qop

import (
	"cmp"
	"slices"
)

// Builder collects terms, in any order and with repeats, into a [Polynomial]. The zero value is
// ready to use.
type Builder struct {
	constant sum
	// terms holds a linear term as a product whose I is -1.
	terms []Product
}

// AddConstant adds c.
func (b *Builder) AddConstant(c float64) { b.constant.add(c) }

// AddLinear adds coef x[i].
func (b *Builder) AddLinear(i int, coef float64) {
	b.terms = append(b.terms, Product{-1, i, coef})
}

// AddProduct adds coef x[i] x[j]; i and j may come in either order.
func (b *Builder) AddProduct(i, j int, coef float64) {
	b.terms = append(b.terms, Product{min(i, j), max(i, j), coef})
}

// Add adds scale times p.
func (b *Builder) Add(p Polynomial, scale float64) {
	b.AddConstant(scale * p.Constant)
	for _, t := range p.Linear {
		b.AddLinear(t.Index, scale*t.Coef)
	}
	for _, t := range p.Quadratic {
		b.AddProduct(t.I, t.J, scale*t.Coef)
	}
}

// Polynomial returns the sum of what was added and empties the builder. Terms that cancel to
// within their own rounding, as 0.1 x + 0.2 x - 0.3 x does, are left out.
func (b *Builder) Polynomial() Polynomial {
	slices.SortFunc(b.terms, func(s, t Product) int {
		if s.I != t.I {
			return cmp.Compare(s.I, t.I)
		}
		return cmp.Compare(s.J, t.J)
	})
	p := Polynomial{Constant: b.constant.coefficient()}
	for k := 0; k < len(b.terms); {
		first := b.terms[k]
		var total sum
		for ; k < len(b.terms) && b.terms[k].I == first.I && b.terms[k].J == first.J; k++ {
			total.add(b.terms[k].Coef)
		}
		switch coef := total.coefficient(); {
		case coef == 0:
		case first.I < 0:
			p.Linear = append(p.Linear, Term{first.J, coef})
		default:
			if p.Quadratic == nil {
				p.Quadratic = make([]Product, 0, 1+len(b.terms)-k)
			}
			p.Quadratic = append(p.Quadratic, Product{first.I, first.J, coef})
		}
	}
	b.constant, b.terms = sum{}, b.terms[:0]
	return p
}

// Degree is 0, 1 or 2.
func (p Polynomial) Degree() int {
	if len(p.Quadratic) > 0 {
		return 2
	}
	return min(len(p.Linear), 1)
}

// Finite reports whether every coefficient is a finite number.
func (p Polynomial) Finite() bool {
	return finite(p.Constant) &&
		!slices.ContainsFunc(p.Linear, func(t Term) bool { return !finite(t.Coef) }) &&
		!slices.ContainsFunc(p.Quadratic, func(t Product) bool { return !finite(t.Coef) })
}
