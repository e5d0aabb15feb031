package lmi

const (
	maxIterations = 120
	// patience is the number of iterations without progress after which the method gives up.
	patience = 5
	// progress is the factor by which some measure must fall for an iteration to count as progress.
	progress = 0.9
	// dualPenalty weighs a dual residual above the target in the choice of the best iterate.
	dualPenalty = 1e3
	// The iterate moves between these fractions of the way to the boundary.
	cautiousFraction, boldFraction = 0.9, 0.99
	// bisections is the number of halvings in the search for the boundary of the PSD cone.
	bisections = 7
	// maxRefinements bounds the passes of iterative refinement in one solve.
	maxRefinements = 6
	// rotationBudget bounds the operations of a Schur factorisation by rotations.
	rotationBudget = 3e8
)
