package certificate

import (
	"math/big"
	"slices"
)

// space is a block's form on the null space of the rows given so far.
type space struct {
	*checker
	places map[int]int
	// hessian is twice the form's matrix, with zeros at the pivots of rows.
	hessian [][]*big.Rat
	// Each of rows is 1 at its pivot, and 0 at the pivots before it.
	rows   [][]*big.Rat
	pivots []int
}

func (k *checker) newSpace(places map[int]int, piece form) *space {
	s := &space{checker: k, places: places}
	for range places {
		s.hessian = append(s.hessian, s.vector(nil))
	}
	for _, at := range piece.positions() {
		if c := piece[at]; c.Sign() != 0 {
			i, j := s.index(at.i), s.index(at.j)
			if i == j {
				c = k.add(c, c)
			}
			s.hessian[i][j], s.hessian[j][i] = c, c
		}
		k.release(piece[at])
	}
	return s
}

func (s *space) index(node int) int {
	i, ok := s.places[node]
	if !ok {
		refuse("it uses node %d, which is not among its nodes", node)
	}
	return i
}

// vector spreads a linear row over the block.
func (s *space) vector(terms []monomial) []*big.Rat {
	s.spend(len(s.places) + stepWork*len(terms))
	v := slices.Repeat([]*big.Rat{nought}, len(s.places))
	for _, t := range terms {
		if !s.zero[t.j] {
			v[s.index(t.j)] = s.add(v[s.index(t.j)], t.c)
		}
	}
	return v
}

// subtract sets v to v - scale*w.
func (s *space) subtract(v []*big.Rat, scale *big.Rat, w []*big.Rat) {
	s.spend(len(v))
	if scale.Sign() == 0 {
		return
	}
	scale = neg(scale)
	for i := range v {
		if w[i].Sign() != 0 {
			v[i] = s.add(v[i], s.mul(scale, w[i]))
		}
	}
}

// reduce clears v at every pivot. It returns the last place where v is not 0, or -1 if v was in
// the span of the rows.
func (s *space) reduce(v []*big.Rat) int {
	for r, row := range s.rows {
		s.subtract(v, v[s.pivots[r]], row)
	}
	last := len(v) - 1
	for last >= 0 && v[last].Sign() == 0 {
		last--
	}
	return last
}

func (s *space) addRow(v []*big.Rat, pivot int) {
	d := s.quo(one, v[pivot])
	for i := range v {
		v[i] = s.mul(v[i], d)
	}
	s.rows, s.pivots = append(s.rows, v), append(s.pivots, pivot)
}

// restrict solves v'x = 0 for one node p and substitutes it: H becomes T'HT with T = I - e_p v'.
func (s *space) restrict(v []*big.Rat) {
	p := s.reduce(v)
	if p < 0 {
		return
	}
	s.addRow(v, p)
	for _, row := range s.hessian {
		s.subtract(row, row[p], v)
	}
	old := slices.Clone(s.hessian[p])
	for i, row := range s.hessian {
		s.subtract(row, v[i], old)
	}
}

// factor insists that the form is PSD, by Bareiss's fraction-free LDL'. With keep it adds the rows
// of L', which span the form's range.
func (s *space) factor(keep bool) {
	m := s.integers()
	previous, product := big.NewInt(1), new(big.Int)
	for p, row := range m {
		d := &row[p]
		if d.Sign() < 0 || d.Sign() == 0 && slices.ContainsFunc(row[p:], func(v big.Int) bool { return v.Sign() != 0 }) {
			refuse("its matrix is not positive semidefinite on the null space of its rows")
		}
		if d.Sign() == 0 {
			continue
		}
		if keep {
			v := s.vector(nil)
			for j := p; j < len(m); j++ {
				v[j] = new(big.Rat).SetInt(&row[j])
			}
			s.addRow(v, p)
		}
		// Each entry stays a minor of the matrix, so the division is exact.
		for i := p + 1; i < len(m); i++ {
			for j := i; j < len(m); j++ {
				e := &m[i][j]
				if e.Sign() == 0 && (row[i].Sign() == 0 || row[j].Sign() == 0) {
					s.spend(1)
					continue
				}
				s.charge(max(d.BitLen(), e.BitLen(), row[i].BitLen(), row[j].BitLen(), previous.BitLen()))
				e.Mul(e, d).Sub(e, product.Mul(&row[i], &row[j])).Quo(e, previous)
			}
		}
		previous = d
	}
}

// integers returns the upper triangle of the Hessian times its common denominator.
func (s *space) integers() [][]big.Int {
	common := one
	for i, row := range s.hessian {
		for _, v := range row[i:] {
			if !v.IsInt() {
				common = s.mul(common, new(big.Rat).SetInt(s.mul(common, v).Denom()))
			}
		}
	}
	m := make([][]big.Int, len(s.hessian))
	for i, row := range s.hessian {
		m[i] = make([]big.Int, len(row))
		for j := i; j < len(row); j++ {
			if row[j].Sign() != 0 {
				m[i][j].Set(s.mul(common, row[j]).Num())
			}
		}
	}
	return m
}
