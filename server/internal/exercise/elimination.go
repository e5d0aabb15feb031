package exercise

import (
	"fmt"
	"slices"
	"strings"

	"cliquelab/solver/graph"
)

// hangsBelow reports whether child's separator is one of parent's own nodes. Blocks list their
// separator first.
func hangsBelow(child, parent []int) bool { return slices.Contains(parent[1:], child[0]) }

// leavesFirst reports whether no block comes before one that hangs below it.
func leavesFirst(order [][]int) bool {
	return !slices.ContainsFunc(pairsOf(upTo(len(order))), func(p [2]int) bool { return hangsBelow(order[p[1]], order[p[0]]) })
}

func reversed[T any](list []T) []T {
	list = slices.Clone(list)
	slices.Reverse(list)
	return list
}

// suitsElimination asks for two parent-child pairs at least, without which every order or its
// reverse is valid.
func suitsElimination(g *graph.Graph, level int) bool {
	blocks := g.Blocks()
	cliquesAt := make([]int, g.N())
	links, branches := 0, false
	for _, parent := range blocks {
		children := 0
		for _, child := range blocks {
			if hangsBelow(child, parent) {
				children++
			}
		}
		links, branches = links+children, branches || children > 1
		for _, v := range parent {
			cliquesAt[v]++
		}
	}
	switch level {
	case 1:
		return links >= 2 && len(blocks) <= 4 && len(g.CutNodes()) >= 2 && cliquesAt[0] == 1
	case 2:
		return links >= 4 && branches && cliquesAt[0] == 1 && slices.Max(cliquesAt) == 2
	}
	return links >= 5 && branches && slices.Max(cliquesAt) == 3
}

func eliminationVariant(r *random, level int) (Variant, error) {
	n := 4 + 3*level
	edges := cliqueTreeEdges(r, n)
	for !suitsElimination(graph.New(n, edges), level) {
		edges = cliqueTreeEdges(r, n)
	}
	d := draw(r.rootedNames(n), edges)
	if level == 1 {
		d.shade()
	}
	g := d.graph() // the constant sorts first, so it is the root of the blocks
	blocks, offered := g.Blocks(), g.Blocks()
	for shuffle(r, offered); leavesFirst(offered) || leavesFirst(reversed(offered)); {
		shuffle(r, offered)
	}
	cut := d.labels(g.CutNodes())
	steps := []string{"The cut nodes are those that lie in more than one clique: " + listOf(cut) + "."}
	for _, b := range blocks {
		steps = append(steps, fmt.Sprintf("No clique is left below %s. Eliminate it, and add its value to the diagonal entry of node %s.", setOf(d.labels(b)), d.Nodes[b[0]].Label))
	}
	return Variant{
		Asked: Question{
			Prompt: []string{
				"This graph is block-clique, and node 1 is its root. Mark every cut node: a node without which the graph falls apart.",
				"Then give an order in which the cliques can be eliminated. A clique can go once no clique is left below it, on the side away from node 1.",
			},
			Graph: d,
			Fields: []Field{
				{Name: "cut", Type: Nodes, Label: "Mark the cut nodes"},
				{Name: "order", Type: Order, Label: "Put the cliques in order, first to go first", Options: mapped(offered, func(b []int) Option {
					return Option{Value: d.cliqueName(b), Label: setOf(d.labels(b)), Nodes: distinct(d.labels(b))}
				})},
			},
		},
		HintList: []string{
			"Cover a node with your finger. If some of the others can no longer reach each other, it is a cut node.",
			"A clique's separator is its node nearest to node 1. The clique is a leaf if none of its other nodes lies in a clique that remains.",
			fmt.Sprintf("The clique %s is a leaf, so it may go first.", setOf(d.labels(blocks[0]))),
		},
		Worked: Solution{Answer: Answer{"cut": cut, "order": mapped(blocks, d.cliqueName)}, Steps: steps, Algebra: d.algebra()},
	}, nil
}

func (d *Drawing) cliqueName(block []int) string { return strings.Join(distinct(d.labels(block)), "") }

func gradeElimination(d *Drawing, r *reading) *Verdict {
	g := d.graph()
	cut := d.labels(g.CutNodes())
	extra := slices.DeleteFunc(slices.Clone(r.values["cut"]), func(label string) bool { return slices.Contains(cut, label) })
	switch {
	case slices.Equal(extra, []string{constant}):
		return wrong("cut", "root-not-cut")
	case len(extra) > 0:
		return wrong("cut", "not-cut-node")
	case len(r.values["cut"]) < len(cut):
		return wrong("cut", "missed-cut-node")
	}
	order := g.Blocks()
	slices.SortFunc(order, func(a, b []int) int {
		return slices.Index(r.values["order"], d.cliqueName(a)) - slices.Index(r.values["order"], d.cliqueName(b))
	})
	switch {
	case leavesFirst(order):
		return nil
	case leavesFirst(reversed(order)):
		return wrong("order", "root-first")
	}
	return wrong("order", "parent-first")
}
