package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/tolerance"
)

// findRay returns a feasible point and a direction along which the objective falls without limit, or nil.
// It minimises within growing boxes, and reads the direction from where the minimum goes.
func (pr *prover) findRay() (point, vector) {
	r, centre := pr.whole, pr.guide.floats()
	var bases []point
	if found := r.locate(pr.objective, centre, false); found != nil {
		bases, centre = append(bases, found.x), found.x.floats()
		if d := pr.flatRay(found.x, r.nodes); d != nil {
			return found.x, d
		}
		for _, node := range r.nodes[:min(len(r.nodes), maxNodes)] {
			if d := pr.repairedRay(found.x, single(node, one), node); d != nil {
				return found.x, d
			}
		}
	}
	if len(r.nodes) > smallModel {
		return nil, nil
	}
	v, box := r.views(pr.objective, centre)[0], r.box()
	for _, reach := range tolerance.ProofReaches {
		var walls []vector
		for _, node := range r.nodes {
			far := math.Ldexp(reach, v.size[node])
			if box[node].below == nil {
				walls = append(walls, above(node, short(v.centre[node]-far), 0))
			}
			if box[node].above == nil {
				walls = append(walls, above(node, short(v.centre[node]+far), 0).Scaled(minusOne))
			}
		}
		l := &leaf{region: r.assuming(false, walls...), objective: pr.objective, step: new(certificate.Step)}
		l.relax(nil)
		low := pr.search([]*leaf{l}, guessSplits, false).lowest
		if low == nil || low.moments == nil {
			continue
		}
		if found := r.locate(pr.objective, low.moments.mean, false); found != nil {
			bases = append(bases, found.x)
		}
		for _, x := range slices.Backward(bases) {
			if d := pr.rayTowards(x, low.moments.mean, v, box); d != nil {
				return x, d
			}
		}
	}
	return nil, nil
}

// rayTowards rounds the direction from a view's centre to a far point, more and more coarsely.
func (pr *prover) rayTowards(x point, far map[int]float64, v view, box map[int]span) vector {
	lead, length, step := none, 0.0, map[int]float64{}
	for _, node := range pr.whole.nodes {
		if box[node].below == nil || box[node].above == nil {
			step[node] = math.Ldexp(far[node]-v.centre[node], -v.size[node])
		}
		if math.Abs(step[node]) > length {
			lead, length = node, math.Abs(step[node])
		}
	}
	if lead == none {
		return nil
	}
	for _, within := range tolerance.ProofRaySnaps {
		d := point{}
		var support []int
		for _, node := range pr.whole.nodes {
			if math.Abs(step[node]) > within*length {
				ratio := math.Ldexp(step[node]/length, v.size[node]-v.size[lead])
				if d[node] = exact.Near(ratio, within*math.Abs(ratio)); d[node] == nil {
					d[node] = decimal(ratio)
				}
				support = append(support, node)
			}
		}
		if ray := pr.repairedRay(x, d.vector(), lead); ray != nil {
			return ray
		}
		if ray := pr.flatRay(x, support); ray != nil {
			return ray
		}
	}
	return nil
}

// repairedRay moves a direction into the cone of the linear facts, with one node held, and returns it
// if it is a ray.
func (pr *prover) repairedRay(x point, d vector, held int) vector {
	var rows []exact.Constraint
	for _, f := range pr.whole.all() {
		if f.matrix == nil {
			rows = append(rows, exact.Constraint{Constant: f.row.Dot(d.At), Terms: f.row.Without(0).Without(held), Equality: f.equality})
		}
	}
	if step, _, ok := exact.Feasible(pr.ctx, rows, nil); ok {
		return pr.ray(x, d.Plus(one, step))
	}
	return nil
}

// flatRay seeks a ray within some nodes, in increasing order, along which no polynomial has any
// curvature. That is a linear program.
func (pr *prover) flatRay(x point, support []int) vector {
	var rows []exact.Constraint
	require := func(constant *big.Rat, row vector, equality bool) {
		row = slices.DeleteFunc(slices.Clone(row), func(t term) bool { _, in := slices.BinarySearch(support, t.Index); return !in })
		rows = append(rows, exact.Constraint{Constant: constant, Terms: row, Equality: equality})
	}
	flat := func(m []entry) {
		for _, node := range nodesOf(m) {
			if _, in := slices.BinarySearch(support, node); in {
				require(nil, rowOf(m, node), true)
			}
		}
	}
	if len(support) > maxNodes && len(nodesOf(pr.objective)) > maxNodes {
		return nil
	}
	flat(pr.objective)
	require(minusOne, times(pr.objective, x.at).Scaled(minusOne), false)
	for _, f := range pr.whole.all() {
		flat(f.matrix)
		require(nil, f.row.Plus(one, times(f.matrix, x.at)), f.equality)
	}
	if d, _, ok := exact.Feasible(pr.ctx, rows, nil); ok {
		return pr.ray(x, d)
	}
	return nil
}

// ray returns a multiple of d that keeps integers whole, if the objective falls without limit along it.
func (pr *prover) ray(x point, d vector) vector {
	along := func(row vector, m []entry) (slope, curvature int) {
		image := times(m, d.At)
		return sign(add(row.Dot(d.At), image.Dot(x.at))), sign(image.Dot(d.At))
	}
	if slope, curvature := along(nil, pr.objective); curvature > 0 || curvature == 0 && slope >= 0 {
		return nil
	}
	for _, f := range pr.facts {
		if slope, curvature := along(f.row, f.matrix); slope < 0 || curvature < 0 || f.equality && slope+curvature > 0 {
			return nil
		}
	}
	for k := range d {
		if pr.integer[d[k].Index] {
			d = d.Scaled(new(big.Rat).SetInt(d[k].Value.Denom()))
		}
	}
	return d
}
