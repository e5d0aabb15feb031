// Package message solves a model on its tree of bags by exact messages. A subtree passes up its least
// cost as a function of its separator: a number, a table, or a piecewise quadratic curve.
//
// The arithmetic is floating point. Every message is lowered by its rounding, so the value at the top is
// a bound, and the point that comes down is checked against the model.
package message

import (
	"cliquelab/solver/internal/bags"
	"cliquelab/solver/internal/bags/curve"
)

// Message is the least cost of a subtree, without the terms that have only separator variables.
type Message struct {
	// Table has a curve for each choice of the separator's integer variables, the last changing fastest.
	// It is a function of the separator's continuous variable or, if there is none, a point at 0.
	// The curves leave out a constant, which [Solution.Offset] gives.
	Table []curve.Curve

	// plans are the curves before they were simplified. A piece's tag is the start of its move in moves:
	// a value of the continuous separator, and for each own variable its value there and its slope.
	plans []curve.Curve
	moves []float64
	// offset is what this bag took off its curves, and raised how far ties may have lifted them.
	offset, raised float64
	// work is what making the message cost, and pieces what it holds.
	work, pieces int
	doubt        string
}

// Values lists the values of integer variable v, in the order of a table.
type Values struct {
	first float64
	// Len is the number of values. It is capped beyond what any table could hold.
	Len int
	// orZero makes the last value 0.
	orZero bool
}

// ValuesOf returns the values that the model's rows leave to integer variable v.
func ValuesOf(m *bags.Model, v int) Values {
	variable, implied := &m.Variables[v], m.Implied[v]
	values := Values{first: max(variable.Lower, implied.Lower), orZero: variable.SemiContinuous}
	values.Len = 1 << 40
	if count := min(variable.Upper, implied.Upper) - values.first + 1; count < 1<<40 && max(values.first, -values.first) < 1<<52 {
		values.Len = int(max(count, 0))
	}
	if values.orZero {
		values.Len++
	}
	return values
}

// At returns value k.
func (v Values) At(k int) float64 {
	if v.orZero && k == v.Len-1 {
		return 0
	}
	return v.first + float64(k)
}

func (v Values) index(value float64) int {
	if v.orZero && value == 0 {
		return v.Len - 1
	}
	return int(value - v.first)
}

// Locate returns the entry of a bag's table and the argument of its curve at the point x. The entry
// is -1 if an integer lies outside its values.
func Locate(m *bags.Model, bag *bags.Bag, x []float64) (entry int, t float64) {
	for _, v := range bag.Separator() {
		if !m.Variables[v].Integer {
			t = x[v]
			continue
		}
		values := ValuesOf(m, v)
		k := values.index(x[v])
		if k < 0 || k >= values.Len {
			return -1, 0
		}
		entry = entry*values.Len + k
	}
	return entry, t
}
