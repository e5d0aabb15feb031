package mps

import (
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/format/internal/written"
)

// mpsRow is a row while it is read. Its kind is 'N', 'L', 'G' or 'E'.
type mpsRow struct {
	name             scan.Word
	kind             byte
	body             written.Builder
	rhs, width       number.Number
	hasRHS, hasRange bool
	// lastColumn is the latest column with an entry here, from 1.
	lastColumn int
}

func (r *reader) isRow(name string) bool {
	_, ok := r.rowIndex[name]
	return ok
}

// row returns -1, and fails, if no row has the name.
func (r *reader) row(f scan.Word) int {
	k, ok := r.rowIndex[f.Text]
	if !ok {
		r.Failf(f.At, scan.CodeInvalid, "the row %v is not declared in ROWS", f)
		return -1
	}
	return k
}

func (r *reader) declareRow(f []scan.Word) {
	kind := keyword(f[0])
	if len(f) == 6 && kind == "N" { // Gurobi adds a priority, a weight and two tolerances
		r.Failf(f[0].At, scan.CodeUnsupported, "several objectives are not supported")
	}
	if len(f) == 3 && r.section == mpsMoreRows && len(f[2].Text) == 1 && scan.IsDigit(f[2].Text[0]) {
		f = f[:2] // how lazy the row is
	}
	if !r.has(f, "a row's type and name", 2) {
		return
	}
	name := f[1]
	switch {
	case len(kind) != 1 || !strings.ContainsAny(kind, "NLGE"):
		r.Failf(f[0].At, scan.CodeSyntax, "a row's type is N, L, G or E, not %v", f[0])
	case r.isRow(name.Text):
		r.Failf(name.At, scan.CodeInvalid, "the row %v is declared twice", name)
	case r.AdmitsConstraints(name.At, len(r.rows)): // one row is the objective
		if kind == "N" && r.objective < 0 && (r.objectiveName.Text == "" || r.objectiveName.Text == name.Text) {
			r.objective = len(r.rows)
		}
		r.rowIndex[name.Text] = len(r.rows)
		r.rows = scan.Push(r.rows, mpsRow{name: name, kind: kind[0]})
	}
}

// inFirstSet reports whether a record belongs to the section's first set, the one that counts.
func (r *reader) inFirstSet(set scan.Word) bool {
	first, ok := r.sets[r.section]
	if !ok {
		r.sets[r.section] = set.Text
	} else if first != set.Text && !r.skipped[set.Text] {
		r.skipped[set.Text] = true
		r.Warnf(set.At, "the set %v was ignored: only the section's first, %s, counts", set, scan.Quote(first))
	}
	return !ok || first == set.Text
}

// sides reads a record of RHS or RANGES. With an even number of fields it has no set name.
func (r *reader) sides(f []scan.Word) {
	if !r.has(f, "a set's name and one or two rows with their values", 2, 3, 4, 5) {
		return
	}
	counts := len(f)%2 == 0 || r.inFirstSet(f[0])
	for f = f[len(f)%2:]; len(f) > 0; f = f[2:] {
		k, value := r.row(f[0]), r.limit(f[1])
		if k < 0 || !counts {
			continue
		}
		row, repeated := &r.rows[k], false
		switch {
		case r.section == mpsRanges && row.kind == 'N':
			r.Warnf(f[0].At, "the range of %v was ignored, since an N row has no side", f[0])
		case r.section == mpsRanges:
			repeated, row.width, row.hasRange = row.hasRange, value, true
		case k == r.objective:
			repeated, row.rhs, row.hasRHS = row.hasRHS, r.coefficient(f[1]), true
			if v := row.rhs.Float; v != 0 {
				r.Warnf(f[0].At, "the objective's right-hand side %v was read as the constant %v, as CPLEX, Gurobi and HiGHS read it; GLPK means %[1]v", v, -v)
			}
		default:
			repeated, row.rhs, row.hasRHS = row.hasRHS, value, true
		}
		if repeated {
			r.Warnf(f[0].At, "this value for %v replaces an earlier one", f[0])
		}
	}
}

// limits applies a range R: it reaches |R| below the side of an L row and above that of a G row,
// and in the direction of its sign from that of an E row.
func (row *mpsRow) limits() (lower, upper number.Number) {
	width := row.width.Abs()
	switch {
	case !row.hasRange && row.kind == 'L':
		return number.Inf(-1), row.rhs
	case !row.hasRange && row.kind == 'G':
		return row.rhs, number.Inf(1)
	case row.kind == 'L' || row.kind == 'E' && row.width.Float < 0:
		return row.rhs.Sub(width), row.rhs
	}
	return row.rhs, row.rhs.Add(width)
}

func (r *reader) settleRows() {
	if r.objective < 0 && r.objectiveName.Text != "" {
		r.Failf(r.objectiveName.At, scan.CodeInvalid, "OBJNAME names %v, which is not an N row", r.objectiveName)
	} else if r.objective < 0 {
		r.Warnf(0, "there is no N row, so the objective has no linear part")
	}
	for k := range r.rows {
		row := &r.rows[k]
		at := scan.Token{Start: row.name.At}
		switch {
		case k == r.objective:
			row.body.AddConstant(row.rhs.Neg())
			row.body.Add(r.Model.Objective)
			r.Model.Objective = row.body.Polynomial()
			r.RequireFinite(at, r.Model.Objective)
		case row.kind == 'N':
			r.Warnf(at.Start, "the N row %v was left out: it is not the objective and constrains nothing", row.name)
		default:
			lower, upper := row.limits()
			r.AddRow(at, row.name.Text, written.Row{Body: row.body.Polynomial(), Lower: lower, Upper: upper})
		}
		row.body = written.Builder{}
	}
}
