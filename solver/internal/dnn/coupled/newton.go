package coupled

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// The Newton system has an unknown for each entry of X and one for each line that is not local:
//
//	[ H  A' ] [  dy ]      H = sum over cones of X⁻¹ ⊗ Z, and over local lines of (z/s) aa'
//	[ A  -D ] [ -dz ]      D = s/z, or 0 for an equality
//
// H has the shape of the clique tree, so it is eliminated from the leaves up without fill.

// visit lists the positions and values of the Newton matrix, always in the same order.
func (it *interior) visit(put func(i, j int, value float64)) {
	for k, c := range it.cones {
		n, w, z := len(c.nodes), it.at(it.inverse, k), it.at(it.dual, k)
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
	for k, l := range it.lines {
		if l.local {
			for at, a := range l.terms {
				for _, b := range l.terms[:at+1] {
					put(a.Index, b.Index, it.z[k]/it.s[k]*a.Coef*b.Coef)
				}
			}
			continue
		}
		for _, a := range l.terms {
			put(it.unknown[k], a.Index, a.Coef)
		}
		if !l.equality {
			put(it.unknown[k], it.unknown[k], -it.s[k]/it.z[k])
		}
	}
}

// analyse lays out the Newton system, and reports whether it is cheap enough to factor.
func (it *interior) analyse() bool {
	var last []int
	it.unknown = make([]int, len(it.lines))
	for k, l := range it.lines {
		if l.local {
			continue
		}
		it.unknown[k] = len(it.y) + len(last)
		end := l.terms[len(l.terms)-1].Index
		if end == it.one && len(l.terms) > 1 {
			end = l.terms[len(l.terms)-2].Index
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
	it.rhs, it.isLine = make([]float64, len(place)), rowTurns(place, len(it.y))
	it.system = linalg.NewSparseLDL(place, positions)
	return it.system != nil
}

func (it *interior) factor(ctx context.Context) bool {
	for k, c := range it.cones {
		n, w := len(c.nodes), it.at(it.inverse, k)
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
	// A pivot lost to cancellation belongs to a redundant equality or to a flat direction. A huge one
	// in its place holds that unknown still, as it does the constant.
	return it.system.Factor(ctx, func(turn int32, pivot, size float64) float64 {
		switch {
		case it.isLine[turn] && pivot < 0:
			return pivot
		case it.isLine[turn]:
			return -huge
		case size == 0:
			return huge
		}
		return max(math.Abs(pivot), tolerance.FewRoundings*size/2)
	})
}

// aim sets the part of the dual step that does not depend on dy: towards the central point at mu,
// less the second-order term of the present step if correct is set.
func (it *interior) aim(mu float64, correct bool) {
	for k, c := range it.cones {
		w, z, t := it.at(it.inverse, k), it.at(it.dual, k), it.at(it.target, k)
		for i := range t {
			t[i] = mu*w[i] - z[i]
		}
		if correct {
			it.subtractProduct(t, w, gather(it.work[0], c, it.dy), it.at(it.dDual, k), len(c.nodes))
		}
	}
	for k, l := range it.lines {
		if l.equality {
			continue
		}
		it.t[k] = mu/it.s[k] - it.z[k]
		if correct {
			it.t[k] -= it.ds[k] * it.dz[k] / it.s[k]
		}
	}
}

// subtractProduct takes the symmetric part of abc from t, for symmetric a, b and c.
func (it *interior) subtractProduct(t, a, b, c []float64, n int) {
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
// and adds to the dual step rather than forming it anew, so that its rounding errors are mended too.
func (it *interior) direction(passes int) {
	clear(it.dy)
	copy(it.dDual, it.target)
	for k, l := range it.lines {
		it.ds[k], it.dz[k] = it.violation[k], 0
		if l.local {
			it.dz[k] = it.t[k] - it.z[k]/it.s[k]*it.ds[k]
		}
	}
	for range passes {
		for e, r := range it.residual {
			it.rhs[e] = -r
		}
		it.addAdjoint(it.rhs, 1, it.dDual, it.dz)
		for k, l := range it.lines {
			if l.equality {
				it.rhs[it.unknown[k]] = -it.ds[k]
			} else if !l.local {
				it.rhs[it.unknown[k]] = (it.t[k]-it.dz[k])*it.s[k]/it.z[k] - it.ds[k]
			}
		}
		it.system.Solve(it.rhs)
		it.rhs[it.one] = 0
		linalg.AddScaled(it.dy, 1, it.rhs[:len(it.dy)])
		for k, c := range it.cones {
			it.subtractProduct(it.at(it.dDual, k), it.at(it.inverse, k), gather(it.work[0], c, it.rhs), it.at(it.dual, k), len(c.nodes))
		}
		for k, l := range it.lines {
			change := dot(l.terms, it.rhs)
			if it.ds[k] += change; l.local {
				it.dz[k] -= it.z[k] / it.s[k] * change
			} else {
				it.dz[k] -= it.rhs[it.unknown[k]]
			}
		}
	}
}

// addAdjoint adds weight times the dual matrices and multipliers, written over the entries, to sum.
func (it *interior) addAdjoint(sum []float64, weight float64, dual, z []float64) {
	for k, c := range it.cones {
		for at, v := range it.at(dual, k) {
			sum[c.entry[at]] += weight * v
		}
	}
	for k, l := range it.lines {
		addScaled(sum, weight*z[k], l.terms)
	}
}

// gather writes the cone's submatrix of y at the start of into.
func gather(into []float64, c cone, y []float64) []float64 {
	for at, e := range c.entry {
		into[at] = y[e]
	}
	return into[:len(c.entry)]
}
