package local

import (
	"math"

	"cliquelab/solver/internal/clique"
)

const (
	// A coefficient along a ray is zero within flat of its terms' size, and has a sign beyond
	// margin. A direction that is flat only by rounding is off by the root of flat, below margin.
	flat   = 1e-14
	margin = 1e-6
)

// trend is the behaviour of a form along y + td, as t grows.
type trend int

const (
	unclear trend = iota
	level
	falling
)

func (f Form) trend(y, d []float64) trend {
	for _, x := range [2][]float64{d, y} {
		value, size := f.Bilinear(x, d)
		if value < -margin*size {
			return falling
		}
		if !(math.Abs(value) <= flat*size) {
			return unclear
		}
	}
	return level
}

// Recedes reports whether the objective falls without limit along y + td, which is feasible for
// arbitrarily large t. The entries of d are rational, so some such t keep the integers whole.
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
		if value, size := row.at(d); !(math.Abs(value) <= flat*size) {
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
	lower, upper := zeros(m.Lower, of.N), zeros(m.Upper, of.N)
	for i := range of.N {
		if math.IsInf(of.Lower[i], -1) {
			lower[i] = -1
		}
		if math.IsInf(of.Upper[i], 1) {
			upper[i] = 1
		}
	}
	*m = Model{
		N: of.N, Anchor: clique.NoAnchor, Objective: of.Objective, Weight: of.Weight, Rows: of.Rows,
		NumLinear: of.NumLinear, Products: of.Products, Lower: lower, Upper: upper, Unit: of.Unit,
	}
}

// Normalise scales d to a largest entry of 1, and reports whether it has one.
func Normalise(d []float64) bool {
	largest := norm(d)
	for i := range d {
		d[i] /= largest
	}
	return largest > 1e-6 && !math.IsInf(largest, 0)
}
