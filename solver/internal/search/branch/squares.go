package branch

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// maxSquares bounds the order of a form that is factorised.
const maxSquares = 400

// separate returns sign*f with each convex connected part written as a sum of squares of new
// variables. Tangents to n squares approach a form far faster than tangents to the form itself.
func (m *model) separate(ctx context.Context, f qop.Polynomial, sign float64) (g qop.Polynomial, changed bool) {
	g.Constant = sign * f.Constant
	for _, t := range f.Linear {
		g.Linear = append(g.Linear, qop.Term{Index: t.Index, Coef: sign * t.Coef})
	}
	for _, part := range m.connectedParts(f.Quadratic) {
		for k := range part {
			part[k].Coef *= sign
		}
		support := supportOf(part)
		n := len(support)
		if n == 1 || ctx.Err() != nil || n > maxSquares || len(m.variables)+n > maxColumns/2 {
			g.Quadratic = append(g.Quadratic, part...)
			continue
		}
		roots, convex := linalg.PivotedCholesky(ctx, symmetric(part, support), n, 2*tolerance.Epsilon*float64(n+2))
		if !convex {
			g.Quadratic = append(g.Quadratic, part...)
			continue
		}
		changed = true
		for _, root := range roots {
			v := variable{node: -1}
			for k, coef := range root {
				if coef != 0 {
					v.definition = append(v.definition, qop.Term{Index: support[k], Coef: coef})
					v.typical = max(v.typical, math.Abs(coef)*m.size(support[k]))
				}
			}
			i := m.addVariable(v, -infinity, infinity)
			g.Quadratic = append(g.Quadratic, qop.Product{I: i, J: i, Coef: 1})
		}
	}
	return g, changed
}

// size is a variable's typical size, or less if its bounds say so.
func (m *model) size(i int) float64 {
	if extent := max(-m.root.lower[i], m.root.upper[i]); extent > 0 {
		return min(extent, m.variables[i].typical)
	}
	return m.variables[i].typical
}

// connectedParts copies the entries into groups that share no variable.
func (m *model) connectedParts(entries []qop.Product) (parts [][]qop.Product) {
	if len(entries) == 0 {
		return nil
	}
	parent := slices.Repeat([]int{-1}, len(m.variables))
	find := func(i int) int {
		for parent[i] >= 0 {
			i = parent[i]
		}
		return i
	}
	for _, e := range entries {
		if i, j := find(e.I), find(e.J); i != j {
			parent[max(i, j)] = min(i, j)
		}
	}
	partOf := map[int]int{}
	for _, e := range entries {
		k, ok := partOf[find(e.I)]
		if !ok {
			k, parts = len(parts), append(parts, nil)
			partOf[find(e.I)] = k
		}
		parts[k] = append(parts[k], e)
	}
	return parts
}

func supportOf(entries []qop.Product) (support []int) {
	for _, e := range entries {
		support = append(support, e.I, e.J)
	}
	slices.Sort(support)
	return slices.Compact(support)
}

// symmetric returns the dense matrix of a form over its variables.
func symmetric(entries []qop.Product, support []int) []float64 {
	n := len(support)
	a := make([]float64, n*n)
	for _, e := range entries {
		i, _ := slices.BinarySearch(support, e.I)
		j, _ := slices.BinarySearch(support, e.J)
		a[i*n+j] += e.Coef / 2
		a[j*n+i] += e.Coef / 2
	}
	return a
}
