package prove

// The sizes and efforts of the prover. Its thresholds are in package tolerance.
const (
	// maxNodes and maxOrder bound a region's nodes and the order of its face. An exact factorisation
	// costs about the fifth power of the order.
	maxNodes, maxOrder = 700, 160
	// maxSplit bounds a block of a constraint's pattern that is factored, and maxSplitBits the
	// numbers on the way. Beyond them the constraint stays whole.
	maxSplit, maxSplitBits = 300, 4096
	// maxFactored bounds the entries of a constraint that is tried as a product of two linear forms.
	maxFactored = 300
	// wideConstraint is the number of nodes beyond which a quadratic constraint couples cliques.
	wideConstraint = 24
	// Up to smallModel variables a model is also tried as one bag, and searched for a ray or a matrix.
	smallModel = 40
	// Up to tinyModel variables it is tried as one bag before the tree of its variables.
	tinyModel = 10

	// multiplierBits is the precision of a multiplier, etaBits that of a value passed up, centreBits
	// that of a frame's centre and newtonBits that of a point between Newton steps.
	multiplierBits, etaBits, centreBits, newtonBits = 46, 56, 8, 110
	// A value passes up unrounded if its denominator has shortDenominator bits at most, so that any
	// sum of such values stays short. In a sharp pass it may have sharpBits in all.
	shortDenominator, sharpBits = 10, 256
	// sharpCliques and sharpLeaves are the sizes up to which an exact fraction is worth a try.
	sharpCliques, sharpLeaves = 16, 32
	// simpleDenominator bounds the fractions that a float is taken to stand for.
	simpleDenominator = 2000

	// Up to fewTerms products the interior-point method takes all; beyond manyTerms it is not tried.
	fewTerms, manyTerms = 250, 700
	// maxFaces bounds the steps of facial reduction of a pencil.
	maxFaces = 8
	// maxRescalings bounds the solves under new views. Each moves a size by rescaleBits at most.
	maxRescalings, rescaleBits = 6, 10
	// A range is far if it exceeds a node's natural size by farBits.
	farBits = 6

	// defaultSolves bounds the conic programs of a branching search, unless the caller does.
	defaultSolves = 20000
	// smallProgram is the cube of the unknowns at which a conic program counts as one more.
	smallProgram = 400_000
	// guessSplits bounds the splits of a search without a target, and pieceSplits those of a piece.
	guessSplits, pieceSplits = 40, 400
	// maxDepth bounds the splits on a path, and blindDepth those for each node while no bound is found.
	maxDepth, blindDepth = 200, 4
	// An integer with up to fewValues values is split before any range.
	fewValues = 16
	// newtonSteps bounds the linearisations that move a point onto its quadratic constraints.
	newtonSteps = 8

	// splitWork is what ADMM may spend on a block at first, in units of about a nanosecond.
	splitWork = 6e9
)
