package convex

import "cliquelab/solver/internal/tolerance"

const (
	maxIterations = 200
	// The method gives up after patience iterations that do not halve its error, or after
	// maxPolishes that fail.
	patience    = 25
	maxPolishes = 12
	// firstProduct is the product of each slack and multiplier at the start, relative to the gradient.
	firstProduct = 0.3
	// toBoundary is the share of the way to the boundary that a step takes.
	toBoundary = 0.99
	// Polishing is tried once the relative gap and residuals are below polishFrom, and again whenever
	// the gap has fallen by the factor polishEvery.
	polishEvery = 4
	polishFrom  = tolerance.Slight
	polishSteps = 12
	// stiffness multiplies the weights of active constraints in a polish, and divides the others.
	stiffness = 1000

	// maxPivoted is the number of signed nodes up to which the simplex method is tried first.
	maxPivoted = 48
	// maxCells bounds the tableau and the Newton matrix, and maxProducts the terms of reduced forms.
	maxCells    = 16_000_000
	maxProducts = 4_000_000_000
)
