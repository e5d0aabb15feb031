package conic

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// The Newton system has an unknown for each entry of X and one for each row that is not local:
//
//	[ H  A' ] [  dy ]      H = sum over cones of X⁻¹ ⊗ Z, and over local rows of (z/s) aa'
//	[ A  -D ] [ -dz ]      D = s/z, or 0 for an equality
//
// H has the shape of the clique tree, so it is eliminated from the leaves up without fill.

// visit lists the positions and values of the Newton matrix, always in the same order.
func (it *Solver) visit(put func(i, j int, value float64)) {
	for k, c := range it.cones {
		n, w, z := c.order, it.at(it.inverse, k), it.at(it.dual, k)
		for i := range n {
			for j := range i + 1 {
				for a := range i + 1 {
					for b := 0; b <= a && (a < i || b <= j); b++ {
						v := w[i*n+a]*z[j*n+b] + w[i*n+b]*z[j*n+a] + w[j*n+a]*z[i*n+b] + w[j*n+b]*z[i*n+a]
						if i == j {
							v /= 2
						}
						if a == b {
							v /= 2
						}
						put(c.entry[i*n+j], c.entry[a*n+b], v)
					}
				}
			}
		}
	}
	for k, row := range it.Rows {
		if row.local() {
			for at, a := range row.Terms {
				for _, b := range row.Terms[:at+1] {
					put(a.Index, b.Index, it.z[k]/it.s[k]*a.Coef*b.Coef)
				}
			}
			continue
		}
		for _, a := range row.Terms {
			put(it.unknown[k], a.Index, a.Coef)
		}
		if !row.Equality {
			put(it.unknown[k], it.unknown[k], -it.s[k]/it.z[k])
		}
	}
}

// analyse lays out the Newton system, and reports whether it is cheap enough to factor.
func (it *Solver) analyse(ctx context.Context) bool {
	var last []int
	it.unknown = make([]int, len(it.Rows))
	for k, row := range it.Rows {
		if row.local() {
			continue
		}
		it.unknown[k] = len(it.y) + len(last)
		end := row.Terms[len(row.Terms)-1].Index
		if end == it.one && len(row.Terms) > 1 {
			end = row.Terms[len(row.Terms)-2].Index
		}
		last = append(last, end)
	}
	var positions [][2]int32
	it.visit(func(i, j int, _ float64) {
		if i != it.one && j != it.one {
			positions = append(positions, [2]int32{int32(i), int32(j)})
		}
	})
	place := rowsLast(len(it.y), last)
	it.rhs, it.isRow = make([]float64, len(place)), make([]bool, len(place))
	for _, turn := range place[len(it.y):] {
		it.isRow[turn] = true
	}
	it.system = linalg.NewSparseLDL(ctx, place, positions, linalg.QuickFactor)
	return it.system != nil
}

func (it *Solver) factor(ctx context.Context) bool {
	for k, c := range it.cones {
		n, w := c.order, it.at(it.inverse, k)
		l := gather(it.work[0], c, it.y)
		if !linalg.Cholesky(l, n) {
			return false
		}
		clear(w)
		for i := range n {
			w[i*n+i] = 1
			linalg.CholeskySolve(l, n, w[i*n:])
		}
	}
	values := it.system.Values[:0]
	it.visit(func(i, j int, v float64) {
		if i != it.one && j != it.one {
			values = append(values, v)
		}
	})
	const huge = 1e60
	// A pivot lost to cancellation belongs to a redundant equality or to a flat direction. A huge one
	// in its place holds that unknown still, as it does the constant.
	return it.system.Factor(ctx, func(turn int32, pivot, size float64) float64 {
		switch {
		case it.isRow[turn] && pivot < 0:
			return pivot
		case it.isRow[turn]:
			return -huge
		case size == 0:
			return huge
		}
		return max(math.Abs(pivot), tolerance.FewRoundings*size/2)
	})
}

// aim sets the part of the dual step that does not depend on dy: towards the central point at mu,
// less the second-order term of the present step if correct is set.
func (it *Solver) aim(mu float64, correct bool) {
	for k, c := range it.cones {
		w, z, t := it.at(it.inverse, k), it.at(it.dual, k), it.at(it.target, k)
		for i := range t {
			t[i] = mu*w[i] - z[i]
		}
		if correct {
			it.subtractProduct(t, w, gather(it.work[0], c, it.dy), it.at(it.dDual, k), c.order)
		}
	}
	for k, row := range it.Rows {
		if row.Equality {
			continue
		}
		it.t[k] = mu/it.s[k] - it.z[k]
		if correct {
			it.t[k] -= it.ds[k] * it.dz[k] / it.s[k]
		}
	}
}

// subtractProduct takes the symmetric part of abc from t, for symmetric a, b and c.
func (it *Solver) subtractProduct(t, a, b, c []float64, n int) {
	ab, abc := it.work[1], it.work[2]
	linalg.MulTransposed(ab, a, b, n)
	linalg.MulTransposed(abc, ab, c, n)
	for i := range n {
		for j := range n {
			t[i*n+j] -= (abc[i*n+j] + abc[j*n+i]) / 2
		}
	}
}

// direction finds the HKM step. Each pass solves for what the passes before left of the equations,
// and adds to the dual step rather than forming it anew, so that its rounding errors are corrected too.
func (it *Solver) direction(passes int) {
	clear(it.dy)
	copy(it.dDual, it.target)
	for k, row := range it.Rows {
		it.ds[k], it.dz[k] = it.violation[k], 0
		if row.local() {
			it.dz[k] = it.t[k] - it.z[k]/it.s[k]*it.ds[k]
		}
	}
	for range passes {
		for e, r := range it.residual {
			it.rhs[e] = -r
		}
		it.addAdjoint(it.rhs, 1, it.dDual, it.dz)
		for k, row := range it.Rows {
			if row.Equality {
				it.rhs[it.unknown[k]] = -it.ds[k]
			} else if !row.local() {
				it.rhs[it.unknown[k]] = (it.t[k]-it.dz[k])*it.s[k]/it.z[k] - it.ds[k]
			}
		}
		it.system.Solve(it.rhs)
		it.rhs[it.one] = 0
		linalg.AddScaled(it.dy, 1, it.rhs[:len(it.dy)])
		for k, c := range it.cones {
			it.subtractProduct(it.at(it.dDual, k), it.at(it.inverse, k), gather(it.work[0], c, it.rhs), it.at(it.dual, k), c.order)
		}
		for k, row := range it.Rows {
			change, _ := linalg.At(row.Terms, it.rhs)
			if it.ds[k] += change; row.local() {
				it.dz[k] -= it.z[k] / it.s[k] * change
			} else {
				it.dz[k] -= it.rhs[it.unknown[k]]
			}
		}
	}
}

// addAdjoint adds weight times the dual matrices and multipliers, written over the entries, to sum.
func (it *Solver) addAdjoint(sum []float64, weight float64, dual, z []float64) {
	for k, c := range it.cones {
		for at, v := range it.at(dual, k) {
			sum[c.entry[at]] += weight * v
		}
	}
	for k, row := range it.Rows {
		for _, t := range row.Terms {
			sum[t.Index] += weight * z[k] * t.Coef
		}
	}
}

// gather writes the cone's submatrix of y at the start of into.
func gather(into []float64, c cone, y []float64) []float64 {
	for at, e := range c.entry {
		into[at] = y[e]
	}
	return into[:len(c.entry)]
}

// rowsLast orders n unknowns as they stand, with unknown n+k directly after unknown last[k]. A row
// that couples the whole tree thus comes at the very end, and costs one number in each column.
func rowsLast(n int, last []int) []int32 {
	place, next := make([]int32, n+len(last)), make([]int32, n)
	for _, v := range last {
		next[v]++
	}
	turn := int32(0)
	for v, rows := range next {
		place[v], next[v] = turn, turn+1
		turn += 1 + rows
	}
	for k, v := range last {
		place[n+k] = next[v]
		next[v]++
	}
	return place
}
