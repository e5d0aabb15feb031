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
	term := func(coef float64, variables ...int) {
		if left--; len(terms) > maxTypeset && left > 0 {
			return
		}
		text := ""
		if coef < 0 || len(terms) > 0 {
			text = mo(map[bool]string{true: "−", false: "+"}[coef < 0])
		}
		if math.Abs(coef) != 1 || variables == nil {
			text += mn(math.Abs(coef))
		}
		if len(variables) == 2 && variables[0] == variables[1] {
			text, variables = text+element("msup", variableName(m.Variables[variables[0]].Name), mn(2)), nil
		}
		for _, i := range variables {
			text += `<mspace width="0.1em"></mspace>` + variableName(m.Variables[i].Name)
		}
		terms = append(terms, text)
	}
	for _, t := range p.Quadratic {
		term(t.Coef, t.I, t.J)
	}
	for _, t := range p.Linear {
		term(t.Coef, t.Index)
	}
	if p.Constant != 0 || terms == nil {
		term(p.Constant)
	}
	return mrow(abridged(terms, "+ ⋯")...)
}

func typesetLimits(lower float64, body string, upper float64) string {
	switch {
	case lower == upper:
		return body + mo("=") + mn(upper)
	case math.IsInf(lower, -1):
		return body + mo("≤") + mn(upper)
	case math.IsInf(upper, 1):
		return body + mo("≥") + mn(lower)
	}
	return mn(lower) + mo("≤") + body + mo("≤") + mn(upper)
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
			line += mo("∈") + mi(map[bool]string{true: "ℤ", false: "ℝ"}[v.Integer])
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
