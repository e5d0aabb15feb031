package solver

import (
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
)

// The files explain_*.go turn the facts that the internal packages report into events, verdicts and
// sentences. Nothing in them changes a value.

// statusOf is what has been shown of the QOP.
func statusOf(whole *claim.Claim) Status {
	switch best := whole.Etas[bracket.QOP]; {
	case best.One.Lower == bracket.Inf:
		return Infeasible
	case best.One.Upper == -bracket.Inf:
		return Unbounded
	case whole.X == nil:
		return Unknown
	case best.Settled():
		return Optimal
	}
	return Gap
}

// valueOf is the number that s pins down, if it does.
func valueOf(s bracket.Span) Value {
	if bracket.Agree(s.Lower, s.Upper) {
		return Value(s.Upper)
	}
	return unknown
}

// estimateOf is the value of e, if its error is within the tolerance of a Result.
func estimateOf(e bracket.Eta) Value { return valueOf(bracket.Range(e.Bound(), e.One.Upper)) }

// intervalOf shows the sides that are known: an infinite side is a value only if both sides are.
func intervalOf(e bracket.Eta) Interval {
	in := Interval{Value(e.Bound()), Value(e.One.Upper)}
	if e.One.Closed() && !in.Upper.Finite() {
		return in
	}
	if !in.Lower.Finite() {
		in.Lower = unknown
	}
	if !in.Upper.Finite() {
		in.Upper = unknown
	}
	return in
}
