package gate

import (
	"context"
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/prove"
	"cliquelab/solver/internal/tolerance"
)

// The questions that the prover is asked.
const (
	forBound = iota
	forRay
	forContradiction
	questions
)

const (
	// These bound the conic programs of one question: many where the claim falls without the proof.
	manyLeaves, someLeaves, fewLeaves = 300, 100, 30
	// mostAsked bounds the times that a question is asked, each time from a better point.
	mostAsked = 3
)

// prove solves the problem again in exact arithmetic, in coordinates that the prover centres and scales at
// the solution. It first tries to confirm the claim, and then whatever else may be true.
func (g *Gate) prove(ctx context.Context, hurry func() bool, whole *claim.Claim) {
	effort := prove.Effort{Leaves: -1, Hurry: hurry, CasesFirst: true, Frugal: !g.demandsProof(whole)}
	switch {
	case g.demandsProof(whole) && g.curved && whole.X != nil:
		effort.Leaves = someLeaves
	case g.demandsProof(whole):
		effort.Leaves = manyLeaves
	case g.small:
		effort.Leaves = fewLeaves
	}
	best, known := whole.Etas[bracket.QOP], &g.known
	ask := func(question int, x []float64) {
		if g.asked[question] < mostAsked && ctx.Err() == nil && !g.decided(whole) {
			g.asked[question]++
			g.ask(ctx, prove.Claim{X: x, Unbounded: question == forRay, Infeasible: question == forContradiction}, effort)
		}
	}
	switch {
	case best.One.Lower == bracket.Inf:
		ask(forContradiction, nil)
	case best.One.Upper == -bracket.Inf:
		ask(forRay, nil)
		if x := g.table.Point(); !slices.ContainsFunc(x, func(v float64) bool { return math.IsNaN(v - v) }) {
			ask(forRay, prove.ModelValues(g.table.Problem, x))
		}
	case best.Bound() == -bracket.Inf && g.open:
		ask(forRay, g.bestPoint(whole))
	}
	if !g.small && whole.X == nil {
		return
	}
	for range mostAsked {
		value := known.upper
		if whole.X != nil && !g.rulesOut(whole) {
			value = min(value, best.One.Upper)
		}
		if bracket.Agree(value, g.askedAt) {
			break
		}
		g.askedAt = value
		ask(forBound, g.bestPoint(whole))
	}
	if known.lower == -bracket.Inf && g.open && g.asked[forRay] == 0 {
		ask(forRay, g.bestPoint(whole))
	}
	if known.x == nil && g.small && g.asked[forContradiction] == 0 {
		ask(forContradiction, nil)
	}
}

// decided reports whether the evidence leaves nothing to ask.
func (g *Gate) decided(whole *claim.Claim) bool {
	known := &g.known
	return bracket.Agree(known.lower, known.upper) || known.lower > known.upper ||
		whole.X != nil && !g.rulesOut(whole) && !above(whole.Etas[bracket.QOP].One.Upper, known.lower)
}

// ask adds what the checker accepts of one proof to the evidence.
func (g *Gate) ask(ctx context.Context, believed prove.Claim, effort prove.Effort) {
	p, known := g.table.Problem, &g.known
	proof, report, err := prove.Checked(ctx, p, believed, effort)
	if err != nil {
		return
	}
	if report.Unbounded {
		known.upper = -bracket.Inf
		return
	}
	lower := -bracket.Inf
	if bound := claim.ProvedBound(report, p.Maximize()); bound != nil {
		lower = min(*bound, math.MaxFloat64)
	} else if report.Infeasible {
		lower = bracket.Inf
	}
	if known.lower = max(known.lower, lower); report.Relaxed {
		known.relaxed = max(known.relaxed, lower)
	}
	if known.x != nil && g.excludes(known.upper) {
		known.x, known.upper = nil, bracket.Inf
	}
	if report.Point != nil && report.Point.Feasible {
		x := p.Point(valuesOf(proof.Proof.Point, len(g.model.Variables)))
		if checked := p.Check(x); checked.Residual <= tolerance.PointViolation {
			checked.Objective = exact.Float(report.Point.Objective.Exact)
			g.keep(x, checked)
		}
	}
}

// valuesOf rounds a point that the checker has accepted. Its nodes count from 1, the constant first.
func valuesOf(point *certificate.Point, variables int) []float64 {
	x, values := make([]*big.Rat, variables+2), make([]float64, variables)
	x[1] = big.NewRat(1, 1)
	for _, patch := range point.Patches {
		for _, t := range patch.Values {
			ratio, _ := t.Value.Rat() // The checker has read it.
			x[t.Node] = exact.Mul(ratio, x[patch.Separator])
			values[t.Node-2] = exact.Float(x[t.Node])
		}
	}
	return values
}
