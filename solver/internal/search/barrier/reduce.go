package barrier

import (
	"context"
	"math"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/lp/interval"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// reduced is a program within a box, without its fixed variables and its rows of one variable, in
// equilibrated units. It only steers the iteration, so its rounding harms no claim.
type reduced struct {
	program
	// Variable j is the program's variable variableOf[j] over unit[j], and the others are as in fixed.
	// Row i is the program's row rowOf[i] over divisor[i], and the objective is the program's over weight.
	variableOf, rowOf    []int
	fixed, unit, divisor []float64
	weight               float64
}

// reduce takes from the propagated box b the bounds of the integers and the variables that it pins to a bound.
// Its other bounds follow from the rows, and would only make the optimum degenerate.
func (p *program) reduce(ctx context.Context, b box) *reduced {
	r := &reduced{fixed: make([]float64, len(p.lower))}
	place := make([]int, len(p.lower))
	for j, whole := range p.integer {
		lower, upper := p.lower[j], p.upper[j]
		if whole {
			lower, upper = b.lower[j], b.upper[j]
		}
		pinned := b.upper[j]-b.lower[j] <= tolerance.ClosedGap*min(math.Abs(b.lower[j]), math.Abs(b.upper[j]), tolerance.Horizon)
		switch place[j] = linalg.None; {
		case pinned && b.lower[j] <= lower:
			r.fixed[j] = lower
		case pinned && b.upper[j] >= upper:
			r.fixed[j] = upper
		default:
			place[j] = len(r.lower)
			r.variableOf, r.lower, r.upper = append(r.variableOf, j), append(r.lower, lower), append(r.upper, upper)
		}
	}
	r.objective = r.restrict(p.objective, place)
	for i, row := range p.rows {
		body := r.restrict(row.Body, place)
		lower, upper := row.Lower-body.Constant, row.Upper-body.Constant
		if body.Constant = 0; len(body.Quadratic) > 0 || !r.absorb(body.Linear, lower, upper) {
			r.rowOf, r.rows = append(r.rowOf, i), append(r.rows, qop.Row{Body: body, Lower: lower, Upper: upper})
		}
	}
	r.equilibrate(ctx)
	return r
}

// restrict returns f over the variables that have a place.
func (r *reduced) restrict(f qop.Polynomial, place []int) qop.Polynomial {
	g := qop.Polynomial{Constant: f.Constant, Linear: make([]qop.Term, 0, len(f.Linear)), Quadratic: make([]qop.Product, 0, len(f.Quadratic))}
	linear := func(j int, coef float64) {
		if place[j] == linalg.None {
			g.Constant += coef * r.fixed[j]
		} else if coef != 0 {
			g.Linear = append(g.Linear, qop.Term{Index: place[j], Coef: coef})
		}
	}
	for _, t := range f.Linear {
		linear(t.Index, t.Coef)
	}
	for _, t := range f.Quadratic {
		switch {
		case place[t.I] == linalg.None:
			linear(t.J, t.Coef*r.fixed[t.I])
		case place[t.J] == linalg.None:
			linear(t.I, t.Coef*r.fixed[t.J])
		default:
			g.Quadratic = append(g.Quadratic, qop.Product{I: place[t.I], J: place[t.J], Coef: t.Coef})
		}
	}
	return g
}

// absorb reports whether the bounds imply a linear row, after taking it in if it is an inequality on one variable.
func (r *reduced) absorb(terms []qop.Term, lower, upper float64) bool {
	if len(terms) == 1 && lower == upper {
		return false
	}
	if len(terms) == 1 {
		j, a, b := terms[0].Index, lower/terms[0].Coef, upper/terms[0].Coef
		r.lower[j], r.upper[j] = min(max(r.lower[j], min(a, b)), r.upper[j]), max(min(r.upper[j], max(a, b)), r.lower[j])
	}
	least, most := interval.Range(terms, 0, r.lower, r.upper)
	return len(terms) <= 1 || least >= lower && most <= upper
}

// equilibrate scales the variables by the coefficients, and each row and the objective to a largest
// coefficient near 1. Sides and costs have little say and bounds none, as they may stand for infinity.
func (r *reduced) equilibrate(ctx context.Context) {
	var s linalg.Scaler
	one := len(r.lower)
	s.Reset(one + 1)
	add := func(f qop.Polynomial, side, weight float64) {
		for _, t := range f.Linear {
			s.Add(t.Index, one, t.Coef, weight)
		}
		for _, t := range f.Quadratic {
			s.Add(t.I, t.J, t.Coef, weight)
		}
		if !math.IsInf(side, 0) {
			s.Add(one, one, side, linalg.ObjectiveWeight)
		}
		s.EndRow()
	}
	add(r.objective, 0, linalg.ObjectiveWeight)
	for _, row := range r.rows {
		add(row.Body, min(math.Abs(row.Lower), math.Abs(row.Upper)), 1)
	}
	r.unit = s.Units(ctx, nil, one)[:one]
	for j := range r.unit {
		if extent := max(-r.lower[j], r.upper[j]); extent > 0 {
			r.unit[j] = min(r.unit[j], linalg.PowerOfTwo(extent))
		}
		r.lower[j], r.upper[j] = r.lower[j]/r.unit[j], r.upper[j]/r.unit[j]
	}
	r.weight = r.rescale(&r.objective)
	for i := range r.rows {
		row := &r.rows[i]
		divisor := r.rescale(&row.Body)
		r.divisor, row.Lower, row.Upper = append(r.divisor, divisor), row.Lower/divisor, row.Upper/divisor
	}
}

// rescale puts f in the units, and returns what it then divided f by.
func (r *reduced) rescale(f *qop.Polynomial) (divisor float64) {
	for _, t := range f.Linear {
		divisor = max(divisor, math.Abs(t.Coef)*r.unit[t.Index])
	}
	for _, t := range f.Quadratic {
		divisor = max(divisor, math.Abs(t.Coef)*r.unit[t.I]*r.unit[t.J])
	}
	divisor = linalg.PowerOfTwo(divisor)
	for k, t := range f.Linear {
		f.Linear[k].Coef *= r.unit[t.Index] / divisor
	}
	for k, t := range f.Quadratic {
		f.Quadratic[k].Coef *= r.unit[t.I] * r.unit[t.J] / divisor
	}
	f.Constant /= divisor
	return divisor
}

// restore writes a point and multipliers of r as those of its program.
func (r *reduced) restore(x, y, reducedX, reducedY []float64) {
	copy(x, r.fixed)
	for j, v := range reducedX {
		x[r.variableOf[j]] = v * r.unit[j]
	}
	clear(y)
	for i, v := range reducedY {
		y[r.rowOf[i]] = v * r.weight / r.divisor[i]
	}
}
