package barrier

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

const (
	// toBoundary is the share of the way to the boundary that a step takes.
	toBoundary = 0.995
	// A slack is far from this many times the size of the first point.
	farSlack = 100
)

// side is sign (h - bound) = slack >= 0, where h is a variable or, from n on, a row.
type side struct {
	of          int
	sign, bound float64
	// The slack and its multiplier z last moved by a part of dSlack and dZ, to change their product by target.
	slack, z, dSlack, dZ, target float64
}

// interior is Mehrotra's predictor-corrector method, from an infeasible start. Proximal terms on x and
// on the multipliers keep its matrix regular without rank or interior, and vanish in the limit.
type interior struct {
	*kkt
	sides []side
	// weight is that of the objective: 0 asks for any feasible point.
	weight float64
	// A side whose slack is beyond far is centred less. Or it would push the iterate out along an optimal
	// face without end, to where rounding hides the objective.
	far    float64
	curved bool
	// value holds x and then the rows' values; y holds their multipliers, positive on an upper side.
	value, y []float64
	// gradient is that of the Lagrangian without the variables' own multipliers.
	gradient []total
	// stiffness sums z/slack over the sides of each variable and row.
	stiffness, diagonal, pull, move, moved []float64

	// objective, gap and the largest relative residuals describe the iterate.
	objective, gap, primal, dual float64
}

// newInterior returns nil if the factor is too large or ctx ends.
func newInterior(ctx context.Context, p *program, normal bool, operations float64) *interior {
	it := &interior{kkt: newKKT(ctx, p, normal, operations), gradient: make([]total, len(p.lower))}
	if it.kkt == nil {
		return nil
	}
	for _, v := range [...]*[]float64{&it.value, &it.y, &it.stiffness, &it.diagonal, &it.pull, &it.move, &it.moved} {
		*v = make([]float64, len(it.isRow))
	}
	for k := range it.value {
		lower, upper := it.limits(k)
		if lower > -infinity && !it.equality(k) {
			it.sides = append(it.sides, side{of: k, sign: 1, bound: lower})
		}
		if upper < infinity && !it.equality(k) {
			it.sides = append(it.sides, side{of: k, sign: -1, bound: upper})
		}
	}
	it.curved = len(it.positions) > it.hessian
	return it
}

func (it *interior) limits(k int) (lower, upper float64) {
	if k < it.n {
		return it.p.lower[k], it.p.upper[k]
	}
	return it.p.rows[k-it.n].Lower, it.p.rows[k-it.n].Upper
}

func (it *interior) equality(k int) bool {
	lower, upper := it.limits(k)
	return k >= it.n && lower == upper
}

// start begins near the least point that meets the rows, with equal products of slack and multiplier,
// so that a far side has no pull. The slacks and multipliers are at least spread times what that point suggests.
func (it *interior) start(ctx context.Context, weight, spread float64) bool {
	it.weight = weight
	clear(it.value)
	clear(it.y)
	for k := range it.n {
		it.value[k] = min(max(0, it.p.lower[k]), it.p.upper[k])
	}
	it.evaluate(it.value, it.y)
	for k, v := range it.value {
		lower, upper := it.limits(k)
		it.diagonal[k], it.move[k] = 1, min(max(v, lower), upper)-v
		if it.equality(k) {
			it.diagonal[k] = tolerance.Negligible
		}
	}
	if !it.factor(ctx, it.value, it.y[it.n:], 0, it.diagonal) {
		return false
	}
	it.solve(ctx, it.move)
	linalg.AddScaled(it.value, 1, it.move[:it.n])
	it.evaluate(it.value, it.y)
	primal, dual := 1.0, 1.0
	for _, s := range it.sides {
		primal = max(primal, -2*s.sign*(it.value[s.of]-s.bound))
	}
	for j, g := range it.gradient {
		primal, dual = max(primal, math.Abs(it.move[j])/4), max(dual, math.Abs(g.sum))
	}
	it.far = farSlack * spread * primal
	for k := range it.sides {
		s := &it.sides[k]
		s.slack = max(s.sign*(it.value[s.of]-s.bound), spread*primal)
		s.z = spread * dual * spread * primal / s.slack / (1 + s.slack/it.far)
	}
	it.measure()
	return true
}

// evaluate sets the rows' part of value, and the gradient. It returns the objective.
func (it *interior) evaluate(value, y []float64) float64 {
	clear(it.gradient)
	addGradient(it.gradient, it.p.objective, value, it.weight)
	for i, r := range it.p.rows {
		value[it.n+i], _ = at(r.Body, value)
		addGradient(it.gradient, r.Body, value, y[it.n+i])
	}
	it.work += int64(10 * len(it.positions))
	objective, _ := at(it.p.objective, value)
	return it.weight * objective
}

// measure derives the multipliers from the sides, and describes the iterate.
func (it *interior) measure() {
	for _, s := range it.sides {
		it.y[s.of] = 0
	}
	for _, s := range it.sides {
		it.y[s.of] -= s.sign * s.z
	}
	it.objective, it.gap, it.primal, it.dual = it.evaluate(it.value, it.y), 0, 0, 0
	size := 1 + linalg.MaxAbs(it.value[:it.n])
	for _, s := range it.sides {
		it.gap += s.slack * s.z
		it.primal = max(it.primal, math.Abs(s.sign*(it.value[s.of]-s.bound)-s.slack)/(size+s.slack))
	}
	for k, v := range it.value {
		if k < it.n {
			it.dual = max(it.dual, math.Abs(it.gradient[k].sum+it.y[k])/(1+it.gradient[k].size))
		} else if it.equality(k) {
			it.primal = max(it.primal, math.Abs(v-it.p.rows[k-it.n].Lower)/size)
		}
	}
}

// advance takes one step, and reports whether it could.
func (it *interior) advance(ctx context.Context) bool {
	if !it.factorAt(ctx, it.weight, 0) {
		return false
	}
	for k, s := range it.sides {
		it.sides[k].target = -s.z * s.slack
	}
	it.direction(ctx)
	primal, dual := it.lengths(1)
	predicted := 0.0
	for _, s := range it.sides {
		predicted += (s.slack + primal*s.dSlack) * (s.z + dual*s.dZ)
	}
	// The corrector takes in the predictor's second-order terms, as far as the predictor reached.
	ratio := min(1, predicted/it.gap)
	centre := ratio * ratio * ratio * it.gap / float64(len(it.sides))
	for k, s := range it.sides {
		it.sides[k].target += centre/(1+s.slack/it.far) - min(primal, dual)*s.dSlack*s.dZ
	}
	for i, r := range it.p.rows {
		bend, _ := at(qop.Polynomial{Quadratic: r.Body.Quadratic}, it.move)
		it.value[it.n+i] += primal * primal * bend
	}
	return it.step(ctx)
}

// step moves towards the sides' targets, and reports whether the iterate is still in range.
func (it *interior) step(ctx context.Context) bool {
	it.direction(ctx)
	primal, dual := it.lengths(toBoundary)
	linalg.AddScaled(it.value, primal, it.move[:it.n])
	linalg.AddScaled(it.y[it.n:], dual, it.move[it.n:])
	for k, s := range it.sides {
		it.sides[k].slack, it.sides[k].z = s.slack+primal*s.dSlack, s.z+dual*s.dZ
	}
	it.measure()
	it.work += int64(100 * len(it.sides))
	return it.gap+it.primal+it.dual < tolerance.Horizon
}

// factorAt factors the matrix at the iterate, with the objective's weight, and shift added to the Hessian's diagonal.
func (it *interior) factorAt(ctx context.Context, weight, shift float64) bool {
	clear(it.stiffness)
	for _, s := range it.sides {
		it.stiffness[s.of] += s.z / s.slack
	}
	for k, w := range it.stiffness {
		if k < it.n {
			w += shift
		} else if !it.equality(k) {
			w = 1 / w
		}
		it.diagonal[k] = w + tolerance.Cancelled
	}
	return it.factor(ctx, it.value, it.y[it.n:], weight, it.diagonal)
}

// direction finds Newton's move for the sides' targets.
func (it *interior) direction(ctx context.Context) {
	clear(it.pull)
	for _, s := range it.sides {
		it.pull[s.of] += s.sign * (s.target - s.z*(s.sign*(it.value[s.of]-s.bound)-s.slack)) / s.slack
	}
	for k, pull := range it.pull {
		switch {
		case k < it.n:
			it.move[k] = pull - it.gradient[k].sum - it.gradient[k].lost - it.y[k]
		case it.equality(k):
			it.move[k] = it.p.rows[k-it.n].Lower - it.value[k]
		default:
			it.move[k] = pull / it.stiffness[k]
		}
	}
	it.solve(ctx, it.move)
	copy(it.moved, it.move[:it.n])
	it.change(it.moved[it.n:], it.move)
	for k := it.n; k < len(it.moved); k++ {
		// Both say the same of a row, but a stiff one would multiply the first one's rounding.
		if it.moved[k] -= tolerance.Cancelled * it.move[k]; it.stiffness[k] > 1 {
			it.moved[k] = (it.move[k] + it.pull[k]) / it.stiffness[k]
		}
	}
	for k := range it.sides {
		s := &it.sides[k]
		s.dSlack = s.sign*(it.value[s.of]-s.bound) - s.slack + s.sign*it.moved[s.of]
		s.dZ = (s.target - s.z*s.dSlack) / s.slack
	}
}

// lengths returns the steps, up to 1, that go the given share of the way to the boundary. Mehrotra's
// method lets them differ only in a linear program.
func (it *interior) lengths(share float64) (primal, dual float64) {
	primal, dual = 1, 1
	for _, s := range it.sides {
		if primal*s.dSlack < -share*s.slack {
			primal = -share * s.slack / s.dSlack
		}
		if dual*s.dZ < -share*s.z {
			dual = -share * s.z / s.dZ
		}
	}
	if it.curved && !it.indefinite {
		return min(primal, dual), min(primal, dual)
	}
	return primal, dual
}
