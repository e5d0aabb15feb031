package subproblem

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/limit"
	"cliquelab/solver/internal/memo"
	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/internal/search"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/internal/tree"
)

// Worker is the recursion's step. It solves one clique at a time, and reuses its storage.
type Worker struct {
	visit
	ctx context.Context
	// own is the clique's problem without its children's etas.
	own clique.Problem
	// childrenAgree says that each child has one value, the same in all three cones.
	childrenAgree bool
	// instances holds the distinct instances in use; its spare capacity keeps storage for the next clique.
	instances []*instance
	// recorded holds the methods of which the table has been told.
	recorded []Use
}

// visit is the clique in hand, and the engines that work on it.
type visit struct {
	*Table
	engine   dnn.Solver
	searcher search.Searcher

	index    int
	clique   *tree.Clique
	children []child
	out      *Outcome
	// incumbent is the clique's best point from before this visit, or nil.
	incumbent []float64
	work      Work
}

// child is a subtree that hangs at a local node of the clique in hand.
type child struct {
	*Outcome
	node int
}

// NewWorker returns a step for one goroutine of one round.
func NewWorker(ctx context.Context, t *Table) *Worker {
	return &Worker{visit: visit{Table: t}, ctx: ctx}
}

// Begin takes up clique c.
func (w *Worker) Begin(c int) {
	w.index, w.clique, w.children = c, &w.Tree.Cliques[c], w.children[:0]
	w.work = Work{Methods: w.work.Methods[:0]}
}

// Add takes a child's etas. For each instance of the clique, addEtas then puts one side of them on the
// diagonal, by recursion.Diagonal.Add.
func (w *Worker) Add(c int, passed *Outcome) {
	w.children = append(w.children, child{passed, w.Tree.Attachment(c)})
}

// addEtas adds one side of the children's etas in one cone to the clique's own diagonal. It reports
// whether a sum has left the range of floating-point numbers.
func (v *visit) addEtas(d *diagonal, cone int, s side) (overflow bool) {
	for _, below := range v.children {
		eta := &below.Etas[cone]
		one, zero := eta.One.Lower, eta.Zero.Lower
		if s == upperSide {
			one, zero = eta.One.Upper, eta.Zero.Upper
		}
		d.Add(below.node, recursion.Eta[entry]{
			Value: entryOf(one, eta.Error), Infeasible: one == bracket.Inf, Unbounded: one == -bracket.Inf, Ray: zero < 0,
		}, entry.plus)
	}
	for i, e := range d.Entries {
		overflow = overflow || e.size > tolerance.LargestEta
		if math.Abs(e.value) <= tolerance.SumCancellation*e.size {
			d.Entries[i].value = 0
		}
	}
	return overflow
}

// Solve brackets the etas of the clique in hand, with the effort that the round allows.
func (w *Worker) Solve(out *Outcome) {
	if w.out = out; w.Round.Number > 0 {
		w.resume(w.ctx)
	} else {
		out.Etas = bracket.Unsolved()
		for _, route := range routes {
			if route.fits(w) && route.solve(w, w.ctx) {
				break
			}
		}
	}
	if w.takeDirect(); out.direct != nil && out.direct.Outcome().Done && (out.Final || out.Settled()) {
		out.direct = nil
	}
	if w.CutShort(w.ctx) && w.Round.Number == 0 && !out.Settled() {
		out.Cause = limit.Why(w.ctx)
	}
	w.Record(w.work)
}

// routes are tried in order on a new clique. One that fits may still decline, by returning false.
// What a route reads belongs in WriteKey.
var routes = [...]struct {
	fits  func(*Worker) bool
	solve func(*Worker, context.Context) bool
}{
	{func(w *Worker) bool { return w.ctx.Err() != nil && w.grace.Over() }, (*Worker).leaveUnsolved},
	{func(w *Worker) bool { return w.large(ChordalFrom+1) && !w.CrossCheck }, (*Worker).solveDirect},
	{func(w *Worker) bool { return w.large(ChordalFrom+1) && w.size() <= LargestClique && !w.CrossCheck }, (*Worker).solveConvex},
	{func(w *Worker) bool { return w.large(SparseFrom) && (!w.CrossCheck || w.size() > ChordalFrom) }, (*Worker).solveSparse},
	{func(w *Worker) bool { return w.large(LargeClique) && w.size() <= ChordalFrom && !w.CrossCheck }, (*Worker).solveDirect},
	{func(w *Worker) bool { return w.size() <= LargestClique }, (*Worker).solveDense},
	{func(*Worker) bool { return true }, (*Worker).refuse},
}

func (v *visit) size() int { return len(v.clique.Nodes) }

// large reports whether the clique has a separator and so many nodes, and there is time to try a route on it.
func (w *Worker) large(nodes int) bool {
	return w.size() >= nodes && w.clique.Separator >= 0 && w.ctx.Err() == nil
}

func (w *Worker) leaveUnsolved(context.Context) bool { return true }

func (w *Worker) refuse(context.Context) bool {
	w.out.Final = true
	w.out.Cause = cmp.Or(w.out.Cause, fmt.Sprintf("it has %d nodes, and the limit is %d", w.size(), LargestClique))
	return true
}

// resume carries on with a clique in a later round, on the route that it took.
func (w *Worker) resume(ctx context.Context) {
	w.advanceDirect(ctx, w.Round.Branching)
	switch {
	case w.size() > LargestClique && !w.out.Sparse:
	case ctx.Err() != nil && (w.out.Sparse || w.grace.Over()):
	case !w.out.Sparse:
		w.solveDense(ctx)
	case slices.ContainsFunc(w.clique.Children, w.Round.Visits):
		w.resumeSparse(ctx)
	}
}

// childrenExact reports whether the three values of every child are equal by argument.
func (v *visit) childrenExact() bool {
	return !slices.ContainsFunc(v.children, func(below child) bool { return !below.Exact })
}

// infeasibleInEveryCone reports whether the DNN is infeasible with the separator at 1 and has no ray at 0.
// The smaller cones then have the same two values, whatever the rules say here or below. The constant
// node is never 0, so a ray does not matter there.
func (v *visit) infeasibleInEveryCone() bool {
	eta := &v.out.Etas[bracket.DNN]
	return eta.One.Lower == bracket.Inf && (eta.Zero.Lower == 0 || v.clique.Separator == 0)
}

// setPoint stores the point of the clique in hand, if there is one.
func (v *visit) setPoint(point []float64) {
	for i := 1; i < len(point); i++ {
		v.Unit[v.clique.Nodes[i]] = point[i]
	}
}

// readPoint makes the point that the clique already has the incumbent.
func (v *visit) readPoint() {
	v.incumbent = nil
	if v.clique.Separator < 0 || math.IsInf(v.out.Etas[bracket.QOP].One.Upper, 0) {
		return
	}
	v.incumbent = append(v.incumbent, 1)
	for _, node := range v.clique.Nodes[1:] {
		v.incumbent = append(v.incumbent, v.Unit[node])
	}
}

// WriteKey appends all that the first round reads of the clique in hand: the run's settings, the
// clique's own problem, and its children's values.
func (w *Worker) WriteKey(k *memo.Key) {
	k.Ints(int(w.Round.Relaxing), int(w.Round.Presearching), w.clique.Separator)
	k.Flags(w.CrossCheck, w.Listener != nil, w.detailed(), w.Problem.N <= SparseOnly)
	var own clique.Problem
	k.Entries(w.Tree.Sparse(w.index, &own))
	k.Constraints(&own)
	k.Ints(len(w.children))
	for _, below := range w.children {
		k.Ints(below.node)
		k.Flags(below.Exact)
		for _, eta := range below.Etas {
			k.Floats(eta.One.Lower, eta.One.Upper, eta.Zero.Lower, eta.Zero.Upper, eta.Error)
		}
	}
}
