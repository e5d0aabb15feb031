package rules

import "cliquelab/solver/qop"

// convex is Lemma 2.5. With x the separator's column of a feasible X, X - xx' is PSD and zero in the
// separator's row and column, so x is feasible and no worse than X.
var convex = rule{"convex", allEqual, []condition{
	continuous,
	{"Without the separator's row and column, the objective is PSD", concaveObjective},
	{"Without the separator's row and column, every inequality is PSD", concaveInequality},
	{"Every equality is PSD, as a linear one is", indefiniteEquality},
}}

const indefinite = "The matrix of {part} has both a positive and a negative eigenvalue."

func concaveObjective(v *view) fault { return v.notPSD(v.objective(v.p.Separator)) }

func concaveInequality(v *view) fault {
	return v.inQuadratics(inequalities, func(k int) fault { return v.notPSD(v.matrix(k, v.p.Separator)) })
}

func indefiniteEquality(v *view) fault {
	if f := liveProduct(v, indefinite); f.found() {
		return f
	}
	return v.inQuadratics(equalities, func(k int) fault {
		if entries := v.matrix(k, keepAll); v.sparse == nil && (v.load(entries, 1).IsPSD() || v.load(entries, -1).IsPSD()) {
			return fault{}
		}
		return fault{why: indefinite}
	})
}

func (v *view) notPSD(entries []qop.Entry) fault {
	for _, e := range entries {
		if e.I == e.J && e.Value < 0 {
			return fault{why: "In {part}, the square of {i} has the negative coefficient {value}.", i: e.I, value: e.Value}
		}
	}
	if v.sparse != nil {
		if v.sparse.IsPSD(entries) {
			return fault{}
		}
		return fault{why: "The matrix of {part} was not shown to be PSD."}
	}
	m := v.load(entries, 1)
	if m.IsPSD() {
		return fault{}
	}
	if m.Context.Err() != nil {
		return fault{why: "The matrix of {part} was not shown to be PSD."}
	}
	if i, j, found := m.NegativeMinor(); found {
		return fault{why: "In {part}, the term {term} outweighs the two squares: their 2 by 2 determinant is negative.", i: v.nodes[i], j: v.nodes[j]}
	}
	return fault{why: "On {nodes}, the matrix of {part} has a negative eigenvalue."}
}
