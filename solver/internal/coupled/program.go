package coupled

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/qop"
)

// cone requires the submatrix of X on its nodes to be PSD; entry has that submatrix's unknowns, row
// after row.
type cone struct {
	nodes, entry []int
}

// line is terms·y >= 0, or = 0 for an equality. A local line lies within one cone.
type line struct {
	terms           []qop.Term
	equality, local bool
}

// program is problem (7): minimise cost·y over the entries y of X on a chordal pattern. Entries are
// numbered from the leaves up, so the last, X[0][0], is the constant 1.
type program struct {
	entries [][2]int
	number  map[[2]int]int
	cost    []float64
	// reach bounds the size of each entry in any feasible DNN matrix.
	reach []float64
	cones []cone
	lines []line
}

// newProgram states the relaxation with a cone around each of the given groups of nodes, at least.
// It returns nil if the cones would be too large.
func newProgram(ctx context.Context, m *model, r *reduction, groups [][]int) *program {
	rows := slices.Clone(m.quadratic)
	for _, terms := range r.kept {
		rows = append(rows, row{matrix: timesAnchor(terms)})
	}
	for _, pair := range m.products {
		rows = append(rows, row{matrix: []qop.Entry{{I: pair[0], J: pair[1], Value: 0.5}}})
	}
	g := make(graph, m.n)
	for _, group := range groups {
		g.complete(r.support(group...))
	}
	for i := range m.n {
		g.complete(r.support(i))
	}
	for _, q := range append(slices.Clip(rows), row{matrix: m.objective}) {
		for _, e := range q.matrix {
			g.complete(r.support(e.I, e.J))
		}
	}
	const widest = 40
	order, later := g.eliminate(ctx, widest)
	if order == nil {
		return nil
	}

	p := &program{number: map[[2]int]int{}}
	for _, v := range order {
		if !r.base[v] {
			continue
		}
		for _, u := range append([]int{v}, later[v]...) {
			p.number[pair(u, v)] = len(p.entries)
			p.entries, p.reach = append(p.entries, pair(u, v)), append(p.reach, m.reach[u]*m.reach[v])
		}
	}
	if !p.addCones(r, maximalCliques(order, later)) {
		return nil
	}
	p.cost = make([]float64, len(p.entries))
	for _, t := range p.lift(r, m.objective, 1) {
		p.cost[t.Index] = t.Coef
	}
	for _, q := range rows {
		p.add(line{terms: p.lift(r, q.matrix, -1), equality: !q.inequality})
	}
	p.addSigns(m, r)
	return p
}

func pair(u, v int) [2]int { return [2]int{min(u, v), max(u, v)} }

// addCones reports whether the Newton matrix of the cones is small enough to hold.
func (p *program) addCones(r *reduction, cliques [][]int) bool {
	size := 0
	for _, nodes := range cliques {
		if !r.base[nodes[0]] {
			continue
		}
		unknowns := len(nodes) * (len(nodes) + 1) / 2
		if size += unknowns * (unknowns + 1) / 2; size > mostEntries {
			return false
		}
		c := cone{nodes: nodes}
		for _, u := range nodes {
			for _, v := range nodes {
				c.entry = append(c.entry, p.number[pair(u, v)])
			}
		}
		p.cones = append(p.cones, c)
	}
	return true
}

// add keeps a line unless it is a constant that holds.
func (p *program) add(l line) {
	if len(l.terms) == 0 || !l.equality && l.terms[0].Index == len(p.entries)-1 && l.terms[0].Coef > 0 {
		return
	}
	l.terms = normalised(l.terms)
	p.lines = append(p.lines, l)
}

// lift writes sign·<M, X> over the entries.
func (p *program) lift(r *reduction, matrix []qop.Entry, sign float64) []qop.Term {
	var terms []qop.Term
	for _, e := range matrix {
		terms = p.appendProduct(terms, r.forms[e.I], r.forms[e.J], sign*coefficient(e))
	}
	return combined(terms)
}

func (p *program) appendProduct(terms, f, g []qop.Term, weight float64) []qop.Term {
	for _, a := range f {
		for _, b := range g {
			terms = append(terms, qop.Term{Index: p.number[pair(a.Index, b.Index)], Coef: weight * a.Coef * b.Coef})
		}
	}
	return terms
}

// addSigns requires X[i][j] >= 0 of every two nonnegative forms within one cone: with slacks, these
// are the RLT products. A node of a kept equality brings the slack of the ceiling that it implies.
func (p *program) addSigns(m *model, r *reduction) {
	forms := slices.Clone(r.forms)
	covered := make([]bool, m.n)
	for i, form := range r.forms {
		if m.free[i] {
			forms[i] = nil
		}
		if len(form) == 2 && form[0].Index == 0 && form[1].Coef < 0 && !m.free[i] {
			covered[form[1].Index] = true
		}
	}
	for _, terms := range r.kept {
		for _, t := range terms {
			if i := t.Index; i != 0 && r.base[i] && !covered[i] && !math.IsInf(m.ceiling[i], 0) {
				forms, covered[i] = append(forms, []qop.Term{{Coef: m.ceiling[i]}, {Index: i, Coef: -1}}), true
			}
		}
	}
	endingAt := make([][]int, m.n)
	for i, form := range forms {
		if len(form) > 0 {
			last := form[len(form)-1].Index
			endingAt[last] = append(endingAt[last], i)
		}
	}
	done := map[[2]int]bool{}
	for _, product := range m.products {
		done[product] = true
	}
	for _, c := range p.cones {
		var within []int
		for _, v := range c.nodes {
			for _, i := range endingAt[v] {
				if !slices.ContainsFunc(forms[i], func(t qop.Term) bool { return !slices.Contains(c.nodes, t.Index) }) {
					within = append(within, i)
				}
			}
		}
		for k, i := range within {
			for _, j := range within[:k] {
				if !done[pair(i, j)] {
					done[pair(i, j)] = true
					p.add(line{terms: combined(p.appendProduct(nil, forms[i], forms[j], 1)), local: true})
				}
			}
		}
	}
}

func dot(terms []qop.Term, y []float64) float64 {
	sum := 0.0
	for _, t := range terms {
		sum += t.Coef * y[t.Index]
	}
	return sum
}

func addScaled(y []float64, weight float64, terms []qop.Term) {
	for _, t := range terms {
		y[t.Index] += weight * t.Coef
	}
}
