package bagstest

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"cliquelab/solver/qop"
)

// Enumerate returns the least value of a tiny model with finite bounds, linear rows and rows xy = 0, or
// infinity. It knows of no tree: it solves the KKT system of every face of the whole model.
func Enumerate(m *qop.Model) float64 {
	best, x := math.Inf(1), make([]float64, len(m.Variables))
	var place func(i int, free []int)
	var activate func(k int, free []int, active []qop.Row)
	place = func(i int, free []int) {
		if i == len(x) {
			activate(0, free, nil)
			return
		}
		v := m.Variables[i]
		for _, x[i] = range stops(v) {
			place(i+1, free)
		}
		if !v.Integer && v.Lower < v.Upper {
			place(i+1, append(free, i))
		}
	}
	activate = func(k int, free []int, active []qop.Row) {
		if k == len(m.Rows) {
			if stationary(m, x, free, active) && allows(m, x) {
				best = min(best, at(m.Objective, x))
			}
			return
		}
		activate(k+1, free, active)
		row := m.Rows[k]
		for _, side := range []float64{row.Lower, row.Upper} {
			if len(row.Body.Quadratic) == 0 && !math.IsInf(side, 0) && len(active) < len(free) {
				activate(k+1, free, append(active, qop.Row{Body: row.Body, Upper: side}))
			}
		}
	}
	place(0, nil)
	return best
}

func stops(v qop.Variable) []float64 {
	values := []float64{v.Lower}
	for value := v.Lower + 1; v.Integer && value < v.Upper; value++ {
		values = append(values, value)
	}
	if v.Upper > v.Lower {
		values = append(values, v.Upper)
	}
	if v.SemiContinuous && (v.Lower > 0 || v.Upper < 0) || !v.Integer && v.Lower < 0 && v.Upper > 0 {
		values = append(values, 0)
	}
	return values
}

func stationary(m *qop.Model, x []float64, free []int, active []qop.Row) bool {
	n := len(free) + len(active)
	if n == 0 {
		return true
	}
	place := map[int]int{}
	for p, i := range free {
		x[i], place[i] = 0, p+1
	}
	// Row and column 0 collect what belongs to no unknown.
	a, b := mat.NewDense(n+1, n+1, nil), mat.NewVecDense(n+1, nil)
	for _, t := range m.Objective.Linear {
		b.SetVec(place[t.Index], b.AtVec(place[t.Index])-t.Coef)
	}
	for _, t := range m.Objective.Quadratic {
		for _, pair := range [][2]int{{t.I, t.J}, {t.J, t.I}} {
			p, q := place[pair[0]], place[pair[1]]
			a.Set(p, q, a.At(p, q)+t.Coef)
			b.SetVec(p, b.AtVec(p)-t.Coef*x[pair[1]])
		}
	}
	for k, row := range active {
		p := len(free) + k + 1
		b.SetVec(p, row.Upper-at(row.Body, x))
		for _, t := range row.Body.Linear {
			a.Set(p, place[t.Index], t.Coef)
			a.Set(place[t.Index], p, t.Coef)
		}
	}
	var solution mat.VecDense
	if solution.SolveVec(a.Slice(1, n+1, 1, n+1), b.SliceVec(1, n+1)) != nil {
		return false
	}
	for p, i := range free {
		x[i] = solution.AtVec(p)
	}
	return true
}

func allows(m *qop.Model, x []float64) bool {
	const slack = 1e-10
	for i, v := range m.Variables {
		if (x[i] < v.Lower-slack || x[i] > v.Upper+slack) && (!v.SemiContinuous || x[i] != 0) {
			return false
		}
	}
	for _, row := range m.Rows {
		if value := at(row.Body, x); value < row.Lower-slack || value > row.Upper+slack {
			return false
		}
	}
	return true
}

func at(p qop.Polynomial, x []float64) float64 {
	value := p.Constant
	for _, t := range p.Linear {
		value += t.Coef * x[t.Index]
	}
	for _, t := range p.Quadratic {
		value += t.Coef * x[t.I] * x[t.J]
	}
	return value
}
