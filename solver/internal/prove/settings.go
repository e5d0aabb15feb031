package prove

const (
	// maxNodes and maxOrder bound a block's nodes and the order of its face. An exact factorisation
	// costs about the fifth power of the order.
	maxNodes, maxOrder = 700, 160
	// maxSplit bounds a block of a constraint's pattern that is factored, and maxSplitBits the
	// numbers on the way. Beyond them the constraint stays whole.
	maxSplit, maxSplitBits = 300, 4096

	// wideConstraint is the number of nodes beyond which a quadratic constraint couples cliques.
	wideConstraint = 24
	// maxElements bounds the nodes times the rows of a block whose point is rounded.
	maxElements = 4e6

	// multiplierBits is the precision of a multiplier, and etaBits that of a value passed up.
	multiplierBits, etaBits = 46, 56
	// A value passes up unrounded if its denominator has shortDenominator bits at most, so that any
	// sum of such values stays short. In a sharp pass it may have sharpBits in all.
	shortDenominator, sharpBits = 10, 256
	// sharpCliques is the size up to which a tree is worth a sharp pass at once.
	sharpCliques = 16
	// simpleDenominator bounds the fractions that a float is taken to stand for.
	simpleDenominator = 2000

	// Up to fewTerms multipliers the interior-point method goes first; beyond manyTerms it is not tried.
	fewTerms, manyTerms = 250, 700
	// tight is the loss, in the scaled objective, at which a bound is not worth improving.
	tight = 5e-10
	// converged is the merit up to which an iterate's value stands for the optimum.
	converged = 1e-7
	// finestValue is the size, in the scaled objective, below which a value is judged absolutely.
	finestValue = 1e-2
	// inside is the distance from the cone's boundary that counts as an interior.
	inside = 1e-8
	// visible is the share of the trace at which a part of an exposing matrix counts as nonzero.
	visible = 1e-4
	// maxFaces bounds the steps of facial reduction of the dual.
	maxFaces = 8
	// maxRescalings bounds the solves under new scales. Each moves a node by rescaleBits at most, and is
	// tried if the objective's unit exceeds its value by lostBits.
	maxRescalings, rescaleBits, lostBits = 6, 10, 7

	// splitWork is what ADMM may spend on a block at first, in units of about a nanosecond.
	splitWork = 6e9
)

// The margins by which a dual point is kept inside the cone, in the scaled objective. The coarse
// ones are tried only once no face of the dual has been found.
var (
	fineMargins     = []float64{0, 4e-12, 2e-10, 4e-9}
	coarseMargins   = []float64{1e-7, 1e-5}
	couplingMargins = []float64{4e-9, 1e-7, 3e-6, 1e-4, 3e-3, 0.1, 1}
	splitMargins    = []float64{0, 1e-9, 3e-8, 1e-6, 3e-5, 1e-3}
)
