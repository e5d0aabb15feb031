package notation

import (
	"html"
	"math"
	"strings"

	"cliquelab/solver/format/internal/emit"
	"cliquelab/solver/internal/lazy"
	"cliquelab/solver/qop"
)

var memberName = lazy.Regexp(`^(\pL)(\d+)$|^(\pL+)_([\d_]+)$|^(\pL\w*)[[(](.+)[])]$`)

// variableName lowers the subscripts of x1, x_1 and x[1].
func variableName(name string) string {
	parts := memberName().FindStringSubmatch(name)
	if parts == nil {
		return mi(name)
	}
	subscripts := parts[2] + strings.ReplaceAll(parts[4], "_", ",") + parts[6]
	return element("msub", mi(parts[1]+parts[3]+parts[5]), element("mn", html.EscapeString(subscripts)))
}

// typesetModel writes a plain text's problem, multiplied out.
func typesetModel(m *qop.Model) (objective string, rows []string) {
	for k, row := range m.Rows {
		if k >= maxTypeset && k+1 < len(m.Rows) {
			continue
		}
		line := typesetLimits(row.Lower, typesetPolynomial(m, row.Body), row.Upper)
		if row.Name != "" {
			line += gap + mtext("("+row.Name+")")
		}
		rows = append(rows, line)
	}
	return typesetPolynomial(m, m.Objective), rows
}

func typesetPolynomial(m *qop.Model, p qop.Polynomial) string {
	var terms []string
	left := len(p.Quadratic) + len(p.Linear)
	for t := range emit.Terms(p) {
		if left--; len(terms) > maxTypeset && left > 0 {
			continue
		}
		text := ""
		if t.Coef < 0 || len(terms) > 0 {
			text = mo(choose(t.Coef < 0, "−", "+"))
		}
		if t.ShowsNumber() {
			text += mn(math.Abs(t.Coef))
		}
		for _, i := range t.Factors {
			if name := variableName(m.Variables[i].Name); t.Squared {
				text += element("msup", name, mn(2))
			} else {
				text += `<mspace width="0.1em"></mspace>` + name
			}
		}
		terms = append(terms, text)
	}
	return mrow(abridged(terms, "+ ⋯")...)
}

func typesetLimits(lower float64, body string, upper float64) string {
	relation, side, ranged := emit.Sides(lower, upper)
	if ranged {
		body = mn(lower) + mo("≤") + body
	}
	return body + mo(relationSigns[relation]) + mn(side)
}

// typesetDomains lists together the variables that have the same bounds and kind.
func typesetDomains(variables []qop.Variable) (lines []string) {
	const listed = 8
	kinds, members := emit.ByDomain(variables)
	for _, v := range kinds[:min(len(kinds), maxTypeset+1)] {
		var names []string
		for k, i := range members[v] {
			if k < listed-2 || len(members[v]) <= listed || k+1 == len(members[v]) {
				names = append(names, variableName(variables[i].Name))
			} else if k == listed-2 {
				names = append(names, mo("…"))
			}
		}
		line := strings.Join(names, mo(","))
		switch {
		case emit.IsBinary(v):
			line += mo("∈") + mrow(mo("{"), mn(0), mo(","), mn(1), mo("}"))
		case math.IsInf(v.Lower, -1) && math.IsInf(v.Upper, 1):
			line += mo("∈") + mi(choose(v.Integer, "ℤ", "ℝ"))
		default:
			if line = typesetLimits(v.Lower, line, v.Upper); v.Integer {
				line += mtext(", integer")
			}
		}
		if v.SemiContinuous {
			line += mtext(", or 0")
		}
		lines = append(lines, line)
	}
	return lines
}
