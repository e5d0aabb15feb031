// Package unlifted reads a clique as the model that it was before lifting: no separator, slacks back
// in their rows as ranges, rows of one variable as bounds, and binaries as integers.
package unlifted

import (
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp/interval"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

var infinity = math.Inf(1)

// Model is a clique with its separator at 1. It minimises, and its variables have no names.
type Model struct {
	qop.Model
	*Shape
	// Node Node[i] equals Factor[i] times variable i. VariableOf goes by node, and is -1 for the
	// separator and the slacks.
	Node, VariableOf []int
	Factor           []float64
	// Pairs holds the variables of which one must be zero.
	Pairs [][2]int
	// Empty says that a constraint contradicts the separator.
	Empty bool

	separator int
	slacks    []slack
}

// slack is a node that equals constant + terms, over the variables.
type slack struct {
	node     int
	constant float64
	terms    []qop.Term
}

// New returns the model of p's constraints, with the given upper triangle as the objective in place of p.Q.
func New(p *clique.Problem, objective []qop.Entry) *Model {
	m := &Model{Shape: recognise(p, objective), VariableOf: slices.Repeat([]int{-1}, p.N), separator: p.Separator}
	for i := range p.N {
		if i == p.Separator || m.IsSlack[i] {
			continue
		}
		v, factor := qop.Variable{Upper: infinity, Integer: p.Integer[i]}, 1.0
		if p.Free[i] {
			v.Lower = -infinity
		}
		if m.Height[i] != 0 {
			v, factor = qop.Variable{Upper: 1, Integer: true}, m.Height[i]
		}
		m.VariableOf[i] = len(m.Variables)
		m.Variables, m.Node, m.Factor = append(m.Variables, v), append(m.Node, i), append(m.Factor, factor)
	}
	for k, row := range p.Linear {
		m.addLinear(row, m.SlackOf[k])
	}
	for _, pair := range m.NodePairs {
		m.addPair(m.VariableOf[pair[0]], m.VariableOf[pair[1]])
	}
	for _, q := range p.Quadratic {
		row := qop.Row{Body: m.polynomial(q.Matrix)}
		if q.Inequality {
			row.Lower = -infinity
		}
		if i, height := twoValued(p, q); height == 0 || height != m.Height[i] {
			m.Rows = append(m.Rows, row)
		}
	}
	m.Objective = m.polynomial(objective)
	return m
}

func (m *Model) addLinear(terms []qop.Term, slackNode int) {
	var row qop.Row
	body, weight := &row.Body, 0.0
	for _, t := range terms {
		switch i := m.VariableOf[t.Index]; {
		case t.Coef == 0:
		case t.Index == m.separator:
			body.Constant += t.Coef
		case i < 0:
			weight = t.Coef
		default:
			body.Linear = append(body.Linear, qop.Term{Index: i, Coef: t.Coef * m.Factor[i]})
		}
	}
	if weight != 0 {
		s := slack{slackNode, -body.Constant / weight, slices.Clone(body.Linear)}
		for at := range s.terms {
			s.terms[at].Coef /= -weight
		}
		m.slacks = append(m.slacks, s)
	}
	if weight > 0 {
		row.Lower = -infinity
	} else if weight < 0 {
		row.Upper = infinity
	}
	if len(body.Linear) != 1 {
		m.Rows = append(m.Rows, row)
		return
	}
	t := body.Linear[0]
	a, b, v := (row.Lower-body.Constant)/t.Coef, (row.Upper-body.Constant)/t.Coef, &m.Variables[t.Index]
	if v.Lower, v.Upper = max(v.Lower, min(a, b)), min(v.Upper, max(a, b)); v.Integer {
		v.Lower, v.Upper = interval.RoundUp(v.Lower), interval.RoundDown(v.Upper)
	}
}

func (m *Model) addPair(i, j int) {
	switch zero := max(i, j); {
	case zero < 0:
		m.Empty = true
	case i == j || min(i, j) < 0:
		v := &m.Variables[zero]
		v.Lower, v.Upper = max(v.Lower, 0), min(v.Upper, 0)
	default:
		m.Pairs = append(m.Pairs, [2]int{i, j})
	}
}

// polynomial writes x'Mx, given the upper triangle of M, over the variables.
func (m *Model) polynomial(matrix []qop.Entry) (f qop.Polynomial) {
	for _, e := range matrix {
		i, j, coef := m.VariableOf[e.I], m.VariableOf[e.J], e.Value
		if e.I != e.J {
			coef *= 2
		}
		i, j = min(i, j), max(i, j)
		switch {
		case coef == 0:
		case j < 0:
			f.Constant += coef
		case i < 0:
			f.Linear = append(f.Linear, qop.Term{Index: j, Coef: coef * m.Factor[j]})
		default:
			f.Quadratic = append(f.Quadratic, qop.Product{I: i, J: j, Coef: coef * m.Factor[i] * m.Factor[j]})
		}
	}
	return f
}

// Continuous returns the model without its integrality.
func (m *Model) Continuous() *qop.Model {
	relaxed := m.Model
	relaxed.Variables = slices.Clone(m.Variables)
	for i := range relaxed.Variables {
		relaxed.Variables[i].Integer = false
	}
	return &relaxed
}

// Point returns the variables at a point of the clique.
func (m *Model) Point(nodes []float64) []float64 {
	x := make([]float64, len(m.Node))
	for i, node := range m.Node {
		x[i] = nodes[node] / m.Factor[i]
	}
	return x
}

// Nodes returns the clique's point for the given variables, or nil for nil.
func (m *Model) Nodes(x []float64) []float64 {
	if x == nil {
		return nil
	}
	into := make([]float64, len(m.VariableOf))
	into[m.separator] = 1
	for i, node := range m.Node {
		into[node] = x[i] * m.Factor[i]
	}
	for _, s := range m.slacks {
		value, size := linalg.At(s.terms, x)
		if into[s.node] = value + s.constant; into[s.node] < tolerance.FewRoundings*size {
			into[s.node] = 0
		}
	}
	return into
}

// NodeBounds returns the bounds on the clique's nodes that follow from bounds on the variables.
func (m *Model) NodeBounds(lower, upper []float64) (least, most []float64) {
	least, most = make([]float64, len(m.VariableOf)), make([]float64, len(m.VariableOf))
	least[m.separator], most[m.separator] = 1, 1
	for i, node := range m.Node {
		least[node], most[node] = lower[i]*m.Factor[i], upper[i]*m.Factor[i]
	}
	for _, s := range m.slacks {
		low, high := interval.Range(s.terms, s.constant, lower, upper)
		least[s.node], most[s.node] = max(0, low), max(0, high)
	}
	return least, most
}

// Entries returns the nonzeros in the upper triangle of p.Q.
func Entries(p *clique.Problem) (entries []qop.Entry) {
	for i := range p.N {
		for j := i; j < p.N; j++ {
			if q := p.Q[i*p.N+j]; q != 0 {
				entries = append(entries, qop.Entry{I: i, J: j, Value: q})
			}
		}
	}
	return entries
}
