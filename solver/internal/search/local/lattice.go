package local

import (
	"cmp"
	"math"
	"slices"

	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// lattice is a model as a walk sees it: slacks are folded into the ranges of their rows, rows of
// one node into its bounds, and a node whose slack is its complement has just two values.
type lattice struct {
	lower, upper []float64
	// step is the distance between a node's values, or 0 if it is continuous.
	step []float64
	// moving lists the nodes that are neither derived nor fixed; discrete counts those with a step.
	moving   []int
	discrete int
	derivation
	// ranges[0] stands for the objective, of which only changes matter. Each node's use in it is in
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

// member locates a use of a node.
type member struct{ node, use int }

// use is the part of one function that holds a node y: y (linear + square y + sum of partners).
type use struct {
	span           int
	linear, square float64
	partners       []partner
}

type partner struct {
	node int
	coef float64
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

func newLattice(m *scaled.Model) *lattice {
	l := &lattice{
		lower: slices.Clone(m.Lower), upper: slices.Clone(m.Upper),
		step: make([]float64, m.N), costs: make([]use, m.N), uses: make([][]use, m.N),
	}
	for _, i := range m.Integers {
		l.step[i] = 1 / m.Unit[i]
	}
	l.derive(m)
	l.addForm(m, l.objective(m), math.Inf(-1), math.Inf(1))
	for k := range m.NumLinear {
		if l.digits[k] == nil {
			l.addLinear(m, k)
		}
	}
	for _, row := range m.Rows[m.NumLinear:] {
		if row.Inequality {
			l.addForm(m, row.Form, math.Inf(-1), 0)
		} else {
			l.addForm(m, row.Form, 0, 0)
		}
	}
	for _, pair := range m.Products {
		if !l.derived[pair[0]] && !l.derived[pair[1]] {
			l.addForm(m, scaled.Form{{I: pair[0], J: pair[1], Value: 1}}, math.Inf(-1), 0)
		}
	}
	for i, step := range l.step {
		// A node that is in no row, and along which the objective is concave, is best at a bound.
		if len(l.uses[i]) == 0 && step == 0 && l.costs[i].square <= 0 && l.lower[i] == 0 && !math.IsInf(l.upper[i], 1) {
			step, l.step[i] = l.upper[i], l.upper[i]
		}
		slices.SortFunc(l.costs[i].partners, func(a, b partner) int { return a.node - b.node })
		if step > 0 {
			l.lower[i], l.upper[i] = step*math.Ceil(l.lower[i]/step-tolerance.Settled), step*math.Floor(l.upper[i]/step+tolerance.Settled)
		}
		if !l.derived[i] && l.lower[i] < l.upper[i] {
			l.moving = append(l.moving, i)
			if step > 0 {
				l.discrete++
			}
		}
	}
	l.measure()
	return l
}

func (l *lattice) addLinear(m *scaled.Model, k int) {
	var lower, upper, constant float64
	var form scaled.Form
	for _, t := range m.Rows[k].Linear {
		switch {
		case t.Index == m.Separator:
			constant = t.Coef
		case t.Index != l.slackOf[k].Index:
			form = append(form, qop.Entry{I: m.Separator, J: t.Index, Value: t.Coef / 2})
		case m.Lower[t.Index] < 0:
			return
		case t.Coef > 0:
			lower = math.Inf(-1)
		default:
			upper = math.Inf(1)
		}
	}
	if len(form) != 1 {
		l.addForm(m, form, lower-constant, upper-constant)
		return
	}
	i, a, b := form[0].J, (lower-constant)/(2*form[0].Value), (upper-constant)/(2*form[0].Value)
	l.lower[i], l.upper[i] = max(l.lower[i], min(a, b)), min(l.upper[i], max(a, b))
}

func (l *lattice) addForm(m *scaled.Model, f scaled.Form, lower, upper float64) {
	k, s := len(l.ranges), span{lower: lower, upper: upper}
	of := func(i int) *use {
		if k == 0 {
			return &l.costs[i]
		}
		if n := len(l.uses[i]); n == 0 || l.uses[i][n-1].span != k {
			l.uses[i], s.members = append(l.uses[i], use{span: k}), append(s.members, member{i, n})
		}
		return &l.uses[i][len(l.uses[i])-1]
	}
	for _, e := range f {
		i, j := e.I, e.J
		if j == m.Separator {
			i, j = j, i
		}
		switch {
		case j == m.Separator:
			s.lower, s.upper = s.lower-e.Value, s.upper-e.Value
		case i == m.Separator:
			of(j).linear += 2 * e.Value
		case i == j:
			of(i).square += e.Value
		default:
			a, b := of(i), of(j)
			a.partners, b.partners = append(a.partners, partner{j, 2 * e.Value}), append(b.partners, partner{i, 2 * e.Value})
		}
	}
	l.ranges = append(l.ranges, s)
}

// measure sets each range's scale to the mean size of its terms over one step.
func (l *lattice) measure() {
	reach := func(i int) float64 { return cmp.Or(l.step[i], 1) }
	counts := make([]float64, len(l.ranges))
	add := func(i int, u *use) {
		largest := 0.0
		for _, p := range u.partners {
			largest = max(largest, math.Abs(p.coef)*reach(p.node))
		}
		if size := (math.Abs(u.linear) + math.Abs(u.square)*reach(i) + largest) * reach(i); size > 0 {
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

// nearest returns the value of node i that is nearest to v.
func (l *lattice) nearest(i int, v float64) float64 {
	if step := l.step[i]; step > 0 {
		v = step * math.Round(v/step)
	}
	return min(max(v, l.lower[i]), l.upper[i])
}
