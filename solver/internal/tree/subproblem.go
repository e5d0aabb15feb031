package tree

import (
	"slices"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/qop"
)

// Subproblem writes clique c's problem over into, whose storage it reuses; the result shares nothing
// with the tree. Local node i is Nodes[i]. The separator's diagonal entry and its being an integer
// belong to the clique above, so they are left out.
func (t *Tree) Subproblem(c int, into *clique.Problem) {
	nodes := t.Cliques[c].Nodes
	n := len(nodes)
	into.N, into.Separator = n, 0
	if t.Cliques[c].Separator < 0 {
		into.Separator = clique.NoSeparator
	}
	into.Q, into.Free, into.Integer = linalg.Zeros(into.Q, n*n), linalg.Zeros(into.Free, n), linalg.Zeros(into.Integer, n)
	for i, v := range nodes {
		if i != into.Separator {
			into.Q[i*n+i], into.Free[i], into.Integer[i] = t.Diagonal[v], t.free[v], t.integer[v]
		}
	}
	for _, k := range t.objective.of(c) {
		e := t.entries[k]
		i, j := t.localPair(c, e.I, e.J)
		into.Q[i*n+j], into.Q[j*n+i] = e.Value, e.Value
	}
	t.localConstraints(c, into)
}

// Sparse is Subproblem for a clique too large to write densely. It leaves Q nil and returns the
// objective's entries instead: the diagonal first, with node i at index i, and then the rest.
func (t *Tree) Sparse(c int, into *clique.Problem) []qop.Entry {
	nodes := t.Cliques[c].Nodes
	n := len(nodes)
	*into = clique.Problem{N: n, Free: make([]bool, n), Integer: make([]bool, n)}
	if t.Cliques[c].Separator < 0 {
		into.Separator = clique.NoSeparator
	}
	objective := make([]qop.Entry, n, n+len(t.objective.of(c)))
	for i, v := range nodes {
		objective[i] = qop.Entry{I: i, J: i}
		if i != into.Separator {
			objective[i].Value, into.Free[i], into.Integer[i] = t.Diagonal[v], t.free[v], t.integer[v]
		}
	}
	for _, k := range t.objective.of(c) {
		e := t.entries[k]
		i, j := t.localPair(c, e.I, e.J)
		objective = append(objective, qop.Entry{I: i, J: j, Value: e.Value})
	}
	t.localConstraints(c, into)
	return objective
}

func (t *Tree) localConstraints(c int, into *clique.Problem) {
	into.Products = into.Products[:0]
	for _, pair := range t.products.of(c) {
		i, j := t.localPair(c, pair[0], pair[1])
		into.Products = append(into.Products, [2]int{i, j})
	}

	rows := t.linear.of(c)
	into.Linear = slices.Grow(into.Linear[:0], len(rows))[:len(rows)]
	for k, r := range rows {
		terms := into.Linear[k][:0]
		for _, term := range r.terms {
			terms = append(terms, qop.Term{Index: t.local(c, term.Index), Coef: term.Coef})
		}
		into.Linear[k] = terms
	}

	quadratic := t.quadratic.of(c)
	into.Quadratic = slices.Grow(into.Quadratic[:0], len(quadratic))[:len(quadratic)]
	for k, q := range quadratic {
		matrix := into.Quadratic[k].Matrix[:0]
		for _, e := range q.Matrix {
			i, j := t.localPair(c, e.I, e.J)
			matrix = append(matrix, qop.Entry{I: i, J: j, Value: e.Value})
		}
		into.Quadratic[k] = clique.Quadratic{Matrix: matrix, Inequality: q.Inequality}
	}
}

// local returns the index of node v in clique c, which holds it.
func (t *Tree) local(c, v int) int {
	if seat := t.seats[v]; int(seat.owner) == c {
		return int(seat.place)
	}
	return 0
}

func (t *Tree) localPair(c, u, v int) (i, j int) {
	i, j = t.local(c, u), t.local(c, v)
	return min(i, j), max(i, j)
}

// HasQuadratic reports whether some constraint is neither linear rows nor products.
func (t *Tree) HasQuadratic() bool { return len(t.quadratic.items) > 0 }

// Len counts the cliques. With Parent and Children it makes a Tree what the recursion walks.
func (t *Tree) Len() int { return len(t.Cliques) }

// Parent returns the clique above c, or -1.
func (t *Tree) Parent(c int) int { return t.Cliques[c].Parent }

// Children returns the cliques below c.
func (t *Tree) Children(c int) []int { return t.Cliques[c].Children }

// Attachment returns the index of clique c's separator among the nodes of its parent.
func (t *Tree) Attachment(c int) int { return t.local(t.Cliques[c].Parent, t.Cliques[c].Separator) }
