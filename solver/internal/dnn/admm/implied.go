package admm

import (
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/face"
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
			if other == k || !confines(p, sum, x.Index, u/x.Coef) || !inherits(p, r, sum, x.Index, s.Index, u/x.Coef) ||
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

// reach returns the value of node x when the other nodes of the row, but the separator, are zero.
func reach(p *clique.Problem, row []qop.Term, x int) float64 {
	var constant, coef float64
	for _, t := range row {
		switch t.Index {
		case p.Separator:
			constant -= t.Coef
		case x:
			coef += t.Coef
		}
	}
	return constant / coef
}

// confines reports whether the row is a positive sum of signed nodes that keeps x at most u.
func confines(p *clique.Problem, row []qop.Term, x int, u float64) bool {
	return reach(p, row, x) <= u && !slices.ContainsFunc(row, func(t qop.Term) bool {
		return t.Index != p.Separator && (p.Free[t.Index] || !(reach(p, row, t.Index) > 0))
	})
}

// inherits reports whether every zero in the row of X for s = u - x is also in those of its summands.
func inherits(p *clique.Problem, r *face.Reduction, sum []qop.Term, x, s int, u float64) bool {
	for j := range p.N {
		if r.Vanishes(s, j) && slices.ContainsFunc(sum, func(t qop.Term) bool {
			summand := t.Index != p.Separator && (t.Index != x || reach(p, sum, x) < u)
			return summand && !r.Vanishes(t.Index, j)
		}) {
			return false
		}
	}
	return true
}
