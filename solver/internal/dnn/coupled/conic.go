package coupled

import (
	"context"
	"math"
	"slices"

	"cliquelab/solver/qop"
)

// Conic is a program for the interior-point method that the caller has stated itself: minimise Cost·y
// subject to cones and lines. The unknowns are eliminated in their order. The last is the constant 1,
// and each of the others is in some cone.
type Conic struct {
	// Reach bounds the size of each unknown at any feasible point, and may be infinite.
	Cost, Reach []float64
	// Cones lists, row after row, the unknowns of each matrix that must be PSD. An unknown that is on a
	// diagonal anywhere is off none.
	Cones [][]int
	Lines []Line
}

// Line is Terms·y >= 0 or = 0. Its terms are in increasing order, and lie within one cone.
type Line struct {
	Terms    []qop.Term
	Equality bool
}

// ConicSolution is the outcome of a Conic.
type ConicSolution struct {
	// Bound holds up to rounding, and is plus infinity for an infeasible program. Value is the cost of Y.
	Bound, Value float64
	Y            []float64
	// Duals follows Cones and is PSD. Multipliers follows Lines, and is positive for an inequality.
	Duals       [][]float64
	Multipliers []float64
	// Work is in units of about a nanosecond.
	Work float64
}

// Solve judges the gap against the value or, if that is smaller, against floor. It returns nil if the
// usual number of iterations would take more than the given work.
func (c *Conic) Solve(ctx context.Context, floor, work float64) *ConicSolution {
	p := &program{entries: make([][2]int, len(c.Cost)), cost: c.Cost, reach: c.Reach, lines: make([]line, len(c.Lines))}
	for _, entry := range c.Cones {
		p.cones = append(p.cones, cone{nodes: entry[:int(math.Sqrt(float64(len(entry))))], entry: entry})
	}
	for k, l := range c.Lines {
		p.lines[k] = line{terms: l.Terms, equality: l.Equality, local: !l.Equality}
	}
	it := newInterior(p)
	if it == nil || usualIterations*it.system.Work() > work {
		return nil
	}
	// A method that stalls spoils its dual, so the best one is kept. Each unknown counts as 1 in that choice.
	z, dual, best := slices.Clone(it.z), slices.Clone(it.dual), math.Inf(-1)
	out := it.run(ctx, floor, func(step Iteration) {
		for _, r := range it.residual[:it.one] {
			step.Dual -= math.Abs(r)
		}
		if step.Dual > best {
			best = step.Dual
			copy(z, it.z)
			copy(dual, it.dual)
		}
	})
	s := &ConicSolution{
		Bound: out.bound, Value: out.value, Y: out.y,
		Multipliers: z, Work: float64(out.iterations+1) * it.system.Work(),
	}
	for k := range p.cones {
		s.Duals = append(s.Duals, it.at(dual, k))
	}
	return s
}

// Semidefinite reports whether a sparse matrix without its row and column 0 has been shown PSD, up to
// round-off in its diagonal.
func Semidefinite(ctx context.Context, matrix []qop.Entry) bool { return semidefinite(ctx, matrix) }
