package coupled

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"cliquelab/solver/internal/dnn/conic"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// program is problem (7): its unknowns are the entries of X on a chordal pattern. They are numbered from
// the leaves up, so the last, X[0][0], is the constant 1.
type program struct {
	conic.Program
	*model
	*reduction
	// cliques has the nodes of each cone, and pattern those of each unknown. number inverts pattern.
	cliques [][]int
	pattern [][2]int
	number  map[[2]int]int
	sum     linalg.Accumulator
}

// newProgram states the relaxation with a cone around each of the given groups of nodes, at least.
// It returns nil if the cones would be too large.
func newProgram(ctx context.Context, m *model, r *reduction, groups [][]int, chordal bool) *program {
	// A chordal pattern has at most widestCone entries for each node, and a cone around an edge puts
	// 21 in the Newton matrix.
	if terms := len(m.objective); chordal && terms > (widestCone+1)*m.n || 21*terms > mostEntries {
		return nil
	}
	rows := m.rows(r.kept)
	var supports [][]int
	for _, group := range groups {
		supports = append(supports, r.support(group...))
	}
	for e := range m.entries(rows) {
		if linalg.Cancelled(ctx, len(supports)) {
			return nil
		}
		supports = append(supports, r.support(e.I, e.J))
	}
	for i := range m.n {
		supports = append(supports, r.support(i))
	}
	cover := edgeCover
	if chordal {
		cover = chordalCover
	}
	order, cliques := cover(ctx, m.n, supports)
	p := &program{model: m, reduction: r, number: map[[2]int]int{}}
	if order == nil || !p.addCones(order, cliques) || ctx.Err() != nil {
		return nil
	}
	p.sum.Reset(len(p.pattern))
	p.Cost, p.CostSizes = make([]float64, len(p.pattern)), make([]float64, len(p.pattern))
	p.addMatrix(m.objective, 1)
	for _, t := range take(&p.sum) {
		p.Cost[t.Index], p.CostSizes[t.Index] = t.Coef, t.Size
	}
	for _, q := range rows {
		p.addMatrix(q.Matrix, -1)
		p.endRow(conic.Row{Equality: !q.Inequality, Coupling: true})
	}
	p.addSigns(ctx)
	if p.addShares(ctx); ctx.Err() != nil {
		return nil
	}
	return p
}

func pair(u, v int) [2]int { return [2]int{min(u, v), max(u, v)} }

// addCones numbers the entries by the earlier of their nodes. It reports whether the Newton matrix
// of the cones is small enough to hold.
func (p *program) addCones(order []int, cliques [][]int) bool {
	p.cliques = slices.DeleteFunc(cliques, func(nodes []int) bool { return !p.base[nodes[0]] })
	position := positions(order)
	size, later := 0, make([][]int, p.n)
	for _, nodes := range p.cliques {
		if size += lmi.Packed(lmi.Packed(len(nodes))); size > mostEntries {
			return false
		}
		for _, u := range nodes {
			for _, v := range nodes {
				if position[u] >= position[v] {
					later[v] = append(later[v], u)
				}
			}
		}
	}
	for _, v := range order {
		slices.Sort(later[v])
		for _, u := range slices.Backward(slices.Compact(later[v])) {
			p.number[pair(u, v)] = len(p.pattern)
			p.pattern, p.Radius = append(p.pattern, pair(u, v)), append(p.Radius, p.radius[u]*p.radius[v])
		}
	}
	for _, nodes := range p.cliques {
		cone := make([]int, 0, len(nodes)*len(nodes))
		for _, u := range nodes {
			for _, v := range nodes {
				cone = append(cone, p.number[pair(u, v)])
			}
		}
		p.Cones = append(p.Cones, cone)
	}
	return true
}

// addMatrix adds sign·<M, X> to the sum.
func (p *program) addMatrix(matrix []qop.Entry, sign float64) {
	for _, e := range matrix {
		p.addProduct(p.forms[e.I], p.forms[e.J], sign*coefficient(e))
	}
}

// addProduct adds weight·fg to the sum. The relative errors of the factors add up.
func (p *program) addProduct(f, g form, weight float64) {
	for _, a := range f {
		for _, b := range g {
			size := a.Size*math.Abs(b.Coef) + b.Size*math.Abs(a.Coef) - math.Abs(a.Coef*b.Coef) + tolerance.FewRoundings*a.Size*b.Size
			p.sum.AddSized(p.number[pair(a.Index, b.Index)], weight*a.Coef*b.Coef, math.Abs(weight)*size)
		}
	}
}

// endRow makes the sum a row with a largest coefficient near 1, unless it is a constant that holds.
func (p *program) endRow(row conic.Row) {
	f := take(&p.sum)
	first := slices.IndexFunc(f, func(t linalg.Term) bool { return t.Coef != 0 })
	if first < 0 || !row.Equality && f[first].Index == len(p.pattern)-1 && f[first].Coef > 0 {
		return
	}
	unit := linalg.PowerOfTwo(f.largest())
	row.Terms, row.Sizes = make([]qop.Term, len(f)), make([]float64, len(f))
	for k, t := range f {
		row.Terms[k], row.Sizes[k] = qop.Term{Index: t.Index, Coef: t.Coef / unit}, t.Size/unit
	}
	p.Rows = append(p.Rows, row)
}

// squares returns the diagonal of X, in the caller's units, for a solution y.
func (p *program) squares(y []float64) []float64 {
	squares := make([]float64, p.n)
	for i, f := range p.forms {
		p.addProduct(f, f, p.scale[i]*p.scale[i])
		squares[i], _ = linalg.At(p.sum.Take(0), y)
	}
	return squares
}

// guesses reads points off a solution y: the columns chained down the clique tree, which give x if
// each clique has rank one, and the square roots of the diagonal, which give x under the sign rule.
func (p *program) guesses(y []float64) [][]float64 {
	chained, roots, known := make([]float64, p.n), make([]float64, p.n), make([]bool, p.n)
	chained[0], known[0] = 1, true
	entry := func(u, v int) float64 { return y[p.number[pair(u, v)]] }
	for _, nodes := range p.cliques {
		from := -1
		for _, v := range nodes {
			roots[v] = math.Sqrt(entry(v, v))
			if known[v] && (from < 0 || from != 0 && entry(v, v) > entry(from, from)) {
				from = v
			}
		}
		if from < 0 {
			from = nodes[0]
			chained[from], known[from] = roots[from], true
		}
		for _, v := range nodes {
			if !known[v] {
				chained[v], known[v] = chained[from]*entry(from, v)/entry(from, from), true
			}
		}
	}
	for i, free := range p.free {
		if free {
			roots[i] = math.Copysign(roots[i], chained[i])
		}
	}
	p.expand(chained)
	p.expand(roots)
	return [][]float64{floats.MulTo(chained, chained, p.scale), floats.MulTo(roots, roots, p.scale)}
}
