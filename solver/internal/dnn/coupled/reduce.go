package coupled

import (
	"math"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// form is a linear form with its terms in increasing order. Each coefficient is within
// tolerance.FewRoundings times its Size of the exact one. The conic method charges that to its bound.
type form []linalg.Term

// take empties the sum into a form. An entry that cancels becomes 0 but stays, as its error does.
func take(sum *linalg.Accumulator) form {
	defer sum.Clear()
	slices.Sort(sum.Touched)
	f := make(form, len(sum.Touched))
	for k, i := range sum.Touched {
		if f[k] = (linalg.Term{Index: i, Coef: sum.Value[i], Size: sum.Size[i]}); math.Abs(f[k].Coef) <= tolerance.FewRoundings*f[k].Size {
			f[k].Coef, f[k].Size = 0, 2*f[k].Size
		}
	}
	return f
}

func (f form) largest() (size float64) {
	for _, t := range f {
		size = max(size, math.Abs(t.Coef))
	}
	return size
}

// reduction is the facial reduction: each short linear equality is solved for one node, so that
// every node is a linear form in the base nodes that remain.
type reduction struct {
	forms []form
	base  []bool
	// kept holds the equalities that were not solved. They bind only the separator's column of X.
	kept [][]qop.Term
}

// reduce solves the equalities of at most longest terms. A pivot is never part of an earlier form,
// so no form needs rewriting; among such nodes it is the one that the model names least, a slack.
func (m *model) reduce(longest int) *reduction {
	r := &reduction{forms: make([]form, m.n), base: make([]bool, m.n)}
	for i := range m.n {
		if r.base[i] = !m.zero[i]; r.base[i] {
			r.forms[i] = form{{Index: i, Coef: 1, Size: 1}}
		}
	}
	uses, taken := make([]int, m.n), make([]bool, m.n)
	for e := range m.entries(m.rows(m.linear)) {
		uses[e.I]++
		uses[e.J]++
	}
	taken[0] = true
	var sum linalg.Accumulator
	sum.Reset(m.n)
	for _, terms := range m.linear {
		for _, t := range terms {
			for _, f := range r.forms[t.Index] {
				sum.AddSized(f.Index, t.Coef*f.Coef, math.Abs(t.Coef)*f.Size)
			}
		}
		row, pivot := take(&sum), linalg.Term{}
		least := tolerance.SlackPivot * row.largest()
		if least == 0 {
			continue // The earlier rows imply this one. To leave it out discards no point.
		}
		for _, t := range row {
			eligible := !taken[t.Index] && math.Abs(t.Coef) >= max(least, t.Size/tolerance.MostGrowth)
			if eligible && (pivot.Coef == 0 || uses[t.Index] <= uses[pivot.Index]) {
				pivot = t
			}
		}
		if pivot.Coef == 0 || len(row) > longest {
			r.kept = append(r.kept, terms)
			continue
		}
		r.forms[pivot.Index], r.base[pivot.Index] = nil, false
		for _, t := range row {
			if taken[t.Index] = true; t.Index != pivot.Index {
				t.Coef /= -pivot.Coef
				t.Size = (t.Size + math.Abs(t.Coef)*pivot.Size) / math.Abs(pivot.Coef)
				r.forms[pivot.Index] = append(r.forms[pivot.Index], t)
			}
		}
	}
	return r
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
func (r *reduction) support(nodes ...int) (support []int) {
	for _, i := range nodes {
		for _, t := range r.forms[i] {
			support = append(support, t.Index)
		}
	}
	slices.Sort(support)
	return slices.Compact(support)
}
