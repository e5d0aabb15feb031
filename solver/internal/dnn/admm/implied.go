package admm

import (
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// impliedSlacks marks the slacks s of rows x + s = u that another row, such as an assignment's,
// makes a nonnegative sum of other nodes. Their signs and zeros say nothing new, so Y can do
// without them and is a quarter of the size.
func impliedSlacks(p *clique.Problem, r *face.Reduction) []bool {
	implied, needed := make([]bool, p.N), make([]bool, p.N)
	if p.Separator == clique.NoSeparator {
		return implied
	}
	rowsOf := make([][]int, p.N)
	for k, row := range p.Linear {
		for _, t := range row {
			rowsOf[t.Index] = append(rowsOf[t.Index], k)
		}
	}
	for _, q := range p.Quadratic {
		for _, e := range q.Matrix {
			needed[e.I], needed[e.J] = true, true
		}
	}
	for k, q := range p.Q {
		needed[k/p.N] = needed[k/p.N] || q != 0
	}
	for k, row := range p.Linear {
		x, s, u, ok := complement(p, row)
		if !ok || needed[s.Index] || len(rowsOf[s.Index]) > 1 || r.Zero(s.Index) {
			continue
		}
		for _, other := range rowsOf[x.Index] {
			sum := p.Linear[other]
			most := ceiling(p, sum, x.Index)
			if other == k || !(most <= u/x.Coef) || !inherits(p, r, sum, x.Index, s.Index, most < u/x.Coef) ||
				slices.ContainsFunc(sum, func(t qop.Term) bool { return implied[t.Index] }) {
				continue
			}
			implied[s.Index] = true
			for _, t := range sum {
				needed[t.Index] = true
			}
			break
		}
	}
	return implied
}

// complement reads a row as x + s = u, with signed nodes, positive coefficients and u > 0. The
// later node is s.
func complement(p *clique.Problem, row []qop.Term) (x, s qop.Term, u float64, ok bool) {
	at := slices.IndexFunc(row, func(t qop.Term) bool { return t.Index == p.Separator })
	if len(row) != 3 || at < 0 {
		return x, s, 0, false
	}
	if x, s, u = row[(at+1)%3], row[(at+2)%3], -row[at].Coef; s.Index < x.Index {
		x, s = s, x
	}
	if u < 0 {
		x.Coef, s.Coef, u = -x.Coef, -s.Coef, -u
	}
	return x, s, u, u > 0 && x.Coef > 0 && s.Coef > 0 && x.Index != s.Index && !p.Free[x.Index] && !p.Free[s.Index]
}

// ceiling returns the most that node x can be, if the row makes a positive sum of signed nodes equal to a
// constant, and otherwise infinity.
func ceiling(p *clique.Problem, row []qop.Term, x int) float64 {
	at, most := slices.IndexFunc(row, func(t qop.Term) bool { return t.Index == p.Separator }), math.Inf(1)
	for k, t := range row {
		if at < 0 || k != at && (p.Free[t.Index] || !(-row[at].Coef/t.Coef > 0)) {
			return math.Inf(1)
		}
		if t.Index == x {
			most = -row[at].Coef / t.Coef
		}
	}
	return most
}

// inherits reports whether every zero in the row of X for s = u - x is also in those of its summands.
// x is one of them if its bound u is loose.
func inherits(p *clique.Problem, r *face.Reduction, sum []qop.Term, x, s int, loose bool) bool {
	for j := range p.N {
		if r.Vanishes(s, j) && slices.ContainsFunc(sum, func(t qop.Term) bool {
			summand := t.Index != p.Separator && (t.Index != x || loose)
			return summand && !r.Vanishes(t.Index, j)
		}) {
			return false
		}
	}
	return true
}

// traceBound bounds the trace of Y. Each node adds the square of its upper bound, except that the
// signed nodes of a row a'x = b with a > 0 share one: sum(a[i]² X[i][i]) <= a'Xa = b².
func (g *Program) traceBound(upper []float64) float64 {
	p := g.p
	own := make([]float64, p.N)
	for _, i := range g.Nodes {
		top := upper[i] / g.scale[i]
		own[i] = top * top
	}
	total := 0.0
	for _, row := range p.Linear {
		at := slices.IndexFunc(row, func(t qop.Term) bool { return t.Index == p.Separator })
		if at < 0 {
			continue
		}
		var apart, shared float64
		for k, t := range row {
			switch top := -row[at].Coef / t.Coef / g.scale[t.Index]; {
			case k == at:
			case !(top > 0) || p.Free[t.Index]:
				shared = math.Inf(1)
			case own[t.Index] > 0:
				apart, shared = apart+own[t.Index], max(shared, top*top)
			}
		}
		if shared < apart {
			total += shared
			for k, t := range row {
				if k != at {
					own[t.Index] = 0
				}
			}
		}
	}
	for _, v := range own {
		total += v
	}
	return total * (1 + tolerance.Epsilon*float64(p.N))
}
