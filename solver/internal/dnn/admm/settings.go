package admm

const (
	// relaxation lengthens the step; 1 is plain Douglas-Rachford and 2 is Peaceman-Rachford.
	relaxation = 1.4
	// separatorShare times the square root of the trace, or of the order if less, is the separator's emphasis.
	separatorShare = 0.4
	// sweeps is the number of passes over the rows in one projection.
	sweeps = 2

	// memory is the number of steps that Anderson acceleration mixes, and safeguard the growth of the
	// residual at which a mixture is taken back.
	memory, safeguard = 10, 2
	// block is the length of the pieces in which the history is read, so that each stays in the cache.
	block = 512
	// historySize is the count of stored numbers from which fewer steps are mixed.
	historySize = 1_500_000

	// firstReview and longestReview bound the iterations between two reviews of the penalty.
	firstReview, longestReview = 20, 200
	// damping is the power of its suggested change that the penalty takes. A change below leastChange
	// is not worth losing the acceleration's history.
	damping, leastChange, largestChange = 0.4, 1.5, 4.0
	// widestBias bounds the factor by which the last measures steer the penalty, and its inverse.
	widestBias = 30.0
	// widestPenalty bounds the penalty and its inverse.
	widestPenalty = 1e8

	// bisections is the number of steps in the search for the best shift of the safe bound.
	bisections = 40
)
