// Package face scales the DNN relaxation of a clique and restricts it to a face of the cone:
// X = DVWV'D with D diagonal and V sparse. It states what is left as a linear matrix inequality in
// the entries of W that the equalities leave open, and maps solutions back.
package face

import (
	"context"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/qop"
)

// Outcome says how a reduction ended.
type Outcome int

// The outcomes. Without a separator, Infeasible means that only X = 0 is feasible.
const (
	Reduced Outcome = iota
	Infeasible
	TooLarge
	Cancelled
)

// Reduction is a reduced problem with its map back, and a reusable workspace.
type Reduction struct {
	// Program fixes the separator's entry of W at 1 or, without a separator, the trace of W.
	Program lmi.Program
	// Unit is the caller's value of one unit of Program's objective.
	Unit float64

	p     *clique.Problem
	scale []float64  // the diagonal of D
	basis lmi.Sparse // V
	nodes []int      // the node of each coordinate of W; the separator comes first
	open  []int      // the entry of W's triangle that each unknown of Program is

	zero, pair, absorbed []bool // nodes and entries that vanish; quadratic rows that are spent
	derived              []qop.Term
	derivedEnds          []int // linear rows, in scaled nodes, that quadratic rows amount to

	linear, equalities, scratch tableau
	entries                     lmi.Sparse // W's triangle in the unknowns and, last, the constant
	form, reduced               []sum
	factors, matrix, vector     []float64
	marks                       []bool
	index                       []int
}

// Fits reports whether p is small enough for scaling and reduction to be tried.
func Fits(p *clique.Problem) bool {
	open := p.N - len(p.Linear)
	for _, pair := range p.Products {
		if pair[0] == pair[1] {
			open--
		}
	}
	return p.N <= maxNodes && open <= maxUnreduced && float64(p.N)*float64(len(p.Linear)) <= maxElements
}

// Order returns the order of W.
func (r *Reduction) Order() int { return len(r.nodes) }

// Work estimates what the last Find spent on the linear rows, in units of about a nanosecond.
func (r *Reduction) Work() int64 { return cellWork * (r.linear.work + r.scratch.work) }

// Zero reports whether node i was found to vanish.
func (r *Reduction) Zero(i int) bool { return r.zero[i] }

// Absorbed reports whether quadratic row k became part of the face, and so holds up to rounding
// instead of up to a residual.
func (r *Reduction) Absorbed(k int) bool { return r.absorbed[k] }

// Vanishes reports whether X[i][j] was found to be zero.
func (r *Reduction) Vanishes(i, j int) bool { return r.vanishes(i, j) }

// Basis returns row i of V. With a separator, coordinate 0 is the separator.
func (r *Reduction) Basis(i int) []lmi.Element { return r.basis.Row(i) }

// Reduce builds Program for p with the given scales of the nodes, and keeps both arguments.
func (r *Reduction) Reduce(ctx context.Context, p *clique.Problem, scale []float64) Outcome {
	if outcome := r.Find(ctx, p, scale, true); outcome != Reduced {
		return outcome
	}
	return r.Build(ctx)
}

// Find is the first half of Reduce: it finds the face. With probe it also seeks the entries that
// vanish because others do, at the cost of a linear program for each node.
func (r *Reduction) Find(ctx context.Context, p *clique.Problem, scale []float64, probe bool) Outcome {
	r.p, r.scale, r.nodes = p, scale, r.nodes[:0]
	r.linear.work, r.scratch.work = 0, 0
	r.zero, r.pair = linalg.Zeros(r.zero, p.N), linalg.Zeros(r.pair, p.N*p.N)
	r.absorbed = linalg.Zeros(r.absorbed, len(p.Quadratic))
	r.derived, r.derivedEnds = r.derived[:0], r.derivedEnds[:0]
	for _, pair := range p.Products {
		r.forcePair(pair[0], pair[1])
	}
	found := r.findFace(ctx, probe)
	switch {
	case ctx.Err() != nil:
		return Cancelled
	case !found:
		return Infeasible
	}
	return Reduced
}

// Build is the second half of Reduce: it states Program on the face.
func (r *Reduction) Build(ctx context.Context) Outcome {
	outcome := r.build(ctx)
	if ctx.Err() != nil {
		return Cancelled
	}
	return outcome
}

// findFace shrinks the face until no rule applies, and reports whether it holds a feasible point
// as far as these rules can tell.
func (r *Reduction) findFace(ctx context.Context, probe bool) bool {
	separator := none
	if r.p.Separator != clique.NoSeparator {
		separator = r.p.Separator
	}
	for ctx.Err() == nil {
		r.loadLinear()
		if !r.linear.eliminate(ctx, separator) {
			return false
		}
		r.scratch.copyFrom(&r.linear)
		r.marks = linalg.Zeros(r.marks, r.p.N)
		forcedZeros(ctx, &r.scratch, r.p.Free, r.marks)
		found := false
		for i, z := range r.marks {
			found = z && r.forcePair(i, i) || found
		}
		if separator != none && r.zero[separator] {
			return false
		}
		if found {
			continue
		}
		r.buildBasis(separator)
		if !r.absorbQuadratics(ctx) && (!probe || !r.probeColumns(ctx)) {
			return len(r.nodes) > 0
		}
	}
	return false
}

func (r *Reduction) loadLinear() {
	r.linear.reset(r.p.N)
	for _, terms := range r.p.Linear {
		row := r.linear.newRow()
		for _, t := range terms {
			row[t.Index].add(t.Coef * r.scale[t.Index])
		}
	}
	start := 0
	for _, end := range r.derivedEnds {
		row := r.linear.newRow()
		for _, t := range r.derived[start:end] {
			row[t.Index].add(t.Coef)
		}
		start = end
	}
	for j, z := range r.zero {
		if z {
			r.linear.dropColumn(j)
		}
	}
}

// buildBasis reads V from the eliminated rows: the nonbasic nodes are the coordinates.
func (r *Reduction) buildBasis(separator int) {
	r.nodes = r.nodes[:0]
	if separator != none {
		r.nodes = append(r.nodes, separator)
	}
	for j, i := range r.linear.rowOf {
		if i == none && j != separator && !r.zero[j] {
			r.nodes = append(r.nodes, j)
		}
	}
	r.linear.solution(&r.basis, r.p.N, r.nodes)
}

// solution sets row j of m, for j below count, to unknown j in terms of the given nonbasic ones.
func (t *tableau) solution(m *lmi.Sparse, count int, nonbasic []int) {
	m.Reset()
	for j, i := range t.rowOf[:count] {
		for a, column := range nonbasic {
			if column == j {
				m.Add(a, 1)
			} else if i != none && t.row(i)[column].value != 0 {
				m.Add(a, -t.row(i)[column].value)
			}
		}
		m.EndRow()
	}
}

// Matrix returns a new X, in the caller's units, for the unknowns u of Program.
func (r *Reduction) Matrix(u []float64) []float64 {
	n := r.p.N
	r.vector = append(append(r.vector[:0], u...), 1)
	r.matrix = linalg.Zeros(r.matrix, lmi.Packed(len(r.nodes)))
	r.entries.Mul(r.matrix, r.vector)
	x := make([]float64, n*n)
	for i := range n {
		for j := range i + 1 {
			if r.vanishes(i, j) {
				continue
			}
			v := 0.0
			for _, a := range r.basis.Row(i) {
				for _, b := range r.basis.Row(j) {
					v += a.Value * b.Value * r.matrix[lmi.Position(a.Column, b.Column)]
				}
			}
			if v < 0 && r.signed(i, j) {
				v = 0
			}
			v *= r.scale[i] * r.scale[j]
			x[i*n+j], x[j*n+i] = v, v
		}
	}
	return x
}
