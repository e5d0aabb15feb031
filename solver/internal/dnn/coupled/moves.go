package coupled

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// share is one entry of a row, or of the objective, as seen from one of its nodes.
type share struct {
	row, other int
	coef       float64
}

// walker moves one base node at a time, with the slacks that depend on it, between feasible points.
// It flips binaries and crosses boxes, which no smooth descent can.
type walker struct {
	*model
	// rows has the constraints that a move can break, and last the objective.
	rows        []row
	x           []float64
	value, size []float64
	shares      [][]share
	// direction[i] is how the nodes change with base node i.
	direction [][]qop.Term
	// trail holds what the moves since the last commit overwrote.
	trail []saved
	work  int
}

type saved struct {
	at    *float64
	value float64
}

func newWalker(m *model, r *reduction, x []float64) *walker {
	w := &walker{
		model: m, rows: slices.Clone(m.quadratic), x: slices.Clone(x),
		shares: make([][]share, m.n), direction: make([][]qop.Term, m.n),
	}
	for _, terms := range r.kept {
		w.rows = append(w.rows, row{matrix: timesSeparator(terms)})
	}
	for _, product := range m.products {
		w.rows = append(w.rows, row{matrix: []qop.Entry{{I: product[0], J: product[1], Value: 0.5}}})
	}
	w.rows = append(w.rows, row{matrix: m.objective})
	for k, q := range w.rows {
		value, size := evaluate(q.matrix, x)
		w.value, w.size = append(w.value, value), append(w.size, size)
		for _, e := range q.matrix {
			w.shares[e.I] = append(w.shares[e.I], share{k, e.J, coefficient(e)})
			if e.I != e.J {
				w.shares[e.J] = append(w.shares[e.J], share{k, e.I, coefficient(e)})
			}
		}
	}
	for i, form := range r.forms {
		for _, t := range form {
			if t.Index != 0 {
				w.direction[t.Index] = append(w.direction[t.Index], qop.Term{Index: i, Coef: t.Coef})
			}
		}
	}
	return w
}

func (w *walker) cost() float64 { return w.value[len(w.rows)-1] }

func (w *walker) set(at *float64, value float64) {
	w.trail, *at = append(w.trail, saved{at, *at}), value
}

func (w *walker) undo(mark int) {
	for _, s := range slices.Backward(w.trail[mark:]) {
		*s.at = s.value
	}
	w.trail = w.trail[:mark]
}

// move takes a step along node i's direction, and reports whether the point is still feasible.
func (w *walker) move(i int, step float64) bool {
	ok := true
	for _, d := range w.direction[i] {
		from, to := w.x[d.Index], w.x[d.Index]+step*d.Coef
		if math.Abs(to) <= tolerance.SparseNoise*math.Abs(from) {
			to = 0
		}
		whole := to * w.scale[d.Index]
		ok = ok && (to >= 0 || w.free[d.Index]) && (!w.integer[d.Index] || whole == math.Round(whole))
		for _, s := range w.shares[d.Index] {
			factor := w.x[s.other]
			if s.other == d.Index {
				factor += to
			}
			w.set(&w.value[s.row], w.value[s.row]+s.coef*factor*(to-from))
		}
		w.set(&w.x[d.Index], to)
		w.work += 1 + len(w.shares[d.Index])
	}
	for _, d := range w.direction[i] {
		for _, s := range w.shares[d.Index] {
			ok = ok && (s.row == len(w.rows)-1 || w.rows[s.row].holds(w.value[s.row], w.size[s.row]))
		}
	}
	return ok
}

// ends returns the steps along node i's direction at which a sign constraint stops it.
func (w *walker) ends(i int) (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	for _, d := range w.direction[i] {
		switch {
		case w.free[d.Index]:
		case d.Coef > 0:
			low = max(low, -w.x[d.Index]/d.Coef)
		default:
			high = min(high, -w.x[d.Index]/d.Coef)
		}
	}
	return low, high
}

// improve moves node i to the best of its ends and its stationary point, if that gains.
func (w *walker) improve(i int) bool {
	mark, before := len(w.trail), w.cost()
	try := func(step float64) (change float64, ok bool) {
		defer w.undo(mark)
		ok = w.move(i, step)
		return w.cost() - before, ok
	}
	up, _ := try(1)
	down, _ := try(-1)
	stationary := (down - up) / (2 * (up + down))
	if w.integer[i] {
		stationary = math.Round(stationary*w.scale[i]) / w.scale[i]
	}
	low, high := w.ends(i)
	best, gain := 0.0, -tolerance.Gain*max(math.Abs(up), math.Abs(down))-tolerance.FewRoundings*math.Abs(before)
	for _, step := range [...]float64{low, high, stationary} {
		if step != 0 && step >= low && step <= high && !math.IsInf(step, 0) {
			if change, ok := try(step); ok && change < gain {
				best, gain = step, change
			}
		}
	}
	return best != 0 && w.move(i, best)
}

// settle improves the nodes in the queue and, after each gain, the neighbours of the one that moved.
func (w *walker) settle(queue []int, most int) {
	for k := 0; k < min(len(queue), most); k++ {
		if w.improve(queue[k]) {
			queue = w.appendNeighbours(queue, queue[k])
		}
	}
}

func (w *walker) appendNeighbours(queue []int, i int) []int {
	for _, s := range w.shares[i] {
		if s.other != i && len(w.direction[s.other]) > 0 {
			queue = append(queue, s.other)
		}
	}
	return queue
}

// wander is an iterated local search: throw a node to an end of its range, let its neighbours
// answer, and keep the outcome if it is no worse.
func (w *walker) wander(ctx context.Context) []float64 {
	const kicksPerNode, answers, mostWork = 12, 40, 4e7
	var movable []int
	for i, direction := range w.direction {
		if len(direction) > 0 {
			movable = append(movable, i)
		}
	}
	random := rand.New(rand.NewPCG(1, 1)) //nolint:gosec // A fixed seed makes every run the same.
	for kick := 0; kick < kicksPerNode*len(movable) && w.work < mostWork && ctx.Err() == nil; kick++ {
		i, before := movable[kick%len(movable)], w.cost()
		low, step := w.ends(i)
		if low != 0 && (step == 0 || math.IsInf(step, 0) || random.IntN(2) == 0) {
			step = low
		}
		if kick < len(movable) {
			w.settle([]int{i}, answers)
		} else if ok := !math.IsInf(step, 0) && w.move(i, step); ok {
			w.settle(append(w.appendNeighbours(nil, i), i), answers)
		} else {
			w.undo(0)
		}
		if !(w.cost() <= before) {
			w.undo(0)
		}
		w.trail = w.trail[:0]
	}
	return w.x
}
