package convex_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

func blank(n int) *clique.Problem {
	return &clique.Problem{N: n, Q: make([]float64, n*n), Free: make([]bool, n), Integer: make([]bool, n)}
}

func whole(rng *rand.Rand, n, size int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = float64(rng.IntN(2*size+1) - size)
	}
	return v
}

// gram returns a sum of so many random squares.
func gram(rng *rand.Rand, n, rank int) []float64 {
	q := make([]float64, n*n)
	for range rank {
		a := whole(rng, n, 2)
		for k := range q {
			q[k] += a[k/n] * a[k%n] / 4
		}
	}
	return q
}

func addLinearCost(q []float64, n, i int, cost float64) {
	q[i] += cost / 2
	q[i*n] += cost / 2
}

func addRow(p *clique.Problem, a ...float64) {
	var row []qop.Term
	for i, v := range a {
		if v != 0 {
			row = append(row, qop.Term{Index: i, Coef: v})
		}
	}
	if row != nil {
		p.Linear = append(p.Linear, row)
	}
}

func addForm(p *clique.Problem, q []float64, inequality bool) {
	var form []qop.Entry
	for k, v := range q {
		if v != 0 && k/p.N <= k%p.N {
			form = append(form, qop.Entry{I: k / p.N, J: k % p.N, Value: v})
		}
	}
	p.Quadratic = append(p.Quadratic, clique.Quadratic{Matrix: form, Inequality: inequality})
}

// ball has a convex objective, a ball and a ratio between two nodes.
func ball(rng *rand.Rand) *clique.Problem {
	n := 5 + rng.IntN(6)
	p := blank(n)
	p.Q = gram(rng, n, n)
	q := make([]float64, n*n)
	q[0] = float64(n-2-rng.IntN(3)) / 4
	for i := 1; i < n; i++ {
		q[i*n+i], q[i] = 1, -0.5
	}
	addForm(p, q, true)
	addRow(p, 0, 2, -float64(1+rng.IntN(3)))
	return p
}

// squares is diagonal, with costs of either sign and many ties.
func squares(rng *rand.Rand) *clique.Problem {
	n := 5 + rng.IntN(6)
	p := blank(n)
	for k := range 4 {
		q := make([]float64, n*n)
		q[0] = -float64(2 + min(k, 1)*3)
		for i := 1; i < n; i++ {
			p.Q[i*n+i], q[i*n+i] = float64(rng.IntN(9)-2), float64(1+rng.IntN(1+min(k, 1)*3)-i%2*min(k, 1))
		}
		addForm(p, q, k > 0)
	}
	return p
}

// degenerate is feasible at a point with many zeros, through which its constraints often pass. Its
// forms have any rank, and it may be unbounded.
func degenerate(rng *rand.Rand) *clique.Problem {
	n := 3 + rng.IntN(7)
	p, x := blank(n), whole(rng, n, 2)
	x[0], p.Q = 1, gram(rng, n, rng.IntN(n+1))
	for i := 1; i < n; i++ {
		addLinearCost(p.Q, n, i, float64(rng.IntN(5)-1))
		if p.Free[i] = rng.IntN(6) == 0; !p.Free[i] {
			x[i] = max(0, x[i])
		}
		if x[i] == 0 && rng.IntN(8) == 0 {
			p.Products = append(p.Products, [2]int{i, i})
		}
	}
	for range rng.IntN(n) {
		a := whole(rng, n, 2)
		a[0] = 0
		for i := 1; i < n; i++ {
			a[0] -= a[i] * x[i]
		}
		addRow(p, a...)
	}
	for range rng.IntN(3) {
		form := blank(n)
		form.Q = gram(rng, n, rng.IntN(n))
		addLinearCost(form.Q, n, 1+rng.IntN(n-1), float64(rng.IntN(5)-2))
		form.Q[0] -= form.Value(x) + float64(rng.IntN(4))
		addForm(p, form.Q, true)
	}
	return p
}

// shifted is degenerate with its right-hand sides moved, so it is often infeasible.
func shifted(rng *rand.Rand) *clique.Problem {
	p := degenerate(rng)
	for _, row := range p.Linear {
		row[0].Coef += 2.5
	}
	return p
}

// rescaled returns p in other units, with the same value.
func rescaled(p *clique.Problem, rng *rand.Rand, decades float64) *clique.Problem {
	draw := func() float64 { return math.Pow(10, decades*(2*rng.Float64()-1)) }
	unit := []float64{1}
	for range p.N - 1 {
		unit = append(unit, draw())
	}
	q := *p
	q.Q, q.Linear, q.Quadratic = slices.Clone(p.Q), nil, nil
	for k := range q.Q {
		q.Q[k] *= unit[k/p.N] * unit[k%p.N]
	}
	for _, row := range p.Linear {
		row, scale := slices.Clone(row), draw()
		for k, t := range row {
			row[k].Coef *= scale * unit[t.Index]
		}
		q.Linear = append(q.Linear, row)
	}
	for _, c := range p.Quadratic {
		scale := draw()
		c.Matrix = slices.Clone(c.Matrix)
		for k, e := range c.Matrix {
			c.Matrix[k].Value *= scale * unit[e.I] * unit[e.J]
		}
		q.Quadratic = append(q.Quadratic, c)
	}
	return &q
}

// planted returns a model with n variables in boxes and sparse rows, and its optimal value. The
// optimum and its multipliers are drawn first, and the linear costs follow from them.
func planted(rng *rand.Rand, n, rows int, curvature float64) (*clique.Problem, float64) {
	p := blank(1 + 2*n)
	x, cost := make([]float64, p.N), make([]float64, p.N)
	x[0] = 1
	for i := 1; i <= n; i++ {
		x[i] = min(3, max(0, 5*rng.Float64()-1))
		if x[i] == 0 || x[i] == 3 {
			cost[i] = (1.5 - x[i]) * float64(rng.IntN(4))
		}
		p.Linear = append(p.Linear, []qop.Term{{Index: 0, Coef: -3}, {Index: i, Coef: 1}, {Index: n + i, Coef: 1}})
		if j := 1 + rng.IntN(n); j != i {
			p.Q[i*p.N+i] += curvature
			p.Q[j*p.N+j] += curvature
			p.Q[i*p.N+j] -= curvature
			p.Q[j*p.N+i] -= curvature
		}
	}
	for range rows {
		a, multiplier := make([]float64, p.N), rng.NormFloat64()
		for range 5 {
			i, v := 1+rng.IntN(n), rng.NormFloat64()
			a[i], a[0], cost[i] = a[i]+v, a[0]-v*x[i], cost[i]+multiplier*v
		}
		addRow(p, a...)
	}
	for i := 1; i <= n; i++ {
		for j := 1; j <= n; j++ {
			cost[i] -= 2 * p.Q[i*p.N+j] * x[j]
		}
		addLinearCost(p.Q, p.N, i, cost[i])
	}
	return p, p.Value(x)
}
