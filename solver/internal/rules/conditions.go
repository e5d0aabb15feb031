package rules

import (
	"cliquelab/solver/internal/bags"
	"cliquelab/solver/qop"
)

const hasCrossTerm = "The matrix of {part} has an entry off the diagonal, at ({i}, {j})."

func integerNode(v *view) fault {
	for i, integer := range v.p.Integer {
		if integer && !v.zero[i] {
			return fault{why: "{i} must be an integer, which both relaxations ignore.", i: i}
		}
	}
	return fault{}
}

func crossTermInObjective(v *view) fault { return crossTerm(v.objective(keepAll)) }

func crossTermInInequalities(v *view) fault {
	return v.inQuadratics(inequalities, func(k int) fault { return crossTerm(v.matrix(k, keepAll)) })
}

func crossTermInEqualities(v *view) fault {
	for k := range v.p.Linear {
		if nodes := v.support(k); len(nodes) > 1 {
			return fault{why: "The equality {part} is linear, so its matrix aa′ joins {i} and {j}.", i: nodes[0], j: nodes[1]}.in(linearPart, k)
		}
	}
	if f := liveProduct(v, hasCrossTerm); f.found() {
		return f
	}
	return v.inQuadratics(equalities, func(k int) fault { return crossTerm(v.matrix(k, keepAll)) })
}

// liveProduct finds a product of two different nodes, neither of them forced to zero.
func liveProduct(v *view, why string) fault {
	for k, pair := range v.p.Products {
		if v.live(pair[0], pair[1]) {
			return fault{why: why, i: pair[0], j: pair[1]}.in(productPart, k)
		}
	}
	return fault{}
}

func crossTerm(entries []qop.Entry) fault {
	for _, e := range entries {
		if e.I != e.J {
			return fault{why: hasCrossTerm, i: e.I, j: e.J}
		}
	}
	return fault{}
}

// Arguments of inQuadratics, and of objective and matrix.
const (
	equalities, inequalities = false, true
	keepAll                  = -1
)

// inQuadratics returns the first fault that test finds in a quadratic constraint of the given sense.
func (v *view) inQuadratics(inequality bool, test func(k int) fault) fault {
	for k, q := range v.p.Quadratic {
		if q.Inequality != inequality {
			continue
		}
		if f := test(k); f.found() {
			return f.in(quadraticPart, k)
		}
	}
	return fault{}
}

// everyVariable reports whether each variable that is not fixed passes a test.
func everyVariable(m *bags.Model, test func(i int) bool) bool {
	for i := range m.Variables {
		if !m.Fixed(i) && !test(i) {
			return false
		}
	}
	return true
}
