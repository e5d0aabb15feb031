package gate

import (
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/prove"
	"cliquelab/solver/qop"
)

// evidence is what the gate itself has shown, in the matrix form's sense.
type evidence struct {
	// lower is proved for the QOP, and relaxed for the DNN too.
	lower, relaxed float64
	// upper is the value of x, or minus infinity along a checked ray.
	upper float64
	// x is a point by node, or nil, and checked is what the user's model says of it.
	x       []float64
	checked qop.Checked
}

// bestPoint returns the better of the claim's point and the gate's, by variable. It is nil if neither
// has one, or if the only one is ruled out.
func (g *Gate) bestPoint(whole *claim.Claim) []float64 {
	if whole.X == nil || g.rulesOut(whole) || g.known.x != nil && above(whole.Etas[bracket.QOP].One.Upper, g.known.upper) {
		return prove.ModelValues(g.table.Problem, g.known.x)
	}
	return prove.ModelValues(g.table.Problem, whole.X)
}

// improve closes what a claim has left open. A settled value keeps its digits. With alone, the
// relaxations take nothing.
func (e *evidence) improve(whole *claim.Claim, alone bool) {
	best := &whole.Etas[bracket.QOP]
	if !best.Settled() && e.upper < best.One.Upper {
		whole.SetPoint(e.x, e.checked)
		if whole.ByGate = true; e.upper == -bracket.Inf {
			whole.DropPoint()
		}
		for cone := range whole.Etas {
			if eta := &whole.Etas[cone]; cone == bracket.QOP || !alone && (!eta.Settled() || e.upper == -bracket.Inf) {
				*eta = bracket.Eta{One: bracket.Range(min(eta.Bound(), e.upper), min(eta.One.Upper, e.upper)), Zero: eta.Zero}
			}
		}
	}
	e.raise(whole, alone)
}

func (e *evidence) raise(whole *claim.Claim, alone bool) {
	for cone := range whole.Etas {
		eta, proved := &whole.Etas[cone], e.lower
		if cone != bracket.QOP {
			proved = e.relaxed
		}
		if eta.Settled() || proved <= eta.Bound() || above(proved, eta.One.Upper) || alone && cone != bracket.QOP {
			continue
		}
		// A bound that agrees with the upper side is that value, with an error.
		eta.One.Lower, eta.Error = min(proved, eta.One.Upper), 0
		if eta.Settled() && !eta.One.Closed() {
			eta.One.Lower, eta.Error = eta.One.Upper, eta.One.Upper-proved
		}
		whole.ByGate = whole.ByGate || cone == bracket.QOP
	}
	whole.Exact = whole.Exact || whole.Etas[bracket.DNN].One.Lower == bracket.Inf
}
