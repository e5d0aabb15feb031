package prove

import (
	"math"
	"math/big"
	"slices"

	lifted "cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/admm"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/exact"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// lifting is a leaf in the matrix form that the first-order engine takes, in floating point.
type lifting struct {
	lifted.Problem
	// unit is log2 of the objective's divisor, and place has the engine's node for each of the region's.
	unit  int
	place map[int]int
	// facts has the inequality that each node is, or nil. The others follow the problem's Quadratic and Products.
	facts, quadratics []*fact
	products          map[[2]int]weighted
}

// lift shifts each node by a bound, and gives every other inequality a slack.
func (l *leaf) lift() *lifting {
	out := &lifting{place: map[int]int{}, products: map[[2]int]weighted{}}
	images, box := map[int]vector{}, l.box()
	addNode := func(f *fact) int {
		out.facts, out.Free = append(out.facts, f), append(out.Free, f == nil)
		return len(out.facts) - 1
	}
	if out.Separator = lifted.NoSeparator; l.unit != none {
		out.Separator, images[l.unit] = addNode(l.signs[l.unit]), single(0, one)
	}
	for _, node := range l.nodes {
		bound := box[node].below
		if bound == nil {
			bound = box[node].above
		}
		if bound != nil && bound.equality {
			bound = nil
		}
		out.place[node] = addNode(bound)
		if images[node] = single(out.place[node], one); bound != nil {
			images[node] = images[node].Plus(neg(bound.row.At(l.unit)), images[l.unit]).Scaled(quo(one, bound.row.At(node)))
		}
	}
	image := func(node int) vector { return images[node] }
	for _, f := range slices.Concat(l.equalities, l.inequalities) {
		if slices.Contains(out.facts, f) {
			continue
		}
		var terms []qop.Term
		for _, t := range composed(f.row, image) {
			terms = append(terms, qop.Term{Index: t.Index, Coef: float(t.Value, 0)})
		}
		if !f.equality {
			terms = append(terms, qop.Term{Index: addNode(f), Coef: -1})
		}
		out.Linear = append(out.Linear, terms)
	}
	for _, q := range l.quadratics {
		m := substituted(q.matrix, image)
		if len(m) == 1 && q.equality && !out.Free[m[0].i] && !out.Free[m[0].j] {
			at := [2]int{m[0].i, m[0].j}
			out.Products, out.products[at] = append(out.Products, at), weighted{q, l.signs[0], m[0].value}
			continue
		}
		rough := lifted.Quadratic{Inequality: !q.equality}
		for _, e := range m {
			rough.Matrix = append(rough.Matrix, qop.Entry{I: e.i, J: e.j, Value: -float(e.value, 0)})
		}
		out.Quadratic, out.quadratics = append(out.Quadratic, rough), append(out.quadratics, q)
	}
	objective, n := substituted(l.objective, image), len(out.facts)
	out.N, out.unit, out.Q, out.Integer = n, largestEntry(objective), make([]float64, n*n), make([]bool, n)
	for _, e := range objective {
		out.Q[e.i*n+e.j], out.Q[e.j*n+e.i] = float(e.value, -out.unit), float(e.value, -out.unit)
	}
	return out
}

// splitting is the only call of the first-order engine. It lowers the diagonal by a growing margin,
// each time from the last iterate, until the dual matrix of the true objective is definite.
func (l *leaf) splitting(f *frame) {
	var (
		scaling   face.Scaling
		reduction face.Reduction
		program   admm.Program
		engine    admm.Solver
		units     admm.Units
		x, z      []float64
		rho       float64
		best      []weighted
	)
	if len(l.nodes)+len(l.inequalities) > 2*maxNodes {
		return
	}
	rough := l.lift()
	p := rough.Problem
	if scaling.Choose(&p); reduction.Find(l.ctx, &p, scaling.Scale, true) != face.Reduced {
		return
	}
	f = l.frame(view{size: f.size})
	bestValue, budget := math.Inf(-1), int64(splitWork)
	for _, margin := range tolerance.ProofSplitMargins {
		p.Q = slices.Clone(rough.Q)
		for _, node := range f.axes {
			if i := rough.place[node]; node != l.unit && margin > 0 && program.Place[i] != admm.Absent {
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
		m := l.follow(&engine, budget)
		found := l.multipliers(rough, &engine, scaling.Scale, math.Ilogb(program.Unit))
		if value := f.estimate(f.remainder(l.objective, found), rough.unit); value > bestValue {
			best, bestValue = found, value
		}
		if math.IsInf(m.Bound, 1) || l.ctx.Err() != nil {
			break
		}
		loss := max(tolerance.ProofConverged*max(math.Abs(m.Dual), tolerance.ProofFinestValue*program.Unit), math.Abs(m.Primal-m.Dual))
		if l.settled = bestValue > math.Inf(-1) && (l.unit == none || bestValue >= m.Dual-loss); l.settled {
			break
		}
		x, z, rho = engine.Save()
		x, z, units, budget = slices.Clone(x), slices.Clone(z), program.Units(), splitWork/4
	}
	if bestValue > math.Inf(-1) {
		eta, ok := exact.Complement(l.ctx, f.remainder(l.objective, best), len(f.axes), l.unit != none)
		if l.settled = l.settled && ok; ok && (!l.bounded || exact.Cmp(eta, l.eta) > 0) {
			l.bounded, l.eta, l.terms = true, eta, best
		}
	}
}

// follow iterates until the residuals are spent, the relaxation looks empty or unbounded, or the
// budget ends.
func (l *leaf) follow(engine *admm.Solver, budget int64) admm.Measures {
	const checkEvery, outgrown = 20, 1e6
	for {
		engine.Iterate(l.ctx, checkEvery, budget)
		m := engine.Measure()
		spent := max(m.PrimalResidual, m.DualResidual) <= tolerance.DNNTarget
		if spent || engine.Work >= budget || math.IsInf(m.Bound, 1) || !(m.Size < outgrown) || l.ctx.Err() != nil {
			return m
		}
	}
}

// multipliers rounds the engine's dual iterate, whose objective has the size 2^size.
func (l *leaf) multipliers(rough *lifting, engine *admm.Solver, scale []float64, size int) (terms []weighted) {
	round := func(v float64, m ...qop.Entry) *big.Rat {
		largest := math.SmallestNonzeroFloat64
		for _, e := range m {
			largest = max(largest, math.Abs(e.Value)*scale[e.I]*scale[e.J])
		}
		unit := math.Ilogb(largest)
		return rounded(math.Ldexp(v, unit-size), rough.unit+size-unit, multiplierBits)
	}
	n, mu := engine.Multipliers()
	for k, q := range rough.quadratics {
		if q.equality || mu[k] > 0 {
			terms = append(terms, weighted{q, l.signs[0], round(mu[k], rough.Quadratic[k].Matrix...)})
		}
	}
	for _, e := range n {
		v := round(e.Value, qop.Entry{I: e.I, J: e.J, Value: 1})
		if p, vanishes := rough.products[[2]int{min(e.I, e.J), max(e.I, e.J)}]; vanishes {
			terms = append(terms, weighted{p.a, p.b, quo(v, p.weight)})
		} else if e.Value > 0 && !rough.Free[e.I] && !rough.Free[e.J] {
			terms = append(terms, weighted{rough.facts[e.I], rough.facts[e.J], entry{e.I, e.J, v}.coefficient()})
		}
	}
	return terms
}

// remainder returns the triangle of the objective less some terms, in the frame's coordinates.
func (f *frame) remainder(objective []entry, terms []weighted) []*big.Rat {
	m := slices.Clone(objective)
	for _, t := range terms {
		if t.a.matrix != nil {
			m = append(m, scaled(t.a.matrix, neg(t.weight))...)
		} else {
			m = append(m, product(t.a.row.Scaled(neg(t.weight)), t.b.row)...)
		}
	}
	return f.newPencil(len(f.axes), nil).spread(substituted(merged(m), f.image))
}

// estimate is the Schur complement at the unit in floating point, divided by 2^unit. It spares the exact
// factorisation of a dual that would fail.
func (f *frame) estimate(triangle []*big.Rat, unit int) float64 {
	n := len(f.axes)
	m := make([]float64, n*n)
	for a := range n {
		for b := range a + 1 {
			m[(n-1-b)*n+n-1-a] = float(triangle[lmi.Position(a, b)], -unit)
		}
	}
	rows, last := 0, 0.0
	definite := linalg.ModifiedCholesky(f.ctx, m, n, func(pivot, diagonal float64) float64 {
		if rows++; rows == n && f.unit != none {
			last, pivot = pivot, 1
		} else if diagonal == 0 && pivot == 0 {
			pivot = 1
		}
		return pivot
	})
	if !definite {
		return math.Inf(-1)
	}
	return last
}
