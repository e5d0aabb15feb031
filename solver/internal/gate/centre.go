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
	"cliquelab/solver/internal/prove"
	"cliquelab/solver/internal/rational"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// SolveAgain solves another problem by the engines, and returns nil if that fails. A brief solve ends after a
// few rounds of search.
type SolveAgain func(p *qop.Problem, brief bool) *claim.Claim

// recentre solves a model again with its origin at a point, if that lies far out and a value is
// open. The large terms then cancel exactly, before any engine sees them. Moving the origin changes none
// of the three values, so the claim takes the sides that it lacks, and is then judged like any other.
// The solve is brief where the prover comes after it, and for any claim but the last.
func (g *Gate) recentre(ctx context.Context, whole *claim.Claim, point []float64, last bool) {
	p, open := g.table.Problem, !whole.Etas[bracket.QOP].Settled()
	brief := !last || !open || g.small && g.provable
	if !g.farOut(point) || ctx.Err() != nil || brief && !g.provable || !open && whole.Etas[bracket.DNN].Settled() {
		return
	}
	centre := slices.Clone(point)
	for i, v := range centre {
		if centre[i] = math.Round(v); math.Abs(v) < tolerance.FarCentre || p.Model().Variables[i].SemiContinuous {
			centre[i] = 0
		}
	}
	if !g.readExactly(ctx) {
		whole.Stopped, whole.Cause = true, limit.Why(ctx)
		return
	}
	moved := translated(p.Model(), g.written, centre)
	lifted, err := qop.Lift(moved)
	if err != nil {
		return
	}
	again := g.solveAgain(lifted, brief)
	if ctx.Err() != nil {
		whole.Stopped, whole.Cause = true, limit.Why(ctx)
	}
	if again == nil || again.X == nil || again.Contradiction() != "" {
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

// farOut reports whether a point is far from 0, in a model that can be moved there.
func (g *Gate) farOut(point []float64) bool {
	return g.solveAgain != nil && g.table.Problem.Lifted() && !g.table.CrossCheck && g.terms <= exactTerms &&
		slices.ContainsFunc(point, func(v float64) bool { return math.Abs(v) >= tolerance.FarCentre })
}

// cancels reports whether the objective's terms at a point are so large that their rounding shows in its value.
func (g *Gate) cancels(point []float64) bool {
	if point == nil || g.terms > exactTerms {
		return false
	}
	value, size := bags.Evaluate(g.model.Objective, point)
	return size > tolerance.Cancelling*max(1, math.Abs(value))
}

// TakesOver reports whether the search should end because cancellation keeps it from closing. Pass then
// solves the model again, centred at the claim's point.
func (g *Gate) TakesOver(soFar func() *claim.Claim) bool {
	if !g.table.Problem.Lifted() || !g.read() || !g.wide || g.provable {
		return false
	}
	whole := soFar()
	point := prove.ModelValues(g.table.Problem, whole.X)
	return !whole.Etas[bracket.QOP].Settled() && g.farOut(point) && g.cancels(point)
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
