// Package claim holds what a run says of the whole problem, on its way through the gate to a Result.
package claim

import (
	"cmp"
	"fmt"
	"math"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/subproblem"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// Claim is what a run says of the whole problem, in the matrix form, which minimises.
type Claim struct {
	subproblem.Outcome
	// X is the best point, by node, or nil.
	X []float64
	// These tell of X in the user's terms once it has passed Check, and are nil or NaN until then.
	Names               []string
	Values              []float64
	Objective, Residual float64
	// Stopped says that a limit cut the run short. Cause then says which.
	Stopped bool
	// GapInBag says that the DNN is proved to do better than the point within some bag.
	GapInBag bool
	// Withdrawn says that the gate has refused the engines' values, and with them those of the cliques and
	// the bags. ByGate says that a side of the QOP is the gate's own.
	Withdrawn, ByGate bool
	// ByTolerance says that rounded data, read exactly, are proved to allow no point as good as X.
	ByTolerance bool
	// Recentred says that a side comes from a second solve, which the cliques' values do not show.
	Recentred bool
}

// Of reads the claim off a table. If the run was cut short, stoppedBecause says why, and is otherwise "".
func Of(t *subproblem.Table, stoppedBecause string) *Claim {
	c := &Claim{Outcome: t.Total(), Objective: math.NaN(), Residual: math.NaN(), Stopped: stoppedBecause != ""}
	c.Cause = cmp.Or(stoppedBecause, c.Cause)
	if !math.IsInf(c.Etas[bracket.QOP].One.Upper, 0) {
		c.X = t.Point()
		for k := range t.Outcomes {
			if t.Outcomes[k].Loosened && c.X[t.Tree.Cliques[k].Separator] != 0 {
				c.Loosened = true
			}
		}
	}
	return c
}

// Check tests X against the original data, which have the last word on both its feasibility and its
// value. A point that fails is withdrawn. In a cross-check the relaxations do not take over its value.
func (c *Claim) Check(p *qop.Problem, crossCheck bool) {
	if c.X == nil {
		return
	}
	checked, best := p.Check(c.X), &c.Etas[bracket.QOP]
	value := Sense(p) * checked.Objective
	switch {
	case !(math.Abs(value) < bracket.Inf && checked.Residual < bracket.Inf):
		c.Cause = "the best point is too large for floating-point numbers"
	case checked.Residual > tolerance.PointViolation:
		c.Cause = fmt.Sprintf("the best point found violates %s by %.2g of its size", checked.Worst, checked.Residual)
	default:
		c.SetPoint(c.X, checked)
		for cone := range c.Etas {
			if cone == bracket.QOP || !crossCheck {
				c.Etas[cone].Revalue(best.One.Upper, value)
			}
		}
		return
	}
	c.X, *best = nil, bracket.Eta{One: bracket.Range(best.One.Lower, bracket.Inf), Error: best.Error}
}

// SetPoint makes a checked point the claim's.
func (c *Claim) SetPoint(x []float64, checked qop.Checked) {
	c.X, c.Names, c.Values, c.Objective, c.Residual = x, checked.Names, checked.Values, checked.Objective, checked.Residual
}

// DropPoint leaves the claim without a point.
func (c *Claim) DropPoint() {
	c.SetPoint(nil, qop.Checked{Objective: math.NaN(), Residual: math.NaN()})
}

// Withdraw takes back all three values and the verdict. The point stays, unless it is at fault.
func (c *Claim) Withdraw(cause string, withPoint bool) {
	value := c.Etas[bracket.QOP].One.Upper
	c.Etas, c.Exact, c.GapInBag, c.Recentred, c.Withdrawn = bracket.Unsolved(), false, false, false, true
	if !c.Stopped {
		c.Cause = cause
	}
	if withPoint || c.X == nil {
		c.DropPoint()
		return
	}
	for cone := range c.Etas {
		c.Etas[cone].One.Upper = value
	}
}

// Equivalence is the verdict on the whole. A gap in a bag counts whether or not the DNN value is known.
func (c *Claim) Equivalence() subproblem.Verdict {
	verdict, best := c.Outcome.Equivalence(), c.Etas[bracket.QOP]
	if !c.GapInBag || c.X == nil || c.Contradiction() != "" || verdict == subproblem.ByTheorem {
		return verdict
	}
	// The DNN's upper side is the value of a feasible matrix, so the width of its bracket does not matter.
	feasible := bracket.Eta{One: bracket.Exactly(c.Etas[bracket.DNN].One.Upper)}
	if feasible.ClearlyBelow(best.Bound()) || verdict == subproblem.Undecided && best.Bound()-feasible.One.Upper > tolerance.Agreement/2*best.Size() {
		return subproblem.ProvedGap
	}
	return verdict
}

// Sense turns a value of the matrix form into the user's, and back.
func Sense(p *qop.Problem) float64 {
	if p.Maximize() {
		return -1
	}
	return 1
}
