package local

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/scaled"
	"cliquelab/solver/internal/search/unlifted"
	"cliquelab/solver/qop"
)

const (
	// A move changes at most chainLength variables, each the best of at most sampled members of a row.
	chainLength = 6
	sampled     = 16
	// A round cools from hot to cold, in units of the objective's scale.
	hot, cold = 0.6, 0.03
	// warm takes the place of hot from a start that is good already, which also gets a quarter of the work.
	warm = 0.15
	// Anneal may spend termWork for each term, up to mostWork, on rounds that begin with firstSweeps and double.
	termWork, mostWork, firstSweeps = 20_000, 200_000_000, 4
	// After each sweep the weight of a violated row rises by the factor heavier, and the weights of the
	// others fall by lighter.
	heavier, lighter   = 1.2, 0.98
	lightest, heaviest = 0.1, 10_000
)

// Walker looks for good points of a model with many discrete variables, by simulated annealing on the
// objective plus weighted violations. A move changes one variable and then repairs, one after another,
// the rows that this violated; on an assignment, such a chain is an exchange.
type Walker struct {
	*lattice
	nodeUnit []float64
	random   *rand.Rand
	// Work counts nanoseconds, roughly.
	Work int

	y, value, weight []float64
	// rate holds each variable's slope in the objective, without its square, before the present chain.
	rate []float64
	// violated lists the rows that y violates, and position finds a row there, counting from 1.
	violated, position []int
	energy, heat       float64
	chain              []change
	worsened           []int
}

// change remembers the value that a variable had, and what leaving it added to the objective.
type change struct {
	variable   int
	from, cost float64
}

// NewWalker starts a walk at the lattice point nearest to x, the variables of m. Its rounds give points by
// node, in multiples of nodeUnit.
func NewWalker(m *unlifted.Model, nodeUnit, x []float64) *Walker {
	l := newLattice(m, nodeUnit)
	rows := len(l.ranges)
	w := &Walker{
		lattice: l, nodeUnit: nodeUnit, random: rand.New(rand.NewPCG(1, 2)), heat: hot,
		y: make([]float64, len(x)), rate: make([]float64, len(x)),
		value: make([]float64, rows), weight: slices.Repeat([]float64{1}, rows), position: make([]int, rows),
	}
	for i, v := range x {
		w.y[i] = l.nearest(i, v)
	}
	return w
}

// Anneal returns the best feasible point of a walk over p, with the given objective in place of p.Q, or
// nil. plain is p unlifted, and start is a good point or nil.
func Anneal(ctx context.Context, p *clique.Problem, objective []qop.Entry, plain *unlifted.Model, start []float64) (best []float64) {
	var m scaled.Model
	if m.Load(ctx, p, objective...); m.Zero(m.Separator) || ctx.Err() != nil {
		return nil
	}
	y, terms := make([]float64, m.N), m.N+len(m.Objective)+len(m.Products)
	for _, row := range m.Rows {
		terms += len(row.Linear) + len(row.Form)
	}
	copy(y, start)
	w, limit, least := NewWalker(plain, m.Unit, plain.Point(y)), min(termWork*terms, mostWork), math.Inf(1)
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

// Discrete returns the number of variables that move in steps, and of those that move continuously.
func (w *Walker) Discrete() (discrete, continuous int) { return w.discrete, len(w.moving) - w.discrete }

// Round heats and cools once over so many sweeps, or until Work passes limit. It writes the best nearly
// feasible point that it met into y, and reports whether there was one.
func (w *Walker) Round(ctx context.Context, y []float64, sweeps, limit int) bool {
	w.recount()
	x, best := slices.Clone(w.y), math.Inf(1)
	for sweep := 0; sweep < sweeps && w.Work < limit && ctx.Err() == nil; sweep++ {
		temperature := w.heat * math.Pow(cold/w.heat, float64(sweep)/float64(sweeps))
		for k := range w.moving {
			if w.move(temperature); k%1024 == 1023 && ctx.Err() != nil {
				break
			}
			if len(w.violated) == 0 && w.value[0] < best {
				best = w.value[0]
				copy(x, w.y)
			}
		}
		w.reweigh()
	}
	if math.IsInf(best, 1) {
		return false
	}
	w.complete(x)
	floats.DivTo(y, w.plain.Nodes(x), w.nodeUnit)
	return true
}

// recount evaluates the rows afresh, which clears the rounding of their updates.
func (w *Walker) recount() {
	for k := range w.ranges {
		w.value[k] = 0
		for _, at := range w.ranges[k].members {
			u, v := &w.uses[at.variable][at.use], w.y[at.variable]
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

func (w *Walker) mark(k int, violated bool) {
	switch at := w.position[k]; {
	case violated && at == 0:
		w.violated = append(w.violated, k)
		w.position[k] = len(w.violated)
	case !violated && at > 0:
		last := w.violated[len(w.violated)-1]
		w.violated[at-1], w.position[last] = last, at
		w.violated, w.position[k] = w.violated[:len(w.violated)-1], 0
	}
}

// slope returns the coefficient of the variable in one of its uses, without the square.
func (w *Walker) slope(u *use) float64 {
	total := u.linear
	for _, p := range u.partners {
		total += p.coef * w.y[p.variable]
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

// set gives variable i the value v, and notes the rows that this worsens.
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
			w.worsened = append(w.worsened, k)
		}
		w.mark(k, after > 0)
		w.Work += 10
	}
	w.y[i] = v
}

// move tries one chain, and keeps its best beginning if the Metropolis rule accepts that.
func (w *Walker) move(temperature float64) {
	w.chain, w.worsened, w.energy = w.chain[:0], w.worsened[:0], 0
	i, v := w.propose()
	if len(w.violated) > 0 && w.random.IntN(3) == 0 {
		i, v = w.repair(w.violated[w.random.IntN(len(w.violated))])
	}
	keep, least := 0, temperature*w.random.ExpFloat64()
	for i >= 0 {
		cost := w.cost(i, v)
		w.chain, w.energy = append(w.chain, change{i, w.y[i], cost}), w.energy+cost/w.ranges[0].scale
		if w.set(i, v); w.energy < least {
			keep, least = len(w.chain), w.energy
		}
		w.worsened = slices.DeleteFunc(w.worsened, func(k int) bool { return w.position[k] == 0 })
		if len(w.worsened) == 0 || len(w.chain) == chainLength {
			break
		}
		i, v = w.repair(w.worsened[w.random.IntN(len(w.worsened))])
	}
	for _, c := range slices.Backward(w.chain[keep:]) {
		w.set(c.variable, c.from)
	}
	for _, c := range w.chain[:keep] {
		step := w.y[c.variable] - c.from
		for _, p := range w.costs[c.variable].partners {
			w.rate[p.variable] += p.coef * step
		}
		w.value[0] += c.cost
		w.Work += len(w.costs[c.variable].partners)
	}
	w.Work += 60
}

// cost returns the change in the objective if variable i took the value v after the chain so far.
func (w *Walker) cost(i int, v float64) float64 {
	u, rate := &w.costs[i], w.rate[i]
	for _, c := range w.chain {
		if at, found := slices.BinarySearchFunc(u.partners, c.variable, func(p partner, variable int) int { return p.variable - variable }); found {
			rate += u.partners[at].coef * (w.y[c.variable] - c.from)
		}
	}
	w.Work += 30 * len(w.chain)
	return (v - w.y[i]) * (rate + u.square*(v+w.y[i]))
}

// propose proposes a random step of a random variable or, if that is convex and in no row, its best value.
func (w *Walker) propose() (int, float64) {
	i := w.moving[w.random.IntN(len(w.moving))]
	step := w.step[i]
	if square := w.costs[i].square; step == 0 && square > 0 && len(w.uses[i]) == 0 {
		return i, w.nearest(i, -w.rate[i]/(2*square))
	}
	if step == 0 {
		step = w.random.ExpFloat64() * (w.unit[i]/10 + math.Abs(w.y[i])) / 2
	}
	if w.y[i] >= w.upper[i] || w.y[i] > w.lower[i] && w.random.IntN(2) == 0 {
		step = -step
	}
	return i, w.nearest(i, w.y[i]+step)
}

// repair proposes the change, of a variable not yet in the chain, that moves row k towards its range
// with the least penalty over all rows. The variable is -1 if there is none.
func (w *Walker) repair(k int) (variable int, value float64) {
	s := &w.ranges[k]
	excess, least := s.excess(w.value[k]), math.Inf(1)
	variable = -1
	first, tried := w.random.IntN(max(1, len(s.members))), 0
	for a := 0; a < len(s.members) && tried < sampled; a++ {
		at := s.members[(first+a)%len(s.members)]
		i, u := at.variable, &w.uses[at.variable][at.use]
		slope := w.slope(u) + 2*u.square*w.y[i]
		if slope == 0 || slices.ContainsFunc(w.chain, func(c change) bool { return c.variable == i }) {
			continue
		}
		delta := -excess / slope
		v := w.nearest(i, w.y[i]+math.Copysign(max(math.Abs(delta), w.step[i]), delta))
		if v == w.y[i] {
			continue
		}
		tried++
		if cost := w.penaltyChange(i, v) + 0.5*w.weight[k]*w.random.Float64(); cost < least {
			variable, value, least = i, v, cost
		}
	}
	return variable, value
}

// penaltyChange returns the change in the penalties if variable i took the value v.
func (w *Walker) penaltyChange(i int, v float64) (total float64) {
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
