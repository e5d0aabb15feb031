package branch

import (
	"cmp"
	"math"
	"slices"

	"cliquelab/solver/internal/tolerance"
)

const (
	// A range of more than vast typical sizes counts as open. It is split at outwards times its end, and
	// such a split counts openWeight times as much as one of a whole range.
	vast, outwards, openWeight = 1024, 8, 4
	// Any other is split the share towardsMiddle of the way from the point to its middle, and no nearer an
	// end than the share endMargin of its width.
	towardsMiddle, endMargin = 0.3, 0.1
	// The pseudocosts start as if a split of priorDistance had gained priorGain.
	priorGain, priorDistance = 0.001, 0.01
)

// half is one side of a split: a range for one variable.
type half struct {
	variable     int
	lower, upper float64
	// distance measures how much the half changes the relaxed point.
	distance float64
}

// split divides a box in two; the half that is likelier to hold a good point comes first.
type split struct {
	halves [2]half
	// keys index the halves' pseudocosts.
	keys     [2]int
	discrete bool
	// share is the part of the relaxation's error that the split addresses.
	share, score float64
}

func (h half) apply(b box) box {
	b = b.clone()
	b.lower[h.variable], b.upper[h.variable] = max(b.lower[h.variable], h.lower), min(b.upper[h.variable], h.upper)
	return b
}

func (s split) flipped() split {
	s.halves[0], s.halves[1], s.keys[0], s.keys[1] = s.halves[1], s.halves[0], s.keys[1], s.keys[0]
	return s
}

// discreteSplits lists the integers and pairs that x violates.
func (m *model) discreteSplits(b box, x, shares []float64) (splits []split) {
	n := len(m.variables)
	for i, v := range m.variables {
		floor := math.Floor(x[i])
		if f := x[i] - floor; v.integer && min(f, 1-f) > tolerance.Settled && floor >= b.lower[i] && floor < b.upper[i] {
			s := split{halves: [2]half{{i, -infinity, floor, f}, {i, floor + 1, infinity, 1 - f}}, keys: [2]int{2 * i, 2*i + 1}, discrete: true, share: shares[i]}
			if f > 0.5 {
				s = s.flipped()
			}
			splits = append(splits, s)
		}
	}
	for _, pair := range m.Pairs {
		i, j := pair[0], pair[1]
		if u, v := x[i]/m.size(i), x[j]/m.size(j); min(u, v) > tolerance.Settled*tolerance.Settled*max(u, v, 1) && b.upper[i] > 0 && b.upper[j] > 0 {
			s := split{keys: [2]int{2*n + i, 2*n + j}, discrete: true, share: min(shares[i], shares[j])}
			s.halves = [2]half{{i, 0, 0, u / (1 + u)}, {j, 0, 0, v / (1 + v)}}
			if v < u {
				s = s.flipped()
			}
			splits = append(splits, s)
		}
	}
	return splits
}

// rangeSplits lists a split of each variable with a share of the error.
func (m *model) rangeSplits(b box, x, shares []float64) (splits []split) {
	total := 0.0
	for _, share := range shares {
		total += share
	}
	for i, share := range shares {
		if !(share > 0) {
			continue
		}
		if s, ok := m.splitRange(b, i, x[i]); ok {
			s.share = share
			s.halves[0].distance *= share / total
			s.halves[1].distance *= share / total
			splits = append(splits, s)
		}
	}
	return splits
}

// splitRange splits variable i near x, or geometrically if its range is open or vast.
func (m *model) splitRange(b box, i int, x float64) (s split, ok bool) {
	v, lower, upper := m.variables[i], b.lower[i], b.upper[i]
	width, base := upper-lower, max(v.typical, lower, -upper)
	if !(width > tolerance.Resolution*max(lower, -upper, tolerance.Slight*m.size(i))) || v.node < 0 {
		return s, false
	}
	at := min(max((1-towardsMiddle)*x+towardsMiddle/2*(lower+upper), lower+endMargin*width), upper-endMargin*width)
	weight, upperFirst := math.Sqrt(width/min(m.root.upper[i]-m.root.lower[i], max(width, firstExtent*base))), x > at
	if width > vast*base {
		switch weight = openWeight; {
		case lower < 0 && upper > 0:
			at = 0
		case lower >= 0:
			at = outwards * base
		default:
			at = -outwards * base
		}
		if upperFirst = x > at; base > tolerance.Runaway*v.typical {
			return s, false
		}
	} else if v.integer {
		at = min(max(math.Round(x), lower), upper) + 0.5
		if 2*at > lower+upper+1 {
			at--
		}
		upperFirst = x > at
	}
	s = split{halves: [2]half{{i, -infinity, at, weight}, {i, at, infinity, weight}}, keys: [2]int{3*len(m.variables) + 2*i, 3*len(m.variables) + 2*i + 1}}
	if v.integer {
		at = min(math.Floor(at), upper-1)
		s.halves[0].upper, s.halves[1].lower = at, at+1
	}
	if upperFirst {
		s = s.flipped()
	}
	return s, true
}

// blindSplit is for a relaxed point that shows no fault and yet settles nothing. It takes an open
// pair, or else the widest range of an integer or of a factor.
func (m *model) blindSplit(b box, x []float64) (best split, ok bool) {
	for _, pair := range m.Pairs {
		if i, j := pair[0], pair[1]; b.upper[i] > 0 && b.upper[j] > 0 {
			return split{halves: [2]half{{variable: i}, {variable: j}}, discrete: true}, true
		}
	}
	widest := 0.0
	consider := func(i int) {
		s, can := m.splitRange(b, i, x[i])
		if s.discrete = m.variables[i].integer && b.upper[i]-b.lower[i] < infinity; can && s.halves[0].distance > widest {
			best, widest = s, s.halves[0].distance
		}
	}
	for i, v := range m.variables {
		if v.integer {
			consider(i)
		}
	}
	for _, t := range m.products {
		consider(t[0])
		consider(t[1])
	}
	best.halves[0].distance, best.halves[1].distance = 0, 0
	return best, widest > 0
}

// pseudocosts averages, for each half, the share of the gap that it closed per unit of distance.
type pseudocosts struct {
	gains, distances []float64
	counts           []int
	gain, distance   float64
}

func newPseudocosts(variables int) pseudocosts {
	n := 5 * variables // Two halves as an integer, one as a member of a pair, and two as a range.
	return pseudocosts{gains: make([]float64, n), distances: make([]float64, n), counts: make([]int, n), gain: priorGain, distance: priorDistance}
}

func (c *pseudocosts) record(key int, distance, gain float64) {
	if distance > 0 {
		c.gains[key], c.distances[key], c.counts[key] = c.gains[key]+gain, c.distances[key]+distance, c.counts[key]+1
		c.gain, c.distance = c.gain+gain, c.distance+distance
	}
}

// merit is the product rule; the floor keeps the order of distances when nothing gains.
func merit(s split, gains [2]float64) float64 {
	const floor = tolerance.Slight / 10
	return (gains[0] + floor*s.halves[0].distance) * (gains[1] + floor*s.halves[1].distance)
}

// rank sorts the splits by their expected merit, best first.
func (c *pseudocosts) rank(splits []split) {
	for k, s := range splits {
		var gains [2]float64
		for side, key := range s.keys {
			rate := c.gain / c.distance
			if c.counts[key] > 0 {
				rate = c.gains[key] / c.distances[key]
			}
			gains[side] = min(1, rate*s.halves[side].distance)
		}
		splits[k].score = merit(s, gains)
	}
	slices.SortStableFunc(splits, func(a, b split) int { return cmp.Compare(b.score, a.score) })
}
