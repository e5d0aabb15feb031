// Package claim holds what a run says of the whole problem, and the checks that it passes before it
// becomes a Result.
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
}

// Of reads the claim off a table. If the run was cut short, stoppedBecause says why, and is otherwise "".
func Of(t *subproblem.Table, stoppedBecause string) *Claim {
	c := &Claim{Outcome: t.Total(), Objective: math.NaN(), Residual: math.NaN(), Stopped: stoppedBecause != ""}
	c.Cause = cmp.Or(stoppedBecause, c.Cause)
	if !math.IsInf(c.Etas[bracket.QOP].One.Upper, 0) {
		c.X = t.Point()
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
		c.Objective, c.Residual = checked.Objective, checked.Residual
		c.Names, c.Values = checked.Names, checked.Values
		for cone := range c.Etas {
			if cone == bracket.QOP || !crossCheck {
				c.Etas[cone].Revalue(best.One.Upper, value)
			}
		}
		return
	}
	c.X, *best = nil, bracket.Eta{One: bracket.Range(best.One.Lower, bracket.Inf), Error: best.Error}
}

// Sense turns a value of the matrix form into the user's, and back.
func Sense(p *qop.Problem) float64 {
	if p.Maximize() {
		return -1
	}
	return 1
}
