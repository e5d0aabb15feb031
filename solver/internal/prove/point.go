package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/search"
)

// descend makes the point from the root down, or returns nil. A clique's patch is exactly feasible
// if one was found, and otherwise its guide as it stands.
func (pr *prover) descend() *certificate.Point {
	point, positive := new(certificate.Point), make([]bool, len(pr.zero))
	positive[0] = true
	var searcher search.Searcher
	for _, c := range slices.Backward(pr.parts) {
		if !c.hangs || !positive[c.nodes[0]] || len(c.nodes) == 1 {
			continue
		}
		objective := c.loaded()
		p, unit := c.approximate(objective, 0)
		x := c.share(pr.guide)
		if x == nil && p.Q != nil {
			x = searcher.Minimize(pr.ctx, p, search.Hint{Bound: math.Inf(-1)}).X
		}
		if x == nil || len(c.nodes)*len(c.rows) > maxElements || pr.ctx.Err() != nil {
			return nil
		}
		r := rounding{part: c, rough: p, guide: x, size: sizes(p), value: func(x []float64) float64 { return valueAt(objective, x, -unit) }}
		values := sparseRow(r.point())[1:]
		for _, t := range values {
			positive[c.nodes[t.node]] = true
		}
		if len(values) > 0 {
			point.Patches = append(point.Patches, certificate.Patch{Separator: c.nodes[0] + 1, Values: writtenTerms(values, c.nodes)})
		}
	}
	return point
}

// share returns the guide on the clique with its separator at 1, or nil if underflow or a gap in
// the guide hides that.
func (c *part) share(guide []float64) []float64 {
	const underflowing = 1e-250
	if guide == nil || !(guide[c.nodes[0]] > underflowing) {
		return nil
	}
	x := make([]float64, len(c.nodes))
	for i, v := range c.nodes {
		x[i] = guide[v] / guide[c.nodes[0]]
	}
	if !(linalg.MaxAbs(x) <= math.MaxFloat64) {
		return nil
	}
	return x
}

// rounding looks for a feasible rational point of a clique near a guide. Node i has the size 2^size[i].
type rounding struct {
	*part
	rough *clique.Problem
	guide []float64
	size  []int
	value func(x []float64) float64
	// fixed nodes are zero: those known to be, and the smaller of each vanishing product.
	fixed []bool

	best      []*big.Rat
	bestValue float64
}

func (r *rounding) point() []*big.Rat {
	r.fixed = make([]bool, len(r.nodes))
	for _, pair := range r.rough.Products {
		i, j := pair[0], pair[1]
		if !r.isZero(i) && (r.isZero(j) || i == 0 || j != 0 && r.relative(r.guide, j) < r.relative(r.guide, i)) {
			i = j
		}
		r.fixed[i] = true
	}
	for _, noise := range [...]float64{1e-9, 0, 1e-6} {
		if r.offer(r.onRows(r.guide, noise, true)) {
			return r.best
		}
	}
	chords := r.chords()
	for _, step := range [...]float64{1e-11, 1e-9, 1e-7} {
		if x := r.inward(step, chords); x != nil && r.offer(r.onQuadrics(r.onRows(x, step/100, false), chords)) || r.best != nil {
			break
		}
	}
	if r.best != nil {
		return r.best
	}
	x := []*big.Rat{one}
	for i, v := range r.guide[1:] {
		if !r.isFree(i + 1) {
			v = max(v, 0)
		}
		x = append(x, read(v))
	}
	return x
}

func (r *rounding) relative(x []float64, i int) float64 {
	return math.Ldexp(math.Abs(x[i]), -r.size[i])
}

// onRows rounds the small nodes of x and solves the linear rows for the large ones. Nodes up to noise
// become zero. With simple, a node near a short fraction becomes that fraction.
func (r *rounding) onRows(x []float64, noise float64, simple bool) []*big.Rat {
	size, zero := make([]int, len(x)), make([]bool, len(x))
	for i, v := range x {
		switch {
		case r.rough.Integer[i]:
			size[i], zero[i] = tiny/2, r.fixed[i] || math.Round(v) == 0
		case r.isFree(i):
			size[i], zero[i] = r.size[i]+rescaleBits, r.fixed[i]
		default:
			size[i], zero[i] = math.Ilogb(v), r.fixed[i] || i > 0 && (v < 0 || r.relative(x, i) <= noise)
		}
	}
	v := r.face(0, size, func(i int) bool { return zero[i] })
	w := make([]*big.Rat, len(v.nodes))
	for a, i := range v.nodes {
		if w[a] = read(x[i]); r.rough.Integer[i] {
			w[a] = read(math.Round(x[i]))
		} else if near := exact.Near(x[i], 1e-11*math.Abs(x[i])); simple && near != nil && near.Denom().Cmp(big.NewInt(simpleDenominator)) <= 0 {
			w[a] = orNil(near)
		}
	}
	return v.times(w)
}

// offer keeps x, which satisfies the rows, if it is feasible and the best so far. It reports whether
// x is as good as the guide.
func (r *rounding) offer(x []*big.Rat) bool {
	if x == nil || x[0] == nil || x[0].Cmp(one) != 0 {
		return false
	}
	rough := make([]float64, len(x))
	for i, v := range x {
		if sign(v) < 0 && !r.isFree(i) || v != nil && r.rough.Integer[i] && !v.IsInt() {
			return false
		}
		rough[i] = float(v, 0)
	}
	for _, q := range r.quadratics {
		if s := sign(bilinear(q.matrix, x, x)); s > 0 || s < 0 && !q.inequality {
			return false
		}
	}
	value, target := r.value(rough), r.value(r.guide)
	if r.best == nil || value < r.bestValue {
		r.best, r.bestValue = x, value
	}
	return value <= target+tight*math.Abs(target)
}
