package search

import (
	"math"
	"math/bits"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// faceKind says what the objective is like on the affine hull of one support.
type faceKind int

const (
	// notConvex: the reduced Hessian is not positive definite, here or on any larger support.
	notConvex faceKind = iota
	// outside: the hull is empty, or its minimiser is not positive.
	outside
	// interior: the minimiser is positive, on a face that is more than a point.
	interior
	vertex
)

// faceSolver minimises z'Qz subject to Az = 0 and z[last] = 1 on one support at a time. The last
// column is the constant. It eliminates by itself, and not by linalg.Tableau, because it must carry the
// Hessian along and know when a sign is in doubt.
type faceSolver struct {
	judge
	width int
	q, a  []float64

	// After solve, z[k] is the minimiser's entry in column support[k], and value its objective.
	support []int
	z       []number
	value   number
	work    int

	rows, hessian []number
	// pivots[r] is the position that row r eliminated, or -1; open lists the other positions.
	pivots, open []int
}

func (f *faceSolver) solve(mask uint64) faceKind {
	f.gather(mask)
	consistent := f.eliminateRows()
	if !f.eliminateOpen() {
		return notConvex
	}
	if !consistent || !f.substitute() {
		return outside
	}
	if len(f.open) == 1 {
		return vertex
	}
	return interior
}

func (f *faceSolver) gather(mask uint64) {
	f.support = f.support[:0]
	for ; mask != 0; mask &= mask - 1 {
		f.support = append(f.support, bits.TrailingZeros64(mask))
	}
	f.support = append(f.support, f.width-1)
	f.rows, f.hessian, f.open = f.rows[:0], f.hessian[:0], f.open[:0]
	for r := 0; r < len(f.a); r += f.width {
		for _, c := range f.support {
			f.rows = append(f.rows, exact(f.a[r+c]))
		}
	}
	for k, i := range f.support {
		f.open = append(f.open, k)
		for _, c := range f.support {
			f.hessian = append(f.hessian, exact(f.q[i*f.width+c]))
		}
	}
	f.work += 50 + (len(f.rows)+len(f.hessian))*len(f.support)
}

// eliminateRows rewrites each independent row as z[pivot] = sum(row[k] z[k]) over the positions
// still open, and substitutes it in the later rows and the Hessian.
func (f *faceSolver) eliminateRows() (consistent bool) {
	n := len(f.support)
	consistent, f.pivots = true, f.pivots[:0]
	for r := 0; r < len(f.rows); r += n {
		row := f.rows[r : r+n]
		pivot, largest := -1, 0.0
		for _, k := range f.open {
			row[k] = f.settle(row[k])
			if v := math.Abs(row[k].value); k < n-1 && v > largest {
				pivot, largest = k, v
			}
		}
		f.pivots = append(f.pivots, pivot)
		if pivot < 0 {
			consistent = consistent && row[n-1].value == 0
			continue
		}
		at := slices.Index(f.open, pivot)
		f.open = slices.Delete(f.open, at, at+1)
		for _, k := range f.open {
			row[k] = row[k].over(row[pivot]).negated()
		}
		for s := r + n; s < len(f.rows); s += n {
			f.addRow(f.rows[s:s+n], f.rows[s+pivot], row)
		}
		h := f.hessian
		f.addRow(h[pivot*n:], h[pivot*n+pivot], row)
		for _, i := range f.open {
			f.addRow(h[i*n:], h[i*n+pivot], row)
			f.addRow(h[i*n:], row[i], h[pivot*n:])
		}
	}
	return consistent
}

// addRow adds factor times row to target, at the open positions.
func (f *faceSolver) addRow(target []number, factor number, row []number) {
	if factor.size == 0 {
		return
	}
	for _, k := range f.open {
		target[k] = target[k].plus(factor, row[k])
	}
}

// eliminateOpen factors the reduced Hessian, and reports whether it is positive definite.
func (f *faceSolver) eliminateOpen() bool {
	n, h := len(f.support), f.hessian
	for at, i := range f.open[:len(f.open)-1] {
		pivot := f.settle(h[i*n+i])
		if pivot.value <= 0 {
			return false
		}
		rest := f.open[at+1:]
		for from, j := range rest {
			factor := h[i*n+j].over(pivot).negated()
			for _, k := range rest[from:] {
				h[j*n+k] = h[j*n+k].plus(factor, h[i*n+k])
			}
			h[i*n+j] = factor
		}
	}
	f.value = h[n*n-1]
	return true
}

// substitute computes the minimiser, and reports whether all its entries are positive.
func (f *faceSolver) substitute() bool {
	n := len(f.support)
	f.z = linalg.Zeros(f.z, n)
	f.z[n-1] = exact(1)
	for _, i := range slices.Backward(f.open[:len(f.open)-1]) {
		if !f.assign(i, f.hessian[i*n:]) {
			return false
		}
	}
	for r, pivot := range slices.Backward(f.pivots) {
		if pivot >= 0 && !f.assign(pivot, f.rows[r*n:]) {
			return false
		}
	}
	return true
}

// assign sets z[i] from the entries known so far; the others are still zero.
func (f *faceSolver) assign(i int, row []number) bool {
	var sum number
	for k, z := range f.z {
		sum = sum.plus(row[k], z)
	}
	f.z[i] = f.settle(sum)
	return f.z[i].value > 0
}

// number is a computed value, with the size of the terms that it came from: its rounding error is
// a small multiple of Epsilon times size. Signs are judged against that size, so units do not matter.
type number struct{ value, size float64 }

func exact(v float64) number { return number{v, math.Abs(v)} }

// larger is max without its care for NaN, which costs time in the inner loops.
func larger(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func (a number) negated() number { return number{-a.value, a.size} }

// plus returns a + bc.
func (a number) plus(b, c number) number {
	size := larger(b.size*math.Abs(c.value), math.Abs(b.value)*c.size)
	return number{a.value + b.value*c.value, larger(a.size, size)}
}

func (a number) over(b number) number {
	v := a.value / b.value
	return number{v, larger(a.size, math.Abs(v)*b.size) / math.Abs(b.value)}
}

// judge settles signs, and remembers whether any was too close to call.
type judge struct{ doubt bool }

// settle returns a, or exactly zero if a is rounding noise.
func (j *judge) settle(a number) number {
	v := math.Abs(a.value)
	if v > tolerance.Doubtful*a.size {
		return a
	}
	if !(v <= tolerance.Noise*a.size) || a.size > math.MaxFloat64 {
		j.doubt = true
	}
	return number{}
}
