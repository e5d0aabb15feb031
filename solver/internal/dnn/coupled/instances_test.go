package coupled

import (
	"math"
	"math/rand/v2"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

type source struct{ *rand.Rand }

func seeded(seed int) source { return source{rand.New(rand.NewPCG(uint64(seed), 7))} }

func (r source) between(low, high int) float64 { return float64(low + r.IntN(high-low+1)) }

func emptyProblem(n int) *Problem {
	return &Problem{Problem: clique.Problem{N: n, Free: make([]bool, n), Integer: make([]bool, n)}}
}

func (p *Problem) addNode() int {
	p.N, p.Free, p.Integer = p.N+1, append(p.Free, false), append(p.Integer, false)
	return p.N - 1
}

// atMost adds sum(terms) + slack = bound, and returns the slack.
func (p *Problem) atMost(bound float64, terms ...qop.Term) int {
	slack := p.addNode()
	p.Linear = append(p.Linear, append(append([]qop.Term{{Coef: -bound}}, terms...), qop.Term{Index: slack, Coef: 1}))
	return slack
}

// coupledTree is a random tree of cliques under a sphere and further coupling rows, which may be
// inequalities, may have cross terms and may contradict it. Some cliques have constraints of their own.
func coupledTree(r source, n int) *Problem {
	p := emptyProblem(n)
	var edges [][2]int
	for next := 1; next < n; {
		nodes := []int{r.IntN(next)}
		for size := 1 + r.IntN(4); size > 0 && next < n; size, next = size-1, next+1 {
			for _, u := range nodes {
				edges = append(edges, [2]int{u, next})
			}
			nodes = append(nodes, next)
		}
		switch kind := r.IntN(6); {
		case len(nodes) < 3:
		case kind == 0:
			p.Products = append(p.Products, [2]int{nodes[1], nodes[2]})
		case kind == 1:
			p.Linear = append(p.Linear, []qop.Term{{Index: nodes[0], Coef: -r.between(1, 2)}, {Index: nodes[1], Coef: 1}, {Index: nodes[2], Coef: 2}})
		}
	}
	for _, e := range edges {
		p.Objective = append(p.Objective, qop.Entry{I: e[0], J: e[1], Value: r.between(-4, 3)})
	}
	sphere := []qop.Entry{{Value: -float64(n)}}
	for i := 1; i < n; i++ {
		p.Objective = append(p.Objective, qop.Entry{I: i, J: i, Value: r.between(-2, 3)})
		sphere = append(sphere, qop.Entry{I: i, J: i, Value: 1})
	}
	p.Quadratic = []clique.Quadratic{{Matrix: sphere, Inequality: r.IntN(2) == 0}}
	for range r.IntN(4) {
		matrix := []qop.Entry{{Value: 0.37 + r.between(-2*n, n)}}
		for i := 1; i < n; i++ {
			matrix = append(matrix, qop.Entry{I: i, J: i, Value: r.between(-1, 3)})
		}
		for _, e := range edges {
			if r.IntN(4) == 0 {
				matrix = append(matrix, qop.Entry{I: e[0], J: e[1], Value: r.between(-1, 1)})
			}
		}
		p.Quadratic = append(p.Quadratic, clique.Quadratic{Matrix: matrix, Inequality: r.IntN(3) > 0})
	}
	return p
}

// banded has n variables, each joined to the next width; a convex objective is diagonally dominant.
func banded(r source, n, width int, convex bool) *Problem {
	p := emptyProblem(n + 1)
	for i := 1; i <= n; i++ {
		square := r.between(-5, 5)
		if convex {
			square = float64(6*width) + r.between(1, 3)
		}
		p.Objective = append(p.Objective, qop.Entry{J: i, Value: r.between(-9, 6)}, qop.Entry{I: i, J: i, Value: square})
		for j := i + 1; j <= min(n, i+width); j++ {
			p.Objective = append(p.Objective, qop.Entry{I: i, J: j, Value: r.between(-3, 3)})
		}
	}
	return p
}

func ones(n int) []qop.Term {
	terms := make([]qop.Term, n)
	for i := range terms {
		terms[i] = qop.Term{Index: i + 1, Coef: 1}
	}
	return terms
}

// rescaled returns the same problem with each node but the separator in units of its own.
func rescaled(r source, p *Problem, decades int) *Problem {
	unit := make([]float64, p.N)
	for i := range unit {
		unit[i] = math.Pow(10, r.between(-decades, decades))
	}
	unit[0] = 1
	matrix := func(entries []qop.Entry) (out []qop.Entry) {
		for _, e := range entries {
			out = append(out, qop.Entry{I: e.I, J: e.J, Value: e.Value * unit[e.I] * unit[e.J]})
		}
		return out
	}
	q := &Problem{Problem: p.Problem, Objective: matrix(p.Objective)}
	q.Linear, q.Quadratic = make([][]qop.Term, len(p.Linear)), nil
	for k, terms := range p.Linear {
		for _, t := range terms {
			q.Linear[k] = append(q.Linear[k], qop.Term{Index: t.Index, Coef: t.Coef * unit[t.Index]})
		}
	}
	for _, c := range p.Quadratic {
		q.Quadratic = append(q.Quadratic, clique.Quadratic{Matrix: matrix(c.Matrix), Inequality: c.Inequality})
	}
	return q
}

func (p *Problem) dense() *clique.Problem {
	d := p.Problem
	d.Q = make([]float64, p.N*p.N)
	for _, e := range p.Objective {
		d.Q[e.I*p.N+e.J], d.Q[e.J*p.N+e.I] = e.Value, e.Value
	}
	return &d
}
