package completion

import (
	"context"
	"math"
	"math/big"
	"slices"
)

// mostBits ends the shearing of a matrix above order 4, whose fractions may grow exponentially.
const mostBits = 2000

// atom is weight times the outer product of a nonnegative vector.
type atom struct {
	weight *big.Rat
	vector []*big.Rat
}

func columnsOf(atoms []atom) [][]float64 {
	columns := make([][]float64, len(atoms))
	for c, a := range atoms {
		for _, v := range a.vector {
			columns[c] = append(columns[c], math.Sqrt(toFloat(mul(a.weight, mul(v, v)))))
		}
	}
	return columns
}

// factorExactly writes a DNN matrix as a sum of atoms.
//
// See a as the inner products of vectors. While some v[i] - t v[j] keeps them nonnegative, the
// largest such t makes one more zero, and a factor of the result gives one of a. On 4 nodes this ends
// with no positive entry off the diagonal or with a 4-cycle of them. Both patterns are bipartite, so
// the comparison matrix is PSD with the matrix, and dominant succeeds.
func factorExactly(ctx context.Context, a rational) (atoms []atom, verdict string) {
	if len(a) > alwaysFactored {
		// Without a triangle each column of a factor has two entries at most, so dominance is necessary.
		if atoms, verdict = dominant(ctx, a); verdict == yes || verdict == no && !a.hasTriangle() {
			return atoms, verdict
		}
	}
	a = newRational(len(a), a.at)
	var shears []shear
	for s, found := a.nextShear(); found; s, found = a.nextShear() {
		if ctx.Err() != nil || len(a) > alwaysFactored && s.t.Num().BitLen()+s.t.Denom().BitLen() > mostBits {
			return nil, unknown
		}
		s.apply(a)
		shears = append(shears, s)
	}
	if atoms, verdict = dominant(ctx, a); verdict != yes {
		return nil, unknown
	}
	for _, s := range slices.Backward(shears) {
		if ctx.Err() != nil {
			return nil, unknown
		}
		for _, each := range atoms {
			each.vector[s.i] = add(each.vector[s.i], mul(s.t, each.vector[s.j]))
		}
	}
	return atoms, yes
}

// shear replaces v[i] by v[i] - t v[j].
type shear struct {
	i, j int
	t    *big.Rat
}

func (s shear) apply(a rational) {
	row := a[s.i]
	for k := range a {
		row[k] = sub(row[k], mul(s.t, a[s.j][k]))
	}
	row[s.i] = sub(row[s.i], mul(s.t, row[s.j]))
	for k := range a {
		a[k][s.i] = row[k]
	}
}

// nextShear finds joined nodes such that row i is positive wherever row j is.
func (a rational) nextShear() (shear, bool) {
	for i := range a {
		for j := range a {
			if i == j || a[i][j].Sign() == 0 || !a.covers(i, j) {
				continue
			}
			t := quo(a[i][j], a[j][j])
			for k, v := range a[j] {
				if k != i && v.Sign() > 0 && a[i][k].Cmp(mul(t, v)) < 0 {
					t = quo(a[i][k], v)
				}
			}
			return shear{i, j, t}, true
		}
	}
	return shear{}, false
}

func (a rational) covers(i, j int) bool {
	for k, v := range a[j] {
		if v.Sign() > a[i][k].Sign() {
			return false
		}
	}
	return true
}

func (a rational) hasTriangle() bool {
	for i := range a {
		for j := range i {
			for k := range j {
				if a[i][j].Sign() > 0 && a[i][k].Sign() > 0 && a[j][k].Sign() > 0 {
					return true
				}
			}
		}
	}
	return false
}

// dominant factors a matrix that some scaling d > 0 makes diagonally dominant, with an atom for each
// edge and node. There is such a d exactly if the comparison matrix is PSD; if not, the verdict is no.
func dominant(ctx context.Context, a rational) (atoms []atom, verdict string) {
	n := len(a)
	u, witness, err := newRational(n, func(i, j int) *big.Rat {
		if i == j {
			return a[i][i]
		}
		return sub(zero, a[i][j])
	}).eliminate(ctx)
	if err != nil {
		return nil, unknown
	} else if witness != nil {
		return nil, no
	}
	d := u.substitute(slices.Repeat([]*big.Rat{one}, n), n)
	for i := range n {
		left := a[i][i]
		for j := range n {
			if j == i || a[i][j].Sign() == 0 {
				continue
			}
			left = sub(left, quo(mul(a[i][j], d[j]), d[i]))
			if j > i {
				vector := slices.Repeat([]*big.Rat{zero}, n)
				vector[i], vector[j] = d[j], d[i]
				atoms = append(atoms, atom{quo(a[i][j], mul(d[i], d[j])), vector})
			}
		}
		if left.Sign() > 0 {
			vector := slices.Repeat([]*big.Rat{zero}, n)
			vector[i] = one
			atoms = append(atoms, atom{left, vector})
		}
	}
	return atoms, yes
}
