package rules

import (
	"context"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/linalg/psd"
	"cliquelab/solver/qop"
)

// convexModel is the convex rule for a model with linear rows, whose separator is the constant.
func convexModel(ctx context.Context, m *bags.Model) bool {
	return OneCone(m) && everyVariable(m, func(i int) bool { return !m.Variables[i].Integer }) &&
		!slices.ContainsFunc(m.Rows, func(r qop.Row) bool { return r.Body.Degree() > 1 }) && psd.Convex(ctx, m.Objective.Quadratic)
}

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
