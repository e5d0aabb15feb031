package admm

import (
	"math"
	"slices"

	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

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
