package local

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/qop"
)

const (
	// A move changes at most chainLength nodes, each the best of at most sampled members of a row.
	chainLength = 6
	sampled     = 16
	// A round cools from hot to cold, in units of the objective's scale.
	hot, cold = 0.6, 0.03
	// warm takes the place of hot from a start that is good already, which also gets a quarter of the work.
	warm = 0.15
	// Anneal may spend termWork for each term, up to mostWork, on rounds that begin with firstSweeps and double.
	termWork, mostWork, firstSweeps = 20_000, 200_000_000, 4
	// After each sweep the weight of a broken row rises by the factor heavier, and the weights of the
	// others fall by lighter.
	heavier, lighter   = 1.2, 0.98
	lightest, heaviest = 0.1, 10_000
)

// Walker looks for good points of a model with many discrete nodes, by simulated annealing on the
// objective plus weighted violations. A move changes one node and then mends, one after another,
// the rows that this broke; on an assignment, such a chain is an exchange.
type Walker struct {
	*lattice
	model  *scaled.Model
	random *rand.Rand
	// Work counts nanoseconds, roughly.
	Work int

	y, value, weight []float64
	// rate holds each node's slope in the objective, without its square, before the present chain.
	rate []float64
	// broken lists the rows that y violates, and position finds a row there, counting from 1.
	broken, position []int
	energy, heat     float64
	chain            []change
	hurt             []int
}

// change remembers the value that a node had, and what leaving it added to the objective.
type change struct {
	node       int
	from, cost float64
}

// NewWalker starts a walk at the lattice point nearest to y.
func NewWalker(m *scaled.Model, y []float64, random *rand.Rand) *Walker {
	l := newLattice(m)
	rows := len(l.ranges)
	w := &Walker{
		lattice: l, model: m, random: random, heat: hot,
		y: make([]float64, m.N), rate: make([]float64, m.N),
		value: make([]float64, rows), weight: slices.Repeat([]float64{1}, rows), position: make([]int, rows),
	}
	for i, v := range y {
		w.y[i] = l.nearest(i, v)
	}
	return w
}

// Anneal returns the best feasible point of a walk over p with the given objective in place of p.Q, or
// nil. It needs no dense matrix. start is a good point, or nil.
func Anneal(ctx context.Context, p *clique.Problem, objective []qop.Entry, start []float64) (best []float64) {
	var m scaled.Model
	if m.Load(ctx, p, objective...); m.Zero(m.Separator) || ctx.Err() != nil {
		return nil
	}
	y, terms := make([]float64, m.N), m.N+len(m.Objective)+len(m.Products)
	for _, row := range m.Rows {
		terms += len(row.Linear) + len(row.Form)
	}
	if start != nil {
		floats.DivTo(y, start, m.Unit)
	}
	w, limit, least := NewWalker(&m, y, rand.New(rand.NewPCG(5, 6))), min(termWork*terms, mostWork), math.Inf(1)
	if start != nil {
		w.heat, limit = warm, limit/4
	}
	for sweeps := firstSweeps; len(w.moving) > 0 && w.Work < limit && ctx.Err() == nil; sweeps *= 2 {
		if w.Round(ctx, y, sweeps, limit) && m.Feasible(y) && m.Objective.At(y) < least {
			best, least = floats.MulTo(make([]float64, m.N), y, m.Unit), m.Objective.At(y)
		}
	}
	return best
}

// Discrete returns the number of nodes that move in steps, and of those that move continuously.
func (w *Walker) Discrete() (discrete, continuous int) { return w.discrete, len(w.moving) - w.discrete }

// Round heats and cools once over so many sweeps, or until Work passes limit. It writes the best nearly feasible point
// that it met into y, and reports whether there was one.
func (w *Walker) Round(ctx context.Context, y []float64, sweeps, limit int) bool {
	w.recount()
	best := math.Inf(1)
	for sweep := 0; sweep < sweeps && w.Work < limit && ctx.Err() == nil; sweep++ {
		temperature := w.heat * math.Pow(cold/w.heat, float64(sweep)/float64(sweeps))
		for k := range w.moving {
			if w.move(temperature); k%1024 == 1023 && ctx.Err() != nil {
				break
			}
			if len(w.broken) == 0 && w.value[0] < best {
				best = w.value[0]
				copy(y, w.y)
			}
		}
		w.reweigh()
	}
	if math.IsInf(best, 1) {
		return false
	}
	w.complete(w.model, y)
	return true
}

// recount evaluates the rows afresh, which clears the rounding of their updates.
func (w *Walker) recount() {
	for k := range w.ranges {
		w.value[k] = 0
		for _, at := range w.ranges[k].members {
			u, v := &w.uses[at.node][at.use], w.y[at.node]
			w.value[k] += v * ((u.linear+w.slope(u))/2 + u.square*v)
		}
		w.mark(k, w.ranges[k].excess(w.value[k]) != 0)
	}
	for i := range w.rate {
		w.rate[i] = w.slope(&w.costs[i])
	}
}

func (w *Walker) reweigh() {
	for k := 1; k < len(w.weight); k++ {
		factor := lighter
		if w.position[k] > 0 {
			factor = heavier
		}
		w.weight[k] = min(max(w.weight[k]*factor, lightest), heaviest)
	}
	w.Work += 4 * len(w.weight)
}

func (w *Walker) mark(k int, broken bool) {
	switch at := w.position[k]; {
	case broken && at == 0:
		w.broken = append(w.broken, k)
		w.position[k] = len(w.broken)
	case !broken && at > 0:
		last := w.broken[len(w.broken)-1]
		w.broken[at-1], w.position[last] = last, at
		w.broken, w.position[k] = w.broken[:len(w.broken)-1], 0
	}
}

// slope returns the coefficient of the node in one of its uses, without the square.
func (w *Walker) slope(u *use) float64 {
	total := u.linear
	for _, p := range u.partners {
		total += p.coef * w.y[p.node]
	}
	w.Work += 6 + len(u.partners)
	return total
}

// penalty returns row k's part of the energy at the given value.
func (w *Walker) penalty(k int, value float64) float64 {
	s := &w.ranges[k]
	if excess := s.excess(value); excess != 0 {
		// The constant part keeps a near miss from passing for feasible.
		return w.weight[k] * (math.Abs(excess)/s.scale + 0.25)
	}
	return 0
}

// set gives node i the value v, and notes the rows that this hurts.
func (w *Walker) set(i int, v float64) {
	from := w.y[i]
	for a := range w.uses[i] {
		u := &w.uses[i][a]
		k, delta := u.span, (v-from)*(w.slope(u)+u.square*(v+from))
		if delta == 0 {
			continue
		}
		before := w.penalty(k, w.value[k])
		w.value[k] += delta
		after := w.penalty(k, w.value[k])
		if w.energy += after - before; after > before {
			w.hurt = append(w.hurt, k)
		}
		w.mark(k, after > 0)
		w.Work += 10
	}
	w.y[i] = v
}

// move tries one chain, and keeps its best beginning if the Metropolis rule accepts that.
func (w *Walker) move(temperature float64) {
	w.chain, w.hurt, w.energy = w.chain[:0], w.hurt[:0], 0
	i, v := w.stray()
	if len(w.broken) > 0 && w.random.IntN(3) == 0 {
		i, v = w.mend(w.broken[w.random.IntN(len(w.broken))])
	}
	keep, least := 0, temperature*w.random.ExpFloat64()
	for i >= 0 {
		cost := w.cost(i, v)
		w.chain, w.energy = append(w.chain, change{i, w.y[i], cost}), w.energy+cost/w.ranges[0].scale
		if w.set(i, v); w.energy < least {
			keep, least = len(w.chain), w.energy
		}
		w.hurt = slices.DeleteFunc(w.hurt, func(k int) bool { return w.position[k] == 0 })
		if len(w.hurt) == 0 || len(w.chain) == chainLength {
			break
		}
		i, v = w.mend(w.hurt[w.random.IntN(len(w.hurt))])
	}
	for _, c := range slices.Backward(w.chain[keep:]) {
		w.set(c.node, c.from)
	}
	for _, c := range w.chain[:keep] {
		step := w.y[c.node] - c.from
		for _, p := range w.costs[c.node].partners {
			w.rate[p.node] += p.coef * step
		}
		w.value[0] += c.cost
		w.Work += len(w.costs[c.node].partners)
	}
	w.Work += 60
}

// cost returns the change in the objective if node i took the value v after the chain so far.
func (w *Walker) cost(i int, v float64) float64 {
	u, rate := &w.costs[i], w.rate[i]
	for _, c := range w.chain {
		if at, found := slices.BinarySearchFunc(u.partners, c.node, func(p partner, node int) int { return p.node - node }); found {
			rate += u.partners[at].coef * (w.y[c.node] - c.from)
		}
	}
	w.Work += 30 * len(w.chain)
	return (v - w.y[i]) * (rate + u.square*(v+w.y[i]))
}

// stray proposes a random step of a random node or, if that is convex and in no row, its best value.
func (w *Walker) stray() (int, float64) {
	i := w.moving[w.random.IntN(len(w.moving))]
	step := w.step[i]
	if square := w.costs[i].square; step == 0 && square > 0 && len(w.uses[i]) == 0 {
		return i, w.nearest(i, -w.rate[i]/(2*square))
	}
	if step == 0 {
		step = w.random.ExpFloat64() * (0.1 + math.Abs(w.y[i])) / 2
	}
	if w.y[i] >= w.upper[i] || w.y[i] > w.lower[i] && w.random.IntN(2) == 0 {
		step = -step
	}
	return i, w.nearest(i, w.y[i]+step)
}

// mend proposes the change, of a node not yet in the chain, that moves row k towards its range
// with the least penalty over all rows. The node is -1 if there is none.
func (w *Walker) mend(k int) (node int, value float64) {
	s := &w.ranges[k]
	excess, least := s.excess(w.value[k]), math.Inf(1)
	node = -1
	first, tried := w.random.IntN(max(1, len(s.members))), 0
	for a := 0; a < len(s.members) && tried < sampled; a++ {
		at := s.members[(first+a)%len(s.members)]
		i, u := at.node, &w.uses[at.node][at.use]
		slope := w.slope(u) + 2*u.square*w.y[i]
		if slope == 0 || slices.ContainsFunc(w.chain, func(c change) bool { return c.node == i }) {
			continue
		}
		delta := -excess / slope
		v := w.nearest(i, w.y[i]+math.Copysign(max(math.Abs(delta), w.step[i]), delta))
		if v == w.y[i] {
			continue
		}
		tried++
		if cost := w.damage(i, v) + 0.5*w.weight[k]*w.random.Float64(); cost < least {
			node, value, least = i, v, cost
		}
	}
	return node, value
}

// damage returns the change in the penalties if node i took the value v.
func (w *Walker) damage(i int, v float64) (total float64) {
	from := w.y[i]
	for a := range w.uses[i] {
		u := &w.uses[i][a]
		if delta := (v - from) * (w.slope(u) + u.square*(v+from)); delta != 0 {
			total += w.penalty(u.span, w.value[u.span]+delta) - w.penalty(u.span, w.value[u.span])
		}
	}
	w.Work += 20
	return total
}
