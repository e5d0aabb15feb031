// Package tree decomposes a problem into the blocks of its correlative graph, and states the
// subproblem of each. Time and memory are linear in the input, apart from sorting and from the dense
// factorisation of each block of a constraint that may split.
package tree

import (
	"context"
	"slices"

	"cliquelab/solver/internal/blocks"
	"cliquelab/solver/internal/clique"
	"cliquelab/solver/internal/parallel"
	"cliquelab/solver/qop"
)

// Tree is the clique tree of a problem: a forest, with several tops if node 0 is a cut node or the
// graph is not connected. Its methods are safe for concurrent use.
type Tree struct {
	// Cliques stand in post-order: each directly follows its descendants.
	Cliques []Clique
	// Diagonal is the objective's diagonal, by node.
	Diagonal []float64

	entries       []qop.Entry // the whole objective
	free, integer []bool
	seats         []seat // by node
	firstAtRoot   int

	// The problem's parts, by clique.
	objective groups[int32] // the indices in entries of those off the diagonal
	linear    groups[row]
	products  groups[[2]int]
	quadratic groups[clique.Quadratic]
	pattern   groups[[2]int]
}

// seat holds the clique where a node is not the separator, and its index in that clique. Node 0 has
// the owner len(Cliques), so that any edge lies in the lesser owner of its ends.
type seat struct{ owner, place int32 }

func (t *Tree) owner(v int) int { return int(t.seats[v].owner) }

// Clique is one block of the correlative graph.
type Clique struct {
	// Nodes has the separator first and the others in increasing order.
	Nodes []int
	// Separator is -1 for the top clique of a component without node 0.
	Separator int
	// Parent is -1 if the separator is node 0 or there is none.
	Parent int
	// Children is in increasing order.
	Children []int
}

// Build decomposes p, which must be valid and must not change while the tree is in use. Blocks that
// meet at a free node are merged, and an integer node is joined to node 0 since it does not scale.
// Once ctx has ended, large constraints are left whole, which is coarser but still correct.
func Build(ctx context.Context, p *qop.Problem) *Tree {
	t := &Tree{entries: p.Objective, Diagonal: make([]float64, p.N), free: make([]bool, p.N), integer: make([]bool, p.N)}
	for v := 1; v < len(p.Nodes); v++ {
		t.free[v], t.integer[v] = p.Nodes[v].Free, p.Nodes[v].Integer
	}
	var (
		form  *normalForm
		edges [][2]int
	)
	parallel.Do(p.N, func() { form = normalise(ctx, p, t.free) }, func() { edges = t.readObjective(p.Objective) })

	var graph blocks.Adjacency
	graph.Set(p.N, form.links, edges)
	found := new(blocks.Finder).Find(&graph, t.free)
	t.seat(found)
	parallel.Do(p.N,
		func() { t.distributeObjective(len(found)) },
		func() { t.distributeConstraints(len(found), form) },
		func() { t.link(found) })
	return t
}

// readObjective sets the diagonal, and returns the edges of the objective and of the integer nodes.
func (t *Tree) readObjective(objective []qop.Entry) [][2]int {
	for _, e := range objective {
		if e.I == e.J {
			t.Diagonal[e.I] = e.Value
		}
	}
	edges := appendPattern(make([][2]int, 0, len(objective)), objective)
	for v, integer := range t.integer {
		if integer {
			edges = append(edges, [2]int{0, v})
		}
	}
	return edges
}

// seat places the nodes in blocks that stand in post-order, where the last to hold a node owns it.
func (t *Tree) seat(found [][]int) {
	t.seats = make([]seat, len(t.free))
	for c, nodes := range found {
		for i, v := range nodes {
			t.seats[v] = seat{int32(c), int32(i)}
		}
	}
	t.seats[0].owner = int32(len(found))
	t.firstAtRoot = slices.IndexFunc(found, func(nodes []int) bool { return nodes[0] == 0 })
}

// link makes the cliques from the seated blocks.
func (t *Tree) link(found [][]int) {
	t.Cliques = make([]Clique, len(found))
	all := make([]int, len(found))
	for c, nodes := range found {
		separator, parent := nodes[0], t.owner(nodes[0])
		switch parent {
		case c:
			separator, parent = -1, -1
		case t.owner(0):
			parent = -1
		}
		t.Cliques[c], all[c] = Clique{Nodes: nodes, Separator: separator, Parent: parent}, c
	}
	var children groups[int]
	children.fill(len(found), all, func(c int) int { return t.Cliques[c].Parent })
	for c := range t.Cliques {
		t.Cliques[c].Children = children.of(c)
	}
}

// home returns the clique of the position (i, j). The home of a constraint is the least home of its
// positions, but for (0, 0), which every clique at node 0 could take.
func (t *Tree) home(i, j int) int { return min(t.owner(i), t.owner(j)) }

// settle sends what names node 0 alone to the first clique at node 0.
func (t *Tree) settle(home int) int {
	if home == t.owner(0) {
		return t.firstAtRoot
	}
	return home
}

func (t *Tree) distributeObjective(n int) {
	homes := make([]int32, len(t.entries))
	for k, e := range t.entries {
		homes[k] = -1
		if e.I != e.J && e.Value != 0 {
			homes[k] = int32(t.home(e.I, e.J))
		}
	}
	t.objective = indexGroups(n, homes)
}

func (t *Tree) distributeConstraints(n int, form *normalForm) {
	ofPair := func(pair [2]int) int { return t.settle(t.home(pair[0], pair[1])) }
	t.products.fill(n, form.products, ofPair)
	t.pattern.fill(n, form.pattern, ofPair)
	t.linear.fill(n, form.linear, func(r row) int {
		home := n
		for _, term := range r.terms {
			home = min(home, t.owner(term.Index))
		}
		return t.settle(home)
	})
	t.quadratic.fill(n, form.quadratic, func(q clique.Quadratic) int {
		home := n
		for _, e := range q.Matrix {
			home = min(home, t.home(e.I, e.J))
		}
		return t.settle(home)
	})
}
