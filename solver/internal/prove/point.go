package prove

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/tolerance"
)

// located is a feasible point or, with a box, the centre of a box that holds one.
type located struct {
	x     point
	value *big.Rat
	point *certificate.Point
	box   []certificate.Side
}

func (x point) floats() map[int]float64 {
	out := make(map[int]float64, len(x))
	for node, v := range x {
		out[node] = float(v, 0)
	}
	return out
}

func exactly(x map[int]float64) point {
	out := make(point, len(x))
	for node, v := range x {
		out[node] = shifted(v, 0)
	}
	return out
}

func (x point) vector() (v vector) {
	for _, node := range slices.Sorted(maps.Keys(x)) {
		if x[node] != nil {
			v = append(v, term{Index: node, Value: x[node]})
		}
	}
	return v
}

// moved returns x + step d.
func (x point) moved(step *big.Rat, d vector) point {
	x = maps.Clone(x)
	for _, t := range d {
		x[t.Index] = add(x[t.Index], mul(step, t.Value))
	}
	return x
}

func written(x point) *certificate.Point {
	if values := writtenForm(x.vector().Without(0)); values != nil {
		return &certificate.Point{Patches: []certificate.Patch{{Separator: 1, Values: values}}}
	}
	return new(certificate.Point)
}

func (r *region) allows(x point) bool {
	return !slices.ContainsFunc(r.all(), func(f *fact) bool { return !f.holds(x) })
}

// locate returns a feasible point near a guess, with the unit at 1, or nil. With boxed, it may be one
// that is only known to lie in a box.
func (r *region) locate(objective []entry, guess map[int]float64, boxed bool) (best *located) {
	// On a large model each pass over it in rationals takes a good part of a second.
	if r.cancelled() {
		return nil
	}
	guess = maps.Clone(guess)
	for node, v := range guess {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			delete(guess, node)
		}
	}
	guess[r.unit] = 1
	size, rough := r.views(objective, guess)[0].size, exactly(guess)
	target := rough.value(objective)
	least := float64(btoi(r.unit == 0))
	// keep reports whether a point is as good as the guess.
	keep := func(x point, box []certificate.Side) bool {
		value := x.value(objective)
		if best == nil || exact.Cmp(value, best.value) < 0 {
			best = &located{x: x, value: value, box: box}
		}
		shift := -max(exponent(target), 0)
		return float(sub(value, target), shift) <= tolerance.ProofTight*max(math.Abs(float(target, shift)), math.Ldexp(least, shift))
	}
	var starts []point
	good := false
	for k, within := range tolerance.ProofSnaps {
		if r.cancelled() {
			break
		}
		x := r.snapped(guess, size, within)
		if good = r.allows(x) && keep(x, nil); good {
			break
		}
		if k < 2 {
			starts = append(starts, x)
		}
	}
	for _, start := range starts {
		if !good && r.ctx.Err() == nil {
			x, box := r.repaired(start, size, boxed)
			good = x != nil && keep(x, box)
		}
	}
	if best != nil && boxed {
		best.point = written(best.x)
	}
	return best
}

// snapped rounds integers, and takes other nodes to a simple fraction or a bound if one is near.
func (r *region) snapped(guess map[int]float64, size map[int]int, within float64) point {
	x, box := point{r.unit: one}, r.box()
	for _, node := range r.nodes {
		v, near := guess[node], math.Ldexp(within, size[node])
		lower, upper := box[node].floats()
		fraction, isSimple := simple(v, near)
		switch {
		case r.integer[node]:
			x[node] = decimal(math.Round(v))
		case v <= lower+near:
			x[node] = box[node].lower
		case v >= upper-near:
			x[node] = box[node].upper
		case isSimple && within > 0:
			x[node] = fraction
		default:
			x[node] = decimal(v)
		}
	}
	return x
}

// repaired moves a point onto the facts by Newton's method, with the integers held and the smaller factor
// of each complementarity at zero. Each step is an exact linear program. It returns nil if it fails.
func (r *region) repaired(x point, size map[int]int, boxed bool) (point, []certificate.Side) {
	inner, rank := r.assuming(true), r.ranking(size)
	// magnitude is log2 of the change in a linear form as the nodes move by their sizes.
	magnitude := func(row vector) int { return largestTerm(row, rank) }
	for _, node := range r.nodes {
		if r.integer[node] {
			inner.learn(&fact{row: above(node, x[node], r.unit), equality: true})
		}
	}
	inner.quadratics = slices.DeleteFunc(inner.quadratics, func(q *fact) bool {
		if q.a != nil && q.equality {
			row := q.a
			if exponent(q.b.Dot(x.at))-magnitude(q.b) < exponent(q.a.Dot(x.at))-magnitude(q.a) {
				row = q.b
			}
			inner.learn(&fact{row: row, equality: true})
		}
		return q.a != nil && q.equality
	})
	var curved []*fact
	if len(inner.quadratics) > 0 {
		if inner.reduce(); inner.empty || inner.unit == none {
			return nil, nil
		}
		curved = inner.dropDependent()
	}
	facts := inner.all()
	for range newtonSteps {
		rows, near := make([]exact.Constraint, len(facts)), true
		for k, f := range facts {
			value, gradient := f.row.Dot(x.at), f.row
			if f.matrix != nil {
				gradient = times(f.matrix, x.at)
				value, gradient = gradient.Dot(x.at), gradient.Scaled(big.NewRat(2, 1))
			}
			gradient = gradient.Without(r.unit)
			switch top := magnitude(gradient); {
			case f.equality && f.matrix != nil:
				near = near && len(gradient) > 0 && math.Abs(float(value, -top)) <= tolerance.ProofResidual
			case f.equality:
				near = near && value == nil
			case len(gradient) > 0 && (f.matrix != nil || len(curved) > 0):
				near = near && float(value, -top) >= tolerance.ProofClearance/2
				value = sub(value, shifted(tolerance.ProofClearance, top))
			}
			rows[k] = exact.Constraint{Constant: value, Terms: gradient, Equality: f.equality}
		}
		switch {
		case r.allows(x):
			return x, nil
		case near && len(curved) > 0 && boxed:
			return inner.boxAround(x, curved, size)
		case near && len(curved) == 1:
			if x = inner.alongChord(x, curved[0].matrix, size); x != nil && r.allows(x) {
				return x, nil
			}
			return nil, nil
		}
		step, _, ok := exact.Feasible(r.ctx, rows, rank)
		if !ok {
			break
		}
		if x = x.moved(one, step); len(inner.quadratics) > 0 && !r.allows(x) {
			x = inner.shortened(x, size)
		}
	}
	return nil, nil
}

// shortened rounds a point on the face of the linear equalities.
func (r *region) shortened(x point, size map[int]int) point {
	face, out := r.face(size), point{r.unit: one}
	for _, node := range r.nodes {
		if out[node] = x[node]; exact.Bits(x[node]) > 2*newtonBits {
			out[node] = floorTo(x[node], size[node]-newtonBits)
		}
	}
	for _, node := range face.Pivots {
		out[node] = face.Solved(node).Dot(out.at)
	}
	return out
}

// dropDependent removes the quadratic facts that are combinations of the equalities among them, on the
// face. It returns the equalities that are left.
func (r *region) dropDependent() (curved []*fact) {
	var span exact.Echelon
	face := r.face(nil)
	spread := func(q *fact) (v vector) {
		for _, e := range substituted(q.matrix, face.Solved) {
			v = append(v, term{Index: e.i*len(r.signs) + e.j, Value: e.value})
		}
		return v
	}
	for _, q := range r.quadratics {
		if q.equality && span.Include(spread(q), func(term) int { return 0 }) {
			curved = append(curved, q)
		}
	}
	r.quadratics = slices.DeleteFunc(r.quadratics, func(q *fact) bool {
		return !slices.Contains(curved, q) && len(span.Reduce(spread(q))) == 0
	})
	return curved
}
