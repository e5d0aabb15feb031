package gate

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/prove"
	"cliquelab/solver/internal/rational"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// recheck judges the claim's point by the tests that a shift does not loosen, and gives it its exact value.
func (g *Gate) recheck(whole *claim.Claim) {
	if whole.X == nil {
		return
	}
	x := prove.ModelValues(g.table.Problem, whole.X)
	if miss := g.miss(x); miss != "" {
		whole.Withdraw(miss, true)
		return
	}
	if g.written != nil {
		whole.Objective = g.exactValue(x)
	}
	if g.small {
		g.tidy(whole, x)
	}
	claimed, value := whole.Etas[bracket.QOP].One.Upper, claim.Sense(g.table.Problem)*whole.Objective
	for cone := range whole.Etas {
		if value != claimed && (cone == bracket.QOP || !g.table.CrossCheck) {
			whole.Etas[cone].Revalue(claimed, value)
		}
	}
}

// tidy takes the coordinates that are short fractions but for their last digits to those fractions, if
// that makes the point no worse. So (x + 1)² has the minimum 0, and not 1e-32.
func (g *Gate) tidy(whole *claim.Claim, x []float64) {
	p, short := g.table.Problem, slices.Clone(x)
	for i, v := range x {
		if near := exact.Near(v, tolerance.ExactLooksRational*math.Abs(v)); near != nil {
			short[i] = exact.Float(near)
		}
	}
	if slices.Equal(short, x) {
		return
	}
	nodes := p.Point(short)
	checked := p.Check(nodes)
	if g.written != nil {
		checked.Objective = g.exactValue(short)
	}
	if sense := claim.Sense(p); checked.Residual <= whole.Residual && sense*checked.Objective <= sense*whole.Objective {
		whole.SetPoint(nodes, checked)
	}
}

// miss names a row that x breaks only because its terms are large, or is empty. A row's terms grow with a
// shift of the variables, so here each coordinate counts as IllScaled at most, and beyond that only
// for its last digits. The linear rows of a large model, and rounded data, keep the usual test.
func (g *Gate) miss(x []float64) string {
	slope := map[int]float64{}
	for k, row := range g.model.Rows {
		if len(row.Body.Quadratic) == 0 && !g.illScaled {
			continue
		}
		value, size := bags.Evaluate(row.Body, x)
		violation := max(row.Lower-value, value-row.Upper)
		if violation <= tolerance.FewRoundings*size {
			continue
		}
		near := func(i int) float64 { return min(math.Abs(x[i]), tolerance.IllScaled) }
		local, far := tolerance.ResidualFloor, 0.0
		clear(slope)
		for _, t := range row.Body.Linear {
			slope[t.Index] += t.Coef
		}
		for _, t := range row.Body.Quadratic {
			slope[t.I] += t.Coef * x[t.J]
			slope[t.J] += t.Coef * x[t.I]
			local += math.Abs(t.Coef) * near(t.I) * near(t.J) / tolerance.IllScaled
		}
		shifted := false
		for _, i := range bags.AppendVariables(nil, row.Body) {
			local, far = local+math.Abs(slope[i])*near(i), far+math.Abs(slope[i]*x[i])
			shifted = shifted || math.Abs(x[i]) > tolerance.IllScaled
		}
		if shifted && violation > tolerance.PointViolation*local+tolerance.FinestSearchGap*far+tolerance.FewRoundings*size {
			if g.roundedData() {
				return ""
			}
			name := row.Name
			if name == "" {
				name = fmt.Sprint("constraint ", k+1)
			}
			return fmt.Sprintf("the best point found misses %s by %.2g", name, violation)
		}
	}
	return ""
}

// exactValue is the objective as it was written, in the user's sense, at the decimals that a result shows.
func (g *Gate) exactValue(x []float64) float64 {
	at := make([]*big.Rat, len(x))
	for i, v := range x {
		at[i] = rational.Decimal(v)
	}
	objective := g.written.Objective
	sum := objective.Constant
	for _, t := range objective.Linear {
		sum = exact.Add(sum, exact.Mul(t.Coef, at[t.Index]))
	}
	for _, t := range objective.Quadratic {
		sum = exact.Add(sum, exact.Mul(t.Coef, exact.Mul(at[t.I], at[t.J])))
	}
	return exact.Float(sum)
}

// offer keeps a point that floating point has found, if its residual is allowed.
func (g *Gate) offer(values []float64, allowed float64) {
	p := g.table.Problem
	x := p.Point(values)
	checked := p.Check(x)
	if !(checked.Residual <= allowed) || g.miss(values) != "" {
		return
	}
	if g.written != nil {
		checked.Objective = g.exactValue(values)
	}
	g.keep(x, checked)
}

// keep takes a feasible point as evidence if it is the best so far, and is not ruled out.
func (g *Gate) keep(x []float64, checked qop.Checked) {
	value := claim.Sense(g.table.Problem) * checked.Objective
	if e := &g.known; value < e.upper && value > -bracket.Inf && !g.excludes(value) {
		e.upper, e.x, e.checked = value, x, checked
	}
}
