package subproblem

// The sizes, in nodes, that choose a clique's route.
const (
	// SparseFrom is the size from which problem (7) is tried first, if the aggregated graph has small blocks.
	SparseFrom = 24
	// ChordalFrom is the size beyond which the convex route and the chordal bound are tried too. So they
	// are on the smaller blocks of a problem beyond SparseOnly, which has no time for many dense solves.
	ChordalFrom = 300
	// SparseOnly is the size beyond which a sparse bound is final: the dense engines would be too slow.
	SparseOnly = 600
	// LargestClique bounds the dense matrices of one clique.
	LargestClique = 2500
	// LargeClique is the size from which a clique's DNN takes a noticeable time.
	LargeClique = 30

	// A short search runs before the DNN between these sizes. Beyond the second it could not be set up
	// within the grace.
	presearchFrom, largestPresearched = 60, 1000
	// denseDegree is the number of objective entries per node beyond which a block counts as dense.
	denseDegree = 50
)

// Amounts of work, in units of about a nanosecond.
const (
	// FirstBranching is the first share of an open clique's search.
	FirstBranching = 2_000_000
	// RayWork is the longest stretch of the search for a proof that a clique has no ray.
	RayWork = 64_000_000
	// marginWork is what each engine may spend on showing that infeasibility has a margin.
	marginWork = 100_000_000
	// patience is what a search may spend without finding any finite bound.
	patience = 500_000_000
)
