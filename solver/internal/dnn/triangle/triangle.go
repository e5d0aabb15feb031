// Package triangle solves in closed form the DNN relaxation of a clique whose linear row leaves a
// point, a segment or a triangle. It answers only with a primal and a dual matrix whose values meet.
//
// With the vertices as the columns of V, the feasible X are VYV' for the DNN matrices Y whose entries
// sum to 1 and vanish on complementary pairs. The objective is <A, Y> with A = V'QV.
package triangle

import (
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/tolerance"
)

const (
	// most is the number of vertices of a triangle.
	most = 3
	// largestIntercept bounds the vertices and largestCost the objective, with their inverses, so that no product
	// leaves the range of normal numbers. No formula multiplies two entries of the objective.
	largestIntercept, largestCost = 1e30, 1e230
)

type (
	vector [most]float64
	matrix [most]vector
)

// Result is an optimum of the relaxation.
type Result struct {
	// X is N by N, and the caller owns it. Where several points are optimal it is their mixture.
	X []float64
	// Value is the objective at X, and Bound a lower bound from a dual matrix.
	Value, Bound float64
	// Order is the number of vertices.
	Order int
}

// simplex is the relaxation in Y. Vertex i has the separator at 1 and node[i] at intercept[i].
type simplex struct {
	order     int
	node      [most]int
	intercept vector
	// size holds the sizes of the terms of each entry of a.
	a, size matrix
	// apart marks the entries of Y that must vanish.
	apart [most][most]bool
}

// Solve solves the DNN relaxation of p, and reports whether it could.
func Solve(p *clique.Problem) (Result, bool) {
	var s simplex
	if !s.findVertices(p) || !s.loadObjective(p) {
		return Result{}, false
	}
	var points candidates
	best := s.search(&points)
	value, bound := best.value, min(best.value, s.bound(s.dual(best)))
	switch gap := value - bound; {
	case gap <= tolerance.DirectGap*math.Abs(value):
	case math.Abs(value) <= gap && gap <= tolerance.Cancelled*min(1, best.size):
		value, bound = 0, min(0, bound)
	default:
		return Result{}, false
	}
	return Result{X: s.mixture(p, &points, best), Value: value, Bound: bound, Order: s.order}, true
}

// findVertices reports whether p's only constraints are products and one row, which makes a positive
// combination of at most three signed nodes equal to the separator and leaves out no other live node.
func (s *simplex) findVertices(p *clique.Problem) bool {
	const maxNodes = 16
	if p.Separator == clique.NoSeparator || len(p.Linear) != 1 || len(p.Quadratic) > 0 || p.N > maxNodes {
		return false
	}
	var zero [maxNodes]bool
	for _, pair := range p.Products {
		zero[pair[0]] = zero[pair[0]] || pair[0] == pair[1]
	}
	var row [maxNodes]float64
	for _, t := range p.Linear[0] {
		row[t.Index] += t.Coef
	}
	var vertex [maxNodes]int
	for i := range p.N {
		if zero[i] || i == p.Separator {
			continue
		}
		intercept := -row[p.Separator] / row[i]
		if s.order == most || p.Free[i] || !(intercept > 1/largestIntercept && intercept < largestIntercept) {
			return false
		}
		s.node[s.order], s.intercept[s.order], vertex[i] = i, intercept, s.order
		s.order++
	}
	for _, pair := range p.Products {
		switch i, j := pair[0], pair[1]; {
		case zero[i] || zero[j]:
		case i == p.Separator || j == p.Separator:
			return false
		default:
			s.apart[vertex[i]][vertex[j]], s.apart[vertex[j]][vertex[i]] = true, true
		}
	}
	return s.order > 0 && !zero[p.Separator]
}

// loadObjective sets A, and reports whether its terms are in range.
func (s *simplex) loadObjective(p *clique.Problem) bool {
	for _, q := range p.Q {
		if size := math.Abs(q); q != 0 && !(size > 1/largestCost && size < largestCost) {
			return false
		}
	}
	linear := p.Q[p.Separator*p.N:][:p.N]
	constant := linear[p.Separator]
	for i, u := range s.node[:s.order] {
		for j, v := range s.node[:i+1] {
			left, right, cross := linear[u]*s.intercept[i], linear[v]*s.intercept[j], p.Q[u*p.N+v]*s.intercept[i]*s.intercept[j]
			s.a[i][j] = constant + left + right + cross
			s.size[i][j] = math.Abs(constant) + math.Abs(left) + math.Abs(right) + math.Abs(cross)
			s.a[j][i], s.size[j][i] = s.a[i][j], s.size[i][j]
		}
	}
	return true
}

// mixture returns the mean of xx' over the points that tie with the best.
func (s *simplex) mixture(p *clique.Problem, points *candidates, best *point) []float64 {
	n, ties := p.N, 0.0
	x := make([]float64, n*n)
	for _, c := range points.list[:points.count] {
		if c.value > best.value+tolerance.Rounding*best.size {
			continue
		}
		ties++
		x[p.Separator*(n+1)]++
		for i, u := range s.node[:s.order] {
			xu := c.y[i] * s.intercept[i]
			x[p.Separator*n+u] += xu
			x[u*n+p.Separator] += xu
			for j, v := range s.node[:s.order] {
				x[u*n+v] += xu * (c.y[j] * s.intercept[j])
			}
		}
	}
	if ties > 1 {
		for k := range x {
			x[k] /= ties
		}
	}
	return x
}
