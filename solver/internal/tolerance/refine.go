package tolerance

// Lower estimates on the tree of bags. Only the first four bear on what is claimed.
const (
	// EstimateResidual is the share of a row's terms by which a point may miss it. It is below
	// LinearResidual, so that the gate accepts the point.
	EstimateResidual = 2e-12
	// EstimateRounding is the share of a polynomial's terms that is charged to a bound or to a tangent.
	// It covers writing a parabola in the user's units, and adding up a share.
	EstimateRounding = 16 * Epsilon
	// EstimateConvex is the share of its diagonal by which a row's matrix may miss being PSD. A tangent
	// is moved out by as much of the row's terms.
	EstimateConvex = 1e-13
	// EstimateSliver is the share of its first range at which a variable is fixed. It is above the margin
	// that propagation leaves around a single value.
	EstimateSliver = 1e-9
	// EstimateGoal is the share of Agreement at which the search stops.
	EstimateGoal = 0.75
	// EstimateNear takes the place of EstimateResidual for a point of a box or a region, which may hold a sliver at an inexact
	// value. Such a point can only lower a bound.
	EstimateNear = 1e-8
	// EstimateLoose is the mean square distance from the point, in units of a variable's range, from which
	// the bags of the variable belong to one region.
	EstimateLoose = 1e-4
	// EstimateTouch is the share of its terms within which a row is near enough to get a tangent.
	EstimateTouch = 0.05
	// EstimateNarrow is the share of its first range below which a variable is not split again.
	EstimateNarrow = 1e-7
)

// The sparse descent. They decide how good a point is, and not whether it is accepted.
const (
	// DescentSnap is the distance, in units of the variable, over which a start moves to its bound.
	DescentSnap = 1e-6
	// DescentStep is the step, in units of the variable, below which Newton's method has converged.
	DescentStep = 1e-11
	// DescentPivot is the share of its terms below which a pivot is raised.
	DescentPivot = 1e-12
	// DescentResidual is the share of a row's scale below which the multipliers are left alone.
	DescentResidual = 1e-14
)
