package qop

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"cliquelab/solver/internal/parallel"
	"cliquelab/solver/internal/tolerance"
)

// Checked is a point in the user's names, units and sense, judged against the data they gave.
type Checked struct {
	// Names and Values are the model's variables or, for a problem stated in matrix form, all the
	// nodes, by their labels or as x1 to xn.
	Names     []string
	Values    []float64
	Objective float64
	// Residual is the largest violation, each divided by the sum of the sizes of its constraint's
	// terms plus 0.001. For integrality that sum is capped at 1, so that no large value passes for
	// whole. Residual is infinite for a point that cannot be evaluated.
	Residual float64
	// Worst names the constraint that gives Residual. It is empty if Residual is 0.
	Worst string
}

// Check evaluates a point given over the N nodes, in linear time and with compensated sums. The
// slacks of a lifted problem are not read: its rows and bounds are checked as they were stated.
func (p *Problem) Check(x []float64) Checked {
	if len(x) != p.N || p.N < 1 {
		return Checked{Objective: math.NaN(), Residual: math.Inf(1),
			Worst: fmt.Sprintf("the point has %d values for %d nodes", len(x), p.N)}
	}
	if p.origin != nil {
		return p.origin.check(x)
	}
	return p.checkMatrixForm(x)
}

// worst keeps the largest residual. It puts off naming the constraint until the end.
type worst struct {
	residual float64
	// pattern takes the name of variable index. If it is empty, index is a constraint.
	pattern string
	index   int
}

func (w *worst) note(violation, size float64, pattern string, index int) {
	residual := violation / (size + tolerance.ResidualFloor)
	if math.IsNaN(residual) || !finite(size) {
		residual = math.Inf(1)
	}
	if residual > w.residual {
		*w = worst{residual, pattern, index}
	}
}

// between notes how far s lies outside [lower, upper].
func (w *worst) between(s sum, lower, upper float64, pattern string, index int) {
	if !math.IsInf(lower, -1) {
		t := s
		t.add(-lower)
		w.note(-t.value(), t.size, pattern, index)
	}
	if !math.IsInf(upper, 1) {
		s.add(-upper)
		w.note(s.value(), s.size, pattern, index)
	}
}

func (w *worst) variable(i int, v Variable, x float64) {
	size := math.Abs(x)
	w.note(0, size, "%s is finite", i)
	if v.Integer {
		w.note(math.Abs(x-math.Round(x)), min(size, 1), "%s is an integer", i)
	}
	var bounds worst
	bounds.between(sum{high: x, size: size}, v.Lower, math.Inf(1), "the lower bound of %s", i)
	bounds.between(sum{high: x, size: size}, math.Inf(-1), v.Upper, "the upper bound of %s", i)
	if v.SemiContinuous {
		bounds.residual, bounds.pattern = min(bounds.residual, size/(size+tolerance.ResidualFloor)), "%s is semi-continuous"
	}
	if bounds.residual > w.residual {
		*w = bounds
	}
}

func (w *worst) report(c *Checked, label func(k int) string) {
	c.Residual = w.residual
	switch {
	case w.residual == 0:
	case w.pattern == "":
		c.Worst = constraintName(label(w.index), w.index)
	default:
		c.Worst = fmt.Sprintf(w.pattern, c.Names[w.index])
	}
}

func (o *origin) check(x []float64) Checked {
	m := o.model
	c := Checked{Names: make([]string, len(m.Variables)), Values: make([]float64, len(m.Variables))}
	var w worst
	for i, im := range o.images {
		value := im.offset
		if im.sign != 0 {
			value += im.sign * x[im.node]
		}
		c.Names[i], c.Values[i] = m.variableName(i), value
		w.variable(i, m.Variables[i], value)
	}
	for k, r := range m.Rows {
		w.between(r.Body.at(c.Values), r.Lower, r.Upper, "", k)
	}
	objective := m.Objective.at(c.Values)
	c.Objective = objective.value()
	w.report(&c, func(k int) string { return m.Rows[k].Name })
	return c
}

func (p *Problem) checkMatrixForm(x []float64) Checked {
	var (
		c Checked
		w worst
	)
	parallel.Do(p.N, func() { w = p.worstAt(x) }, func() {
		objective := quadraticForm(p.Objective, x)
		c = Checked{Names: p.labels(), Values: slices.Clone(x), Objective: objective.value()}
	})
	w.report(&c, func(k int) string { return p.Constraints[k].Label })
	p.original.report(&c)
	return c
}

func (p *Problem) worstAt(x []float64) (w worst) {
	w.between(sum{high: x[0], size: math.Abs(x[0])}, 1, 1, "%s = 1", 0)
	for i, value := range x {
		if p.Nodes == nil && value >= 0 && finite(value) {
			continue
		}
		v := Variable{Upper: math.Inf(1)}
		if p.Nodes != nil {
			v.Integer = p.Nodes[i].Integer
			if p.Nodes[i].Free {
				v.Lower = math.Inf(-1)
			}
		}
		w.variable(i, v, value)
	}
	for k, constraint := range p.Constraints {
		s := quadraticForm(constraint.Matrix, x)
		for _, t := range constraint.Linear {
			s.addProduct(t.Coef, x[t.Index], 1)
		}
		lower := 0.0
		if constraint.Inequality {
			lower = math.Inf(-1)
		}
		w.between(s, lower, 0, "", k)
	}
	return w
}

func quadraticForm(matrix []Entry, x []float64) sum {
	var s sum
	for _, e := range matrix {
		s.addProduct(e.coef(), x[e.I], x[e.J])
	}
	return s
}

func (p Polynomial) at(x []float64) sum {
	var s sum
	s.add(p.Constant)
	for _, t := range p.Linear {
		s.addProduct(t.Coef, x[t.Index], 1)
	}
	for _, t := range p.Quadratic {
		s.addProduct(t.Coef, x[t.I], x[t.J])
	}
	return s
}

// nodeNames returns x1 to xn, all cut from one string.
func nodeNames(n int) []string {
	var all strings.Builder
	all.Grow(n * (1 + len(strconv.Itoa(n))))
	names := make([]string, n)
	name := append(make([]byte, 0, 24), 'x')
	for i := range names {
		start := all.Len()
		all.Write(strconv.AppendInt(name, int64(i+1), 10))
		names[i] = all.String()[start:]
	}
	return names
}
