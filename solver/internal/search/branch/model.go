package branch

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/lp/interval"
	"cliquelab/solver/internal/lp/simplex"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

var infinity = math.Inf(1)

// model is the clique as it was before lifting: no separator, slacks back in their rows as ranges,
// binaries as integers. Its columns are the variables and then one for each product of two of
// them, so that the objective and every row are linear.
type model struct {
	p *clique.Problem
	// entries is the upper triangle of p.Q.
	entries   []qop.Entry
	variables []variable
	// variableOf goes by node, and is -1 for the separator and the slacks.
	variableOf []int
	slacks     []slack
	products   []product
	// pairs holds the variables of which one must be zero.
	pairs [][2]int
	// columnOf[i*n+j] is the column of a product, or absent, or vanishing.
	columnOf []int32

	// rows has the linear rows first, up to linear.
	rows      []*simplex.Row
	linear    int
	objective []qop.Term
	constant  float64
	// step, unless 0, divides the objective less its constant at every feasible point.
	step float64
	// block lists variables with a column for each of their products.
	block []int
	root  box
	// empty says that a constraint contradicts the separator.
	empty bool
	// rounded says that some equality has a coefficient of many digits, which may have been cut short.
	rounded bool
}

// The entries of columnOf that are not columns.
const (
	absent    = -1
	vanishing = -2
)

type variable struct {
	// node equals factor times the variable. It is -1 for the root of a square in a convex form.
	node    int
	factor  float64
	integer bool
	// typical is the size that the coefficients suggest.
	typical float64
	// definition gives a variable without a node in terms of the others.
	definition []qop.Term
}

type product struct{ i, j int }

// slack is a node that equals constant + terms, over the variables.
type slack struct {
	node     int
	constant float64
	terms    []qop.Term
}

// box bounds the variables, or all the columns.
type box struct{ lower, upper []float64 }

func (b box) clone() box { return box{slices.Clone(b.lower), slices.Clone(b.upper)} }

func (b box) width(i int) float64 { return b.upper[i] - b.lower[i] }

// open reports whether some range is infinite.
func (b box) open() bool {
	for i := range b.lower {
		if b.width(i) == infinity {
			return true
		}
	}
	return false
}

// polynomial is over the variables; an entry's Value is the whole coefficient of its product.
type polynomial struct {
	constant  float64
	linear    []qop.Term
	quadratic []qop.Entry
}

// constraint is lower <= body <= upper.
type constraint struct {
	body         polynomial
	lower, upper float64
}

func newModel(ctx context.Context, p *clique.Problem) *model {
	m := &model{p: p}
	shape := recognise(p)
	m.addVariables(ctx, shape)
	constraints := m.linearConstraints(shape)
	m.addPairs(shape)
	for _, q := range p.Quadratic {
		c := constraint{body: m.polynomial(q.Matrix)}
		if q.Inequality {
			c.lower = -infinity
		}
		constraints = append(constraints, c)
	}
	for i := range p.N {
		for j := i; j < p.N; j++ {
			if q := p.Q[i*p.N+j]; q != 0 {
				m.entries = append(m.entries, qop.Entry{I: i, J: j, Value: q})
			}
		}
	}
	objective := m.polynomial(m.entries)
	m.step = m.commonStep(objective)
	m.linearise(ctx, objective, constraints)
	return m
}

func (m *model) columns() int { return len(m.variables) + len(m.products) }

func (m *model) column(i, j int) int { return int(m.columnOf[i*len(m.variables)+j]) }

func (m *model) binary(i int) bool {
	return m.variables[i].integer && m.root.lower[i] >= 0 && m.root.upper[i] <= 1
}

func (m *model) addVariable(v variable, lower, upper float64) int {
	m.variables = append(m.variables, v)
	m.root.lower, m.root.upper = append(m.root.lower, lower), append(m.root.upper, upper)
	return len(m.variables) - 1
}

func (m *model) addVariables(ctx context.Context, shape *shape) {
	p := m.p
	// A bound such as 1e10 says nothing of a variable's size, so the units are chosen without them.
	unbounded := *p
	unbounded.Linear = nil
	for k, row := range p.Linear {
		if shape.slackOf[k] < 0 || len(row) > 3 || !slices.ContainsFunc(row, func(t qop.Term) bool { return t.Index == p.Separator }) {
			unbounded.Linear = append(unbounded.Linear, row)
		}
	}
	var units scaled.Model
	units.Load(ctx, &unbounded)

	m.variableOf = make([]int, p.N)
	for i := range p.N {
		m.variableOf[i] = -1
		if i == p.Separator || shape.isSlack[i] {
			continue
		}
		v, lower, upper := variable{node: i, factor: 1, integer: p.Integer[i], typical: units.Unit[i]}, 0.0, infinity
		if p.Free[i] {
			lower = -infinity
		}
		if height := shape.height[i]; height != 0 {
			v.factor, v.integer, lower, upper = height, true, 0, 1
		}
		if v.integer {
			v.typical = 1
		}
		m.variableOf[i] = m.addVariable(v, lower, upper)
	}
}

func (m *model) linearConstraints(shape *shape) (constraints []constraint) {
	for k, row := range m.p.Linear {
		var c constraint
		weight := 0.0
		for _, t := range row {
			switch i := m.variableOf[t.Index]; {
			case t.Coef == 0:
			case t.Index == m.p.Separator:
				c.body.constant += t.Coef
			case i < 0:
				weight = t.Coef
			default:
				c.body.linear = append(c.body.linear, qop.Term{Index: i, Coef: t.Coef * m.variables[i].factor})
			}
		}
		if weight != 0 {
			s := slack{shape.slackOf[k], -c.body.constant / weight, slices.Clone(c.body.linear)}
			for at := range s.terms {
				s.terms[at].Coef /= -weight
			}
			m.slacks = append(m.slacks, s)
		}
		if weight > 0 {
			c.lower = -infinity
		} else if weight < 0 {
			c.upper = infinity
		}
		if len(c.body.linear) == 1 {
			m.confine(c)
		} else {
			constraints = append(constraints, c)
		}
	}
	return constraints
}

// confine turns a constraint on one variable into its bounds.
func (m *model) confine(c constraint) {
	t := c.body.linear[0]
	lower, upper := (c.lower-c.body.constant)/t.Coef, (c.upper-c.body.constant)/t.Coef
	if t.Coef < 0 {
		lower, upper = upper, lower
	}
	if m.variables[t.Index].integer {
		lower, upper = interval.RoundUp(lower), interval.RoundDown(upper)
	}
	m.root.lower[t.Index], m.root.upper[t.Index] = max(m.root.lower[t.Index], lower), min(m.root.upper[t.Index], upper)
}

func (m *model) addPairs(shape *shape) {
	for _, pair := range shape.pairs {
		i, j := m.variableOf[pair[0]], m.variableOf[pair[1]]
		switch zero := max(i, j); {
		case zero < 0:
			m.empty = true
		case i == j || min(i, j) < 0:
			m.root.lower[zero], m.root.upper[zero] = max(m.root.lower[zero], 0), min(m.root.upper[zero], 0)
		default:
			m.pairs = append(m.pairs, [2]int{i, j})
		}
	}
}

// polynomial writes x'Mx, given the upper triangle of M, over the variables.
func (m *model) polynomial(matrix []qop.Entry) (f polynomial) {
	for _, e := range matrix {
		i, j, coef := m.variableOf[e.I], m.variableOf[e.J], e.Value
		if e.I != e.J {
			coef *= 2
		}
		i, j = min(i, j), max(i, j)
		switch {
		case coef == 0:
		case j < 0:
			f.constant += coef
		case i < 0:
			f.linear = append(f.linear, qop.Term{Index: j, Coef: coef * m.variables[j].factor})
		default:
			f.quadratic = append(f.quadratic, qop.Entry{I: i, J: j, Value: coef * m.variables[i].factor * m.variables[j].factor})
		}
	}
	return f
}

// commonStep returns the greatest common divisor of the coefficients of a polynomial in integers,
// or 0 if it has another variable or no divisor of useful size.
func (m *model) commonStep(f polynomial) float64 {
	var coefs []float64
	for _, t := range f.linear {
		if !m.variables[t.Index].integer {
			return 0
		}
		coefs = append(coefs, math.Abs(t.Coef))
	}
	for _, e := range f.quadratic {
		if !m.variables[e.I].integer || !m.variables[e.J].integer {
			return 0
		}
		coefs = append(coefs, math.Abs(e.Value))
	}
	if len(coefs) == 0 {
		return 0
	}
	largest := slices.Max(coefs)
	step := largest
	for _, c := range coefs {
		for c > tolerance.Target*largest {
			step, c = c, math.Abs(math.Remainder(step, c))
		}
		step = largest / math.Round(largest/step)
	}
	for _, c := range coefs {
		if step < tolerance.Negligible*largest || math.Abs(math.Remainder(c, step)) > tolerance.Noise*c {
			return 0
		}
	}
	return step
}

// nodes writes the clique's point for the given variables.
func (m *model) nodes(into, x []float64) {
	into[m.p.Separator] = 1
	for node, i := range m.variableOf {
		if i >= 0 {
			into[node] = x[i] * m.variables[i].factor
		}
	}
	for _, s := range m.slacks {
		value, size := simplex.At(s.terms, x)
		if into[s.node] = value + s.constant; into[s.node] < tolerance.FewRoundings*size {
			into[s.node] = 0
		}
	}
}

// point returns the variables at a point of the clique.
func (m *model) point(nodes []float64) []float64 {
	x := make([]float64, len(m.variables))
	for i, v := range m.variables {
		if v.node >= 0 {
			x[i] = nodes[v.node] / v.factor
		} else {
			x[i], _ = simplex.At(v.definition, x)
		}
	}
	return x
}

// nodeBox returns the bounds that b puts on the clique's nodes.
func (m *model) nodeBox(b box) box {
	out := box{make([]float64, m.p.N), make([]float64, m.p.N)}
	out.lower[m.p.Separator], out.upper[m.p.Separator] = 1, 1
	for node, i := range m.variableOf {
		if i >= 0 {
			out.lower[node], out.upper[node] = b.lower[i]*m.variables[i].factor, b.upper[i]*m.variables[i].factor
		}
	}
	for _, s := range m.slacks {
		least, most := interval.Range(s.terms, s.constant, b.lower, b.upper)
		out.lower[s.node], out.upper[s.node] = max(0, least), max(0, most)
	}
	return out
}
