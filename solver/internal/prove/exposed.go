package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/tolerance"
)

const visible = tolerance.ProofVisible

// shrink restricts the family to the face that an iterate of depth zero exposes: its matrix W has
// SW = 0 for every PSD member S. It reports whether it found such a face.
func (p *pencil) shrink(it *iterate) bool {
	if !it.converged || math.Abs(it.value) > tolerance.ProofInside || p.ctx.Err() != nil {
		return false
	}
	null, directions, ok := p.rationalRange(it)
	if !ok || len(null)+len(it.stuck) == 0 {
		return false
	}
	next := *p
	next.constant, next.columns = slices.Clone(p.constant), slices.Clone(p.columns)
	for k := range next.columns {
		next.columns[k].vector = slices.Clone(next.columns[k].vector)
	}
	for _, at := range it.stuck {
		if !next.impose(single(at, one)) {
			return false
		}
	}
	for _, direction := range directions {
		for a := range p.order {
			equation := make([]term, len(direction))
			for k, t := range direction {
				equation[k] = term{Index: lmi.Position(a, t.Index), Value: t.Value}
			}
			if !next.impose(exact.NewVector(equation...)) {
				return false
			}
		}
	}
	next.open = slices.DeleteFunc(slices.Clone(p.open), func(a int) bool { return slices.Contains(null, a) })
	*p = next
	return true
}

// impose keeps the members on which a linear form vanishes, and reports whether there are any.
func (p *pencil) impose(form vector) bool {
	at := func(member []*big.Rat) *big.Rat { return form.Dot(func(k int) *big.Rat { return member[k] }) }
	best, bestSize := none, exact.Tiny
	slopes := make([]*big.Rat, len(p.columns))
	for k, c := range p.columns {
		if slopes[k] = at(c.vector); slopes[k] == nil {
			continue
		}
		size := exponent(slopes[k]) - p.weight[p.packed()+c.number]
		if !p.signed[c.number] {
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

// rationalRange guesses the exact range of an exposing matrix: a direction for each of some coordinates.
// It prefers equations from the data (a row or a gradient vanishes) to continued fractions, which
// recover only short numbers.
func (p *pencil) rationalRange(it *iterate) (coordinates []int, directions []vector, ok bool) {
	pivots, spanning := echelon(slices.Clone(it.matrix), p.order)
	var system exact.Echelon
	complete := func() bool { return len(system.Rows)+len(pivots) == len(it.coordinates) }
	offer := func(row vector) {
		row = slices.DeleteFunc(slices.Clone(row), func(t term) bool { return !slices.Contains(it.coordinates, t.Index) })
		top := largestTerm(row, bySize)
		misses := func(direction []float64) bool {
			sum := 0.0
			for _, t := range row {
				sum += direction[t.Index] * float(t.Value, -top)
			}
			return math.Abs(sum) > visible
		}
		if !complete() && !slices.ContainsFunc(spanning, misses) {
			system.Include(row, bySize)
		}
	}
	for _, row := range p.rows {
		offer(row)
	}
	for a := range p.order {
		gradient := make([]*big.Rat, p.order)
		for b := range gradient {
			gradient[b] = p.constant[lmi.Position(a, b)]
		}
		offer(sparse(gradient))
	}
	for _, a := range it.coordinates {
		row := single(a, minusOne)
		for k, b := range pivots {
			if v := spanning[k][a]; math.Abs(v) > visible/4 {
				row = row.Plus(exact.Near(v, visible/4*math.Abs(v)), single(b, one))
			}
		}
		offer(row)
	}
	for _, a := range it.coordinates {
		if !system.IsPivot(a) {
			direction := make([]*big.Rat, p.order)
			for _, b := range it.coordinates {
				direction[b] = system.Solved(b).At(a)
			}
			coordinates, directions = append(coordinates, a), append(directions, sparse(direction))
		}
	}
	return coordinates, directions, complete()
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
