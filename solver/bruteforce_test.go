package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"cliquelab/solver/qop"
)

// budgetedInteger is the most that the models of these tests allow any integer.
const budgetedInteger = 5

// valueAt returns the polynomial's value and the sum of the sizes of its terms.
func valueAt(p qop.Polynomial, x []float64) (value, size float64) {
	add := func(term float64) { value, size = value+term, size+math.Abs(term) }
	add(p.Constant)
	for _, t := range p.Linear {
		add(t.Coef * x[t.Index])
	}
	for _, t := range p.Quadratic {
		add(t.Coef * x[t.I] * x[t.J])
	}
	return value, size
}

// admits reports whether x is feasible for the model, to a tolerance relative to each row's terms.
func admits(m *qop.Model, x []float64, tolerance float64) bool {
	within := func(v, size, lower, upper float64) bool {
		slack := tolerance * max(1, size)
		return v >= lower-slack && v <= upper+slack
	}
	for i, v := range m.Variables {
		off := v.SemiContinuous && within(x[i], 0, 0, 0)
		if !off && !within(x[i], math.Abs(x[i]), v.Lower, v.Upper) || v.Integer && !within(x[i]-math.Round(x[i]), 0, 0, 0) {
			return false
		}
	}
	for _, row := range m.Rows {
		if value, size := valueAt(row.Body, x); !within(value, size, row.Lower, row.Upper) {
			return false
		}
	}
	return true
}

// bruteForce minimises a model, or its negative if it is maximised, and shares nothing with Lift or
// the solver. It tries every value of the integers, and solves the KKT system of every set of
// active bounds and rows. Absent bounds are replaced by reach.
type bruteForce struct {
	model *qop.Model
	reach float64
	// best is the least value found. It is the optimum if exact is set, which needs every row to be
	// linear once the integers are fixed, or a complementarity; otherwise a grid is tried as well.
	best  float64
	exact bool

	x    []float64
	open []int
}

func minimumWithin(m *qop.Model, reach float64) (best float64, exact bool) {
	b := bruteForce{model: m, reach: reach, best: math.Inf(1), exact: true, x: make([]float64, len(m.Variables))}
	for i, v := range m.Variables {
		if !v.Integer {
			b.open = append(b.open, i)
		}
	}
	b.assign(0)
	return b.best, b.exact
}

func senseOf(m *qop.Model) float64 {
	if m.Maximize {
		return -1
	}
	return 1
}

func (b *bruteForce) try(x []float64) {
	if value, _ := valueAt(b.model.Objective, x); senseOf(b.model)*value < b.best && admits(b.model, x, 1e-12) &&
		!slices.ContainsFunc(x, func(v float64) bool { return math.Abs(v) > b.reach*(1+1e-12) }) {
		b.best = senseOf(b.model) * value
	}
}

func (b *bruteForce) assign(i int) {
	if i == len(b.x) {
		b.activate(b.planes(), nil)
		if !b.exact {
			b.grid(slices.Clone(b.x), b.open)
		}
		return
	}
	v := b.model.Variables[i]
	if b.x[i] = 0; !v.Integer || v.SemiContinuous {
		b.assign(i + 1)
	}
	for whole := math.Ceil(v.Lower); v.Integer && whole <= min(v.Upper, budgetedInteger); whole++ {
		b.x[i] = whole
		b.assign(i + 1)
	}
}

func (b *bruteForce) grid(x []float64, open []int) {
	if len(open) == 0 {
		b.try(x)
		return
	}
	for _, v := range []float64{-3, -2, -1, -0.5, 0, 0.5, 1, 1.5, 2, 3} {
		if variable := b.model.Variables[open[0]]; v == 0 || v >= variable.Lower && v <= variable.Upper {
			x[open[0]] = v
			b.grid(x, open[1:])
		}
	}
}

// expand returns p's gradient in the continuous variables where they are 0, and its Hessian.
func (b *bruteForce) expand(p qop.Polynomial) (gradient []float64, hessian map[[2]int]float64) {
	gradient, hessian = make([]float64, len(b.open)), map[[2]int]float64{}
	for _, t := range p.Linear {
		if k := slices.Index(b.open, t.Index); k >= 0 {
			gradient[k] += t.Coef
		}
	}
	for _, t := range p.Quadratic {
		switch i, j := slices.Index(b.open, t.I), slices.Index(b.open, t.J); {
		case i >= 0 && j >= 0:
			hessian[[2]int{i, j}] += t.Coef
			hessian[[2]int{j, i}] += t.Coef
		case i >= 0:
			gradient[i] += t.Coef * b.x[t.J]
		case j >= 0:
			gradient[j] += t.Coef * b.x[t.I]
		}
	}
	return gradient, hessian
}

// plane is a normal with the levels at which it may be active.
type plane struct{ normal, levels []float64 }

func (b *bruteForce) planes() (planes []plane) {
	for k, i := range b.open {
		v := b.model.Variables[i]
		bound := plane{make([]float64, len(b.open)), []float64{max(v.Lower, -b.reach), min(v.Upper, b.reach)}}
		if bound.normal[k] = 1; v.Lower != 0 {
			bound.levels = append(bound.levels, 0) // For complementarities and semi-continuous variables.
		}
		planes = append(planes, bound)
	}
	for _, row := range b.model.Rows {
		normal, hessian := b.expand(row.Body)
		if len(hessian) > 0 {
			product := len(row.Body.Quadratic) == 1 && len(row.Body.Linear) == 0 && row.Body.Constant == 0
			b.exact = b.exact && product && row.Lower == 0 && row.Upper == 0
			continue
		}
		fixed, _ := valueAt(row.Body, b.x)
		levels := slices.Compact([]float64{row.Lower - fixed, row.Upper - fixed})
		planes = append(planes, plane{normal, slices.DeleteFunc(levels, func(v float64) bool { return math.IsInf(v, 0) })})
	}
	return planes
}

// activate visits every way to add some of the planes to the active ones, which have one level each.
func (b *bruteForce) activate(planes, active []plane) {
	b.stationary(active)
	for k, p := range planes {
		for l := 0; l < len(p.levels) && len(active) < len(b.open); l++ {
			b.activate(planes[k+1:], append(active, plane{p.normal, p.levels[l : l+1]}))
		}
	}
}

func (b *bruteForce) stationary(active []plane) {
	n := len(b.open)
	if n == 0 {
		b.try(b.x)
		return
	}
	size := n + len(active)
	system, right := mat.NewDense(size, size, nil), mat.NewVecDense(size, nil)
	gradient, hessian := b.expand(b.model.Objective)
	for at, v := range hessian {
		system.Set(at[0], at[1], v)
	}
	for k, g := range gradient {
		right.SetVec(k, -g)
	}
	for r, p := range active {
		right.SetVec(n+r, p.levels[0])
		for k, v := range p.normal {
			system.Set(n+r, k, v)
			system.Set(k, n+r, v)
		}
	}
	var solution mat.VecDense
	if solution.SolveVec(system, right) != nil {
		return
	}
	x := slices.Clone(b.x)
	for k, i := range b.open {
		// Small whole data give small denominators, so anything this close to a whole number is one.
		if x[i] = solution.AtVec(k); math.Abs(x[i]-math.Round(x[i])) < 1e-9 {
			x[i] = math.Round(x[i])
		}
	}
	b.try(x)
}
