package dnn

const (
	// acceptable is the relative error up to which an iteration that stalls is still optimal.
	acceptable = 1e-7
	// satisfying is the relative error above which other scales are tried.
	satisfying = 1e-9
	// largestEntry bounds the scaled entries of an optimal iterate. Beyond it small residuals say
	// little, since a weakly infeasible problem has them too.
	largestEntry = 1e6
	// largestViolation bounds how far an optimal X breaks a quadratic row, relative to its terms.
	largestViolation = 1e-6
	// nearZero is the share of a coefficient of the objective below which a value is judged by its
	// absolute error.
	nearZero = 1e-2
	// coarsestFloor is the largest such floor in the caller's units. However large the coefficients,
	// an optimum is then good to 1e-6 relative to max(1, |value|).
	coarsestFloor = 10
	// finestFloor is the least one in the scaled objective: rounding allows nothing finer.
	finestFloor = 1e-4

	// A ray improves if its cost is below -improving times the size of its terms, and is flat if
	// the cost is above -flat times that size. In between, the data's own errors could decide.
	improving, flat = 1e-8, 1e-11
	// steep is the least slope, relative to the size of its terms, of a line of descent. It exceeds
	// the square root of the residual of the point that the line starts from.
	steep = 1e-3
	// slopeNoise is the share of the terms of Qd that counts towards that size even if they cancel.
	slopeNoise = 1e-7
	// maxFaceNodes is the largest clique in which a line of descent is sought for each node in turn.
	maxFaceNodes = 24
	// errorMargin is how many times its estimated error a value must be from zero to have a sign.
	errorMargin = 4
	// disagreement is how many times their errors two attempts must differ to discredit both, and how
	// many such margins the cost of an improving ray must be below zero.
	disagreement = 100

	// widestScale bounds the scales and their inverses, so that their products stay in range.
	widestScale = 1e100
	// maxRescalings bounds the new attempts with scales taken from the last iterate.
	maxRescalings = 5
	// rescaleLimit bounds the fall of a scale in one attempt and its rise over all of them, since a
	// huge scale hides what a small residual does. worthRescaling is the least change worth an attempt.
	rescaleLimit, worthRescaling = 1024, 4

	// cheapInterior is the estimated work up to which the interior-point method is used at once.
	cheapInterior = 5e7
	// defaultWork is what ADMM may spend unless the caller says otherwise.
	defaultWork = 1e10
	// checkEvery is the number of ADMM iterations between two measurements.
	checkEvery = 20
	// splitResidual bounds the scaled violations of an optimal ADMM iterate.
	splitResidual = 1e-7
	// optimism is the factor by which ADMM may gain digits faster than it has so far.
	optimism = 2
	// outgrown is the scaled entry beyond which ADMM needs new scales.
	outgrown = 4096
)
