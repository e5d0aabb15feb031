// Package gate stands between the engines and the result. It checks a claim's point in the user's own
// model, tries to refute its bound, and asks for an exact proof where the size allows. What fails is
// replaced by what was proved. docs/methods.md says what each status then promises.
package gate

import (
	"context"
	"math"
	"sync"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/limit"
	"cliquelab/solver/internal/rational"
	"cliquelab/solver/internal/subproblem"
)

// Gate judges the claims of one run. It keeps what it has learnt of the problem from one to the next.
type Gate struct {
	table *subproblem.Table
	// solveAgain is nil in a second solve.
	solveAgain SolveAgain
	// written is the model in its exact numbers, once they have been needed.
	written *rational.Model
	// traits is nil until it is needed.
	*traits
	readTraits func() *traits
	known      evidence
	asked      [questions]int
	// askedAt is the value from which a bound was last sought.
	askedAt float64
}

// New returns the gate of the problem in a table. Where a ray may hide and no exact proof is
// demanded, it forbids the engines a bound that they have not checked.
func New(t *subproblem.Table, solveAgain SolveAgain) *Gate {
	read := sync.OnceValue(func() *traits { return traitsOf(t) })
	t.AllowsUnverified = func() bool { return read() == nil || !read().mayHideRay() || read().tiny }
	g := &Gate{table: t, solveAgain: solveAgain, readTraits: read, askedAt: math.NaN(), known: evidence{lower: -bracket.Inf, relaxed: -bracket.Inf, upper: bracket.Inf}}
	if t.Problem.N <= provedNodes && g.read() && g.illScaled {
		g.readExactly(t.Limited) // A long search must not use up the time that this takes.
	}
	return g
}

// readExactly fetches the model's exact numbers, and reports false if ctx ends first. No claim about an
// ill-scaled model passes without them.
func (g *Gate) readExactly(ctx context.Context) bool {
	if g.written == nil {
		g.written, _ = g.table.Problem.RationalWithin(ctx)
	}
	return g.written != nil
}

// Pass turns what the engines claim into what may be said. Its work is counted. Once limited ends it
// splits no more cases, and it stops a moment later or when ctx ends.
func (g *Gate) Pass(ctx, limited context.Context, whole *claim.Claim) {
	g.pass(ctx, limited, whole, true)
}

func (g *Gate) pass(ctx, limited context.Context, whole *claim.Claim, last bool) {
	whole.Check(g.table.Problem, g.table.CrossCheck)
	// A large matrix form that checked dual points have closed is not worth writing as a model.
	plain := whole.X != nil && whole.Etas[bracket.QOP].Settled() && !whole.Unverified
	if p := g.table.Problem; plain && p.N > provedNodes && !p.Lifted() || !g.read() {
		return
	}
	ctx, release := limit.Overtime(ctx, limited)
	defer release()
	point := whole.Values
	if g.illScaled || g.cancels(point) {
		g.readExactly(ctx)
	}
	if g.illScaled && g.written == nil {
		whole.Stopped, whole.Cause = true, limit.Why(limited)
		whole.Withdraw(whole.Cause, true)
		return
	}
	g.recheck(whole)
	g.probe(ctx, whole)
	g.recentre(limited, whole, point, last)
	if g.wantsProof(whole) {
		g.prove(ctx, func() bool { return limited.Err() != nil }, whole)
		if limited.Err() != nil {
			whole.Stopped, whole.Cause = true, limit.Why(limited)
		}
	}
	if cause := g.objection(whole); cause != "" {
		whole.Withdraw(cause, g.rulesOut(whole))
	}
	if !whole.Etas[bracket.QOP].Settled() {
		g.known.lower = max(g.known.lower, g.obviousBound())
	}
	g.known.improve(whole, g.table.CrossCheck && !whole.Withdrawn)
	whole.ByTolerance = whole.X != nil && (whole.Loosened && !whole.ByGate || above(g.known.lower, whole.Etas[bracket.QOP].One.Upper))
}

// Rescue reports whether the gate's own solve closes a claim that the search has not closed soon. It tries
// only where that does better than a long search: on a model that is ill-scaled, and not large.
func (g *Gate) Rescue(ctx, limited context.Context, soFar func() *claim.Claim) bool {
	if g.table.Problem.N > provedNodes || !g.read() || !g.illScaled || !g.small && !g.provable {
		return false
	}
	whole := soFar()
	g.pass(ctx, limited, whole, false)
	return whole.Etas[bracket.QOP].Settled()
}

// Peek is Pass for a provisional claim. It leaves no trace on the gate.
func (g *Gate) Peek(ctx, limited context.Context, whole *claim.Claim) {
	aside := *g
	aside.pass(ctx, limited, whole, false)
}

// objection completes "unknown, because ..." for a claim that must be withdrawn, or is empty.
func (g *Gate) objection(whole *claim.Claim) string {
	const floats = "rounding misled the floating-point solve: "
	best, known := whole.Etas[bracket.QOP], &g.known
	for _, eta := range whole.Etas {
		if above(eta.Bound(), known.upper) {
			return floats + "a feasible point lies beyond its bound"
		}
	}
	switch {
	case g.rulesOut(whole):
		return floats + "exact arithmetic rules out the value that it found"
	case above(known.relaxed, whole.Etas[bracket.DNN].One.Upper) && !g.roundedData():
		return floats + "exact arithmetic rules out the DNN value that it found"
	case !g.demandsProof(whole):
	case best.One.Upper == -bracket.Inf && known.upper > -bracket.Inf:
		return "the objective seems to improve without limit, but no ray passed the exact check"
	case best.One.Lower == bracket.Inf && known.lower < bracket.Inf:
		return "the constraints seem to contradict each other, but no proof of that passed the exact check"
	case g.curved && known.lower > -bracket.Inf:
		// No ray was missed. The exact search is too slow on curved rows to be owed the last digits.
	case above(best.Bound(), known.lower):
		return "the bound found in floating point did not pass the exact check"
	}
	return ""
}

// rulesOut reports whether the proved bound excludes the claim's best value.
func (g *Gate) rulesOut(whole *claim.Claim) bool {
	return g.excludes(whole.Etas[bracket.QOP].One.Upper)
}

// excludes reports whether the proved bound lies beyond a value. Rounded data may have no exact solution, so
// there a point that passes the tolerance stands.
func (g *Gate) excludes(value float64) bool {
	return above(g.known.lower, value) && (math.IsInf(value, 0) || !g.roundedData())
}

func above(a, b float64) bool { return a > b && !bracket.Agree(a, b) }
