package branch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

// pose reads a model in the algebra form as one clique.
func pose(t testing.TB, text string) *clique.Problem {
	t.Helper()
	document, err := format.Read([]byte(text), format.Options{Filename: "model.qop"})
	if err != nil {
		t.Fatal(err)
	}
	return asClique(document.Problem)
}

func asClique(q *qop.Problem) *clique.Problem {
	n := q.N
	p := &clique.Problem{N: n, Q: make([]float64, n*n), Free: make([]bool, n), Integer: make([]bool, n)}
	for i, node := range q.Nodes {
		p.Free[i], p.Integer[i] = node.Free, node.Integer
	}
	for _, e := range q.Objective {
		p.Q[e.I*n+e.J], p.Q[e.J*n+e.I] = e.Value, e.Value
	}
	for _, c := range q.Constraints {
		switch m := c.Matrix; {
		case len(c.Linear) > 0:
			p.Linear = append(p.Linear, c.Linear)
		case len(m) == 1 && !c.Inequality && !p.Free[m[0].I] && !p.Free[m[0].J]:
			p.Products = append(p.Products, [2]int{m[0].I, m[0].J})
		default:
			p.Quadratic = append(p.Quadratic, clique.Quadratic{Matrix: m, Inequality: c.Inequality})
		}
	}
	return p
}

// rescaled returns p in other units: each row, each node that is not an integer, and the objective
// by up to 1e8 either way. It also returns the objective's factor.
func rescaled(p *clique.Problem, random *rand.Rand) (*clique.Problem, float64) {
	draw := func() float64 { return math.Pow(10, 16*random.Float64()-8) }
	q, weight, unit := *p, draw(), slices.Repeat([]float64{1}, p.N)
	for i := range unit {
		if i != p.Separator && !p.Integer[i] {
			unit[i] = draw()
		}
	}
	q.Q, q.Linear, q.Quadratic = slices.Clone(p.Q), nil, nil
	for at := range q.Q {
		q.Q[at] *= weight * (unit[at/p.N] * unit[at%p.N])
	}
	for _, row := range p.Linear {
		row, w := slices.Clone(row), draw()
		for k, t := range row {
			row[k].Coef *= w * unit[t.Index]
		}
		q.Linear = append(q.Linear, row)
	}
	for _, c := range p.Quadratic {
		c.Matrix = slices.Clone(c.Matrix)
		w := draw()
		for k, e := range c.Matrix {
			c.Matrix[k].Value *= w * unit[e.I] * unit[e.J]
		}
		q.Quadratic = append(q.Quadratic, c)
	}
	return &q, weight
}

// feasible checks a point against the clique's own data.
func feasible(p *clique.Problem, x []float64) bool {
	ok := x[p.Separator] == 1
	for i, v := range x {
		ok = ok && (p.Free[i] || v >= 0) && (!p.Integer[i] || v == math.Round(v))
	}
	for _, pair := range p.Products {
		ok = ok && x[pair[0]]*x[pair[1]] == 0
	}
	for _, row := range p.Linear {
		value, size := 0.0, 0.0
		for _, t := range row {
			value, size = value+t.Coef*x[t.Index], size+math.Abs(t.Coef*x[t.Index])
		}
		ok = ok && math.Abs(value) <= 1e-9*size
	}
	for _, c := range p.Quadratic {
		value, size := 0.0, 0.0
		for _, e := range c.Matrix {
			term := e.Value * x[e.I] * x[e.J]
			if e.I != e.J {
				term *= 2
			}
			value, size = value+term, size+math.Abs(term)
		}
		ok = ok && value <= 1e-9*size && (c.Inequality || value >= -1e-9*size)
	}
	return ok
}

func search(p *clique.Problem, gap float64) Outcome {
	return New(p, Start{Lower: -infinity}).Advance(context.Background(), 1e8, gap)
}

// family says what a random model may contain.
type family struct {
	// continuous is the chance of a variable being so, and open that of its bounds being left out.
	continuous, open float64
	pairs            bool
}

// randomModel has small whole coefficients, so that ties, degeneracy and empty sets are common.
func randomModel(random *rand.Rand, f family) *qop.Model {
	n := 2 + random.IntN(4)
	small := func(extent int) float64 { return float64(random.IntN(2*extent+1) - extent) }
	polynomial := func(density float64) (body qop.Polynomial) {
		for i := range n {
			if c := small(4); c != 0 {
				body.Linear = append(body.Linear, qop.Term{Index: i, Coef: c})
			}
			for j := i; j < n; j++ {
				if c := small(3); c != 0 && random.Float64() < density {
					body.Quadratic = append(body.Quadratic, qop.Product{I: i, J: j, Coef: c})
				}
			}
		}
		return body
	}
	m := &qop.Model{Objective: polynomial(random.Float64() + 0.2)}
	for range n {
		v := qop.Variable{Lower: min(0, small(2)), Upper: float64(1 + random.IntN(3))}
		if random.Float64() >= f.continuous {
			v.Integer = true
		}
		if random.Float64() < f.open {
			if v.Upper = infinity; v.Lower < 0 {
				v.Lower = -infinity
			}
		}
		m.Variables = append(m.Variables, v)
	}
	for range random.IntN(4) {
		row := qop.Row{Body: polynomial(0.6 * float64(random.IntN(2))), Lower: -infinity, Upper: small(4)}
		if random.IntN(4) == 0 {
			row.Lower = row.Upper
		}
		m.Rows = append(m.Rows, row)
	}
	for i := 1; i < n && f.pairs; i++ {
		if random.IntN(3) == 0 {
			m.Rows = append(m.Rows, qop.Row{Body: qop.Polynomial{Quadratic: []qop.Product{{I: random.IntN(i), J: i, Coef: 1}}}})
		}
	}
	return m
}

// gridMinimum is the least value over whole values of the integers and halves of the others,
// within 3 of the origin. The arithmetic is exact.
func gridMinimum(m *qop.Model) float64 {
	x := make([]float64, len(m.Variables))
	at := func(f qop.Polynomial) float64 {
		value := f.Constant
		for _, t := range f.Linear {
			value += t.Coef * x[t.Index]
		}
		for _, t := range f.Quadratic {
			value += t.Coef * x[t.I] * x[t.J]
		}
		return value
	}
	var least func(i int) float64
	least = func(i int) float64 {
		if i == len(x) {
			if slices.ContainsFunc(m.Rows, func(r qop.Row) bool { v := at(r.Body); return v < r.Lower || v > r.Upper }) {
				return infinity
			}
			return at(m.Objective)
		}
		v, step, best := m.Variables[i], 0.5, infinity
		if v.Integer {
			step = 1
		}
		for x[i] = max(v.Lower, -3); x[i] <= min(v.Upper, 3); x[i] += step {
			best = min(best, least(i+1))
		}
		return best
	}
	return least(0)
}
