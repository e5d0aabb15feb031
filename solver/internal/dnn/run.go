package dnn

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// run is one call of Solve: attempts at one problem in changing coordinates.
type run struct {
	*Solver
	p        *clique.Problem
	opt      Options
	solution Solution
	// An error counts relative to the larger of the value and a floor, in the caller's units. The
	// method iterates towards the accuracy that targetFloor gives, and that of acceptedFloor is enough.
	targetFloor, acceptedFloor float64
	// diagnosed is set once the side problems have been solved, and triedADMM once ADMM has run.
	diagnosed, triedADMM bool
	// smallResiduals says that the last attempt had small residuals, and unproved that it converged, to an
	// optimum or to a dual ray, but no bound confirmed that.
	smallResiduals, unproved bool
	// centre is the origin of the coordinates, or nil for 0. recentrings counts its moves.
	centre      []float64
	recentrings int
	// mayGrow lets the scale of a node without a range rise, to growth times its first scale.
	mayGrow, widened bool
	growth           float64
}

func (r *run) solve(ctx context.Context) {
	if ctx.Err() != nil {
		return
	}
	r.scaling.Choose(r.p)
	if !(slices.Max(r.scaling.Scale) < tolerance.Horizon && slices.Min(r.scaling.Scale) > 1/tolerance.Horizon) {
		r.solution.Reason = outOfRange
		return
	}
	r.mayGrow, r.growth = true, rescaleLimit
	r.firstScale = append(r.firstScale[:0], r.scaling.Scale...)
	for attempt := 0; ; attempt++ {
		x, done := r.attempt(ctx, attempt == 0)
		if done || ctx.Err() != nil || attempt == maxRescalings {
			return
		}
		if r.solution.Status == Unknown && !r.diagnosed && x != nil {
			if r.mayGrow = r.diagnose(ctx); r.solution.Status != Unknown {
				return
			}
		}
		if !r.moveCoordinates(x, attempt) {
			return
		}
	}
}

// inRange reports whether the reduced problem, and any value that may be accepted, is finite.
func (r *run) inRange() bool {
	g := &r.reduction.Program
	objective := (linalg.MaxAbs(g.C) + math.Abs(g.Offset)) * r.reduction.Unit * tolerance.LargestEntry * float64(len(g.C)+1)
	return objective+linalg.MaxAbs(g.H) <= math.MaxFloat64
}

// empty records that no X meets the normalisation.
func (r *run) empty() {
	if r.p.Separator == clique.NoSeparator {
		r.origin()
		return
	}
	r.solution.Status, r.solution.Bound = Infeasible, math.Inf(1)
}

// origin records that X = 0 solves a problem without a separator.
func (r *run) origin() {
	s := &r.solution
	s.Status, s.Value, s.Bound, s.X = Optimal, 0, 0, make([]float64, r.p.N*r.p.N)
}

func finite(p *clique.Problem) bool {
	total := 0.0 // Zero times a number is NaN unless the number is finite.
	for _, q := range p.Q {
		total += 0 * q
	}
	for _, row := range p.Linear {
		for _, t := range row {
			total += 0 * t.Coef
		}
	}
	for _, q := range p.Quadratic {
		for _, e := range q.Matrix {
			total += 0 * e.Value
		}
	}
	return total == 0
}
