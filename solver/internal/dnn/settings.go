package dnn

const (
	// maxFaceNodes is the largest clique in which a line of descent is sought for each node in turn.
	maxFaceNodes = 24
	// maxRescalings bounds the new attempts in coordinates taken from the last iterate, and maxRecentrings
	// those of them that are centred at it.
	maxRescalings, maxRecentrings = 8, 3
	// leastShrink is the least factor by which the scales fall in such an attempt.
	leastShrink = 32
	// rescaleLimit bounds the fall of a scale in one attempt, since an iterate does not show sizes much
	// below that. It also bounds the rise of a node without a range, unless others rise further, since
	// a huge scale hides what a small residual does. worthRescaling is the least change worth an attempt.
	rescaleLimit, worthRescaling = 1024, 4

	// cheapInterior is the estimated work up to which the interior-point method is used at once.
	cheapInterior = 5e7
	// defaultWork is what ADMM may spend unless the caller says otherwise.
	defaultWork = 1e10
	// checkEvery is the number of ADMM iterations between two measurements.
	checkEvery = 20
	// optimism is the factor by which ADMM may gain digits faster than it has so far.
	optimism = 2
	// largestIterate is the scaled entry beyond which ADMM needs new scales.
	largestIterate = 4096
)
