package face

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
)

// forcedZeros marks the nodes that vanish on the whole cone {x >= 0, t x = 0}, beyond those marked
// already. It seeks a point with x >= 1 by the least-index simplex method; where there is none, it
// ends at a row of one sign, whose nodes are all zero.
func forcedZeros(ctx context.Context, t *tableau, free, zero []bool) {
	for j, z := range zero {
		if z {
			t.dropColumn(j)
		}
	}
	for range pivotsPerNode * t.width {
		completeBasis(t, free)
		i := shortRow(t, free)
		if i == none || ctx.Err() != nil {
			return
		}
		if j := entering(t.row(i)); j != none {
			t.pivot(i, j)
			continue
		}
		for j, s := range t.row(i) {
			if s.value != 0 {
				zero[j] = true
				t.dropColumn(j)
			}
		}
	}
}

// completeBasis gives every nonzero row a pivot, and a free one if the row holds a free node.
func completeBasis(t *tableau, free []bool) {
	anyFree := slices.Contains(free, true)
	for i, b := range t.basic {
		if b != none && (free[b] || !anyFree) {
			continue
		}
		best, largest := none, 0.0
		t.work += int64(t.width)
		for j, s := range t.row(i) {
			a := math.Abs(s.value)
			if a == 0 || (b != none && !free[j]) {
				continue
			}
			if best == none || (free[j] && !free[best]) || (free[j] == free[best] && a > largest) {
				best, largest = j, a
			}
		}
		if best != none {
			t.pivot(i, best)
		}
	}
}

// shortRow returns the row of the first signed basic node that is below 1 when all the nonbasic
// nodes are 1.
func shortRow(t *tableau, free []bool) int {
	for j, i := range t.rowOf {
		if i == none || free[j] {
			continue
		}
		var total sum
		t.work += int64(t.width)
		for _, s := range t.row(i) {
			total.add(s.value)
		}
		if total.settle(cancelled) > 0 {
			return i
		}
	}
	return none
}

func entering(row []sum) int {
	for j, s := range row {
		if s.value < 0 {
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
	if len(r.linear.basic) == 0 {
		return false
	}
	for j := range n {
		if r.zero[j] || r.p.Free[j] || ctx.Err() != nil || r.Work() > probingWork {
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
		r.scratch.copyFrom(&r.linear)
		forcedZeros(ctx, &r.scratch, r.p.Free, r.marks)
		for i, z := range r.marks {
			found = z && r.forcePair(i, j) || found
		}
	}
	return found
}
