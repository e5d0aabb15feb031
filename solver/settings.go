package solver

// The tolerances and limits of the recursion. Those of the engines are in their own packages.
const (
	// agreement is how close two values of a Result must be, relative to max(1, size), to be equal.
	agreement = 1e-6
	// feasibility is the largest relative violation of the original data that a point may have.
	feasibility = 1e-6
	// meeting is how close a point must come to a clique's DNN bound, relative to the size of the
	// objective's terms, to count as an optimum of that DNN.
	meeting = 1e-7
	// errorMargin multiplies an engine's estimate of its own error.
	errorMargin = 4
	// cancellation is the share of a sum's terms below which the sum is round-off, and taken as 0.
	cancellation = 1e-12

	// Etas multiply along a path. Past these sizes a clique could no longer be scaled.
	largestValue  = 1e280
	smallestValue = 1e-280

	// largestClique bounds the dense matrices of one clique.
	largestClique = 2500

	// Events leave out what is too large to draw or read.
	mostEdgesShown     = 200_000
	largestMatrixShown = 64
	mostTermsShown     = 1000
)
