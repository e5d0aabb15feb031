package gate

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/search/direct"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// The probe makes probeSweeps. It leaves out an objective beyond probedTerms, which it could not index in the overtime.
const probeSweeps, probedTerms = 3, 500_000

// probe tries to refute a bound in linear time. It moves one variable at a time to its best value, in
// the user's own numbers, and checks the direction of a point that has run far out as a ray.
func (g *Gate) probe(ctx context.Context, whole *claim.Claim) {
	p, best := g.table.Problem, whole.Etas[bracket.QOP]
	if whole.X == nil {
		g.offer(g.filledRows(), 0)
	}
	x := g.bestPoint(whole)
	if x == nil || best.One.Upper == -bracket.Inf || len(g.model.Objective.Quadratic) > probedTerms {
		return
	}
	walk := newWalk(g.model, x)
	for sweep := 0; sweep < probeSweeps && walk.sweep(ctx); sweep++ {
		// A point that has run off is of use only against a bound.
		value := claim.Sense(p) * p.Check(p.Point(walk.x)).Objective
		if above(best.Bound(), value) || above(best.One.Upper, value) && !walk.ranOff {
			g.offer(walk.x, tolerance.PointViolation)
		}
	}
	// A small model gets its ray from the prover, which also checks the point that it starts from.
	if !g.small && p.N <= probedNodes && (walk.ranOff || best.Bound() == -bracket.Inf) && exact.Escapes(p, p.Point(walk.x)) {
		g.known.upper = -bracket.Inf
	}
}

// filledRows is a guess at a point, in linear time. From the point within the bounds that is nearest to 0, it
// meets each linear row in turn by moving its first variables as far as they may go. On a simplex that is a vertex.
func (g *Gate) filledRows() []float64 {
	x := g.model.NearestOrigin()
	for _, row := range g.model.Rows {
		if len(row.Body.Quadratic) > 0 {
			continue
		}
		value, _ := bags.Evaluate(row.Body, x)
		missing := min(max(value, row.Lower), row.Upper) - value
		for _, t := range row.Body.Linear {
			if missing == 0 {
				break
			}
			r := g.model.Implied[t.Index]
			moved := min(max(x[t.Index]+missing/t.Coef, r.Lower), r.Upper)
			if g.model.Variables[t.Index].Integer {
				moved = math.Round(moved)
			}
			x[t.Index], missing = moved, missing-t.Coef*(moved-x[t.Index])
		}
	}
	return x
}

// obviousBound takes each term at its worst over the ranges that the rows imply.
func (g *Gate) obviousBound() float64 {
	m := g.model.Model
	m.Variables = slices.Clone(m.Variables)
	for i, r := range g.model.Implied {
		m.Variables[i].Lower, m.Variables[i].Upper = r.Lower, r.Upper
	}
	return direct.ObviousBound(m)
}

// walk is a descent along the axes that makes no row worse.
type walk struct {
	*bags.Model
	x []float64
	// value and size are those of each row at x.
	value, size []float64
	// terms lists, for each variable, the terms that hold it: the objective's first, then row by row.
	terms [][]term
	// ranOff says that a variable met nothing to stop it.
	ranOff bool
}

// term is coef times a variable times another, which is -1 in a linear term. Row -1 is the objective.
type term struct {
	row, other int32
	coef       float64
}

func newWalk(m *bags.Model, x []float64) *walk {
	w := &walk{Model: m, x: x, value: make([]float64, len(m.Rows)), size: make([]float64, len(m.Rows)), terms: make([][]term, len(x))}
	index := func(row int, p qop.Polynomial) {
		for _, t := range p.Linear {
			w.terms[t.Index] = append(w.terms[t.Index], term{int32(row), -1, t.Coef})
		}
		for _, t := range p.Quadratic {
			if w.terms[t.I] = append(w.terms[t.I], term{int32(row), int32(t.J), t.Coef}); t.I != t.J {
				w.terms[t.J] = append(w.terms[t.J], term{int32(row), int32(t.I), t.Coef})
			}
		}
	}
	index(-1, m.Objective)
	for k, row := range m.Rows {
		index(k, row.Body)
		w.value[k], w.size[k] = bags.Evaluate(row.Body, x)
	}
	return w
}

// change is slope t + curvature t², what a step t of one variable adds to a row.
type change struct {
	row              int
	slope, curvature float64
	// doubt is the rounding of the slope.
	doubt float64
}

func (c change) at(t float64) float64 { return t * (c.slope + c.curvature*t) }

func (w *walk) changes(i int, into []change) []change {
	into = append(into[:0], change{row: -1})
	for _, t := range w.terms[i] {
		if into[len(into)-1].row != int(t.row) {
			into = append(into, change{row: int(t.row)})
		}
		c, slope := &into[len(into)-1], t.coef
		if int(t.other) == i {
			slope, c.curvature = 2*t.coef*w.x[i], t.coef
		} else if t.other >= 0 {
			slope *= w.x[t.other]
		}
		c.slope, c.doubt = c.slope+slope, c.doubt+tolerance.SumCancellation*math.Abs(slope)
	}
	return into
}

// sweep reports whether some variable has moved.
func (w *walk) sweep(ctx context.Context) (moved bool) {
	var changes []change
	far := tolerance.ProbeReach
	for _, v := range w.x {
		far = max(far, tolerance.ProbeReach*math.Abs(v))
	}
	for i := range w.x {
		if w.ranOff || linalg.Cancelled(ctx, i) {
			break
		}
		if v := &w.Variables[i]; v.SemiContinuous && w.x[i] == 0 {
			continue
		}
		changes = w.changes(i, changes)
		cost, step, gain, unlimited := changes[0], 0.0, 0.0, false
		for _, sign := range [...]float64{1, -1} {
			longest := w.longestStep(i, sign, changes[1:])
			if cost.curvature > 0 {
				longest = min(longest, max(0, -sign*cost.slope/(2*cost.curvature)))
			}
			t := longest
			if math.IsInf(t, 0) {
				t = far
			}
			if w.Variables[i].Integer {
				t = math.Floor(t)
			}
			if saved := -cost.at(sign*t) - cost.doubt*t; saved > gain {
				step, gain, unlimited = sign*t, saved, math.IsInf(longest, 0)
			}
		}
		if step != 0 {
			w.x[i], w.ranOff, moved = w.x[i]+step, unlimited, true
			for _, c := range changes[1:] {
				w.value[c.row] += c.at(step)
				w.size[c.row] += math.Abs(c.at(step))
			}
		}
	}
	return moved
}

// longestStep is how far variable i can go in a direction before it meets a bound or a row.
func (w *walk) longestStep(i int, sign float64, rows []change) float64 {
	longest := w.Variables[i].Upper - w.x[i]
	if sign < 0 {
		longest = w.x[i] - w.Variables[i].Lower
	}
	for _, c := range rows {
		row, value, margin := &w.Rows[c.row], w.value[c.row], tolerance.FewRoundings*w.size[c.row]
		longest = min(longest,
			firstRoot(c.curvature, sign*c.slope+c.doubt, row.Upper-value-margin),
			firstRoot(-c.curvature, -sign*c.slope+c.doubt, value-row.Lower-margin))
	}
	return max(longest, 0)
}

// firstRoot is the least t >= 0 beyond which a t² + b t exceeds the room, or infinity.
func firstRoot(a, b, room float64) float64 {
	room = max(room, 0)
	discriminant := b*b + 4*a*room
	switch {
	case math.IsInf(room, 0), a <= 0 && (b <= 0 || discriminant < 0):
		return bracket.Inf
	case b > 0:
		return 2 * room / (b + math.Sqrt(discriminant))
	}
	return (math.Sqrt(discriminant) - b) / (2 * a)
}
