package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/linalg"
)

// uncouple bounds a block that is too large to take whole, by moving its wide quadratic constraints
// into the objective. What is left falls into cliques. The multipliers are those of the guide's KKT
// system, which are optimal where the relaxation is exact, moved by a margin towards convexity.
func (pr *prover) uncouple(c *part) bool {
	isWide := func(q quadratic) bool { return len(nodesOf(q.matrix)) > wideConstraint }
	narrow, x := slices.DeleteFunc(slices.Clone(c.quadratics), isWide), c.share(pr.guide)
	if len(narrow) == len(c.quadratics) || x == nil || c.separator() == none {
		return false
	}
	loaded := c.loaded()
	mu, unit := c.stationary(loaded, x), largestEntry(loaded)
	for _, margin := range couplingMargins {
		d, objective := new(dual), slices.Clone(loaded)
		for k, q := range c.quadratics {
			if !isWide(q) {
				continue
			}
			shift := unit - largestEntry(q.matrix)
			value := math.Ldexp(mu[k], -shift) + margin*float64(curvature(q.matrix))
			if q.inequality {
				value = max(value, 0)
			}
			if y := rounded(value, shift); y != nil {
				d.coupling = append(d.coupling, certificate.Multiplier{Constraint: q.number, Value: number(y)})
				objective = append(objective, scaled(q.matrix, y)...)
			}
		}
		inner := &prover{facts: c.facts, parts: c.decompose(objective, narrow)}
		if slices.ContainsFunc(inner.parts, func(piece *part) bool { return len(piece.nodes) > maxNodes }) || pr.ctx.Err() != nil {
			return false
		}
		if !inner.ascend() {
			continue
		}
		for _, e := range objective {
			if e.i == 0 && e.j == 0 {
				d.eta = add(d.eta, e.value)
			}
		}
		for _, piece := range inner.parts {
			if piece.parent == nil {
				d.eta = add(d.eta, piece.proof.eta)
			}
		}
		if d.pieces = inner.parts; !d.beats(c.proof) {
			break // The bound is concave in the margin.
		}
		c.proof = d
		if target := valueAt(loaded, x, 0); float(d.eta, 0) >= target-converged*math.Abs(target) {
			break
		}
	}
	return c.proof != nil
}

func largestEntry(m []entry) int {
	if len(m) == 0 {
		return 0
	}
	size := tiny
	for _, e := range m {
		size = max(size, exponent(e.value))
	}
	return size
}

// curvature is the sign of the trace without the separator.
func curvature(m []entry) int {
	var trace *big.Rat
	for _, e := range m {
		if e.i == e.j && e.i > 0 {
			trace = add(trace, e.value)
		}
	}
	return sign(trace)
}

// valueAt returns x'Mx 2^shift.
func valueAt(m []entry, x []float64, shift int) (sum float64) {
	for _, e := range m {
		v := float(e.value, shift) * x[e.i] * x[e.j]
		if sum += v; e.i != e.j {
			sum += v
		}
	}
	return sum
}

// stationary returns a multiplier for each quadratic constraint such that the Lagrangian's gradient
// is least on x's support. Each equation is weighted by its node, so a node at zero has no say.
func (c *part) stationary(objective []entry, x []float64) []float64 {
	weighted := func(m []entry) (column []weight) {
		for _, e := range m {
			v := float(e.value, 0) * x[e.i] * x[e.j]
			if column = append(column, weight{e.i, v}); e.i != e.j {
				column = append(column, weight{e.j, v})
			}
		}
		return column
	}
	var columns [][]weight
	for _, q := range c.quadratics {
		column, sum, size := weighted(q.matrix), 0.0, 0.0
		for _, w := range column {
			sum, size = sum+w.value, size+math.Abs(w.value)
		}
		if q.inequality && sum < -converged*size {
			column = nil
		}
		columns = append(columns, column)
	}
	for _, r := range c.rows {
		var column []weight
		for _, t := range r.terms {
			column = append(column, weight{t.node, float(t.value, 0) * x[t.node]})
		}
		columns = append(columns, column)
	}
	for k := range columns {
		columns[k] = slices.DeleteFunc(columns[k], func(w weight) bool { return w.row == 0 })
	}
	side := make([]float64, len(x))
	for _, w := range weighted(objective) {
		side[w.row] -= w.value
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
	const iterations, spent = 500, 1e-30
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
		if first = max(first, square); !(square > spent*first) {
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
