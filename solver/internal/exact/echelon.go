package exact

import "math/big"

// Echelon is a system of homogeneous equations under Gauss-Jordan elimination: each row is 1 at its
// own pivot and 0 at the other pivots. The zero value has no rows.
type Echelon struct {
	Rows   []Vector
	Pivots []int
	rowOf  map[int]int
}

// Reduce returns v with the pivots substituted. It is empty if v is in the span of the rows.
func (e *Echelon) Reduce(v Vector) Vector {
	reduced := v
	for _, t := range v {
		if k, ok := e.rowOf[t.Index]; ok {
			reduced = reduced.Plus(Neg(t.Value), e.Rows[k])
		}
	}
	return reduced
}

// Include adds the equation v = 0, unless it follows from the others, and reports whether it did.
// It is solved for the term that rank puts highest, the last of them if several tie.
func (e *Echelon) Include(v Vector, rank func(Term) int) bool {
	if v = e.Reduce(v); len(v) == 0 {
		return false
	}
	pivot := v[0]
	for _, t := range v[1:] {
		if rank(t) >= rank(pivot) {
			pivot = t
		}
	}
	v = v.Scaled(new(big.Rat).Inv(pivot.Value))
	for k, row := range e.Rows {
		e.Rows[k] = row.Plus(Neg(row.At(pivot.Index)), v)
	}
	if e.rowOf == nil {
		e.rowOf = map[int]int{}
	}
	e.rowOf[pivot.Index] = len(e.Rows)
	e.Rows, e.Pivots = append(e.Rows, v), append(e.Pivots, pivot.Index)
	return true
}

// IsPivot reports whether some row is solved for the unknown.
func (e *Echelon) IsPivot(index int) bool {
	_, ok := e.rowOf[index]
	return ok
}

// Solved writes an unknown in terms of those that are not pivots.
func (e *Echelon) Solved(index int) Vector { return e.Reduce(Vector{{index, big.NewRat(1, 1)}}) }
