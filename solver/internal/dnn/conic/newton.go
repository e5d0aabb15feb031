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

// listing takes the Newton matrix without the constant: its positions if it is to be laid out, and else its values.
type listing struct {
	one       int
	layOut    bool
	positions [][2]int32
	values    []float64
}

func (l *listing) put(i, j int, value float64) {
	switch {
	case i == l.one || j == l.one:
	case l.layOut:
		l.positions = append(l.positions, [2]int32{int32(i), int32(j)})
	default:
		l.values = append(l.values, value)
	}
}

// visit lists the Newton matrix, always in the same order.
func (it *Solver) visit(l *listing) {
	for k, c := range it.cones {
		n, w, z := c.order, it.at(it.inverse, k), it.at(it.dual, k)
		for i := range n {
			for j := range i + 1 {
				wi, wj, zi, zj, weight := w[i*n:][:n], w[j*n:][:n], z[i*n:][:n], z[j*n:][:n], 1.0
				if i == j {
					weight = 0.5
				}
				for a := range i + 1 {
					entries := c.entry[a*n:][:a+1]
					if a == i {
						entries = entries[:j+1]
					}
					wia, wja, zia, zja := weight*wi[a], weight*wj[a], weight*zi[a], weight*zj[a]
					for b, entry := range entries {
						v := wia*zj[b] + wi[b]*zja + wja*zi[b] + wj[b]*zia
						if a == b {
							v /= 2
						}
						l.put(c.entry[i*n+j], entry, v)
					}
				}
			}
		}
	}
	for k := range it.Rows {
		row := &it.Rows[k]
		if row.local() {
			weight := it.z[k] / it.s[k]
			for at, a := range row.Terms {
				for _, b := range row.Terms[:at+1] {
					l.put(a.Index, b.Index, weight*a.Coef*b.Coef)
				}
			}
			continue
		}
		for _, a := range row.Terms {
			l.put(it.unknown[k], a.Index, a.Coef)
		}
		if !row.Equality {
			l.put(it.unknown[k], it.unknown[k], -it.s[k]/it.z[k])
		}
	}
}

// analyse lays out the Newton system, and reports whether it is cheap enough to factor.
func (it *Solver) analyse(ctx context.Context) bool {
	var last []int
	it.unknown = make([]int, len(it.Rows))
	for k := range it.Rows {
		row := &it.Rows[k]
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
	l := listing{one: it.one, layOut: true}
	it.visit(&l)
	place := rowsLast(len(it.y), last)
	it.rhs, it.isRow = make([]float64, len(place)), make([]bool, len(place))
	for _, turn := range place[len(it.y):] {
		it.isRow[turn] = true
	}
	it.system = linalg.NewSparseLDL(ctx, place, l.positions, linalg.QuickFactor)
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
	it.visit(&listing{one: it.one, values: it.system.Values[:0]})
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
	for k := range it.Rows {
		if it.Rows[k].Equality {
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
// The passes end once what is left is far below mu.
func (it *Solver) direction(passes int, mu float64) {
	clear(it.dy)
	copy(it.dDual, it.target)
	for k := range it.Rows {
		row := &it.Rows[k]
		it.ds[k], it.dz[k] = it.violation[k], 0
		if row.local() {
			it.dz[k] = it.t[k] - it.z[k]/it.s[k]*it.ds[k]
		}
	}
	for pass := range passes {
		for e, r := range it.residual {
			it.rhs[e] = -r
		}
		it.addAdjoint(it.rhs, 1, it.dDual, it.dz)
		for k := range it.Rows {
			row := &it.Rows[k]
			if row.Equality {
				it.rhs[it.unknown[k]] = -it.ds[k]
			} else if !row.local() {
				it.rhs[it.unknown[k]] = (it.t[k]-it.dz[k])*it.s[k]/it.z[k] - it.ds[k]
			}
		}
		if it.rhs[it.one] = 0; pass > 0 && linalg.MaxAbs(it.rhs) <= tolerance.DNNSatisfying*mu {
			return
		}
		it.system.Solve(it.rhs)
		it.rhs[it.one] = 0
		linalg.AddScaled(it.dy, 1, it.rhs[:len(it.dy)])
		for k, c := range it.cones {
			it.subtractProduct(it.at(it.dDual, k), it.at(it.inverse, k), gather(it.work[0], c, it.rhs), it.at(it.dual, k), c.order)
		}
		for k := range it.Rows {
			row := &it.Rows[k]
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
	for k := range it.Rows {
		factor := weight * z[k]
		for _, t := range it.Rows[k].Terms {
			sum[t.Index] += factor * t.Coef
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
