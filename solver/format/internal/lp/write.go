package lp

import (
	"bufio"
	"math"
	"strings"

	"cliquelab/solver/format/internal/emit"
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/internal/lazy"
	"cliquelab/solver/qop"
)

var (
	// lpReservedName matches what some reader takes for a keyword or, by C's strtod, for a number.
	lpReservedName = lazy.Regexp(`^(?i:[^a-z_]|inf|nan|(free|subject|such|to|that|lazy|user|s[12])$)`)
	lpExponentName = lazy.Regexp(`^[eE]([\deE]|$)`)
	lpParentheses  = strings.NewReplacer("[", "(", "]", ")")
)

func legalName(name string, variable bool) string {
	name = emit.PortableSpelling(lpParentheses.Replace(name), "_.,()#")
	if headings[strings.ToLower(name)] != lpNone || lpReservedName().MatchString(name) || variable && lpExponentName().MatchString(name) {
		return "_" + name
	}
	return name
}

// writer counts in width the length of the current line.
type writer struct {
	emit.Printer
	*emit.PortableModel
	width int
}

// Write writes the common core of the LP dialects. They share no form for a range, so it becomes
// two rows.
func Write(w *bufio.Writer, p *qop.Problem) error {
	m, err := emit.NewPortableModel(p.Model(), emit.PortableRules{Legal: legalName, Ranged: func(qop.Row) bool { return false }})
	if err != nil {
		return err
	}
	out := &writer{Printer: emit.Printer{To: w}, PortableModel: m}
	out.Print(strings.TrimSpace(`\ Problem name: `+m.Name), "\n")
	for _, note := range m.Notes {
		out.Print(`\ `, note, "\n")
	}
	out.objective()
	out.Print("Subject To\n")
	for _, row := range m.Rows {
		out.row(row)
	}
	out.bounds()
	out.declare("Binaries", isBinary)
	out.declare("Generals", func(v qop.Variable) bool { return v.Integer && !isBinary(v) })
	out.declare("Semi-Continuous", func(v qop.Variable) bool { return v.SemiContinuous })
	out.Print("End\n")
	return nil
}

func isBinary(v qop.Variable) bool { return emit.IsBinary(v) && !v.SemiContinuous }

func (out *writer) put(text string) {
	if out.width > 0 && out.width+len(text) >= emit.LineWidth {
		out.Print("\n  ")
		out.width = 2
	}
	out.Print(" ", text)
	out.width += 1 + len(text)
}

func (out *writer) endLine() {
	out.Print("\n")
	out.width = 0
}

func (out *writer) term(t emit.Term, first bool) {
	text := t.Spell(func(i int) string { return out.Variables[i].Name }, " * ", " ^2")
	if t.Coef < 0 {
		text = "- " + text
	} else if !first {
		text = "+ " + text
	}
	out.put(text)
}

func (out *writer) bracket(products []qop.Product, scale float64, opening, closing string) {
	if len(products) == 0 {
		return
	}
	out.put(opening)
	for k, t := range products {
		out.term(emit.Term{Coef: scale * t.Coef, Factors: []int{t.I, t.J}, Squared: t.I == t.J}, k == 0)
	}
	out.put(closing)
}

// objective names every variable, if need be with the coefficient 0, which fixes their order.
func (out *writer) objective() {
	if out.Maximize {
		out.Print("Maximize\n")
	} else {
		out.Print("Minimize\n")
	}
	out.put(out.ObjectiveName + ":")
	costs := make([]float64, len(out.Variables))
	for _, t := range out.Objective.Linear {
		costs[t.Index] = t.Coef
	}
	for i, cost := range costs {
		out.term(emit.Term{Coef: cost, Factors: []int{i}}, i == 0)
	}
	out.bracket(out.Objective.Quadratic, 2, "+ [", "] / 2")
	if out.Objective.Constant != 0 {
		out.term(emit.Term{Coef: out.Objective.Constant}, len(costs) == 0)
	}
	out.endLine()
}

func (out *writer) row(row qop.Row) {
	out.put(row.Name + ":")
	if row.Body.Degree() == 0 && len(out.Variables) > 0 {
		out.term(emit.Term{Factors: []int{0}}, true)
	}
	opening := "["
	for k, t := range row.Body.Linear {
		out.term(emit.Term{Coef: t.Coef, Factors: []int{t.Index}}, k == 0)
		opening = "+ ["
	}
	out.bracket(row.Body.Quadratic, 1, opening, "]")
	relation, side, _ := emit.Sides(row.Lower, row.Upper)
	out.put(relation.String() + " " + number.Format(side))
	out.endLine()
}

func (out *writer) bounds() {
	heading := "Bounds\n"
	for _, v := range out.Variables {
		var line string
		switch noUpper := math.IsInf(v.Upper, 1); {
		case isBinary(v), v.Lower == 0 && noUpper:
			continue
		case math.IsInf(v.Lower, -1) && noUpper:
			line = v.Name + " free"
		case noUpper:
			line = v.Name + " >= " + number.Format(v.Lower)
		case v.Lower == v.Upper:
			line = v.Name + " = " + number.Format(v.Lower)
		default:
			line = strings.ToLower(number.Format(v.Lower)) + " <= " + v.Name + " <= " + number.Format(v.Upper)
		}
		out.Print(heading, " ", line, "\n")
		heading = ""
	}
}

func (out *writer) declare(heading string, applies func(qop.Variable) bool) {
	for _, v := range out.Variables {
		if applies(v) {
			if out.width == 0 {
				out.Print(heading, "\n")
			}
			out.put(v.Name)
		}
	}
	if out.width > 0 {
		out.endLine()
	}
}
