package convex

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
)

// tableau solves the linear rows for some nodes, the basic ones, in terms of the others.
type tableau struct {
	n int
	// size holds the largest term that went into each entry of value.
	value, size []float64
	// rowOf is the row that defines a basic node, or -1.
	rowOf []int
	// contradiction says that the rows and signs clearly have no solution.
	contradiction bool

	// inRows and inForms count the entries of each node.
	inRows, inForms []int
	support         []int
}

func (t *tableau) row(k int) (value, size []float64) {
	return t.value[k*t.n : (k+1)*t.n], t.size[k*t.n : (k+1)*t.n]
}

// eliminate runs Gauss-Jordan elimination, and reports whether the rank is beyond doubt.
func (t *tableau) eliminate(ctx context.Context, m *model) bool {
	rows := m.rows.len()
	if rows*m.n > maxCells {
		return false
	}
	t.fill(m)
	for k := range rows {
		if k%checkEvery == checkEvery-1 && ctx.Err() != nil {
			return false
		}
		value, size := t.row(k)
		if j := t.choose(value, m.separator); j >= 0 {
			if math.Abs(value[j]) < doubtful*size[j] {
				return false
			}
			t.pivot(k, j, rows)
		} else if value[m.separator] != 0 {
			if math.Abs(value[m.separator]) < distinct*size[m.separator] {
				return false
			}
			t.contradiction = true
		}
	}
	for a, v := range t.value {
		if v != 0 && math.Abs(v) < doubtful*t.size[a] {
			return false
		}
	}
	return true
}

func (t *tableau) fill(m *model) {
	cells := m.rows.len() * m.n
	t.n, t.contradiction = m.n, false
	t.value, t.size = linalg.Zeros(t.value, cells), linalg.Zeros(t.size, cells)
	t.rowOf, t.inRows, t.inForms = linalg.Zeros(t.rowOf, m.n), linalg.Zeros(t.inRows, m.n), linalg.Zeros(t.inForms, m.n)
	for i := range t.rowOf {
		t.rowOf[i] = -1
	}
	for k := range m.rows.len() {
		value, size := t.row(k)
		for _, term := range m.rows.at(k) {
			value[term.Index] += term.Coef
			size[term.Index] += math.Abs(term.Coef)
			t.inRows[term.Index]++
		}
	}
	for _, e := range m.forms.items {
		t.inForms[e.I]++
		t.inForms[e.J]++
	}
}

// choose returns a row's pivot, or -1: a slack if there is one, and otherwise the sparsest node
// among the large entries.
func (t *tableau) choose(row []float64, separator int) int {
	const threshold = 0.25
	t.support = t.support[:0]
	largest := 0.0
	for j, v := range row {
		if v != 0 {
			t.support = append(t.support, j)
			if j != separator {
				largest = max(largest, math.Abs(v))
			}
		}
	}
	best, least := -1, math.MaxInt
	for _, j := range t.support {
		entries := t.inRows[j] + t.inForms[j]
		if j != separator && entries <= least && (entries == 1 || math.Abs(row[j]) >= threshold*largest) {
			best, least = j, entries
		}
	}
	return best
}

// pivot makes node j basic in row k, whose support choose has listed.
func (t *tableau) pivot(k, j, rows int) {
	t.rowOf[j] = k
	value, size := t.row(k)
	divisor := value[j]
	for _, c := range t.support {
		value[c] /= divisor
		size[c] /= math.Abs(divisor)
	}
	for r := 0; r < rows && t.inRows[j] > 1; r++ {
		factor := t.value[r*t.n+j]
		if r == k || factor == 0 {
			continue
		}
		into, intoSize := t.row(r)
		for _, c := range t.support {
			if into[c] == 0 {
				t.inRows[c]++
			}
			into[c] -= factor * value[c]
			intoSize[c] = max(intoSize[c], math.Abs(factor*value[c]), min(math.Abs(factor), 1)*size[c])
			if math.Abs(into[c]) <= cancelled*intoSize[c] {
				into[c], intoSize[c] = 0, 0
				t.inRows[c]--
			}
		}
	}
}
