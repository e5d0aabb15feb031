package curve

import (
	"math"
	"slices"
	"sort"
)

// Envelope is the least of the pieces that were offered, to within Raised.
type Envelope struct {
	Curve
	// Tie is how much a piece must gain to be taken.
	Tie float64
	// Raised bounds how far the curve lies above the least of the pieces.
	Raised float64
	// Work counts the pieces that were compared.
	Work    int
	scratch []Piece
}

// Offer lowers the envelope to p, and reports whether any of p was taken. Tags must differ.
func (e *Envelope) Offer(p Piece) (taken bool) {
	if p.From == p.To || sliver(p.From, p.To) {
		t, value := p.Least()
		return e.offerPoint(t, value, p.Tag)
	}
	first := sort.Search(len(e.Spans), func(k int) bool { return e.Spans[k].To > p.From })
	last, reached := first, p.From
	e.scratch = e.scratch[:0]
	for ; last < len(e.Spans) && e.Spans[last].From < p.To; last++ {
		old := &e.Spans[last]
		if reached < old.From {
			e.push(&p, reached, old.From)
			taken = true
		}
		from, to := max(old.From, p.From), min(old.To, p.To)
		e.push(old, old.From, from)
		taken = e.pushLesser(old, &p, from, to) || taken
		e.push(old, to, old.To)
		reached = to
	}
	e.Work += 1 + last - first
	if reached < p.To {
		e.push(&p, reached, p.To)
		taken = true
	}
	if taken {
		e.Spans = slices.Replace(e.Spans, first, last, e.scratch...)
	}
	return taken
}

func (e *Envelope) offerPoint(t, value float64, tag int) bool {
	if present, _ := e.At(t); present-value <= e.Tie {
		e.Raised = max(e.Raised, present-value)
		return false
	}
	p := Point(t, value)
	p.Tag = tag
	at := sort.Search(len(e.Points), func(k int) bool { return e.Points[k].From >= t })
	if at < len(e.Points) && e.Points[at].From == t {
		e.Points[at] = p
	} else {
		e.Points = slices.Insert(e.Points, at, p)
	}
	return true
}

func (e *Envelope) push(p *Piece, from, to float64) {
	if from >= to {
		return
	}
	if last := len(e.scratch) - 1; last >= 0 && e.scratch[last].Tag == p.Tag && e.scratch[last].To == from {
		e.scratch[last].To = to
		return
	}
	part := *p
	part.From, part.To = from, to
	e.scratch = append(e.scratch, part)
}

// pushLesser pushes the lesser of two pieces on [from, to], and reports whether p had a part in it.
func (e *Envelope) pushLesser(old, p *Piece, from, to float64) (taken bool) {
	difference := combine(p, old, -1, from, to)
	if _, least := difference.Least(); least >= -e.Tie {
		e.Raised = max(e.Raised, -least)
		e.push(old, from, to)
		return false
	}
	left, right := difference.roots()
	for _, cut := range [...]float64{left, right, to} {
		if !(cut > from && cut <= to) {
			continue
		}
		part := difference
		part.From, part.To = from, cut
		// Between roots the sign is constant, and the ends are where it cannot be read.
		if _, least := part.Least(); least < -e.Tie && part.At(inside(from, cut)) < 0 {
			e.push(p, from, cut)
			taken = true
		} else {
			e.Raised = max(e.Raised, min(-least, e.Tie))
			e.push(old, from, cut)
		}
		from = cut
	}
	return taken
}

// roots returns the places where the formula changes sign, in order, with NaN for one that is missing.
func (p *Piece) roots() (left, right float64) {
	discriminant := p.B*p.B - 4*p.A*p.C
	switch {
	case p.A == 0:
		return p.Centre - p.C/p.B, math.NaN()
	case discriminant <= 0:
		return math.NaN(), math.NaN()
	}
	q := -(p.B + math.Copysign(math.Sqrt(discriminant), p.B)) / 2
	return p.Centre + min(q/p.A, p.C/q), p.Centre + max(q/p.A, p.C/q)
}

// inside returns a point well within a range.
func inside(from, to float64) float64 {
	switch {
	case math.IsInf(from, -1) && math.IsInf(to, 1):
		return 0
	case math.IsInf(from, -1):
		return to - 1 - math.Abs(to)
	case math.IsInf(to, 1):
		return from + 1 + math.Abs(from)
	}
	return from/2 + to/2
}

// Simplify sets c to f with fewer pieces: neighbours share a formula where theirs differ by at most
// tie. It returns a bound on how far c lies above f.
func (c *Curve) Simplify(f *Curve, tie float64) (raised float64) {
	c.Spans, c.Points = c.Spans[:0], append(c.Points[:0], f.Points...)
	// drift bounds how far the last span already lies from those that it replaced.
	drift := 0.0
	for _, p := range f.Spans {
		if sliver(p.From, p.To) {
			c.Points = append(c.Points, Point(p.Least()))
			continue
		}
		if n := len(c.Spans); n > 0 && sliver(c.Spans[n-1].To, p.From) {
			last := &c.Spans[n-1]
			if d := distance(last, &p, p.From, p.To); d <= tie {
				last.To, drift, raised = p.To, max(drift, d), max(raised, d)
				continue
			}
			if d := drift + distance(last, &p, last.From, last.To); d <= tie {
				p.From, drift, raised = last.From, d, max(raised, d)
				*last = p
				continue
			}
		}
		c.Spans, drift = append(c.Spans, p), 0
	}
	return raised + c.dropPoints(tie)
}

// distance is the most by which two formulas differ on [from, to].
func distance(p, q *Piece, from, to float64) float64 {
	above, below := combine(p, q, -1, from, to), combine(q, p, -1, from, to)
	_, a := above.Least()
	_, b := below.Least()
	return max(-a, -b)
}
