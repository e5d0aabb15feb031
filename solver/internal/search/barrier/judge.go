package barrier

import (
	"math"
	"slices"

	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// point returns x with its defined variables filled in, and its value; or nil if it is not feasible.
func (p *program) point(x []float64) (point []float64, value float64) {
	point = slices.Clone(x)
	for j, v := range point {
		if point[j] = min(max(v, p.lower[j]), p.upper[j]); p.integer[j] && point[j] != math.Round(point[j]) {
			return nil, infinity
		}
	}
	for _, r := range p.rows {
		value, size := at(r.Body, point)
		allowed := tolerance.LinearResidual
		if len(r.Body.Quadratic) > 0 {
			allowed = tolerance.Noise
		}
		if !(max(value-r.Upper, r.Lower-value) <= allowed*size+tolerance.Cancelled) {
			return nil, infinity
		}
	}
	value, _ = at(p.objective, point)
	for _, d := range p.defined {
		rest, size := at(d.row.Body, point)
		v, margin := (d.row.Upper-rest)/d.Coef, tolerance.Cancelled*size/math.Abs(d.Coef)
		if point[d.Index] = min(max(v, d.lower), d.upper); !(math.Abs(point[d.Index]-v) <= margin) {
			return nil, infinity
		}
	}
	if math.IsNaN(value - value) {
		return nil, infinity
	}
	return point, value
}

// bound returns a lower bound, over the feasible points of b, on weight times the objective. It holds
// for any x and any multipliers y, which are positive on a row's upper side: the Lagrangian is convex,
// so it lies above its tangent at x, and that is least at a corner of b. Each slope is taken at the
// worse end of its rounding, and left in slopes.
//
// Where that corner is at infinity, the slope must have the safe sign. Failing that, it counts as zero if
// it is within rounding of its terms and below flat, which may be nil: the bound then holds for
// coefficients changed in their 14th digit.
func (p *program) bound(b box, weight float64, x, y, flat []float64, slopes []total) float64 {
	clear(slopes)
	addGradient(slopes, p.objective, x, weight)
	value, size := at(p.objective, x)
	sum := total{sum: weight * value, size: weight * size}
	for i, r := range p.rows {
		side := r.Upper
		if y[i] < 0 {
			side = r.Lower
		}
		if y[i] != 0 && !math.IsInf(side, 0) {
			value, size := at(r.Body, x)
			sum.add(y[i] * (value - side))
			sum.size += math.Abs(y[i]) * (size + math.Abs(side))
			addGradient(slopes, r.Body, x, y[i])
		}
	}
	for j, s := range slopes {
		slope, below, above := s.sum+s.lost, b.lower[j]-x[j], b.upper[j]-x[j]
		if extent := 1 + math.Abs(x[j]); flat != nil && math.Abs(slope) <= min(tolerance.Noise*s.size, flat[j]) {
			if below < -tolerance.Runaway*extent {
				below = -extent
			}
			if above > tolerance.Runaway*extent {
				above = extent
			}
		}
		least, rounding := infinity, tolerance.FewRoundings*s.size
		for _, slope := range [2]float64{slope - rounding, slope + rounding} {
			if slope == 0 {
				least = min(least, 0)
			} else {
				least = min(least, slope*below, slope*above)
			}
		}
		sum.add(least)
	}
	if bound := sum.sum + sum.lost - tolerance.FewRoundings*sum.size; bound < infinity {
		return bound
	}
	return -infinity
}

// directions returns the linear program of p's directions of recession, with entries of size 1 at most.
func (p *program) directions() *program {
	n := len(p.lower)
	cone := &program{box: box{make([]float64, n), make([]float64, n)}, integer: make([]bool, n), objective: qop.Polynomial{Linear: p.objective.Linear}}
	side := func(bound float64) float64 {
		if math.IsInf(bound, 0) {
			return bound
		}
		return 0
	}
	for j := range n {
		cone.lower[j], cone.upper[j] = max(side(p.lower[j]), -1), min(side(p.upper[j]), 1)
	}
	// A convex form is flat along d just when its matrix takes d to zero.
	flat := func(form []qop.Product) {
		rowOf := map[int]int{}
		for _, t := range form {
			for _, end := range [2][2]int{{t.I, t.J}, {t.J, t.I}} {
				if _, known := rowOf[end[0]]; !known {
					rowOf[end[0]], cone.rows = len(cone.rows), append(cone.rows, qop.Row{})
				}
				body := &cone.rows[rowOf[end[0]]].Body
				body.Linear = append(body.Linear, qop.Term{Index: end[1], Coef: t.Coef})
			}
		}
	}
	flat(p.objective.Quadratic)
	for _, r := range p.rows {
		flat(r.Body.Quadratic)
		cone.rows = append(cone.rows, qop.Row{Body: qop.Polynomial{Linear: r.Body.Linear}, Lower: side(r.Lower), Upper: side(r.Upper)})
	}
	return cone
}

// recedes reports whether the point d of a program of directions keeps its rows to rounding, and
// clearly lowers the objective.
func (p *program) recedes(d []float64) bool {
	for _, r := range p.rows {
		if value, size := at(r.Body, d); !(max(value-r.Upper, r.Lower-value) <= tolerance.Noise*size) {
			return false
		}
	}
	slope, size := at(p.objective, d)
	return slope < -tolerance.Distinct*size
}
