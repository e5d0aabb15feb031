package rules

import (
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg/psd"
	"cliquelab/solver/qop"
)

// BurerModel reports whether Burer's rule gives cpp = qop for a feasible model. Its linear rows, complementarities
// and binaries lift to such equalities, and a bounded set has no direction.
func BurerModel(m *bags.Model) bool {
	bounded := everyVariable(m, func(i int) bool {
		return (!m.Variables[i].Integer || m.Binary(i)) && !math.IsInf(m.Implied[i].Reach(), 0)
	})
	return bounded && !slices.ContainsFunc(m.Rows, func(r qop.Row) bool { return len(r.Body.Quadratic) > 0 && !complementarity(m, r) })
}

// complementarity reports whether a row sets to 0 a sum of products of one sign.
func complementarity(m *bags.Model, r qop.Row) bool {
	return len(r.Body.Linear) == 0 && r.Lower == r.Body.Constant && r.Upper == r.Body.Constant &&
		!slices.ContainsFunc(r.Body.Quadratic, func(t qop.Product) bool {
			return (t.Coef > 0) != (r.Body.Quadratic[0].Coef > 0) || m.Hull(t.I).Lower < 0 || m.Hull(t.J).Lower < 0
		})
}

func anyInequality(v *view) fault {
	return v.inQuadratics(inequalities, func(k int) fault {
		if len(v.matrix(k, keepAll)) == 0 {
			return fault{}
		}
		return fault{why: "The clique has the inequality {part}."}
	})
}

func unsplitEquality(v *view) fault {
	return v.inQuadratics(equalities, func(k int) fault {
		entries := v.matrix(k, keepAll)
		for _, sign := range [...]float64{1, -1} {
			if m := v.load(entries, sign); m.IsPSD() || m.Split(psd.None, true) {
				return fault{}
			}
		}
		return fault{why: "No such split was found for {part}."}
	})
}

func notFeasible(v *view) fault {
	if v.p.Separator == clique.NoSeparator {
		return fault{}
	}
	return unlessYes(v.facts.Feasible,
		"No point meets the constraints with the separator at 1.",
		"No feasible point is known.")
}

func negativeAtZero(v *view) fault {
	return unlessYes(v.facts.NonnegativeAtZero,
		"Along one such direction the objective falls without end.",
		"This has not been shown.")
}

func unlessYes(a Answer, no, unsure string) fault {
	switch a {
	case Yes:
		return fault{}
	case No:
		return fault{why: no}
	default:
		return fault{why: unsure}
	}
}
