package scaled

import (
	"math"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/tolerance"
)

// PlainlyFeasible reports whether x passes Model.Feasible in any units, which saves loading a model.
// It turns away a point at which a quadratic row's terms dwarf its constant: only units can judge that.
func PlainlyFeasible(p *clique.Problem, x []float64) bool {
	const dwarfs = tolerance.FarResidual / (4 * tolerance.Noise)
	for i, v := range x {
		if !(math.Abs(v) <= math.MaxFloat64) || v < 0 && !p.Free[i] || p.Integer[i] && v != math.Round(v) || i == p.Separator && v != 1 {
			return false
		}
	}
	for _, pair := range p.Products {
		if x[pair[0]] != 0 && x[pair[1]] != 0 {
			return false
		}
	}
	for _, terms := range p.Linear {
		row := Row{Linear: terms}
		if value, size := row.At(x); !inRange(size) || math.Abs(value) > tolerance.LinearResidual*size {
			return false
		}
	}
	for _, q := range p.Quadratic {
		row, constant := Row{Form: q.Matrix, Inequality: q.Inequality}, 0.0
		for _, e := range q.Matrix {
			if e.I == p.Separator && e.J == p.Separator {
				constant = math.Abs(e.Value)
			}
		}
		if value, size := row.At(x); !inRange(size) || row.Violation(value) > tolerance.Noise*size || size > dwarfs*constant {
			return false
		}
	}
	return true
}

// inRange reports whether a sum of this size has lost nothing to underflow or overflow.
func inRange(size float64) bool { return size > 1/tolerance.Horizon && size < tolerance.Horizon }
