package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// uncoupled bounds a model with a block too large to take whole, by moving its wide quadratic facts into
// the objective. What is left falls into cliques. The multipliers are those of the guide's KKT system,
// which are optimal where the relaxation is exact, moved by a margin towards convexity.
func (pr *prover) uncoupled() (best *tree) {
	isWide := func(f *fact) bool { return len(nodesOf(f.matrix)) > wideConstraint }
	facts := pr.whole.all()
	narrow := slices.DeleteFunc(slices.Clone(facts), isWide)
	if len(narrow) == len(facts) || pr.guide == nil {
		return nil
	}
	mu, unit := pr.stationary(facts), largestEntry(pr.objective)
	for _, margin := range tolerance.ProofCouplingMargins {
		var terms []weighted
		objective := pr.objective
		for k, q := range facts {
			if !isWide(q) {
				continue
			}
			shift := unit - largestEntry(q.matrix)
			value := math.Ldexp(mu[k], -shift) - margin*float64(curvature(q.matrix))
			if !q.equality {
				value = max(value, 0)
			}
			y := rounded(value, shift, multiplierBits)
			terms, objective = append(terms, weighted{q, pr.signs[0], y}), merged(objective, scaled(q.matrix, neg(y)))
		}
		cliques := pr.decompose(objective, narrow)
		if slices.ContainsFunc(cliques, func(c *clique) bool { return len(c.nodes) > maxOrder }) || pr.ctx.Err() != nil {
			break
		}
		original := pr.objective
		pr.objective = objective
		t := pr.ascend(cliques, false)
		if pr.objective = original; t == nil {
			continue
		}
		if !t.beats(best) {
			break // The bound is concave in the margin.
		}
		best, t.terms = t, terms
		if float(sub(pr.guide.value(original), t.bound), 0) <= pr.width {
			break
		}
	}
	return best
}

// byLagrangian bounds a convex model as one bag: less the multipliers of the guide's KKT system, the objective
// is a convex quadratic whose least value is about that of the guide. The checker's factorisation decides.
func (pr *prover) byLagrangian(value *big.Rat) *tree {
	if pr.guide == nil {
		return nil
	}
	facts := pr.whole.all()
	var terms []weighted
	for k, mu := range pr.stationary(facts) {
		if mu > 0 || mu < 0 && facts[k].equality {
			terms = append(terms, weighted{facts[k], pr.signs[0], rounded(mu, 0, multiplierBits)})
		}
	}
	t := oneBag(floorTo(sub(value, shifted(pr.width/2, 0)), math.Ilogb(pr.width)-centreBits), certificate.Sum{Terms: writtenTerms(terms)})
	if !pr.accepts(&certificate.Proof{Lemmas: pr.lemmas, Bags: t.bags}) {
		return nil
	}
	return t
}

// curvature is the sign of the trace without the constant.
func curvature(m []entry) int {
	var trace *big.Rat
	for _, e := range m {
		if e.i == e.j && e.i > 0 {
			trace = add(trace, e.value)
		}
	}
	return sign(trace)
}

// stationary returns a multiplier for each fact such that the Lagrangian's gradient is least on the
// guide's support. Each equation is weighted by its node, so a node at zero has no say.
func (pr *prover) stationary(facts []*fact) []float64 {
	x := pr.guide.floats()
	// gradient also returns about twice the value, and the size of its terms.
	gradient := func(m []entry) (column []weight, sum, size float64) {
		for _, e := range m {
			v := float(e.value, 0) * x[e.i] * x[e.j]
			for _, node := range slices.Compact([]int{e.i, e.j}) {
				if sum, size = sum+v, size+math.Abs(v); node > 0 {
					column = append(column, weight{node, v})
				}
			}
		}
		return column, sum, size
	}
	columns := make([][]weight, len(facts))
	for k, f := range facts {
		column, sum, size := gradient(append(product(f.row, single(0, one)), f.matrix...))
		if f.equality || sum <= tolerance.ProofCancelled*size {
			columns[k] = column
		}
	}
	side := make([]float64, len(pr.signs))
	column, _, _ := gradient(pr.objective)
	for _, w := range column {
		side[w.row] += w.value
	}
	return leastSquares(columns, side)
}

// weight is an element of a sparse column; those of one row add up.
type weight struct {
	row   int
	value float64
}

// leastSquares minimises |Ay - b| by conjugate gradients on the normal equations, with columns scaled
// to length 1. It overwrites b.
func leastSquares(columns [][]weight, b []float64) []float64 {
	const iterations = 500
	n := len(columns)
	y, scale, gradient, direction := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for k, column := range columns {
		for _, w := range column {
			scale[k] = math.Hypot(scale[k], w.value)
		}
		if scale[k] > 0 {
			scale[k] = 1 / scale[k]
		}
	}
	image, first, last := make([]float64, len(b)), 0.0, math.Inf(1)
	for range iterations {
		clear(gradient)
		clear(image)
		for k, column := range columns {
			for _, w := range column {
				gradient[k] += scale[k] * w.value * b[w.row]
			}
		}
		square := linalg.Dot(gradient, gradient)
		if first = max(first, square); !(square > tolerance.ProofSpent*first) {
			break
		}
		for k, column := range columns {
			direction[k] = gradient[k] + square/last*direction[k]
			for _, w := range column {
				image[w.row] += scale[k] * w.value * direction[k]
			}
		}
		step := square / linalg.Dot(image, image)
		linalg.AddScaled(y, step, direction)
		linalg.AddScaled(b, -step, image)
		last = square
	}
	for k := range y {
		y[k] *= scale[k]
	}
	return y
}
