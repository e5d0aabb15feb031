package rules

import (
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/qop"
)

// forest holds for binary variables without rows whose products form a forest.
func forest(m *bags.Model, t *bags.Tree) bool {
	return t.Largest() <= 2 && everyVariable(m, m.Binary) && !slices.ContainsFunc(m.Rows, func(r qop.Row) bool { return r.Body.Degree() > 0 })
}

// BinarySeparator reports whether a bag's separator is empty or one binary variable. DNN matrices on its
// two sides then have a DNN completion: with k and its slack s,
//
//	X[i][j] = X[i][k] X[k][j] / X[k][k] + X[i][s] X[s][j] / X[s][s].
func BinarySeparator(m *bags.Model, bag *bags.Bag) bool {
	return bag.Shared == 0 || bag.Shared == 1 && m.Binary(bag.Variables[0])
}

// BinarySeparators reports whether one cone for each bag of a tree gives the DNN value.
func BinarySeparators(m *bags.Model, t *bags.Tree) bool {
	return OneCone(m) && !slices.ContainsFunc(t.Bags, func(bag bags.Bag) bool { return !BinarySeparator(m, &bag) })
}

// OneCone reports whether one cone over all of a model's variables is its DNN. Lifting gives a
// semi-continuous variable a switch, which the cones of the bags leave out.
func OneCone(m *bags.Model) bool {
	return !slices.ContainsFunc(m.Variables, func(v qop.Variable) bool { return v.SemiContinuous })
}
