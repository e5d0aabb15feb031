package search

import (
	"math"
	"math/big"
	"math/rand/v2"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

// bruteForce returns the value of a problem with small integer data, in rationals. It knows
// nothing of rays: a problem is unbounded if its value depends on a distant cap on sum |x|.
func bruteForce(p *clique.Problem) float64 {
	near, far := capped(p, 0x1p300), capped(p, 0x1p400)
	switch {
	case near == nil:
		return math.Inf(1)
	case near.Cmp(far) != 0:
		return math.Inf(-1)
	}
	value, _ := near.Float64()
	return value
}

// capped tries every pattern of signs, with the cap active and not.
func capped(p *clique.Problem, limit float64) (best *big.Rat) {
	signs := make([]float64, p.N)
	var try func(i int)
	try = func(i int) {
		if i == p.N {
			for _, active := range []bool{false, true} {
				if v := stationary(p, signs, limit, active); v != nil && (best == nil || v.Cmp(best) < 0) {
					best = v
				}
			}
			return
		}
		for _, sign := range []float64{1, 0, -1} {
			if (sign < 1 && i == p.Separator) || (sign < 0 && !p.Free[i]) {
				break
			}
			signs[i] = sign
			try(i + 1)
		}
	}
	try(0)
	return best
}

func rat(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }

// stationary returns the value at a solution of one KKT system, if that is feasible.
func stationary(p *clique.Problem, signs []float64, limit float64, active bool) *big.Rat {
	for _, pair := range p.Products {
		if signs[pair[0]] != 0 && signs[pair[1]] != 0 {
			return nil
		}
	}
	x := solveRational(kktSystem(p, signs, limit, active))
	if x == nil {
		return nil
	}
	value, sum := new(big.Rat), new(big.Rat)
	for i, sign := range signs {
		if x[i].Sign()*int(sign) < 0 {
			return nil
		}
		sum.Add(sum, new(big.Rat).Abs(x[i]))
		for j := range signs {
			term := rat(p.Q[i*p.N+j])
			value.Add(value, term.Mul(term, x[i]).Mul(term, x[j]))
		}
	}
	if sum.Cmp(rat(limit)) > 0 {
		return nil
	}
	return value
}

func kktSystem(p *clique.Problem, signs []float64, limit float64, active bool) [][]float64 {
	var rows [][]float64
	add := func(side float64) []float64 {
		rows = append(rows, append(make([]float64, p.N), side))
		return rows[len(rows)-1]
	}
	for i, sign := range signs {
		if sign == 0 || i == p.Separator {
			add(sign)[i] = 1
		}
	}
	for _, terms := range p.Linear {
		row := add(0)
		for _, t := range terms {
			row[t.Index] = t.Coef
		}
	}
	if active {
		copy(add(limit), signs)
	}
	n := p.N + len(rows)
	system := make([][]float64, n)
	for i := range system {
		system[i] = make([]float64, n+1)
	}
	for i := range p.N {
		copy(system[i], p.Q[i*p.N:(i+1)*p.N])
	}
	for r, row := range rows {
		for i, v := range row[:p.N] {
			system[p.N+r][i], system[i][p.N+r] = v, v
		}
		system[p.N+r][n] = row[p.N]
	}
	return system
}

// solveRational returns one solution of an augmented square system, or nil.
func solveRational(system [][]float64) []*big.Rat {
	n := len(system)
	a, x, pivots := make([][]*big.Rat, n), make([]*big.Rat, n), make([]int, n)
	for i, row := range system {
		x[i] = new(big.Rat)
		for _, v := range row {
			a[i] = append(a[i], rat(v))
		}
	}
	for i := n - 1; i >= 0; i-- {
		c := 0
		for c <= n && a[i][c].Sign() == 0 {
			c++
		}
		if pivots[i] = c; c == n {
			return nil
		}
		for k := 0; k < n && c < n; k++ {
			if k == i || a[k][c].Sign() == 0 {
				continue
			}
			factor := new(big.Rat).Quo(a[k][c], a[i][c])
			for j, v := range a[i] {
				if v.Sign() != 0 {
					a[k][j].Sub(a[k][j], new(big.Rat).Mul(factor, v))
				}
			}
		}
	}
	for i, c := range pivots {
		if c < n {
			x[c].Quo(a[i][n], a[i][c])
		}
	}
	return x
}

func empty(n, separator int) *clique.Problem {
	return &clique.Problem{N: n, Separator: separator, Q: make([]float64, n*n), Free: make([]bool, n), Integer: make([]bool, n)}
}

func addTo(p *clique.Problem, i, j int, v float64) {
	p.Q[i*p.N+j] += v
	p.Q[j*p.N+i] = p.Q[i*p.N+j]
}

// randomProblem has tiny integer data, so ties, singular faces and flat rays are common.
func randomProblem(r *rand.Rand, n int) *clique.Problem {
	small := func() float64 { return float64(r.IntN(5)-2) * float64(min(1, r.IntN(4))) }
	p := empty(n, r.IntN(n))
	if r.IntN(8) == 0 {
		p.Separator = clique.NoSeparator
	}
	for range r.IntN(n + 2) {
		v := make([]float64, n)
		for i := range v {
			v[i] = small()
			for j := range i + 1 {
				addTo(p, i, j, v[i]*v[j])
			}
		}
	}
	for range r.IntN(2 * n) {
		addTo(p, r.IntN(n), r.IntN(n), small())
	}
	for range r.IntN(n/2 + 2) {
		var row []qop.Term
		for i := range n {
			if v := small(); v != 0 {
				row = append(row, qop.Term{Index: i, Coef: v})
			}
		}
		p.Linear = append(p.Linear, row)
	}
	if i := r.IntN(n); i != p.Separator && r.IntN(3) == 0 {
		p.Free[i] = true
	}
	for range r.IntN(3) {
		if i, j := r.IntN(n), r.IntN(n); i == j || (!p.Free[i] && !p.Free[j]) {
			p.Products = append(p.Products, [2]int{min(i, j), max(i, j)})
		}
	}
	return p
}

// rescaled returns p in the variables x[i] / unit[i], with random units from 1e-6 to 1e6.
func rescaled(r *rand.Rand, p *clique.Problem) (q *clique.Problem, unit []float64) {
	q, unit = empty(p.N, p.Separator), make([]float64, p.N)
	q.Free, q.Integer, q.Products = p.Free, p.Integer, p.Products
	for i := range unit {
		if unit[i] = math.Pow(10, 12*r.Float64()-6); i == p.Separator || p.Integer[i] {
			unit[i] = 1
		}
		for j := range i + 1 {
			addTo(q, i, j, p.Q[i*p.N+j]*unit[i]*unit[j])
		}
	}
	for _, row := range p.Linear {
		var terms []qop.Term
		for _, t := range row {
			terms = append(terms, qop.Term{Index: t.Index, Coef: t.Coef * unit[t.Index]})
		}
		q.Linear = append(q.Linear, terms)
	}
	for _, row := range p.Quadratic {
		var entries []qop.Entry
		for _, e := range row.Matrix {
			entries = append(entries, qop.Entry{I: e.I, J: e.J, Value: e.Value * unit[e.I] * unit[e.J]})
		}
		q.Quadratic = append(q.Quadratic, clique.Quadratic{Matrix: entries, Inequality: row.Inequality})
	}
	return q, unit
}

// feasible checks x on the problem's own data.
func feasible(p *clique.Problem, x []float64) bool {
	ok := len(x) == p.N && (p.Separator == clique.NoSeparator || x[p.Separator] == 1)
	if !ok {
		return false
	}
	for i, v := range x {
		ok = ok && (v >= 0 || p.Free[i]) && (!p.Integer[i] || v == math.Round(v))
	}
	for _, pair := range p.Products {
		ok = ok && x[pair[0]]*x[pair[1]] == 0
	}
	for _, row := range p.Linear {
		sum, size := 0.0, 0.0
		for _, t := range row {
			sum, size = sum+t.Coef*x[t.Index], size+math.Abs(t.Coef*x[t.Index])
		}
		ok = ok && math.Abs(sum) <= 1e-10*size
	}
	for _, row := range p.Quadratic {
		sum, size := 0.0, 0.0
		for _, e := range row.Matrix {
			term := e.Value * x[e.I] * x[e.J]
			if e.I != e.J {
				term *= 2
			}
			sum, size = sum+term, size+math.Abs(term)
		}
		ok = ok && sum <= 1e-10*size && (row.Inequality || sum >= -1e-10*size)
	}
	return ok
}

func near(a, b, tolerance float64) bool {
	return a == b || (!math.IsInf(b, 0) && math.Abs(a-b) <= tolerance*(1+math.Abs(b)))
}
