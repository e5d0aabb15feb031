package mps

import (
	"bufio"
	"fmt"
	"math"
	"slices"
	"strings"

	"cliquelab/solver/format/internal/emit"
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/qop"
)

// mpsOwnNames are the names of the sets and markers that the writer uses, beside RHS.
var mpsOwnNames = []string{"RNG", "BND", "MARKER"}

var rowTypes = map[scan.Relation]byte{scan.RelationLess: 'L', scan.RelationGreater: 'G', scan.RelationEqual: 'E'}

func legalName(name string, _ bool) string {
	name = emit.PortableSpelling(name, "_.,()[]{}#+-/<>=@&%!?|~^")
	if word := strings.ToUpper(name); headings[word] != mpsNone || slices.Contains(mpsOwnNames, word) {
		return "_" + name
	}
	return name
}

// mpsRange finds the row type from whose side the range gives the other side exactly.
func mpsRange(row qop.Row) (kind byte, side, width float64, ok bool) {
	width = row.Upper - row.Lower
	ok = width > 0 && width < scan.Infinity && row.Body.Degree() < 2
	if row.Lower+width == row.Upper {
		return 'G', row.Lower, width, ok
	}
	return 'L', row.Upper, width, ok && row.Upper-width == row.Lower
}

func mpsSide(row qop.Row) (kind byte, side, width float64) {
	if kind, side, width, ok := mpsRange(row); ok {
		return kind, side, width
	}
	relation, side, _ := emit.Sides(row.Lower, row.Upper)
	return rowTypes[relation], side, 0
}

type writer struct {
	emit.Printer
	*emit.PortableModel
	// pending is a heading that is written only if a record follows.
	pending string
}

// Write writes the free layout. Short names and numbers also fall in the fixed one's columns.
func Write(w *bufio.Writer, p *qop.Problem) error {
	ranged := func(row qop.Row) bool {
		_, _, _, ok := mpsRange(row)
		return ok
	}
	m, err := emit.NewPortableModel(p.Model(), emit.PortableRules{Legal: legalName, Ranged: ranged})
	if err != nil {
		return err
	}
	out := &writer{Printer: emit.Printer{To: w}, PortableModel: m}
	out.Print(strings.TrimSpace("NAME          "+m.Name), "\n")
	if m.Maximize {
		out.Print("OBJSENSE\n    MAX\n")
	}
	out.Print("ROWS\n N  ", m.ObjectiveName, "\n")
	for _, row := range m.Rows {
		kind, _, _ := mpsSide(row)
		out.Print(" ", string(rune(kind)), "  ", row.Name, "\n")
	}
	out.columns()
	out.sides()
	out.pending = "BOUNDS\n"
	for _, v := range m.Variables {
		out.bounds(v)
	}
	out.quadratics()
	for _, note := range m.Notes {
		out.Print("* ", note, "\n")
	}
	out.Print("ENDATA\n")
	return nil
}

func (out *writer) record(kind, first, second, value string) {
	out.Print(out.pending, strings.TrimRight(fmt.Sprintf(" %-2s %-8s  %-8s  %s", kind, first, second, value), " "), "\n")
	out.pending = ""
}

func (out *writer) columns() {
	// entries[i] is column i; an Index is a place in rows, where the objective comes first.
	entries := make([][]qop.Term, len(out.Variables))
	rows := append([]qop.Row{{Name: out.ObjectiveName, Body: out.Objective}}, out.Rows...)
	for k, row := range rows {
		for _, t := range row.Body.Linear {
			entries[t.Index] = append(entries[t.Index], qop.Term{Index: k, Coef: t.Coef})
		}
	}
	// The bound SI makes an integer by itself.
	marked := func(i int) bool {
		return i >= 0 && i < len(entries) && out.Variables[i].Integer && !out.Variables[i].SemiContinuous
	}
	out.Print("COLUMNS\n")
	for i, v := range out.Variables {
		if marked(i) && !marked(i-1) {
			out.record("", "MARKER", "'MARKER'", "               'INTORG'")
		}
		if entries[i] == nil {
			entries[i] = []qop.Term{{}} // a column exists only through an entry
		}
		for _, t := range entries[i] {
			out.record("", v.Name, rows[t.Index].Name, number.Format(t.Coef))
		}
		if marked(i) && !marked(i+1) {
			out.record("", "MARKER", "'MARKER'", "               'INTEND'")
		}
	}
}

func (out *writer) sides() {
	out.Print("RHS\n")
	if c := out.Objective.Constant; c != 0 {
		out.record("", "RHS", out.ObjectiveName, number.Format(-c))
	}
	for _, row := range out.Rows {
		if _, side, _ := mpsSide(row); side != 0 {
			out.record("", "RHS", row.Name, number.Format(side))
		}
	}
	out.pending = "RANGES\n"
	for _, row := range out.Rows {
		if _, _, width := mpsSide(row); width != 0 {
			out.record("", "RNG", row.Name, number.Format(width))
		}
	}
}

// bounds relies on no default on which readers differ: the upper bound of an integer, or the lower
// bound beside a negative upper one.
func (out *writer) bounds(v qop.Variable) {
	bound := func(kind, value string) { out.record(kind, "BND", v.Name, value) }
	noLower, noUpper := math.IsInf(v.Lower, -1), math.IsInf(v.Upper, 1)
	switch {
	case !v.SemiContinuous && noLower && noUpper:
		bound("FR", "")
		return
	case !v.SemiContinuous && v.Lower == v.Upper:
		bound("FX", number.Format(v.Lower))
		return
	case noLower:
		bound("MI", "")
	case v.Lower != 0 || v.Upper < 0:
		bound("LO", number.Format(v.Lower))
	}
	switch {
	case v.SemiContinuous && v.Integer:
		bound("SI", number.Format(min(v.Upper, 1e30)))
	case v.SemiContinuous:
		bound("SC", number.Format(min(v.Upper, 1e30)))
	case !noUpper:
		bound("UP", number.Format(v.Upper))
	case v.Integer:
		bound("PL", "")
	}
}

// quadratics writes one triangle of Q in x'Qx/2 for the objective, and all of Q in x'Qx for a row.
func (out *writer) quadratics() {
	entry := func(i, j int, value float64) {
		out.record("", out.Variables[i].Name, out.Variables[j].Name, number.Format(value))
	}
	out.pending = "QUADOBJ\n"
	for _, t := range out.Objective.Quadratic {
		if t.I == t.J {
			t.Coef *= 2
		}
		entry(t.I, t.J, t.Coef)
	}
	for _, row := range out.Rows {
		out.pending = "QCMATRIX      " + row.Name + "\n"
		for _, t := range row.Body.Quadratic {
			if t.I == t.J {
				entry(t.I, t.J, t.Coef)
			} else {
				entry(t.I, t.J, t.Coef/2)
				entry(t.J, t.I, t.Coef/2)
			}
		}
	}
}
