package ordinary

import (
	"cliquelab/solver/internal/bags"
	"cliquelab/solver/qop"
)

// images returns each variable's image, or nil if a variable of some bag has no node.
func images(p *qop.Problem, m *bags.Model) []qop.Image {
	all := p.Original().Variables
	if !p.Lifted() {
		given := all
		all = make([]qop.Image, len(m.Variables))
		for v := range all {
			if all[v].Offset = m.Variables[v].Lower; v+1 < p.N {
				all[v] = qop.Image{Node: v + 1, Sign: 1}
			}
		}
		for _, image := range given {
			if image.Node > 0 {
				all[image.Node-1] = image
			}
		}
	}
	for v, image := range all {
		if image.Node == 0 && !m.Fixed(v) {
			return nil
		}
	}
	return all
}

// Values turns a point over the nodes into one over the model's variables.
func (r *Route) Values(nodes []float64) []float64 {
	x := make([]float64, len(r.Images))
	for v, image := range r.Images {
		x[v] = image.Offset + image.Sign*nodes[image.Node]
	}
	return x
}

// nodes is the inverse of Values. Lifting makes each slack the last term of its first row, but for the
// switch of a semi-continuous variable, which is the last term of the second row that has it.
func (r *Route) nodes(x []float64) []float64 {
	p := r.problem
	nodes := make([]float64, p.N)
	nodes[0] = 1
	for v, image := range r.Images {
		if image.Node > 0 {
			nodes[image.Node] = image.Sign*(x[v]-image.Offset) + 0
		}
	}
	if !p.Lifted() {
		return nodes
	}
	isSlack := func(t qop.Term) bool { return p.Nodes[t.Index].Slack }
	for _, c := range p.Constraints {
		// The row near·on - y + s = 0.
		if row := c.Linear; len(row) == 3 && row[0].Index > 0 && isSlack(row[1]) && nodes[row[0].Index] != 0 {
			nodes[row[1].Index] = 1
		}
	}
	for _, c := range p.Constraints {
		last := len(c.Linear) - 1
		if last < 0 || !isSlack(c.Linear[last]) {
			continue
		}
		rest := 0.0
		for _, t := range c.Linear[:last] {
			rest += t.Coef * nodes[t.Index]
		}
		nodes[c.Linear[last].Index] = max(0, -rest/c.Linear[last].Coef)
	}
	return nodes
}
