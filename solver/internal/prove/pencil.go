package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/exact"
)

// pencil is an affine family of duals: constant plus any combination of the columns. A vector holds
// the triangle of the dual matrix and then the multipliers. Where the family has no interior, as with
// a ray of zero cost, it is cut down in exact arithmetic until it has one.
type pencil struct {
	*question
	levers   []lever
	constant []*big.Rat
	columns  []column
	// weight[k] is log2 of the factor that brings position k to a common scale.
	weight []int
	// open lists the coordinates that must still be PSD. The rest of the matrix depends on them.
	open []int
}

// column is the direction in which the multiplier of one lever moves and those of the other
// columns do not.
type column struct {
	lever  int
	vector []*big.Rat
}

// pencil returns all duals on the levers, with eta taken off the separator's entry.
func (q *question) pencil(levers []lever, eta *big.Rat) *pencil {
	p := &pencil{question: q, levers: levers}
	for a, i := range q.v.nodes {
		p.open = append(p.open, a)
		for _, j := range q.v.nodes[:a+1] {
			p.weight = append(p.weight, q.size[i]+q.size[j])
		}
	}
	packed := len(p.weight)
	p.weight = append(p.weight, make([]int, len(levers))...)
	p.constant = make([]*big.Rat, len(p.weight))
	q.v.project(p.constant, q.objective)
	p.constant[0] = sub(p.constant[0], eta)
	for k, l := range levers {
		vector := make([]*big.Rat, len(p.weight))
		q.v.project(vector, l.matrix)
		if size := p.largest(vector, 0); size > tiny {
			vector[packed+k], p.weight[packed+k] = one, size
			p.columns = append(p.columns, column{k, vector})
		}
	}
	return p
}

func (p *pencil) packed() int { return lmi.Packed(p.order()) }

// largest returns log2 of the largest scaled entry of a vector, from a position on.
func (p *pencil) largest(vector []*big.Rat, from int) int {
	size := tiny
	for k := from; k < len(vector); k++ {
		if vector[k] != nil {
			size = max(size, exponent(vector[k])+p.weight[k])
		}
	}
	return size
}

// drowns reports whether a value is so small beside the largest term that it has lost digits, and
// beside the smallest term large enough to deserve them.
func (p *pencil) drowns(eta *big.Rat) bool {
	finest := -tiny
	for _, e := range p.objective {
		finest = min(finest, exponent(e.value)+p.size[e.i]+p.size[e.j])
	}
	return p.largest(p.constant, 1) > max(exponent(eta), finest)+lostBits
}

// dual confirms the member with the given weights on the columns.
func (p *pencil) dual(weights []*big.Rat) *dual {
	y := slices.Clone(p.constant[p.packed():])
	for k, w := range weights {
		addScaled(y, w, p.columns[k].vector[p.packed():])
	}
	return p.confirm(p.levers, y)
}

// optimise returns the better of best and what it finds, and its most telling iterate.
func (p *pencil) optimise(best *dual) (*dual, *iterate) {
	var first *iterate
	// try reports whether more margin cannot help.
	try := func(margins []float64) bool {
		for _, margin := range margins {
			it := p.solve(highest, margin)
			if first == nil || it.converged && !first.converged {
				first = it
			}
			if it.empty {
				return false
			}
			if d := p.dual(it.weights); d.beats(best) {
				best = d
			}
			if best != nil && it.converged && it.reachedBy(best.eta) {
				return true
			}
		}
		return false
	}
	for range maxFaces {
		if try(fineMargins) {
			return best, first
		}
		if !p.shrink(p.solve(deepestOffSeparator, 0)) {
			break
		}
	}
	try(coarseMargins)
	return best, first
}

// satisfy returns a member that is PSD as it stands, up to rounding at the separator, or nil.
func (p *pencil) satisfy() *dual {
	for range maxFaces {
		it := p.solve(deepest, 0)
		if it.value > inside {
			return p.dual(it.weights)
		}
		if !p.shrink(it) {
			break
		}
	}
	return nil
}

// shrink restricts the family to the face that an iterate of depth zero exposes: its matrix W has
// SW = 0 for every PSD member S. It reports whether it found such a face.
func (p *pencil) shrink(it *iterate) bool {
	if !it.converged || math.Abs(it.value) > inside || p.ctx.Err() != nil {
		return false
	}
	null := p.rationalRange(it)
	if null == nil || len(null.nodes)+len(it.stuck) == 0 {
		return false
	}
	next := *p
	next.constant, next.columns = slices.Clone(p.constant), slices.Clone(p.columns)
	for k := range next.columns {
		next.columns[k].vector = slices.Clone(next.columns[k].vector)
	}
	for _, at := range it.stuck {
		if !next.impose([]term{{at, one}}) {
			return false
		}
	}
	for k := range null.nodes {
		direction := sparseRow(null.column(k))
		for a := range p.order() {
			equation := make([]term, len(direction))
			for k, t := range direction {
				equation[k] = term{lmi.Position(a, t.node), t.value}
			}
			if !next.impose(equation) {
				return false
			}
		}
	}
	next.open = slices.DeleteFunc(slices.Clone(p.open), func(a int) bool { return slices.Contains(null.nodes, a) })
	*p = next
	return true
}

// impose keeps the members on which a linear form vanishes, and reports whether there are any.
func (p *pencil) impose(form []term) bool {
	at := func(vector []*big.Rat) (sum *big.Rat) {
		for _, t := range form {
			sum = add(sum, mul(t.value, vector[t.node]))
		}
		return sum
	}
	best, bestSize := none, tiny
	slopes := make([]*big.Rat, len(p.columns))
	for k, c := range p.columns {
		if slopes[k] = at(c.vector); slopes[k] == nil {
			continue
		}
		size := exponent(slopes[k]) - p.weight[p.packed()+c.lever]
		if !p.levers[c.lever].signed {
			size += rescaleBits
		}
		if size > bestSize {
			best, bestSize = k, size
		}
	}
	if best == none || p.ctx.Err() != nil {
		return at(p.constant) == nil
	}
	pivot := p.columns[best].vector
	addScaled(p.constant, neg(quo(at(p.constant), slopes[best])), pivot)
	for k, c := range p.columns {
		if k != best {
			addScaled(c.vector, neg(quo(slopes[k], slopes[best])), pivot)
		}
	}
	p.columns = slices.Delete(p.columns, best, best+1)
	return true
}

// rationalRange guesses the exact range of an exposing matrix, or returns nil. It prefers equations
// from the data (a node or a gradient vanishes) to continued fractions, which recover only short numbers.
func (p *pencil) rationalRange(it *iterate) *basis {
	order := p.order()
	pivots, spanning := echelon(it.matrix, order)
	skip := func(a int) bool { return !slices.Contains(it.coordinates, a) }
	size := make([]int, order)
	for a, i := range p.v.nodes {
		size[a] = p.size[i]
	}
	var t tableau
	complete := func() bool { return len(t.rows)+len(pivots) == len(it.coordinates) }
	offer := func(terms []term) {
		row, top := denseRow(terms, order, skip), tiny
		for a, v := range row {
			top = max(top, exponent(v)+size[a])
		}
		misses := func(direction []float64) bool {
			sum := 0.0
			for a, v := range row {
				sum += direction[a] * float(v, size[a]-top)
			}
			return math.Abs(sum) > visible
		}
		if !complete() && !slices.ContainsFunc(spanning, misses) {
			t.include(row, size)
		}
	}
	for _, terms := range p.v.rows {
		offer(terms)
	}
	for a := range order {
		var gradient []term
		for b := range order {
			gradient = append(gradient, term{b, p.constant[lmi.Position(a, b)]})
		}
		offer(gradient)
	}
	for _, a := range it.coordinates {
		terms := []term{{a, minusOne}}
		for k, b := range pivots {
			if v := math.Ldexp(spanning[k][a], size[a]-size[b]); math.Abs(spanning[k][a]) > visible/4 {
				terms = append(terms, term{b, orNil(exact.Near(v, visible/4*math.Abs(v)))})
			}
		}
		offer(terms)
	}
	if !complete() {
		return nil
	}
	return t.nullSpace(order, skip)
}

// echelon returns rows that span the visible range of the PSD matrix w, which it overwrites. Row k
// is 1 at pivots[k] and 0 at the other pivots.
func echelon(w []float64, n int) (pivots []int, rows [][]float64) {
	for {
		best, pivot := none, visible
		for a := range n {
			if w[a*n+a] > pivot && !slices.Contains(pivots, a) {
				best, pivot = a, w[a*n+a]
			}
		}
		if best == none {
			return pivots, rows
		}
		row := w[best*n:][:n]
		for b := range row {
			row[b] /= pivot
		}
		for a := range n {
			if factor := w[a*n+best]; a != best {
				for b, v := range row {
					w[a*n+b] -= factor * v
				}
			}
		}
		pivots, rows = append(pivots, best), append(rows, row)
	}
}
