package convex

const (
	// rounding is the share of a sum's terms that its rounding errors are taken to reach.
	rounding = 4e-15
	// An entry of the tableau below cancelled times its terms is zero. One below doubtful times its
	// terms may be noise, and one above distinct times its terms can prove infeasibility.
	cancelled = 1e-13
	doubtful  = 1e-10
	distinct  = 1e-5
	// A point leaves at most these residuals, relative to a constraint's terms.
	linearTolerance    = 1e-12
	quadraticTolerance = 1e-14
	// accuracy is the gap that a polish must reach, relative to the objective's terms. Later
	// attempts are allowed ten times as much.
	accuracy = 1e-11
	// resolution is the largest gap of an answer, relative to the value and the objective's affine terms.
	resolution = 1e-9
	// A pivot below flatPivot times its terms marks a direction without curvature, along which the
	// Lagrangian's slope must be below flatSlope times its terms.
	flatPivot = 1e-11
	flatSlope = 1e-13

	maxIterations = 200
	// The method gives up after patience iterations that do not halve its error, or after
	// maxPolishes that fail.
	patience    = 25
	maxPolishes = 12
	// The proximity lets a step miss a constraint by so much per unit of change in its multiplier. Where
	// the constraints leave no interior, that keeps the multipliers and the Newton weights in bounds.
	// The firm one is for a second run, on a program that the first leaves open.
	lightProximity, firmProximity = 1e-12, 1e-9
	// firstProduct is the product of each slack and multiplier at the start, relative to the gradient.
	firstProduct = 0.3
	// toBoundary is the share of the way to the boundary that a step takes.
	toBoundary = 0.99
	// Polishing is tried once the relative gap and residuals are below polishFrom, and again whenever
	// the gap has fallen by the factor polishEvery.
	polishEvery = 4
	polishFrom  = 1e-3
	polishSteps = 12
	// stiffness multiplies the weights of active constraints in a polish, and divides the others.
	stiffness = 1e3
	// An iterate beyond runaway, in scaled units, suggests that there is no optimum.
	runaway = 1e30

	// maxPivoted is the number of signed nodes up to which the simplex method is tried first.
	maxPivoted = 48
	// maxCells bounds the tableau and the Newton matrix, and maxProducts the terms of reduced forms.
	maxCells    = 16_000_000
	maxProducts = 4_000_000_000
	// checkEvery is the number of matrix rows between two looks at the context.
	checkEvery = 32
)

// stiffest holds the caps on a polish's weights, which take turns. A heavy weight drowns the
// curvature in its rounding; a light one converges slowly on nearly dependent constraints.
var stiffest = [...]float64{1e8, 1e12}
