package verdict

import (
	"iter"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/chordal"
	"cliquelab/solver/qop"
)

// nearby is how far a narrowed variable may move, in units of the largest value in its bags.
const nearby = 4

// window is a model whose DNN solutions extend to the user's model, with the same gain on the point.
type window struct {
	// Part leads to the user's variables.
	bags.Part
	x    []float64
	tree *bags.Tree
	// relaxation is the chordal one, or nil.
	relaxation *chordal.Relaxation
	// share is the window's part of the tolerance and of the work.
	share float64
	// onlyGaps says that no bound carries over, as where the user's model has further DNN solutions.
	onlyGaps bool
}

func every(n int) []int {
	list := make([]int, n)
	for k := range list {
		list[k] = k
	}
	return list
}

// undominated is the model without its dominated variables, which has the same DNN value. It mostly falls
// into many small trees. The point moves to those variables' bounds, which keeps it feasible.
func undominated(m *bags.Model, x []float64) window {
	domains, rows := m.Dominance()
	var free []int
	x = slices.Clone(x)
	for v, domain := range domains {
		if domain.Lower == domain.Upper && !domain.SemiContinuous {
			x[v] = domain.Lower
		} else {
			free = append(free, v)
		}
	}
	p := m.Part(rows, free, x, m.Objective)
	return window{Part: p, x: p.Of(x), tree: bags.Decompose(p.Model), share: 1}
}

// windows yields w itself or, if that is too large, runs of its bags. A run ends with a tree of the forest,
// unless that tree alone is too large.
func (w window) windows() iter.Seq[window] {
	return func(yield func(window) bool) {
		total := chordal.Forecast(w.tree)
		if total <= wholeWork || w.relaxation != nil {
			if w.tree.Len() > 0 {
				yield(w)
			}
			return
		}
		holders, cuts := w.tree.Holders(), w.tree.Cuts()
		from, work := 0, 0.0
		for k, end := range cuts[1:] {
			mustCut := chordal.Work(w.tree.Bags[cuts[k]:end]...) > wholeWork
			for b := cuts[k]; b < end; b++ {
				work += chordal.Work(w.tree.Bags[b])
				if full := work >= windowWork && (mustCut || b+1 == end); !full && b+1 < w.tree.Len() {
					continue
				}
				// No bound is sought where the work cannot reach the last window.
				inner := w.between(from, b+1, holders, work/total)
				if inner.onlyGaps = inner.onlyGaps || total > mostWork; !yield(inner) {
					return
				}
				from, work = b+1, 0
			}
		}
	}
}

// between fixes at the point every variable that a bag outside a run holds.
func (w window) between(from, to int, holders [][]int, share float64) window {
	var members, free []int
	cut := false
	for b := from; b < to; b++ {
		members, cut = append(members, b), cut || w.tree.Parent(b) >= to
		for _, v := range w.tree.Bags[b].Own() {
			if holders[v][0] >= from {
				free = append(free, v)
			} else {
				cut = true
			}
		}
	}
	p := w.fixedOutside(members, free)
	inner := window{Part: p, x: p.Of(w.x), tree: bags.Decompose(p.Model), share: share, onlyGaps: cut}
	for k, v := range p.Whole {
		p.Whole[k] = w.Whole[v]
	}
	return inner
}

// part takes the rows of some bags and an objective, and fixes at the point all variables but the free ones.
func (w window) part(members, free []int, objective qop.Polynomial) bags.Part {
	var rows []int
	for _, b := range members {
		rows = append(rows, w.tree.Bags[b].Rows...)
	}
	return w.Model.Part(rows, free, w.x, objective)
}

// fixedOutside is the model with all but the free variables held at the point. Every bag with a free variable
// is a member. A DNN solution of the part extends to one of the whole, with the same gain on the point. A
// curved row that becomes linear gains products, which only makes that solution more constrained.
func (w window) fixedOutside(members, free []int) bags.Part {
	var cost qop.Builder
	for _, b := range members {
		cost.Add(w.tree.Bags[b].Cost, 1)
	}
	p := w.part(members, free, cost.Polynomial())
	p.Objective.Constant = 0
	return p
}

// narrowed brings far bounds near the point, and then cuts big coefficients of binary variables down to
// what those bounds need. Each old slack is a nonnegative sum of new ones, so the DNN only loses solutions.
func (w window) narrowed() (narrower window, differs bool) {
	sizes := make([]float64, len(w.x))
	for b := range w.tree.Bags {
		size := 1.0
		for _, v := range w.tree.Bags[b].Variables {
			size = max(size, math.Abs(w.x[v]))
		}
		for _, v := range w.tree.Bags[b].Variables {
			sizes[v] = max(sizes[v], size)
		}
	}
	box := &bags.Model{Model: qop.Model{Variables: slices.Clone(w.Variables), Rows: slices.Clone(w.Rows), Objective: w.Objective}}
	for v, at := range w.x {
		if domain, room := &box.Variables[v], nearby*sizes[v]; !domain.SemiContinuous {
			domain.Lower, domain.Upper = max(domain.Lower, math.Floor(at-room)), min(domain.Upper, math.Ceil(at+room))
			differs = differs || *domain != w.Variables[v]
		}
	}
	for k := range box.Rows {
		differs = tighten(box, &box.Rows[k]) || differs
	}
	if differs {
		w.Model, w.relaxation, w.onlyGaps = bags.NewModel(&box.Model), nil, true
	}
	return w, differs
}

// tighten takes from a linear inequality the room that a binary variable gives beyond all use.
func tighten(box *bags.Model, row *qop.Row) (changed bool) {
	sign, side := 1.0, &row.Upper
	if math.IsInf(row.Upper, 0) {
		sign, side = -1, &row.Lower
	}
	if len(row.Body.Quadratic) > 0 || !math.IsInf(row.Upper-row.Lower, 0) {
		return false
	}
	excess := sign * (row.Body.Constant - *side)
	for _, t := range row.Body.Linear {
		excess += box.Hull(t.Index).Times(sign * t.Coef).Upper
	}
	for k, t := range row.Body.Linear {
		// Twice the excess leaves the rounding of these sums far behind.
		if !box.Binary(t.Index) || !(excess > 0 && math.Abs(t.Coef) > 2*nearby*excess) {
			continue
		}
		pressing := box.Variables[t.Index].Lower
		if sign*t.Coef > 0 {
			pressing++
		}
		row.Body.Linear, changed = slices.Clone(row.Body.Linear), true
		row.Body.Linear[k].Coef = math.Copysign(2*excess, t.Coef)
		*side = (*side - t.Coef*pressing) + row.Body.Linear[k].Coef*pressing
	}
	return changed
}
