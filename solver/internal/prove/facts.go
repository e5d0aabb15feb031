package prove

import (
	"context"
	"math/big"

	"cliquelab/solver/certificate"
	"cliquelab/solver/internal/blocks"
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

// edges returns a graph with the blocks of the correlative graph. An integer node is joined to
// node 0, since it does not scale.
func (f *facts) edges(objective []entry) [][2]int {
	edges := append([][2]int(nil), f.products...)
	for _, e := range objective {
		edges = append(edges, [2]int{e.i, e.j})
	}
	for _, r := range f.rows {
		edges = blocks.AppendCycle(edges, r.nodes())
	}
	for _, q := range f.quadratics {
		edges = blocks.AppendCycle(edges, nodesOf(q.matrix))
	}
	for v, integer := range f.integer {
		if integer {
			edges = append(edges, [2]int{0, v})
		}
	}
	return edges
}

func (r row) nodes() (nodes []int) {
	for _, t := range r.terms {
		nodes = append(nodes, t.node)
	}
	return nodes
}

// parts decomposes the problem. It returns the cliques in post-order.
func (f *facts) parts(objective []entry) (parts []*part) {
	t := newForest(len(f.free), f.edges(objective), f.free)
	diagonal := make([]*big.Rat, len(f.free))
	for _, e := range objective {
		if e.i == e.j {
			diagonal[e.i] = e.value
		}
	}
	for b, m := range t.distribute(objective) {
		nodes := t.blocks[b]
		c := &part{facts: f, nodes: nodes, objective: m, pairs: map[[2]int]bool{}}
		c.hangs = nodes[0] == 0 || t.owner[nodes[0]] != b
		for i, v := range nodes {
			if diagonal[v] != nil && (i > 0 || !c.hangs) {
				c.objective = append(c.objective, entry{i, i, diagonal[v]})
			}
		}
		parts = append(parts, c)
	}
	for _, c := range parts {
		if k := c.nodes[0]; c.hangs && k != 0 {
			c.parent, c.attachment = parts[t.owner[k]], t.place[k]
			c.parent.children = append(c.parent.children, c)
		}
	}
	for _, pair := range f.products {
		b := t.home(pair[0], pair[1])
		parts[b].pairs[ordered(t.local(b, pair[0]), t.local(b, pair[1]))] = true
	}
	for _, r := range f.rows {
		b, local := t.home(r.nodes()...), row{number: r.number}
		for _, old := range r.terms {
			local.terms = append(local.terms, term{t.local(b, old.node), old.value})
		}
		parts[b].rows = append(parts[b].rows, local)
	}
	for _, q := range f.quadratics {
		b := t.home(nodesOf(q.matrix)...)
		q.matrix = renumbered(q.matrix, func(v int) int { return t.local(b, v) })
		parts[b].quadratics = append(parts[b].quadratics, q)
	}
	return parts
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
