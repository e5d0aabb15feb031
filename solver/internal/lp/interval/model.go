package interval

import (
	"math"
	"slices"

	"cliquelab/solver/internal/lp/simplex"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// New returns the propagator of polynomial rows, with the objective less its constant.
func New(integer []bool, objective qop.Polynomial, rows []qop.Row) *Propagator {
	g := &Propagator{Integer: integer}
	// Only a square is given one column for all its uses: a map of every product would cost more than it gains.
	square := make([]int, len(integer))
	terms := func(f qop.Polynomial) []qop.Term {
		terms := slices.Clip(f.Linear)
		for _, p := range f.Quadratic {
			column := len(integer) + len(g.Products)
			if p.I == p.J && square[p.I] != 0 {
				column = square[p.I]
			} else if g.Products = append(g.Products, [2]int{p.I, p.J}); p.I == p.J {
				square[p.I] = column
			}
			terms = append(terms, qop.Term{Index: column, Coef: p.Coef})
		}
		return terms
	}
	g.Objective = terms(objective)
	for _, r := range rows {
		rounding := tolerance.FewRoundings * math.Abs(r.Body.Constant)
		g.Rows = append(g.Rows, &simplex.Row{Terms: terms(r.Body), Lower: r.Lower - r.Body.Constant - rounding, Upper: r.Upper - r.Body.Constant + rounding})
	}
	return g
}
