package coupled

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// incumbent keeps the best feasible point, in the model's units.
type incumbent struct {
	*model
	rows  []row
	x     []float64
	value float64
	// work is what all the descents have spent of their common budget.
	work float64
}

func newIncumbent(m *model) *incumbent {
	return &incumbent{model: m, rows: m.rows(), value: math.Inf(1)}
}

// offer takes x if it is feasible and no worse, up to round-off, and reports whether it did.
func (in *incumbent) offer(x []float64) bool {
	value, size := evaluate(in.objective, x)
	if !(value <= in.value+tolerance.SparseNoise*size) || math.IsInf(size, 0) || !in.feasible(in.rows, x) {
		return false
	}
	in.x, in.value = slices.Clone(x), value
	return true
}

// meets reports whether the point is within a share of its size from the bound.
func (in *incumbent) meets(bound, share float64) bool {
	return in.x != nil && in.value-bound <= share*in.size()
}

// size is that of the point's value, or a share of that of its terms if they cancel, though no
// more than 1 in the caller's units.
func (in *incumbent) size() float64 {
	_, terms := evaluate(in.objective, in.x)
	return max(math.Abs(in.value), min(tolerance.NearZero*terms, 1/in.unit), in.floor())
}

// floor is the size against which a value near zero is judged: small beside the objective's
// coefficients, and at most 1 in the caller's units.
func (m *model) floor() float64 { return min(tolerance.NearZero, 1/m.unit) }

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

// polish descends from a guess to a local minimum, starting the barrier at mu. With gradual set it
// makes the discrete choices a few at a time, so that the other nodes can make up for each.
func (in *incumbent) polish(ctx context.Context, guess []float64, mu float64, gradual bool) {
	x, held := in.start(guess)
	for open := true; open; {
		open = in.decide(x, held, gradual)
		if !open {
			in.offer(in.tidied(x))
		}
		if x = in.descend(ctx, x, held, mu); x == nil {
			return
		}
	}
}

// descend runs the barrier method and offers its last feasible point. It returns the last iterate,
// or nil if there is none.
func (in *incumbent) descend(ctx context.Context, x []float64, held []bool, mu float64) []float64 {
	if in.work >= methodWork {
		return nil
	}
	b := newBarrier(ctx, in.model, x, held)
	if b == nil {
		return nil
	}
	b.work = in.work
	var last []float64
	b.run(ctx, mu, func() bool {
		if point := in.pointAt(b); point != nil {
			last = point
		}
		return b.finished()
	})
	if in.work = b.work; last != nil {
		in.offer(last)
	}
	if math.IsNaN(linalg.MaxAbs(b.x)) {
		return nil
	}
	return b.x
}

// start returns a guess within the signs of the nodes, and the nodes that can never move.
func (m *model) start(guess []float64) (x []float64, held []bool) {
	x, held = slices.Clone(guess), slices.Clone(m.zero)
	for i := range x {
		if held[i] || x[i] < 0 && !m.free[i] {
			x[i] = 0
		}
	}
	x[0], held[0] = 1, true
	return x, held
}

// pointAt returns a feasible point at the iterate, on its active bounds if that costs nothing, or nil.
func (in *incumbent) pointAt(b *barrier) []float64 {
	value, size := evaluate(in.objective, b.x)
	snapped := in.tidied(b.snapped())
	snappedValue, _ := evaluate(in.objective, snapped)
	usable := in.feasible(in.rows, snapped)
	if (!usable || snappedValue > value+tolerance.SparseResidual*size) && in.feasible(in.rows, b.x) {
		return slices.Clone(b.x)
	}
	if usable {
		return snapped
	}
	return nil
}

// tidied solves each linear equality that has one nonzero variable for it, so that a node whose
// slack is zero sits exactly on its bound.
func (m *model) tidied(x []float64) []float64 {
	x = slices.Clone(x)
	for _, terms := range m.linear {
		var only qop.Term
		constant, count := 0.0, 0
		for _, t := range terms {
			if t.Index == 0 {
				constant = t.Coef
			} else if x[t.Index] != 0 {
				only, count = t, count+1
			}
		}
		if count == 1 {
			x[only.Index] = 0 - constant/only.Coef
		}
	}
	return x
}
