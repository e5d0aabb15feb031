package mps

import (
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
)

// mpsMatrix is one quadratic section. It adds scale x'Qx to a row, or to the objective if row is -1.
type mpsMatrix struct {
	heading scan.Word
	row     int
	scale   number.Number
	// triangle is set if an entry off the diagonal stands for both positions.
	triangle bool
	entries  []mpsEntry
	position map[[2]int]int
}

type mpsEntry struct {
	i, j, at int
	value    number.Number
}

func (r *reader) openMatrix(heading, row scan.Word) {
	m := mpsMatrix{heading: heading, row: -1, scale: number.Of(0.5), position: map[[2]int]int{},
		triangle: r.section == mpsQuadObj || r.section == mpsQSection}
	if r.section == mpsQCMatrix {
		m.scale = number.Of(1)
		if row.Text == "" {
			r.Failf(heading.End(), scan.CodeSyntax, "expected the name of a row after %v", heading)
		}
	}
	if row.Text != "" && r.section >= mpsQSection {
		m.row = r.row(row)
	}
	r.matrices = append(r.matrices, m)
}

func (r *reader) matrixEntries(f []scan.Word) {
	if !r.has(f, "two columns and a value", 3, 5) {
		return
	}
	m, i := &r.matrices[len(r.matrices)-1], r.columnNamed(f[0])
	for rest := f[1:]; len(rest) > 0; rest = rest[2:] {
		e := mpsEntry{i: i, j: r.columnNamed(rest[0]), at: f[0].At, value: r.coefficient(rest[1])}
		if k, ok := m.position[[2]int{e.i, e.j}]; ok {
			r.Warnf(e.at, "the entry of %v and %v is repeated; the two were added", f[0], rest[0])
			m.entries[k].value = m.entries[k].value.Add(e.value)
			continue
		}
		m.position[[2]int{e.i, e.j}] = len(m.entries)
		m.entries = scan.Push(m.entries, e)
	}
}

func (r *reader) settleMatrices() {
	var objective written.Builder
	filled := map[int]bool{}
	for _, m := range r.matrices {
		b := &objective
		if m.row == r.objective {
			m.row = -1
		} else if m.row >= 0 {
			b = &r.rows[m.row].body
		}
		if len(m.entries) > 0 {
			if filled[m.row] {
				r.Warnf(m.heading.At, "this %v was added to an earlier quadratic section of the same row", m.heading)
			}
			filled[m.row] = true
		}
		r.addMatrix(b, m)
	}
	r.Model.Objective = objective.Polynomial()
}

func (r *reader) addMatrix(b *written.Builder, m mpsMatrix) {
	warned := false
	warn := func(e mpsEntry, message string) {
		if !warned {
			r.Warnf(e.at, message, m.heading)
		}
		warned = true
	}
	for at, e := range m.entries {
		k, mirrored := m.position[[2]int{e.j, e.i}]
		var mirror number.Number
		if mirrored {
			mirror = m.entries[k].value
		}
		switch {
		case e.i == e.j:
			b.AddProduct(e.i, e.j, m.scale.Mul(e.value))
		case mirrored && k > at: // the later entry of a pair adds both
		case !m.triangle:
			if mirror.Float != e.value.Float {
				warn(e, "%v should list both triangles of a symmetric matrix, and this one is not symmetric; each entry counts once, as written")
			}
			b.AddProduct(e.i, e.j, m.scale.Mul(e.value).Add(m.scale.Mul(mirror)))
		case mirrored && mirror.Float != e.value.Float:
			r.Failf(e.at, scan.CodeInvalid, "%v lists one triangle, but this entry is also given on line %d with another value",
				m.heading, r.Line(m.entries[k].at))
		default:
			if mirrored {
				warn(e, "%v should list one triangle, and this one lists both; each pair counts once, though some solvers add the two")
			}
			b.AddProduct(e.i, e.j, m.scale.Add(m.scale).Mul(e.value))
		}
	}
}
