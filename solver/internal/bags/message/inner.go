package message

import (
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/curve"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

const overflow = "its numbers are beyond the range of floating point"

// inner is what is left of a bag once its integers have values: minimise the curves of n variables
// plus a quadratic, subject to lines. Variable n is the separator's t, and variable n+1 the constant 1.
type inner struct {
	n int
	// products[i*(n+1)+j] is the coefficient of x[i] x[j], on both sides of the diagonal.
	products []float64
	linear   []number
	constant number
	curves   []curve.Curve
	// ranges holds the hulls of the curves, and the range of t.
	ranges []bags.Range
	lines  []line
	// zeros lists the slots that complementarities hold at 0.
	zeros []int
	// atSeparator is the sum of the children that hang at t, if there are any.
	atSeparator *curve.Curve

	cells []number
	face
}

func (in *inner) resize(n int) {
	in.n, in.products, in.linear = n, linalg.Zeros(in.products, (n+1)*(n+1)), linalg.Zeros(in.linear, n+1)
	in.curves, in.ranges = slices.Grow(in.curves[:0], n)[:n], linalg.Zeros(in.ranges, n+1)
	in.face.resize(n)
}

func (in *inner) product(i, j int) float64 { return in.products[i*(in.n+1)+j] }

// clip confines variable i, and reports whether it has a value left.
func (in *inner) clip(i int, r bags.Range) bool {
	if i == in.n {
		return narrow(&in.ranges[i], exactly(1), number{}, r.Lower, r.Upper)
	}
	if r.Lower > in.ranges[i].Lower || r.Upper < in.ranges[i].Upper {
		in.curves[i].Clip(r.Lower, r.Upper)
		in.ranges[i].Lower, in.ranges[i].Upper = in.curves[i].Hull()
	}
	return in.curves[i].Len() > 0
}

// pose sets up the inner problem at the chosen integers, and reports whether it may be feasible.
func (s *step) pose(cost number) bool {
	in, first := &s.inner, len(s.values)
	in.constant, in.ranges[in.n] = cost, s.separator
	clear(in.linear)
	for _, t := range s.cost {
		if i, j := t.i-first, t.j-first; i >= 0 {
			in.products[i*(in.n+1)+j], in.products[j*(in.n+1)+i] = t.coef, t.coef
		} else if j >= 0 {
			in.linear[j].add(1, exactly(s.integerFactor(t)))
		}
	}
	if !s.poseCurves() {
		return false
	}
	for _, slot := range in.zeros {
		if !in.clip(slot-first, bags.Range{}) {
			return false
		}
	}
	width := in.n + 2
	in.lines, in.cells = in.lines[:0], linalg.Zeros(in.cells, width*len(s.rows))
	for k, r := range s.rows {
		if r.level >= 0 {
			continue
		}
		l := line{in.cells[k*width:][:width], r.Lower, r.Upper}
		l.coefs[in.n+1] = exactly(r.Body.Constant)
		for _, t := range r.terms {
			if t.j < first {
				l.coefs[in.n+1].add(s.integerFactor(t), exactly(s.x[t.j]))
			} else {
				l.coefs[t.j-first].add(1, exactly(s.integerFactor(t)))
			}
		}
		if !in.require(l) {
			return false
		}
	}
	in.dropSlackSides()
	return true
}

// poseCurves adds the children whose curves depend on the chosen integers.
func (s *step) poseCurves() bool {
	in := &s.inner
	in.atSeparator = nil
	for i := range in.n + 1 {
		if s.operands = s.operands[:0]; i < in.n {
			s.operands = append(s.operands, s.curves[i])
		}
		for k := range s.children {
			if c := &s.children[k]; c.continuous == len(s.values)+i && c.integers != nil {
				s.operands = append(s.operands, *s.entryOf(c))
			}
		}
		if len(s.operands) == 0 {
			continue
		}
		total := curve.Total(s.operands)
		if s.spend(len(s.children) + total.Len()*(4+caseWork*min(len(s.operands)-1, 8))); total.Len() == 0 {
			return false
		}
		if i == in.n {
			in.atSeparator = new(total)
			continue
		}
		c := &in.curves[i]
		c.Spans, c.Points = append(c.Spans[:0], total.Spans...), append(c.Points[:0], total.Points...)
		in.ranges[i].Lower, in.ranges[i].Upper = c.Hull()
	}
	return true
}

// require adds a line, or narrows a range if it has one variable. It reports whether it can hold.
func (in *inner) require(l line) bool {
	count, only := 0, in.n
	for i, coef := range l.coefs[:in.n+1] {
		if coef.vanishes() {
			l.coefs[i] = number{}
		} else {
			count, only = count+1, i
		}
	}
	if count > 1 {
		in.lines = append(in.lines, l)
		return l.lower <= l.upper
	}
	r := in.ranges[only]
	return narrow(&r, l.coefs[only], l.coefs[in.n+1], l.lower, l.upper) && in.clip(only, r)
}

// dropSlackSides removes the sides of lines that the ranges imply, and puts the equalities first.
func (in *inner) dropSlackSides() {
	kept := in.lines[:0]
	for _, l := range in.lines {
		least, most := l.coefs[in.n+1].value, l.coefs[in.n+1].value
		for i, r := range in.ranges {
			part := r.Times(l.coefs[i].value)
			least, most = least+part.Lower, most+part.Upper
		}
		if least >= l.lower {
			l.lower = math.Inf(-1)
		}
		if most <= l.upper {
			l.upper = math.Inf(1)
		}
		if l.lower == l.upper {
			kept = slices.Insert(kept, 0, l)
		} else if !math.IsInf(l.lower, -1) || !math.IsInf(l.upper, 1) {
			kept = append(kept, l)
		}
	}
	in.lines = kept
}

// slopes bounds what multiplies x[i] in the cost, over the ranges of the first count variables.
func (in *inner) slopes(i, count int) bags.Range {
	own := in.linear[i]
	r, size := bags.Range{Lower: own.value, Upper: own.value}, bags.Range{Lower: own.size, Upper: own.size}
	for j, other := range in.ranges[:count] {
		if j != i {
			part := other.Times(in.product(i, j))
			r = bags.Range{Lower: r.Lower + part.Lower, Upper: r.Upper + part.Upper}
			size = bags.Range{Lower: size.Lower + math.Abs(part.Lower), Upper: size.Upper + math.Abs(part.Upper)}
		}
	}
	return bags.Range{Lower: r.Lower - tolerance.Epsilon*size.Lower, Upper: r.Upper + tolerance.Epsilon*size.Upper}
}

// canMove reports whether no line stops x[i] from falling, and from rising.
func (in *inner) canMove(i int) (down, up bool) {
	down, up = true, true
	for _, l := range in.lines {
		floor, ceiling := !math.IsInf(l.lower, -1), !math.IsInf(l.upper, 1)
		if coef := l.coefs[i].value; coef > 0 {
			down, up = down && !floor, up && !ceiling
		} else if coef < 0 {
			down, up = down && !ceiling, up && !floor
		}
	}
	return down, up
}

// prune drops the values that are never needed. The best x[i] falls as its slope rises, so no value is
// needed beyond the best for the least slope, if x[i] may fall; and likewise on the other side.
func (in *inner) prune() {
	for range 2 {
		for i := range in.n {
			down, up := in.canMove(i)
			slopes, keep := in.slopes(i, in.n+1), in.ranges[i]
			if keep.Lower == keep.Upper {
				continue
			}
			if down && !math.IsInf(slopes.Lower, 0) {
				if best := in.curves[i].Argmin(in.product(i, i), slopes.Lower); !math.IsInf(best, 0) {
					in.clip(i, bags.Range{Lower: keep.Lower, Upper: best})
				}
			}
			if up && !math.IsInf(slopes.Upper, 0) {
				if best := in.curves[i].Argmin(in.product(i, i), slopes.Upper); !math.IsInf(best, 0) {
					in.clip(i, bags.Range{Lower: best, Upper: keep.Upper})
				}
			}
		}
	}
}

// attained reports whether the least cost is sure to be attained for every t. It is if the cost does
// not fall along any variable's endless sides, or if it is strictly convex in the endless variables on
// the null space of the equalities.
func (in *inner) attained() bool {
	tame := true
	in.free = in.free[:0]
	for i := range in.n {
		spans, r := in.curves[i].Spans, in.ranges[i]
		in.pieces[i] = curve.Piece{A: math.Inf(1)}
		if math.IsInf(r.Upper, 1) {
			tame, in.pieces[i].A = tame && in.rises(i, &spans[len(spans)-1], 1), spans[len(spans)-1].A
		}
		if math.IsInf(r.Lower, -1) {
			tame, in.pieces[i].A = tame && in.rises(i, &spans[0], -1), min(in.pieces[i].A, spans[0].A)
		}
		if r.Unbounded() {
			in.free = append(in.free, i)
		}
	}
	in.active = in.active[:0]
	return tame || in.stationary()
}

// rises reports whether the cost stops falling as x[i] goes along its last piece in a direction,
// whatever the other variables are.
func (in *inner) rises(i int, tail *curve.Piece, direction float64) bool {
	a, b, _ := tail.Monomial()
	if a += in.product(i, i); a > 0 {
		return !math.IsInf(in.slopes(i, in.n).Times(direction).Lower, 0)
	}
	return a == 0 && direction*b+in.slopes(i, in.n+1).Times(direction).Lower >= 0
}
