package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/tolerance"
)

// boxAround returns x and a box around it in which some quadratic equalities have a common root, or nil.
// Each side keeps the linear equalities and, to first order, all the quadratic ones but its own.
func (r *region) boxAround(x point, curved []*fact, size map[int]int) (point, []certificate.Side) {
	// The unknown first+k is the change in equality k.
	first := len(r.signs)
	rank := func(t term) int {
		if t.Index >= first {
			return exact.Tiny
		}
		return exponent(t.Value) + size[t.Index]
	}
	var system exact.Echelon
	for _, f := range r.equalities {
		system.Include(f.row.Without(r.unit), rank)
	}
	for k, q := range curved {
		gradient := times(q.matrix, x.at).Without(r.unit)
		system.Include(gradient.Plus(shifted(-tolerance.ProofBox, largestTerm(gradient, rank)), single(first+k, one)), rank)
		if q.number < 0 || slices.Max(system.Pivots) >= first {
			return nil, nil
		}
	}
	sides := make([]certificate.Side, len(curved))
	for k, q := range curved {
		direction := point{}
		for _, node := range system.Pivots {
			direction[node] = system.Solved(node).At(first + k)
		}
		sides[k] = certificate.Side{Fact: q.number, Direction: writtenForm(direction.vector())}
	}
	return x, sides
}

// alongChord moves x onto the quadric x'Mx = 0, or returns nil. Along a direction b with b'Mb = 0 the
// form is linear, so the line from a rational point meets the quadric in a rational point.
func (r *region) alongChord(x point, m []entry, size map[int]int) point {
	b := r.isotropic(x, m, size)
	if b == nil {
		return nil
	}
	x = x.moved(neg(quo(mul(half, x.value(m)), bilinear(m, b.At, x.at))), b)
	if sign(x[r.unit]) <= 0 {
		return nil
	}
	return point{}.moved(quo(one, x[r.unit]), x.vector())
}

// isotropic tries small whole combinations of up to three directions of the face, or returns nil.
func (r *region) isotropic(x point, m []entry, size map[int]int) vector {
	const candidates, reach = 7, 4
	face := r.face(size)
	var vectors []vector
	for _, node := range append([]int{r.unit}, r.nodes...) {
		if face.IsPivot(node) || len(vectors) == candidates {
			continue
		}
		u := single(node, one)
		for k, pivot := range face.Pivots {
			u = u.Plus(neg(face.Rows[k].At(node)), single(pivot, one))
		}
		// Powers of ten bring u'Mu near 1, which undoes a change of units.
		if square := math.Abs(float(bilinear(m, u.At, u.At), 0)); square > 0 && square <= math.MaxFloat64 {
			u = u.Scaled(powerOfTen(-int(math.Floor(math.Log10(square)/2 + 0.25))))
		}
		vectors = append(vectors, u)
	}
	crosses := func(b vector) bool {
		var length, largest float64
		for _, t := range b {
			length = max(length, math.Abs(float(t.Value, -size[t.Index])))
		}
		for _, e := range m {
			largest = max(largest, math.Abs(float(e.value, size[e.i]+size[e.j])))
		}
		return math.Abs(float(bilinear(m, b.At, x.at), 0)) > tolerance.ProofCrossing*length*largest
	}
	for _, u := range vectors {
		if bilinear(m, u.At, u.At) == nil && crosses(u) {
			return u
		}
	}
	for height := range int64(reach + 1) {
		for i, first := range vectors {
			for j, second := range vectors {
				if i == j || height == 0 && j != (i+1)%len(vectors) {
					continue
				}
				for p := int64(1); p <= max(height, 1); p++ {
					if b := completed(m, first.Scaled(big.NewRat(p, 1)).Plus(big.NewRat(height, 1), second), vectors, crosses); b != nil {
						return b
					}
				}
			}
		}
	}
	return nil
}

// completed returns a wanted w + tu on the quadric, for a rational t and one of the vectors u, or nil.
func completed(m []entry, w vector, vectors []vector, wanted func(vector) bool) vector {
	c := bilinear(m, w.At, w.At)
	for _, u := range vectors {
		a, b := bilinear(m, u.At, u.At), bilinear(m, u.At, w.At)
		root, ok := squareRoot(sub(mul(b, b), mul(a, c)))
		if a == nil || !ok {
			continue
		}
		for _, root := range []*big.Rat{root, neg(root)} {
			if on := w.Plus(quo(sub(root, b), a), u); wanted(on) {
				return on
			}
		}
	}
	return nil
}
