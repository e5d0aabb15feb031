// Package verdict decides on the tree of bags whether a model's QOP, CPP and DNN values agree, and in
// which bags a gap opens. It never solves the DNN of the whole: it brackets it by small regions.
package verdict

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/chordal"
	"cliquelab/solver/internal/linalg/psd"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// A tree whose relaxation is forecast beyond wholeWork is only searched for a gap, in a part forecast at
// windowWork.
const wholeWork, windowWork = 6e9, 2e9

// The rules that make all three values equal, as clauses.
const (
	convexRule = "the objective is convex and every row is linear"
	forestRule = "the variables are binary and their graph is a forest, so the products of the bounds describe the convex hull"
)

// Verdict is what has been shown of the relaxations.
type Verdict struct {
	// DNN brackets the DNN value.
	DNN bags.Range
	// Rule, unless empty, says why the three values are equal.
	Rule string
	// Burer says that the CPP value is the QOP's, and Chordal that the DNN value is the chordal one.
	Burer, Chordal bool
	// Gaps holds, for each bag in which a gap is proved to open, how much its region gains on the point.
	Gaps map[int]float64
	// Relaxation is the chordal relaxation of the whole, or nil.
	Relaxation *chordal.Relaxation
	// Doubt completes "the DNN value is not known, because ...".
	Doubt string
}

// Decide judges a model whose best point is known. A relaxation that is already solved may be given.
func Decide(ctx context.Context, m *bags.Model, t *bags.Tree, best bags.Answer, relaxation *chordal.Relaxation) *Verdict {
	v := &Verdict{DNN: bags.Range{Lower: math.Inf(-1), Upper: best.Upper}, Rule: Rule(ctx, m, t), Burer: Burer(m), Relaxation: relaxation}
	if v.Relaxation == nil && chordal.Forecast(t) <= wholeWork && v.Rule == "" {
		v.Relaxation = chordal.Solve(ctx, m, t, chordal.Options{Near: best.X})
	}
	// A bound that the point undercuts is wrong, and nothing of that solve is used.
	if r := v.Relaxation; r != nil && !(r.Bound <= best.Upper+allowance(best.Upper)) {
		v.Relaxation = nil
	}
	switch {
	case v.Rule != "":
		v.DNN.Lower = best.Lower
	case v.Relaxation != nil:
		v.Doubt = "the regions that would settle it are too large, or their relaxations were not solved to six digits"
		v.DNN.Lower = min(v.Relaxation.Bound, best.Upper)
		if v.Chordal = losesNothing(m, t) && v.Relaxation.Value-v.Relaxation.Bound <= allowance(best.Upper); v.Chordal {
			v.DNN.Upper = max(v.DNN.Lower, min(v.Relaxation.Value, best.Upper))
		}
		newSearch(ctx, m, t, best, v).run()
	default:
		v.Doubt = "the relaxation on its bags is too large to solve"
		v.searchWindow(ctx, m, t, best)
	}
	return v
}

// Forecast is about the work of the relaxation that Decide begins with, in nanoseconds.
func Forecast(t *bags.Tree) float64 {
	if work := chordal.Forecast(t); work <= wholeWork {
		return work
	}
	return windowWork
}

func allowance(value float64) float64 { return tolerance.Agreement * max(1, math.Abs(value)) }

// searchWindow fixes all but the first bags at the point. The DNN of what is left is at least that of
// the whole, so a gap there is a gap of the whole.
func (v *Verdict) searchWindow(ctx context.Context, m *bags.Model, t *bags.Tree, best bags.Answer) {
	count := int(float64(t.Len()) * min(0.5, windowWork/chordal.Forecast(t)))
	var members, free []int
	for b := range count {
		members, free = append(members, b), append(free, t.Bags[b].Own()...)
	}
	window := fixedOutside(m, t, members, free, best.X)
	if count == 0 || !faithful(window.Model) {
		return
	}
	tree := bags.Decompose(window.Model)
	relaxation := chordal.Solve(ctx, window.Model, tree, chordal.Options{Near: window.x})
	if relaxation == nil {
		return
	}
	inner := &Verdict{DNN: bags.Range{Lower: math.Inf(-1), Upper: best.Upper}, Relaxation: relaxation}
	search := newSearch(ctx, window.Model, tree, bags.Answer{Lower: best.Lower, Upper: best.Upper, X: window.x}, inner)
	search.onlyGaps = true
	search.run()
	v.DNN.Upper, v.Gaps = inner.DNN.Upper, map[int]float64{}
	for b, gain := range inner.Gaps {
		whole := t.Len()
		for _, local := range tree.Bags[b].Own() {
			whole = min(whole, t.Owner[window.variables[local]])
		}
		v.Gaps[whole] = max(v.Gaps[whole], gain)
	}
}

// Rule returns the clause of a rule that makes the three values of a feasible model equal, or "".
func Rule(ctx context.Context, m *bags.Model, t *bags.Tree) string {
	continuous, binary := true, true
	for i, v := range m.Variables {
		if !m.Fixed(i) {
			continuous, binary = continuous && !v.Integer && !v.SemiContinuous, binary && m.Binary(i)
		}
	}
	switch {
	case binary && t.Largest() <= 2 && !slices.ContainsFunc(m.Rows, func(r qop.Row) bool { return r.Body.Degree() > 0 }):
		return forestRule
	case continuous && !slices.ContainsFunc(m.Rows, func(r qop.Row) bool { return r.Body.Degree() > 1 }) && convex(ctx, m.Objective):
		return convexRule
	}
	return ""
}

func convex(ctx context.Context, p qop.Polynomial) bool { return psd.Convex(ctx, p.Quadratic) }

// Burer reports whether Burer's rule gives cpp = qop: the rows are linear or complementarities, the
// integers are binary, and the linear rows and bounds leave a bounded set.
func Burer(m *bags.Model) bool {
	for i, v := range m.Variables {
		if !m.Fixed(i) && (v.Integer && !m.Binary(i) || math.IsInf(m.Implied[i].Reach(), 0)) {
			return false
		}
	}
	return !slices.ContainsFunc(m.Rows, func(r qop.Row) bool {
		if len(r.Body.Quadratic) == 0 {
			return false
		}
		first := r.Body.Quadratic[0]
		return len(r.Body.Linear) > 0 || r.Lower != r.Body.Constant || r.Upper != r.Body.Constant ||
			slices.ContainsFunc(r.Body.Quadratic, func(t qop.Product) bool {
				return (t.Coef > 0) != (first.Coef > 0) || m.Hull(t.I).Lower < 0 || m.Hull(t.J).Lower < 0
			})
	})
}

// faithful reports whether one cone over all of a model's variables is its DNN. Lifting gives a
// semi-continuous variable a switch, which the cones here leave out.
func faithful(m *bags.Model) bool {
	return !slices.ContainsFunc(m.Variables, func(v qop.Variable) bool { return v.SemiContinuous })
}

// lossless reports whether DNN matrices on both sides of a bag's separator always have a DNN completion.
// For a binary k and its slack s, X[i][j] = X[i][k] X[k][j] / X[k][k] + X[i][s] X[s][j] / X[s][s] is one.
func lossless(m *bags.Model, bag *bags.Bag) bool {
	return bag.Shared == 0 || bag.Shared == 1 && m.Binary(bag.Variables[0])
}

// losesNothing reports whether the chordal relaxation on a tree is the DNN.
func losesNothing(m *bags.Model, t *bags.Tree) bool {
	return faithful(m) && !slices.ContainsFunc(t.Bags, func(bag bags.Bag) bool { return !lossless(m, &bag) })
}
