package coupled

import (
	"math"
	"slices"

	"cliquelab/solver/internal/blocks"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// reduction is the facial reduction: each short linear equality is solved for one node, so that
// every node is a linear form in the base nodes that remain.
type reduction struct {
	forms [][]qop.Term
	base  []bool
	// kept holds the equalities that were not solved. They bind only the separator's column of X.
	kept [][]qop.Term
}

// reduce solves the equalities of at most longest terms. A pivot is never part of an earlier form,
// so no form needs rewriting; among such nodes it is the one that the model names least, a slack.
// With slacks set, an equality that has a slack of its own is solved whatever its length.
func (m *model) reduce(longest int, slacks bool) *reduction {
	r := &reduction{forms: make([][]qop.Term, m.n), base: make([]bool, m.n)}
	for i := range m.n {
		if r.base[i] = !m.zero[i]; r.base[i] {
			r.forms[i] = []qop.Term{{Index: i, Coef: 1}}
		}
	}
	uses, taken := make([]int, m.n), make([]bool, m.n)
	for _, q := range append(m.rows(), row{matrix: m.objective}) {
		for _, e := range q.matrix {
			uses[e.I]++
			uses[e.J]++
		}
	}
	taken[0] = true
	for _, terms := range m.linear {
		var expanded []qop.Term
		for _, t := range terms {
			for _, f := range r.forms[t.Index] {
				expanded = append(expanded, qop.Term{Index: f.Index, Coef: t.Coef * f.Coef})
			}
		}
		if expanded = normalised(combined(expanded)); len(expanded) == 0 {
			continue
		}
		var pivot qop.Term
		for _, t := range expanded {
			if !taken[t.Index] && math.Abs(t.Coef) >= tolerance.SlackPivot && (pivot.Coef == 0 || uses[t.Index] <= uses[pivot.Index]) {
				pivot = t
			}
		}
		if pivot.Coef == 0 || len(expanded) > longest && (!slacks || uses[pivot.Index] > 1) {
			r.kept = append(r.kept, terms)
			continue
		}
		r.forms[pivot.Index], r.base[pivot.Index] = nil, false
		for _, t := range expanded {
			if taken[t.Index] = true; t.Index != pivot.Index {
				r.forms[pivot.Index] = append(r.forms[pivot.Index], qop.Term{Index: t.Index, Coef: -t.Coef / pivot.Coef})
			}
		}
	}
	return r
}

// combined sorts the terms in place, adds those of one index, and drops sums that are round-off.
func combined(terms []qop.Term) []qop.Term {
	slices.SortStableFunc(terms, func(a, b qop.Term) int { return a.Index - b.Index })
	out := terms[:0]
	for k := 0; k < len(terms); {
		sum, size := qop.Term{Index: terms[k].Index}, 0.0
		for ; k < len(terms) && terms[k].Index == sum.Index; k++ {
			sum.Coef, size = sum.Coef+terms[k].Coef, size+math.Abs(terms[k].Coef)
		}
		if math.Abs(sum.Coef) > tolerance.Rounding*size {
			out = append(out, sum)
		}
	}
	return out
}

// expand sets the nodes that were solved for from the base nodes of x.
func (r *reduction) expand(x []float64) {
	for i, form := range r.forms {
		if !r.base[i] {
			x[i] = 0
			for _, t := range form {
				x[i] += t.Coef * x[t.Index]
			}
		}
	}
}

// support lists the base nodes in the forms of the given nodes, in increasing order.
func (r *reduction) support(nodes ...int) []int {
	var support []int
	for _, i := range nodes {
		support = append(support, indices(r.forms[i])...)
	}
	slices.Sort(support)
	return slices.Compact(support)
}

func indices(terms []qop.Term) []int {
	list := make([]int, len(terms))
	for k, t := range terms {
		list[k] = t.Index
	}
	return list
}

// blocks returns the cliques of the smallest block-clique extension of the aggregated graph, with
// those that meet at a free node merged.
func (m *model) blocks() [][]int {
	edges := slices.Clone(m.products)
	for _, q := range append(slices.Clip(m.quadratic), row{matrix: m.objective}) {
		for _, e := range q.matrix {
			if e.I != e.J {
				edges = append(edges, [2]int{e.I, e.J})
			}
		}
	}
	for _, terms := range m.linear {
		edges = blocks.AppendCycle(edges, indices(terms))
	}
	var adjacency blocks.Adjacency
	adjacency.Set(m.n, edges)
	return new(blocks.Finder).Find(&adjacency, m.free)
}
