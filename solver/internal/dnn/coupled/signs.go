package coupled

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/dnn/conic"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// addSigns requires X[i][j] >= 0 of every two nonnegative forms within one cone: with slacks, these
// are the RLT products. A node of a kept equality brings the slack of the ceiling that it implies.
func (p *program) addSigns(ctx context.Context) {
	forms := slices.Clone(p.forms)
	covered := make([]bool, p.n)
	for i, f := range p.forms {
		if p.free[i] {
			forms[i] = nil
		}
		if len(f) == 2 && f[0].Index == 0 && f[1].Coef < 0 && !p.free[i] {
			covered[f[1].Index] = true
		}
	}
	for _, terms := range p.kept {
		for _, t := range terms {
			if i := t.Index; i != 0 && p.base[i] && !covered[i] && !math.IsInf(p.ceiling[i], 0) {
				forms, covered[i] = append(forms, form{{Coef: p.ceiling[i], Size: math.Abs(p.ceiling[i])}, {Index: i, Coef: -1, Size: 1}}), true
			}
		}
	}
	endingAt := make([][]int, p.n)
	for i, f := range forms {
		if len(f) > 0 {
			last := f[len(f)-1].Index
			endingAt[last] = append(endingAt[last], i)
		}
	}
	done := map[[2]int]bool{}
	for _, product := range p.products {
		done[product] = true
	}
	for k, nodes := range p.cliques {
		if linalg.Cancelled(ctx, k) {
			return
		}
		var within []int
		for _, v := range nodes {
			for _, i := range endingAt[v] {
				if !slices.ContainsFunc(forms[i], func(t linalg.Term) bool { return !slices.Contains(nodes, t.Index) }) {
					within = append(within, i)
				}
			}
		}
		for k, i := range within {
			for _, j := range within[:k] {
				if !done[pair(i, j)] {
					done[pair(i, j)] = true
					p.addProduct(forms[i], forms[j], 1)
					p.endRow(conic.Row{})
				}
			}
		}
	}
}

// addShares multiplies each kept equality a'x = b, with a >= 0, by each of its nodes. The products
// outside the pattern are nonnegative, which leaves sum(a[j] X[i][j]) <= b X[0][i] over the others.
func (p *program) addShares(ctx context.Context) {
	neighbours := make([][]int, p.n)
	for _, e := range p.pattern {
		if neighbours[e[0]] = append(neighbours[e[0]], e[1]); e[0] != e[1] {
			neighbours[e[1]] = append(neighbours[e[1]], e[0])
		}
	}
	for _, terms := range p.kept {
		share := map[int]float64{}
		at := slices.IndexFunc(terms, func(t qop.Term) bool { return t.Index == 0 })
		if at < 0 || ctx.Err() != nil || slices.ContainsFunc(terms, func(t qop.Term) bool {
			share[t.Index] = -t.Coef / terms[at].Coef
			return t.Index != 0 && (share[t.Index] < 0 || p.free[t.Index])
		}) {
			continue
		}
		for _, t := range terms {
			if t.Index == 0 || !p.base[t.Index] {
				continue
			}
			most := 0.0
			for _, j := range neighbours[t.Index] {
				if share[j] != 0 {
					p.sum.Add(p.number[pair(t.Index, j)], -share[j])
					most += share[j] * p.ceiling[j]
				}
			}
			// Otherwise the ceilings imply the row.
			if most > tolerance.SparseNoise {
				p.endRow(conic.Row{Coupling: true})
			}
			p.sum.Clear()
		}
	}
}
