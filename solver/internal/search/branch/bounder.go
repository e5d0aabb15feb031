package branch

import "context"

// bounder is a relaxation of the clique over a box. The DNN one is built by
// newLifted(p *clique.Problem) bounder, which returns nil for a problem that it cannot take.
type bounder interface {
	bound(ctx context.Context, r region) estimate
}

// region asks for a bound. All is in the clique's own nodes and units.
type region struct {
	// lower and upper bound each node, and may be infinite. The separator has both at 1. They are
	// already propagated, so a bounder may use them for a bound on the trace.
	lower, upper []float64
	// cutoff is a bound that is enough to discard the region, or infinity.
	cutoff float64
	// warm is the state of an estimate of an enclosing region, or nil. It must not be changed.
	warm any
	// work is the most that the call should spend.
	work int64
}

// estimate is a bounder's answer.
type estimate struct {
	// lower is a safe bound on x'Qx in the region: infinity if that is proved empty, minus
	// infinity if nothing is known.
	lower float64
	// matrix approximates xx', N by N, or is nil. The search reads it before the next call.
	matrix []float64
	// warm lets a call on a smaller region resume; it holds about bytes bytes.
	warm  any
	bytes int
	// work is what the call spent.
	work int64
}
