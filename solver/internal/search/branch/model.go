package branch

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp/simplex"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/search/unlifted"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

var infinity = math.Inf(1)

// model is the unlifted clique. Its columns are the variables and then one for each product of two of
// them, so that the objective and every row are linear.
type model struct {
	*unlifted.Model
	p *clique.Problem
	// entries is the upper triangle of p.Q.
	entries   []qop.Entry
	variables []variable
	products  [][2]int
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
	// rounded says that some equality has a coefficient of many digits, which may have been cut short.
	rounded bool
}

// The entries of columnOf that are not columns.
const (
	absent    = -1
	vanishing = -2
)

type variable struct {
	// node is -1 for the root of a square in a convex form.
	node    int
	integer bool
	// typical is the size that the coefficients suggest.
	typical float64
	// definition gives a variable without a node in terms of the others.
	definition []qop.Term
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

func newModel(ctx context.Context, p *clique.Problem) *model {
	m := &model{p: p, entries: unlifted.Entries(p)}
	m.Model = unlifted.New(p, m.entries)
	m.addVariables(ctx)
	m.step = m.commonStep(m.Objective)
	m.linearise(ctx, m.Objective, slices.Clone(m.Rows))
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

func (m *model) addVariables(ctx context.Context) {
	p := m.p
	// A bound such as 1e10 says nothing of a variable's size, so the units are chosen without them.
	unbounded := *p
	unbounded.Linear = nil
	for k, row := range p.Linear {
		if m.SlackOf[k] < 0 || len(row) > 3 || !slices.ContainsFunc(row, func(t qop.Term) bool { return t.Index == p.Separator }) {
			unbounded.Linear = append(unbounded.Linear, row)
		}
	}
	var units scaled.Model
	units.Load(ctx, &unbounded)

	for i, v := range m.Variables {
		typical := units.Unit[m.Node[i]]
		if v.Integer {
			typical = 1
		}
		m.addVariable(variable{node: m.Node[i], integer: v.Integer, typical: typical}, v.Lower, v.Upper)
	}
}

// commonStep returns the greatest common divisor of the coefficients of a polynomial in integers,
// or 0 if it has another variable or no divisor of useful size.
func (m *model) commonStep(f qop.Polynomial) float64 {
	var coefs []float64
	for _, t := range f.Linear {
		if !m.variables[t.Index].integer {
			return 0
		}
		coefs = append(coefs, math.Abs(t.Coef))
	}
	for _, e := range f.Quadratic {
		if !m.variables[e.I].integer || !m.variables[e.J].integer {
			return 0
		}
		coefs = append(coefs, math.Abs(e.Coef))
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

// point returns the variables at a point of the clique.
func (m *model) point(nodes []float64) []float64 {
	x := m.Point(nodes)
	for _, v := range m.variables[len(x):] {
		root, _ := linalg.At(v.definition, x)
		x = append(x, root)
	}
	return x
}

// nodeBox returns the bounds that b puts on the clique's nodes.
func (m *model) nodeBox(b box) (nodes box) {
	nodes.lower, nodes.upper = m.NodeBounds(b.lower, b.upper)
	return nodes
}
