package conic

import (
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// certify returns a lower bound on cost·y from the dual iterate, however far from feasible that is.
// For any feasible y, cost·y >= r·y, where r is what the duals leave of the cost. Each entry of r is
// moved into the dual matrix of one cone; if that stays positive definite the entry costs nothing,
// and otherwise it is charged at its radius. With a nil cost a positive bound proves infeasibility.
func (it *Solver) certify(cost, costSizes []float64) float64 {
	r, size := it.rhs[:len(it.y)], make([]float64, len(it.y))
	clear(r)
	copy(r, cost)
	for e, c := range cost {
		size[e] = math.Abs(c)
	}
	copy(size, costSizes)
	it.addAdjoint(r, -1, it.dual, it.z)
	slipped := 0.0
	for k := range it.Rows {
		row := &it.Rows[k]
		slipped += math.Abs(it.z[k]) * row.Slip
		for at, t := range row.Terms {
			if row.Sizes != nil {
				t.Coef = row.Sizes[at]
			}
			size[t.Index] += math.Abs(it.z[k] * t.Coef)
		}
	}
	for k, c := range it.cones {
		for at, v := range it.at(it.dual, k) {
			size[c.entry[at]] += math.Abs(v)
		}
	}

	bound := r[it.one] - slipped - tolerance.FewRoundings*size[it.one]
	if cost == nil {
		bound -= tolerance.SparseResidual * size[it.one]
	}
	r[it.one], size[it.one] = 0, 0
	for k, c := range it.cones {
		n, z, charge := c.order, it.work[0], 0.0
		copy(z, it.at(it.dual, k))
		for i := range n {
			for j := range i + 1 {
				e := c.entry[i*n+j]
				if size[e] == 0 {
					continue
				}
				noise := tolerance.FewRoundings * size[e]
				charge += (math.Abs(r[e]) + noise) * it.Radius[e]
				if z[i*n+j] += r[e] / 2; i == j {
					z[i*n+i] += r[e] / 2
				}
				// The rounding costs at most this, since 2|X[i][j]| <= X[i][i] + X[j][j].
				z[i*n+i] -= noise / 2
				z[j*n+j] -= noise / 2
				r[e], size[e] = 0, 0
			}
		}
		if !linalg.Definite(z, n) {
			bound -= charge
		}
	}
	if math.IsNaN(bound) || math.IsInf(bound, 1) {
		return math.Inf(-1)
	}
	return bound
}
