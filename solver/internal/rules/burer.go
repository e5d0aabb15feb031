package rules

import (
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg/psd"
)

// burer is Lemma 2.3. No equality is negative at any x of the cone, so if a sum of matrices xx' is
// feasible then each x is: a multiple of a feasible point, or a direction that does not improve.
var burer = rule{"burer", qopIsCPP, []condition{
	continuous,
	{"There is no quadratic inequality", anyInequality},
	{"Every equality is PSD plus nonnegative, as linear and complementarity constraints are", unsplitEquality},
	{"The clique has a feasible point", notFeasible},
	{"The objective is nonnegative on the feasible directions with the separator at 0", negativeAtZero},
}}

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
