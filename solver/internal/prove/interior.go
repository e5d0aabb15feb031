package prove

import (
	"math"
	"math/big"
	"slices"

	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
)

// goal is what the interior-point method maximises over a pencil.
type goal int

const (
	highest             goal = iota // eta
	deepest                         // the distance from the cone's boundary, up to 1
	deepestOffSeparator             // the same without the separator's row, which a low eta always mends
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

	// The primal side: its matrix, which is zero outside the coordinates; the diagonal of X; and the
	// positions of the multipliers that it holds at zero.
	coordinates []int
	matrix      []float64
	squares     []float64
	stuck       []int
}

func (it *iterate) reachedBy(eta *big.Rat) bool {
	return float(sub(eta, it.offset), -it.unit) >= it.value-tight*max(math.Abs(it.value), 1)
}

// slot is one row of the conic program: a position of the pencil, and its factor in svec.
type slot struct {
	at       int
	factor   float64
	diagonal bool
}

// slots lists the triangle on the coordinates, and then the signed multipliers that can move.
func (p *pencil) slots(coordinates []int) (slots []slot) {
	for k, a := range coordinates {
		for _, b := range coordinates[:k+1] {
			slots = append(slots, slot{lmi.Position(a, b), lmi.Weight(a, b), a == b})
		}
	}
	for k, l := range p.levers {
		at := p.packed() + k
		if l.signed && slices.ContainsFunc(p.columns, func(c column) bool { return c.vector[at] != nil }) {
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
	if aim == deepestOffSeparator {
		it.coordinates = p.open[1:]
	}
	if it.unit = p.largest(constant, 0); it.unit == tiny {
		it.unit = 0
	}
	slots, order := p.slots(it.coordinates), len(it.coordinates)
	used, units, columns := p.independent(slots)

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

	floor := finestValue
	if aim != highest {
		floor = 1
	}
	result := p.engine.Solve(p.ctx, &g, floor, nil)
	it.value, it.empty, it.converged = result.U[len(used)], result.Infeasible, result.Merit(floor) <= converged
	for u, k := range used {
		w := result.U[u]
		if p.levers[p.columns[k].lever].signed {
			w = max(w, 0)
		}
		it.weights[k] = rounded(w, it.unit-units[u])
	}
	if !it.empty {
		p.readPrimal(it, slots, result.Z)
	}
	return it
}

// owns reports whether a position is the multiplier of a column, whose sign rounding can keep.
func (p *pencil) owns(at int) bool {
	return slices.ContainsFunc(p.columns, func(c column) bool { return p.packed()+c.lever == at })
}

// independent returns the columns that the engine can take, each with its unit and its values on the
// slots. A signed column has a slot to itself, so only the others can be dependent.
func (p *pencil) independent(slots []slot) (used, units []int, columns [][]float64) {
	var orthonormal [][]float64
	for k, c := range p.columns {
		unit := p.largest(c.vector, 0)
		column := p.floats(c.vector, slots, unit)
		if !p.levers[c.lever].signed {
			rest := slices.Clone(column)
			for _, earlier := range orthonormal {
				linalg.AddScaled(rest, -linalg.Dot(earlier, rest), earlier)
			}
			length := math.Sqrt(linalg.Dot(rest, rest))
			if length <= inside*linalg.MaxAbs(column) {
				continue
			}
			for i := range rest {
				rest[i] /= length
			}
			orthonormal = append(orthonormal, rest)
		}
		used, units, columns = append(used, k), append(units, unit), append(columns, column)
	}
	return used, units, columns
}

func (p *pencil) readPrimal(it *iterate, slots []slot, z []float64) {
	n, k := p.order(), 0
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
	it.squares = make([]float64, len(p.nodes))
	for i, row := range p.v.rows {
		value := make([]float64, len(row))
		for k, a := range row {
			value[k] = float(a.value, p.size[p.v.nodes[a.node]]-p.size[i])
			it.squares[i] += value[k] * value[k] * it.matrix[a.node*n+a.node]
			for l, b := range row[:k] {
				it.squares[i] += 2 * value[k] * value[l] * it.matrix[a.node*n+b.node]
			}
		}
	}
}
