package search

import (
	"context"
	"math"
	"math/bits"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/internal/scaled"
)

const (
	maxColumns = 30
	// enumerationWork is enough for every support of 15 columns.
	enumerationWork = 60_000_000
)

// column is a nonnegative variable. A free node has two, of opposite signs, which exclude each other.
type column struct {
	node      int
	sign      float64
	conflicts uint64
}

// knownVertex is a vertex: its support, and where its entries begin in the enumerator's store.
type knownVertex struct {
	mask  uint64
	start int
}

// enumerator visits the supports of a model, ignoring its quadratic rows and integers.
//
// The feasible set is a union of pointed polyhedra. A quadratic that is bounded below on one
// attains its minimum (Frank and Wolfe), and a minimiser of least support is the only stationary
// point of a face on which the quadratic is strictly convex. So only such faces are visited.
type enumerator struct {
	faceSolver
	model    *scaled.Model
	columns  []column
	vertices []knownVertex
	store    []number
	// first[i] is node i's first column, or -1 if the node is held at zero.
	first []int
}

// load reports whether the model is small enough. Without objective only vertices are visited.
func (e *enumerator) load(m *scaled.Model, objective scaled.Form) bool {
	e.model, e.doubt, e.work = m, false, 0
	e.vertices, e.store = e.vertices[:0], e.store[:0]
	if !e.loadColumns() {
		return false
	}
	w := e.width
	e.q, e.a = linalg.Zeros(e.q, w*w), linalg.Zeros(e.a, m.NumLinear*w)
	for _, t := range objective {
		for i := e.first[t.I]; e.belongs(i, t.I); i++ {
			for j := e.first[t.J]; e.belongs(j, t.J); j++ {
				v := t.Value * e.columns[i].sign * e.columns[j].sign
				e.q[i*w+j], e.q[j*w+i] = v, v
			}
		}
	}
	for r, row := range m.Rows[:m.NumLinear] {
		for _, t := range row.Linear {
			for c := e.first[t.Index]; e.belongs(c, t.Index); c++ {
				e.a[r*w+c] += t.Coef * e.columns[c].sign
			}
		}
	}
	return true
}

func (e *enumerator) belongs(c, node int) bool {
	return c >= 0 && c < e.width && e.columns[c].node == node
}

func (e *enumerator) loadColumns() bool {
	m := e.model
	e.columns, e.first = e.columns[:0], linalg.Zeros(e.first, m.N)
	for i := range m.N {
		c := len(e.columns)
		switch {
		case c >= maxColumns:
			return false
		case i == m.Separator || m.Zero(i):
			c = -1
		case m.Free(i):
			e.columns = append(e.columns, column{i, 1, 2 << c}, column{i, -1, 1 << c})
		default:
			e.columns = append(e.columns, column{i, 1, 0})
		}
		e.first[i] = c
	}
	for _, pair := range m.Products {
		if i, j := e.first[pair[0]], e.first[pair[1]]; i >= 0 && j >= 0 {
			e.columns[i].conflicts |= 1 << j
			e.columns[j].conflicts |= 1 << i
		}
	}
	if m.Separator != clique.NoSeparator {
		e.first[m.Separator] = len(e.columns)
	}
	e.columns = append(e.columns, column{m.Separator, 1, 0})
	e.width = len(e.columns)
	return true
}

// walk visits mask and its extensions by the allowed columns, until visit returns false. If work
// or time runs out it raises the doubt.
func (e *enumerator) walk(ctx context.Context, mask, allowed uint64, visit func(uint64, faceKind) bool) bool {
	before := e.work
	kind := e.solve(mask)
	if e.work > enumerationWork || (before>>18 != e.work>>18 && ctx.Err() != nil) {
		e.doubt = true
		return false
	}
	if kind == notConvex {
		return true
	}
	if kind != outside && !visit(mask, kind) {
		return false
	}
	for allowed != 0 {
		c := bits.TrailingZeros64(allowed)
		allowed &= allowed - 1
		if !e.walk(ctx, mask|1<<c, allowed&^e.columns[c].conflicts, visit) {
			return false
		}
	}
	return true
}

func (e *enumerator) all() uint64 { return 1<<(e.width-1) - 1 }

// points calls visit at each feasible minimiser of a face, and records the vertices.
func (e *enumerator) points(ctx context.Context, visit func()) {
	e.walk(ctx, 0, e.all(), func(mask uint64, kind faceKind) bool {
		if kind == vertex {
			e.vertices = append(e.vertices, knownVertex{mask, len(e.store)})
			e.store = append(e.store, e.z...)
		}
		visit()
		return true
	})
}

// directions does the same over the recession cone, cut by sum(d) = 1. It must follow points.
func (e *enumerator) directions(ctx context.Context, visit func(mask uint64) bool) {
	allowed := e.receding()
	if allowed == 0 || len(e.vertices) == 0 {
		return
	}
	w := e.width
	for r := w - 1; r < len(e.a); r += w {
		e.a[r] = 0
	}
	for c := range w - 1 {
		// The linear terms stay in the constant's row, which the face solver must not see.
		e.q = append(e.q, e.q[c*w+w-1])
		e.q[c*w+w-1], e.q[(w-1)*w+c] = 0, 0
		e.a = append(e.a, 1)
	}
	e.a = append(e.a, -1)
	e.walk(ctx, 0, allowed, func(mask uint64, _ faceKind) bool { return visit(mask) })
}

// receding returns the columns that may grow without limit: a row of one sign bounds all its own.
func (e *enumerator) receding() uint64 {
	allowed := e.all()
	for before := uint64(0); allowed != before; {
		before = allowed
		for r := 0; r < len(e.a); r += e.width {
			var positive, negative uint64
			for c, v := range e.a[r : r+e.width] {
				if v > 0 {
					positive |= 1 << c
				} else if v < 0 {
					negative |= 1 << c
				}
			}
			if positive&allowed == 0 || negative&allowed == 0 {
				allowed &^= positive | negative
			}
		}
	}
	return allowed
}

// excluded returns the columns that may not be positive together with those of mask.
func (e *enumerator) excluded(mask uint64) (conflicts uint64) {
	for ; mask != 0; mask &= mask - 1 {
		conflicts |= e.columns[bits.TrailingZeros64(mask)].conflicts
	}
	return conflicts
}

// slope returns v'Qd for the direction d just visited.
func (e *enumerator) slope(v knownVertex) float64 {
	var sum number
	linear := e.q[e.width*e.width:]
	for k, j := range e.support[:len(e.support)-1] {
		entry := exact(linear[j])
		for at, mask := v.start, v.mask; mask != 0; at, mask = at+1, mask&(mask-1) {
			entry = entry.plus(exact(e.q[j*e.width+bits.TrailingZeros64(mask)]), e.store[at])
		}
		sum = sum.plus(entry, e.z[k])
	}
	e.work += e.width * len(e.support)
	return e.settle(sum).value
}

// expand writes the point with the given support and entries into y.
func (e *enumerator) expand(y []float64, mask uint64, z []number) {
	clear(y)
	for at := 0; mask != 0; at, mask = at+1, mask&(mask-1) {
		c := e.columns[bits.TrailingZeros64(mask)]
		y[c.node] = c.sign * z[at].value
	}
	if e.model.Separator != clique.NoSeparator {
		y[e.model.Separator] = 1
	}
}

func (e *enumerator) mask() (mask uint64) {
	for _, c := range e.support[:len(e.support)-1] {
		mask |= 1 << c
	}
	return mask
}

// enumerate searches the model by its supports, and raises s.lower to what that proves.
func (s *Searcher) enumerate(ctx context.Context) {
	e, m := &s.enumerator, &s.model
	if !e.load(m, m.Objective) {
		return
	}
	least := math.Inf(1)
	e.points(ctx, func() {
		least = min(least, e.value.value)
		if e.value.value < s.upper {
			e.expand(s.trial, e.mask(), e.z)
			s.offerNearby(ctx, s.trial)
		}
	})
	// A quadratic is unbounded on a polyhedron just when a direction has negative curvature, or
	// none and a negative slope at some vertex (Eaves).
	e.directions(ctx, func(mask uint64) bool {
		curvature, excluded := e.settle(e.value).value, e.excluded(mask)
		if curvature > 0 {
			return true
		}
		for _, v := range e.vertices {
			if v.mask&excluded != 0 || (curvature == 0 && e.slope(v) >= 0) {
				continue
			}
			least = math.Inf(-1)
			e.expand(s.trial, v.mask, e.store[v.start:])
			// The direction is rational, so some multiple of it keeps integers whole.
			if m.Polyhedral() && !e.doubt && m.Feasible(s.trial) {
				s.setUnbounded(s.trial)
				return false
			}
		}
		return true
	})
	if !e.doubt {
		s.lower = least
	}
}

// canBePositive decides by supports whether the node can be positive, ignoring quadratic rows and integers.
func (e *enumerator) canBePositive(ctx context.Context, m *scaled.Model, node int) rules.Answer {
	if !e.load(m, nil) {
		return rules.Unsure
	}
	wanted, found := uint64(1)<<e.first[node], false
	e.points(ctx, func() { found = found || e.mask()&wanted != 0 })
	if !found {
		e.directions(ctx, func(mask uint64) bool {
			excluded := e.excluded(mask)
			for _, v := range e.vertices {
				found = found || (mask&wanted != 0 && v.mask&excluded == 0)
			}
			return !found
		})
	}
	switch {
	case e.doubt:
		return rules.Unsure
	case found:
		return rules.Yes
	}
	return rules.No
}
