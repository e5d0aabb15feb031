// Package face scales the DNN relaxation of a clique and restricts it to a face of the cone:
// X = DVWV'D with D diagonal and V sparse. Its arithmetic is that of package decimal.
// It states what is left as a linear matrix inequality in
// the entries of W that the equalities leave open, and maps solutions back.
package face

import (
	"context"
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/decimal"
	"cliquelab/solver/internal/dnn/lmi"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/linalg/psd"
	"cliquelab/solver/internal/tolerance"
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
	// Program fixes the separator's entry of W at 1 or, without a separator, bounds the trace of W
	// by 1 in its last row.
	Program lmi.Program
	// Unit is the caller's value of one unit of Program's objective.
	Unit float64

	p      *clique.Problem
	scale  []float64   // the diagonal of D
	basis  lmi.Sparse  // V
	forms  [][]element // V with every digit, and moved to the centre once Build has run
	centre []float64   // of each coordinate
	nodes  []int       // the node of each coordinate of W; the separator comes first
	open   []int       // the entry of W's triangle that each unknown of Program is

	zero, pair, absorbed []bool      // nodes and entries that vanish; quadratic rows that are spent
	derived              [][]element // linear rows, in scaled nodes, that quadratic rows amount to

	linear, equalities, scratch linalg.Tableau
	entries                     [][]element // W's triangle in the unknowns and, last, the constant
	form, reduced               []decimal.Sum
	dense                       psd.Matrix
	dual                        []dualEntry
	matrix, radius              []float64
	marks                       []bool
	index                       []int
}

// element is one nonzero of a sparse row.
type element struct {
	column int
	value  decimal.Sum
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
func (r *Reduction) Work() int64 { return cellWork * (r.linear.Work + r.scratch.Work) }

// Zero reports whether node i was found to vanish.
func (r *Reduction) Zero(i int) bool { return r.zero[i] }

// Absorbed reports whether quadratic row k became part of the face, and so holds up to rounding
// instead of up to a residual.
func (r *Reduction) Absorbed(k int) bool { return r.absorbed[k] }

// Vanishes reports whether X[i][j] was found to be zero.
func (r *Reduction) Vanishes(i, j int) bool { return r.vanishes(i, j) }

// Basis returns row i of V. With a separator, coordinate 0 is the separator.
func (r *Reduction) Basis(i int) []lmi.Element { return r.basis.Row(i) }

// Find finds the face for the given scales, and keeps both. With probe it also seeks the entries that
// vanish because others do, at the cost of a linear program for each node.
func (r *Reduction) Find(ctx context.Context, p *clique.Problem, scale []float64, probe bool) Outcome {
	r.p, r.scale, r.nodes = p, scale, r.nodes[:0]
	r.linear.Work, r.scratch.Work = 0, 0
	r.zero, r.pair = linalg.Zeros(r.zero, p.N), linalg.Zeros(r.pair, p.N*p.N)
	r.absorbed = linalg.Zeros(r.absorbed, len(p.Quadratic))
	r.derived = r.derived[:0]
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

// findFace shrinks the face until no rule applies, and reports whether it holds a feasible point
// as far as these rules can tell.
func (r *Reduction) findFace(ctx context.Context, probe bool) bool {
	separator := none
	if r.p.Separator != clique.NoSeparator {
		separator = r.p.Separator
	}
	for ctx.Err() == nil {
		r.loadLinear()
		if r.linear.Eliminate(ctx, separator) != none {
			return false
		}
		r.scratch.CopyFrom(&r.linear)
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
	r.linear.Reset(r.p.N, tolerance.Cancelled)
	for _, terms := range r.p.Linear {
		row := r.linear.NewRow()
		for _, t := range terms {
			row[t.Index].Plus(decimal.Read(t.Coef).Times(decimal.Exact(r.scale[t.Index])))
		}
	}
	for _, elements := range r.derived {
		row := r.linear.NewRow()
		for _, e := range elements {
			row[e.column] = e.value
		}
	}
	for j, z := range r.zero {
		if z {
			r.linear.DropColumn(j)
		}
	}
}

// buildBasis reads V from the eliminated rows: the nonbasic nodes are the coordinates.
func (r *Reduction) buildBasis(separator int) {
	r.nodes = r.nodes[:0]
	if separator != none {
		r.nodes = append(r.nodes, separator)
	}
	for j, i := range r.linear.RowOf {
		if i == none && j != separator && !r.zero[j] {
			r.nodes = append(r.nodes, j)
		}
	}
	r.forms = solution(&r.linear, r.forms, r.p.N, r.nodes)
	r.basis.Reset()
	for _, form := range r.forms {
		for _, e := range form {
			r.basis.Add(e.column, e.value.Value)
		}
		r.basis.EndRow()
	}
}

// solution returns, in the memory of rows, the first count unknowns in terms of the nonbasic ones.
func solution(t *linalg.Tableau, rows [][]element, count int, nonbasic []int) [][]element {
	rows = slices.Grow(rows[:0], count)[:count]
	for j, i := range t.RowOf[:count] {
		rows[j] = rows[j][:0]
		for a, column := range nonbasic {
			if column == j {
				rows[j] = append(rows[j], element{a, decimal.Exact(1)})
			} else if i != none && t.Row(i)[column].Value != 0 {
				rows[j] = append(rows[j], element{a, t.Row(i)[column].Negated()})
			}
		}
	}
	return rows
}
