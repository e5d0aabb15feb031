// Package bags gives an ordinary model its tree: the tree of bags of the user's own variables, with
// the constant and the slacks left out. The packages under it solve and judge the model on that tree.
package bags

import (
	"math"
	"slices"
	"strconv"

	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// Model is a user's model that minimises, with simple domains and with no fixed variable in any
// polynomial. Variables and rows keep their indices. It shares the user's data, and is not changed.
type Model struct {
	qop.Model
	// Implied holds bounds that every feasible point meets. They may serve the QOP and the choice of
	// units, but they would change the value of a relaxation.
	Implied []Range
}

// Range is a closed interval, whose ends may be infinite.
type Range struct{ Lower, Upper float64 }

// Reach is the largest size of a number in r.
func (r Range) Reach() float64 { return max(-r.Lower, r.Upper) }

// Unbounded reports whether r lacks an end.
func (r Range) Unbounded() bool { return math.IsInf(r.Reach(), 0) }

// Times is the range of c x for x in r.
func (r Range) Times(c float64) Range {
	switch {
	case c > 0:
		return Range{c * r.Lower, c * r.Upper}
	case c < 0:
		return Range{c * r.Upper, c * r.Lower}
	}
	return Range{}
}

// NewModel prepares a valid model. Integers get whole bounds, and a row x² = x becomes a binary
// variable and an empty row, as in [qop.Lift].
func NewModel(user *qop.Model) *Model {
	m := &Model{Model: qop.Model{Name: user.Name, Variables: slices.Clone(user.Variables), Rows: slices.Clone(user.Rows)}}
	for k, row := range m.Rows {
		if i, ok := zeroOne(row); ok {
			v := &m.Variables[i]
			v.Lower, v.Upper, v.Integer = max(v.Lower, 0), min(v.Upper, 1), true
			m.Rows[k] = qop.Row{Name: row.Name, Lower: math.Inf(-1), Upper: math.Inf(1)}
		} else if math.IsInf(row.Lower, -1) && math.IsInf(row.Upper, 1) {
			m.Rows[k].Body = qop.Polynomial{}
		}
	}
	anyFixed := false
	for i := range m.Variables {
		simplify(&m.Variables[i], i)
		anyFixed = anyFixed || m.Fixed(i)
	}
	m.Objective = user.Objective
	if user.Maximize {
		m.Objective = negated(m.Objective)
	}
	if anyFixed {
		var b qop.Builder
		m.Objective = m.withoutFixed(&b, m.Objective)
		for k := range m.Rows {
			m.Rows[k].Body = m.withoutFixed(&b, m.Rows[k].Body)
		}
	}
	m.imply()
	return m
}

func zeroOne(r qop.Row) (variable int, ok bool) {
	if len(r.Body.Quadratic) != 1 || len(r.Body.Linear) != 1 || r.Lower != r.Upper || r.Lower != r.Body.Constant {
		return 0, false
	}
	square, term := r.Body.Quadratic[0], r.Body.Linear[0]
	return term.Index, square == qop.Product{I: term.Index, J: term.Index, Coef: -term.Coef}
}

// simplify leaves SemiContinuous set only if 0 lies outside the bounds.
func simplify(v *qop.Variable, index int) {
	if v.Name == "" {
		v.Name = "x" + strconv.Itoa(index+1)
	}
	if v.Integer {
		v.Lower, v.Upper = math.Ceil(v.Lower-tolerance.WholeBound)+0, math.Floor(v.Upper+tolerance.WholeBound)
	}
	if v.SemiContinuous && v.Lower > v.Upper {
		v.Lower, v.Upper = 0, 0
	}
	v.SemiContinuous = v.SemiContinuous && (v.Lower > 0 || v.Upper < 0)
}

func negated(p qop.Polynomial) qop.Polynomial {
	p = qop.Polynomial{Constant: -p.Constant, Linear: slices.Clone(p.Linear), Quadratic: slices.Clone(p.Quadratic)}
	for k := range p.Linear {
		p.Linear[k].Coef *= -1
	}
	for k := range p.Quadratic {
		p.Quadratic[k].Coef *= -1
	}
	return p
}

// Fixed reports whether variable i has just one value. It is then in no bag.
func (m *Model) Fixed(i int) bool {
	v := &m.Variables[i]
	return v.Lower == v.Upper && !v.SemiContinuous
}

// Binary reports whether variable i has just two values, one apart.
func (m *Model) Binary(i int) bool {
	v := &m.Variables[i]
	return v.Integer && !v.SemiContinuous && v.Upper-v.Lower == 1
}

// Hull is the least range that holds the domain of variable i.
func (m *Model) Hull(i int) Range {
	v := &m.Variables[i]
	if v.SemiContinuous {
		return Range{min(v.Lower, 0), max(v.Upper, 0)}
	}
	return Range{v.Lower, v.Upper}
}

func (m *Model) withoutFixed(b *qop.Builder, p qop.Polynomial) qop.Polynomial {
	Substitute(b, p, func(i int) (int, float64) {
		if m.Fixed(i) {
			return -1, m.Variables[i].Lower
		}
		return i, 0
	})
	return b.Polynomial()
}

// Substitute adds p to b, with each variable given a new index or, if that is negative, a value.
func Substitute(b *qop.Builder, p qop.Polynomial, image func(i int) (index int, value float64)) {
	linear := func(i int, coef float64) {
		if index, value := image(i); index < 0 {
			b.AddConstant(coef * value)
		} else {
			b.AddLinear(index, coef)
		}
	}
	b.AddConstant(p.Constant)
	for _, t := range p.Linear {
		linear(t.Index, t.Coef)
	}
	for _, t := range p.Quadratic {
		i, atI := image(t.I)
		j, atJ := image(t.J)
		switch {
		case i < 0:
			linear(t.J, t.Coef*atI)
		case j < 0:
			linear(t.I, t.Coef*atJ)
		default:
			b.AddProduct(i, j, t.Coef)
		}
	}
}

// Evaluate returns p(x), by a compensated sum, and the sum of the sizes of its terms.
func Evaluate(p qop.Polynomial, x []float64) (value, size float64) {
	var sum Sum
	sum.Add(p.Constant)
	for _, t := range p.Linear {
		sum.Add(t.Coef * x[t.Index])
	}
	for _, t := range p.Quadratic {
		sum.Add(t.Coef * x[t.I] * x[t.J])
	}
	return sum.Value(), sum.Size
}

// Sum is a compensated sum, whose error does not grow with the number of terms.
type Sum struct {
	high, low float64
	// Size is the sum of the sizes of the terms.
	Size float64
}

// Add adds a finite term.
func (s *Sum) Add(term float64) {
	high := s.high + term
	part := high - s.high
	s.high, s.low, s.Size = high, s.low+(s.high-(high-part))+(term-part), s.Size+math.Abs(term)
}

// Value is the sum.
func (s *Sum) Value() float64 { return s.high + s.low }

// AppendVariables appends the variables of p, each once and in increasing order.
func AppendVariables(list []int, p qop.Polynomial) []int {
	from := len(list)
	for _, t := range p.Linear {
		list = append(list, t.Index)
	}
	for _, t := range p.Quadratic {
		list = append(list, t.I, t.J)
	}
	slices.Sort(list[from:])
	return list[:from+len(slices.Compact(list[from:]))]
}

// Allows reports whether x lies in the variables' domains, and misses no row by more than a share of
// its terms. A row whose terms vanish is judged by a tenth of its least coefficient.
func (m *Model) Allows(x []float64, share float64) bool {
	for i, v := range m.Variables {
		slack := share * math.Abs(x[i])
		if within := x[i] >= v.Lower-slack && x[i] <= v.Upper+slack; !within && (!v.SemiContinuous || x[i] != 0) || v.Integer && x[i] != math.Round(x[i]) {
			return false
		}
	}
	for k := range m.Rows {
		if !m.Meets(k, x, share) {
			return false
		}
	}
	return true
}

// Meets is the test of Allows for row k alone.
func (m *Model) Meets(k int, x []float64, share float64) bool {
	row, least := &m.Rows[k], 1.0
	for _, t := range row.Body.Linear {
		least = min(least, math.Abs(t.Coef))
	}
	value, size := Evaluate(row.Body, x)
	slack := share * (size + least/10)
	return value >= row.Lower-slack && value <= row.Upper+slack
}
