package curve

import (
	"cmp"
	"math"
	"slices"

	"cliquelab/solver/internal/tolerance"
)

// Sum sets c to f + g. It shares no storage with them.
func (c *Curve) Sum(f, g *Curve) {
	c.Reset()
	first := 0
	for i := range f.Spans {
		p := &f.Spans[i]
		for first < len(g.Spans) && Before(g.Spans[first].To, p.From) {
			first++
		}
		for j := first; j < len(g.Spans) && !Before(p.To, g.Spans[j].From); j++ {
			q := &g.Spans[j]
			if from, to := max(p.From, q.From), min(p.To, q.To); from < to {
				c.Spans = append(c.Spans, combine(p, q, 1, from, to))
			} else {
				t := p.Clamp(from)
				c.Points = append(c.Points, Point(t, p.At(t)+q.At(q.Clamp(t))))
			}
		}
	}
	for _, pair := range [...][2]*Curve{{f, g}, {g, f}} {
		for _, p := range pair[0].Points {
			if value, found := pair[1].At(p.From); found != nil {
				c.Points = append(c.Points, Point(p.From, p.C+value))
			}
		}
	}
	c.dropPoints(0)
}

// Total returns the sum of at least one curve, and may overwrite the list. It adds them in a balanced
// order, since at a hub the sum has a piece for each.
func Total(curves []Curve) Curve {
	for ; len(curves) > 1; curves = curves[:(len(curves)+1)/2] {
		for k := 0; k < len(curves); k += 2 {
			sum := curves[k]
			if k+1 < len(curves) {
				sum = Curve{Spans: make([]Piece, 0, len(sum.Spans)+len(curves[k+1].Spans))}
				sum.Sum(&curves[k], &curves[k+1])
			}
			curves[k/2] = sum
		}
	}
	return curves[0]
}

// dropPoints sorts the points and drops those that are not below the rest by more than tie and
// rounding. It returns the most by which that raised the curve, rounding aside.
func (c *Curve) dropPoints(tie float64) (raised float64) {
	if len(c.Points) == 0 {
		return 0
	}
	slices.SortStableFunc(c.Points, func(p, q Piece) int { return cmp.Compare(p.From, q.From) })
	spans, kept := Curve{Spans: c.Spans}, c.Points[:0]
	for _, p := range c.Points {
		around, _ := spans.At(p.From)
		switch last := len(kept) - 1; {
		case around-p.C <= tie+tolerance.MessageCancel*math.Abs(p.C):
			raised = max(raised, min(around-p.C, tie))
		case last < 0 || !sliver(kept[last].From, p.From):
			kept = append(kept, p)
		case p.C < kept[last].C:
			kept[last] = p
		}
	}
	c.Points = kept
	return raised
}

// sliver reports whether only rounding can have set two finite numbers apart.
func sliver(from, to float64) bool {
	return to-from <= tolerance.MessageSliver*math.Abs(from) && !math.IsInf(from, 0)
}
