package prove

import (
	"context"

	"cliquelab/solver/certificate"
	"cliquelab/solver/qop"
)

// row and quadratic are constraints with their numbers in the certificate.
type (
	row struct {
		number int
		terms  []term
	}
	quadratic struct {
		number     int
		matrix     []entry
		inequality bool
	}
)

// facts is what the checker will know of the feasible set once it has read the lemmas. A later
// lemma only shrinks the space on which a block must be PSD, so it spoils no earlier step.
type facts struct {
	ctx                 context.Context
	free, integer, zero []bool
	lemmas              []certificate.Argument
	constraints         int

	// The constraints on the problem's nodes, until they are handed to the cliques.
	rows       []row
	products   [][2]int
	quadratics []quadratic
}

func newFacts(ctx context.Context, p *qop.Problem) *facts {
	f := &facts{
		ctx: ctx, constraints: len(p.Constraints),
		free: make([]bool, p.N), integer: make([]bool, p.N), zero: make([]bool, p.N),
	}
	for v, node := range p.Nodes {
		f.free[v], f.integer[v] = node.Free && v > 0, node.Integer && v > 0
	}
	for k, c := range p.Constraints {
		r, q := row{number: k + 1}, quadratic{k + 1, readMatrix(c.Matrix), c.Inequality}
		for _, t := range c.Linear {
			if t.Coef != 0 {
				r.terms = append(r.terms, term{t.Index, read(t.Coef)})
			}
		}
		switch {
		case len(r.terms) > 0:
			f.rows = append(f.rows, r)
		case len(q.matrix) == 0:
		case len(q.matrix) == 1 && !q.inequality:
			f.addProduct(q.matrix[0].i, q.matrix[0].j)
		case !f.split(q, one) && (q.inequality || !f.split(q, minusOne)):
			f.quadratics = append(f.quadratics, q)
		}
	}
	return f
}

func readMatrix(m []qop.Entry) (entries []entry) {
	for _, e := range m {
		if e.Value != 0 {
			entries = append(entries, entry{e.I, e.J, read(e.Value)})
		}
	}
	return entries
}

func (f *facts) infeasible() bool { return f.zero[0] }

func (f *facts) signed(i, j int) bool { return i == j || !f.free[i] && !f.free[j] }

func (f *facts) newRow(terms []term) row {
	f.constraints++
	return row{f.constraints, terms}
}

// zeroBy notes the node that x[i] x[j] = 0 makes zero, and reports whether there is one.
func (f *facts) zeroBy(i, j int) bool {
	found := i == j || min(i, j) == 0
	if found {
		f.zero[max(i, j)] = true
	}
	return found
}

func (f *facts) addProduct(i, j int) {
	if !f.zeroBy(i, j) {
		f.products = append(f.products, [2]int{i, j})
	}
}

func ordered(i, j int) [2]int { return [2]int{min(i, j), max(i, j)} }

// numbered, written and writtenTerms go from local nodes to those of the certificate.
func numbered(nodes []int) []int {
	out := make([]int, len(nodes))
	for i, v := range nodes {
		out[i] = v + 1
	}
	return out
}

func written(m []entry, nodes []int) (out []certificate.Entry) {
	for _, e := range m {
		if at := ordered(nodes[e.i], nodes[e.j]); e.value != nil {
			out = append(out, certificate.Entry{I: at[0] + 1, J: at[1] + 1, Value: number(e.value)})
		}
	}
	return out
}

func writtenTerms(terms []term, nodes []int) (out []certificate.Term) {
	for _, t := range terms {
		out = append(out, certificate.Term{Node: nodes[t.node] + 1, Value: number(t.value)})
	}
	return out
}
