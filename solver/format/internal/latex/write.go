// Package latex writes a model as a LaTeX document.
package latex

import (
	"bufio"
	"fmt"
	"math"
	"strconv"
	"strings"

	"cliquelab/solver/format/internal/emit"
	"cliquelab/solver/format/internal/number"
	"cliquelab/solver/format/internal/scan"
	"cliquelab/solver/qop"
)

// Preamble opens every export, and so tells one from other documents.
const Preamble = `\documentclass{article}
\usepackage{amsmath,amssymb}
\allowdisplaybreaks
`

// latexWidth is about how many printed characters fit on a line of an article.
const latexWidth = 52

// writer fills an align* environment, which unlike aligned may break across pages.
type writer struct {
	emit.Printer
	names []string
	// widths holds the printed length of each name, and width that of the current line.
	widths []int
	width  int
	// lead opens the next constraint.
	lead string
}

// Write writes the problem's model as a document that needs only amsmath and amssymb.
func Write(w *bufio.Writer, p *qop.Problem) error {
	m := p.Model()
	out := &writer{Printer: emit.Printer{To: w}, lead: `\text{subject to}\quad `}
	for _, name := range emit.DistinctNames(m.Variables) {
		out.names, out.widths = append(out.names, latexName(name)), append(out.widths, len([]rune(name)))
	}
	out.Print(Preamble, `\begin{document}`, "\n")
	if m.Name != "" {
		out.Print(`\section*{`, latexText(m.Name), "}\n")
	}
	out.Print(`\begin{align*}`, "\n", `\text{`, emit.Sense(m.Maximize), `}\quad & `)
	out.polynomial(m.Objective)
	for _, row := range m.Rows {
		out.constraint()
		out.limits(row.Lower, row.Upper, func() { out.polynomial(row.Body) })
		if row.Name != "" {
			out.Print(` && \text{(`, latexText(row.Name), ")}")
		}
	}
	out.domains(m.Variables)
	out.Print("\n", `\end{align*}`, "\n", `\end{document}`, "\n")
	return nil
}

func (out *writer) constraint() {
	out.Print(` \\`, "\n", out.lead, "& ")
	out.lead, out.width = "", 0
}

// wrap makes room for so many printed characters.
func (out *writer) wrap(width int) {
	if out.width > 0 && out.width+width > latexWidth {
		out.Print(` \\`, "\n", `& \quad {}`)
		out.width = 0
	}
	out.width += width
}

func (out *writer) polynomial(p qop.Polynomial) {
	plus, minus := "", "-"
	for t := range emit.Terms(p) {
		var factors []string
		sign, width := plus, len("+ ")
		if t.Coef < 0 {
			sign = minus
		}
		if size := math.Abs(t.Coef); t.ShowsNumber() {
			factors, width = append(factors, latexNumber(size)), width+len(number.Format(size))
		}
		for _, i := range t.Factors {
			factors, width = append(factors, out.names[i]), width+out.widths[i]
		}
		text := strings.Join(factors, `\,`)
		if t.Squared {
			text, width = text+"^{2}", width+1
		}
		out.wrap(width)
		out.Print(sign, text)
		plus, minus = " + ", " - "
	}
}

var relations = map[scan.Relation]string{scan.RelationLess: ` \le `, scan.RelationGreater: ` \ge `, scan.RelationEqual: " = "}

func (out *writer) limits(lower, upper float64, body func()) {
	relation, side, ranged := emit.Sides(lower, upper)
	if ranged {
		out.Print(latexNumber(lower), ` \le `)
	}
	body()
	out.Print(relations[relation], latexNumber(side))
}

// domains lists together the variables that have the same bounds and kind.
func (out *writer) domains(variables []qop.Variable) {
	kinds, members := emit.ByDomain(variables)
	for _, v := range kinds {
		list := func() {
			for k, i := range members[v] {
				if k > 0 {
					out.Print(", ")
				}
				out.wrap(out.widths[i] + 1)
				out.Print(out.names[i])
			}
		}
		out.constraint()
		if set := latexSet(v); set != "" {
			list()
			out.Print(` \in `, set)
		} else {
			out.limits(v.Lower, v.Upper, list)
		}
	}
}

// latexSet is empty for a domain that inequalities state better.
func latexSet(v qop.Variable) string {
	left, right := "[", "]"
	if math.IsInf(v.Lower, 0) {
		left = "("
	}
	if math.IsInf(v.Upper, 0) {
		right = ")"
	}
	set := left + latexNumber(v.Lower) + ", " + latexNumber(v.Upper) + right
	free := math.IsInf(v.Lower, -1) && math.IsInf(v.Upper, 1)
	switch {
	case emit.IsBinary(v):
		return `\{0, 1\}`
	case free && v.Integer:
		return `\mathbb{Z}`
	case free:
		return `\mathbb{R}`
	case v.SemiContinuous && v.Integer:
		return `\{0\} \cup (` + set + ` \cap \mathbb{Z})`
	case v.SemiContinuous:
		return `\{0\} \cup ` + set
	case v.Integer:
		return set + ` \cap \mathbb{Z}`
	case math.IsInf(v.Lower, -1): // an upper bound alone would leave the sign to a default
		return set
	}
	return ""
}

func latexNumber(v float64) string {
	digits, exponent, ok := strings.Cut(number.Format(v), "e")
	if !ok {
		return strings.Replace(strings.TrimPrefix(digits, "+"), "Inf", `\infty`, 1)
	}
	power, _ := strconv.Atoi(exponent) // number.Format wrote it
	return digits + ` \cdot 10^{` + strconv.Itoa(power) + "}"
}

// mostSymbols is about what pdflatex can hold of one align* environment. amsmath reads the whole of
// it into TeX's main memory, five million words, and sets every line twice.
const mostSymbols = 10_000

// Warnings tells if the document is likely to be too large for pdflatex.
func Warnings(p *qop.Problem) []scan.Warning {
	const perRow = 5 // a line of an alignment costs several terms
	m := p.Model()
	symbols := len(m.Variables) + len(m.Objective.Linear) + 2*len(m.Objective.Quadratic)
	for _, row := range m.Rows {
		symbols += perRow + len(row.Body.Linear) + 2*len(row.Body.Quadratic)
	}
	if symbols <= mostSymbols {
		return nil
	}
	return []scan.Warning{{Message: fmt.Sprintf(
		"this export has about %d symbols, and pdflatex may run out of memory above %d; compile it with lualatex", symbols, mostSymbols)}}
}
