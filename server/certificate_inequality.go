package server

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"cliquelab/solver"
	"cliquelab/solver/certificate"
	"cliquelab/solver/qop"
)

// inequality holds on the feasible set, by the certificate's bound, and fails at its DNN matrix.
type inequality struct {
	// Form is the left side of "Form >= 0", in the user's names.
	Form string `json:"form"`
	// Orthant says that it holds at every nonnegative point, so that its matrix is copositive as it stands.
	Orthant bool `json:"orthant"`
	// AtMatrix is the negative value of the form at the DNN matrix.
	AtMatrix float64 `json:"atMatrix"`
}

// longestForm is the number of terms beyond which the objective is named, not spelt.
const longestForm = 40

// brokenInequality returns nil unless a gap is proved and the solver puts the CPP value on the QOP's side
// of it. The form is the objective less its bound. If the only constraint is a'x = 1, the bound is multiplied
// by (a'x)², and the form is homogeneous.
func brokenInequality(p *qop.Problem, report *certificate.Report, result *solver.Result) *inequality {
	bound, cpp, sense := report.Lower, float64(result.CPP.Lower), 1.0
	if p.Maximize() {
		bound, cpp, sense = report.Upper, float64(result.CPP.Upper), -1
	}
	if !report.Gap || bound == nil || math.IsNaN(cpp) || exceeds(sense*endValue(bound, 0), sense*cpp) {
		return nil
	}
	m, matrix := p.Model(), sense*endValue(report.Matrix, 0)
	level := shortBelow(new(big.Rat).Mul(bound.Exact, big.NewRat(int64(sense), 1)), matrix)
	found := &inequality{Orthant: onSimplex(m), AtMatrix: matrix - level}
	if math.IsInf(found.AtMatrix, 0) || !(found.AtMatrix < 0) {
		return nil
	}
	var form formWriter
	name := func(i int) string { return cmp.Or(symbolOf(m.Variables[i].Name), fmt.Sprint("x", i+1)) }
	if len(m.Objective.Quadratic)+len(m.Objective.Linear) > longestForm {
		form.add(sense, "objective")
	} else {
		for _, t := range m.Objective.Quadratic {
			if t.I == t.J {
				form.add(sense*t.Coef, name(t.I)+"²")
			} else {
				form.add(sense*t.Coef, name(t.I)+"·"+name(t.J))
			}
		}
		for _, t := range m.Objective.Linear {
			form.add(sense*t.Coef, name(t.Index))
		}
		form.add(sense*m.Objective.Constant, "")
	}
	square := ""
	if found.Orthant {
		var row formWriter
		for _, t := range m.Rows[0].Body.Linear {
			row.add(t.Coef, name(t.Index))
		}
		square = "(" + row.String() + ")²"
	}
	form.add(-level, square)
	found.Form = form.String()
	return found
}

// symbolOf writes a variable that is named by a number, such as 12, as x₁₂, so that it is not read as a factor.
func symbolOf(name string) string {
	if name == "" || strings.Trim(name, "0123456789") != "" {
		return name
	}
	return "x" + strings.Map(func(digit rune) rune { return '₀' + digit - '0' }, name)
}

// shortBelow returns a short decimal that is at most the bound, and nearer to it than to a lower value.
func shortBelow(bound *big.Rat, lower float64) (level float64) {
	near, _ := bound.Float64()
	for digits := 6; digits <= 15; digits++ {
		step := math.Pow10(int(math.Floor(math.Log10(math.Abs(near)))) + 1 - digits)
		for _, v := range []float64{near, near - step} {
			level, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
			if !math.IsInf(level, 0) && !math.IsNaN(level) && certificate.Exact(level).Cmp(bound) <= 0 && level > near/2+lower/2 {
				return level
			}
		}
	}
	return math.NaN()
}

// onSimplex reports whether a model is a quadratic form on x >= 0 with a'x = 1, for a positive a.
func onSimplex(m *qop.Model) bool {
	if len(m.Rows) != 1 || len(m.Objective.Linear) > 0 || m.Objective.Constant != 0 {
		return false
	}
	r := m.Rows[0]
	return r.Lower == 1 && r.Upper == 1 && r.Body.Constant == 0 && len(r.Body.Quadratic) == 0 && len(r.Body.Linear) == len(m.Variables) &&
		!slices.ContainsFunc(r.Body.Linear, func(t qop.Term) bool { return t.Coef <= 0 }) &&
		!slices.ContainsFunc(m.Variables, func(v qop.Variable) bool { return v.Lower != 0 || !math.IsInf(v.Upper, 1) || v.Integer })
}

// formWriter spells a sum. A line may break around a sign, but not within a term.
type formWriter struct{ strings.Builder }

func (w *formWriter) add(coef float64, monomial string) {
	switch {
	case coef == 0:
		return
	case w.Len() > 0 && coef > 0:
		w.WriteString(" + ")
	case w.Len() > 0:
		w.WriteString(" − ")
	case coef < 0:
		w.WriteString("−")
	}
	if size := strconv.FormatFloat(math.Abs(coef), 'g', -1, 64); monomial == "" {
		w.WriteString(size)
	} else if size != "1" {
		w.WriteString(size + "\u202f")
	}
	w.WriteString(monomial)
}
