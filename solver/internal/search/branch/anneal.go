package branch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"cliquelab/solver/qop"
)

// annealer is simulated annealing on the integers that are in linear rows only. A move takes one
// of them a step, and a second the opposite step if a row needs that, so points stay feasible.
type annealer struct {
	m       *model
	movable []int
	// bounds is the root before any cutoff narrowed it, since a walk passes through worse points.
	bounds box
	// rowsOf lists each variable's linear rows; couplings, its products with others in the objective.
	rowsOf, couplings [][]qop.Term
	square            []float64
	random            *rand.Rand
	work              int64

	// slope is the objective's derivative at x, less that of the variable's own square.
	x, slope, activities []float64
}

// newAnnealer returns nil if too few variables can move for it to beat the tree's own dives.
func newAnnealer(m *model) *annealer {
	n := len(m.variables)
	a := &annealer{m: m, rowsOf: make([][]qop.Term, n), couplings: make([][]qop.Term, n), square: make([]float64, n)}
	a.random = rand.New(rand.NewPCG(1, 2))
	held := make([]bool, n)
	for _, pair := range m.pairs {
		held[pair[0]], held[pair[1]] = true, true
	}
	for _, q := range m.p.Quadratic {
		for _, e := range q.Matrix {
			for _, i := range [2]int{m.variableOf[e.I], m.variableOf[e.J]} {
				if i >= 0 {
					held[i] = true
				}
			}
		}
	}
	for r, row := range m.rows[:m.linear] {
		if m.variables[row.Terms[len(row.Terms)-1].Index].node < 0 {
			continue
		}
		for _, t := range row.Terms {
			a.rowsOf[t.Index] = append(a.rowsOf[t.Index], qop.Term{Index: r, Coef: t.Coef})
		}
	}
	for _, e := range m.polynomial(m.entries).quadratic {
		if e.I == e.J {
			a.square[e.I] = e.Value
			continue
		}
		a.couplings[e.I] = append(a.couplings[e.I], qop.Term{Index: e.J, Coef: e.Value})
		a.couplings[e.J] = append(a.couplings[e.J], qop.Term{Index: e.I, Coef: e.Value})
	}
	for i, v := range m.variables {
		if v.integer && !held[i] && m.root.width(i) > 0 {
			a.movable = append(a.movable, i)
		}
	}
	if len(a.movable) < 12 {
		return nil
	}
	a.bounds = m.root.clone()
	return a
}

// run cools from the feasible point start over the given number of moves for each variable, and
// returns the best point met.
func (a *annealer) run(ctx context.Context, start []float64, sweeps int) []float64 {
	a.x, a.slope, a.activities = make([]float64, len(start)), make([]float64, len(start)), make([]float64, a.m.linear)
	for _, t := range a.m.polynomial(a.m.entries).linear {
		a.slope[t.Index] = t.Coef
	}
	a.work += int64(100 * len(a.m.entries))
	for _, i := range a.movable {
		start[i] = math.Round(start[i])
	}
	for i, v := range start {
		a.move(i, v)
	}
	// The temperature falls from about the mean rise of a move at the start to a fiftieth of that.
	rise, count := 0.0, 1e-9
	for range 5 * len(a.movable) {
		if change, ok := a.try(-infinity); ok {
			rise, count = rise+math.Abs(change), count+1
		}
	}
	best, value, least := slices.Clone(start), 0.0, 0.0
	for sweep := 0; sweep < sweeps && rise > 0 && ctx.Err() == nil; sweep++ {
		temperature := 0.6 * rise / count * math.Pow(0.03, float64(sweep)/float64(sweeps))
		for range a.movable {
			allowed := temperature * a.random.ExpFloat64()
			if change, ok := a.try(allowed); ok && change <= allowed {
				if value += change; value < least-1e-9*temperature {
					least = value
					copy(best, a.x)
				}
			}
		}
	}
	return best
}

// try draws a move and reports its change of the objective and whether it is feasible. It makes
// the move if so, and if the change is at most allowed.
func (a *annealer) try(allowed float64) (change float64, ok bool) {
	a.work += 40
	i, step := a.movable[a.random.IntN(len(a.movable))], float64(2*a.random.IntN(2)-1)
	if !a.within(i, step) {
		if step = -step; !a.within(i, step) {
			return 0, false
		}
	}
	change = a.change(i, step)
	if len(a.rowsOf[i]) == 0 && change > allowed {
		return change, true
	}
	a.move(i, step)
	j := -1
	if r := a.broken(i); r >= 0 {
		terms := a.m.rows[r].Terms
		first := a.random.IntN(len(terms))
		for k := 0; k < len(terms) && j < 0; k++ {
			other := terms[(first+k)%len(terms)].Index
			if _, can := slices.BinarySearch(a.movable, other); can && other != i && a.within(other, -step) {
				j = other
				change += a.change(j, -step)
				a.move(j, -step)
			}
			a.work += 20
		}
	}
	if ok = a.broken(i) < 0 && (j < 0 || a.broken(j) < 0); !ok || change > allowed {
		if a.move(i, -step); j >= 0 {
			a.move(j, step)
		}
	}
	return change, ok
}

func (a *annealer) within(i int, step float64) bool {
	return a.x[i]+step >= a.bounds.lower[i] && a.x[i]+step <= a.bounds.upper[i]
}

func (a *annealer) change(i int, step float64) float64 {
	return step * (a.slope[i] + a.square[i]*(2*a.x[i]+step))
}

func (a *annealer) move(i int, step float64) {
	a.x[i] += step
	for _, t := range a.couplings[i] {
		a.slope[t.Index] += step * t.Coef
	}
	for _, t := range a.rowsOf[i] {
		a.activities[t.Index] += step * t.Coef
	}
	a.work += int64(10 + len(a.couplings[i]) + 4*len(a.rowsOf[i]))
}

// broken returns a row of variable i that the point misses, or -1.
func (a *annealer) broken(i int) int {
	for _, t := range a.rowsOf[i] {
		row, value := a.m.rows[t.Index], a.activities[t.Index]
		if margin := 1e-9 * math.Abs(t.Coef); value < row.Lower-margin || value > row.Upper+margin {
			return t.Index
		}
	}
	return -1
}
