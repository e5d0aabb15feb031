package mps

import (
	"strings"

	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
)

// mpsColumn says whether a variable stands between the markers of integers, and whether it has any bound.
type mpsColumn struct{ marked, bounded bool }

func (r *reader) columnNamed(f scan.Word) int {
	if i, ok := r.Index[f.Text]; ok {
		return i
	}
	if r.section != mpsColumns {
		if strings.Contains(f.Text, " ") { // more likely fields out of place than a new name
			r.Failf(f.At, scan.CodeInvalid, "%v is not in COLUMNS", f)
		}
		r.Warnf(f.At, "%v is not in COLUMNS, and was added as a variable", f)
	}
	r.columns = append(r.columns, mpsColumn{})
	return r.Variable(scan.Token{Kind: scan.TokenName, Text: f.Text, Start: f.At})
}

func (r *reader) columnEntries(f []scan.Word, line string) {
	if r.marker(f) {
		return
	}
	// In the fixed layout an empty name field continues the column above.
	if !r.fixed || r.column < 0 || len(f)%2 == 1 || scan.Prefix(line, scan.IsBlank) < len("    12345678") {
		if !r.has(f, "a column's name and one or two rows with their values", 3, 5) {
			return
		}
		resumed := r.Known(f[0].Text) && r.Index[f[0].Text] != r.column
		if r.column = r.columnNamed(f[0]); resumed {
			r.Warnf(f[0].At, "the column %v continues here after another; its entries were added up", f[0])
		}
		f = f[1:]
	}
	if r.inMarkers {
		r.Model.Variables[r.column].Integer, r.columns[r.column].marked = true, true
	}
	for ; len(f) > 0; f = f[2:] {
		k := r.row(f[0])
		if k < 0 {
			return
		}
		row := &r.rows[k]
		if row.lastColumn == r.column+1 {
			r.Warnf(f[0].At, "this column has a second entry in %v; the two were added", f[0])
		}
		row.lastColumn = r.column + 1
		row.body.AddLinear(r.column, r.coefficient(f[1]))
	}
}

// marker reads the record if it is "name 'MARKER' 'INTORG'" or the like.
func (r *reader) marker(f []scan.Word) bool {
	const quotes = `'"‘’`
	if len(f) < 2 {
		return false
	}
	mark, kind := f[len(f)-2], f[len(f)-1]
	if len(mark.Text) < len("MARKER") || !strings.EqualFold(strings.Trim(mark.Text, quotes), "MARKER") {
		return false
	}
	switch strings.ToUpper(strings.Trim(kind.Text, quotes)) {
	case "INTORG":
		r.inMarkers = true
	case "INTEND":
		r.inMarkers = false
	default:
		if r.isRow(mark.Text) {
			return false
		}
		r.Failf(kind.At, scan.CodeUnsupported, "the marker %v is not supported", kind)
	}
	return true
}

// bound reads "type set column value", in which the set, and for some types the value, may be absent.
func (r *reader) bound(f []scan.Word) {
	kind := keyword(f[0])
	needsValue := false
	switch kind {
	case "UP", "LO", "FX", "LI", "UI":
		needsValue = true
	case "FR", "MI", "PL", "BV", "SC", "SI":
	default:
		r.Failf(f[0].At, scan.CodeSyntax, "a bound's type is UP, LO, FX, FR, MI, PL, BV, LI, UI, SC or SI, not %v", f[0])
	}
	if !r.has(f, "a bound's type, set, column and value", 2, 3, 4) || needsValue && !r.has(f, "a column and its bound", 3, 4) {
		return
	}
	hasSet := len(f) == 4
	if len(f) == 3 && !needsValue {
		_, numeric := parseNumber(f[2].Text)
		hasSet = !numeric || r.Known(f[2].Text) && (!r.Known(f[1].Text) || r.sets[mpsBounds] == f[1].Text)
	}
	counts := true
	if f = f[1:]; hasSet {
		counts, f = r.inFirstSet(f[0]), f[1:]
	} else if needsValue && !r.Known(f[0].Text) && r.Known(f[1].Text) {
		r.Failf(f[1].End(), scan.CodeSyntax, "the bound of %v has no value", f[1])
	}
	value := number.Inf(1)
	if len(f) == 2 {
		value = r.limit(f[1])
	}
	if counts {
		r.setBound(kind, f[0], value)
	}
}

func (r *reader) setBound(kind string, name scan.Word, value number.Number) {
	i := r.columnNamed(name)
	v := &r.Model.Variables[i]
	r.columns[i].bounded = true
	switch kind {
	case "UP", "UI", "SC", "SI":
		v.Upper, v.UpperAt = value, name.At
	case "PL":
		v.Upper = number.Inf(1)
	case "LO", "LI":
		v.Lower, v.HasLower = value, true
	case "MI":
		v.Lower, v.HasLower = number.Inf(-1), true
	case "FX":
		v.Lower, v.Upper, v.HasLower = value, value, true
	case "FR":
		v.Lower, v.Upper, v.HasLower = number.Inf(-1), number.Inf(1), true
	case "BV":
		v.Lower, v.Upper, v.HasLower = number.Of(0), number.Of(1), true
	}
	v.Integer = v.Integer || kind == "BV" || kind == "LI" || kind == "UI" || kind == "SI"
	v.SemiContinuous = v.SemiContinuous || kind[0] == 'S'
	if kind[0] == 'S' && value.Float == 0 && v.Lower.Float >= 0 {
		r.Warnf(name.At, "the upper bound 0 of %v was taken as written; for no bound, write 1e30", name)
	}
}

func (r *reader) settleColumns() {
	unbounded, first := 0, 0
	for i, c := range r.columns {
		v := &r.Model.Variables[i]
		switch {
		case c.marked && !c.bounded:
			if unbounded++; unbounded == 1 {
				first = i
			}
			v.Upper = number.Of(1)
		case v.Upper.Float < 0 && !v.HasLower:
			v.Lower = number.Inf(-1)
			r.Warnf(v.UpperAt, "%s has a negative upper bound and no lower bound, so it is free below; some solvers keep the lower bound 0",
				scan.Quote(v.Name))
		case !v.HasLower:
			r.NoteSign(v.Name, scan.SignDefault, 0)
		}
	}
	if unbounded > 0 {
		r.Warnf(r.FirstUse[first], "integer columns without bounds (%d, starting with %s) were taken as binary; a PL bound lifts the limit 1",
			unbounded, scan.Quote(r.Model.Variables[first].Name))
	}
}
