package qop

import (
	"context"
	"strconv"

	"cliquelab/solver/internal/rational"
)

// Problem is the matrix form: minimise x'Qx over x >= 0 with x[0] = 1, subject to homogeneous
// constraints. Nodes count from 0 here, and from 1 in files, events and results.
type Problem struct {
	Name        string
	N           int
	Objective   []Entry
	Constraints []Constraint
	// Nodes is nil, for nonnegative continuous nodes called x1 to xn, or has length N.
	Nodes []Node

	// origin leads back to the model that was lifted; it is nil for a problem stated in this form.
	origin *origin
	// original stands in for origin in a lifted problem that was saved in this form and read again.
	original Original
	// written gives the model's numbers where they are not the shortest decimals. It may be nil.
	written func(context.Context) (*rational.Model, error)
}

// Entry sets both Q[I][J] and Q[J][I], so off the diagonal it adds 2 Value x[I] x[J]. I <= J, and
// a matrix holds each position once.
type Entry struct {
	I, J  int
	Value float64
}

// Constraint is the equality sum(Coef x[Index]) = 0 if Linear is set, and otherwise x'Mx = 0 or,
// with Inequality, x'Mx <= 0.
type Constraint struct {
	Linear     []Term
	Matrix     []Entry
	Inequality bool
	// Label names the constraint for a person, such as "budget" or "the upper bound of y". If it is
	// empty the constraint goes by its number.
	Label string
	// Line is where the constraint stands in its file, from 1; 0 if that is not known.
	Line int
}

// Node describes one node of the matrix form.
type Node struct {
	Label string
	// Free lifts the sign constraint. A free node is never a separator.
	Free bool
	// Integer holds for the QOP alone: both relaxations ignore it.
	Integer bool
	// Slack marks a node that lifting added.
	Slack bool
}

// Node describes node i, whether or not Nodes is set.
func (p *Problem) Node(i int) Node {
	var node Node
	if p.Nodes != nil {
		node = p.Nodes[i]
	}
	if node.Label == "" {
		node.Label = "x" + strconv.Itoa(i+1)
	}
	return node
}
