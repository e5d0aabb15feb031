package subproblem

import (
	"context"
	"math"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
)

// method says how the three values of a clique are found: together, or each alone for a cross-check.
type method struct {
	routes []route
	// value brackets a scenario's value in one cone.
	value func(*scenario, context.Context, int) bracket.Eta
	// relate adjusts a clique's values to each other.
	relate func(*Outcome)
	// apart gives each cone scenarios of its own, so that no engine sees what another has found.
	// The DNN is then always solved as a conic program.
	apart bool
	// factsFrom is the cone whose scenario is searched for the facts that the rules need.
	factsFrom int
}

var (
	together = method{routes: routes, value: (*scenario).valueTogether, relate: (*Outcome).relate, factsFrom: bracket.DNN}

	crossCheck = method{
		routes: []route{
			{(*Worker).outOfTime, (*Worker).leaveUnsolved},
			{sized(ChordalFrom+1, math.MaxInt), (*Worker).solveSparse},
			{(*Worker).always, (*Worker).solveDense},
		},
		value: (*scenario).valueAlone, relate: func(*Outcome) {}, apart: true, factsFrom: bracket.QOP,
	}
)

func (t *Table) method() *method {
	if t.CrossCheck {
		return &crossCheck
	}
	return &together
}

// valueAlone lets no cone's eta(1) lean on another's, or on a rule. Only the absence of a ray,
// eta(0) = 0, is still taken from the DNN.
func (sc *scenario) valueAlone(ctx context.Context, cone int) bracket.Eta {
	if cone == bracket.DNN {
		sc.ensureRelaxed(ctx)
		return sc.dnnEta(cone)
	}
	relaxed, best := &sc.out.Etas[bracket.DNN], &sc.out.Etas[bracket.QOP]
	sc.relaxed.Zero.Lower = relaxed.Zero.Lower
	if cone == bracket.QOP {
		sc.ensureSearched(ctx)
		sc.branchAndBound(ctx)
		return sc.qopEta(cone)
	}
	if !sc.Round.Last {
		return bracket.Unknown
	}
	sc.ensureSearched(ctx) // Its point is the first atom.
	value := sc.generateColumns(ctx, -bracket.Inf)
	value.Zero = bracket.Range(relaxed.Zero.Lower, best.Zero.Upper)
	switch {
	case sc.base.Separator == clique.NoSeparator:
		value.One = value.Zero
	case best.One.Upper == -bracket.Inf, len(sc.diagonal.Rays) > 0 && value.One.Upper < bracket.Inf:
		value.One = bracket.Exactly(-bracket.Inf) // The atoms have a ray, or a feasible mixture can add one from below.
	}
	return value
}
