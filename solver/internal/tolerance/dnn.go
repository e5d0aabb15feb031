package tolerance

// Telling zero from small, in lifting, facial reduction and the tests for PSD.
const (
	// ExactShare is what an exact decimal counts for in those terms. Sums carry 32 digits, so Rounding
	// and Cancelled times this are still far above the error of the arithmetic.
	ExactShare = 0x1p-45
	// MostNoise caps the share of a diagonal entry that is put down to rounding, however much small
	// pivots have amplified it, so that what is dropped stays far below Agreement.
	MostNoise = 1e-9
	// MostGrowth caps the factor by which rounding may have grown in a pivot that becomes a linear row.
	// Beyond it the row would have fewer than nine digits.
	MostGrowth = 1e7
	// ClearlyDefinite is the share of its diagonal that a matrix must be able to lose for a plain
	// Cholesky factorisation to show it PSD. That is far above the factorisation's own error.
	ClearlyDefinite = 1e-7
)

// Lifting a model.
const (
	// FarBound is the size from which a bound is kept as a row. Shifting by b puts b^2 into the data,
	// which from here on takes six of a float's sixteen digits from a solution near 0.
	FarBound = 1e3
	// RoundedFractions is the share of its terms by which a row of cut-short fractions may miss its side.
	// It is just below Agreement, so the check of the point still passes.
	RoundedFractions = 0.8 * Agreement
	// ResidualFloor is added to the size of a row's terms, so that the residual of a row whose terms
	// all vanish is not 0/0.
	ResidualFloor = 1e-3
)

// Judging an iterate of a DNN engine. Errors are relative to the value, and residuals are those of
// the scaled problem.
const (
	// DNNTarget is the error, and the residual, at which an iteration ends: about all that a Newton
	// system of condition 1/gap leaves.
	DNNTarget = 1e-10
	// DNNSatisfying is the error that needs no second attempt. It leaves room for the errors of a
	// thousand cliques to add up.
	DNNSatisfying = 1e-9
	// DNNAcceptable is the error up to which an iteration that stalls is still optimal, and the residual
	// of an optimal ADMM iterate. ErrorMargin times it is within Agreement.
	DNNAcceptable = Agreement / 10
	// DNNFeasible is the largest residual of an interior-point iterate that counts as feasible, and so
	// the relative error that its multipliers are taken to have.
	DNNFeasible = 1e-8
	// Disagreement is how many times their errors two values must differ for no estimate to explain it.
	Disagreement = 100
	// LargestEntry bounds the scaled entries of a feasible iterate. Beyond it small residuals say little,
	// since a weakly infeasible problem has them too.
	LargestEntry = 1e6
	// NearZero is the share of the objective's coefficients or terms below which a value is judged by
	// its absolute error: no relative accuracy can be had at zero.
	NearZero = 1e-2
	// CoarsestFloor is the largest such floor in the caller's units, so that an acceptable optimum is
	// good to Agreement relative to max(1, |value|).
	CoarsestFloor = Agreement / DNNAcceptable
	// FinestFloor is the least one in the scaled objective, where DNNTarget times it is nearly rounding.
	FinestFloor = 1e-4
	// Steep is the least slope, relative to its terms, of a line of descent. It exceeds the square root
	// of the residual of the point that the line starts from.
	Steep = 1e-3
	// SparseResidual is the share of the rows' constants by which a sparse block must be infeasible. It is
	// above what a point may miss a row by.
	SparseResidual = 1e-9
	// SparseNoise is the share of its terms below which a sum over a point of a sparse block is zero. It
	// comes from a factorisation without pivoting, which loses a digit more than Cancelled allows.
	SparseNoise = 10 * Cancelled
	// EmptyResidual is the least violation at which ADMM tries a proof of infeasibility. Below it the
	// iterate is nearly feasible and the work would be wasted.
	EmptyResidual = 1e-5
)

// Inside the interior-point methods. These steer an iteration, and no claim rests on them.
const (
	// SpentGap is the complementarity below which a further fall is not progress in itself: it is far
	// below DNNTarget already.
	SpentGap = 1e-13
	// NoiseGap is the complementarity, below Epsilon, at which steps follow only rounding errors.
	NoiseGap = 1e-18
	// ShortestStep ends an iteration that has jammed against the boundary.
	ShortestStep = 1e-5
	// RefineTo is the error allowed in a Newton step, relative to the residual that it is to remove.
	RefineTo = 1e-3
	// AndersonRidge regularises the least squares of Anderson mixing. The normal equations square the
	// condition, so it is the square root of Epsilon.
	AndersonRidge = 1e-8
	// SlackPivot is the least coefficient, beside the row's largest, for which a sparse row is solved.
	// The products of two such forms then keep eight digits.
	SlackPivot = 1e-4
	// GentleBarrier starts a descent near a minimum without moving the point by more than its root, which
	// is Agreement.
	GentleBarrier = 1e-12
	// FirmBarrier moves the point by a hundredth of its scale, enough to leave a wrong face.
	FirmBarrier = 1e-4
	// IdleMultiplier is the least share of the largest multiplier below which others are left out of a dual
	// bound. An idle one is about as small as the gap, so this lies below DNNTarget.
	IdleMultiplier = 1e-11
	// LeastRadius keeps a bound that shrinks along a chain of rows from underflowing to a false zero.
	LeastRadius = 1e-30
)
