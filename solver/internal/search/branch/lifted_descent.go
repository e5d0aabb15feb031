package branch

import (
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
)

// change gives a node a new value.
type change struct {
	node  int
	value float64
}

func (o *rounder) set(c change) {
	if step := c.value - o.x[c.node]; step != 0 {
		linalg.LongAddScaled(o.slope, step, o.p.Q[c.node*o.p.N:][:o.p.N])
		o.work += int64(o.p.N / 4)
	}
	if o.x[c.node] = c.value; c.value > 0 {
		for _, k := range o.rowsOf[c.node] {
			o.holder[k] = c.node
		}
	}
}

// descend makes improving moves until there are none: a coordinate to its best value, or a binary
// turned on in exchange for those in its way.
func (o *rounder) descend() {
	const passes, negligible = 100, 1e-14
	for pass, moved := 0, true; moved && pass < passes; pass++ {
		moved = false
		least := negligible * linalg.AbsDot(o.x, o.slope)
		for _, i := range o.variables {
			o.work += int64(60 + len(o.rivals[i]))
			if o.propose(i); o.gain() > least && o.allowed() {
				for _, c := range o.move {
					o.set(c)
				}
				moved = true
			}
		}
	}
}

// propose sets move for variable i. The rows that it touches still choose one binary each.
func (o *rounder) propose(i int) {
	o.move = o.move[:0]
	switch rows := o.rowsOf[i]; {
	case o.height[i] == 0:
		o.move = append(o.move, change{i, o.bestValue(i)})
	case len(rows) > 0 && o.x[i] > 0, len(rows) > 2:
	case o.x[i] > 0:
		o.move = append(o.move, change{i, 0})
	case len(rows) == 0:
		o.move = append(o.move, change{i, o.height[i]})
		for _, j := range o.rivals[i] {
			if o.x[j] > 0 && len(o.rowsOf[j]) == 0 {
				o.move = append(o.move, change{j, 0})
			}
		}
	case len(rows) == 1:
		if a := o.holder[rows[0]]; len(o.rowsOf[a]) == 1 {
			o.move = append(o.move, change{i, o.height[i]}, change{a, 0})
		}
	default:
		// In an assignment, a and b each leave one more row empty, and j fills both.
		a, b := o.holder[rows[0]], o.holder[rows[1]]
		if len(o.rowsOf[a]) != 2 || len(o.rowsOf[b]) != 2 || a == b {
			return
		}
		left := [2]int{o.rowsOf[a][0] + o.rowsOf[a][1] - rows[0], o.rowsOf[b][0] + o.rowsOf[b][1] - rows[1]}
		if j, ok := o.crossing[left]; ok {
			o.move = append(o.move, change{i, o.height[i]}, change{j, o.height[j]}, change{a, 0}, change{b, 0})
		}
	}
}

// bestValue minimises along the coordinate of a variable that has only its bounds.
func (o *rounder) bestValue(i int) float64 {
	lower, upper, curvature := o.region.lower[i], o.region.upper[i], o.p.Q[i*o.p.N+i]
	if curvature <= 0 {
		if 2*o.slope[i]+curvature*(lower+upper-2*o.x[i]) < 0 {
			return upper
		}
		return lower
	}
	v := min(max(o.x[i]-o.slope[i]/curvature, lower), upper)
	if o.p.Integer[i] {
		return math.Round(v)
	}
	return v
}

// gain returns the fall of the objective under the move.
func (o *rounder) gain() (total float64) {
	for _, c := range o.move {
		rate := 2 * o.slope[c.node]
		for _, d := range o.move {
			rate += o.p.Q[c.node*o.p.N+d.node] * (d.value - o.x[d.node])
		}
		total -= rate * (c.value - o.x[c.node])
	}
	return total
}

// allowed reports whether the move keeps to the region and the pairs.
func (o *rounder) allowed() bool {
	on := func(j int) bool {
		if at := slices.IndexFunc(o.move, func(c change) bool { return c.node == j }); at >= 0 {
			return o.move[at].value > 0
		}
		return o.x[j] > 0
	}
	return !slices.ContainsFunc(o.move, func(c change) bool {
		outside := c.value < o.region.lower[c.node] || c.value > o.region.upper[c.node]
		return outside || c.value > 0 && slices.ContainsFunc(o.rivals[c.node], on)
	})
}
