package coupled

import (
	"math"
	"slices"

	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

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

// addShares multiplies each kept equality a'x = b, with a >= 0, by each of its nodes. The products
// outside the pattern are nonnegative, which leaves sum(a[j] X[i][j]) <= b X[0][i] over the others.
func (p *program) addShares(m *model, r *reduction) {
	neighbours := make([][]int, m.n)
	for _, e := range p.entries {
		if neighbours[e[0]] = append(neighbours[e[0]], e[1]); e[0] != e[1] {
			neighbours[e[1]] = append(neighbours[e[1]], e[0])
		}
	}
	for _, terms := range r.kept {
		share := map[int]float64{}
		at := slices.IndexFunc(terms, func(t qop.Term) bool { return t.Index == 0 })
		if at < 0 || slices.ContainsFunc(terms, func(t qop.Term) bool {
			share[t.Index] = -t.Coef / terms[at].Coef
			return t.Index != 0 && (share[t.Index] < 0 || m.free[t.Index])
		}) {
			continue
		}
		for _, t := range terms {
			if t.Index == 0 || !r.base[t.Index] {
				continue
			}
			var product []qop.Term
			most := 0.0
			for _, j := range neighbours[t.Index] {
				if share[j] != 0 {
					product, most = append(product, qop.Term{Index: p.number[pair(t.Index, j)], Coef: -share[j]}), most+share[j]*m.ceiling[j]
				}
			}
			// Otherwise the ceilings imply the row.
			if most > tolerance.SparseNoise {
				p.add(line{terms: combined(product)})
			}
		}
	}
}
