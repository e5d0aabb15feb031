package prove

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/lp"
	"cliquelab/solver/qop"
)

// chord is a direction b with b'Mb = 0 for a quadratic equality M. Along it x'Mx is linear, so the
// line from a rational point meets the quadric in a rational point.
type chord struct {
	matrix    []entry
	direction []*big.Rat
}

// chords finds a chord for each equality that it can. Each keeps the linear rows, and moves no node
// of an earlier equality. It moves nodes at zero only if it must.
func (r *rounding) chords() (chords []chord) {
	held := slices.Clone(r.fixed)
	for i, integer := range r.rough.Integer {
		held[i], held[0] = held[i] || integer, held[0] || integer
	}
	for _, q := range r.quadratics {
		if q.inequality {
			continue
		}
		b := r.isotropic(q.matrix, func(i int) bool { return held[i] || r.relative(r.guide, i) < 1e-7 })
		if b == nil {
			b = r.isotropic(q.matrix, func(i int) bool { return held[i] })
		}
		if b != nil {
			chords = append(chords, chord{q.matrix, b})
		}
		for _, i := range nodesOf(q.matrix) {
			held[i] = true
		}
	}
	return chords
}

// isotropic tries small whole combinations of up to three basis vectors, or returns nil.
func (r *rounding) isotropic(m []entry, skip func(int) bool) []*big.Rat {
	const candidates, reach = 7, 4
	v, x := r.face(0, r.size, skip), make([]*big.Rat, len(r.guide))
	for i, value := range r.guide {
		x[i] = read(value)
	}
	order := make([]int, len(v.nodes))
	for a := range order {
		order[a] = a
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(r.relative(r.guide, v.nodes[b]), r.relative(r.guide, v.nodes[a]))
	})
	if len(order) > candidates && v.nodes[0] == 0 && !slices.Contains(order[:candidates], 0) {
		order[candidates-1] = 0
	}
	var vectors [][]*big.Rat
	for _, a := range order[:min(len(order), candidates)] {
		// Powers of ten bring u'Mu near 1, which undoes a change of units.
		u, column := make([]*big.Rat, len(x)), v.column(a)
		digits := 0.0
		if square := math.Abs(float(bilinear(m, column, column), 0)); square > 0 && square <= math.MaxFloat64 {
			digits = math.Floor(math.Log10(square)/2 + 0.25)
		}
		addScaled(u, powerOfTen(-int(digits)), column)
		vectors = append(vectors, u)
	}
	crosses := func(b []*big.Rat) bool {
		var length, size float64
		for i, value := range b {
			length = max(length, math.Abs(float(value, -r.size[i])))
		}
		for _, e := range m {
			size = max(size, math.Abs(float(e.value, r.size[e.i]+r.size[e.j])))
		}
		return math.Abs(float(bilinear(m, b, x), 0)) > 1e-3*length*size
	}
	for _, u := range vectors {
		if bilinear(m, u, u) == nil && crosses(u) {
			return u
		}
	}
	for height := range int64(reach + 1) {
		for i, first := range vectors {
			for j, second := range vectors {
				if i == j || height == 0 && j != (i+1)%len(vectors) {
					continue
				}
				for p := int64(1); p <= max(height, 1); p++ {
					w := make([]*big.Rat, len(x))
					addScaled(w, big.NewRat(p, 1), first)
					addScaled(w, orNil(big.NewRat(height, 1)), second)
					if b := completed(m, w, vectors, crosses); b != nil {
						return b
					}
				}
			}
		}
	}
	return nil
}

// completed returns a wanted w + tu on the quadric, for a rational t and one of the vectors u, or nil.
func completed(m []entry, w []*big.Rat, vectors [][]*big.Rat, wanted func([]*big.Rat) bool) []*big.Rat {
	c := bilinear(m, w, w)
	for _, u := range vectors {
		a, b := bilinear(m, u, u), bilinear(m, u, w)
		root, ok := squareRoot(sub(mul(b, b), mul(a, c)))
		if a == nil || !ok {
			continue
		}
		for _, root := range []*big.Rat{root, neg(root)} {
			point := slices.Clone(w)
			if addScaled(point, quo(sub(root, b), a), u); wanted(point) {
				return point
			}
		}
	}
	return nil
}

func squareRoot(a *big.Rat) (*big.Rat, bool) {
	if sign(a) <= 0 {
		return nil, a == nil
	}
	root := new(big.Rat).SetFrac(new(big.Int).Sqrt(a.Num()), new(big.Int).Sqrt(a.Denom()))
	return root, mul(root, root).Cmp(a) == 0
}

// onQuadrics moves x along each chord to its quadric, and scales the separator back to 1.
func (r *rounding) onQuadrics(x []*big.Rat, chords []chord) []*big.Rat {
	for _, c := range chords {
		if slope := bilinear(c.matrix, c.direction, x); slope != nil {
			addScaled(x, neg(quo(bilinear(c.matrix, x, x), add(slope, slope))), c.direction)
		}
	}
	if x[0] == nil {
		return nil
	}
	unit := make([]*big.Rat, len(x))
	addScaled(unit, quo(one, x[0]), x)
	return unit
}

// inward returns the point nearest the guide that, to first order, keeps the equalities and clears
// each inequality by step, as do the nodes that a chord moves; or nil. If every constraint is
// diagonal it works on the squares, where first order is exact.
func (r *rounding) inward(step float64, chords []chord) []float64 {
	const far = 1e6 // steps
	n, x, scale := len(r.guide), slices.Clone(r.guide), make([]float64, len(r.guide))
	squared := len(r.rows) == 0 && !slices.Contains(r.rough.Free, true) && !slices.ContainsFunc(r.quadratics, func(q quadratic) bool {
		return slices.ContainsFunc(q.matrix, func(e entry) bool { return e.i != e.j })
	})
	// Node i moves by step scale[i] (d[i] - d[n+i]).
	var program lp.Solver
	program.Reset(2 * n)
	for i := range x {
		if scale[i] = max(math.Abs(x[i]), math.Ldexp(1, r.size[i])); r.fixed[i] {
			x[i] = 0
		}
		if squared {
			x[i], scale[i] = x[i]*x[i], scale[i]*scale[i]
		}
		room := x[i] / (step * scale[i])
		if slices.ContainsFunc(chords, func(c chord) bool { return c.direction[i] != nil }) {
			room--
		}
		switch {
		case i == 0 || r.fixed[i] || r.rough.Integer[i]:
			program.SetBounds(i, 0, 0)
			program.SetBounds(n+i, 0, 0)
		case !r.isFree(i) && room < far:
			program.SetBounds(i, max(-room, 0), math.Inf(1))
			program.SetBounds(n+i, 0, max(room, 0))
		}
	}
	linearise := func(value float64, gradient []float64, inequality bool) {
		var terms []qop.Term
		size := 0.0
		for i, g := range gradient {
			size += math.Abs(g) * scale[i]
		}
		for i, g := range gradient {
			if g != 0 {
				terms = append(terms, qop.Term{Index: i, Coef: g * scale[i] / size}, qop.Term{Index: n + i, Coef: -g * scale[i] / size})
			}
		}
		if side := -value / (step * size); len(terms) > 0 && !inequality {
			program.AddRow(terms, side, side)
		} else if len(terms) > 0 && side < far {
			program.AddRow(terms, math.Inf(-1), side-1)
		}
	}
	for _, terms := range r.rough.Linear {
		value, gradient := 0.0, make([]float64, n)
		for _, t := range terms {
			value, gradient[t.Index] = value+t.Coef*x[t.Index], gradient[t.Index]+t.Coef
		}
		linearise(value, gradient, false)
	}
	for _, q := range r.rough.Quadratic {
		value, gradient := linearised(q.Matrix, x, squared)
		linearise(value, gradient, q.Inequality)
	}
	if program.Solve(r.ctx, slices.Repeat([]float64{1}, 2*n)) != lp.Optimal {
		return nil
	}
	for i, d := range program.X()[:n] {
		if x[i] += step * scale[i] * (d - program.X()[n+i]); squared {
			x[i] = math.Sqrt(max(x[i], 0))
		}
	}
	return x
}

// linearised returns x'Mx and its gradient. With squared, x holds the squares and M is diagonal.
func linearised(m []qop.Entry, x []float64, squared bool) (value float64, gradient []float64) {
	gradient = make([]float64, len(x))
	for _, e := range m {
		if squared {
			value, gradient[e.I] = value+e.Value*x[e.I], e.Value
			continue
		}
		if e.I != e.J {
			e.Value *= 2
		}
		value += e.Value * x[e.I] * x[e.J]
		gradient[e.I] += e.Value * x[e.J]
		gradient[e.J] += e.Value * x[e.I]
	}
	return value, gradient
}
