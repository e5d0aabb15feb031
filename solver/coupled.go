package solver

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/dnn"
	"cliquelab/solver/internal/dnn/coupled"
	"cliquelab/solver/internal/rules"
)

// The sizes, in nodes, at which a block passes from the dense engines to the sparse route.
const (
	// From sparseFrom, problem (7) is tried first if the aggregated graph has small blocks.
	sparseFrom = 24
	// Beyond chordalFrom, the convex route and the chordal bound are tried too. So they are on the
	// smaller blocks of a problem beyond sparseOnly, which has no time for many dense solves.
	chordalFrom = 300
	// Beyond sparseOnly, a sparse bound is final: the dense engines would not improve it in time.
	sparseOnly = 600
	// denseDegree is the number of objective entries per node beyond which a block counts as dense.
	denseDegree = 50
)

var sparseMethods = map[coupled.Route]string{
	coupled.None:        "termwise bound",
	coupled.BlockClique: "coupled cliques",
	coupled.Chordal:     "chordal bound",
	coupled.Edges:       "edge bound",
	coupled.Convex:      "sparse convex",
}

// solveDirectly gives a large convex block to the dense direct route if a sparse factor of it would
// fill in, and reports whether that route took it.
func (w *worker) solveDirectly(ctx context.Context, out *outcome) bool {
	if size := len(w.clique.Nodes); size <= chordalFrom || size > largestClique || w.clique.Separator < 0 || w.options.CrossCheck {
		return false
	}
	var own coupled.Problem
	own.Objective = w.tree.Sparse(w.index, &own.Problem)
	if len(own.Objective) > denseDegree*own.N || slices.Contains(own.Integer, true) || !coupled.FillsIn(ctx, &own) {
		return false
	}
	w.take()
	l := w.load(coneDNN, false)
	if l.overflow || !l.plain() {
		return false
	}
	var steps []dnn.Iteration
	solution, ok := w.engine.Direct(ctx, l.base, dnn.Options{OnIteration: func(step dnn.Iteration) { steps = append(steps, step) }})
	if ok {
		l.direct = &directSolution{solution, steps}
		w.improve(ctx, out)
	}
	return ok
}

// solveSparse solves a large sparse block without forming its matrix, and reports whether that
// settles it. If not, out may still hold a bound and a point for the dense route to improve.
func (w *worker) solveSparse(ctx context.Context, out *outcome) (settled bool) {
	size := len(w.clique.Nodes)
	if size < sparseFrom || w.clique.Separator < 0 || w.options.CrossCheck && size <= chordalFrom {
		return false
	}
	var own coupled.Problem
	own.Objective = w.tree.Sparse(w.index, &own.Problem)
	lower := w.sparseLoad(&own, coneDNN, false)
	if lower == nil && size > largestClique {
		out.doubt = "a clique below it may be unbounded, which the sparse method does not handle, and it is too large for the dense one"
	}
	if lower == nil || size <= largestClique && len(own.Objective) > denseDegree*size {
		return false
	}

	var steps []coupled.Iteration
	options := coupled.Options{BlockCliqueOnly: size <= chordalFrom && w.problem.N <= sparseOnly}
	if w.detailed() {
		options.OnIteration = func(step coupled.Iteration) { steps = append(steps, step) }
	}
	below := coupled.Solve(ctx, lower, options)
	if below.Bound == infinity {
		if loose := loosened(&lower.Problem, leeways[widestLeeway]); loose != &lower.Problem &&
			coupled.Solve(ctx, &coupled.Problem{Problem: *loose, Objective: lower.Objective}, coupled.Options{}).Bound < infinity {
			below = coupled.Outcome{Bound: -infinity, Value: infinity, Relaxed: math.NaN(), Reason: marginal}
		}
	}
	if below.Route == coupled.None && below.X == nil && size <= largestClique {
		return false
	}

	// Where the children's values differ by cone or side, the point must pay their upper sides.
	above := below
	upper := w.sparseLoad(&own, coneQOP, true)
	agreed := sameLoad(upper, lower)
	if !agreed {
		above = coupled.Outcome{Value: infinity}
		if upper != nil && below.Bound < infinity {
			above = coupled.Solve(ctx, upper, coupled.Options{BlockCliqueOnly: options.BlockCliqueOnly})
		}
	}
	worths, inherited := w.sparseWorths(&below, &above, agreed, agreed || sameLoad(w.sparseLoad(&own, coneDNN, true), lower))
	if !out.wary && !math.IsInf(below.Bound, 0) && inherited > agreement*worths[coneDNN].size() {
		out.wary = true
		return w.solveSparse(ctx, out)
	}
	out.worths = worths
	out.order()
	out.keepInRange()
	for i := 1; i < len(above.X); i++ {
		w.unit[w.clique.Nodes[i]] = above.X[i]
	}

	qop := out.worths[coneQOP]
	closed := qop.one.closed() && (qop.zero.closed() || w.clique.Separator == 0)
	if !closed && ctx.Err() == nil && size <= largestClique && (size <= sparseOnly || below.Bound == -infinity || below.Route == coupled.None) {
		if out.worths[coneDNN].settled() {
			w.note(coneDNN, sparseMethods[below.Route])
		}
		return false
	}
	out.method, out.doubt, out.rules = sparseMethods[below.Route], below.Reason, below.Rules
	covered := out.rules.CPPIsDNN() && out.rules.QOPIsCPP()
	out.tight = covered || below.Tight
	out.exact = covered && agreed && !slices.ContainsFunc(w.clique.Children, func(child int) bool { return !w.outcomes[child].exact })
	if !closed && ctx.Err() != nil {
		out.doubt, out.stopped = whyStopped(ctx), true
	}
	w.reportSparse(out, &below, steps)
	return true
}

func sameLoad(a, b *coupled.Problem) bool {
	return a != nil && slices.Equal(a.Objective, b.Objective) && slices.Equal(a.Products, b.Products)
}

// sparseLoad returns the block with one side of its children's values in one cone, or nil if a child
// may be unbounded there or a sum overflows.
func (w *worker) sparseLoad(own *coupled.Problem, cone int, upper bool) *coupled.Problem {
	loaded := coupled.Problem{Problem: own.Problem, Objective: slices.Clone(own.Objective)}
	size, errs := make([]float64, own.N), make([]float64, own.N)
	var forced []int
	for _, child := range w.clique.Children {
		node, below := w.attachmentOf(child), &w.outcomes[child].worths[cone]
		one, zero := below.one.lower, below.zero.lower
		if upper {
			one, zero = below.one.upper, below.zero.upper
		}
		switch {
		case one == -infinity || zero < 0:
			return nil
		case one == infinity:
			forced = append(forced, node)
		default:
			loaded.Objective[node].Value += one
			size[node] += math.Abs(one)
			errs[node] += below.slack
		}
	}
	for node, added := range size {
		if added > largestValue {
			return nil
		}
		entry := &loaded.Objective[node].Value
		if math.Abs(*entry) <= cancellation*added {
			*entry = 0
		}
		if !upper && errs[node] > 0 && (w.outcomes[w.index].wary || !negligible(errs[node], *entry)) {
			*entry -= errs[node]
		}
	}
	loaded.Problem = *own.WithZeros(forced...)
	return &loaded
}

// sparseWorths brackets the three values between a relaxation and a point. A chordal bound is only
// ever a lower side, so it passes for the DNN value only where the point meets it. It also
// returns the slack that the children pass on.
func (w *worker) sparseWorths(below, above *coupled.Outcome, agreed, dnnAgreed bool) (all worths, inherited float64) {
	known := worth{one: span{min(below.Bound, above.Value), above.Value}, zero: zeroOrRay}
	if below.NoRay {
		known.zero = exactly(0)
	}
	for _, child := range w.clique.Children {
		node, dnn, square := w.attachmentOf(child), &w.outcomes[child].worths[coneDNN], 1.0
		if below.Tight {
			square = below.X[node] * below.X[node]
		} else if below.Squares != nil {
			square = math.Abs(below.Squares[node])
		}
		if !w.outcomes[w.index].wary {
			known.slack += dnn.slack * square
		}
	}
	at := func(value float64) worth {
		return worth{one: exactly(value), zero: known.zero, slack: known.slack + max(0, value-below.Bound)}
	}

	all = worths{known, known, known}
	switch {
	case below.Tight && agreed:
		all = worths{at(below.Value), at(below.Value), at(below.Value)}
	case below.Tight && dnnAgreed:
		all[coneDNN] = at(below.Value)
	case below.Route == coupled.BlockClique && !math.IsNaN(below.Relaxed) && dnnAgreed && below.Bound < infinity:
		all[coneDNN] = at(min(below.Relaxed, above.Value))
	}
	if agreed && below.Rules.Has(rules.Small) {
		all[coneCPP] = all[coneDNN]
	}
	return all, known.slack
}
