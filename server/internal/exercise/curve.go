package exercise

import (
	"fmt"
	"math/big"
)

// The exercises on curves are solved by hand in fractions, so no solver has a say in them.
func curveVariant(r *random, level int) (Variant, error) {
	names := []string{"u", "v", "w", "x", "y", "z"} // None reads as a word in a sentence.
	shuffle(r, names)
	v := Variant{Worked: Solution{Answer: Answer{}}, Key: key{Numbers: map[string]numberKey{}}}
	c := curveLeaf{k: names[0], y: names[1]}
	[Levels]func(*random, *Variant){c.table, c.pieces, c.kink}[level-1](r, &v)
	v.Worked.Algebra = v.Asked.Algebra
	return v, nil
}

// curveLeaf costs a y² + (b + c k) y for 0 <= y <= top, where k is the separator.
type curveLeaf struct {
	k, y         string
	a, b, c, top int
}

func (l curveLeaf) terms() []term {
	return []term{product(l.a, l.y, l.y), product(l.c, l.k, l.y), linear(l.b, l.y)}
}

func (l curveLeaf) cost(t, y *big.Rat) *big.Rat {
	return mul(y, add(mul(whole(l.a), y), add(whole(l.b), mul(whole(l.c), t))))
}

func (l curveLeaf) vertex(t *big.Rat) *big.Rat {
	return quo(add(whole(l.b), mul(whole(l.c), t)), whole(-2*l.a))
}

// best is the minimiser of a convex leaf.
func (l curveLeaf) best(t *big.Rat) *big.Rat {
	switch y := l.vertex(t); {
	case y.Sign() < 0:
		return whole(0)
	case y.Cmp(whole(l.top)) > 0:
		return whole(l.top)
	default:
		return y
	}
}

// askValue asks for φ(t) of a convex leaf, and tells how it is found.
func (l curveLeaf) askValue(v *Variant, name string, at int) *big.Rat {
	t := whole(at)
	y := l.best(t)
	phi := l.cost(t, y)
	v.askNumber(Field{Name: name, Label: fmt.Sprintf("The value φ(%d)", at)},
		exactly(phi, "curve-value", slip{l.cost(t, l.vertex(t)), "ignored-bound"}, slip{y, "curve-minimiser"}))
	v.Worked.Steps = append(v.Worked.Steps, fmt.Sprintf("At %s = %d the leaf costs %s. Its vertex is at %s, so the best feasible point is %s = %s, and φ(%d) is %s.",
		l.k, at, typeset(sum(product(l.a, l.y, l.y), linear(l.b+l.c*at, l.y))), show(l.vertex(t)), l.y, show(y), at, show(phi)))
	return phi
}

func (l curveLeaf) pose(v *Variant, own []term, row, task string) {
	v.Asked.Algebra = problemText([][]term{own, l.terms()}, []string{fmt.Sprint(l.y, " <= ", l.top)}) + row + "\n"
	v.Asked.Prompt = []string{fmt.Sprintf(
		"All variables are nonnegative. The terms with %s form a leaf, with the separator %s. The leaf passes up φ(t), the least value of those terms when %s = t.",
		l.y, l.k, l.k), task}
}

func (l curveLeaf) table(r *random, v *Variant) {
	l.a, l.top = r.between(1, 3), r.between(2, 4)
	l.b, l.c = -2*l.a*r.between(1, l.top), l.a*r.nonzero(5)
	price := r.nonzero(9)
	l.pose(v, []term{linear(price, l.k)}, "binary "+l.k,
		"The separator is binary, so φ is a table with two entries. Give both, and then the optimal value of the whole problem.")
	off, on := l.askValue(v, "off", 0), l.askValue(v, "on", 1)
	low, high := lesser(off, add(on, whole(price)))
	unpriced, _ := lesser(off, on)
	v.askNumber(Field{Name: "value", Label: "The optimal value"}, exactly(low, "optimal-value", slip{unpriced, "ignored-parent"}, slip{high, "other-piece"}))
	v.Worked.Steps = append(v.Worked.Steps, fmt.Sprintf("The parent adds its own cost: %s = 0 gives %s, and %s = 1 gives %s. The optimal value is the lesser, %s.",
		l.k, show(off), l.k, show(add(on, whole(price))), show(low)))
	v.HintList = []string{
		fmt.Sprintf("Put %s = 0 into the leaf's terms, and then %s = 1. Each leaves a parabola in %s.", l.k, l.k, l.y),
		"A parabola is least at its vertex if that is feasible, and otherwise at the nearer bound.",
		fmt.Sprintf("The term in %s alone belongs to the parent. Add it to each entry of the table, and take the lesser sum.", l.k),
	}
}

func (l curveLeaf) pieces(r *random, v *Variant) {
	pull, first := r.between(1, 2), r.between(1, 5)
	l.a, l.top = r.between(1, 3), 2*r.between(1, 3)
	l.b, l.c = 2*l.a*pull*first, -2*l.a*pull // The vertex is pull (t - first).
	second := first + l.top/pull
	l.pose(v, []term{product(r.between(1, 9), l.k, l.k)}, fmt.Sprint("  ", l.k, " <= 15"),
		"The curve φ has three pieces: it is constant, then a parabola, and then a straight line. Give the two values of t at which the pieces meet, and two values of φ.")
	v.askNumber(Field{Name: "first", Label: "The parabola begins at t"}, exactly(whole(first), "breakpoint", slip{whole(second), "other-breakpoint"}))
	v.askNumber(Field{Name: "second", Label: "The straight line begins at t"},
		exactly(whole(second), "breakpoint", slip{whole(first), "other-breakpoint"}, slip{add(whole(first), ratio(l.top, 2*pull)), "vertex-factor"}))
	v.Worked.Steps = []string{
		fmt.Sprintf("For a fixed t the leaf is a parabola in %s, with its vertex at %s.", l.y, typeset(sum(linear(pull, "t"), linear(-pull*first, constant)))),
		fmt.Sprintf("The vertex reaches 0 at t = %d, and the bound %d at t = %d. Before that range %s = 0 and φ is 0; after it %s = %d and φ is linear.", first, l.top, second, l.y, l.y, l.top),
	}
	v.Worked.Plot = plotOf("The curve φ against t, with the points where its pieces meet.", second+3,
		func(t *big.Rat) *big.Rat { return l.cost(t, l.best(t)) }, whole(first), whole(second))
	l.askValue(v, "early", r.between(first+1, second))
	l.askValue(v, "late", second+r.between(1, 3))
	v.HintList = []string{
		fmt.Sprintf("Treat t as a number, and find the vertex of the parabola in %s.", l.y),
		"The pieces meet where the vertex reaches a bound.",
		fmt.Sprintf("Where the vertex lies beyond a bound, %s stays on that bound.", l.y),
	}
}

// kink has a concave leaf, so φ(t) = min(0, slope (t - at)), and the parent adds (t - centre)².
// The sum has a local minimum on each side of the kink.
func (l curveLeaf) kink(r *random, v *Variant) {
	var at, centre, slope int
	var left, leftValue *big.Rat
	for {
		l.a, l.c, l.top, at = -r.between(1, 3), r.between(1, 4), r.between(2, 4), r.between(3, 9)
		l.b, slope, centre = -l.a*l.top-l.c*at, l.c*l.top, at+r.between(1, 3)
		left = sub(whole(centre), ratio(slope, 2))
		leftValue = add(ratio(slope*slope, 4), mul(whole(slope), sub(left, whole(at))))
		if left.Sign() > 0 && left.Cmp(whole(at)) < 0 && leftValue.Sign() != 0 {
			break
		}
	}
	leftValue, rightValue := sub(leftValue, whole(centre*centre)), whole(-centre*centre)
	best, other := left, whole(centre)
	low, high := lesser(leftValue, rightValue)
	if low == rightValue {
		best, other = other, best
	}
	own := []term{product(1, l.k, l.k), linear(-2*centre, l.k)}
	l.pose(v, own, fmt.Sprint("  ", l.k, " <= 15"),
		"This leaf is concave, and its curve has a kink. Find the kink. Then add the parent's own terms to the curve, and solve the whole problem.")
	v.askNumber(Field{Name: "kink", Label: "The kink is at t"}, exactly(whole(at), "breakpoint", slip{ratio(-l.b, l.c), "ignored-square"}))
	v.askNumber(Field{Name: "best", Label: "The optimal " + l.k}, exactly(best, "curve-point", slip{other, "other-piece"}))
	v.askNumber(Field{Name: "value", Label: "The optimal value"}, exactly(low, "optimal-value", slip{high, "other-piece"}))
	v.Worked.Plot = plotOf("The parent's terms plus φ against t, with the kink between the two local minima.", centre+2, func(t *big.Rat) *big.Rat {
		phi, _ := lesser(whole(0), l.cost(t, whole(l.top)))
		return add(phi, mul(t, sub(t, whole(2*centre))))
	}, left, whole(at), whole(centre))
	v.Worked.Steps = []string{
		fmt.Sprintf("A concave parabola is least at an end. The end %s = 0 costs 0, and the end %s = %d costs %s.",
			l.y, l.y, l.top, typeset(sum(linear(slope, "t"), linear(-slope*at, constant)))),
		fmt.Sprintf("The curve φ is the lower of these two lines, which cross at t = %d.", at),
		fmt.Sprintf("The parent adds %s. Left of the kink the sum is least at %s = %s, where it is %s. Right of the kink it is least at %s = %d, where it is %s.",
			typeset(sum(own...)), l.k, show(left), show(leftValue), l.k, centre, show(rightValue)),
		fmt.Sprintf("So the optimal value is %s, at %s = %s. The other point is only a local minimum.", show(low), l.k, show(best)),
	}
	v.HintList = []string{
		fmt.Sprintf("The square of %s has a negative coefficient, so the best %s is one of its two bounds.", l.y, l.y),
		"Each bound gives a line in t. The curve is the lower of the two, and its kink is where they cross.",
		"Minimise the parent's terms plus φ on each side of the kink, and compare the two.",
	}
}

// plotOf samples f from 0 to end, at steps that meet every whole number.
func plotOf(caption string, end int, f func(*big.Rat) *big.Rat, marks ...*big.Rat) *Plot {
	const steps = 4
	point := func(t *big.Rat) [2]float64 { return [2]float64{float(t), float(f(t))} }
	return &Plot{caption, mapped(upTo(steps*end+1), func(i int) [2]float64 { return point(ratio(i, steps)) }), mapped(marks, point)}
}

// lesser returns its arguments in rising order.
func lesser(a, b *big.Rat) (low, high *big.Rat) {
	if a.Cmp(b) > 0 {
		return b, a
	}
	return a, b
}
