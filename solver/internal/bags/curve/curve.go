// Package curve has piecewise quadratic functions of one variable, with jumps, holes and isolated
// points: what a subtree passes up through one continuous separator.
package curve

import (
	"math"
	"sort"

	"cliquelab/solver/internal/tolerance"
)

// Piece is C + B d + A d² for t from From to To, where d = t - Centre. The centre is the point nearest
// to 0 of a range that holds the piece, so a far or steep piece costs no digits elsewhere.
type Piece struct {
	From, To, Centre float64
	A, B, C          float64
	// Tag is the caller's. Pieces with the same tag have the same formula.
	Tag int
}

// Point is the piece with one value at t.
func Point(t, value float64) Piece { return Piece{From: t, To: t, Centre: t, C: value} }

// At evaluates the formula, inside the piece or not.
func (p *Piece) At(t float64) float64 {
	d := t - p.Centre
	return p.C + d*(p.B+d*p.A)
}

// Clamp returns the point of the piece nearest to t.
func (p *Piece) Clamp(t float64) float64 {
	if t < p.From {
		return p.From
	}
	if t > p.To {
		return p.To
	}
	return t
}

// Monomial returns the coefficients of a t² + b t + c.
func (p *Piece) Monomial() (a, b, c float64) { return p.A, p.B - 2*p.A*p.Centre, p.At(0) }

// combine returns p + sign q on [from, to].
func combine(p, q *Piece, sign, from, to float64) Piece {
	r := Piece{From: from, To: to, A: p.A + sign*q.A}
	r.Centre = r.Clamp(0)
	r.B = p.B + 2*p.A*(r.Centre-p.Centre) + sign*(q.B+2*q.A*(r.Centre-q.Centre))
	r.C = p.At(r.Centre) + sign*q.At(r.Centre)
	return r
}

// Least returns the piece's least value and a place for it. Both are infinite if it falls without end.
func (p *Piece) Least() (t, value float64) {
	switch {
	case p.A > 0:
		t = p.Clamp(p.Centre - p.B/(2*p.A))
	case p.A == 0 && p.B == 0:
		t = p.Clamp(0)
	case math.IsInf(p.To, 1) && (p.A < 0 || p.B < 0):
		return p.To, math.Inf(-1)
	case math.IsInf(p.From, -1) && (p.A < 0 || p.B > 0):
		return p.From, math.Inf(-1)
	case p.A == 0 && p.B > 0 || p.A < 0 && p.At(p.From) <= p.At(p.To):
		t = p.From
	default:
		t = p.To
	}
	return t, p.At(t)
}

// Before reports whether a lies before b by more than rounding could explain.
func Before(a, b float64) bool {
	return a < b && (b-a > tolerance.MessageTouch*math.Abs(a) || math.IsInf(a, -1))
}

// Curve is the least of its pieces, and infinite where it has none. Both lists are in increasing
// order. Spans have a positive length and meet at most at their ends; Points have none.
type Curve struct{ Spans, Points []Piece }

// Len counts the pieces.
func (c *Curve) Len() int { return len(c.Spans) + len(c.Points) }

// Reset empties c, and keeps its storage.
func (c *Curve) Reset() { c.Spans, c.Points = c.Spans[:0], c.Points[:0] }

// Append adds a piece that lies after those of its kind.
func (c *Curve) Append(p Piece) {
	if p.From < p.To {
		c.Spans = append(c.Spans, p)
	} else {
		c.Points = append(c.Points, p)
	}
}

// Clone returns a copy in one allocation.
func (c *Curve) Clone() Curve {
	all, n := append(append(make([]Piece, 0, c.Len()), c.Spans...), c.Points...), len(c.Spans)
	return Curve{all[:n:n], all[n:]}
}

// Hull returns the ends of the curve. They cross if it is empty.
func (c *Curve) Hull() (from, to float64) {
	from, to = math.Inf(1), math.Inf(-1)
	for _, list := range [...][]Piece{c.Spans, c.Points} {
		if len(list) > 0 {
			from, to = min(from, list[0].From), max(to, list[len(list)-1].To)
		}
	}
	return from, to
}

// At returns the value at t and the piece that gives it, or infinity and nil.
func (c *Curve) At(t float64) (value float64, best *Piece) {
	value = math.Inf(1)
	for _, list := range [...][]Piece{c.Spans, c.Points} {
		for k := firstReaching(list, t); k < len(list) && !Before(t, list[k].From); k++ {
			if v := list[k].At(list[k].Clamp(t)); v < value {
				value, best = v, &list[k]
			}
		}
	}
	return value, best
}

// firstReaching returns the index of the first piece that does not end before t.
func firstReaching(list []Piece, t float64) int {
	return sort.Search(len(list), func(k int) bool { return !Before(list[k].To, t) })
}

// Clip confines c to [from, to], in place.
func (c *Curve) Clip(from, to float64) {
	if Before(to, from) {
		c.Reset()
		return
	}
	to = max(from, to)
	limits, spans, points := Piece{From: from, To: to}, c.Spans[:0], c.Points[:0]
	for _, p := range c.Points {
		if !Before(p.From, from) && !Before(to, p.From) {
			points = append(points, p)
		}
	}
	for _, p := range c.Spans {
		switch {
		case p.To > from && p.From < to && from < to:
			p.From, p.To = max(p.From, from), min(p.To, to)
			spans = append(spans, p)
		case !Before(p.To, from) && !Before(to, p.From):
			t := limits.Clamp(p.From)
			points = append(points, Point(t, p.At(p.Clamp(t))))
		}
	}
	c.Spans, c.Points = spans, points
	c.dropPoints(0)
}

// Argmin returns a place where c(t) + a t² + b t is least, which is infinite if that falls without
// end. Each value is lowered by its rounding, so that a far place is not passed over in error.
func (c *Curve) Argmin(a, b float64) (best float64) {
	least, added := math.Inf(1), Piece{A: a, B: b}
	for _, list := range [...][]Piece{c.Spans, c.Points} {
		for k := range list {
			sum := combine(&list[k], &added, 1, list[k].From, list[k].To)
			t, value := sum.Least()
			if math.IsInf(t, 0) {
				return t
			}
			if value -= tolerance.MessageCancel * (math.Abs(a*t*t) + math.Abs(b*t)); value < least {
				best, least = t, value
			}
		}
	}
	return best
}
