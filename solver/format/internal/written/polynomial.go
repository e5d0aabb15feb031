package written

import (
	"slices"
	"sort"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/qop"
)

// Polynomial is a [qop.Polynomial] in numbers that know their exact values.
type Polynomial struct {
	Constant  number.Number
	Linear    []Term
	Quadratic []Product
}

// Term is Coef x[Index].
type Term struct {
	Index int
	Coef  number.Number
}

// Product is Coef x[I] x[J] with I <= J.
type Product struct {
	I, J int
	Coef number.Number
}

// Monomial is variable i.
func Monomial(i int) Polynomial { return Polynomial{Linear: []Term{{i, number.Of(1)}}} }

// Size counts the terms that hold a variable.
func (p Polynomial) Size() int { return len(p.Linear) + len(p.Quadratic) }

// Degree is 0, 1 or 2.
func (p Polynomial) Degree() int {
	if len(p.Quadratic) > 0 {
		return 2
	}
	return min(len(p.Linear), 1)
}

// Finite reports whether every coefficient is a finite number.
func (p Polynomial) Finite() bool {
	return p.Constant.Finite() &&
		!slices.ContainsFunc(p.Linear, func(t Term) bool { return !t.Coef.Finite() }) &&
		!slices.ContainsFunc(p.Quadratic, func(t Product) bool { return !t.Coef.Finite() })
}

// Map returns p with f applied to each coefficient.
func (p Polynomial) Map(f func(number.Number) number.Number) Polynomial {
	p = Polynomial{f(p.Constant), slices.Clone(p.Linear), slices.Clone(p.Quadratic)}
	for k, t := range p.Linear {
		p.Linear[k].Coef = f(t.Coef)
	}
	for k, t := range p.Quadratic {
		p.Quadratic[k].Coef = f(t.Coef)
	}
	return p
}

// Builder collects terms, in any order and with repeats. The zero value is ready to use.
type Builder struct {
	// terms holds a linear term as a product whose I is -1, and a constant with J = -1 as well.
	terms []Product
}

// Grow makes room for n more terms.
func (b *Builder) Grow(n int) { b.terms = slices.Grow(b.terms, n) }

// AddConstant adds c.
func (b *Builder) AddConstant(c number.Number) {
	if !c.IsZero() {
		b.AddProduct(-1, -1, c)
	}
}

// AddLinear adds coef x[i].
func (b *Builder) AddLinear(i int, coef number.Number) { b.AddProduct(-1, i, coef) }

// AddProduct adds coef x[i] x[j]; i and j may come in either order.
func (b *Builder) AddProduct(i, j int, coef number.Number) {
	b.terms = scan.Push(b.terms, Product{min(i, j), max(i, j), coef})
}

// Add adds p.
func (b *Builder) Add(p Polynomial) { b.AddScaled(p, number.Of(1)) }

// AddScaled adds scale times p.
func (b *Builder) AddScaled(p Polynomial, scale number.Number) {
	if !p.Constant.IsZero() {
		b.AddConstant(scale.Mul(p.Constant))
	}
	for _, t := range p.Linear {
		b.AddLinear(t.Index, scale.Mul(t.Coef))
	}
	for _, t := range p.Quadratic {
		b.AddProduct(t.I, t.J, scale.Mul(t.Coef))
	}
}

// Polynomial returns the sum of what was added and empties the builder.
func (b *Builder) Polynomial() (p Polynomial) {
	slices.SortFunc(b.terms, func(s, t Product) int {
		if s.I != t.I {
			return s.I - t.I
		}
		return s.J - t.J
	})
	for rest := b.terms; len(rest) > 0; {
		t, count := rest[0], 1
		for count < len(rest) && rest[count].I == t.I && rest[count].J == t.J {
			count++
		}
		if count > 1 {
			t.Coef = total(rest[:count])
		}
		switch rest = rest[count:]; {
		case t.Coef.IsZero():
		case t.J < 0:
			p.Constant = t.Coef
		case t.Coef.Float == 0 && !t.Coef.Tracked():
			// The term may have vanished by rounding alone, so the exact reading must be made.
			if !p.Constant.Tracked() {
				p.Constant = number.Rounded(p.Constant.Float)
			}
		case t.I < 0:
			if p.Linear == nil {
				p.Linear = make([]Term, 0, 1+sort.Search(len(rest), func(k int) bool { return rest[k].I >= 0 }))
			}
			p.Linear = append(p.Linear, Term{t.J, t.Coef})
		case p.Quadratic == nil:
			p.Quadratic = append(make([]Product, 0, 1+len(rest)), t)
		default:
			p.Quadratic = append(p.Quadratic, t)
		}
	}
	b.terms = b.terms[:0]
	return p
}

// total adds like terms. The float is that of [qop.Builder], which is 0 where they cancel to within
// their own rounding.
func total(terms []Product) (sum number.Number) {
	var floats qop.Builder
	for _, t := range terms {
		floats.AddConstant(t.Coef.Float)
		sum = sum.Add(t.Coef)
	}
	return sum.Near(floats.Polynomial().Constant)
}
