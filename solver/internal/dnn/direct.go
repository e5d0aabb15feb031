package dnn

import (
	"context"
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/convex"
	"cliquelab/solver/internal/dnn/triangle"
)

// The engines of the direct route.
const (
	convexEngine  = "convex program"
	squaresEngine = "linear program"
)

// Direct solves a convex clique in its own cone, and reports whether it could. The listener hears
// of the iterations only if it could, so that it never hears two engines on one problem.
func (s *Solver) Direct(ctx context.Context, p *clique.Problem, opt Options) (Solution, bool) {
	found := s.convex.Solve(ctx, p)
	solution := Solution{
		Value: math.NaN(), Bound: math.Inf(-1),
		Dimension: found.Unknowns + 1, Iterations: len(found.Steps), Engine: convexEngine,
	}
	switch found.Status {
	case convex.Declined:
		return Solution{}, false
	case convex.Infeasible:
		solution.Status, solution.Margin = Infeasible, found.Margin
	case convex.Unbounded:
		solution.Status = Unbounded
	case convex.Optimal:
		solution.Status, solution.X = Optimal, outer(found.X)
		solution.Value, solution.Bound, solution.Error = found.Value, found.Bound, found.Value-found.Bound
		if math.Abs(solution.Value) <= solution.Error {
			solution.Value, solution.Bound = 0, min(0, solution.Bound)
		}
	}
	if p.Separator == clique.NoSeparator {
		solution.Dimension--
	}
	if found.Squares {
		solution.Engine = squaresEngine
	}
	if opt.OnIteration != nil {
		if found.Pivoted {
			found.Steps = s.convex.Trace(ctx)
			solution.Iterations = len(found.Steps)
		}
		for k, step := range found.Steps {
			opt.OnIteration(Iteration{
				Number: k + 1, Primal: step.Primal, Dual: step.Dual, Gap: math.Abs(step.Primal - step.Dual),
				PrimalResidual: step.PrimalResidual, DualResidual: step.DualResidual,
			})
		}
	}
	return solution, true
}

// outer returns xx'.
func outer(x []float64) []float64 {
	matrix := make([]float64, 0, len(x)*len(x))
	for _, a := range x {
		for _, b := range x {
			matrix = append(matrix, a*b)
		}
	}
	return matrix
}

const closedEngine = "closed form"

// closedForm solves a clique on a triangle, and reports whether it could. That takes no iterations,
// so a listener is shown those of the interior-point method, which have no part in the answer.
func (s *Solver) closedForm(ctx context.Context, p *clique.Problem, opt Options) (Solution, bool) {
	if ctx.Err() != nil {
		return Solution{}, false
	}
	found, ok := triangle.Solve(p)
	if !ok {
		return Solution{}, false
	}
	solution := Solution{
		Status: Optimal, Value: found.Value, Error: found.Value - found.Bound, Bound: found.Bound,
		X: found.X, Dimension: found.Order, Engine: closedEngine,
	}
	if opt.OnIteration != nil {
		solution.Iterations = s.lifted(ctx, p, opt).Iterations
	}
	return solution, true
}
