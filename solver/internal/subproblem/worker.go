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
	"cliquelab/solver/internal/recursion"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/tolerance"
)

// Worker is the recursion's step. It solves one clique at a time, and reuses its storage.
type Worker struct {
	visit
	ctx context.Context
	// own is the clique's problem without its children's etas.
	own clique.Problem
	// childrenAgree says that each child has one value, the same in all three cones.
	childrenAgree bool
	// scenarios holds the distinct scenarios in use; its spare capacity keeps storage for the next clique.
	scenarios []*scenario
	// recorded holds the methods of which the table has been told.
	recorded []Use
}

// NewWorker returns a step for one goroutine of one round.
func NewWorker(ctx context.Context, t *Table) *Worker {
	return &Worker{visit: visit{Table: t, method: t.method()}, ctx: ctx}
}

// Begin takes up clique c.
func (w *Worker) Begin(c int) {
	w.index, w.clique, w.children = c, &w.Tree.Cliques[c], w.children[:0]
	w.work = Work{Methods: w.work.Methods[:0]}
}

// Add takes a child's etas. For each scenario of the clique, addEtas then puts one side of them on the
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
		for _, route := range w.method.routes {
			if route.fits(w) && route.solve(w, w.ctx) {
				break
			}
		}
	}
	w.endDirect()
	if w.CutShort(w.ctx) && w.Round.Number == 0 && !out.Settled() {
		out.Cause = limit.Why(w.ctx)
	}
	w.Record(w.work)
}

// route is a way to solve a new clique. One that fits may still decline, by returning false.
// What a route reads belongs in WriteKey.
type route struct {
	fits  func(*Worker) bool
	solve func(*Worker, context.Context) bool
}

// routes are tried in order.
var routes = []route{
	{(*Worker).outOfTime, (*Worker).leaveUnsolved},
	{sized(ChordalFrom+1, math.MaxInt), (*Worker).solveDirect},
	{sized(ChordalFrom+1, LargestClique), (*Worker).solveConvex},
	{sized(SparseFrom, math.MaxInt), (*Worker).solveSparse},
	{sized(LargeClique, ChordalFrom), (*Worker).solveDirect},
	{(*Worker).always, (*Worker).solveDense},
}

// sized fits a clique with a separator and so many nodes, while there is time to try a route on it.
func sized(least, most int) func(*Worker) bool {
	return func(w *Worker) bool {
		return least <= w.size() && w.size() <= most && w.clique.Separator >= 0 && w.ctx.Err() == nil
	}
}

func (w *Worker) always() bool                       { return true }
func (w *Worker) outOfTime() bool                    { return w.ctx.Err() != nil && w.Grace.Over() }
func (w *Worker) leaveUnsolved(context.Context) bool { return true }

// resume carries on with a clique in a later round, on the route that it took.
func (w *Worker) resume(ctx context.Context) {
	w.advanceDirect(ctx, w.Round.Branching)
	switch {
	case w.size() > LargestClique && !w.out.Sparse:
	case ctx.Err() != nil && (w.out.Sparse || w.Grace.Over()):
	case !w.out.Sparse:
		w.solveDense(ctx)
	case slices.ContainsFunc(w.clique.Children, w.Round.Visits):
		w.resumeSparse(ctx)
	}
}

// solveDense is the usual route: it forms the clique's matrix, and gives it to the engines.
func (w *Worker) solveDense(ctx context.Context) bool {
	if w.size() > LargestClique {
		w.out.Final = true
		w.out.Cause = cmp.Or(w.out.Cause, fmt.Sprintf("it has %d nodes, and the limit is %d", w.size(), LargestClique))
		return true
	}
	w.readDense()
	w.improve(ctx)
	return true
}

// improve narrows the etas of a clique whose matrix has been formed, and tests the rules on it.
func (w *Worker) improve(ctx context.Context) {
	out, primary := w.out, w.scenario(bracket.DNN, lowerSide)
	if w.detailed() {
		w.Listener.Started(w.index, primary.problem)
	}
	if primary.overflow {
		out.Cause, out.Final = Overflowed, true
		return
	}
	w.readPoint()
	w.bracketEtas(ctx) // It gives each scenario to callEngine below, and to the searches of qop.go.
	point, searched := w.scenario(bracket.QOP, upperSide).found.point, w.scenario(w.method.factsFrom, lowerSide)
	w.setPoint(point)

	if ctx.Err() == nil || searched.found.done && w.size() < LargeClique {
		out.Rules = primary.holdingRules(searched.facts())
	}
	covered := out.Rules.Exact() && primary.plain()
	out.Exact = covered && w.childrenExact()
	out.Tight = covered || searched.found.done && bracket.Agree(primary.relaxed.Bound(), searched.found.One.Upper)
	w.method.relate(out)
	out.Exact = out.Exact || w.infeasibleInEveryCone()

	if w.Listener != nil && w.Round.Number == 0 {
		w.Listener.Solved(w.index, Found{Problem: primary.problem, Facts: searched.facts(), DNN: primary.relaxed.solution, Point: point})
	}
	w.keep()
}

// callEngine solves a DNN relaxation.
func (v *visit) callEngine(ctx context.Context, p *clique.Problem, options dnn.Options) dnn.Solution {
	if ctx.Err() != nil {
		return dnn.Solution{Value: math.NaN(), Bound: -bracket.Inf}
	}
	options.Lifted, options.Work = v.method.apart, v.Round.Relaxing
	return v.engine.Solve(ctx, p, options)
}

// holdingRules returns the exactness rules that hold for a scenario. They change only with the facts.
func (sc *scenario) holdingRules(facts rules.Facts) rules.Set {
	if !sc.rulesKnown || facts != sc.ruleFacts {
		sc.rules, sc.ruleFacts, sc.rulesKnown = rules.Holding(sc.Limited, sc.problem, facts), facts, true
	}
	return sc.rules
}
