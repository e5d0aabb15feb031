package tolerance

// The thresholds of the recursion, its rounds and its verdict.
const (
	// GapShare and GapErrors tell a gap in any unit of the objective: however small, two values differ if
	// they are this share of their size and so many of their errors apart.
	GapShare  = 1e-3
	GapErrors = 100

	// PointViolation is the largest relative violation of the user's data that a reported point may have.
	// It matches Agreement, so a point is as good as the value that it vouches for.
	PointViolation = 1e-6

	// MeetsDNN is how close a point must come to a clique's DNN bound, relative to the size of the
	// objective's terms, to count as an optimum of that DNN. It is a digit finer than Agreement.
	MeetsDNN = 1e-7

	// MeetsDNNGaps widens MeetsDNN by so many of the engine's duality gaps, since an inexact dual
	// point cannot be met more closely.
	MeetsDNNGaps = 10

	// ErrorMargin multiplies an engine's estimate of its own error, which is only of the right order.
	ErrorMargin = 4

	// SumCancellation is the share of a sum's terms below which the sum is round-off, and taken as 0.
	// It allows for some thousands of roundings.
	SumCancellation = 1e-12

	// HarmlessEtaError is the cost to a parent up to which a child's error is charged to first order
	// wherever the solution may move. A hundred of them fit into Agreement.
	HarmlessEtaError = 1e-8

	// FlatEtaError is the error up to which a zero eta on an unbounded node stays zero. Taking it off
	// would open a false ray.
	FlatEtaError = 1e-7

	// LargestEta and SmallestEta leave room to scale a clique, as etas multiply along a path.
	LargestEta  = 1e280
	SmallestEta = 1e-280

	// SearchAim is the share of Agreement at which the searches aim. The rest is for rounding.
	SearchAim = 0.8

	// FinestSearchGap is the least relative gap that a search is asked for: its bounds are no sharper.
	FinestSearchGap = 1e-9

	// LeastSeparatorSquare stands for the square of a separator that is 0 in every solution seen, so
	// that a gap below it keeps some weight.
	LeastSeparatorSquare = 1e-12

	// LiftedCoefficient is the relative rounding that lifting and splitting may add to a coefficient.
	// A fraction within it is only a proposal, and the point is checked against the user's own numbers.
	LiftedCoefficient = 1e-13
)

// RoundedRows are the shares of its rounded terms by which a row may miss. Branch and bound
// takes them in turn, and solves the tightest problem that has a point. The last but one still passes
// PointViolation, and infeasibility counts only if it survives the last.
var RoundedRows = [...]float64{0, 1e-8, 1e-7, 0.8 * PointViolation, 2 * PointViolation}

// FarOut is how many times a coordinate must exceed what a clique's numbers can explain, and the objective
// there, for the point to seem on its way to infinity. On x y >= 1, bringing x² within Agreement of 0 takes
// a y of a thousand; this leaves a margin below that.
const FarOut = 300
