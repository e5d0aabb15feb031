package qop

import (
	"math"
	"slices"
)

// origin ties a lifted problem to its model.
type origin struct {
	model *Model
	// images has one element for each variable of the model.
	images []image
	// variables[k] is the variable of node k+1. Later nodes are slacks.
	variables []int
	// switches pairs the node of each semi-continuous variable with that of its binary.
	switches [][2]int
}

// image writes a variable as offset + sign*x[node]. A fixed variable has sign 0 and node 0.
type image struct {
	node         int
	sign, offset float64
}

// Lifted reports whether the problem came from [Lift].
func (p *Problem) Lifted() bool { return p.origin != nil }

// Maximize reports whether the user maximises, so that Objective is the negative of theirs.
func (p *Problem) Maximize() bool {
	return p.original.Maximize || p.origin != nil && p.origin.model.Maximize
}

// VariableOf returns the index in Model().Variables of the variable behind a node, or -1 for the
// constant, for a slack that [Lift] added and for a node that does not exist.
func (p *Problem) VariableOf(node int) int {
	switch {
	case node < 1 || node >= p.N:
		return -1
	case p.origin == nil:
		return node - 1
	case node > len(p.origin.variables):
		return -1
	}
	return p.origin.variables[node-1]
}

// Point returns the values of all N nodes, slacks included, for those of Model().Variables.
func (p *Problem) Point(values []float64) []float64 {
	x := make([]float64, p.N)
	x[0] = 1
	if p.origin == nil {
		copy(x[1:], values)
		for _, v := range p.original.Variables {
			if v.Sign != 0 {
				x[v.Node] = v.Sign * (x[v.Node] - v.Offset)
			}
		}
		return x
	}
	for k, i := range p.origin.variables {
		x[k+1] = p.origin.images[i].sign * (values[i] - p.origin.images[i].offset)
	}
	for _, s := range p.origin.switches {
		if x[s[0]] != 0 {
			x[s[1]] = 1
		}
	}
	for _, c := range p.Constraints {
		// A slack is the last term of its row, with the coefficient 1.
		if last := len(c.Linear) - 1; last >= 0 && p.Nodes[c.Linear[last].Index].Slack {
			var s sum
			for _, t := range c.Linear[:last] {
				s.addProduct(t.Coef, x[t.Index], -1)
			}
			x[c.Linear[last].Index] = max(0, s.value())
		}
	}
	return x
}

// Model returns the model that was lifted, which the caller must not change. For a problem stated
// in matrix form it builds an equivalent one, with node 0 replaced by 1, in the names, units and
// sense of its [Original].
func (p *Problem) Model() *Model {
	if p.origin != nil {
		return p.origin.model
	}
	m := &Model{Name: p.Name, Variables: slices.Grow([]Variable(nil), max(p.N-1, 0))}
	for i := 1; i < p.N; i++ {
		node := p.Node(i)
		v := Variable{Name: node.Label, Upper: math.Inf(1), Integer: node.Integer}
		if node.Free {
			v.Lower = math.Inf(-1)
		}
		m.Variables = append(m.Variables, v)
	}
	var b Builder
	m.Objective = dehomogenise(&b, nil, p.Objective)
	for _, c := range p.Constraints {
		body := dehomogenise(&b, c.Linear, c.Matrix)
		side := 0 - body.Constant
		body.Constant = 0
		row := Row{Name: c.Label, Body: body, Lower: side, Upper: side, Line: c.Line}
		if c.Inequality {
			row.Lower = math.Inf(-1)
		}
		m.Rows = append(m.Rows, row)
	}
	p.original.restate(m)
	return m
}

// dehomogenise sets x[0] = 1 and numbers the other nodes from 0.
func dehomogenise(b *Builder, linear []Term, matrix []Entry) Polynomial {
	for _, t := range linear {
		if t.Index == 0 {
			b.AddConstant(t.Coef)
		} else {
			b.AddLinear(t.Index-1, t.Coef)
		}
	}
	for _, e := range matrix {
		switch {
		case e.J == 0:
			b.AddConstant(e.Value)
		case e.I == 0:
			b.AddLinear(e.J-1, e.coef())
		default:
			b.AddProduct(e.I-1, e.J-1, e.coef())
		}
	}
	return b.Polynomial()
}

// coef is the coefficient of x[I] x[J] in x'Mx.
func (e Entry) coef() float64 {
	if e.I == e.J {
		return e.Value
	}
	return 2 * e.Value
}
