package dnn

import (
	"context"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/triangle"
)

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
