// Package subproblem is the step of the recursion for the paper's case: given its children's etas, it
// brackets one clique's eta in each of the three cones. worker.go adds the etas, chooses the route, and calls the
// engine and the rules. It reports facts, and leaves the wording of a result to package solver.
package subproblem

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/limit"
	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/internal/tree"
	"cliquelab/solver/qop"
)

// Table holds what the recursion knows of each clique, and what its workers share. A worker writes only
// the outcome of its own clique and the unit values of that clique's nodes.
type Table struct {
	Problem  *qop.Problem
	Tree     *tree.Tree
	Outcomes []Outcome
	// Unit holds, for each node, its value in its own clique's point with the separator at 1.
	Unit []float64
	// CrossCheck computes each cone's value by its own means.
	CrossCheck bool
	Round      Round
	// Listener is nil when nobody listens.
	Listener Listener
	// OnPresearch, unless nil, hears of the first bracket on a problem that is one large clique.
	OnPresearch func(qop bracket.Eta, regions int)

	// AllowsUnverified says whether a DNN that has converged may count without a checked dual point.
	AllowsUnverified func() bool

	// Regions counts the regions of all searches, and Branched says that one ran in this round.
	Regions  atomic.Int64
	Branched atomic.Bool
	// Stopped says that a limit has cut some work short.
	Stopped atomic.Bool

	// Grace is the time past the limit in which cliques may still seek a point.
	Grace limit.Grace

	mu   sync.Mutex
	used []Use
	// Limited ends at the time limit, and stops the tests of large matrices for the rules.
	Limited context.Context
}

// NewTable decomposes a valid problem. Once the caller's context ends, no grace is given.
// limited also ends at the time limit.
func NewTable(caller, limited context.Context, p *qop.Problem, crossCheck bool) *Table {
	t := &Table{Problem: p, Tree: tree.Build(limited, p), Limited: limited, Unit: make([]float64, p.N), CrossCheck: crossCheck, Grace: limit.NewGrace(caller)}
	t.Outcomes, t.AllowsUnverified = make([]Outcome, t.Tree.Len()), func() bool { return true }
	return t
}

// Round says what one pass from the leaves to the root may spend. The first visits every clique, and the
// later ones only those that are still open. Work is counted, never timed, so rounds repeat exactly.
type Round struct {
	Number int
	// The work that a clique may spend on its DNN, its CPP and its QOP, in units of about a nanosecond.
	Relaxing, Bracketing, Branching int64
	// Presearching is the work of the search before a large DNN, in the first round only.
	Presearching int64
	// Gaps holds the gap at which each clique's search may stop, or Skipped. It is nil in the first round.
	Gaps []float64
	// Last says that the QOP of the whole has had its turn, and the other values now have theirs.
	Last bool
}

// Skipped stands in Round.Gaps for a clique that the round leaves out.
const Skipped = -1

// Visits reports whether the round solves clique c.
func (r *Round) Visits(c int) bool { return r.Gaps == nil || r.Gaps[c] != Skipped }

// CutShort reports whether the run has been told to end, and notes it for the Result.
func (t *Table) CutShort(ctx context.Context) bool {
	if ctx.Err() == nil {
		return false
	}
	t.Stopped.Store(true)
	return true
}

// Point is the way down: it scales each clique's point by the value of its separator. Components without
// the constant node stay at zero.
func (t *Table) Point() []float64 {
	x := make([]float64, t.Problem.N)
	x[0] = 1
	for c := range recursion.Down(t.Tree) {
		if clique := &t.Tree.Cliques[c]; clique.Separator >= 0 && x[clique.Separator] != 0 {
			recursion.Scale(x, t.Unit, clique.Nodes, func(a, b float64) float64 { return a * b })
		}
	}
	return x
}

// Total adds up the cliques that hang at the constant node and the components without it.
func (t *Table) Total() Outcome {
	whole := Outcome{Exact: true}
	for cone := range bracket.Cones {
		whole.Etas[cone].One = bracket.Exactly(t.Tree.Diagonal[0])
	}
	size := math.Abs(t.Tree.Diagonal[0])
	for c := range t.Outcomes {
		if whole.Unverified = whole.Unverified || t.Outcomes[c].Unverified; t.Tree.Parent(c) >= 0 {
			continue
		}
		whole.Exact = whole.Exact && t.Outcomes[c].Exact
		for cone, part := range t.Outcomes[c].Etas {
			sum := &whole.Etas[cone]
			sum.One, sum.Error = sum.One.Plus(part.One), sum.Error+part.Error
			for _, v := range [...]float64{part.One.Lower, part.One.Upper} {
				if !math.IsInf(v, 0) {
					size += math.Abs(v)
				}
			}
		}
	}
	whole.Exact = whole.Exact || whole.Etas[bracket.DNN].One.Lower == bracket.Inf
	if math.IsInf(size, 0) {
		whole.Etas, whole.Cause = bracket.Unsolved(), Overflowed
	}
	return whole
}

// SeparatorSquare is the largest square that clique c's separator has in any solution of the parent.
func (t *Table) SeparatorSquare(c int) float64 {
	unit := t.Unit[t.Tree.Cliques[c].Separator]
	square := max(unit*unit, tolerance.LeastSeparatorSquare)
	if above := t.Outcomes[t.Tree.Parent(c)].open; above != nil {
		for _, sc := range above.scenarios {
			square = max(square, sc.square(t.Tree.Attachment(c)))
		}
	}
	return min(square, tolerance.LargestEta)
}

// Used lists the methods that have served a cone, in an order that does not depend on the threads.
func (t *Table) Used(cone int) (methods []string) {
	for _, use := range t.used {
		if use.Cone == cone {
			methods = append(methods, use.Method)
		}
	}
	slices.Sort(methods)
	return slices.Compact(methods)
}
