// Package admm solves a facially reduced DNN relaxation by Douglas-Rachford splitting, which is
// ADMM in one variable, between the face of the PSD cone and the polyhedron of the other constraints.
package admm

import (
	"math"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/face"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/qop"
)

// Absent is the place of a node that Y leaves out.
const Absent = -1

// kind is the constraint on one entry of Y.
type kind uint8

const (
	signed kind = iota
	free
	vanishing
	unity
)

// Program is: minimise <C, Y> over Y = BWB' with W PSD, Y[0][0] = 1, the signs and zeros of the
// entries, and Rows. Y is the scaled X without the nodes that vanish or add nothing, and is kept as
// its svec. A problem without a separator gains one, which the trace of the rest must equal.
type Program struct {
	// Nodes holds the node at each place of Y, and Place the place of each node.
	Nodes, Place []int
	// Rows starts with the problem's quadratic rows. The caller may add cuts.
	Rows []Row
	// Unit is the caller's value of one unit of <C, Y>.
	Unit float64

	p        *clique.Problem
	face     *face.Reduction
	scale    []float64
	emphasis float64
	order    int
	basis    lmi.Sparse // B, with the separator's coordinate last
	cost     []float64
	kinds    []kind
	trace    float64 // bounds that of Y
	values   []float64
}

// Units are the choices that programs must share if one is to start from another's iterate.
type Units struct {
	// Objective is Program.Unit. Emphasis is the factor by which the other nodes shrink beside the
	// separator, whose one row would otherwise count for little among theirs.
	Objective, Emphasis float64
}

// Units returns those of the loaded program.
func (g *Program) Units() Units { return Units{g.Unit, g.emphasis} }

// Scale returns the caller's value of one unit of a node in Y.
func (g *Program) Scale(node int) float64 { return g.scale[node] }

// Row is <A, Y> <= 0, or = 0, for a sparse svec A.
type Row struct {
	Elements []lmi.Element
	Equality bool
	// Multiplier is the row's dual value: the solver starts from it, and Save updates it.
	Multiplier float64
	// norm is what NewRow divided by.
	norm float64
}

// Load states p on a face that r has found with the given scales. upper bounds the square roots of
// X's diagonal. Zero units are chosen from the problem. It reports whether all is finite.
func (g *Program) Load(p *clique.Problem, r *face.Reduction, scale, upper []float64, units Units) bool {
	g.p, g.face, g.Unit, g.emphasis = p, r, units.Objective, units.Emphasis
	g.chooseNodes()
	g.chooseScales(scale, upper)
	g.loadBasis()
	g.loadEntries()
	g.Rows = g.Rows[:0]
	var form []qop.Entry
	for k, q := range p.Quadratic {
		if !r.Absorbed(k) {
			g.Rows = append(g.Rows, g.NewRow(q.Matrix, !q.Inequality))
		}
	}
	if p.Separator == clique.NoSeparator {
		for _, i := range g.Nodes[1:] {
			form = append(form, qop.Entry{I: i, J: i, Value: 1 / (g.scale[i] * g.scale[i])})
		}
		trace := g.NewRow(form, true)
		trace.Elements = append(trace.Elements, lmi.Element{Column: 0, Value: -trace.Elements[0].Value})
		g.Rows = append(g.Rows, trace)
	}
	total := linalg.MaxAbs(g.cost) * g.Unit * float64(len(g.cost))
	for _, row := range g.Rows {
		for _, e := range row.Elements {
			total += math.Abs(e.Value)
		}
	}
	return total <= math.MaxFloat64
}

func (g *Program) chooseNodes() {
	implied := impliedSlacks(g.p, g.face)
	g.Nodes, g.Place = append(g.Nodes[:0], g.p.Separator), linalg.Zeros(g.Place, g.p.N)
	for i := range g.p.N {
		switch {
		case i == g.p.Separator:
		case g.face.Zero(i) || implied[i]:
			g.Place[i] = Absent
		default:
			g.Place[i], g.Nodes = len(g.Nodes), append(g.Nodes, i)
		}
	}
}

// chooseScales emphasises the separator as far as the other nodes outweigh it, and bounds the trace.
func (g *Program) chooseScales(scale, upper []float64) {
	g.scale = append(g.scale[:0], scale...)
	if g.p.Separator == clique.NoSeparator {
		g.emphasis, g.trace = 1, 2
		return
	}
	if g.emphasis == 0 {
		g.emphasis = max(1, separatorShare*math.Sqrt(min(float64(g.face.Order()), g.traceBound(upper))))
	}
	for i := range g.scale {
		if i != g.p.Separator {
			g.scale[i] *= g.emphasis
		}
	}
	g.trace = g.traceBound(upper)
}

func (g *Program) loadBasis() {
	homogeneous := g.p.Separator == clique.NoSeparator
	if g.order = g.face.Order(); homogeneous {
		g.order++
	}
	g.basis.Reset()
	g.basis.Add(g.order-1, 1)
	g.basis.EndRow()
	for _, i := range g.Nodes[1:] {
		for _, e := range slices.Backward(g.face.Basis(i)) {
			g.basis.Add(g.face.Order()-1-e.Column, e.Value/g.emphasis)
		}
		g.basis.EndRow()
	}
}

func (g *Program) loadEntries() {
	p := g.p
	g.cost, g.kinds = g.cost[:0], g.kinds[:0]
	for a, i := range g.Nodes {
		for b, j := range g.Nodes[:a+1] {
			k, c := signed, 0.0
			switch {
			case j == clique.NoSeparator, g.face.Vanishes(i, j):
				k = vanishing
			case i == j || p.Free[i] || p.Free[j]:
				k = free
			}
			if k != vanishing {
				c = p.Q[i*p.N+j] * g.scale[i] * g.scale[j] * lmi.Weight(a, b)
			}
			g.cost, g.kinds = append(g.cost, c), append(g.kinds, k)
		}
	}
	g.kinds[0] = unity
	if g.Unit == 0 {
		g.Unit = linalg.PowerOfTwo(linalg.MaxAbs(g.cost))
	}
	for k := range g.cost {
		g.cost[k] /= g.Unit
	}
}

// NewRow returns <M, X> <= 0, or = 0, for a triangle of M in the caller's units, scaled so that the
// entries that can move have norm 1. M names no absent node but those that vanish.
func (g *Program) NewRow(m []qop.Entry, equality bool) Row {
	if len(g.values) < len(g.cost) {
		g.values = make([]float64, len(g.cost))
	}
	row := Row{Equality: equality, Elements: make([]lmi.Element, 0, len(m))}
	for _, e := range m {
		if a, b := g.Place[e.I], g.Place[e.J]; !g.face.Vanishes(e.I, e.J) {
			k := lmi.Position(a, b)
			g.values[k] += e.Value * g.scale[e.I] * g.scale[e.J] * lmi.Weight(a, b)
			row.Elements = append(row.Elements, lmi.Element{Column: k})
		}
	}
	kept, norm := row.Elements[:0], 0.0
	for _, e := range row.Elements {
		if e.Value, g.values[e.Column] = g.values[e.Column], 0; e.Value != 0 {
			if kept = append(kept, e); e.Column != 0 {
				norm = math.Hypot(norm, e.Value)
			}
		}
	}
	if norm == 0 && len(kept) > 0 {
		norm = math.Abs(kept[0].Value)
	}
	for k := range kept {
		kept[k].Value /= norm
	}
	row.Elements, row.norm = kept, norm
	return row
}

// matrix writes X, in the caller's units, for a point y of the face.
func (g *Program) matrix(x, y []float64) {
	n := g.p.N
	clear(x)
	for a, i := range g.Nodes {
		for b, j := range g.Nodes[:a+1] {
			if j != clique.NoSeparator {
				k := lmi.Position(a, b)
				v := g.kinds[k].nearest(y[k]) / lmi.Weight(a, b) * g.scale[i] * g.scale[j]
				x[i*n+j], x[j*n+i] = v, v
			}
		}
	}
	for _, row := range g.p.Linear {
		for _, t := range row {
			if g.Place[t.Index] == Absent && t.Coef != 0 && !g.face.Zero(t.Index) {
				g.fillSlack(x, row, t)
			}
		}
	}
}

// fillSlack writes the row and column of an implied slack from the linear row that holds it.
func (g *Program) fillSlack(x []float64, row []qop.Term, slack qop.Term) {
	n, s := g.p.N, slack.Index
	entry := func(j int) (v float64) {
		for _, t := range row {
			if t.Index != s && !g.face.Vanishes(s, j) {
				v -= t.Coef / slack.Coef * x[t.Index*n+j]
			}
		}
		return max(v, 0)
	}
	for j := range n {
		x[s*n+j] = entry(j)
		x[j*n+s] = x[s*n+j]
	}
	x[s*n+s] = entry(s)
}

// nearest returns the allowed value that is nearest to v.
func (k kind) nearest(v float64) float64 {
	switch k {
	case signed:
		return (v + math.Abs(v)) / 2
	case free:
		return v
	case unity:
		return 1
	default:
		return 0
	}
}
