package sdpa

import (
	"maps"
	"math"
	"slices"

	"cliquelab/solver/internal/tolerance"
)

// sparseRow maps columns to nonzero values.
type sparseRow map[int]float64

// add adds scale times other. Each entry is judged by its own terms, so that units do not matter.
func (r sparseRow) add(scale float64, other sparseRow) {
	for j, v := range other {
		if sum := r[j] + float64(scale*v); math.Abs(sum) > tolerance.EchelonCancellation*math.Abs(r[j]) || math.IsNaN(sum) {
			r[j] = sum
		} else {
			delete(r, j)
		}
	}
}

func (r sparseRow) columns() []int { return slices.Sorted(maps.Keys(r)) }

// echelon is Gaussian elimination, a row at a time. No row holds the pivot of an earlier one.
// Its rows have a column for each entry of W, far too many for the dense linalg.Tableau.
type echelon struct {
	rows   []sparseRow
	pivots []int
	rowOf  map[int]int
	// work counts the entries visited.
	work int
}

// insert reduces r in place and returns its pivot, or -1 if it depends on the earlier rows.
// Column 0 is a pivot only if nothing else is left.
func (e *echelon) insert(r sparseRow) int {
	for {
		first := len(e.rows)
		for j := range r {
			if k, ok := e.rowOf[j]; ok {
				first = min(first, k)
			}
		}
		if first == len(e.rows) {
			break
		}
		row, pivot := e.rows[first], e.pivots[first]
		e.work += len(r) + len(row)
		r.add(-r[pivot]/row[pivot], row)
		delete(r, pivot)
	}
	pivot := -1
	for _, j := range r.columns() {
		if pivot <= 0 || math.Abs(r[j]) >= math.Abs(r[pivot]) {
			pivot = j
		}
	}
	if pivot >= 0 {
		if e.rowOf == nil {
			e.rowOf = map[int]int{}
		}
		e.rowOf[pivot] = len(e.rows)
		e.rows, e.pivots = append(e.rows, r), append(e.pivots, pivot)
	}
	return pivot
}

// nullSpace solves the rows for their pivots: x[i] = sum of basis[i][k] x[kept[k]].
func (e *echelon) nullSpace(n int) (basis []sparseRow, kept []int) {
	basis = make([]sparseRow, n)
	for i := range basis {
		basis[i] = sparseRow{}
		if _, ok := e.rowOf[i]; !ok {
			basis[i][len(kept)] = 1
			kept = append(kept, i)
		}
	}
	for k, row := range slices.Backward(e.rows) {
		pivot := e.pivots[k]
		for _, j := range row.columns() {
			if j != pivot {
				basis[pivot].add(-row[j]/row[pivot], basis[j])
			}
		}
	}
	return basis, kept
}
