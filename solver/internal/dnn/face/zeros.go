package face

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/decimal"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// forcedZeros marks the nodes that vanish on the whole cone {x >= 0, t x = 0}, beyond those marked
// already. It seeks a point with x >= 1 by the least-index simplex method; where there is none, it
// ends at a row of one sign, whose nodes are all zero.
func forcedZeros(ctx context.Context, t *linalg.Tableau, free, zero []bool) {
	for j, z := range zero {
		if z {
			t.DropColumn(j)
		}
	}
	for range pivotsPerNode * t.Width {
		completeBasis(ctx, t, free)
		i := shortRow(t, free)
		if i == none || ctx.Err() != nil {
			return
		}
		if j := entering(t.Row(i)); j != none {
			t.Pivot(i, j)
			continue
		}
		for j, s := range t.Row(i) {
			if s.Value != 0 {
				zero[j] = true
				t.DropColumn(j)
			}
		}
	}
}

// completeBasis gives every nonzero row a pivot, and a free one if the row holds a free node.
func completeBasis(ctx context.Context, t *linalg.Tableau, free []bool) {
	anyFree := slices.Contains(free, true)
	for i, b := range t.Basic {
		if b != none && (free[b] || !anyFree) {
			continue
		}
		if ctx.Err() != nil {
			return
		}
		best, largest := none, 0.0
		t.Work += int64(t.Width)
		for j, s := range t.Row(i) {
			a := math.Abs(s.Value)
			if a == 0 || (b != none && !free[j]) {
				continue
			}
			if best == none || (free[j] && !free[best]) || (free[j] == free[best] && a > largest) {
				best, largest = j, a
			}
		}
		if best != none {
			t.Pivot(i, best)
		}
	}
}

// shortRow returns the row of the first signed basic node that is below 1 when all the nonbasic
// nodes are 1.
func shortRow(t *linalg.Tableau, free []bool) int {
	for j, i := range t.RowOf {
		if i == none || free[j] {
			continue
		}
		var total decimal.Sum
		t.Work += int64(t.Width)
		for _, s := range t.Row(i) {
			if s.Value != 0 {
				total.Plus(s)
			}
		}
		if total.Settle(tolerance.Cancelled) > 0 {
			return i
		}
	}
	return none
}

func entering(row []decimal.Sum) int {
	for j, s := range row {
		if s.Value < 0 {
			return j
		}
	}
	return none
}

// forcePair records X[i][j] = 0, and reports whether that is news.
func (r *Reduction) forcePair(i, j int) bool {
	if r.vanishes(i, j) {
		return false
	}
	r.pair[i*r.p.N+j], r.pair[j*r.p.N+i] = true, true
	r.zero[i] = r.zero[i] || i == j
	return true
}

func (r *Reduction) vanishes(i, j int) bool { return r.zero[i] || r.zero[j] || r.pair[i*r.p.N+j] }

// signed reports whether X[i][j] >= 0 holds on the cone.
func (r *Reduction) signed(i, j int) bool { return i == j || (!r.p.Free[i] && !r.p.Free[j]) }

// probeColumns uses that column j of X, for a signed node j, lies in the cone of the linear rows
// with j's complementary nodes at zero. It reports whether more entries vanish. A larger face is
// still a valid one, so it may stop when its work runs out.
func (r *Reduction) probeColumns(ctx context.Context) (found bool) {
	n := r.p.N
	if len(r.linear.Basic) == 0 {
		return false
	}
	for j := range n {
		if r.zero[j] || r.p.Free[j] {
			continue
		}
		r.marks = linalg.Zeros(r.marks, n)
		paired := false
		for i := range n {
			r.marks[i] = !r.zero[i] && r.pair[j*n+i]
			paired = paired || r.marks[i]
		}
		if !paired {
			continue
		}
		if ctx.Err() != nil || r.Work() > probingWork {
			break
		}
		r.scratch.CopyFrom(&r.linear)
		forcedZeros(ctx, &r.scratch, r.p.Free, r.marks)
		for i, z := range r.marks {
			found = z && r.forcePair(i, j) || found
		}
	}
	return found
}
