package solver

import "time"

// The tolerances and limits of the recursion. Those of the engines are in their own packages.
const (
	// agreement is how close two values of a Result must be, relative to max(1, size), to be equal.
	agreement = 1e-6
	// However small, values differ if they are clearShare of their size and clearOfError errors apart.
	clearShare, clearOfError = 1e-3, 100
	// feasibility is the largest relative violation of the original data that a point may have.
	feasibility = 1e-6
	// meeting is how close a point must come to a clique's DNN bound, relative to the size of the
	// objective's terms, to count as an optimum of that DNN.
	meeting = 1e-7
	// errorMargin multiplies an engine's estimate of its own error.
	errorMargin = 4
	// cancellation is the share of a sum's terms below which the sum is round-off, and taken as 0.
	cancellation = 1e-12

	// A child's error is harmless if it can cost its parent no more than this. On an unbounded node
	// without curvature, one up to flatError is taken as none.
	harmless, flatError = 1e-8, 1e-7

	// Etas multiply along a path. Past these sizes a clique could no longer be scaled.
	largestValue  = 1e280
	smallestValue = 1e-280

	// largestClique bounds the dense matrices of one clique.
	largestClique = 2500

	// largeClique is the size from which a clique's DNN takes a noticeable time.
	largeClique = 30
	// scoutedFrom is the size from which a short search runs before the DNN.
	scoutedFrom = 60
	// largestSalvaged is the size up to which a search can be set up within the grace.
	largestSalvaged = 1000

	// The searches aim at this share of agreement. When all have met their gaps and the whole is
	// still open, the gaps are divided by tightening, but never go below finestGap of a value.
	aim                         = 0.8
	tightening, mostTightenings = 4, 6
	finestGap                   = 1e-9
	// leastSquare stands for the square of a separator that is 0 in every solution seen.
	leastSquare = 1e-12

	// Events leave out what is too large to draw or read.
	mostEdgesShown     = 200_000
	largestMatrixShown = 64
	mostTermsShown     = 1000
)

// Amounts of work, in units of about a nanosecond.
const (
	// The first round shares firstRelaxing among the large cliques, with leastRelaxing for each.
	firstRelaxing, leastRelaxing = 1_500_000_000, 100_000_000
	// It also shares firstScouting among them, for the searches that run before their DNNs.
	firstScouting = 300_000_000
	// marginWork is what each engine may spend on showing that infeasibility has a margin.
	marginWork = 100_000_000
	// Each open clique's search starts with firstBranching, which doubles from round to round.
	firstBranching, longRound, longestRound = 2_000_000, 200_000_000, 8_000_000_000
	// patience is what a search may spend without finding any finite bound.
	patience = 500_000_000
	// rayWork is the longest stretch of the search for a proof that a clique has no ray.
	rayWork = 64_000_000
	// The last round shares these among the cliques that are left, with leastShare for each.
	lastRelaxing, lastBracketing, lastBranching = 3_000_000_000, 500_000_000, 1_000_000_000
	leastShare                                  = 2_000_000
)

// grace is how long a run may go on past its limit, to put a point together.
const grace = 400 * time.Millisecond
