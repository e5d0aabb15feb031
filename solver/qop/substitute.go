package qop

import (
	"maps"
	"math"
	"slices"

	"cliquelab/solver/internal/decimal"
	"cliquelab/solver/internal/tolerance"
)

// substitute writes sign*(p - side) over the nodes.
func (l *lifter) substitute(p Polynomial, sign, side float64) Polynomial {
	b := &l.builder
	b.AddConstant(sign * p.Constant)
	b.AddConstant(-sign * side)
	linear := func(x image, coef float64) {
		b.AddConstant(coef * x.offset)
		if x.sign != 0 && coef != 0 {
			b.AddLinear(x.node, coef*x.sign)
		}
	}
	for _, t := range p.Linear {
		linear(l.images[t.Index], sign*t.Coef)
	}
	for _, t := range p.Quadratic {
		x, y, coef := l.images[t.I], l.images[t.J], sign*t.Coef
		linear(y, coef*x.offset)
		linear(image{node: x.node, sign: x.sign}, coef*y.offset)
		if x.sign != 0 && y.sign != 0 {
			b.AddProduct(x.node, y.node, coef*x.sign*y.sign)
		}
	}
	if l.version1 || !l.shifts(p) {
		return b.Polynomial()
	}
	return l.reshift(b.Polynomial(), p, sign, side)
}

// homogenise returns M with x'Mx = p(x) at x[0] = 1, for a polynomial over the other nodes.
func homogenise(p Polynomial) []Entry {
	matrix := slices.Grow([]Entry(nil), len(p.Linear)+len(p.Quadratic))
	if p.Constant != 0 {
		matrix = append(matrix, Entry{0, 0, p.Constant})
	}
	for _, t := range p.Linear {
		matrix = append(matrix, Entry{0, t.Index, t.Coef / 2})
	}
	for _, t := range p.Quadratic {
		if t.I != t.J {
			t.Coef /= 2
		}
		matrix = append(matrix, Entry{t.I, t.J, t.Coef})
	}
	return matrix
}

// reshift computes again the constant and the linear terms of q, which is sign*(p - side) over the
// nodes. They are sums of large terms that cancel, so it reads the decimals exactly and rounds once.
func (l *lifter) reshift(q, p Polynomial, sign, side float64) Polynomial {
	sums := map[int]decimal.Sum{}
	add := func(node int, v decimal.Sum) {
		s := sums[node]
		s.Plus(v)
		sums[node] = s
	}
	linear := func(x image, coef decimal.Sum) {
		add(-1, coef.Times(decimal.Read(x.offset)))
		add(x.node, coef.Times(decimal.Exact(x.sign)))
	}
	add(-1, decimal.Read(sign*p.Constant))
	add(-1, decimal.Read(-sign*side))
	for _, t := range p.Linear {
		linear(l.images[t.Index], decimal.Read(sign*t.Coef))
	}
	for _, t := range p.Quadratic {
		x, y, coef := l.images[t.I], l.images[t.J], decimal.Read(sign*t.Coef)
		linear(y, coef.Times(decimal.Read(x.offset)))
		linear(image{node: x.node, sign: x.sign}, coef.Times(decimal.Read(y.offset)))
	}
	q.Constant, q.Linear = 0, q.Linear[:0]
	for _, node := range slices.Sorted(maps.Keys(sums)) {
		s := sums[node]
		if v := s.Settle(tolerance.FewRoundings); node < 0 {
			q.Constant = v
		} else if v != 0 {
			q.Linear = append(q.Linear, Term{node, v})
		}
	}
	return q
}

// shifts reports whether p names a variable that is measured from elsewhere than 0.
func (l *lifter) shifts(p Polynomial) bool {
	return slices.ContainsFunc(p.Linear, func(t Term) bool { return l.images[t.Index].offset != 0 }) ||
		slices.ContainsFunc(p.Quadratic, func(t Product) bool { return l.images[t.I].offset != 0 || l.images[t.J].offset != 0 })
}

// nearBounds returns, for each variable, the size of the farthest bound by which it may be shifted. That
// is less than tolerance.FarBound, and less than as many times the root of a row's side over its square.
func nearBounds(m *Model) []float64 {
	near := slices.Repeat([]float64{math.Nextafter(tolerance.FarBound, 0)}, len(m.Variables))
	for _, r := range m.Rows {
		for _, t := range r.Body.Quadratic {
			for _, side := range [...]float64{r.Lower, r.Upper} {
				if root := math.Sqrt(math.Abs((side - r.Body.Constant) / t.Coef)); t.I == t.J && root > 0 {
					near[t.I] = min(near[t.I], tolerance.FarBound*root)
				}
			}
		}
	}
	return near
}
