package scaled

import (
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// trend is the behaviour of a form along y + td, as t grows.
type trend int

const (
	unclear trend = iota
	level
	falling
)

// trend judges the coefficient of t^2 and then, if that vanishes, of t.
func (f Form) trend(y, d []float64) trend {
	for _, x := range [2][]float64{d, y} {
		value, size := f.Bilinear(x, d)
		// An entry of d may be noise beside the largest, which is 1. So a sign must also be clear of the
		// coefficients that d meets, though not of those that it does not.
		met := 0.0
		for _, e := range f {
			if x[e.I] != 0 && d[e.J] != 0 || x[e.J] != 0 && d[e.I] != 0 {
				met = max(met, math.Abs(e.Value))
			}
		}
		if value < -tolerance.Distinct*max(size, min(met, 1)) {
			return falling
		}
		if !(math.Abs(value) <= tolerance.Noise*size) {
			return unclear
		}
	}
	return level
}

// Recedes reports whether the objective falls without limit along y + td, which is feasible for
// arbitrarily large t. The entries of d are rational, so some such t keep the integers whole. The
// largest of them should be near 1.
func (m *Model) Recedes(y, d []float64) bool {
	for i, v := range d {
		if (v > 0 && !math.IsInf(m.Upper[i], 1)) || (v < 0 && !math.IsInf(m.Lower[i], -1)) {
			return false
		}
	}
	for _, pair := range m.Products {
		if i, j := pair[0], pair[1]; (y[i] != 0 || d[i] != 0) && (y[j] != 0 || d[j] != 0) {
			return false
		}
	}
	for _, row := range m.Rows[:m.NumLinear] {
		if value, size := row.At(d); !(math.Abs(value) <= tolerance.Noise*size) {
			return false
		}
	}
	for _, row := range m.Rows[m.NumLinear:] {
		if t := row.Form.trend(y, d); t == unclear || (t == falling && !row.Inequality) {
			return false
		}
	}
	return m.Objective.trend(y, d) == falling && m.Feasible(y)
}

// Cone makes m the model of the directions of of, with entries of size 1 at most. They share rows.
func (m *Model) Cone(of *Model) {
	lower, upper := linalg.Zeros(m.Lower, of.N), linalg.Zeros(m.Upper, of.N)
	for i := range of.N {
		if math.IsInf(of.Lower[i], -1) {
			lower[i] = -1
		}
		if math.IsInf(of.Upper[i], 1) {
			upper[i] = 1
		}
	}
	*m = Model{
		N: of.N, Separator: clique.NoSeparator, Objective: of.Objective, Weight: of.Weight, Rows: of.Rows,
		NumLinear: of.NumLinear, Products: of.Products, Lower: lower, Upper: upper, Unit: of.Unit,
	}
}

// Flatten replaces, in a cone, each form that is nearly level along d by the linear rows Md = 0.
// For a convex form the two say the same, and only the second can be solved to full accuracy.
func (m *Model) Flatten(d []float64) {
	linear, curved := slices.Clone(m.Rows[:m.NumLinear]), []Row{}
	replace := func(f Form) bool {
		if value, size := f.Bilinear(d, d); size == 0 || math.Abs(value) > tolerance.Slight*size {
			return false
		}
		rows := make([]Row, m.N)
		for _, e := range f {
			if d[e.I] != 0 && d[e.J] != 0 {
				rows[e.I].Linear = append(rows[e.I].Linear, qop.Term{Index: e.J, Coef: e.Value})
				if e.I != e.J {
					rows[e.J].Linear = append(rows[e.J].Linear, qop.Term{Index: e.I, Coef: e.Value})
				}
			}
		}
		linear = append(linear, slices.DeleteFunc(rows, func(r Row) bool { return r.Linear == nil })...)
		return true
	}
	replace(m.Objective)
	for _, row := range m.Rows[m.NumLinear:] {
		if !replace(row.Form) {
			curved = append(curved, row)
		}
	}
	m.NumLinear, m.Rows = len(linear), slices.Concat(linear, curved)
}

// Normalise scales d to a largest entry of 1, and reports whether it has one.
func Normalise(d []float64) bool {
	largest := linalg.MaxAbs(d)
	if !(largest > tolerance.Negligible) || math.IsInf(largest, 0) {
		return false
	}
	for i := range d {
		d[i] /= largest
	}
	return true
}
