package conic

import (
	"context"

	"cliquelab/solver/internal/clique"
)

// directSolver is the workspace of the direct route.
type directSolver struct{}

// direct solves a convex clique in its own cone, and reports whether it could.
func (s *Solver) direct(_ context.Context, _ *clique.Problem, _ Options) (Solution, bool) {
	return Solution{}, false
}
