package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// goal is what the interior-point method maximises over a pencil.
type goal int

const (
	highest        goal = iota // eta
	deepest                    // the distance from the cone's boundary, up to 1
	deepestOffUnit             // the same without the unit's row, which a low eta always mends
)

// iterate is the engine's answer, in the pencil's scales.
type iterate struct {
	// value is the goal. For eta it is in units of 2^unit and leaves out offset.
	value  float64
	unit   int
	offset *big.Rat
	// weights are those of the columns, rounded.
	weights []*big.Rat
	// empty says that no member has the margin.
	converged, empty bool

	// The primal side: its matrix, which is zero outside the coordinates, and the positions of
	// the numbers that it holds at zero.
	coordinates []int
	matrix      []float64
	stuck       []int
}

func (it *iterate) reachedBy(eta *big.Rat, slack float64) bool {
	return float(sub(eta, it.offset), -it.unit) >= it.value-max(tolerance.ProofTight*max(math.Abs(it.value), 1), math.Ldexp(slack, -it.unit))
}

// slot is one row of the conic program: a position of the pencil, and its factor in svec.
type slot struct {
	at       int
	factor   float64
	diagonal bool
}

// slots lists the triangle on the coordinates, and then the signed numbers that can move.
func (p *pencil) slots(coordinates []int) (slots []slot) {
	for k, a := range coordinates {
		for _, b := range coordinates[:k+1] {
			slots = append(slots, slot{lmi.Position(a, b), lmi.Weight(a, b), a == b})
		}
	}
	for k, signed := range p.signed {
		at := p.packed() + k
		if signed && slices.ContainsFunc(p.columns, func(c column) bool { return c.vector[at] != nil }) {
			slots = append(slots, slot{at, 1, true})
		}
	}
	return slots
}

// floats returns a vector on the slots, divided by 2^unit.
func (p *pencil) floats(vector []*big.Rat, slots []slot, unit int) []float64 {
	out := make([]float64, len(slots))
	for k, s := range slots {
		out[k] = s.factor * float(vector[s.at], p.weight[s.at]-unit)
	}
	return out
}

// solve is the only call of the interior-point engine. The unknowns are the weights of the columns
// and, last, the goal.
func (p *pencil) solve(aim goal, margin float64) *iterate {
	it := &iterate{coordinates: p.open, weights: make([]*big.Rat, len(p.columns))}
	constant := p.constant
	if aim != deepest {
		it.offset, constant = constant[0], append([]*big.Rat{nil}, constant[1:]...)
	}
	if aim == deepestOffUnit {
		it.coordinates = p.open[1:]
	}
	if it.unit = p.largest(constant); it.unit == exact.Tiny {
		it.unit = 0
	}
	slots, order := p.slots(it.coordinates), len(it.coordinates)
	used, units, columns := p.independent(slots)
	// The sign of a column that is left out must not limit the depth.
	for k := len(slots) - 1; k >= lmi.Packed(order); k-- {
		if !slices.ContainsFunc(columns, func(column []float64) bool { return column[k] != 0 }) {
			slots = slices.Delete(slots, k, k+1)
			for u := range columns {
				columns[u] = slices.Delete(columns[u], k, k+1)
			}
		}
	}

	g := lmi.Program{Order: order, H: p.floats(constant, slots, it.unit), C: make([]float64, len(used)+1)}
	g.C[len(used)] = -1
	g.F.Reset()
	for k, s := range slots {
		for u, column := range columns {
			if column[k] != 0 {
				g.F.Add(u, column[k])
			}
		}
		if aim == highest && k == 0 || aim != highest && s.diagonal {
			g.F.Add(len(used), -1)
		} else if s.diagonal && (k < lmi.Packed(order) || !p.owns(s.at)) {
			g.H[k] -= margin
		}
		g.F.EndRow()
	}
	if aim != highest {
		g.F.Add(len(used), -1)
		g.F.EndRow()
		g.H, g.Order = append(g.H, 1), max(order, 1) // A sign is a PSD matrix of order 1.
	}

	floor := tolerance.ProofFinestValue
	if aim != highest {
		floor = 1
	}
	p.solves += 1 + len(used)*len(used)*len(used)/smallProgram
	result := p.engine.Solve(p.ctx, &g, floor, nil)
	it.value, it.empty, it.converged = result.U[len(used)], result.Infeasible, result.Merit(floor) <= tolerance.ProofConverged
	// A margin leaves room for shorter numbers, and for dropping the least of them.
	bits := multiplierBits
	if margin > 0 {
		bits = min(bits, -math.Ilogb(margin/float64(len(used)+1)))
	}
	for u, k := range used {
		w := result.U[u]
		if p.signed[p.columns[k].number] {
			w = max(w, 0)
		}
		it.weights[k] = rounded(w, it.unit-units[u], bits)
	}
	if !it.empty {
		p.readPrimal(it, slots, result.Z)
	}
	return it
}

// owns reports whether a position is the number of a column, whose sign rounding can keep.
func (p *pencil) owns(at int) bool {
	return slices.ContainsFunc(p.columns, func(c column) bool { return p.packed()+c.number == at })
}

// independent returns the columns that the engine needs, each with its unit and its values on the
// slots. It leaves out those that, their own sign apart, are combinations of earlier unsigned ones.
func (p *pencil) independent(slots []slot) (used, units []int, columns [][]float64) {
	var orthonormal [][]float64
	for k, c := range p.columns {
		unit := p.largest(c.vector)
		column := p.floats(c.vector, slots, unit)
		if signed := p.signed[c.number]; !signed || len(orthonormal) > 0 {
			rest := slices.Clone(column)
			if own := slices.IndexFunc(slots, func(s slot) bool { return s.at == p.packed()+c.number }); own >= 0 {
				rest[own] = 0
			}
			size := linalg.MaxAbs(rest)
			for _, earlier := range orthonormal {
				linalg.AddScaled(rest, -linalg.Dot(earlier, rest), earlier)
			}
			length := math.Sqrt(linalg.Dot(rest, rest))
			if length <= tolerance.ProofDependent*size {
				continue
			}
			for i := range rest {
				rest[i] /= length
			}
			if !signed {
				orthonormal = append(orthonormal, rest)
			}
		}
		used, units, columns = append(used, k), append(units, unit), append(columns, column)
	}
	return used, units, columns
}

func (p *pencil) readPrimal(it *iterate, slots []slot, z []float64) {
	n, k := p.order, 0
	it.matrix = make([]float64, n*n)
	for at, a := range it.coordinates {
		for _, b := range it.coordinates[:at+1] {
			it.matrix[a*n+b], it.matrix[b*n+a] = z[k]/slots[k].factor, z[k]/slots[k].factor
			k++
		}
	}
	for ; k < len(slots); k++ {
		if z[k] > visible {
			it.stuck = append(it.stuck, slots[k].at)
		}
	}
}
