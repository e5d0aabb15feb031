package refine

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/descent"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// leastCut is the share of a range that propagation must take off for the new bound to be used. A bound
// that barely moves would only blur the point's digits.
const leastCut = 0.02

// Rows that pin a variable only together may halve its range in a sweep. So many runs bring it to a sliver.
const propagations = 4

// within returns the search's model on a box, with a charge taken off its objective.
func (s *search) within(domains []qop.Variable, charge float64) *bags.Model {
	objective := s.model.Objective
	objective.Constant -= charge
	return bags.NewModel(&qop.Model{Variables: domains, Objective: objective, Rows: s.model.Rows})
}

// undominated fixes the variables that some optimum of the box has at a bound.
func (s *search) undominated(domains []qop.Variable) []qop.Variable {
	domains, _ = s.within(domains, 0).Dominance()
	return domains
}

// withoutSlivers returns the model on a box. Where propagation has left a variable only its margin for
// rounding, which would leave the relaxation no interior, the variable is fixed, the objective is charged,
// and its rows get a slip. It stays free if it weighs in some row beside a variable that does.
func (s *search) withoutSlivers(domains []qop.Variable) (_ *bags.Model, slips []float64) {
	box := bags.Model{Model: qop.Model{Variables: slices.Clone(domains)}}
	width := func(v int) float64 { return box.Hull(v).Upper - box.Hull(v).Lower }
	thin := func(v int) bool { return width(v) <= tolerance.EstimateSliver*s.widths[v] }
	// swings tells by how much each term can change through each of its variables.
	swings := func(p qop.Polynomial, tell func(v int, swing float64)) {
		for _, t := range p.Linear {
			tell(t.Index, math.Abs(t.Coef)*width(t.Index))
		}
		for _, t := range p.Quadratic {
			if width(t.I) > 0 && box.Hull(t.J).Reach() > 0 {
				tell(t.I, math.Abs(t.Coef)*width(t.I)*box.Hull(t.J).Reach())
			}
			if width(t.J) > 0 && box.Hull(t.I).Reach() > 0 {
				tell(t.J, math.Abs(t.Coef)*width(t.J)*box.Hull(t.I).Reach())
			}
		}
	}
	stays := make([]bool, len(domains))
	for v := range stays {
		stays[v] = !thin(v)
	}
	swings(s.model.Objective, func(v int, swing float64) { stays[v] = stays[v] || swing == infinity })
	for _, row := range s.model.Rows {
		least := infinity
		wide := slices.DeleteFunc(slices.Clone(row.Body.Quadratic), func(t qop.Product) bool { return thin(t.I) || thin(t.J) })
		swings(qop.Polynomial{Linear: row.Body.Linear, Quadratic: wide}, func(v int, swing float64) {
			if !thin(v) {
				least = min(least, swing)
			}
		})
		swings(row.Body, func(v int, swing float64) {
			stays[v] = stays[v] || swing == infinity || swing > 10*tolerance.EstimateSliver*least
		})
	}
	moved := func(p qop.Polynomial) (sum float64) {
		swings(p, func(v int, swing float64) {
			if !stays[v] {
				sum += swing
			}
		})
		return sum
	}
	charge, slips := moved(s.model.Objective), make([]float64, len(s.model.Rows))
	copy(slips, s.slips)
	for k, row := range s.model.Rows {
		slips[k] += moved(row.Body)
	}
	for v := range domains {
		if hull, d := box.Hull(v), &box.Variables[v]; !stays[v] {
			at := hull.Lower/2 + hull.Upper/2
			for _, plain := range [...]float64{s.model.Variables[v].Lower, s.model.Variables[v].Upper, 0} {
				if plain >= hull.Lower && plain <= hull.Upper {
					at = plain
				}
			}
			d.Lower, d.Upper, d.SemiContinuous = at, at, false
		}
	}
	return s.within(box.Variables, charge), slips
}

// tightened returns domains that keep every feasible point of cost at most cutoff, or nil if there is none.
func (s *search) tightened(domains []qop.Variable, cutoff float64) []qop.Variable {
	box := bags.Model{Model: qop.Model{Variables: slices.Clone(domains)}}
	lower, upper := make([]float64, len(domains)), make([]float64, len(domains))
	for i := range domains {
		lower[i], upper[i] = box.Hull(i).Lower, box.Hull(i).Upper
	}
	before := s.propagator.Work
	feasible := true
	for range propagations {
		feasible = feasible && s.propagator.Run(lower, upper, cutoff-s.model.Objective.Constant)
	}
	if s.work += float64(s.propagator.Work - before); !feasible {
		return nil
	}
	for i := range domains {
		v, cut := &box.Variables[i], leastCut*(upper[i]-lower[i])
		v.SemiContinuous = v.SemiContinuous && lower[i] <= 0 && upper[i] >= 0
		if lower[i] > v.Lower+cut || math.IsInf(v.Lower, 0) {
			v.Lower = lower[i]
		}
		if upper[i] < v.Upper-cut || math.IsInf(v.Upper, 0) {
			v.Upper = upper[i]
		}
		if v.Lower > v.Upper {
			if !v.SemiContinuous {
				return nil
			}
			v.Lower, v.Upper, v.SemiContinuous = 0, 0, false
		}
	}
	return box.Variables
}

// enclose returns domains that keep every optimal point, and are finite where the curved rows and the
// cost of a first point make them so.
func (s *search) enclose(ctx context.Context) []qop.Variable {
	cutoff := infinity
	if s.offer(s.descend(ctx, s.model, make([]float64, len(s.model.Variables)))); s.best != nil {
		cutoff = s.upper + s.allowance()
	}
	if domains := s.tightened(s.model.Variables, cutoff); domains != nil {
		return domains
	}
	return s.model.Variables
}

// bend returns 1 if a curved row is convex and has an upper side, -1 if it is concave and has a lower
// side, and otherwise 0.
func bend(ctx context.Context, row qop.Row) float64 {
	if len(row.Body.Quadratic) == 0 {
		return 0
	}
	variables := bags.AppendVariables(nil, qop.Polynomial{Quadratic: row.Body.Quadratic})
	n := len(variables)
	for k, side := range [...]float64{row.Upper, row.Lower} {
		sign, matrix, signed := float64(1-2*k), make([]float64, n*n), true
		for _, t := range row.Body.Quadratic {
			i, j := slices.Index(variables, t.I), slices.Index(variables, t.J)
			matrix[i*n+j] += sign * t.Coef
			matrix[j*n+i] += sign * t.Coef
		}
		for i := range n {
			signed = signed && matrix[i*n+i] > 0
		}
		if signed && !math.IsInf(side, 0) {
			if _, convex := linalg.PivotedCholesky(ctx, matrix, n, tolerance.EstimateConvex/float64(4*n)); convex {
				return sign
			}
		}
	}
	return 0
}

// tangents returns g(p) + g'(p)(x - p) <= side for each convex row g that is nearly met at a touch p.
// The row implies it, but the relaxation gains its products with the bounds.
func (s *search) tangents(box *bags.Model, slips []float64, touches [][]float64) (rows []qop.Row) {
	gradient := make([]float64, len(box.Variables))
	for k, sign := range s.bends {
		if sign == 0 {
			continue
		}
		row, side := &s.model.Rows[k], s.model.Rows[k].Upper
		if sign < 0 {
			side = row.Lower
		}
		variables := bags.AppendVariables(nil, row.Body)
		for at, p := range touches {
			value, size := bags.Evaluate(row.Body, p)
			if sign*(side-value) > tolerance.EstimateTouch*size || at > 0 && s.near(p, touches[0], variables) {
				continue
			}
			reach := func(v int) float64 { return max(math.Abs(p[v]), box.Hull(v).Reach()) }
			tangent := qop.Row{Lower: -infinity, Upper: sign*(side-value) + tolerance.EstimateConvex*(extent(row.Body, reach)+math.Abs(side))}
			if slips != nil {
				tangent.Upper += slips[k]
			}
			descent.AddGradient(gradient, row.Body, p, sign)
			for _, v := range variables {
				if gradient[v] != 0 {
					tangent.Body.Linear = append(tangent.Body.Linear, qop.Term{Index: v, Coef: gradient[v]})
				}
				tangent.Upper, gradient[v] = tangent.Upper+gradient[v]*p[v], 0
			}
			if len(tangent.Body.Linear) > 1 && !math.IsInf(tangent.Upper, 0) {
				rows = append(rows, tangent)
			}
		}
	}
	return rows
}

func (s *search) near(p, q []float64, variables []int) bool {
	return !slices.ContainsFunc(variables, func(v int) bool { return math.Abs(p[v]-q[v]) > tolerance.EstimateTouch*s.widths[v] })
}

// extent bounds the sum of the sizes of p's terms, given a bound on the size of each variable.
func extent(p qop.Polynomial, reach func(v int) float64) float64 {
	size := math.Abs(p.Constant)
	for _, t := range p.Linear {
		size += math.Abs(t.Coef) * reach(t.Index)
	}
	for _, t := range p.Quadratic {
		size += math.Abs(t.Coef) * reach(t.I) * reach(t.J)
	}
	return size
}
