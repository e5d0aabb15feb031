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
	lpRelations    = map[byte]string{'E': "=", 'L': "<=", 'G': ">="}
)

func lpLegalName(name string, variable bool) string {
	name = emit.PortableSpelling(lpParentheses.Replace(name), "_.,()#")
	if lpWords[strings.ToLower(name)] != lpNone || lpReservedName().MatchString(name) || variable && lpExponentName().MatchString(name) {
		return "_" + name
	}
	return name
}

// lpWriter counts in width the length of the current line.
type lpWriter struct {
	emit.Printer
	*emit.PortableModel
	width int
}

// Write writes the common core of the LP dialects. They share no form for a range, so it becomes
// two rows.
func Write(w *bufio.Writer, p *qop.Problem) error {
	m, err := emit.NewPortableModel(p.Model(), emit.PortableRules{Legal: lpLegalName, Ranged: func(qop.Row) bool { return false }})
	if err != nil {
		return err
	}
	out := &lpWriter{Printer: emit.Printer{To: w}, PortableModel: m}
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
	out.declare("Binaries", lpIsBinary)
	out.declare("Generals", func(v qop.Variable) bool { return v.Integer && !lpIsBinary(v) })
	out.declare("Semi-Continuous", func(v qop.Variable) bool { return v.SemiContinuous })
	out.Print("End\n")
	return nil
}

func lpIsBinary(v qop.Variable) bool { return emit.IsBinary(v) && !v.SemiContinuous }

func (out *lpWriter) put(text string) {
	if out.width > 0 && out.width+len(text) >= emit.LineWidth {
		out.Print("\n  ")
		out.width = 2
	}
	out.Print(" ", text)
	out.width += 1 + len(text)
}

func (out *lpWriter) endLine() {
	out.Print("\n")
	out.width = 0
}

func (out *lpWriter) term(coef float64, monomial string, first bool) {
	text := monomial
	if size := math.Abs(coef); size != 1 || monomial == "" {
		text = strings.TrimSuffix(number.Format(size)+" "+monomial, " ")
	}
	if coef < 0 {
		text = "- " + text
	} else if !first {
		text = "+ " + text
	}
	out.put(text)
}

func (out *lpWriter) bracket(products []qop.Product, scale float64, opening, closing string) {
	if len(products) == 0 {
		return
	}
	out.put(opening)
	for k, t := range products {
		monomial := out.Variables[t.I].Name + " ^2"
		if t.I != t.J {
			monomial = out.Variables[t.I].Name + " * " + out.Variables[t.J].Name
		}
		out.term(scale*t.Coef, monomial, k == 0)
	}
	out.put(closing)
}

// objective names every variable, if need be with the coefficient 0, which fixes their order.
func (out *lpWriter) objective() {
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
	for i, v := range out.Variables {
		out.term(costs[i], v.Name, i == 0)
	}
	out.bracket(out.Objective.Quadratic, 2, "+ [", "] / 2")
	if out.Objective.Constant != 0 {
		out.term(out.Objective.Constant, "", len(costs) == 0)
	}
	out.endLine()
}

func (out *lpWriter) row(row qop.Row) {
	out.put(row.Name + ":")
	if row.Body.Degree() == 0 && len(out.Variables) > 0 {
		out.term(0, out.Variables[0].Name, true)
	}
	opening := "["
	for k, t := range row.Body.Linear {
		out.term(t.Coef, out.Variables[t.Index].Name, k == 0)
		opening = "+ ["
	}
	out.bracket(row.Body.Quadratic, 1, opening, "]")
	kind, side := emit.PortableSide(row)
	out.put(lpRelations[kind] + " " + number.Format(side))
	out.endLine()
}

func (out *lpWriter) bounds() {
	heading := "Bounds\n"
	for _, v := range out.Variables {
		var line string
		switch noUpper := math.IsInf(v.Upper, 1); {
		case lpIsBinary(v), v.Lower == 0 && noUpper:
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

func (out *lpWriter) declare(heading string, applies func(qop.Variable) bool) {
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
