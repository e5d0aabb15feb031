// Package simplex is a dual simplex method for cutting planes: few columns, and many sparse rows
// that come and go. It keeps the inverse of the active constraints, so a slack row costs only its
// nonzeros. Tolerances are relative to each column's Scale, so units do not matter, and a bound is
// always rebuilt from the multipliers and the original rows. That bound holds for a solve that is cut
// short, which no primal method, such as that of package lp, can offer.
package simplex

import (
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// beyond is how many Scales out a bound may lie and still serve as a vertex's coordinate. An
// artificial bound at that distance stands in for a farther one.
const beyond = 4

// Row is Lower <= Terms'x <= Upper. It belongs to one Solver, and does not change once added.
type Row struct {
	Terms        []qop.Term
	Lower, Upper float64

	slot int
}

// slot is a constraint: the bounds of a column, or a row.
type slot struct {
	row                 *Row
	lower, upper, scale float64
	// position is the constraint's place in the basis, or -1 if it is not held to a bound.
	position int
	// idle counts the solves since it was last held; waived marks a violation too small to remove.
	idle   int
	waived bool
}

// Solver minimises c'x over a box and rows.
type Solver struct {
	// Lower, Upper and Scale go by column, and are set by the caller between solves. Scale is the
	// positive size that the column is expected to have.
	Lower, Upper, Scale []float64
	// X is the last vertex. Bound is that of the last solve, and Reduced is c - A'y for its multipliers y.
	X, Reduced []float64
	Bound      float64
	// DataError is the relative error in the data that bounds and refutations must withstand.
	DataError float64
	// Strict forbids taking a cancelled reduced cost for zero, where rounding could hide a true slope.
	Strict bool
	// Work counts nanoseconds, as estimated from operations. Only the caller resets it.
	Work int64

	// slots holds the n columns, then the permanent rows up to kept, then the cuts.
	n, kept int
	slots   []slot
	// X[j] is the sum over positions p of inverse[j*n+p] value[p], where constraint holder[p] is
	// held at value[p]: its lower bound if side[p] is -1, its upper if 1, and zero if 0.
	inverse, value, dual []float64
	holder               []int
	side                 []int8
	pivots               int

	alpha, spare, sizes []float64
	pattern             []int
}

// New returns a solver with n columns and the given permanent rows.
func New(n int, rows []*Row) *Solver {
	s := &Solver{n: n, kept: n + len(rows), slots: make([]slot, n), holder: make([]int, n), side: make([]int8, n)}
	for _, v := range []*[]float64{&s.Lower, &s.Upper, &s.Scale, &s.X, &s.Reduced, &s.value, &s.dual, &s.alpha, &s.spare, &s.sizes} {
		*v = make([]float64, n)
	}
	s.inverse = make([]float64, n*n)
	for _, row := range rows {
		s.Add(row)
	}
	s.reset()
	return s
}

// Add adds a cut, unless it is there already.
func (s *Solver) Add(row *Row) {
	if row.slot < len(s.slots) && s.slots[row.slot].row == row {
		return
	}
	row.slot = len(s.slots)
	s.slots = append(s.slots, slot{row: row, lower: row.Lower, upper: row.Upper, position: -1})
}

// measure reads the box, and derives the scale of each row.
func (s *Solver) measure() {
	for v := range s.slots {
		c := &s.slots[v]
		c.waived = false
		if c.row == nil {
			c.lower, c.upper, c.scale = s.Lower[v], s.Upper[v], s.Scale[v]
			continue
		}
		_, c.scale = linalg.At(c.row.Terms, s.Scale)
		s.Work += int64(10 + 2*len(c.row.Terms))
	}
}

func (s *Solver) inverseRow(j int) []float64 { return s.inverse[j*s.n : (j+1)*s.n] }

// combine writes the linear form with the given terms as a function of the held constraints.
func (s *Solver) combine(into []float64, terms []qop.Term) {
	clear(into)
	for _, t := range terms {
		s.accumulate(into, t.Index, t.Coef)
	}
}

func (s *Solver) accumulate(into []float64, j int, weight float64) {
	if p := s.slots[j].position; p >= 0 {
		into[p] += weight
	} else if weight != 0 {
		linalg.LongAddScaled(into, weight, s.inverseRow(j))
		s.Work += int64(10 + s.n/4)
	}
}

// express writes constraint v as a function of the held ones, less the entries that are rounding
// noise, and returns its squared length in their scales.
func (s *Solver) express(into []float64, v int) (norm float64) {
	if row := s.slots[v].row; row != nil {
		s.combine(into, row.Terms)
	} else {
		copy(into, s.inverseRow(v))
	}
	unit := 1 / s.slots[v].scale
	for p, a := range into {
		if a == 0 {
			continue
		}
		if size := a * s.slots[s.holder[p]].scale * unit; math.Abs(size) < tolerance.Noise {
			into[p] = 0
		} else {
			norm += size * size
		}
	}
	s.Work += int64(20 + 3*s.n)
	return norm
}

// pivot holds constraint v, whose expression is s.alpha, at position p, and moves it by step.
func (s *Solver) pivot(v, p int, step float64) {
	n, alpha := s.n, s.alpha
	reciprocal := 1 / alpha[p]
	s.pattern = s.pattern[:0]
	for q, a := range alpha {
		if a != 0 {
			s.pattern = append(s.pattern, q)
		}
	}
	s.slots[s.holder[p]].position = -1
	for j := range n {
		if s.slots[j].position >= 0 || s.inverse[j*n+p] == 0 {
			continue
		}
		row := s.inverseRow(j)
		factor := row[p] * reciprocal
		s.X[j] += factor * step
		if 8*len(s.pattern) > n {
			linalg.LongAddScaled(row, -factor, alpha)
			s.Work += int64(10 + n/4)
		} else {
			for _, q := range s.pattern {
				t := row[q] - factor*alpha[q]
				if math.Abs(t) < tolerance.Noise*math.Abs(row[q]) {
					t = 0
				}
				row[q] = t
			}
			s.Work += int64(10 + 2*len(s.pattern))
		}
		row[p] = factor
	}
	if v < n {
		clear(s.inverseRow(v))
		s.inverse[v*n+p] = 1
	}
	s.holder[p], s.slots[v].position = v, p
	s.pivots++
	s.Work += int64(50 + 6*n)
}
