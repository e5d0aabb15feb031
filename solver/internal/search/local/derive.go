package local

import (
	"cmp"
	"math"
	"slices"

	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// derivation names the nodes that a walk leaves out, because their rows give their values.
type derivation struct {
	derived []bool
	// slackOf holds the term of each linear row's slack, with Index -1 if it has none. A slack is a
	// continuous node of that row alone. It may be free, and may have a linear cost.
	slackOf []qop.Term
	// digits holds, for a row that spells a node in binary, the digits' terms from the largest down.
	digits [][]qop.Term
}

// census counts where each node occurs.
type census struct {
	// rows counts linear rows, and curved the terms of quadratic rows and of the objective's Hessian.
	rows, curved, products []int
	// mate is the other node of some product.
	mate []int
	cost []float64
}

func takeCensus(m *scaled.Model) census {
	c := census{make([]int, m.N), make([]int, m.N), make([]int, m.N), make([]int, m.N), make([]float64, m.N)}
	for _, row := range m.Rows {
		for _, t := range row.Linear {
			c.rows[t.Index]++
		}
		for _, e := range row.Form {
			c.curved[e.I]++
			c.curved[e.J]++
		}
	}
	for _, e := range m.Objective {
		if e.I == m.Separator || e.J == m.Separator {
			c.cost[e.I+e.J-m.Separator] += e.Value
		} else {
			c.curved[e.I]++
			c.curved[e.J]++
		}
	}
	for _, pair := range m.Products {
		i, j := pair[0], pair[1]
		c.products[i], c.products[j], c.mate[i], c.mate[j] = c.products[i]+1, c.products[j]+1, j, i
	}
	return c
}

// derive finds the slacks and the digits, and the steps that they imply.
func (l *lattice) derive(m *scaled.Model) {
	c := takeCensus(m)
	l.derived, l.digits = make([]bool, m.N), make([][]qop.Term, m.NumLinear)
	binary := make([]bool, m.N)
	for _, row := range m.Rows[:m.NumLinear] {
		slack, total := l.findSlack(m, &c, row.Linear)
		if l.slackOf = append(l.slackOf, slack); slack.Index >= 0 {
			l.derived[slack.Index] = true
		}
		if total > 0 {
			i := c.mate[slack.Index]
			l.step[i], binary[i] = total, true
		}
	}
	for k, row := range m.Rows[:m.NumLinear] {
		var digits, others []qop.Term
		for _, t := range row.Linear {
			if i := t.Index; binary[i] && c.rows[i] == 2 && c.products[i] == 1 && c.curved[i] == 0 && c.cost[i] == 0 {
				digits = append(digits, t)
			} else {
				others = append(others, t)
			}
		}
		if len(digits) > 0 && len(others) == 1 && others[0].Index != m.Separator && l.slackOf[k].Index < 0 && l.spell(digits, others[0]) {
			l.digits[k] = digits
		}
	}
}

// findSlack returns the row's slack, a free one if it can. A node that is in a product qualifies
// only as the complement of its mate, whose nonzero value is then returned too.
func (l *lattice) findSlack(m *scaled.Model, c *census, row []qop.Term) (slack qop.Term, total float64) {
	slack.Index = -1
	for _, t := range row {
		i := t.Index
		switch {
		case c.rows[i] > 1 || c.curved[i] > 0 || l.step[i] > 0 || !math.IsInf(m.Upper[i], 1):
		case math.IsInf(m.Lower[i], -1):
			return t, 0
		case m.Lower[i] != 0:
		case c.products[i] == 0:
			slack, total = t, 0
		case c.products[i] == 1 && len(row) == 3:
			mate, constant := coefficient(row, c.mate[i]), coefficient(row, m.Separator)
			if mate*t.Coef > 0 && constant*t.Coef < 0 {
				slack, total = t, -constant/mate
			}
		}
	}
	return slack, total
}

func coefficient(row []qop.Term, node int) float64 {
	for _, t := range row {
		if t.Index == node {
			return t.Coef
		}
	}
	return 0
}

// spell reports whether the digits weigh 1, 2, 4 and so on times some step of the number. If so the
// number moves by that step, and the digits are derived.
func (l *lattice) spell(digits []qop.Term, number qop.Term) bool {
	worth := func(t qop.Term) float64 { return -t.Coef * l.step[t.Index] / number.Coef }
	slices.SortFunc(digits, func(a, b qop.Term) int { return cmp.Compare(worth(b), worth(a)) })
	i, step := number.Index, worth(digits[len(digits)-1])
	for k, t := range digits {
		if !(step > 0) || worth(t) != math.Ldexp(step, len(digits)-1-k) {
			return false
		}
	}
	if l.step[i] != 0 && l.step[i] != step {
		return false
	}
	l.step[i], l.lower[i], l.upper[i] = step, max(l.lower[i], 0), min(l.upper[i], 2*worth(digits[0])-step)
	for _, t := range digits {
		l.derived[t.Index] = true
	}
	return true
}

// objective returns the model's objective with the slacks substituted, up to a constant.
func (l *lattice) objective(m *scaled.Model) scaled.Form {
	var form scaled.Form
	cost := make([]float64, m.N)
	for _, e := range m.Objective {
		if l.derived[e.I] || l.derived[e.J] {
			cost[e.I+e.J-m.Separator] += e.Value
		} else {
			form = append(form, e)
		}
	}
	for k, slack := range l.slackOf {
		if slack.Index < 0 || cost[slack.Index] == 0 {
			continue
		}
		for _, t := range m.Rows[k].Linear {
			if t.Index != slack.Index {
				form = append(form, qop.Entry{I: m.Separator, J: t.Index, Value: -cost[slack.Index] * t.Coef / slack.Coef})
			}
		}
	}
	return form
}

// complete sets the derived nodes of y from the others.
func (l *lattice) complete(m *scaled.Model, y []float64) {
	for k, digits := range l.digits {
		for _, t := range digits {
			y[t.Index] = 0
		}
		for _, t := range digits {
			if rest, _ := m.Rows[k].At(y); -rest/t.Coef > l.step[t.Index]*(1-tolerance.Settled) {
				y[t.Index] = l.step[t.Index]
			}
		}
	}
	for k, slack := range l.slackOf {
		if i := slack.Index; i >= 0 {
			y[i] = 0
			if value, size := m.Rows[k].At(y); math.Abs(value) > tolerance.LinearResidual*size {
				y[i] = max(m.Lower[i], -value/slack.Coef)
			}
		}
	}
}
