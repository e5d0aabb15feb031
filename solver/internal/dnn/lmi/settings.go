package lmi

const (
	// Target is the relative error, and the size of the residuals, at which the iteration ends.
	Target = 1e-10
	// FeasibleBelow is the largest residual of an iterate that counts as feasible.
	FeasibleBelow = 1e-8
	// dualPenalty weighs a dual residual above Target in the choice of the best iterate.
	dualPenalty = 1e3
	// roundoff is the relative error that one sum of the data carries.
	roundoff = 2e-16
	// infeasibleBelow bounds |F'z| / -H'z in a certificate: no feasible u is shorter than its inverse.
	infeasibleBelow = 1e-10
	// divergingBelow bounds |Fu - s| / -C'u in a direction that looks like an improving ray.
	divergingBelow = 1e-11

	maxIterations = 120
	// patience is the number of iterations without progress after which the method gives up.
	patience = 5
	// progress is the factor by which some measure must fall for an iteration to count as progress.
	progress = 0.9
	// spentGap is the complementarity below which a further fall is not progress in itself.
	spentGap = 1e-13
	// noiseGap is the complementarity below which steps follow only rounding errors.
	noiseGap = 1e-18
	// shortestStep ends an iteration that has jammed against the boundary.
	shortestStep = 1e-5
	// The iterate moves between these fractions of the way to the boundary.
	cautiousFraction, boldFraction = 0.9, 0.99
	// bisections is the number of halvings in the search for the boundary of the PSD cone.
	bisections = 7

	// maxRefinements bounds the passes of iterative refinement in one solve.
	maxRefinements = 6
	// refineTo is the error allowed in a solve, relative to the dual residual that it is to remove.
	refineTo = 1e-3
	// lostPivot is the size, relative to its diagonal entry, at which a pivot is only noise.
	lostPivot = 1e-14
	// rotationBudget bounds the operations of a Schur factorisation by rotations.
	rotationBudget = 3e8
	// orthogonal is the cosine at which the Jacobi method leaves two rows alone.
	orthogonal = 1e-13
)
