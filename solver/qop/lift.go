package qop

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"cliquelab/solver/internal/decimal"
	"cliquelab/solver/internal/tolerance"
)

// Lift writes a model in matrix form, with the same optimal value (negated if it is maximised).
//
// Node 0 is the constant, labelled "1". The variables that are not fixed follow in the model's
// order, and the slacks come last. A label says what its node equals: "x−2" for a variable shifted
// by its lower bound, "5−x" for one mirrored at its upper bound or for that bound's slack, and
// "s(budget)" for the slack of a row. No two labels are the same. A variable whose bounds are far from
// 0 on both sides is a free node, and its bounds are rows.
//
// A binary variable, declared or stated as x*x = x, becomes x + s = 1 with xs = 0. Other integers
// are flagged. A semi-continuous variable gains a binary switch. Bounds that cross give an
// infeasible problem; only a malformed model gives an error.
func Lift(m *Model) (*Problem, error) { return lift(m, false) }

// Version1 returns the matrix form that a certificate of version 1 speaks of. It shifts by bounds up
// to a million, in plain floating point. A problem that was not lifted is returned as it is.
func (p *Problem) Version1() (*Problem, error) {
	if p.origin == nil {
		return p, nil
	}
	return lift(p.origin.model, true)
}

func lift(m *Model, version1 bool) (*Problem, error) {
	if err := m.validate(); err != nil {
		return nil, err
	}
	l := &lifter{
		origin:   &origin{model: m, images: make([]image, len(m.Variables))},
		problem:  &Problem{Name: m.Name},
		version1: version1,
	}
	l.reserve()
	zeroOne := make([]bool, len(m.Variables))
	for _, r := range m.Rows {
		if i, ok := zeroOneVariable(r); ok {
			zeroOne[i] = true
		}
	}
	l.addNode(Node{Label: "1"})
	for i, near := range nearBounds(m) {
		if version1 {
			near = 1e6
		}
		l.place(i, domainOf(m.Variables[i], zeroOne[i]), near)
	}
	sense := 1.0
	if m.Maximize {
		sense = -1
	}
	l.problem.Objective = homogenise(l.substitute(m.Objective, sense, 0))
	for k, r := range m.Rows {
		if _, ok := zeroOneVariable(r); !ok {
			l.addRow(k, r)
		}
	}
	for i, v := range m.Variables {
		l.confine(i, domainOf(v, zeroOne[i]))
	}
	p := l.problem
	p.N, p.origin = len(p.Nodes), l.origin
	if len(p.Constraints) == 0 {
		p.Constraints = nil // as in a problem that is read from its matrix form
	}
	if err := p.Validate(); err != nil {
		return nil, fmt.Errorf("the numbers overflow once the bounds are substituted: %w", err)
	}
	return p, nil
}

type lifter struct {
	*origin
	problem *Problem
	// labels counts how often each label has been asked for.
	labels   map[string]int
	builder  Builder
	version1 bool
}

// reserve makes room for about as many nodes and constraints as the model needs.
func (l *lifter) reserve() {
	slacks, rows := 0, len(l.model.Rows)
	for _, r := range l.model.Rows {
		if r.Lower != r.Upper && r.Body.Degree() < 2 {
			slacks++
		}
	}
	for _, v := range l.model.Variables {
		if d := domainOf(v, false); d.binary() {
			slacks, rows = slacks+1, rows+2
		} else if d.lower < d.upper && finite(d.upper-d.lower) {
			slacks, rows = slacks+1, rows+1
		}
	}
	nodes := 1 + len(l.model.Variables) + slacks
	l.labels, l.problem.Nodes = make(map[string]int, nodes), make([]Node, 0, nodes)
	l.problem.Constraints = slices.Grow(l.problem.Constraints, rows)
}

func (l *lifter) addNode(node Node) int {
	node.Label = unusedName(l.labels, node.Label)
	l.problem.Nodes = append(l.problem.Nodes, node)
	return len(l.problem.Nodes) - 1
}

// unusedName returns wanted, or "wanted #2" and so on if it has been asked for before.
func unusedName(asked map[string]int, wanted string) string {
	name := wanted
	for asked[name] > 0 {
		asked[wanted]++
		name = wanted + " #" + strconv.Itoa(asked[wanted])
	}
	asked[name]++
	return name
}

func (l *lifter) addSlack(label string) int { return l.addNode(Node{Label: label, Slack: true}) }

func (l *lifter) add(c Constraint) { l.problem.Constraints = append(l.problem.Constraints, c) }

// addContradiction adds x[0] = 0.
func (l *lifter) addContradiction(c Constraint) {
	c.Linear, c.Inequality = []Term{{0, 1}}, false
	l.add(c)
}

// place gives variable i its node.
func (l *lifter) place(i int, d domain, near float64) {
	offset, sign, free := d.shift(near)
	l.images[i] = image{sign: sign, offset: offset}
	if sign == 0 {
		return
	}
	label := distanceLabel(l.model.variableName(i), offset, sign)
	l.images[i].node = l.addNode(Node{Label: label, Free: free, Integer: d.integer && !d.binary()})
	l.variables = append(l.variables, i)
}

// distanceLabel spells sign*(name - offset).
func distanceLabel(name string, offset, sign float64) string {
	size := strconv.FormatFloat(math.Abs(offset), 'g', 6, 64)
	switch {
	case sign > 0 && offset == 0:
		return name
	case sign > 0 && offset > 0:
		return name + "−" + size
	case sign > 0:
		return name + "+" + size
	case offset == 0:
		return "−" + name
	case offset > 0:
		return size + "−" + name
	}
	return "−" + size + "−" + name
}

// confine adds what the sign of variable i's node does not already say about its domain.
func (l *lifter) confine(i int, d domain) {
	im, name := l.images[i], l.model.variableName(i)
	free := l.problem.Nodes[im.node].Free
	switch {
	case d.empty():
		l.addContradiction(Constraint{Label: "the bounds of " + name})
	case im.sign == 0:
	case d.orZero:
		l.addSwitch(im.node, name, d)
	case d.binary():
		l.addBinary(im.node, distanceLabel(name, d.upper, -1), name+" is binary")
	default:
		x := Polynomial{Linear: []Term{{i, 1}}}
		if finite(d.lower) && (free || im.sign < 0) {
			c := Constraint{Label: "the lower bound of " + name, Inequality: true}
			l.addLinear(c, l.substitute(x, -1, d.lower), distanceLabel(name, d.lower, 1))
		}
		if finite(d.upper) && im.sign > 0 {
			c := Constraint{Label: "the upper bound of " + name, Inequality: true}
			l.addLinear(c, l.substitute(x, 1, d.upper), distanceLabel(name, d.upper, -1))
		}
	}
}

// addBinary adds x + s = 1 and xs = 0, and returns s.
func (l *lifter) addBinary(x int, slackLabel, label string) int {
	s := l.addSlack(slackLabel)
	l.add(Constraint{Linear: []Term{{0, -1}, {x, 1}, {s, 1}}, Label: label})
	l.add(Constraint{Matrix: []Entry{{x, s, 0.5}}, Label: label})
	return s
}

// addSwitch confines node y to 0 or [near, far] by a binary z: near z <= y <= far z, or
// y (1 - z) = 0 if far is infinite.
func (l *lifter) addSwitch(y int, name string, d domain) {
	near, far := d.lower, d.upper
	if near < 0 {
		near, far = -far, -near
	}
	c := Constraint{Label: name + " is semi-continuous", Inequality: true}
	on := l.addSlack("on(" + name + ")")
	l.switches = append(l.switches, [2]int{y, on})
	off := l.addBinary(on, "off("+name+")", c.Label)
	l.addLinear(c, Polynomial{Linear: []Term{{y, -1}, {on, near}}}, "s("+name+"≥)")
	if finite(far) {
		l.addLinear(c, Polynomial{Linear: []Term{{y, 1}, {on, -far}}}, "s("+name+"≤)")
	} else {
		l.add(Constraint{Matrix: []Entry{{y, off, 0.5}}, Label: c.Label})
	}
}

func (l *lifter) addRow(k int, r Row) {
	c := Constraint{Label: r.label(k), Line: r.Line}
	short := r.Name
	if short == "" {
		short = strconv.Itoa(k + 1)
	}
	side := func(sign, bound float64, mark string) {
		body := l.substitute(r.Body, sign, bound)
		if body.Degree() < 2 {
			if l.missesByRounding(r, bound, body, c.Inequality) {
				body.Constant = 0
			}
			l.addLinear(c, body, "s("+short+mark+")")
			return
		}
		quadratic := c
		quadratic.Matrix = homogenise(body)
		l.add(quadratic)
	}
	if (domain{lower: r.Lower, upper: r.Upper}).empty() {
		l.addContradiction(c)
		return
	}
	c.Inequality = r.Lower != r.Upper
	switch {
	case c.Inequality && finite(r.Lower) && finite(r.Upper):
		side(-1, r.Lower, "≥")
		side(1, r.Upper, "≤")
	case finite(r.Upper):
		side(1, r.Upper, "")
	case finite(r.Lower):
		side(-1, r.Lower, "")
	}
}

// missesByRounding reports whether the variables' bounds keep a row from its side, but only by the
// rounding of its fractions, as with x + y + z = 1 and each fixed at 0.3333333333. Its lifted body
// no longer shows the terms that cancelled.
func (l *lifter) missesByRounding(r Row, side float64, body Polynomial, inequality bool) bool {
	helps := func(t Term) bool { return (t.Coef < 0) != (body.Constant < 0) || l.problem.Nodes[t.Index].Free }
	if body.Constant == 0 || inequality && body.Constant < 0 || slices.ContainsFunc(body.Linear, helps) {
		return false
	}
	size, rounded := 0.0, false
	count := func(term float64) {
		size, rounded = size+math.Abs(term), rounded || term != math.Trunc(term) && decimal.LooksRounded(term)
	}
	count(side - r.Body.Constant)
	for _, t := range r.Body.Linear {
		count(t.Coef * l.images[t.Index].offset)
	}
	for _, t := range r.Body.Quadratic {
		count(t.Coef * l.images[t.I].offset * l.images[t.J].offset)
	}
	return rounded && math.Abs(body.Constant) <= tolerance.RoundedFractions*size
}

// addLinear adds body = 0, or body + slack = 0 if c is an inequality. It leaves out a row that
// the signs of the nodes imply. Without a constant the row does not touch node 0.
func (l *lifter) addLinear(c Constraint, body Polynomial, slackLabel string) {
	canRise := func(t Term) bool { return t.Coef > 0 || l.problem.Nodes[t.Index].Free }
	if c.Inequality && body.Constant <= 0 && !slices.ContainsFunc(body.Linear, canRise) {
		return
	}
	if len(body.Linear) == 0 {
		if body.Constant != 0 {
			l.addContradiction(c)
		}
		return
	}
	c.Linear = make([]Term, 0, len(body.Linear)+2)
	if body.Constant != 0 {
		c.Linear = append(c.Linear, Term{0, body.Constant})
	}
	c.Linear = append(c.Linear, body.Linear...)
	if c.Inequality {
		c.Linear, c.Inequality = append(c.Linear, Term{l.addSlack(slackLabel), 1}), false
	}
	l.add(c)
}

func (m *Model) variableName(i int) string {
	if name := m.Variables[i].Name; name != "" {
		return name
	}
	return "x" + strconv.Itoa(i+1)
}

// label names row k for a person.
func (r Row) label(k int) string { return constraintName(r.Name, k) }

func constraintName(label string, k int) string {
	if label != "" {
		return label
	}
	return "constraint " + strconv.Itoa(k+1)
}
