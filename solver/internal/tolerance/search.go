package tolerance

// Rounding errors in the searches and linear programs. Each is a share of the sum of the sizes of a
// value's terms.
const (
	// FewRoundings covers a handful of operations, at half an Epsilon each.
	FewRoundings = 1e-15
	// Rounding covers a sum of products, whose errors grow like the root of its length.
	Rounding = 4e-15
	// Noise covers one step of elimination on numbers that carry Rounding already.
	Noise = 2e-14
	// Cancelled covers a whole elimination: an entry that falls below it is taken for zero.
	Cancelled = 1e-13
	// Doubtful is where a sign can be trusted. Between Cancelled and Doubtful no claim is made.
	Doubtful = 1e-10
	// FlatPivot marks a direction without curvature: a pivot this small is mostly the Rounding, times the
	// root of the order, that was added to make a semidefinite matrix definite.
	FlatPivot = 1e-11
	// Distinct is the margin for a sign that rests on a direction or a point that is itself rounded. A
	// quadratic that is flat to Noise moves such a direction by the root of Noise, well below this.
	Distinct = 1e-5
)

// What the searches accept as a feasible point.
const (
	// LinearResidual bounds the residual of a linear row, relative to its terms. Bounds derived from a
	// row are widened by as much, so that they keep every accepted point. A quadratic row gets only Noise,
	// because a point on a row that just touches the rest is off by the root of its residual.
	LinearResidual = 1e-11
	// FarResidual bounds the residual of a quadratic row in equilibrated units. Far enough out, the
	// terms of (a - b)^2 <= -1 would dwarf its violation.
	FarResidual = 1e-6
	// CutDecimals is the relative error of a fraction written to ten digits, as in 0.3333333333.
	// Redundant equalities with such data may have no exact solution.
	CutDecimals = 5e-10
	// ClearlyPositive is the least value, in equilibrated units, that shows a node can be positive. It is
	// the root of FarResidual, which alone would admit smaller values where two rows touch.
	ClearlyPositive = 1e-3
)

// The simplex methods, on scaled problems.
const (
	// Tableau is the primal and dual violation that the dense tableau ignores: Cancelled, grown by the
	// pivots between two rebuilds.
	Tableau = 1e-10
	// LeastPivot keeps a pivot from multiplying errors of Noise beyond about Distinct.
	LeastPivot = 1e-9
	// Refuted is the share of its terms by which a certificate of infeasibility must miss. It is above
	// LinearResidual and CutDecimals, so no point that could be accepted is refuted.
	Refuted = 1e-9
	// Perturbation caps the change of the costs that breaks ties, relative to their size. The bound
	// uses the true costs, so this affects its strength only.
	Perturbation = 1e-5
)

// Thresholds that steer a search. A poor value costs time or a better point, and never a false claim.
const (
	// Settled is the distance at which a relaxed point has made a choice, or met a row: a thousand times
	// Tableau, and near enough for Newton's method to finish.
	Settled = 1e-7
	// Gain is the relative fall of an objective that counts as progress, a thousandth of Agreement.
	Gain = 1e-9
	// Target is how near a given bound a point must come to end a search, a hundredth of Agreement.
	Target = 1e-8
	// A polish holds a variable at a bound that is within a snap. An error of 1e-8 in X is one of 1e-4 in
	// the root of its diagonal, yet a true entry may be smaller still, so these are tried in turn.
	SnapCoarse = 1e-3
	SnapMedium = 1e-6
	SnapFine   = 1e-9
	// Slight is a share too small to act on: a range beside its variable's size, the depth of a cut, a
	// gain beside a gap. Its reciprocal is how far out a bound may lie and still enter a cut.
	Slight = 1e-3
	// Negligible is a share, the square of Slight, that is dropped from a direction or a score.
	Negligible = 1e-6
	// Runaway is the size, in equilibrated units, from which a point is taken to follow a ray. The
	// linear terms of a quadratic have lost nine digits there.
	Runaway = 1e9
	// Horizon is the size from which a product of three numbers could overflow.
	Horizon = 1e100
	// Regularisation, on the diagonal of a KKT matrix, keeps it invertible on a flat face or without an
	// interior. It changes the steps and not their limit.
	Regularisation = 1e-12
	// FirmRegularisation is for a second attempt, and for a factor whose order of elimination is not stable.
	FirmRegularisation = 1e-9
	// MostWeight caps a penalty or multiplier, beside which the objective keeps half of its digits.
	MostWeight = 1e8
	// MostStiffness caps the weight in a polish that needs only the leading digits of each step.
	MostStiffness = 1e12
)

// When two bounds have met, relative to the objective's terms.
const (
	// DirectGap is asked of the direct route, whose values add up along paths of 1e5 cliques.
	DirectGap = 1e-11
	// ClosedGap is the least that a search pursues, since its points miss rows by LinearResidual.
	ClosedGap = 1e-10
	// Resolution is the widest gap of a value that is reported as one number.
	Resolution = 1e-9
)
