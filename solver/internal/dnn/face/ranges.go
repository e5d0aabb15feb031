package face

import (
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// Ranges bounds the nodes on the feasible set of the DNN. It is a reusable workspace.
//
// It reads the nodes as vectors with Gram matrix X, of which the signed ones meet at acute angles.
// A linear row holds for the vectors, so bounds spread through it as they do for numbers. Package
// interval does more, with products and integers, but its bounds hold for the QOP only.
type Ranges struct {
	// Floor[i] X[s][j] <= X[i][j] <= Ceiling[i] X[s][j] for the separator s and each signed j.
	Floor, Ceiling []float64
	// Upper bounds the square root of X[i][i]. It is 0 at the separator only if no X is feasible.
	Upper []float64
}

// Find computes the bounds, which are infinite where unknown, in time linear in p's constraints.
func (r *Ranges) Find(p *clique.Problem) {
	r.Floor, r.Ceiling, r.Upper = linalg.Zeros(r.Floor, p.N), linalg.Zeros(r.Ceiling, p.N), linalg.Zeros(r.Upper, p.N)
	for i := range p.N {
		if r.Ceiling[i] = math.Inf(1); p.Free[i] {
			r.Floor[i] = math.Inf(-1)
		}
	}
	if s := p.Separator; s != clique.NoSeparator {
		r.Floor[s], r.Ceiling[s] = 1, 1
	}
	for _, pair := range p.Products {
		if i := pair[0]; i == pair[1] {
			r.Floor[i], r.Ceiling[i] = 0, 0
		}
	}
	spread(func() (found bool) {
		for _, row := range p.Linear {
			found = r.narrow(row, 1) || found
			found = r.narrow(row, -1) || found
		}
		return found
	})
	for i := range r.Upper {
		r.Upper[i] = max(math.Abs(r.Floor[i]), math.Abs(r.Ceiling[i]))
	}
	spread(func() (found bool) {
		for _, row := range p.Linear {
			found = r.boundLinear(p, row, 1) || found
			found = r.boundLinear(p, row, -1) || found
		}
		for _, q := range p.Quadratic {
			found = r.boundQuadratic(p, q.Matrix, 1) || found
			found = !q.Inequality && r.boundQuadratic(p, q.Matrix, -1) || found
		}
		return found
	})
}

func spread(pass func() (found bool)) {
	for k := 0; k < boundPasses && pass(); k++ {
		continue
	}
}

// narrow bounds each term of sign times the row by the least that the others can be. It reports
// whether a range became finite or much shorter.
func (r *Ranges) narrow(row []qop.Term, sign float64) (found bool) {
	least := func(t qop.Term) float64 {
		switch a := sign * t.Coef; {
		case a > 0:
			return a * r.Floor[t.Index]
		case a < 0:
			return a * r.Ceiling[t.Index]
		}
		return 0
	}
	total, size, open := 0.0, 0.0, 0
	for _, t := range row {
		if v := least(t); math.IsInf(v, 0) {
			open++
		} else {
			total, size = total+v, size+math.Abs(v)
		}
	}
	noise := tolerance.Epsilon * float64(len(row)) * size
	for _, t := range row {
		own, i := least(t), t.Index
		if math.IsInf(own, 0) && open == 1 {
			own = 0
		} else if open > 0 || t.Coef == 0 {
			continue
		}
		low, high := r.Floor[i], r.Ceiling[i]
		end := (own - total + noise) / (sign * t.Coef)
		// A range keeps some width, so that no rounding makes a node zero.
		if sign*t.Coef > 0 && end < high {
			r.Ceiling[i] = min(high, max(end, low+tolerance.LeastRadius))
			found = found || !(high-end <= end-low) || math.IsInf(high, 0)
		} else if sign*t.Coef < 0 && end > low {
			r.Floor[i] = max(low, min(end, high-tolerance.LeastRadius))
			found = found || !(end-low <= high-end) || math.IsInf(low, 0)
		}
	}
	return found
}

// tighten reports whether the bound is much better than the one known.
func (r *Ranges) tighten(p *clique.Problem, i int, bound float64) bool {
	old := r.Upper[i]
	if bound < old && (i != p.Separator || bound == 0) {
		r.Upper[i] = bound
	}
	return r.Upper[i] < old/2
}

// quotient returns a/|b|, which does not underflow to 0.
func quotient(a, b float64) float64 {
	if a == 0 {
		return 0
	}
	return max(a/math.Abs(b), tolerance.LeastRadius*tolerance.LeastRadius)
}

// boundLinear uses that each signed node on one side of the row is no longer than the rest.
func (r *Ranges) boundLinear(p *clique.Problem, row []qop.Term, sign float64) (found bool) {
	other := 0.0
	for _, t := range row {
		if t.Coef != 0 && (sign*t.Coef < 0 || p.Free[t.Index]) {
			other += math.Abs(t.Coef) * r.Upper[t.Index]
		}
	}
	for _, t := range row {
		if sign*t.Coef > 0 && !p.Free[t.Index] {
			found = r.tighten(p, t.Index, quotient(other, t.Coef)) || found
		}
	}
	return found
}

// boundQuadratic bounds the row's positive squares by its terms that may be negative.
func (r *Ranges) boundQuadratic(p *clique.Problem, m []qop.Entry, sign float64) (found bool) {
	other := r.Fall(p.Free, m, sign)
	for _, e := range m {
		if e.I == e.J && sign*e.Value > 0 {
			found = r.tighten(p, e.I, math.Sqrt(quotient(other, e.Value))) || found
		}
	}
	return found
}

// Fall bounds how far below zero sign <M, X> can be, a term at a time.
func (r *Ranges) Fall(free []bool, m []qop.Entry, sign float64) (total float64) {
	for _, e := range m {
		canFall := sign*e.Value < 0 || e.Value != 0 && e.I != e.J && (free[e.I] || free[e.J])
		if canFall && r.Upper[e.I] > 0 && r.Upper[e.J] > 0 {
			total += multiplicity(e.I, e.J) * math.Abs(e.Value) * r.Upper[e.I] * r.Upper[e.J]
		}
	}
	return total
}
