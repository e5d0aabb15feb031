package gate

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/decimal"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/subproblem"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/internal/tree"
	"cliquelab/solver/qop"
)

// The sizes that the gate can afford.
const (
	// Up to tinyVariables the exact search is expected to finish, and up to smallVariables it is tried.
	tinyVariables, smallVariables = 8, 12
	// Up to provedNodes, in cliques that are not large, a proof that splits no cases is tried.
	provedNodes = 200
	// Beyond probedNodes, writing a matrix form as a model would cost a good part of its solve.
	probedNodes = 2000
	// Up to exactTerms numbers, a model can be read, moved and evaluated in rationals within the overtime.
	exactTerms = 60_000
)

// traits are what decides how far the floating-point engines are trusted on a model.
type traits struct {
	model                 *bags.Model
	tiny, small, provable bool
	// terms counts the numbers of the model.
	terms int
	// wide says that its numbers differ widely in size, and illScaled that it also has at most provedNodes.
	wide, illScaled bool
	// open says that the bounds and the linear rows leave some variable without a finite range.
	open bool
	// curved says that a row is quadratic, and more than a complementarity or x² = x.
	curved bool
}

// traitsOf returns nil for a problem beyond the gate's reach.
func traitsOf(table *subproblem.Table) *traits {
	p := table.Problem
	if p.N > probedNodes && !p.Lifted() {
		return nil
	}
	user := p.Model()
	t := &traits{model: bags.NewModel(user)}
	t.open = slices.ContainsFunc(t.model.Implied, bags.Range.Unbounded)

	least, most := 1.0, 1.0
	measure := func(v float64) {
		if v != 0 && !math.IsInf(v, 0) {
			t.terms++
			least, most = min(least, math.Abs(v)), max(most, math.Abs(v))
		}
	}
	eachNumber(user.Objective, measure)
	eachConstraining(user, measure)
	if t.wide = most >= tolerance.IllScaled*least; p.N > provedNodes {
		return t
	}
	t.illScaled = t.wide
	t.provable = !slices.ContainsFunc(table.Tree.Cliques, func(c tree.Clique) bool { return len(c.Nodes) >= subproblem.LargeClique })
	t.tiny, t.small = len(user.Variables) <= tinyVariables, len(user.Variables) <= smallVariables
	t.curved = slices.ContainsFunc(t.model.Rows, func(row qop.Row) bool {
		pair := len(row.Body.Quadratic) == 1 && len(row.Body.Linear) == 0 && row.Lower == row.Body.Constant && row.Upper == row.Lower
		return len(row.Body.Quadratic) > 0 && !pair
	})
	return t
}

// mayHideRay reports whether an engine may converge on the model although it is unbounded: the slope of a
// ray can vanish in the rounding of the largest terms.
func (t *traits) mayHideRay() bool { return t.open && t.wide }

// read reports whether the model is within the gate's reach, and then makes its traits known.
func (g *Gate) read() bool {
	g.traits = g.readTraits()
	return g.traits != nil
}

// roundedData reports whether the model has an equality, and a number in a row or a bound that may have been
// cut short, as in 0.333333. Together they can rule out every point, though the model's author meant one.
func (g *Gate) roundedData() bool {
	const decimals = 5
	m, rounded := g.table.Problem.Model(), false
	if !slices.ContainsFunc(m.Rows, func(r qop.Row) bool { return r.Lower == r.Upper }) &&
		!slices.ContainsFunc(m.Variables, func(v qop.Variable) bool { return v.Lower == v.Upper }) {
		return false
	}
	eachConstraining(m, func(v float64) {
		if !rounded && v != math.Trunc(v) {
			_, fraction, _ := strings.Cut(strconv.FormatFloat(v, 'f', -1, 64), ".")
			rounded = len(fraction) >= decimals && (decimal.LooksRounded(v) || exact.Typed(v) == nil)
		}
	})
	return rounded
}

// eachConstraining visits the numbers of the bounds and the rows.
func eachConstraining(m *qop.Model, visit func(float64)) {
	for _, v := range m.Variables {
		visit(v.Lower)
		visit(v.Upper)
	}
	for _, row := range m.Rows {
		eachNumber(row.Body, visit)
		visit(row.Lower)
		visit(row.Upper)
	}
}

func eachNumber(p qop.Polynomial, visit func(float64)) {
	visit(p.Constant)
	for _, t := range p.Linear {
		visit(t.Coef)
	}
	for _, t := range p.Quadratic {
		visit(t.Coef)
	}
}

// wantsProof reports whether a claim is worth an exact proof. One that is not rests on a dual point
// whose residual was charged at finite ranges of moderate size, or is too large.
func (g *Gate) wantsProof(whole *claim.Claim) bool {
	best := whole.Etas[bracket.QOP]
	switch {
	case best.One.Upper == -bracket.Inf && g.curved:
		return g.demandsProof(whole) // The way out may bend, and the prover knows only straight rays.
	case g.small:
		return g.illScaled || g.open || !best.Settled() || whole.X == nil ||
			whole.Residual > tolerance.FinestSearchGap || above(best.Bound(), g.known.upper)
	case !g.provable:
		return false
	case best.Settled():
		return whole.X == nil || whole.Unverified && g.open || above(best.Bound(), g.known.upper)
	}
	// Only cancellation keeps it open, or the engines were denied a bound that they could not check.
	return best.One.Closed() || whole.Exact || g.mayHideRay()
}

// demandsProof reports whether a claim falls unless it is proved exactly.
func (g *Gate) demandsProof(whole *claim.Claim) bool {
	if whole.Etas[bracket.QOP].One.Upper == -bracket.Inf && g.curved {
		return g.tiny && g.illScaled
	}
	return g.tiny && (g.illScaled || g.open || whole.X == nil)
}
