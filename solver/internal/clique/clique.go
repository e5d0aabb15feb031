// Package clique states the subproblem of one clique. The engines, the rules and the search all
// read this one type, and none of them knows of the tree.
package clique

import (
	"slices"

	"cliquelab/solver/qop"
)

// NoSeparator marks a homogeneous problem, whose value is 0 or minus infinity.
const NoSeparator = -1

// Problem is: minimise x'Qx over x >= 0 with x[Separator] = 1, subject to homogeneous constraints.
// Its DNN relaxation replaces xx' by a matrix X that is PSD and entrywise nonnegative. Nodes are
// local, 0 to N-1. Those who receive a Problem do not change it.
type Problem struct {
	N int
	// Separator is the node held at 1, or NoSeparator. It is never free.
	Separator int
	// Q is dense, symmetric and N by N, row after row.
	Q []float64
	// Linear holds the equalities sum(Coef x[Index]) = 0, lifted as Xa = 0.
	Linear [][]qop.Term
	// Products holds the pairs with x[i] x[j] = 0 and i <= j. A pair (i, i) forces node i to zero,
	// and is the only kind that may name a free node.
	Products [][2]int
	// Quadratic holds the constraints of neither kind above.
	Quadratic []Quadratic
	// Free and Integer have length N. Row and column i of X have no sign constraint if node i is
	// free. The relaxations ignore Integer.
	Free, Integer []bool
}

// Quadratic is x'Mx = 0 or, with Inequality, x'Mx <= 0.
type Quadratic struct {
	Matrix     []qop.Entry
	Inequality bool
}

// WithZeros returns a problem that shares p's data and also forces the given nodes to zero.
func (p *Problem) WithZeros(nodes ...int) *Problem {
	q := *p
	q.Products = slices.Clip(p.Products)
	for _, i := range nodes {
		q.Products = append(q.Products, [2]int{i, i})
	}
	return &q
}

// AtZero returns the problem with the separator held at 0 instead of 1.
func (p *Problem) AtZero() *Problem {
	if p.Separator == NoSeparator {
		return p
	}
	q := p.WithZeros(p.Separator)
	q.Separator = NoSeparator
	return q
}

// Feasibility returns the problem with p's constraints, the given separator and no objective.
func (p *Problem) Feasibility(separator int) *Problem {
	q := *p
	q.Separator, q.Q = separator, make([]float64, len(p.Q))
	return &q
}

// Value returns x'Qx.
func (p *Problem) Value(x []float64) float64 {
	total := 0.0
	for i, xi := range x {
		if xi == 0 {
			continue
		}
		row := 0.0
		for j, q := range p.Q[i*p.N : (i+1)*p.N] {
			row += q * x[j]
		}
		total += xi * row
	}
	return total
}
