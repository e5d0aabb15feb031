package subproblem

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/dnn/coupled"
	"cliquelab/solver/internal/limit"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/tolerance"
)

var sparseMethods = map[coupled.Route]string{
	coupled.None:        "termwise bound",
	coupled.BlockClique: "coupled cliques",
	coupled.Chordal:     "chordal bound",
	coupled.Edges:       "edge bound",
	coupled.Convex:      "sparse convex",
}

// solveConvex gives a large convex block to the dense direct route if a sparse factor of it would
// fill in, and reports whether that route took it.
func (w *Worker) solveConvex(ctx context.Context) bool {
	var own coupled.Problem
	own.Objective = w.Tree.Sparse(w.index, &own.Problem)
	if len(own.Objective) > denseDegree*own.N || slices.Contains(own.Integer, true) || !coupled.FillsIn(ctx, &own) {
		return false
	}
	return w.solveDenseConvex(ctx)
}

func (w *Worker) solveDenseConvex(ctx context.Context) bool {
	w.readDense()
	sc := w.scenario(bracket.DNN, lowerSide)
	if sc.overflow || !sc.plain() {
		return false
	}
	var steps []dnn.Iteration
	solution, ok := w.engine.Direct(ctx, sc.base, dnn.Options{OnIteration: func(step dnn.Iteration) { steps = append(steps, step) }})
	if ok {
		sc.convex = &convexSolution{solution, steps}
		w.improve(ctx)
	}
	return ok
}

// solveSparse is the route of a large block whose matrix is never formed.
func (w *Worker) solveSparse(ctx context.Context) bool {
	out := w.out
	if !w.boundSparse(ctx) {
		return false
	}
	out.Sparse, out.Final = true, len(w.children) == 0
	for cone, value := range out.Etas {
		if value.One != bracket.Anything && (cone == bracket.QOP || value.Settled()) {
			w.note(cone, out.Method)
		}
	}
	return true
}

// resumeSparse solves a sparse block again under its children's new values, and keeps the better sides.
func (w *Worker) resumeSparse(ctx context.Context) {
	out := w.out
	known := out.Etas
	w.readPoint()
	out.Sparse = w.boundSparse(ctx) || len(w.clique.Nodes) > LargestClique
	if known[bracket.QOP].One.Upper < out.Etas[bracket.QOP].One.Upper {
		w.setPoint(w.incumbent)
	}
	for cone := range bracket.Cones {
		out.Etas[cone].AtMost(known[cone])
		out.Etas[cone].AtLeast(known[cone])
	}
	if !out.Sparse {
		out.Method = ""
		w.solveDense(ctx)
	}
}

// boundSparse solves a large sparse block without forming its matrix, and reports whether that
// settles it. If not, out may still hold a bound and a point for the dense route to improve.
func (w *Worker) boundSparse(ctx context.Context) (settled bool) {
	out, size := w.out, w.size()
	var own coupled.Problem
	own.Objective = w.Tree.Sparse(w.index, &own.Problem)
	lower := w.sparseScenario(&own, bracket.DNN, lowerSide)
	if lower == nil && size > LargestClique {
		out.Cause = "a clique below it may be unbounded, which the sparse method does not handle, and it is too large for the dense one"
	}
	if lower == nil || size <= LargestClique && len(own.Objective) > denseDegree*size {
		return false
	}

	var steps []dnn.Iteration
	options := coupled.Options{BlockCliqueOnly: size <= ChordalFrom && w.Problem.N <= SparseOnly}
	if w.detailed() {
		options.OnIteration = func(step dnn.Iteration) { steps = append(steps, step) }
	}
	below := coupled.Solve(ctx, lower, options)
	if below.Bound == bracket.Inf {
		if loose := loosened(&lower.Problem, tolerance.RoundedRows[widestRows]); loose != &lower.Problem &&
			coupled.Solve(ctx, &coupled.Problem{Problem: *loose, Objective: lower.Objective}, coupled.Options{}).Bound < bracket.Inf {
			below = coupled.Outcome{Bound: -bracket.Inf, Value: bracket.Inf, Relaxed: math.NaN(), Reason: marginal}
		}
	}
	if below.Route == coupled.None && below.X == nil && size <= LargestClique {
		return false
	}

	// Where the children's values differ by cone or side, the point must pay their upper sides.
	above := below
	upper := w.sparseScenario(&own, bracket.QOP, upperSide)
	agreed := sameScenario(upper, lower)
	if !agreed {
		above = coupled.Outcome{Value: bracket.Inf}
		if upper != nil && below.Bound < bracket.Inf {
			above = coupled.Solve(ctx, upper, coupled.Options{BlockCliqueOnly: options.BlockCliqueOnly})
		}
	}
	etas, inherited := w.sparseEtas(&below, &above, agreed, agreed || sameScenario(w.sparseScenario(&own, bracket.DNN, upperSide), lower))
	if !out.lowered && !math.IsInf(below.Bound, 0) && inherited > tolerance.Agreement*etas[bracket.DNN].Size() {
		out.lowered = true
		return w.boundSparse(ctx)
	}
	out.Etas = etas
	out.Order()
	out.keepInRange()
	w.setPoint(above.X)

	qop := out.Etas[bracket.QOP]
	closed := qop.One.Closed() && (qop.Zero.Closed() || w.clique.Separator == 0)
	if !closed && ctx.Err() == nil && size <= LargestClique && (size <= SparseOnly || below.Bound == -bracket.Inf || below.Route == coupled.None) {
		if out.Etas[bracket.DNN].Settled() {
			w.note(bracket.DNN, sparseMethods[below.Route])
		}
		return false
	}
	out.Method, out.Cause, out.Rules = sparseMethods[below.Route], below.Reason, below.Rules
	covered := out.Rules.Exact()
	out.Tight = covered || below.Tight
	out.Exact = covered && agreed && w.childrenExact() || w.infeasibleInEveryCone()
	if !closed && ctx.Err() != nil {
		out.Cause = limit.Why(ctx)
	}
	if w.detailed() {
		w.Listener.Started(w.index, nil)
		for _, step := range steps {
			w.Listener.Iterated(w.index, step)
		}
	}
	if w.Listener != nil && w.Round.Number == 0 {
		w.Listener.Solved(w.index, Found{Sparse: &below})
	}
	return true
}

func sameScenario(a, b *coupled.Problem) bool {
	return a != nil && slices.Equal(a.Objective, b.Objective) && slices.Equal(a.Products, b.Products)
}

// sparseScenario returns the block with one side of its children's values in one cone, or nil if a child
// may be unbounded there or a sum overflows.
func (w *Worker) sparseScenario(own *coupled.Problem, cone int, s side) *coupled.Problem {
	d := diagonal{Entries: make([]entry, own.N)}
	for node := range d.Entries {
		d.Entries[node] = entryOf(own.Objective[node].Value, 0)
	}
	if overflow := w.addEtas(&d, cone, s); overflow || len(d.Unbounded)+len(d.Rays) > 0 {
		return nil
	}
	block := coupled.Problem{Problem: *own.WithZeros(d.Zero...), Objective: slices.Clone(own.Objective)}
	for node, sum := range d.Entries {
		if s == lowerSide && (w.out.lowered || !negligible(sum.err, sum.value)) {
			sum.value -= sum.err
		}
		block.Objective[node].Value = sum.value
	}
	return &block
}

// sparseEtas brackets the three values between a relaxation and a point. A chordal bound is only
// ever a lower side, so it passes for the DNN value only where the point meets it. It also
// returns the error that the children pass on.
func (w *Worker) sparseEtas(below, above *coupled.Outcome, agreed, dnnAgreed bool) (all bracket.Etas, inherited float64) {
	known := bracket.Eta{One: bracket.Range(min(below.Bound, above.Value), above.Value), Zero: bracket.ZeroOrRay}
	if below.NoRay {
		known.Zero = bracket.Exactly(0)
	}
	if !w.out.lowered {
		known.Error = w.childErrors(bracket.DNN, func(node int) float64 {
			switch {
			case below.Tight:
				return below.X[node] * below.X[node]
			case below.Squares != nil:
				return below.Squares[node]
			}
			return 1
		})
	}
	at := func(value float64) bracket.Eta {
		return bracket.Eta{One: bracket.Exactly(value), Zero: known.Zero, Error: known.Error + max(0, value-below.Bound)}
	}

	all = bracket.Etas{known, known, known}
	switch {
	case below.Tight && agreed:
		all = bracket.Etas{at(below.Value), at(below.Value), at(below.Value)}
	case below.Tight && dnnAgreed:
		all[bracket.DNN] = at(below.Value)
	case below.Route == coupled.BlockClique && !math.IsNaN(below.Relaxed) && dnnAgreed && below.Bound < bracket.Inf:
		all[bracket.DNN] = at(min(below.Relaxed, above.Value))
	}
	if agreed && below.Rules.Has(rules.Small) {
		all[bracket.CPP] = all[bracket.DNN]
	}
	return all, known.Error
}
