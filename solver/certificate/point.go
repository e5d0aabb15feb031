package certificate

import (
	"container/heap"
	"fmt"
	"math"
	"math/big"
)

const (
	// A coefficient stays exact up to exactBits, and is then rounded up to roundedBits.
	exactBits, roundedBits = 4096, 256
	// maxExponent keeps a product of two nodes within the range of a big.Float.
	maxExponent = 1 << 28
	// maxResidual is the residual beyond which a point is simply wrong.
	maxResidual = 1e-6
	// residualFloor keeps the residual of a constraint whose terms all vanish from being 0/0.
	residualFloor = 1e-3
)

// point holds the nodes that are not zero, ranked in the order in which they were set.
type point struct {
	*checker
	// rank is 1 for node 1, and 0 for a node that is zero.
	rank  map[int]int
	links []link
}

// link says that a node is ratio times the node of rank parent, which is positive.
type link struct {
	node, parent int
	ratio        *big.Rat
	// near is the node's value in floating point. It serves the residual alone.
	near *big.Float
}

func (k *checker) readPoint(given *Point) *point {
	x := &point{k, map[int]int{1: 1}, []link{{near: new(big.Float)}, {node: 1, near: near(one)}}}
	for _, patch := range given.Patches {
		if k.free(k.node(patch.Separator)) {
			refuse("node %d is free, so it cannot be a separator", patch.Separator)
		}
		// A separator that is not set yet is zero for good.
		parent := x.rank[patch.Separator]
		x.rank[patch.Separator] = parent
		for _, t := range patch.Values {
			ratio := k.number(t.Value)
			if _, set := x.rank[k.node(t.Node)]; set {
				refuse("node %d is set twice, or after its use as a separator", t.Node)
			}
			if ratio.Sign() < 0 && !k.free(t.Node) {
				refuse("node %d is negative", t.Node)
			}
			if x.rank[t.Node] = 0; parent != 0 && ratio.Sign() != 0 {
				value := near(ratio)
				if exponent := value.Mul(value, x.links[parent].near).MantExp(nil); max(exponent, -exponent) > maxExponent {
					refuse("node %d is beyond 2 to the power of plus or minus %d", t.Node, maxExponent)
				}
				x.rank[t.Node] = len(x.links)
				x.links = append(x.links, link{t.Node, parent, ratio, value})
			}
		}
	}
	return x
}

func near(r *big.Rat) *big.Float { return new(big.Float).SetPrec(roundedBits).SetRat(r) }

// above returns an upper bound on scale times the sum of the terms, by Horner's rule from the
// leaves up. With signOnly it returns that bound divided by some positive number.
func (x *point) above(terms []monomial, scale *big.Rat, signOnly bool) *big.Rat {
	f, queue := form{}, new(latestFirst)
	push := func(i, j int, c *big.Rat) {
		at := pairOf(i, j)
		if old := f[at]; old != nil {
			f[at] = x.store(x.add(old, c), old)
		} else if at.i > 0 && c.Sign() != 0 {
			f[at] = x.store(c, nil)
			heap.Push(queue, at)
		}
	}
	for _, t := range terms {
		push(x.rank[t.i], x.rank[t.j], x.mul(scale, t.c))
	}
	for queue.Len() > 0 {
		at := heap.Pop(queue).(pair)
		c, later := f[at], x.links[at.j]
		delete(f, at)
		x.release(c)
		positive := x.signed(pairOf(x.links[at.i].node, later.node))
		if queue.Len() == 0 && (at.j == 1 || signOnly && positive) {
			return c
		}
		if positive && bits(c) > exactBits {
			c, _ = new(big.Float).SetPrec(roundedBits).SetMode(big.ToPositiveInf).SetRat(c).Rat(nil)
		}
		push(at.i, later.parent, x.mul(c, later.ratio))
	}
	return new(big.Rat)
}

// judge tests integrality and the given constraints, which are the problem's own, and values the point.
func (x *point) judge(constraints []constraint, name func(n int) string, maximize bool) *PointReport {
	report := &PointReport{Feasible: true}
	violated := func(residual float64, place string) {
		// What fails the exact test never has the residual 0.
		if residual = max(residual, math.SmallestNonzeroFloat64); residual > report.Residual {
			*report = PointReport{Residual: residual, Worst: place}
		}
	}
	for n, c := range constraints {
		if x.above(c.terms, one, true).Sign() > 0 || !c.inequality && x.above(c.terms, minusOne, true).Sign() > 0 {
			violated(x.residual(c), name(n))
		}
	}
	for i, node := range x.p.Nodes {
		if !node.Integer {
			continue
		}
		alone := []monomial{{pair{1, i + 1}, one}}
		v := x.above(alone, one, false)
		if !v.IsInt() || v.Cmp(neg(x.above(alone, minusOne, false))) != 0 {
			part, _ := new(big.Rat).SetFrac(new(big.Int).Mod(v.Num(), v.Denom()), v.Denom()).Float64()
			violated(min(part, 1-part), fmt.Sprint("the integrality of node ", i+1))
		}
	}
	if report.Residual > maxResidual {
		refuse("it breaks %s, with a residual of %.3g", report.Worst, report.Residual)
	}
	report.Objective = *newEnd(x.above(x.objective, one, false), true, maximize)
	return report
}

func (x *point) residual(c constraint) float64 {
	sum, size := near(nought), near(nought).SetFloat64(residualFloor)
	for _, t := range c.terms {
		v := near(t.c)
		v.Mul(v, x.links[x.rank[t.i]].near).Mul(v, x.links[x.rank[t.j]].near)
		addNear(sum, v)
		addNear(size, v.Abs(v))
	}
	residual, _ := sum.Quo(sum, size).Float64()
	if c.inequality {
		return residual
	}
	return math.Abs(residual)
}

// addNear adds v to sum. Float.Add alone would align them, however far apart their exponents are.
func addNear(sum, v *big.Float) {
	switch gap := sum.MantExp(nil) - v.MantExp(nil); {
	case sum.Sign() == 0 || v.Sign() != 0 && gap < -2*roundedBits:
		sum.Set(v)
	case gap <= 2*roundedBits:
		sum.Add(sum, v)
	}
}

// latestFirst is a heap of monomials over ranks.
type latestFirst []pair

func (h latestFirst) Len() int           { return len(h) }
func (h latestFirst) Less(a, b int) bool { return comparePairs(h[a], h[b]) > 0 }
func (h latestFirst) Swap(a, b int)      { h[a], h[b] = h[b], h[a] }
func (h *latestFirst) Push(at any)       { *h = append(*h, at.(pair)) }

func (h *latestFirst) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
