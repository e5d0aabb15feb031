package solver

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/prove"
	"cliquelab/solver/internal/tree"
)

// rescue is what rational arithmetic has shown of the whole, where rounding alone kept it open.
type rescue struct {
	// bound is nil, or lies below the DNN value.
	bound *float64
	// ray says that the objective falls without limit from the best point.
	ray bool
}

// rescueExactly settles two kinds of cancellation: a value that is tiny beside its terms, as in
// (x - 10000)², and a curvature that is exactly 0, as in (x - y)² - x.
func (r *run) rescueExactly(ctx context.Context) {
	if r.problem.N > exactNodes || ctx.Err() != nil || r.options.CrossCheck {
		return
	}
	whole := r.total()
	switch qop := whole.worths[coneQOP]; {
	case qop.settled() || math.IsInf(qop.one.upper, 0):
	case qop.one.lower == -infinity:
		r.rescue.ray = exact.Escapes(r.problem, r.rootToLeaves())
	case (qop.one.closed() || whole.exact) && r.problem.N <= exactClique &&
		!slices.ContainsFunc(r.tree.Cliques, func(c tree.Clique) bool { return len(c.Nodes) >= largeClique }):
		r.rescue.bound = r.certifiedBound(ctx)
		r.cutShort(ctx)
	}
}

// certifiedBound returns the bound of a verified certificate, for the matrix form, or nil.
func (r *run) certifiedBound(ctx context.Context) *float64 {
	proof, err := prove.Certificate(ctx, r.problem, r.rootToLeaves())
	if err != nil {
		return nil
	}
	proof.Point = nil
	report, err := certificate.Verify(ctx, r.problem, proof)
	if err != nil {
		return nil
	}
	return provedBound(report, r.problem.Maximize())
}

// provedBound is the end of a report that no point can pass, for the matrix form, or nil.
func provedBound(report *certificate.Report, maximize bool) *float64 {
	end, sense := report.Lower, 1.0
	if maximize {
		end, sense = report.Upper, -1
	}
	if end == nil {
		return nil
	}
	bound := sense * exact.Float(end.Exact)
	return &bound
}

// apply improves the whole, once its point has passed the check.
func (s rescue) apply(whole *outcome) {
	point := whole.worths[coneQOP].one.upper
	for cone := range whole.worths {
		switch w := &whole.worths[cone]; {
		case s.ray:
			w.one, w.slack = exactly(-infinity), 0
		case s.bound != nil && (*s.bound <= point || agree(*s.bound, point)):
			w.atLeast(worth{one: span{*s.bound, infinity}, zero: zeroOrRay})
		}
	}
}
