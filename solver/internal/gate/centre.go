package gate

import (
	"context"
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/limit"
	"cliquelab/solver/internal/rational"
	"cliquelab/solver/internal/refine"
	"cliquelab/solver/internal/subproblem"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// recentre solves a model again with its origin at a point, if that lies far out and a value is
// open. The large terms then cancel exactly, before any engine sees them. Moving the origin changes none
// of the three values, so the claim takes the sides that it lacks, and is then judged like any other.
func (g *Gate) recentre(ctx context.Context, whole *claim.Claim, point []float64) {
	p := g.table.Problem
	if !g.farOut(whole, point) || g.table.CrossCheck || ctx.Err() != nil {
		return
	}
	centre := slices.Clone(point)
	for i, v := range centre {
		if centre[i] = math.Round(v); math.Abs(v) < farCentre || p.Model().Variables[i].SemiContinuous {
			centre[i] = 0
		}
	}
	written, err := p.RationalWithin(ctx)
	if err != nil {
		whole.Stopped, whole.Cause = true, limit.Why(ctx)
		return
	}
	moved := translated(p.Model(), written, centre)
	lifted, err := qop.Lift(moved)
	if err != nil {
		return
	}
	t := subproblem.NewTable(ctx, ctx, lifted, false)
	rounds := refine.Rounds{
		Table: t, Threads: 1, NewStep: func(ctx context.Context) refine.Step { return subproblem.NewWorker(ctx, t) },
		Between: func(bracket.Eta, int, bool) {}, Rescue: func() bool { return true },
	}
	if err := rounds.Run(ctx); ctx.Err() != nil {
		whole.Stopped, whole.Cause = true, limit.Why(ctx)
		return
	} else if err != nil {
		return
	}
	again := claim.Of(t, "")
	if again.Check(lifted, false); again.X == nil || again.Contradiction() != "" {
		return
	}
	for i := range centre {
		centre[i] += again.Values[i]
	}
	g.offer(centre, tolerance.PointViolation)
	// A row that has become x² = x is lifted as a binary, which has a tighter relaxation.
	sameCones := slices.EqualFunc(bags.NewModel(moved).Variables, g.model.Variables, func(a, b qop.Variable) bool { return a.Integer == b.Integer })
	for cone, eta := range again.Etas {
		own := &whole.Etas[cone]
		if own.Settled() || cone != bracket.QOP && !sameCones || above(eta.Bound(), own.One.Upper) || above(own.Bound(), eta.One.Upper) {
			continue
		}
		if cone != bracket.QOP {
			own.AtMost(eta)
		}
		own.AtLeast(eta)
		whole.Recentred, whole.Unverified = true, whole.Unverified || again.Unverified
	}
}

// farCentre is the size from which a coordinate is moved to 0.
const farCentre = 100

// farOut reports whether a lifted model of moderate size has an open value, and a point far from 0.
func (g *Gate) farOut(whole *claim.Claim, point []float64) bool {
	settled := whole.Etas[bracket.QOP].Settled() && whole.Etas[bracket.DNN].Settled()
	return g.provable && g.table.Problem.Lifted() && !settled &&
		slices.ContainsFunc(point, func(v float64) bool { return math.Abs(v) >= farCentre })
}

// translated returns the model in y = x - centre. Each of its numbers is computed exactly and rounded once.
func translated(m *qop.Model, written *rational.Model, centre []float64) *qop.Model {
	at := make([]*big.Rat, len(centre))
	for i, v := range centre {
		at[i] = new(big.Rat).SetFloat64(v)
	}
	side := func(end, less *big.Rat, absent float64) float64 {
		if end == nil {
			return absent
		}
		return exact.Float(exact.Sub(end, less))
	}
	// move returns a polynomial without its constant, and that constant.
	move := func(p rational.Polynomial) (qop.Polynomial, *big.Rat) {
		var b qop.Builder
		var slope []exact.Term
		constant := p.Constant
		for _, t := range p.Linear {
			constant, slope = exact.Add(constant, exact.Mul(t.Coef, at[t.Index])), append(slope, exact.Term{Index: t.Index, Value: t.Coef})
		}
		for _, t := range p.Quadratic {
			alongI := exact.Mul(t.Coef, at[t.J])
			constant = exact.Add(constant, exact.Mul(alongI, at[t.I]))
			slope = append(slope, exact.Term{Index: t.I, Value: alongI}, exact.Term{Index: t.J, Value: exact.Mul(t.Coef, at[t.I])})
			b.AddProduct(t.I, t.J, exact.Float(t.Coef))
		}
		for _, t := range exact.NewVector(slope...) {
			b.AddLinear(t.Index, exact.Float(t.Value))
		}
		return b.Polynomial(), constant
	}
	moved := &qop.Model{Maximize: m.Maximize, Variables: slices.Clone(m.Variables), Rows: slices.Clone(m.Rows)}
	objective, constant := move(written.Objective)
	moved.Objective, moved.Objective.Constant = objective, exact.Float(constant)
	for i, v := range written.Variables {
		own := &moved.Variables[i]
		own.Lower, own.Upper = side(v.Lower, at[i], own.Lower), side(v.Upper, at[i], own.Upper)
	}
	for k, row := range written.Rows {
		own := &moved.Rows[k]
		own.Body, constant = move(row.Body)
		own.Lower, own.Upper = side(row.Lower, constant, own.Lower), side(row.Upper, constant, own.Upper)
	}
	return moved
}
