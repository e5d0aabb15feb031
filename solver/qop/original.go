package qop

import (
	"fmt"
	"math"
	"slices"
)

// Original is what a matrix form must keep of its model to answer in that model's names, units and
// sense.
type Original struct {
	// Maximize says that the matrix form's objective is the negative of the user's.
	Maximize bool
	// Variables is nil if the nodes are themselves the variables.
	Variables []Image
}

// Image says that the variable Name equals Offset + Sign*x[Node], with Sign 1 or -1. A fixed
// variable has Sign 0 and Node 0.
type Image struct {
	Name         string
	Node         int
	Sign, Offset float64
}

// Original returns the way back to the user's model; it is zero for a plain matrix form. The
// caller must not change it.
func (p *Problem) Original() Original {
	if p.origin == nil {
		return p.original
	}
	o := Original{Maximize: p.Maximize(), Variables: make([]Image, len(p.origin.images))}
	for i, im := range p.origin.images {
		o.Variables[i] = Image{Name: p.origin.model.variableName(i), Node: im.node, Sign: im.sign, Offset: im.offset}
	}
	return o
}

// WithOriginal returns a problem that shares p's matrices and answers as o says.
func (p *Problem) WithOriginal(o Original) (*Problem, error) {
	taken := make([]bool, p.N)
	for _, v := range o.Variables {
		cause := ""
		switch {
		case !finite(v.Offset):
			cause = "its offset is not a finite number"
		case v.Node == 0 && v.Sign == 0:
			continue
		case v.Node < 1 || v.Node >= p.N:
			cause = fmt.Sprintf("node %d is outside 2 to %d", v.Node+1, p.N)
		case math.Abs(v.Sign) != 1:
			cause = "its sign must be 1 or -1"
		case taken[v.Node]:
			cause = fmt.Sprintf("node %d stands for another variable too", v.Node+1)
		case p.Node(v.Node).Integer && v.Offset != math.Trunc(v.Offset):
			cause = "its node is an integer, so its offset must be whole"
		default:
			taken[v.Node] = true
			continue
		}
		return nil, fmt.Errorf("the variable %.40q: %s", v.Name, cause)
	}
	q := *p
	q.origin, q.original = nil, o
	return &q, nil
}

// report turns a checked point over the nodes into one over the variables.
func (o Original) report(c *Checked) {
	if o.Maximize {
		c.Objective = 0 - c.Objective
	}
	if o.Variables == nil {
		return
	}
	x := c.Values
	c.Names, c.Values = make([]string, len(o.Variables)), make([]float64, len(o.Variables))
	for i, v := range o.Variables {
		c.Names[i], c.Values[i] = v.Name, v.Offset+v.Sign*x[v.Node]
	}
	distinguish(c.Names)
}

// restate changes a model over the nodes from 1 on into one over the variables. Slacks stay as
// they are, and fixed variables come last.
func (o Original) restate(m *Model) {
	if !o.Maximize && o.Variables == nil {
		return
	}
	l := lifter{origin: &origin{images: make([]image, len(m.Variables))}}
	for i := range l.images {
		l.images[i] = image{node: i, sign: 1}
	}
	for _, v := range o.Variables {
		if v.Sign == 0 {
			m.Variables = append(m.Variables, Variable{Name: v.Name, Lower: v.Offset, Upper: v.Offset})
			continue
		}
		i := v.Node - 1
		l.images[i] = image{node: i, sign: v.Sign, offset: -v.Sign * v.Offset}
		x := &m.Variables[i]
		a, b := v.Offset+v.Sign*x.Lower, v.Offset+v.Sign*x.Upper
		x.Name, x.Lower, x.Upper = v.Name, min(a, b), max(a, b)
	}
	sense := 1.0
	if m.Maximize = o.Maximize; m.Maximize {
		sense = -1
	}
	m.Objective = l.substitute(m.Objective, sense, 0)
	for k := range m.Rows {
		r := &m.Rows[k]
		r.Body = l.substitute(r.Body, 1, r.Upper)
		r.Upper, r.Body.Constant = 0-r.Body.Constant, 0
		if finite(r.Lower) {
			r.Lower = r.Upper
		}
	}
}

// labels names the nodes: by their labels where they have them, and otherwise as x1 to xn.
func (p *Problem) labels() []string {
	names := nodeNames(p.N)
	if !slices.ContainsFunc(p.Nodes, func(node Node) bool { return node.Label != "" }) {
		return names
	}
	for i, node := range p.Nodes {
		if node.Label != "" {
			names[i] = node.Label
		}
	}
	distinguish(names)
	return names
}

// distinguish numbers repeated names, so that none hides another as a key of the result.
func distinguish(names []string) {
	asked := make(map[string]int, len(names))
	for i, name := range names {
		names[i] = unusedName(asked, name)
	}
}
