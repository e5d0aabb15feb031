package claim

import (
	"math"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/subproblem"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// RunsOff reports whether an optimal point seems only to approach its value, as in min x with x y >= 1.
// That takes a curved row in a clique that is not convex, for a bounded quadratic attains its infimum on
// a polyhedron (Frank and Wolfe) and under convex rows. The sign is a coordinate far beyond the clique's
// own numbers that the objective does not follow.
func (c *Claim) RunsOff(t *subproblem.Table) bool {
	if c.X == nil || !c.Etas[bracket.QOP].Settled() || !t.Tree.HasQuadratic() {
		return false
	}
	largest := func(nodes []int) (size float64) {
		for _, node := range nodes {
			size = max(size, math.Abs(c.X[node]))
		}
		return size
	}
	value := math.Abs(c.Etas[bracket.QOP].One.Upper - t.Tree.Diagonal[0])
	var own clique.Problem
	for k := range t.Tree.Cliques {
		here, holding := &t.Tree.Cliques[k], t.Outcomes[k].Rules
		scale := largest(here.Nodes) / tolerance.FarOut
		if scale <= 1 || holding.Has(rules.Convex) || holding.Has(rules.LP) || here.Separator < 0 {
			continue
		}
		objective := t.Tree.Sparse(k, &own)
		if len(own.Quadratic) > 0 && scale > spread(&own, objective)*c.X[here.Separator] && scale > value {
			return true
		}
	}
	return false
}

// spread is the largest ratio between two coefficients of the objective or of one row. A bound is such a ratio.
func spread(p *clique.Problem, objective []qop.Entry) float64 {
	most := 1.0
	row := func(n int, coef func(k int) float64) {
		low, high := math.Inf(1), 0.0
		for k := range n {
			if size := math.Abs(coef(k)); size > 0 {
				low, high = min(low, size), max(high, size)
			}
		}
		most = max(most, high/low)
	}
	row(len(objective), func(k int) float64 { return objective[k].Value })
	for _, terms := range p.Linear {
		row(len(terms), func(k int) float64 { return terms[k].Coef })
	}
	for _, q := range p.Quadratic {
		row(len(q.Matrix), func(k int) float64 { return q.Matrix[k].Value })
	}
	return most
}
