package conic

const (
	// acceptable is the relative error up to which an iteration that stalls is still optimal.
	acceptable = 1e-7
	// feasibleBelow is the largest scaled residual of an optimal iterate.
	feasibleBelow = 1e-8
	// largestEntry bounds the scaled entries of an optimal iterate. Beyond it small residuals say
	// little, since a weakly infeasible problem has them too.
	largestEntry = 1e6
	// nearZero is the share of a coefficient of the objective below which a value is judged by its
	// absolute error.
	nearZero = 1e-2
	// finestFloor is the least such floor in the scaled objective: rounding allows nothing finer.
	finestFloor = 1e-8

	// A ray improves if its cost is below -improving times the size of its terms, and is flat if
	// the cost is above -flat times that size. In between, the data's own errors could decide.
	improving, flat = 1e-8, 1e-11
	// errorMargin is how many times its estimated error a value must be from zero to have a sign.
	errorMargin = 4

	// maxRescalings bounds the new attempts with scales taken from the last iterate.
	maxRescalings = 3
	// rescaleLimit bounds the change of a scale in one attempt, and worthRescaling is the least
	// change that justifies one.
	rescaleLimit, worthRescaling = 1024, 4
)
