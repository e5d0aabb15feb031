package solver

import (
	"fmt"
	"math"
	"slices"

	"cliquelab/solver/qop"
)

// dice draws a whole number from low to high.
type dice func(low, high int) int

func (d dice) number(low, high int) float64 { return float64(d(low, high)) }

// polynomial draws terms over the variables; a product is present with the chance density/4.
func (d dice) polynomial(variables []int, linear bool, density int) qop.Polynomial {
	var b qop.Builder
	for k, i := range variables {
		if linear {
			b.AddLinear(i, d.number(-4, 4))
		}
		for _, j := range variables[:k+1] {
			if d(1, 4) > 4-density {
				b.AddProduct(i, j, d.number(-4, 4))
			}
		}
	}
	return b.Polynomial()
}

func complementarity(i, j int) qop.Row {
	return qop.Row{Body: qop.Polynomial{Quadratic: []qop.Product{{I: min(i, j), J: max(i, j), Coef: 1}}}}
}

// mixedModel draws every kind of variable and row. Unless boxed it may be unbounded.
func mixedModel(d dice, boxed bool) *qop.Model {
	m := &qop.Model{Maximize: d(0, 1) == 1}
	var all []int
	continuous := 0
	for i := range d(1, 5) {
		v := qop.Variable{Name: fmt.Sprint("v", i), Lower: d.number(-2, 1)}
		v.Upper = v.Lower + d.number(0, 4)
		switch kind := d(0, 6); {
		case kind == 1 || continuous == 3:
			v.Lower, v.Upper, v.Integer = 0, 1, true
		case kind == 2:
			v.Integer = true
		case kind == 3:
			v.Lower, v.Upper, v.SemiContinuous, v.Integer = d.number(1, 2), d.number(2, 5), true, d(0, 3) == 3
		case kind >= 4 && boxed:
			m.Rows = append(m.Rows, qop.Row{Body: qop.Polynomial{Linear: []qop.Term{{Index: i, Coef: 1}}}, Lower: v.Lower, Upper: v.Upper})
			v.Lower, v.Upper = math.Inf(-1), math.Inf(1)
		case kind >= 4:
			v.Lower, v.Upper = []float64{0, v.Lower, math.Inf(-1)}[kind-4], math.Inf(1)
		}
		if !v.Integer {
			continuous++
		}
		m.Variables, all = append(m.Variables, v), append(all, i)
	}
	m.Objective = d.polynomial(all, true, d(0, 4))
	for range d(0, 3) {
		row := qop.Row{Body: d.polynomial(all, true, 0), Lower: math.Inf(-1), Upper: d.number(-2, 6)}
		switch d(0, 8) {
		case 1:
			row.Lower = row.Upper
		case 2:
			row.Lower = row.Upper - d.number(1, 4)
		case 3, 4, 5:
			row.Body = d.polynomial(all, d(0, 1) == 1, 2)
		case 6:
			row.Body, row.Lower = d.polynomial(all, true, 1), row.Upper
		case 7:
			row = complementarity(d(0, len(all)-1), d(0, len(all)-1))
		case 8:
			if len(m.Rows) > 0 { // A repeated row makes every vertex on it degenerate.
				row = m.Rows[len(m.Rows)-1]
			}
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

// discreteModel draws a dense problem in binaries and small integers, with one continuous variable
// at most, so that the search has a tree to explore.
func discreteModel(d dice) *qop.Model {
	m := &qop.Model{Maximize: d(0, 1) == 1}
	var all []int
	for i := range d(5, 8) {
		v := qop.Variable{Name: fmt.Sprint("v", i), Upper: 1, Integer: i > 0 || d(0, 1) == 0}
		if i < 3 {
			v.Lower, v.Upper = -d.number(0, 1), d.number(1, 2)
		}
		m.Variables, all = append(m.Variables, v), append(all, i)
	}
	m.Objective = d.polynomial(all, true, 4)
	for range d(0, 3) {
		row := qop.Row{Body: d.polynomial(all[1:], true, d(0, 1)), Lower: math.Inf(-1), Upper: d.number(-5, 5)}
		row.Body.Linear = slices.Insert(row.Body.Linear, 0, qop.Term{Index: 0, Coef: d.number(1, 3)})
		if d(0, 2) == 2 {
			row.Lower = row.Upper
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

// treeModel draws a tree of cliques, each with a budget in proportion to its separator. Some have a
// quadratic inequality, a complementarity or an integer, whose eta does not scale.
func treeModel(d dice) *qop.Model {
	m := &qop.Model{}
	var objective qop.Builder
	for n, integers := d(2, 5), 0; len(m.Variables) < n; {
		separator := d(-1, len(m.Variables)-1)
		var nodes []int
		var budget qop.Builder
		for range d(1, min(3, n-len(m.Variables))) {
			i := len(m.Variables)
			v := qop.Variable{Name: fmt.Sprint("v", i), Upper: math.Inf(1), Integer: integers < 2 && d(0, 7) == 7}
			if v.Integer {
				integers++
			}
			m.Variables, nodes = append(m.Variables, v), append(nodes, i)
			budget.AddLinear(i, d.number(2, 4))
		}
		row := qop.Row{}
		if separator < 0 {
			row.Upper = d.number(1, 8)
		} else {
			budget.AddLinear(separator, -d.number(1, 2))
			nodes = append(nodes, separator)
		}
		if row.Body, row.Lower = budget.Polynomial(), row.Upper; d(0, 2) == 2 {
			row.Lower = math.Inf(-1)
		}
		m.Rows = append(m.Rows, row)
		objective.Add(d.polynomial(nodes, separator < 0, 3), 1)
		switch twist := d(0, 4); {
		case twist == 1 && len(nodes) > 1:
			m.Rows = append(m.Rows, complementarity(nodes[0], nodes[1]))
		case twist > 2:
			m.Rows = append(m.Rows, qop.Row{Body: d.polynomial(nodes, separator < 0, 3), Lower: math.Inf(-1)})
		}
	}
	m.Objective = objective.Polynomial()
	return m
}

// inOtherUnits substitutes x[i] = unit[i] y[i] for the continuous variables, and scales each row.
func inOtherUnits(d dice, m *qop.Model) (scaled *qop.Model, unit []float64) {
	power := func() float64 { return math.Pow(10, d.number(-3, 3)) }
	scaled = &qop.Model{Maximize: m.Maximize, Variables: slices.Clone(m.Variables)}
	for i, v := range m.Variables {
		if unit = append(unit, 1); !v.Integer {
			unit[i] = power()
		}
		scaled.Variables[i].Lower, scaled.Variables[i].Upper = v.Lower/unit[i], v.Upper/unit[i]
	}
	convert := func(p qop.Polynomial, by float64) qop.Polynomial {
		var b qop.Builder
		b.AddConstant(by * p.Constant)
		for _, t := range p.Linear {
			b.AddLinear(t.Index, by*t.Coef*unit[t.Index])
		}
		for _, t := range p.Quadratic {
			b.AddProduct(t.I, t.J, by*t.Coef*unit[t.I]*unit[t.J])
		}
		return b.Polynomial()
	}
	scaled.Objective = convert(m.Objective, 1)
	for _, row := range m.Rows {
		by := power()
		scaled.Rows = append(scaled.Rows, qop.Row{Body: convert(row.Body, by), Lower: by * row.Lower, Upper: by * row.Upper})
	}
	return scaled, unit
}
