package format

import (
	"bufio"
	"fmt"
	"math"
	"slices"
	"strings"

	"cliquelab/solver/qop"
)

// mpsOwnNames are the names of the sets and markers that the writer uses, beside RHS.
var mpsOwnNames = []string{"RNG", "BND", "MARKER"}

func mpsLegalName(name string, _ bool) string {
	name = portableSpelling(name, "_.,()[]{}#+-/<>=@&%!?|~^")
	if word := strings.ToUpper(name); mpsHeadings[word] != mpsNone || slices.Contains(mpsOwnNames, word) {
		return "_" + name
	}
	return name
}

// mpsRange finds the row type from whose side the range gives the other side exactly.
func mpsRange(row qop.Row) (kind byte, side, width float64, ok bool) {
	width = row.Upper - row.Lower
	ok = width > 0 && width < lpInfinity && row.Body.Degree() < 2
	if row.Lower+width == row.Upper {
		return 'G', row.Lower, width, ok
	}
	return 'L', row.Upper, width, ok && row.Upper-width == row.Lower
}

func mpsSide(row qop.Row) (kind byte, side, width float64) {
	if kind, side, width, ok := mpsRange(row); ok {
		return kind, side, width
	}
	kind, side = portableSide(row)
	return kind, side, 0
}

type mpsWriter struct {
	printer
	*portableModel
	// pending is a heading that is written only if a record follows.
	pending string
}

// writeMPS writes the free layout. Short names and numbers also fall in the fixed one's columns.
func writeMPS(w *bufio.Writer, p *qop.Problem) error {
	ranged := func(row qop.Row) bool {
		_, _, _, ok := mpsRange(row)
		return ok
	}
	m, err := newPortableModel(p.Model(), portableRules{legal: mpsLegalName, ranged: ranged})
	if err != nil {
		return err
	}
	out := &mpsWriter{printer: printer{w}, portableModel: m}
	out.print(strings.TrimSpace("NAME          "+m.Name), "\n")
	if m.Maximize {
		out.print("OBJSENSE\n    MAX\n")
	}
	out.print("ROWS\n N  ", m.objectiveName, "\n")
	for _, row := range m.Rows {
		kind, _, _ := mpsSide(row)
		out.print(" ", string(rune(kind)), "  ", row.Name, "\n")
	}
	out.columns()
	out.sides()
	out.pending = "BOUNDS\n"
	for _, v := range m.Variables {
		out.bounds(v)
	}
	out.quadratics()
	for _, note := range m.notes {
		out.print("* ", note, "\n")
	}
	out.print("ENDATA\n")
	return nil
}

func (out *mpsWriter) record(kind, first, second, value string) {
	out.print(out.pending, strings.TrimRight(fmt.Sprintf(" %-2s %-8s  %-8s  %s", kind, first, second, value), " "), "\n")
	out.pending = ""
}

func (out *mpsWriter) columns() {
	// entries[i] is column i; an Index is a place in rows, where the objective comes first.
	entries := make([][]qop.Term, len(out.Variables))
	rows := append([]qop.Row{{Name: out.objectiveName, Body: out.Objective}}, out.Rows...)
	for k, row := range rows {
		for _, t := range row.Body.Linear {
			entries[t.Index] = append(entries[t.Index], qop.Term{Index: k, Coef: t.Coef})
		}
	}
	out.print("COLUMNS\n")
	for i, v := range out.Variables {
		if v.Integer && (i == 0 || !out.Variables[i-1].Integer) {
			out.record("", "MARKER", "'MARKER'", "               'INTORG'")
		}
		if entries[i] == nil {
			entries[i] = []qop.Term{{}} // a column exists only through an entry
		}
		for _, t := range entries[i] {
			out.record("", v.Name, rows[t.Index].Name, formatNumber(t.Coef))
		}
		if v.Integer && (i+1 == len(out.Variables) || !out.Variables[i+1].Integer) {
			out.record("", "MARKER", "'MARKER'", "               'INTEND'")
		}
	}
}

func (out *mpsWriter) sides() {
	out.print("RHS\n")
	if c := out.Objective.Constant; c != 0 {
		out.record("", "RHS", out.objectiveName, formatNumber(-c))
	}
	for _, row := range out.Rows {
		if _, side, _ := mpsSide(row); side != 0 {
			out.record("", "RHS", row.Name, formatNumber(side))
		}
	}
	out.pending = "RANGES\n"
	for _, row := range out.Rows {
		if _, _, width := mpsSide(row); width != 0 {
			out.record("", "RNG", row.Name, formatNumber(width))
		}
	}
}

// bounds relies on no default on which readers differ: the upper bound of an integer, or the lower
// bound beside a negative upper one.
func (out *mpsWriter) bounds(v qop.Variable) {
	bound := func(kind, value string) { out.record(kind, "BND", v.Name, value) }
	noLower, noUpper := math.IsInf(v.Lower, -1), math.IsInf(v.Upper, 1)
	switch {
	case !v.SemiContinuous && noLower && noUpper:
		bound("FR", "")
		return
	case !v.SemiContinuous && v.Lower == v.Upper:
		bound("FX", formatNumber(v.Lower))
		return
	case noLower:
		bound("MI", "")
	case v.Lower != 0 || v.Upper < 0:
		bound("LO", formatNumber(v.Lower))
	}
	switch {
	case v.SemiContinuous:
		bound("SC", formatNumber(min(v.Upper, 1e30)))
	case !noUpper:
		bound("UP", formatNumber(v.Upper))
	case v.Integer:
		bound("PL", "")
	}
}

// quadratics writes one triangle of Q in x'Qx/2 for the objective, and all of Q in x'Qx for a row.
func (out *mpsWriter) quadratics() {
	entry := func(i, j int, value float64) {
		out.record("", out.Variables[i].Name, out.Variables[j].Name, formatNumber(value))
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
