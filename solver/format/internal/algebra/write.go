package algebra

import (
	"bufio"
	"math"
	"strings"

	"cliquelab/solver/format/internal/emit"
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/qop"
)

type writer struct {
	emit.Printer
	names []string
	// width is the length of the current line so far.
	width int
}

// Write writes the problem's model so that it reads back the same, digit for digit.
func Write(w *bufio.Writer, p *qop.Problem) error {
	m := p.Model()
	out := &writer{Printer: emit.Printer{To: w}, names: emit.DistinctNames(m.Variables)}
	for i, name := range out.names {
		out.names[i] = Name(name)
	}
	if m.Name != "" {
		out.line("name " + quote(m.Name))
	}
	out.declare("variables", m, func(qop.Variable) bool { return true })
	out.put(emit.Sense(m.Maximize))
	out.polynomial(m.Objective)
	out.line("")
	if len(m.Rows) > 0 {
		out.line("subject to")
	}
	for _, row := range m.Rows {
		out.row(row)
	}
	out.bounds(m.Variables)
	out.declare("free", m, func(v qop.Variable) bool { return v.Lower < 0 })
	out.declare("binary", m, emit.IsBinary)
	out.declare("integer", m, func(v qop.Variable) bool { return v.Integer && !emit.IsBinary(v) })
	out.declare("semicontinuous", m, func(v qop.Variable) bool { return v.SemiContinuous })
	return nil
}

// Name quotes a name unless it reads back bare.
func Name(name string) string {
	if name != "" && !isReserved(name) && !strings.EqualFold(name, "name") {
		if t := Scan(name); t.Kind == scan.TokenName && t.Text == name && t.End == len(name) {
			return name
		}
	}
	return quote(name)
}

func (out *writer) put(text string) {
	out.Print(text)
	out.width += len(text)
}

func (out *writer) line(text string) {
	out.Print(text, "\n")
	out.width = 0
}

// wrap puts text after a space, or on a continuation line.
func (out *writer) wrap(text string) {
	if out.width+len(text) > emit.LineWidth {
		out.line("")
		out.put("   ")
	}
	out.put(" " + text)
}

func (out *writer) declare(keyword string, m *qop.Model, applies func(qop.Variable) bool) {
	for i, v := range m.Variables {
		switch {
		case !applies(v):
		case out.width == 0:
			out.put(keyword + " " + out.names[i])
		default:
			out.put(",")
			out.wrap(out.names[i])
		}
	}
	if out.width > 0 {
		out.line("")
	}
}

func (out *writer) polynomial(p qop.Polynomial) {
	first := true
	for t := range emit.Terms(p) {
		switch text := t.Spell(func(i int) string { return out.names[i] }, "*", "^2"); {
		case first && t.Coef < 0:
			out.put(" -" + text)
		case first:
			out.put(" " + text)
		case t.Coef < 0:
			out.wrap("- " + text)
		default:
			out.wrap("+ " + text)
		}
		first = false
	}
}

func (out *writer) row(row qop.Row) {
	out.put(" ")
	// Without a name, even an empty one, a row in one variable would read back as a bound.
	if row.Name != "" || len(row.Body.Linear) == 1 && row.Body.Degree() == 1 {
		out.put(" " + Name(row.Name) + ":")
	}
	out.limits(row.Lower, row.Upper, func() { out.polynomial(row.Body) })
}

func (out *writer) bounds(variables []qop.Variable) {
	heading := "bounds\n"
	for i, v := range variables {
		if v.Lower == 0 && v.Upper > 0 {
			v.Lower = math.Inf(-1) // the default need not be written
		}
		if emit.IsBinary(variables[i]) || math.IsInf(v.Lower, -1) && math.IsInf(v.Upper, 1) {
			continue
		}
		out.Print(heading, " ")
		heading = ""
		out.limits(v.Lower, v.Upper, func() { out.put(" " + out.names[i]) })
	}
}

// limits writes a line "lower <= body <= upper" in its shortest form.
func (out *writer) limits(lower, upper float64, body func()) {
	// Infinity is written as a symbol, since "inf" may be a variable.
	spell := func(v float64) string { return strings.Replace(number.Format(v), "Inf", "∞", 1) }
	relation, side, ranged := emit.Sides(lower, upper)
	if ranged {
		out.put(" " + spell(lower) + " <=")
	}
	body()
	out.line(" " + relation.String() + " " + spell(side))
}
