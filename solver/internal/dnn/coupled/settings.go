package coupled

import "cliquelab/solver/internal/tolerance"

const (
	// smallBlock is the most nodes in a block of the aggregated graph that is completed to a clique.
	smallBlock = 16
	// widestCone is the most later neighbours that a node of a chordal extension may have.
	widestCone = 40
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
	// The conic method aims at a relative gap of target, and counts as converged at accepted, where the
	// bound and the value may each be off by the acceptable error.
	target, accepted = tolerance.DNNSatisfying, 2 * tolerance.DNNAcceptable
)
