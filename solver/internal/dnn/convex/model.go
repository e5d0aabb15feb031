package convex

import (
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/qop"
)

// lists stores a list of lists in one array.
type lists[T any] struct {
	items []T
	ends  []int
}

func (l *lists[T]) reset()     { l.items, l.ends = l.items[:0], append(l.ends[:0], 0) }
func (l *lists[T]) add(item T) { l.items = append(l.items, item) }
func (l *lists[T]) end()       { l.ends = append(l.ends, len(l.items)) }
func (l *lists[T]) len() int   { return len(l.ends) - 1 }

func (l *lists[T]) at(k int) []T { return l.items[l.ends[k]:l.ends[k+1]] }

// model is: minimise form 0 subject to the other forms <= 0, rows = 0, x[separator] = 1 and signs.
// The clique's variable i is unit[i] x[i], and its objective is weight times form 0 plus constant.
type model struct {
	n, separator     int
	rows             lists[qop.Term]
	forms            lists[qop.Entry]
	zero, free       []bool
	unit             []float64
	weight, constant float64

	shift, count []float64
}

func (m *model) reset(p *clique.Problem, zero []bool) {
	m.n, m.separator, m.constant = p.N, p.Separator, 0
	m.zero, m.free = append(m.zero[:0], zero...), append(m.free[:0], p.Free...)
	if p.Separator == clique.NoSeparator {
		m.separator = m.addNode()
	} else {
		m.constant = p.Q[p.Separator*(p.N+1)]
	}
	m.rows.reset()
	m.forms.reset()
}

// addNode returns a new nonnegative node.
func (m *model) addNode() int {
	m.n, m.zero, m.free = m.n+1, append(m.zero, false), append(m.free, false)
	return m.n - 1
}

func (m *model) addTerm(i int, coef float64) {
	if coef != 0 && !m.zero[i] {
		m.rows.add(qop.Term{Index: i, Coef: coef})
	}
}

func (m *model) addEntry(i, j int, value float64) {
	if value != 0 && !m.zero[i] && !m.zero[j] {
		m.forms.add(qop.Entry{I: i, J: j, Value: value})
	}
}

// load states p in x. Without a separator it adds one, and leaves out the quadratic constraints.
func (m *model) load(p *clique.Problem, zero []bool) {
	m.reset(p, zero)
	for i := range p.N {
		for j := i; j < p.N; j++ {
			if i != p.Separator || j != i {
				m.addEntry(i, j, p.Q[i*p.N+j])
			}
		}
	}
	m.forms.end()
	for _, q := range p.Quadratic {
		if p.Separator == clique.NoSeparator {
			break
		}
		for _, e := range q.Matrix {
			m.addEntry(e.I, e.J, e.Value)
		}
		m.forms.end()
	}
	for _, row := range p.Linear {
		for _, t := range row {
			m.addTerm(t.Index, t.Coef)
		}
		m.rows.end()
	}
}

// loadSquares states a diagonal p in the squares of x, with a slack for each inequality.
func (m *model) loadSquares(p *clique.Problem, zero []bool) {
	m.reset(p, zero)
	clear(m.free)
	for i := range p.N {
		if i != p.Separator {
			m.addEntry(p.Separator, i, p.Q[i*p.N+i]/2)
		}
	}
	m.forms.end()
	for _, q := range p.Quadratic {
		for _, e := range q.Matrix {
			if e.I == e.J {
				m.addTerm(e.I, e.Value)
			}
		}
		if q.Inequality {
			m.addTerm(m.addNode(), 1)
		}
		m.rows.end()
	}
}

// exponent returns the binary exponent of a normal number.
func exponent(v float64) float64 { return float64(int(math.Float64bits(v)>>52&0x7ff) - 1023) }

func power(e float64) float64 { return math.Ldexp(1, int(math.Floor(e+0.5))) }

// equilibrate scales nodes, rows and forms by powers of two, towards the least squares of the
// entries' logarithms. It reports whether every entry is then of a size that is safe to multiply.
func (m *model) equilibrate() bool {
	const passes = 30
	m.unit = linalg.Zeros(m.unit, m.n)
	for range passes {
		if m.balance() < 0.5 {
			break
		}
	}
	origin := m.unit[m.separator]
	for i, e := range m.unit {
		if m.unit[i] = 1; m.count[i] > 0 {
			m.unit[i] = power(e - origin)
		}
	}
	safe := true
	check := func(v float64) { safe = safe && math.Abs(v) > 1e-60 && math.Abs(v) < 1e60 }
	for k := range m.rows.len() {
		row, mean := m.rows.at(k), 0.0
		for a, t := range row {
			row[a].Coef *= m.unit[t.Index]
			mean += exponent(row[a].Coef)
		}
		scale := power(-mean / float64(max(1, len(row))))
		for a := range row {
			row[a].Coef *= scale
			check(row[a].Coef)
		}
	}
	for k := range m.forms.len() {
		form, mean := m.forms.at(k), 0.0
		for a, e := range form {
			form[a].Value *= m.unit[e.I] * m.unit[e.J]
			mean += exponent(form[a].Value)
		}
		scale := power(-mean / float64(max(1, len(form))))
		for a := range form {
			form[a].Value *= scale
			check(form[a].Value)
		}
		if k == 0 {
			m.weight = 1 / scale
		}
	}
	return safe
}

// balance takes one Jacobi step on the logarithms of the units, and returns its length.
func (m *model) balance() float64 {
	m.shift, m.count = linalg.Zeros(m.shift, m.n), linalg.Zeros(m.count, m.n)
	unit, shift, count := m.unit, m.shift, m.count
	for k := range m.rows.len() {
		row, mean := m.rows.at(k), 0.0
		for _, t := range row {
			mean += exponent(t.Coef) + unit[t.Index]
		}
		mean /= float64(len(row))
		for _, t := range row {
			shift[t.Index] += exponent(t.Coef) + unit[t.Index] - mean
			count[t.Index]++
		}
	}
	for k := range m.forms.len() {
		form, mean := m.forms.at(k), 0.0
		for _, e := range form {
			mean += exponent(e.Value) + unit[e.I] + unit[e.J]
		}
		mean /= float64(len(form))
		for _, e := range form {
			excess := exponent(e.Value) + unit[e.I] + unit[e.J] - mean
			shift[e.I] += excess
			shift[e.J] += excess
			count[e.I] += 1.5
			count[e.J] += 1.5
		}
	}
	for i := range unit {
		shift[i] /= max(1, count[i])
		unit[i] -= shift[i]
	}
	return linalg.MaxAbs(shift)
}

// form returns the value of form k at x, and the sum of the sizes of its terms.
func (m *model) form(k int, x []float64) (value, size float64) {
	for _, e := range m.forms.at(k) {
		term := e.Value * x[e.I] * x[e.J]
		if e.I != e.J {
			term *= 2
		}
		value, size = value+term, size+math.Abs(term)
	}
	return value, size
}

// onRows reports whether x meets the signs exactly and the linear rows to rounding.
func (m *model) onRows(x []float64) bool {
	for i, v := range x {
		if v < 0 && !m.free[i] {
			return false
		}
	}
	for k := range m.rows.len() {
		value, size := 0.0, 0.0
		for _, t := range m.rows.at(k) {
			value += t.Coef * x[t.Index]
			size += math.Abs(t.Coef * x[t.Index])
		}
		if !(math.Abs(value) <= linearTolerance*size) {
			return false
		}
	}
	return true
}

// feasible reports whether x meets every constraint to rounding.
func (m *model) feasible(x []float64) bool {
	for k := 1; k < m.forms.len(); k++ {
		if value, size := m.form(k, x); !(value <= quadraticTolerance*size) {
			return false
		}
	}
	return m.onRows(x)
}
