package face

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
)

// sum is a number that remembers its largest term, and so can tell cancellation from smallness.
type sum struct{ value, size float64 }

func (s *sum) add(v float64) {
	s.value += v
	if a := math.Abs(v); a > s.size {
		s.size = a
	}
}

// settle rounds what is only the noise of cancellation to zero.
func (s *sum) settle(tolerance float64) float64 {
	if math.Abs(s.value) <= tolerance*s.size && s.size <= math.MaxFloat64 {
		*s = sum{}
	}
	return s.value
}

// none marks a row without a pivot, or a column without a row or a number.
const none = -1

// tableau holds homogeneous linear equations for Gauss-Jordan elimination.
type tableau struct {
	width int
	cells []sum
	// basic holds the pivot column of each row, and rowOf the pivot row of each column.
	basic, rowOf []int
	counts       []int
	// work counts the cells visited, and survives a reset.
	work int64
}

func (t *tableau) reset(width int) {
	t.width, t.cells, t.basic = width, t.cells[:0], t.basic[:0]
	t.rowOf, t.counts = linalg.Zeros(t.rowOf, width), linalg.Zeros(t.counts, width)
	for j := range t.rowOf {
		t.rowOf[j] = none
	}
}

func (t *tableau) copyFrom(o *tableau) {
	t.reset(o.width)
	t.cells, t.basic = append(t.cells, o.cells...), append(t.basic, o.basic...)
	copy(t.rowOf, o.rowOf)
	t.work += int64(len(t.cells))
}

func (t *tableau) row(i int) []sum { return t.cells[i*t.width : (i+1)*t.width] }

func (t *tableau) newRow() []sum {
	for range t.width {
		t.cells = append(t.cells, sum{})
	}
	t.basic = append(t.basic, none)
	return t.row(len(t.basic) - 1)
}

// pivot makes column j basic in row i.
func (t *tableau) pivot(i, j int) {
	source := t.row(i)
	p := source[j].value
	for c := range source {
		source[c] = sum{source[c].value / p, source[c].size / math.Abs(p)}
	}
	for k := range t.basic {
		target := t.row(k)
		f := target[j].value
		if k == i || f == 0 {
			continue
		}
		t.work += int64(t.width)
		for c, s := range source {
			if s.value != 0 {
				target[c].add(-f * s.value)
				target[c].settle(cancelled)
			}
		}
	}
	if old := t.basic[i]; old != none {
		t.rowOf[old] = none
	}
	t.basic[i], t.rowOf[j] = j, i
}

// dropColumn sets unknown j to zero. If it was basic, its row is left without a pivot.
func (t *tableau) dropColumn(j int) {
	for i := range t.basic {
		t.row(i)[j] = sum{}
	}
	if i := t.rowOf[j]; i != none {
		t.basic[i], t.rowOf[j] = none, none
	}
}

// eliminate gives each nonzero row a pivot outside column keep, preferring columns with few
// nonzeros, such as slacks. It returns false if the rows force unknown keep to zero. It stops
// short when ctx is done.
func (t *tableau) eliminate(ctx context.Context, keep int) bool {
	clear(t.counts)
	for i := range t.basic {
		row := t.row(i)
		for j := range row {
			if row[j].settle(cancelled) != 0 {
				t.counts[j]++
			}
		}
	}
	for i, b := range t.basic {
		if b != none || ctx.Err() != nil {
			continue
		}
		if j := t.choose(t.row(i), keep); j != none {
			t.pivot(i, j)
		} else if keep != none && t.row(i)[keep].value != 0 {
			return false
		}
	}
	return true
}

func (t *tableau) choose(row []sum, keep int) int {
	largest, best := 0.0, none
	for j, s := range row {
		if j != keep {
			largest = max(largest, math.Abs(s.value))
		}
	}
	for j, s := range row {
		eligible := j != keep && s.value != 0 && math.Abs(s.value) >= pivotThreshold*largest
		if eligible && (best == none || t.counts[j] <= t.counts[best]) {
			best = j
		}
	}
	return best
}
