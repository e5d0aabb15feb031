// Package coupled solves a large block whose aggregated graph is sparse, without forming its matrix.
// It states problem (7) of Kim, Kojima and Toh, one small DNN cone for each clique of a chordal
// extension, and eliminates its Newton system along the clique tree with the coupling rows last.
package coupled

import (
	"context"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/qop"
)

// Problem is a block whose separator is node 0, with its objective in Objective and not in Q.
type Problem struct {
	clique.Problem
	Objective []qop.Entry
}

// Route says what a bound is a bound of.
type Route int

// The routes.
const (
	// None: no relaxation was solved, and each term of the objective was bounded alone.
	None Route = iota
	// BlockClique: the cones cover a block-clique graph, so their value is the DNN value (Lemma 2.2).
	BlockClique
	// Chordal: the cones cover a chordal graph, and their value may lie below the DNN value.
	Chordal
	// Edges: a cone for each term, where a chordal extension is too wide. The value is lower still.
	Edges
	// Convex: the problem was solved as it stands, with no lifting.
	Convex
)

// Options adjusts one solve.
type Options struct {
	// BlockCliqueOnly declines a problem that would need another route.
	BlockCliqueOnly bool
	// OnIteration, unless nil, hears of each step of the conic method.
	OnIteration func(dnn.Iteration)
}

// Outcome is what has been shown, in the caller's units.
type Outcome struct {
	Route Route
	// Bound lies below the DNN value, up to rounding. Plus infinity proves the block infeasible.
	Bound float64
	// NoRay says that the value with the separator at 0 is 0, in every cone.
	NoRay bool
	// Relaxed is the value of the conic program if it converged, and otherwise NaN.
	Relaxed float64
	// X is the best feasible point and Value its objective, or nil and plus infinity.
	X     []float64
	Value float64
	// Tight says that X meets the bound, so that all three values are Value.
	Tight bool
	// Squares is the diagonal of the relaxation's solution, or nil.
	Squares []float64
	Rules   rules.Set
	// Cones counts the cones, and Largest is the order of the largest.
	Cones, Largest, Iterations int
	// Reason completes "unknown, because ..." if the DNN value was not found.
	Reason string
}

const (
	tooWide    = "its graph is too densely connected for the sparse method"
	outOfRange = "its numbers are beyond the range of floating point"
	noBound    = "the sparse method found no bound, so the relaxation may be unbounded"
	stalled    = "the sparse interior-point method stalled short of the accuracy required"
	onlyBound  = "it is too large for the full DNN relaxation, and only a chordal bound was computed"
	onlyEdges  = "it is too large for the full DNN relaxation and too densely connected for a chordal bound"
)

// Solve bounds p and looks for a point that meets the bound.
// Where far bounds have hidden the solution's scale, it tries again at the scale of the point found.
func Solve(ctx context.Context, p *Problem, options Options) Outcome {
	first := &solve{model: newModel(p, nil), Options: options, p: p}
	out := first.outcome(ctx)
	if out.Tight || out.X == nil || ctx.Err() != nil {
		return out
	}
	second := &solve{model: newModel(p, out.X), Options: Options{BlockCliqueOnly: options.BlockCliqueOnly}, p: p}
	if !slices.Equal(second.scale, first.scale) {
		if again := second.outcome(ctx); again.X != nil && again.Value-again.Bound < out.Value-out.Bound {
			return again
		}
	}
	return out
}
