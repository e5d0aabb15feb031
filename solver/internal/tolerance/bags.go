package tolerance

// The tree of bags.
const (
	// WholeBound lets a bound such as 2.9999999999 on an integer count as 3, as lifting does.
	WholeBound = 1e-9
	// ImpliedMargin is the share of a row's terms by which a bound that it implies is loosened. It is
	// far above the rounding of the sum, so that no feasible point is cut off.
	ImpliedMargin = 1e-8

	// An objective whose coefficients are all below SmallUnit is judged in units of their own size. Otherwise the
	// absolute part of Agreement would hide its gaps.
	SmallUnit = 1.0 / 64
)

// Exact messages. Each tolerance either lowers a message or lets it allow more, so the bound holds.
const (
	// MessageCancel is the share of its terms below which a computed number is taken as 0.
	MessageCancel = 16 * Epsilon
	// MessageRounding is the share of its terms that is taken off each coefficient of a message. It
	// covers the rounding, and a curvature that MessageCancel took as 0.
	MessageRounding = 64 * Epsilon
	// MessageTouch is the relative distance at which two ranges still meet, so that rounding loses no
	// isolated point.
	MessageTouch = 1e-11
	// MessageSliver is the relative width below which a piece is a point.
	MessageSliver = 1e-13
	// MessageTie is the share of a bag's terms by which a piece must beat another to be kept. Without
	// it, pieces that touch would breed slivers. What it ignores is charged to the bound.
	MessageTie = 5e-13
	// MessageRoots is the share of its terms that a discriminant needs for the roots of a row to be
	// accurate to MessageTouch.
	MessageRoots = 1e-6
	// MessageSnap is the relative distance over which a value of the point moves to a short decimal.
	MessageSnap = 4e-13
	// MessageResidual is the share of a row's terms by which the point may miss it. It is below
	// MessageTouch, so that a point which only that tolerance allowed is refused.
	MessageResidual = 2e-12
)

// The chordal relaxation and the verdict.
const (
	// ChordalCancel is the share of its terms below which a coefficient of a line is taken as 0.
	ChordalCancel = 8 * Epsilon
	// ChordalRank is the least pivot of a bag's equalities, each scaled to a largest coefficient of 1.
	// A wrong guess only costs the method its interior.
	ChordalRank = 1e-9
	// ChordalViolation is how far a solution may miss a line, with coefficients and unknowns near 1, and
	// still give an upper side. The miss is charged at the line's multiplier.
	ChordalViolation = 1e-9
	// LooseMoment is the mean square distance from the point, in units of its range, from which a variable
	// of the relaxation counts as loose. It only steers the growth of regions.
	LooseMoment = 1e-5
	// ParabolaTouch is the relative distance within which a sentence says that a parabola touches a message.
	ParabolaTouch = 1e-5
	// RegionShare is the share of Agreement below which all the regions together are left alone.
	RegionShare = 0.25
	// RegionError is the share of a region's terms that its solved value is not trusted to.
	RegionError = 1e-7
)
