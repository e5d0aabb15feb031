package branch

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// maxSquares bounds the order of a form that is factorised.
const maxSquares = 400

// separate returns sign*f with each convex connected part written as a sum of squares of new
// variables. Tangents to n squares approach a form far faster than tangents to the form itself.
// With shift, a part that is not convex is written as a convex one less a diagonal.
func (m *model) separate(ctx context.Context, f qop.Polynomial, sign float64, shift bool) (g qop.Polynomial, changed bool) {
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
		a, noise := symmetric(part, support), 2*tolerance.Epsilon*float64(n+2)
		var diagonal []qop.Product
		roots, convex := linalg.PivotedCholesky(ctx, slices.Clone(a), n, noise)
		if !convex && shift {
			diagonal = m.convexify(a, support)
			roots, convex = linalg.PivotedCholesky(ctx, a, n, noise)
		}
		if !convex {
			g.Quadratic = append(g.Quadratic, part...)
			continue
		}
		changed, g.Quadratic = true, append(g.Quadratic, diagonal...)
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
	if reach := max(-m.root.lower[i], m.root.upper[i]); reach > 0 {
		return min(reach, m.variables[i].typical)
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

// convexify adds to the diagonal of a what makes it definite, and returns the squares that undo that.
func (m *model) convexify(a []float64, support []int) (undo []qop.Product) {
	n := len(support)
	scaled := make([]float64, len(a))
	for at, v := range a {
		scaled[at] = v * m.size(support[at/n]) * m.size(support[at%n])
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(mat.NewSymDense(n, scaled), false) {
		return nil
	}
	values := eigen.Values(nil)
	shift := tolerance.Negligible*max(-values[0], values[n-1]) - values[0]
	for k, i := range support {
		d := shift / (m.size(i) * m.size(i))
		a[k*n+k] += d
		undo = append(undo, qop.Product{I: i, J: i, Coef: -d})
	}
	return undo
}
