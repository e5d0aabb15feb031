package coupled

import (
	"context"
	"slices"

	"cliquelab/solver/internal/linalg"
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
func newProgram(ctx context.Context, m *model, r *reduction, groups [][]int, chordal bool) *program {
	rows := slices.Clone(m.quadratic)
	for _, terms := range r.kept {
		rows = append(rows, row{matrix: timesSeparator(terms)})
	}
	for _, pair := range m.products {
		rows = append(rows, row{matrix: []qop.Entry{{I: pair[0], J: pair[1], Value: 0.5}}})
	}
	// A chordal pattern has at most widestCone entries for each node, and a cone around an edge puts
	// 21 in the Newton matrix.
	if terms := len(m.objective); chordal && terms > (widestCone+1)*m.n || 21*terms > mostEntries {
		return nil
	}
	var supports [][]int
	for _, group := range groups {
		supports = append(supports, r.support(group...))
	}
	for _, q := range append(slices.Clip(rows), row{matrix: m.objective}) {
		for _, e := range q.matrix {
			if linalg.Cancelled(ctx, len(supports)) {
				return nil
			}
			supports = append(supports, r.support(e.I, e.J))
		}
	}
	for i := range m.n {
		supports = append(supports, r.support(i))
	}
	cover := edgeCover
	if chordal {
		cover = chordalCover
	}
	order, cliques := cover(ctx, m.n, supports)
	p := &program{number: map[[2]int]int{}}
	if order == nil || !p.addCones(m, r, order, cliques) || ctx.Err() != nil {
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
	if p.addShares(m, r); ctx.Err() != nil {
		return nil
	}
	return p
}

func pair(u, v int) [2]int { return [2]int{min(u, v), max(u, v)} }

// addCones numbers the entries by the earlier of their nodes. It reports whether the Newton matrix
// of the cones is small enough to hold.
func (p *program) addCones(m *model, r *reduction, order []int, cliques [][]int) bool {
	cliques = slices.DeleteFunc(cliques, func(nodes []int) bool { return !r.base[nodes[0]] })
	position := linalg.Positions(order)
	size, later := 0, make([][]int, m.n)
	for _, nodes := range cliques {
		unknowns := len(nodes) * (len(nodes) + 1) / 2
		if size += unknowns * (unknowns + 1) / 2; size > mostEntries {
			return false
		}
		for _, u := range nodes {
			for _, v := range nodes {
				if position[u] >= position[v] {
					later[v] = append(later[v], u)
				}
			}
		}
	}
	for _, v := range order {
		slices.Sort(later[v])
		for _, u := range slices.Backward(slices.Compact(later[v])) {
			p.number[pair(u, v)] = len(p.entries)
			p.entries, p.reach = append(p.entries, pair(u, v)), append(p.reach, m.reach[u]*m.reach[v])
		}
	}
	for _, nodes := range cliques {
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
