package bags

import (
	"math"
	"slices"

	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// dominanceSweeps bounds how far one dominated variable can make the next so.
const dominanceSweeps = 8

// Dominance fixes each variable at a bound towards which the cost falls, whatever the other variables
// are, and which no row keeps it from. It returns the domains, and the rows that these do not imply.
//
// That changes none of the three values. Moving x to its bound l turns every slack into a nonnegative sum
// of slacks, so a DNN matrix stays one. It saves (x - l) times the slope, a sum of products of slacks.
func (m *Model) Dominance() (domains []qop.Variable, rows []int) {
	box := Model{Model: qop.Model{Variables: slices.Clone(m.Variables), Objective: m.Objective}}
	for k := range m.Rows {
		rows = append(rows, k)
	}
	n := len(m.Variables)
	slopes, held := make([]slope, n), make([][2]bool, n)
	for sweep, changed := 0, true; ; sweep++ {
		rows = slices.DeleteFunc(rows, func(k int) bool { return box.implies(&m.Rows[k]) })
		if !changed || sweep == dominanceSweeps {
			return box.Variables, rows
		}
		clear(held)
		for _, k := range rows {
			box.hold(held, &m.Rows[k])
		}
		box.boundSlopes(slopes)
		changed = false
		for i, s := range slopes {
			switch v := &box.Variables[i]; {
			case v.SemiContinuous || v.Lower >= v.Upper:
			case s.Lower > tolerance.ImpliedMargin*s.size && !held[i][0] && !math.IsInf(v.Lower, 0):
				v.Upper, changed = v.Lower, true
			case s.Upper < -tolerance.ImpliedMargin*s.size && !held[i][1] && !math.IsInf(v.Upper, 0):
				v.Lower, changed = v.Upper, true
			}
		}
	}
}

// slope has as Lower the least that the cost gains for each unit that a variable lies above its lower
// bound, and as Upper the most that it gains for each unit on the way to its upper bound.
type slope struct {
	Range
	size float64
}

func (s *slope) add(r Range) {
	s.Lower, s.Upper = s.Lower+r.Lower, s.Upper+r.Upper
	for _, end := range [...]float64{r.Lower, r.Upper} {
		if !math.IsInf(end, 0) {
			s.size += math.Abs(end)
		}
	}
}

func (m *Model) boundSlopes(slopes []slope) {
	clear(slopes)
	for _, t := range m.Objective.Linear {
		slopes[t.Index].add(Range{t.Coef, t.Coef})
	}
	for _, t := range m.Objective.Quadratic {
		switch r := m.Hull(t.I); {
		case t.I != t.J:
			slopes[t.I].add(m.Hull(t.J).Times(t.Coef))
			slopes[t.J].add(r.Times(t.Coef))
		case t.Coef < 0 || m.Binary(t.I):
			// q x² - q l² = (x - l) q (x + l), which is least at the far end.
			slopes[t.I].add(Range{t.Coef * (r.Lower + r.Upper), t.Coef * (r.Lower + r.Upper)})
		default:
			slopes[t.I].add(r.Times(2 * t.Coef))
		}
	}
}

// implies reports whether a row is linear and holds throughout the variables' ranges.
func (m *Model) implies(row *qop.Row) bool {
	body := Range{row.Body.Constant, row.Body.Constant}
	for _, t := range row.Body.Linear {
		term := m.Hull(t.Index).Times(t.Coef)
		body = Range{body.Lower + term.Lower, body.Upper + term.Upper}
	}
	return len(row.Body.Quadratic) == 0 && body.Lower >= row.Lower && body.Upper <= row.Upper
}

// hold marks the variables that a row may keep from falling, and those that it may keep from rising. A
// curved row lets them fall only if it stays curved or vanishes, since a linear one would gain products.
func (m *Model) hold(held [][2]bool, row *qop.Row) {
	floor, ceiling, curved := !math.IsInf(row.Lower, 0), !math.IsInf(row.Upper, 0), len(row.Body.Quadratic) > 0
	for _, t := range row.Body.Linear {
		h, positive := &held[t.Index], t.Coef > 0
		h[0] = h[0] || curved || positive && floor || !positive && ceiling
		h[1] = h[1] || curved || positive && ceiling || !positive && floor
	}
	eased := !floor && len(row.Body.Linear) == 0 && !slices.ContainsFunc(row.Body.Quadratic, func(t qop.Product) bool {
		return t.Coef < 0 || m.Hull(t.I).Lower != 0 || m.Hull(t.J).Lower != 0
	})
	for _, t := range row.Body.Quadratic {
		for _, v := range [...]int{t.I, t.J} {
			held[v] = [2]bool{held[v][0] || !eased, true}
		}
	}
}
