package coupled

const (
	// smallBlock is the most nodes in a block of the aggregated graph that is completed to a clique.
	smallBlock = 16
	// shortRow is the most terms in a linear equality that is substituted in the chordal relaxation.
	shortRow = 8
	// longColumn is the length of a factor's column from which the factor counts as filled in.
	longColumn = 64

	// mostEntries bounds the entries that the cones put in the Newton matrix.
	mostEntries = 12e6
	// methodWork bounds each iterative method, in units of about a nanosecond.
	methodWork = 12e9

	// A conic program is declined unless the work suffices for usualIterations.
	usualIterations = 25
	conicIterations = 120
	localIterations = 200
	// The conic method aims at a relative gap of target, and counts as converged at accepted.
	target, accepted = 1e-9, 2e-7
	// feasibility is the violation allowed to a point, relative to the sizes of a row's terms.
	feasibility = 1e-9
	// rounding is the share of a sum's terms below which the sum is round-off.
	rounding = 1e-12
	// leastReach keeps a bound that shrinks along a chain of rows from underflowing to a false zero.
	leastReach = 1e-30
	// epsilon bounds the relative error of a short sum of products.
	epsilon = 1e-15
)
