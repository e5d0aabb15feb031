// Package sweep follows the QOP, CPP and DNN values along a parameter, and brackets the places where
// the gap, an exactness rule or a finite optimum comes or goes.
package sweep

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

const (
	// MostPoints bounds the even grid, and mostRefined the points that bisection adds to it.
	MostPoints, mostRefined = 201, 120
	// resolution is the width of a finished bracket as a share of the range: a tenth of a pixel of a plot.
	resolution = 1e-4
)

// Range is where to look: at so many Points, at least 2, from From up to To.
type Range struct {
	From    float64 `json:"from"`
	To      float64 `json:"to"`
	Integer bool    `json:"integer"`
	Points  int     `json:"-"`
}

// Sweep has its points and its changes in increasing order.
type Sweep struct {
	Range
	Points  []Point  `json:"points"`
	Changes []Change `json:"changes"`
	// Stopped says that a limit left a point unsolved or a bracket wide.
	Stopped bool `json:"stopped"`
}

// Run solves the grid from coarse to fine, so that a sweep cut short still spans the range, and then
// bisects the widest bracket in turn. It solves no more once spent is true.
func Run(r Range, solve func(at float64) Point, spent func() bool) Sweep {
	grid := r.grid()
	s := Sweep{Range: r, Points: make([]Point, len(grid))}
	for _, i := range coarseToFine(len(grid)) {
		if s.Stopped = s.Stopped || spent(); s.Stopped {
			s.Points[i] = Unknown(grid[i], "The sweep ran out of time before this point.")
		} else {
			s.Points[i] = solve(grid[i])
		}
	}
	for added := 0; ; added++ {
		s.Changes = changes(s.Points)
		i, at := s.nextSplit()
		if i < 0 {
			return s
		}
		if s.Stopped = s.Stopped || added == mostRefined || spent(); s.Stopped {
			return s
		}
		s.Points = slices.Insert(s.Points, i+1, solve(at))
	}
}

// grid is even but for rounding to short decimals, which are what a click writes into the problem.
func (r Range) grid() []float64 {
	step := (r.To - r.From) / float64(r.Points-1)
	grid := []float64{r.From}
	for i := 1; i < r.Points-1; i++ {
		at := r.From + float64(i)*step
		if r.Integer {
			grid = append(grid, math.Round(at)+0) // The sum turns -0 into 0.
		} else {
			grid = append(grid, shortest(at, step/20))
		}
	}
	return slices.Compact(append(grid, r.To))
}

// shortest is the decimal of fewest digits within slack of x.
func shortest(x, slack float64) float64 {
	if math.Abs(x) <= slack {
		return 0
	}
	for digits := 1; digits < 17; digits++ {
		if y, err := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64); err == nil && math.Abs(y-x) <= slack {
			return y
		}
	}
	return x
}

// coarseToFine orders 0 to n-1: the ends, and then by the power of two that divides each.
func coarseToFine(n int) []int {
	order := []int{0, n - 1}
	for i := 1; i < n-1; i++ {
		order = append(order, i)
	}
	slices.SortStableFunc(order[2:], func(a, b int) int { return cmp.Compare(b&-b, a&-a) })
	return order
}

// nextSplit gives a place after point i, or i = -1. A bracket with unknown points inside closes in on
// them from both ends.
func (s Sweep) nextSplit() (i int, at float64) {
	i = -1
	widest := resolution * (s.To - s.From)
	for _, change := range s.Changes {
		for _, k := range []int{change.first, change.last - 1} {
			low, high := s.Points[k].At, s.Points[k+1].At
			middle := shortest(low+(high-low)/2, (high-low)/5)
			if s.Integer {
				middle = math.Floor(low + (high-low)/2)
			}
			if high-low > widest && low < middle && middle < high {
				i, at, widest = k, middle, high-low
			}
		}
	}
	return i, at
}
