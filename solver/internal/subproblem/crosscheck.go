package subproblem

import (
	"context"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
)

// valueAlone is valueIn for a cross-check: no cone's eta(1) leans on another's, or on a rule. Only
// the absence of a ray, eta(0) = 0, is still taken from the DNN.
func (in *instance) valueAlone(ctx context.Context, cone int) bracket.Eta {
	switch cone {
	case bracket.DNN:
		in.ensureRelaxed(ctx)
		return in.dnnEta(cone)
	case bracket.QOP:
		in.ensureSearched(ctx)
		in.branchAndBound(ctx)
		return in.qopEta(cone)
	}
	value := bracket.Unknown
	if in.Round.Last {
		in.ensureSearched(ctx) // Its point is the first atom.
		value = in.generateColumns(ctx, -bracket.Inf)
		value.Zero = bracket.Range(in.out.Etas[bracket.DNN].Zero.Lower, in.found.Zero.Upper)
		switch {
		case in.base.Separator == clique.NoSeparator:
			value.One = value.Zero
		case in.found.One.Upper == -bracket.Inf, len(in.diagonal.Rays) > 0 && value.One.Upper < bracket.Inf:
			value.One = bracket.Exactly(-bracket.Inf) // The atoms have a ray, or a feasible mixture can add one from below.
		}
	}
	return value
}
