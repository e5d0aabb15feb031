package local

import (
	"cmp"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp/interval"
	"cliquelab/solver/internal/search/unlifted"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// lattice is an unlifted model as a walk sees it: each variable with the functions that it enters.
type lattice struct {
	plain        *unlifted.Model
	lower, upper []float64
	// step is 1 for an integer and otherwise 0. unit is the size of a typical move.
	step, unit []float64
	// The walk leaves out defined variables and digits, because their rows give their values.
	defined    []unlifted.Definition
	expansions []unlifted.Expansion
	// moving lists the variables that are neither defined nor fixed; discrete counts the integers among them.
	moving   []int
	discrete int
	// ranges[0] stands for the objective, of which only changes matter. Each variable's use in it is in
	// costs, with the partners in order, and its uses in the rows are in uses.
	ranges []span
	costs  []use
	uses   [][]use
}

// span is the constraint lower <= function <= upper. scale is the typical effect of one step.
type span struct {
	lower, upper, scale float64
	members             []member
}

// member locates a use of a variable.
type member struct{ variable, use int }

// use is the part of one function that holds a variable y: y (linear + square y + sum of partners).
type use struct {
	span           int
	linear, square float64
	partners       []partner
}

type partner struct {
	variable int
	coef     float64
}

// excess returns how far the value lies above the range, or below it as a negative number.
func (s *span) excess(value float64) float64 {
	switch {
	case value > s.upper+tolerance.Refuted*s.scale:
		return value - s.upper
	case value < s.lower-tolerance.Refuted*s.scale:
		return value - s.lower
	}
	return 0
}

// newLattice takes the typical size of each node from nodeUnit.
func newLattice(m *unlifted.Model, nodeUnit []float64) *lattice {
	n := len(m.Variables)
	l := &lattice{plain: m, step: make([]float64, n), unit: m.Point(nodeUnit), costs: make([]use, n), uses: make([][]use, n)}
	for i, v := range m.Variables {
		if l.lower, l.upper = append(l.lower, v.Lower), append(l.upper, v.Upper); v.Integer {
			l.step[i], l.unit[i] = 1, 1
		}
	}
	objective, rows := l.substitute()
	l.add(qop.Row{Body: objective, Lower: math.Inf(-1), Upper: math.Inf(1)})
	for _, row := range rows {
		if !math.IsInf(row.Lower, -1) || !math.IsInf(row.Upper, 1) {
			l.add(row)
		}
	}
	for _, pair := range m.Pairs {
		l.add(qop.Row{Body: qop.Polynomial{Quadratic: []qop.Product{{I: pair[0], J: pair[1], Coef: 1}}}, Lower: math.Inf(-1)})
	}
	for i, step := range l.step {
		slices.SortFunc(l.costs[i].partners, func(a, b partner) int { return a.variable - b.variable })
		if l.lower[i] < l.upper[i] {
			l.moving, l.discrete = append(l.moving, i), l.discrete+int(step)
		}
	}
	l.measure()
	return l
}

// substitute holds the digits and the defined variables at 0. A number that has digits moves as an integer.
// A defined variable's cost goes to the other terms of its row, and its bounds to the sides.
func (l *lattice) substitute() (objective qop.Polynomial, rows []qop.Row) {
	m := l.plain.Model
	m.Rows, l.expansions = slices.Clone(m.Rows), unlifted.Expansions(&m, l.plain.Pairs)
	for _, e := range l.expansions {
		i, most := e.Number, math.Ldexp(1, len(e.Digits))-1
		l.lower[i], l.upper[i] = max(interval.RoundUp(l.lower[i]), 0), min(interval.RoundDown(l.upper[i]), most)
		l.step[i], l.unit[i], m.Rows[e.Row].Lower, m.Rows[e.Row].Upper = 1, 1, math.Inf(-1), math.Inf(1)
		for _, digit := range e.Digits {
			l.upper[digit] = 0
		}
	}
	if l.defined = unlifted.Definitions(&m, l.plain.Pairs); l.defined == nil {
		return m.Objective, m.Rows
	}
	var sum qop.Builder
	sum.Add(m.Objective, 1)
	for _, d := range l.defined {
		row := &m.Rows[d.Row]
		sum.Add(row.Body, -d.Cost/d.Coef)
		least, most := interval.Product(d.Coef, d.Coef, l.lower[d.Index], l.upper[d.Index])
		row.Lower, row.Upper, l.lower[d.Index], l.upper[d.Index] = row.Lower-most, row.Upper-least, 0, 0
	}
	return sum.Polynomial(), m.Rows
}

// complete sets the digits and the defined variables of x, which are 0, from the others.
func (l *lattice) complete(x []float64) {
	for _, e := range l.expansions {
		for k, digit := range e.Digits {
			x[digit] = math.Mod(math.Floor(math.Ldexp(x[e.Number], -k)), 2)
		}
	}
	for _, d := range l.defined {
		row := &l.plain.Rows[d.Row]
		rest, size := linalg.At(row.Body.Linear, x)
		for _, t := range row.Body.Quadratic {
			rest += t.Coef * x[t.I] * x[t.J]
		}
		if rest += row.Body.Constant - row.Upper; math.Abs(rest) > tolerance.Noise*size {
			x[d.Index] = -rest / d.Coef
		}
	}
}

// add makes a row the next of the ranges.
func (l *lattice) add(row qop.Row) {
	k, s := len(l.ranges), span{lower: row.Lower - row.Body.Constant, upper: row.Upper - row.Body.Constant}
	of := func(i int) *use {
		if k == 0 {
			return &l.costs[i]
		}
		if n := len(l.uses[i]); n == 0 || l.uses[i][n-1].span != k {
			l.uses[i], s.members = append(l.uses[i], use{span: k}), append(s.members, member{i, n})
		}
		return &l.uses[i][len(l.uses[i])-1]
	}
	for _, t := range row.Body.Linear {
		of(t.Index).linear += t.Coef
	}
	for _, t := range row.Body.Quadratic {
		if a, b := of(t.I), of(t.J); t.I == t.J {
			a.square += t.Coef
		} else {
			a.partners, b.partners = append(a.partners, partner{t.J, t.Coef}), append(b.partners, partner{t.I, t.Coef})
		}
	}
	l.ranges = append(l.ranges, s)
}

// measure sets each range's scale to the mean size of its terms over one step.
func (l *lattice) measure() {
	counts := make([]float64, len(l.ranges))
	add := func(i int, u *use) {
		largest := 0.0
		for _, p := range u.partners {
			largest = max(largest, math.Abs(p.coef)*l.unit[p.variable])
		}
		if size := (math.Abs(u.linear) + math.Abs(u.square)*l.unit[i] + largest) * l.unit[i]; size > 0 {
			l.ranges[u.span].scale += size
			counts[u.span]++
		}
	}
	for i, uses := range l.uses {
		add(i, &l.costs[i])
		for a := range uses {
			add(i, &uses[a])
		}
	}
	for k, count := range counts {
		l.ranges[k].scale = cmp.Or(l.ranges[k].scale/max(count, 1), 1)
	}
}

// nearest returns the value of variable i that is nearest to v.
func (l *lattice) nearest(i int, v float64) float64 {
	if l.step[i] > 0 {
		v = math.Round(v) + 0
	}
	return min(max(v, l.lower[i]), l.upper[i])
}
