package prove

import (
	"math"
	"slices"

	"cliquelab/solver/internal/dnn/admm"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
)

// splitting is the only call of the first-order engine. It lowers the diagonal by a growing margin,
// each time from the last iterate, until the dual matrix of the true objective is definite. It
// returns the best dual or nil, and whether that reaches the value of a feasible relaxation.
func (q *question) splitting() (best *dual, settled bool) {
	var (
		scaling   face.Scaling
		reduction face.Reduction
		program   admm.Program
		engine    admm.Solver
		units     admm.Units
		x, z      []float64
		rho       float64
	)
	p := *q.rough
	if scaling.Choose(&p); reduction.Find(q.ctx, &p, scaling.Scale, true) != face.Reduced {
		return nil, false
	}
	bestValue, budget := math.Inf(-1), int64(splitWork)
	for _, margin := range splitMargins {
		p.Q = slices.Clone(q.rough.Q)
		for _, i := range q.v.nodes {
			if i != q.separator && margin > 0 && program.Place[i] != admm.Absent {
				p.Q[i*p.N+i] -= margin * units.Objective / (scaling.Scale[i] * scaling.Scale[i])
			}
		}
		rows := slices.Clone(program.Rows)
		if !program.Load(&p, &reduction, scaling.Scale, scaling.Upper, units) || x != nil && len(x) != lmi.Packed(len(program.Nodes)) {
			break
		}
		for k, row := range rows {
			program.Rows[k].Multiplier = row.Multiplier
		}
		if !engine.Start(&program, x, z, rho) {
			break
		}
		m := q.follow(&engine, budget)
		found := q.multipliers(&engine, math.Ilogb(program.Unit))
		value := q.estimate(found)
		if value > bestValue {
			best, bestValue = found, value
		}
		if math.IsInf(m.Bound, 1) || q.ctx.Err() != nil {
			break
		}
		loss := max(converged*max(math.Abs(m.Dual), finestValue*program.Unit), math.Abs(m.Primal-m.Dual))
		if settled = best != nil && (q.separator == none || bestValue >= m.Dual-loss); settled {
			break
		}
		x, z, rho = engine.Save()
		x, z, units, budget = slices.Clone(x), slices.Clone(z), program.Units(), splitWork/4
	}
	if best != nil {
		best = q.confirm(best.levers, best.y)
	}
	return best, settled && best != nil
}

// follow iterates until the residuals are spent, the relaxation looks empty or unbounded, or the
// budget ends.
func (q *question) follow(engine *admm.Solver, budget int64) admm.Measures {
	const checkEvery, outgrown = 20, 1e6
	for {
		engine.Iterate(q.ctx, checkEvery, budget)
		m := engine.Measure()
		spent := max(m.PrimalResidual, m.DualResidual) <= tolerance.DNNTarget
		if spent || engine.Work >= budget || math.IsInf(m.Bound, 1) || !(m.Size < outgrown) || q.ctx.Err() != nil {
			return m
		}
	}
}

// multipliers rounds the engine's dual iterate, whose objective has the size 2^size.
func (q *question) multipliers(engine *admm.Solver, size int) *dual {
	d := new(dual)
	keep := func(l lever, v float64) {
		unit := tiny
		for _, e := range l.matrix {
			unit = max(unit, exponent(e.value)+q.size[e.i]+q.size[e.j])
		}
		if v > 0 || !l.signed {
			d.levers, d.y = append(d.levers, l), append(d.y, rounded(math.Ldexp(v, unit-size), q.unit+size-unit))
		}
	}
	n, mu := engine.Multipliers()
	for k, row := range q.quadratics {
		keep(lever{row.matrix, row.number, row.inequality}, mu[k])
	}
	for _, e := range n {
		if vanishes := q.vanishes(e.I, e.J); vanishes || !q.isFree(e.I) && !q.isFree(e.J) {
			keep(lever{matrix: []entry{{e.I, e.J, minusOne}}, signed: !vanishes}, e.Value)
		}
	}
	return d
}

// estimate is confirm in floating point, in the units of the rough problem. It spares the exact
// factorisation of a dual that would fail.
func (q *question) estimate(d *dual) float64 {
	s, n := q.slack(d.levers, d.y), q.order()
	m := make([]float64, n*n)
	for a, i := range q.v.nodes {
		for b, j := range q.v.nodes[:a+1] {
			m[(n-1-b)*n+n-1-a] = float(s[lmi.Position(a, b)], q.size[i]+q.size[j]-q.unit)
		}
	}
	for i := range n {
		diagonal := m[i*n+i]
		pivot := linalg.CholeskyRow(m, n, i)
		switch {
		case i == n-1 && q.separator != none:
			return pivot
		case diagonal == 0 && pivot == 0:
			pivot = 1
		case !(pivot > 0):
			return math.Inf(-1)
		}
		m[i*n+i] = math.Sqrt(pivot)
	}
	return 0
}
