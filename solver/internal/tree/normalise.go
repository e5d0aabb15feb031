package tree

import (
	"context"
	"slices"

	"cliquelab/solver/internal/blocks"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg/psd"
	"cliquelab/solver/qop"
)

// row is a linear equality; derived marks one that came of splitting a matrix.
type row struct {
	terms   []qop.Term
	derived bool
}

// normalForm is a problem's constraints in the three kinds of clique.Problem, with no zero
// coefficient and no empty constraint. It shares the problem's slices where it can.
type normalForm struct {
	linear    []row
	products  [][2]int
	quadratic []clique.Quadratic
	// pattern holds the positions off the diagonal of all the constraints' matrices, split or not.
	pattern [][2]int
	// links has the blocks of the correlative graph once the objective is added.
	links [][2]int
}

// newNormalForm reserves the room that p's constraints need unless a matrix splits into rows.
func newNormalForm(p *qop.Problem) *normalForm {
	var rows, terms, entries int
	for k := range p.Constraints {
		c := &p.Constraints[k]
		rows, terms, entries = rows+min(len(c.Linear), 1), terms+len(c.Linear), entries+len(c.Matrix)
	}
	return &normalForm{
		linear:   make([]row, 0, rows),
		products: make([][2]int, 0, len(p.Constraints)-rows),
		pattern:  make([][2]int, 0, entries),
		links:    make([][2]int, 0, terms+entries),
	}
}

func normalise(ctx context.Context, p *qop.Problem, free []bool) *normalForm {
	form, s := newNormalForm(p), splitter{free: free, dense: psd.Matrix{Context: ctx}}
	var support []int
	for k := range p.Constraints {
		c := &p.Constraints[k]
		if terms := without(c.Linear, func(t qop.Term) bool { return t.Coef == 0 }); len(terms) > 0 {
			form.linear = append(form.linear, row{terms: terms})
		}
		matrix := without(c.Matrix, func(e qop.Entry) bool { return e.Value == 0 })
		if len(matrix) == 0 {
			continue
		}
		form.pattern = appendPattern(form.pattern, matrix)
		support = matrixNodes(support, matrix)
		if s.split(matrix, support, 1) || !c.Inequality && s.split(matrix, support, -1) {
			for _, terms := range s.rows {
				form.linear = append(form.linear, row{terms: terms, derived: true})
			}
			form.products = append(form.products, s.products...)
			continue
		}
		form.quadratic = append(form.quadratic, clique.Quadratic{Matrix: matrix, Inequality: c.Inequality})
		form.links = blocks.AppendCycle(form.links, support)
	}
	// Derived rows and products lie within a block of their matrix's pattern, so they need no link.
	for _, r := range form.linear {
		if !r.derived {
			support = rowNodes(support, r.terms)
			form.links = blocks.AppendCycle(form.links, support)
		}
	}
	form.links = append(form.links, form.pattern...)
	return form
}

// without returns s less the items to drop; it copies only if there is one.
func without[T any](s []T, drop func(T) bool) []T {
	if !slices.ContainsFunc(s, drop) {
		return s
	}
	return slices.DeleteFunc(slices.Clone(s), drop)
}

func appendPattern(edges [][2]int, matrix []qop.Entry) [][2]int {
	for _, e := range matrix {
		if e.I != e.J && e.Value != 0 {
			edges = append(edges, [2]int{e.I, e.J})
		}
	}
	return edges
}

// matrixNodes returns the nodes of a matrix in increasing order, in the storage of into.
func matrixNodes(into []int, matrix []qop.Entry) []int {
	into = into[:0]
	for _, e := range matrix {
		into = append(into, e.I, e.J)
	}
	slices.Sort(into)
	return slices.Compact(into)
}

// rowNodes returns the nodes of a row, in the storage of into.
func rowNodes(into []int, terms []qop.Term) []int {
	into = into[:0]
	for _, t := range terms {
		into = append(into, t.Index)
	}
	return into
}
