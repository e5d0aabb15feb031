// Package conic is an interior-point method for many small PSD cones that overlap along a tree. Its
// Newton system is sparse. Package lmi is for one dense cone, and also finds rays.
package conic

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/qop"
)

// Program is: minimise Cost·y subject to cones and rows. The unknowns are eliminated in their order. The
// last is the constant 1, and each of the others is in some cone.
type Program struct {
	// CostSizes is to Cost as Row.Sizes is to its terms.
	Cost, CostSizes []float64
	// Radius bounds the size of each unknown at any feasible point, and may be infinite.
	Radius []float64
	// Cones lists, row after row, the unknowns of each matrix that must be PSD. An unknown that is on a
	// diagonal anywhere is off none.
	Cones [][]int
	Rows  []Row
}

// Row is Terms·y >= 0 or = 0, with its terms in increasing order.
type Row struct {
	Terms []qop.Term
	// Sizes, unless nil, says of computed coefficients that each may be off by tolerance.FewRoundings
	// times its size. The bound allows for that.
	Sizes []float64
	// Slip is how far Terms·y may be off in all. The bound is charged with it.
	Slip float64
	// Coupling marks a row that may not lie within one cone.
	Equality, Coupling bool
}

// local reports whether the row is folded into the cones' part of the Newton system.
func (r *Row) local() bool { return !r.Equality && !r.Coupling }

// Solution is what a run has shown.
type Solution struct {
	// Bound holds up to rounding, and is plus infinity for an infeasible program. Value is the cost of Y.
	Bound, Value float64
	Y            []float64
	Converged    bool
	Iterations   int
	// Only Solve sets the rest. Duals follows Cones and is PSD. Multipliers follows Rows, and is positive
	// for an inequality. Work is in units of about a nanosecond.
	Duals       [][]float64
	Multipliers []float64
	Work        float64
}

// Solve is New and Run, and also keeps the best dual iterate. It returns nil if the forecast exceeds the given work.
func (p *Program) Solve(ctx context.Context, floor, work float64) *Solution {
	it := New(ctx, p)
	if it == nil || it.Forecast() > work {
		return nil
	}
	// A method that stalls spoils its dual. Each unknown counts as 1 in the choice of the best.
	z, dual, best := slices.Clone(it.z), slices.Clone(it.dual), math.Inf(-1)
	s := it.Run(ctx, floor, func(step dnn.Iteration) {
		for _, r := range it.residual[:it.one] {
			step.Dual -= math.Abs(r)
		}
		if step.Dual > best {
			best = step.Dual
			copy(z, it.z)
			copy(dual, it.dual)
		}
	})
	s.Multipliers, s.Work = z, float64(s.Iterations+1)*it.system.Work()
	for k := range p.Cones {
		s.Duals = append(s.Duals, it.at(dual, k))
	}
	return &s
}
