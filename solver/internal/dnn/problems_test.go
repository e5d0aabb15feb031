package dnn

import (
	"math"
	"math/rand/v2"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

// builder writes test problems whose separator is node 0.
type builder struct{ *clique.Problem }

func nodes(n int) builder {
	return builder{&clique.Problem{N: n, Q: make([]float64, n*n), Free: make([]bool, n), Integer: make([]bool, n)}}
}

// term adds v x[i] x[j] to the objective.
func (b builder) term(v float64, i, j int) builder {
	b.Q[i*b.N+j] += v / 2
	b.Q[j*b.N+i] += v / 2
	return b
}

// square adds (a'x)^2 to the objective.
func (b builder) square(a ...float64) builder {
	for i, u := range a {
		for j, v := range a {
			b.Q[i*b.N+j] += u * v
		}
	}
	return b
}

func (b builder) linear(a ...float64) builder {
	var row []qop.Term
	for i, v := range a {
		if v != 0 {
			row = append(row, qop.Term{Index: i, Coef: v})
		}
	}
	b.Linear = append(b.Linear, row)
	return b
}

func (b builder) product(i, j int) builder {
	b.Products = append(b.Products, [2]int{i, j})
	return b
}

func at(i, j int, v float64) qop.Entry { return qop.Entry{I: i, J: j, Value: v} }

func (b builder) atMost(m ...qop.Entry) builder {
	b.Quadratic = append(b.Quadratic, clique.Quadratic{Matrix: m, Inequality: true})
	return b
}

func (b builder) equal(m ...qop.Entry) builder {
	b.Quadratic = append(b.Quadratic, clique.Quadratic{Matrix: m})
	return b
}

func (b builder) free(nodes ...int) builder {
	for _, i := range nodes {
		b.Free[i] = true
	}
	return b
}

func (b builder) separator(i int) builder {
	b.Separator = i
	return b
}

func (b builder) simplex() builder {
	return b.linear(append([]float64{-1}, slices.Repeat([]float64{1}, b.N-1)...)...)
}

// indefinite gives the first n nodes a random objective, from draw.
func (b builder) indefinite(n int, draw func() float64) builder {
	for i := range n {
		for j := range i + 1 {
			b.term(draw(), i, j)
		}
	}
	return b
}

func pentagon() builder {
	b := nodes(6).simplex()
	for i := range 5 {
		b.term(1, 1+i, 1+i).term(2, 1+i, 1+(i+1)%5)
	}
	return b
}

// box has n variables between 0 and 1, and their slacks.
func box(n int, draw func() float64) builder {
	b := nodes(2*n+1).indefinite(n+1, draw)
	for i := 1; i <= n; i++ {
		row := make([]float64, b.N)
		row[0], row[i], row[n+i] = -1, 1, 1
		b.linear(row...)
	}
	return b
}

// polytope has n variables and m rows with slacks. It is bounded and contains 0.
func polytope(n, m int, draw func() float64) builder {
	b := nodes(1+n+m).indefinite(n+1, draw)
	for k := range m {
		row := make([]float64, b.N)
		row[0], row[1+n+k] = -1-math.Abs(draw()), 1
		for i := 1; i <= n; i++ {
			if row[i] = draw(); k == 0 {
				row[i] = 1
			}
		}
		b.linear(row...)
	}
	return b
}

// disguise returns p with its nodes shuffled and its nodes, rows and objective in other units, by
// up to the given number of decades, and the factor of its value.
func disguise(p *clique.Problem, rng *rand.Rand, decades float64) (*clique.Problem, float64) {
	unit := func() float64 { return math.Pow(10, decades*(2*rng.Float64()-1)) }
	to, d, factor := rng.Perm(p.N), make([]float64, p.N), unit()
	q := nodes(p.N).separator(clique.NoSeparator)
	for i := range d {
		if d[i], q.Free[to[i]] = unit(), p.Free[i]; i == p.Separator {
			d[i], q.Separator = 1, to[i]
		}
	}
	for k, v := range p.Q {
		i, j := k/p.N, k%p.N
		q.Q[to[i]*p.N+to[j]] = v * (d[i] * d[j]) * factor
	}
	for _, terms := range p.Linear {
		row, f := make([]float64, p.N), unit()
		for _, t := range terms {
			row[to[t.Index]] = t.Coef * d[t.Index] * f
		}
		q.linear(row...)
	}
	for _, pair := range p.Products {
		q.product(min(to[pair[0]], to[pair[1]]), max(to[pair[0]], to[pair[1]]))
	}
	for _, c := range p.Quadratic {
		row, f := clique.Quadratic{Inequality: c.Inequality}, unit()
		for _, e := range c.Matrix {
			row.Matrix = append(row.Matrix, at(min(to[e.I], to[e.J]), max(to[e.I], to[e.J]), e.Value*d[e.I]*d[e.J]*f))
		}
		q.Quadratic = append(q.Quadratic, row)
	}
	return q.Problem, factor
}
