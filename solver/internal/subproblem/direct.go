package subproblem

import (
	"cmp"
	"context"
	"slices"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/dnn/coupled"
	"cliquelab/solver/internal/linalg/psd"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/search"
	"cliquelab/solver/internal/search/direct"
	"cliquelab/solver/qop"
)

// solveDirect searches a large block as the model that it was before lifting, and reports whether that
// settles all three values. If not, the other routes follow, and takeDirect keeps the better of each side.
func (w *Worker) solveDirect(ctx context.Context) bool {
	out, size := w.out, w.size()
	var own coupled.Problem
	own.Objective = w.Tree.Sparse(w.index, &own.Problem)
	block := w.sparseScenario(&own, bracket.QOP, upperSide)
	discrete := len(own.Products) > 0 || slices.Contains(own.Integer, true)
	if block == nil {
		return false
	}
	offset := 0.0
	if w.clique.Separator == 0 {
		offset = w.Tree.Diagonal[0]
	}
	found := direct.New(ctx, &block.Problem, block.Objective, offset)
	// Up to ChordalFrom nodes, the dense route for convex cliques also shows its matrix and its iterates.
	if found.Convex && size <= ChordalFrom && w.solveDenseConvex(ctx) {
		return true
	}
	out.direct = found
	if size >= presearchFrom && !found.Convex && (discrete || len(own.Objective) > denseDegree*size) {
		found.Walk(ctx)
	}
	if !w.childrenClosed() {
		w.takeDirect()
		out.direct = nil // Its bound is that of the children's upper sides.
		return false
	}
	w.advanceDirect(ctx, w.Round.Relaxing)
	if !found.Convex || !out.Settled() && ctx.Err() == nil {
		return false
	}

	out.Sparse, out.Final, out.Method, out.direct = true, true, direct.ByBarrier, nil
	out.Rules = rules.HoldingSparse(ctx, &block.Problem, rules.Sparse{Objective: block.Objective, IsPSD: func(matrix []qop.Entry) bool {
		return psd.Sparse(ctx, matrix)
	}})
	out.Tight, out.Exact = true, out.Rules.Exact() && w.childrenExact() || w.infeasibleInEveryCone()
	w.note(bracket.DNN, out.Method)
	if w.detailed() {
		w.Listener.Started(w.index, nil)
	}
	if w.Listener != nil {
		w.Listener.Solved(w.index, Found{Sparse: &coupled.Outcome{Route: coupled.Convex, Iterations: found.Outcome().Iterations}})
	}
	return true
}

// advanceDirect gives the block's direct search, if it has one that is still open, so much work.
func (w *Worker) advanceDirect(ctx context.Context, work int64) {
	if found := w.out.direct; found != nil && !found.Outcome().Done && !w.out.Etas[bracket.QOP].Settled() {
		before := found.Outcome().Nodes
		if w.Round.Number == 0 {
			found.Begin(ctx, work)
		} else {
			found.Advance(ctx, work)
		}
		w.work.Regions += found.Outcome().Nodes - before
		w.Branched.Store(true)
	}
	w.takeDirect()
}

// endDirect ends a visit to a block. It lets go of a direct search that has no more to give.
func (w *Worker) endDirect() {
	w.takeDirect()
	if out := w.out; out.direct != nil && out.direct.Outcome().Done && (out.Final || out.Settled()) {
		out.direct = nil
	}
}

// takeDirect improves the block's etas and point to those of its direct search.
func (w *Worker) takeDirect() {
	out := w.out
	if out.direct == nil {
		return
	}
	found, best := out.direct.Outcome(), &out.Etas[bracket.QOP]
	if !w.childrenClosed() {
		found.Lower = -bracket.Inf
	}
	eta := bracket.Between(found.Lower, found.Upper)
	if found.Lower == found.Upper {
		eta.One = bracket.Exactly(found.Lower)
	}
	if found.X != nil {
		eta.Error += w.childErrors(bracket.DNN, func(node int) float64 { return found.X[node] * found.X[node] })
	}
	if out.direct.Convex {
		eta.Zero = bracket.Exactly(0)
	}
	if found.Upper < best.One.Upper {
		w.setPoint(found.X)
		w.note(bracket.QOP, cmp.Or(found.Method, search.MethodLocal))
	}
	if eta.Bound() > best.Bound() {
		w.note(bracket.QOP, found.Method)
	}
	for cone := range out.Etas {
		if out.Etas[cone].AtMost(eta); cone == bracket.QOP || out.direct.Convex {
			out.Etas[cone].AtLeast(eta)
		}
	}
	if !found.Done && !best.Settled() {
		out.Final = false
		return
	}
	out.Final = out.Final || len(w.children) == 0 && (out.Sparse || w.size() > LargestClique)
	if out.Settled() {
		out.Cause = ""
	}
}
