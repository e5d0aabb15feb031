package prove

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// view says where a region's solution is thought to lie: node i near centre[i], give or take 2^size[i].
type view struct {
	centre map[int]float64
	size   map[int]int
}

// views returns the views worth trying around a guess, the likeliest first. One takes its sizes from
// the bounds, and another from the coefficients, which is right if the bounds are far away. The last
// leaves out the objective: a steep term makes its node look small, but if it is concave, as a child's
// eta may be, it drives the node as far as the constraints allow.
func (r *region) views(objective []entry, guess map[int]float64) []view {
	box, wide := r.box(), view{map[int]float64{}, map[int]int{}}
	ordinary := true
	for _, node := range r.nodes {
		lower, upper := box[node].floats()
		if v := min(max(guess[node], lower), upper); r.unit != none && !math.IsNaN(v) && !math.IsInf(v, 0) {
			wide.centre[node] = v
		}
		if width := upper - lower; width > 0 {
			wide.size[node] = math.Ilogb(width)
			ordinary = ordinary && wide.size[node] <= farBits
		}
	}
	if ordinary {
		return []view{wide}
	}
	near, differ := view{wide.centre, r.naturalSizes(objective, wide.centre)}, false
	allowed, steep := view{wide.centre, maps.Clone(near.size)}, false
	if objective != nil {
		allowed.size = r.naturalSizes(nil, wide.centre)
	}
	for _, node := range r.nodes {
		if wide.size[node] == math.MaxInt32 {
			wide.size[node] = near.size[node]
			steep = steep || allowed.size[node] > near.size[node]+farBits
		} else {
			allowed.size[node] = wide.size[node]
		}
		if wide.size[node] <= near.size[node]+farBits {
			near.size[node] = wide.size[node]
		} else {
			differ = true
		}
	}
	views := []view{wide}
	if differ {
		views = []view{near, wide}
	}
	if steep {
		views = append(views, allowed)
	}
	return views
}

// naturalSizes balances the coefficients of the objective and the facts, expanded about a centre.
func (r *region) naturalSizes(objective []entry, centre map[int]float64) map[int]int {
	local := map[int]int{r.unit: 0}
	for k, node := range r.nodes {
		local[node] = k + 1
	}
	var scaler linalg.Scaler
	scaler.Reset(len(local))
	// Terms in the unit come from cancellation, and count only if something is left of them.
	row := func(m []entry, weight float64, constant bool) {
		shift, slope, size := -largestEntry(m), map[int]float64{}, map[int]float64{}
		at := func(node int) float64 {
			if node == r.unit {
				return 1
			}
			return centre[node]
		}
		gather := func(node int, v float64) { slope[node], size[node] = slope[node]+v, size[node]+math.Abs(v) }
		for _, e := range m {
			v := float(e.value, shift) * float64(e.multiplicity())
			if e.i != r.unit && e.j != r.unit && v != 0 {
				scaler.Add(local[e.i], local[e.j], v, weight)
			}
			if gather(r.unit, v*at(e.i)*at(e.j)); e.i != r.unit {
				gather(e.i, v*at(e.j))
			}
			if e.j != r.unit {
				gather(e.j, v*at(e.i))
			}
		}
		for _, node := range slices.Sorted(maps.Keys(slope)) {
			if v := slope[node]; r.unit != none && math.Abs(v) > tolerance.ProofCancelled*size[node] && (constant || node != r.unit) {
				scaler.Add(0, local[node], v, weight)
			}
		}
		scaler.EndRow()
	}
	row(objective, 1, false)
	for _, f := range r.all() {
		if _, bound := r.sole(f.row); f.matrix != nil {
			row(f.matrix, 1, true)
		} else if !bound && r.unit != none {
			row(product(f.row, single(r.unit, one)), 1, true)
		}
	}
	size := map[int]int{}
	for k, unit := range scaler.Units(r.ctx, nil, 0)[1:] {
		size[r.nodes[k]] = math.Ilogb(unit)
	}
	return size
}

// frame gives a region's face coordinates w that suit a view. If there is a unit, it is w[0]. The change
// is exact, so far bounds and large offsets cost no digits.
type frame struct {
	*region
	view
	// axes has the node that each coordinate moves, and images writes each node in the coordinates.
	axes   []int
	images map[int]vector
	// facets are the unit and the inequalities that matter, and rows are these in the coordinates.
	facets []*fact
	rows   []vector
}

func (r *region) frame(v view) *frame {
	f, face := &frame{region: r, view: v, images: map[int]vector{}}, r.face(v.size)
	if r.unit != none {
		f.axes, f.images[r.unit] = []int{r.unit}, single(0, one)
	}
	for _, node := range r.nodes {
		if !face.IsPivot(node) {
			steps := math.Round(math.Ldexp(v.centre[node], centreBits-v.size[node]))
			f.images[node] = single(len(f.axes), shifted(1, v.size[node]))
			if r.unit != none {
				f.images[node] = f.images[node].Plus(shifted(steps, v.size[node]-centreBits), single(0, one))
			}
			f.axes = append(f.axes, node)
		}
	}
	for _, node := range face.Pivots {
		f.images[node] = composed(face.Solved(node), f.image)
	}
	f.facets, f.rows = f.findFacets()
	return f
}

func (f *frame) image(node int) vector { return f.images[node] }

// moments describe the relaxation's solution as a random point.
type moments struct {
	mean map[int]float64
	// spread has each node's coefficients in the coordinates, and covariance is that of the coordinates.
	spread     map[int][]float64
	covariance []float64
}

// moments reads a primal matrix in the frame's coordinates, or returns nil if it has no weight on the unit.
func (f *frame) moments(w []float64) *moments {
	n := len(f.axes)
	if f.unit == none || len(w) == 0 || !(w[0] > 0) || !(linalg.MaxAbs(w)/w[0] < math.MaxFloat32) {
		return nil
	}
	m := &moments{map[int]float64{}, map[int][]float64{}, make([]float64, n*n)}
	for a := range n {
		for b := range n {
			m.covariance[a*n+b] = w[a*n+b]/w[0] - w[a]/w[0]*w[b]/w[0]
		}
	}
	for node, image := range f.images {
		m.spread[node] = make([]float64, n)
		for _, t := range image {
			m.spread[node][t.Index] = float(t.Value, 0)
		}
		m.mean[node] = linalg.Dot(m.spread[node], w[:n]) / w[0]
	}
	return m
}

// between returns the covariance of two nodes.
func (m *moments) between(i, j int) (sum float64) {
	n := len(m.spread[j])
	for a, v := range m.spread[i] {
		if v != 0 && a > 0 {
			sum += v * linalg.Dot(m.covariance[a*n:][1:n], m.spread[j][1:])
		}
	}
	return sum
}

// closer moves the view to a solution, and each size towards its spread. It reports whether any moved far.
func (f *frame) closer(m *moments) (next view, moved bool) {
	next = view{m.mean, map[int]int{}}
	for _, node := range f.nodes {
		step := 0.0
		if slices.ContainsFunc(f.images[node], func(t term) bool { return t.Index > 0 }) {
			step = math.Log2(max(m.between(node, node), 0))/2 - float64(f.size[node])
			step = math.Round(min(max(step, -rescaleBits), rescaleBits))
		}
		away := math.Abs(m.mean[node]-f.centre[node]) > math.Ldexp(4, f.size[node])
		next.size[node], moved = f.size[node]+int(step), moved || math.Abs(step) >= 2 || away
	}
	return next, moved
}

// lever is a product of two facts, whose weight in a proof may be negative unless it is signed.
type lever struct {
	a, b   *fact
	signed bool
	// matrix is the product in the frame's coordinates.
	matrix []entry
}

// levers returns the quadratic facts, the equalities first, and the products of the linear inequalities.
// With few it leaves out the products without the unit, which a convex problem does not need.
func (f *frame) levers(few bool) (levers []lever) {
	for _, equality := range []bool{true, false} {
		for _, q := range f.quadratics {
			if q.equality == equality {
				levers = append(levers, lever{q, f.signs[0], !equality, substituted(q.matrix, f.image)})
			}
		}
	}
	for k, a := range f.facets {
		for l, b := range f.facets[:k] {
			if !few || l == 0 && f.unit != none {
				levers = append(levers, lever{a, b, true, product(f.rows[k], f.rows[l])})
			}
		}
	}
	return levers
}

// findFacets returns the unit and the inequalities that are not constant, with their rows in the coordinates.
// Of those with the same normal it keeps the tightest.
func (f *frame) findFacets() (facts []*fact, rows []vector) {
	if f.unit != none {
		facts, rows = append(facts, f.signs[f.unit]), append(rows, single(0, one))
	}
	first := len(rows)
	for _, g := range f.inequalities {
		row := composed(g.row, f.image)
		if len(row) == 0 || row[len(row)-1].Index < first {
			continue
		}
		last, twin := row[len(row)-1], false
		for k := first; k < len(rows) && !twin; k++ {
			if other := rows[k][len(rows[k])-1]; other.Index == last.Index && sign(other.Value) == sign(last.Value) {
				excess := row.Plus(neg(quo(last.Value, other.Value)), rows[k])
				if twin = len(excess) == 0 || excess[len(excess)-1].Index < first; twin && sign(excess.At(0)) < 0 {
					facts[k], rows[k] = g, row
				}
			}
		}
		if !twin {
			facts, rows = append(facts, g), append(rows, row)
		}
	}
	return facts, rows
}

// duals returns all ways to take levers from an objective, with eta taken off the unit's entry.
func (f *frame) duals(objective []entry, levers []lever, eta *big.Rat) *pencil {
	signed := make([]bool, len(levers))
	for k, l := range levers {
		signed[k] = l.signed
	}
	p := f.newPencil(len(f.axes), signed)
	p.hasUnit, p.constant = f.unit != none, p.spread(substituted(objective, f.image))
	if eta != nil {
		p.constant[0] = sub(p.constant[0], eta)
	}
	for k, l := range levers {
		p.addColumn(k, p.spread(scaled(l.matrix, minusOne)))
	}
	p.rows = slices.Clone(f.rows)
	for _, node := range f.nodes {
		p.rows = append(p.rows, f.images[node])
	}
	return p
}

// convex reports whether the objective is convex on the face, and each quadratic fact a concave inequality.
func (f *frame) convex(objective []entry) bool {
	face := f.face(f.size)
	fails := func(q *fact) bool { return q.equality || !f.convexOn(face, scaled(q.matrix, minusOne)) }
	return f.unit != none && !slices.ContainsFunc(f.quadratics, fails) && f.convexOn(face, objective)
}
