package linalg

import (
	"context"
	"math"

	"cliquelab/solver/internal/decimal"
	"cliquelab/solver/internal/tolerance"
)

// Sum is an entry of a Tableau.
type Sum = decimal.Sum

// Tableau holds homogeneous linear equations for Gauss-Jordan elimination. Call Reset first.
type Tableau struct {
	Width int
	Cells []Sum
	// Basic holds the pivot column of each row, and RowOf the pivot row of each column, or None.
	Basic, RowOf []int
	// Counts steers Eliminate to sparse columns. It adds the nonzeros to what the caller has put here.
	Counts []int
	// Work counts the cells visited, and survives a reset.
	Work int64

	noise   float64
	support []int
}

// Reset leaves no rows. An entry within the share noise of its largest term will count as zero.
func (t *Tableau) Reset(width int, noise float64) {
	t.Width, t.Cells, t.Basic, t.noise = width, t.Cells[:0], t.Basic[:0], noise
	t.RowOf, t.Counts = Zeros(t.RowOf, width), Zeros(t.Counts, width)
	for j := range t.RowOf {
		t.RowOf[j] = None
	}
}

// CopyFrom makes t a copy of o.
func (t *Tableau) CopyFrom(o *Tableau) {
	t.Reset(o.Width, o.noise)
	t.Cells, t.Basic = append(t.Cells, o.Cells...), append(t.Basic, o.Basic...)
	copy(t.RowOf, o.RowOf)
	t.Work += int64(len(t.Cells))
}

// Row returns row i.
func (t *Tableau) Row(i int) []Sum { return t.Cells[i*t.Width : (i+1)*t.Width] }

// NewRow adds a row of zeros and returns it.
func (t *Tableau) NewRow() []Sum {
	t.Cells, t.Basic = append(t.Cells, make([]Sum, t.Width)...), append(t.Basic, None)
	return t.Row(len(t.Basic) - 1)
}

// Pivot makes column j basic in row i.
func (t *Tableau) Pivot(i, j int) {
	source := t.Row(i)
	p := source[j]
	t.support = t.support[:0]
	for c, s := range source {
		if s.Value != 0 {
			source[c], t.support = s.Over(p), append(t.support, c)
		}
	}
	for k := range t.Basic {
		f := t.Cells[k*t.Width+j].Negated()
		if k == i || f.Value == 0 {
			continue
		}
		t.Work += int64(t.Width)
		target, share := t.Row(k), min(math.Abs(f.Value), 1)
		for _, c := range t.support {
			if target[c].Plus(f.Times(source[c])); share*source[c].Size > target[c].Size {
				target[c].Size = share * source[c].Size
			}
			target[c].Settle(t.noise)
		}
		target[j] = Sum{}
	}
	if old := t.Basic[i]; old != None {
		t.RowOf[old] = None
	}
	t.Basic[i], t.RowOf[j] = j, i
}

// DropColumn sets unknown j to zero. If it was basic, its row is left without a pivot.
func (t *Tableau) DropColumn(j int) {
	for i := range t.Basic {
		t.Row(i)[j] = Sum{}
	}
	if i := t.RowOf[j]; i != None {
		t.Basic[i], t.RowOf[j] = None, None
	}
}

// Eliminate gives each nonzero row a pivot outside column keep, which may be None. It returns None,
// or the first row that forces unknown keep to zero. It stops short when ctx ends.
func (t *Tableau) Eliminate(ctx context.Context, keep int) (contradiction int) {
	for i := range t.Basic {
		row := t.Row(i)
		for j := range row {
			if row[j].Settle(t.noise) != 0 {
				t.Counts[j]++
			}
		}
	}
	for i, b := range t.Basic {
		if t.Width > vectorLength*vectorLength && ctx.Err() != nil || Cancelled(ctx, i) {
			break
		}
		if b != None {
			continue
		}
		if j := t.choose(t.Row(i), keep); j != None {
			t.Pivot(i, j)
		} else if keep != None && t.Row(i)[keep].Value != 0 {
			return i
		}
	}
	return None
}

// choose returns the sparsest column among the row's large entries, or None.
func (t *Tableau) choose(row []Sum, keep int) int {
	largest, best := 0.0, None
	for j, s := range row {
		if j != keep {
			largest = max(largest, math.Abs(s.Value))
		}
	}
	for j, s := range row {
		eligible := j != keep && s.Value != 0 && math.Abs(s.Value) >= tolerance.PivotShare*largest
		if eligible && (best == None || t.Counts[j] <= t.Counts[best]) {
			best = j
		}
	}
	return best
}

// Solve destroys a, overwrites b with the solution of ax = b, and returns the work done. It is Gaussian
// elimination with row pivoting that skips zero multipliers. b is not finite if a is singular or ctx ends.
func Solve(ctx context.Context, a, b []float64) int {
	n := len(b)
	work := 3 * n * n
	for k := range n {
		if Cancelled(ctx, k) {
			b[0] = math.NaN()
			return work
		}
		best := k
		for i := k + 1; i < n; i++ {
			if math.Abs(a[i*n+k]) > math.Abs(a[best*n+k]) {
				best = i
			}
		}
		pivot := a[k*n+k : (k+1)*n]
		if best != k {
			for j, v := range a[best*n+k : (best+1)*n] {
				pivot[j], a[best*n+k+j] = v, pivot[j]
			}
			b[k], b[best] = b[best], b[k]
		}
		for i := k + 1; i < n; i++ {
			row := a[i*n+k : (i+1)*n]
			if row[0] == 0 {
				continue
			}
			f := row[0] / pivot[0]
			LongAddScaled(row, -f, pivot)
			b[i] -= f * b[k]
			work += n - k
		}
	}
	for k := n - 1; k >= 0; k-- {
		for j := k + 1; j < n; j++ {
			b[k] -= a[k*n+j] * b[j]
		}
		b[k] /= a[k*n+k]
	}
	return work
}
