package solver

import (
	"math"
	"math/big"

	"cliquelab/solver/qop"
)

// enumerate returns the exact optimum of a bounded problem with linear and complementarity
// constraints, or +inf. It shares nothing with the solver: an optimum of least support is the only
// stationary point of its face, so it solves the KKT system of every support in rationals.
func enumerate(p *qop.Problem) float64 {
	best := math.Inf(1)
	for support := 1; support < 1<<p.N; support += 2 {
		x := stationaryPoint(p, support)
		if x == nil {
			continue
		}
		value := new(big.Rat)
		for _, e := range p.Objective {
			term := new(big.Rat).Mul(x[e.I], x[e.J])
			value.Add(value, term.Mul(term, rational(e.Value)))
			if e.I != e.J {
				value.Add(value, term)
			}
		}
		v, _ := value.Float64()
		best = min(best, v)
	}
	return best
}

func rational(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }

// stationaryPoint returns a feasible stationary point on the support, if elimination finds one.
func stationaryPoint(p *qop.Problem, support int) []*big.Rat {
	in := func(i int) bool { return support>>i&1 == 1 }
	var rows [][]qop.Term
	for _, c := range p.Constraints {
		if c.Linear != nil {
			rows = append(rows, c.Linear)
		} else if in(c.Matrix[0].I) && in(c.Matrix[0].J) {
			return nil
		}
	}
	size := p.N + len(rows)
	system := make([][]float64, size)
	for i := range system {
		system[i] = make([]float64, size+1)
	}
	for _, e := range p.Objective {
		system[e.I][e.J], system[e.J][e.I] = e.Value, e.Value
	}
	for r, row := range rows {
		for _, term := range row {
			system[p.N+r][term.Index], system[term.Index][p.N+r] = term.Coef, term.Coef
		}
	}
	for i := range p.N {
		if i == 0 || !in(i) {
			clear(system[i])
			system[i][i] = 1
		}
	}
	system[0][size] = 1

	solution := solveExactly(system)
	for i := range min(len(solution), p.N) {
		if solution[i].Sign() < 0 {
			return nil
		}
	}
	return solution
}

// solveExactly returns one solution of the augmented system, or nil.
func solveExactly(system [][]float64) []*big.Rat {
	size := len(system)
	rows, solution := make([][]*big.Rat, size), make([]*big.Rat, size)
	for i := range rows {
		solution[i] = new(big.Rat)
		for _, v := range system[i] {
			rows[i] = append(rows[i], rational(v))
		}
	}
	var pivots []int
	for column := range size + 1 {
		top := len(pivots)
		pivot := top
		for pivot < size && rows[pivot][column].Sign() == 0 {
			pivot++
		}
		if pivot == size {
			continue
		}
		if column == size {
			return nil
		}
		rows[top], rows[pivot], pivots = rows[pivot], rows[top], append(pivots, column)
		for i, row := range rows {
			if i == top || row[column].Sign() == 0 {
				continue
			}
			factor := new(big.Rat).Quo(row[column], rows[top][column])
			for j := column; j <= size; j++ {
				if rows[top][j].Sign() != 0 {
					row[j].Sub(row[j], new(big.Rat).Mul(factor, rows[top][j]))
				}
			}
		}
	}
	for i, column := range pivots {
		solution[column].Quo(rows[i][size], rows[i][column])
	}
	return solution
}
