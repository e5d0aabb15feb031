package tolerance

// The tree of bags.
const (
	// WholeBound lets a bound such as 2.9999999999 on an integer count as 3, as lifting does.
	WholeBound = 1e-9
	// ImpliedMargin is the share of a row's terms by which a bound that it implies is loosened. It is
	// far above the rounding of the sum, so that no feasible point is cut off.
	ImpliedMargin = 1e-8
)
