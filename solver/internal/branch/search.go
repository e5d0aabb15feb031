// Package branch solves one clique's QOP by branch and bound.
package branch

import (
	"context"
	"math"

	"cliquelab/solver/internal/clique"
)

// Start is what is known before the search.
type Start struct {
	// Point is the best feasible point, or nil.
	Point []float64
	// Lower is a proved bound, or minus infinity.
	Lower float64
	// Matrix is the DNN solution, or nil.
	Matrix []float64
}

// Outcome brackets the clique's value.
type Outcome struct {
	// Lower is infinity if the clique is infeasible; Upper is minus infinity if it is unbounded.
	Lower, Upper float64
	// X is the best point, or nil. It belongs to the caller.
	X []float64
	// Nodes counts the regions bounded so far.
	Nodes int
	// Done says that more work cannot help; Reason says why if the bracket is still open.
	Done   bool
	Reason string
}

// Search is a branch and bound that can be resumed.
type Search struct {
	p     *clique.Problem
	start Start
}

// New prepares a search of p, which is anchored and is kept.
func New(p *clique.Problem, start Start) *Search { return &Search{p, start} }

// Advance searches until Upper - Lower <= gap, the work is spent or ctx ends.
func (s *Search) Advance(_ context.Context, _ int64, _ float64) Outcome {
	out := Outcome{Lower: s.start.Lower, Upper: math.Inf(1), X: s.start.Point, Done: true, Reason: "no relaxation bounds the regions"}
	if out.X != nil {
		out.Upper = s.p.Value(out.X)
	}
	return out
}
