// Package barrier solves a model that is convex but for its integers,
// without a dense matrix: by a primal-dual interior-point method, and by branch and bound over that.
// On any other model the same method descends to a local minimum.
// The iteration only proposes. Bounds, points and rays are judged on the model's own numbers.
package barrier

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg/psd"
	"cliquelab/solver/internal/lp/interval"
	"cliquelab/solver/internal/search/unlifted"
	"cliquelab/solver/qop"
)

var infinity = math.Inf(1)

// box bounds the variables.
type box struct{ lower, upper []float64 }

func (b box) clone() box { return box{slices.Clone(b.lower), slices.Clone(b.upper)} }

// program is: minimise an objective over a box and rows. Outside a Descent the objective is convex, and the
// curved rows are convex and have an upper side only.
type program struct {
	box
	integer   []bool
	objective qop.Polynomial
	rows      []qop.Row
	// defined lists the variables that were substituted out of the objective. The box holds them at 0.
	defined []definition
}

// definition is an equality that gives a variable, with the coefficient there, from the others.
type definition struct {
	qop.Term
	row          qop.Row
	lower, upper float64
}

// withoutRows returns m's objective, to be minimised, over its box.
func withoutRows(m *qop.Model) *program {
	p := &program{objective: m.Objective}
	for _, v := range m.Variables {
		if v.Integer {
			v.Lower, v.Upper = interval.RoundUp(v.Lower), interval.RoundDown(v.Upper)
		}
		p.lower, p.upper, p.integer = append(p.lower, v.Lower), append(p.upper, v.Upper), append(p.integer, v.Integer)
	}
	if m.Maximize {
		p.objective = combine([]qop.Polynomial{m.Objective}, []float64{-1})
	}
	return p
}

// newProgram returns nil unless m is convex but for its integers.
func newProgram(ctx context.Context, m *qop.Model) *program {
	if slices.ContainsFunc(m.Variables, func(v qop.Variable) bool { return v.SemiContinuous }) {
		return nil
	}
	p := withoutRows(m)
	for _, r := range p.substitute(*m) {
		switch {
		case r.Lower == -infinity && r.Upper == infinity:
			continue
		case len(r.Body.Quadratic) > 0 && r.Upper == infinity:
			r.Body, r.Lower, r.Upper = combine([]qop.Polynomial{r.Body}, []float64{-1}), -infinity, -r.Lower
		}
		if len(r.Body.Quadratic) > 0 && (r.Lower > -infinity || !psd.Convex(ctx, r.Body.Quadratic)) {
			return nil
		}
		p.rows = append(p.rows, r)
	}
	if !psd.Convex(ctx, p.objective.Quadratic) {
		return nil
	}
	return p
}

// substitute moves into the objective each curved equality that defines a variable, and returns the other
// rows. That drops the variable's bounds, which is a relaxation; points are still held to them.
func (p *program) substitute(m qop.Model) []qop.Row {
	m.Objective, m.Rows = p.objective, slices.Clone(m.Rows)
	parts, weights := []qop.Polynomial{p.objective}, []float64{1}
	for _, d := range unlifted.Definitions(&m, nil) {
		if r := m.Rows[d.Row]; len(r.Body.Quadratic) > 0 {
			p.defined = append(p.defined, definition{d.Term, r, p.lower[d.Index], p.upper[d.Index]})
			p.lower[d.Index], p.upper[d.Index], m.Rows[d.Row] = 0, 0, qop.Row{Lower: -infinity, Upper: infinity}
			parts, weights = append(parts, r.Body, qop.Polynomial{Constant: -r.Upper}), append(weights, -d.Cost/d.Coef, -d.Cost/d.Coef)
		}
	}
	if len(parts) > 1 {
		p.objective = combine(parts, weights)
	}
	return m.Rows
}

// combine returns a weighted sum. Equal terms are not merged, so that their sizes still tell the rounding.
func combine(parts []qop.Polynomial, weights []float64) (sum qop.Polynomial) {
	for k, f := range parts {
		sum.Constant += weights[k] * f.Constant
		for _, t := range f.Linear {
			sum.Linear = append(sum.Linear, qop.Term{Index: t.Index, Coef: weights[k] * t.Coef})
		}
		for _, t := range f.Quadratic {
			sum.Quadratic = append(sum.Quadratic, qop.Product{I: t.I, J: t.J, Coef: weights[k] * t.Coef})
		}
	}
	return sum
}

// at returns the value of f and the sum of the sizes of its terms.
func at(f qop.Polynomial, x []float64) (value, size float64) {
	sum := total{sum: f.Constant, size: math.Abs(f.Constant)}
	for _, t := range f.Linear {
		sum.add(t.Coef * x[t.Index])
	}
	for _, t := range f.Quadratic {
		sum.add(t.Coef * x[t.I] * x[t.J])
	}
	return sum.sum + sum.lost, sum.size
}

// total is a compensated sum, whose error does not grow with its length.
type total struct{ sum, lost, size float64 }

func (t *total) add(v float64) {
	sum := t.sum + v
	part := sum - t.sum
	t.sum, t.lost, t.size = sum, t.lost+(t.sum-(sum-part))+(v-part), t.size+math.Abs(v)
}

// addGradient adds weight times the gradient of f at x.
func addGradient(into []total, f qop.Polynomial, x []float64, weight float64) {
	if weight == 0 {
		return
	}
	for _, t := range f.Linear {
		into[t.Index].add(weight * t.Coef)
	}
	for _, t := range f.Quadratic {
		into[t.I].add(weight * t.Coef * x[t.J])
		into[t.J].add(weight * t.Coef * x[t.I])
	}
}

// length counts the terms of the program.
func (p *program) length() int {
	length := len(p.lower) + len(p.objective.Linear) + len(p.objective.Quadratic)
	for _, r := range p.rows {
		length += 2 + len(r.Body.Linear) + len(r.Body.Quadratic)
	}
	return length
}
