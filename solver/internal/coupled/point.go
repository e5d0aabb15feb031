package coupled

import (
	"context"
	"math"
	"slices"
)

// incumbent keeps the best feasible point, in the model's units.
type incumbent struct {
	*model
	rows  []row
	x     []float64
	value float64
}

func newIncumbent(m *model) *incumbent {
	return &incumbent{model: m, rows: m.rows(), value: math.Inf(1)}
}

// offer takes x if it is feasible and no worse, up to round-off, and reports whether it did.
func (in *incumbent) offer(x []float64) bool {
	value, size := evaluate(in.objective, x)
	if !(value <= in.value+rounding*size) || math.IsInf(size, 0) || !in.feasible(in.rows, x) {
		return false
	}
	in.x, in.value = slices.Clone(x), value
	return true
}

// meets reports whether the point is within a share of the objective's terms from the bound.
func (in *incumbent) meets(bound, share float64) bool {
	if in.x == nil {
		return false
	}
	_, size := evaluate(in.objective, in.x)
	return in.value-bound <= share*max(size, 1e-4)
}

// guesses reads points off a solution y: the columns chained down the clique tree, which give x if
// each clique has rank one, and the square roots of the diagonal, which give x under the sign rule.
func (p *program) guesses(m *model, r *reduction, y []float64) [][]float64 {
	chained, roots, known := make([]float64, m.n), make([]float64, m.n), make([]bool, m.n)
	chained[0], known[0] = 1, true
	entry := func(u, v int) float64 { return y[p.number[pair(u, v)]] }
	for _, c := range p.cones {
		from := -1
		for _, v := range c.nodes {
			roots[v] = math.Sqrt(entry(v, v))
			if known[v] && (from < 0 || from != 0 && entry(v, v) > entry(from, from)) {
				from = v
			}
		}
		if from < 0 {
			from = c.nodes[0]
			chained[from], known[from] = roots[from], true
		}
		for _, v := range c.nodes {
			if !known[v] {
				chained[v], known[v] = chained[from]*entry(from, v)/entry(from, from), true
			}
		}
	}
	for i, free := range m.free {
		if free {
			roots[i] = math.Copysign(roots[i], chained[i])
		}
	}
	r.expand(chained)
	r.expand(roots)
	return [][]float64{chained, roots}
}

// decide makes the discrete choices that lie nearest to a guess, and returns the nodes they hold.
func (m *model) decide(guess []float64) (x []float64, held []bool) {
	x, held = slices.Clone(guess), slices.Clone(m.zero)
	for _, product := range m.products {
		i, j := product[0], product[1]
		if x[j] < x[i] {
			i, j = j, i
		}
		held[i] = held[i] || !held[j]
	}
	for i := range x {
		switch {
		case held[i] || x[i] < 0 && !m.free[i]:
			x[i] = 0
		case m.integer[i]:
			x[i] = math.Round(x[i]*m.scale[i]) / m.scale[i]
		}
		held[i] = held[i] || m.integer[i]
	}
	x[0], held[0] = 1, true
	return x, held
}

// polish descends from a guess to a local minimum, starting the barrier at mu.
func (in *incumbent) polish(ctx context.Context, guess []float64, mu float64) {
	x, held := in.decide(guess)
	in.offer(x)
	b := newBarrier(ctx, in.model, x, held)
	if b == nil {
		return
	}
	b.run(ctx, mu, func() bool { return in.offerIterate(b) })
}

// offerIterate reports whether the iterate has reached its limit to nearly every digit.
func (in *incumbent) offerIterate(b *barrier) bool {
	in.offer(b.x)
	in.offer(b.snapped())
	gap := 0.0
	for _, i := range b.moving {
		gap += math.Abs(b.x[i] * b.gradient[i])
	}
	for _, k := range b.active {
		gap += math.Abs(b.multiplier[k] * b.value[k])
	}
	_, size := evaluate(in.objective, b.x)
	return gap <= 1e-13*size
}
