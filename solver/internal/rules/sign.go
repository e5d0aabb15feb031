package rules

import "cliquelab/solver/qop"

func positiveInObjective(v *view) fault { return positiveCrossTerm(v.objective(keepAll)) }

func positiveInInequalities(v *view) fault {
	return v.inQuadratics(inequalities, func(k int) fault { return positiveCrossTerm(v.matrix(k, keepAll)) })
}

func positiveCrossTerm(entries []qop.Entry) fault {
	for _, e := range entries {
		if e.I != e.J && e.Value > 0 {
			return fault{why: "In {part}, the term {term} has the positive coefficient {value}.", i: e.I, j: e.J, value: 2 * e.Value}
		}
	}
	return fault{}
}
