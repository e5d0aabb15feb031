package claim

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/prove"
	"cliquelab/solver/internal/subproblem"
	"cliquelab/solver/internal/tree"
)

// Sharpening is what rational arithmetic has shown of the whole, where rounding alone kept it open.
type Sharpening struct {
	// bound is nil, or lies below the DNN value.
	bound *float64
	// ray says that the objective falls without limit from the best point.
	ray bool
}

// Sharpen settles two kinds of cancellation: a value that is tiny beside its terms, as in
// (x - 10000)², and a curvature that is exactly 0, as in (x - y)² - x.
func Sharpen(ctx context.Context, t *subproblem.Table) (found Sharpening) {
	if t.Problem.N > exactNodes || ctx.Err() != nil || t.CrossCheck {
		return found
	}
	whole := t.Total()
	switch qop := whole.Etas[bracket.QOP]; {
	case qop.Settled() || math.IsInf(qop.One.Upper, 0):
	case qop.One.Lower == -bracket.Inf:
		found.ray = exact.Escapes(t.Problem, t.Point())
	case (qop.One.Closed() || whole.Exact) && t.Problem.N <= exactClique &&
		!slices.ContainsFunc(t.Tree.Cliques, func(c tree.Clique) bool { return len(c.Nodes) >= subproblem.LargeClique }):
		found.bound = certifiedBound(ctx, t)
		t.CutShort(ctx)
	}
	return found
}

// certifiedBound returns the bound of a verified certificate, for the matrix form, or nil.
func certifiedBound(ctx context.Context, t *subproblem.Table) *float64 {
	_, verified, err := prove.Checked(ctx, t.Problem, prove.Claim{X: prove.ModelValues(t.Problem, t.Point())}, prove.Effort{Leaves: -1})
	if err != nil || !verified.Relaxed {
		return nil
	}
	return ProvedBound(verified, t.Problem.Maximize())
}

// ProvedBound is the end of a report that no point can pass, for the matrix form, or nil.
func ProvedBound(verified *certificate.Report, maximize bool) *float64 {
	end, sense := verified.Lower, 1.0
	if maximize {
		end, sense = verified.Upper, -1
	}
	if end == nil {
		return nil
	}
	bound := sense * exact.Float(end.Exact)
	return &bound
}

// Apply improves the whole, once its point has passed the check.
func (s Sharpening) Apply(whole *Claim) {
	if whole.X == nil {
		return
	}
	if s.ray {
		whole.X, whole.Names, whole.Values, whole.Objective, whole.Residual = nil, nil, nil, math.NaN(), math.NaN()
	}
	point := whole.Etas[bracket.QOP].One.Upper
	for cone := range whole.Etas {
		switch w := &whole.Etas[cone]; {
		case s.ray:
			w.One, w.Error = bracket.Exactly(-bracket.Inf), 0
		case s.bound != nil && (*s.bound <= point || bracket.Agree(*s.bound, point)):
			w.AtLeast(bracket.Eta{One: bracket.Range(*s.bound, bracket.Inf), Zero: bracket.ZeroOrRay})
		}
	}
}
