package exercise

import (
	"cmp"
	"slices"
	"strings"

	"cliquelab/solver/graph"
)

// draw lists nodes and edges in the order of their labels and places them by the graph alone, so
// nothing shows how the graph was built.
func draw(labels []string, edges [][2]int) *Drawing {
	d := &Drawing{Edges: [][2]string{}}
	for _, label := range slices.Sorted(slices.Values(labels)) {
		d.Nodes = append(d.Nodes, Node{Label: label, Constant: label == constant})
	}
	for _, e := range edges {
		u, v := labels[e[0]], labels[e[1]]
		d.Edges = append(d.Edges, [2]string{min(u, v), max(u, v)})
	}
	slices.SortFunc(d.Edges, func(a, b [2]string) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	d.Edges = slices.Compact(d.Edges)
	for i, p := range layOut(d.graph()) {
		d.Nodes[i].X, d.Nodes[i].Y = int(real(p)+0.5), int(imag(p)+0.5)
	}
	return d
}

func (d *Drawing) index(label string) int {
	return slices.IndexFunc(d.Nodes, func(n Node) bool { return n.Label == label })
}

// graph is the drawn graph, with more edges if any are given.
func (d *Drawing) graph(more ...[2]string) *graph.Graph {
	return graph.New(len(d.Nodes), mapped(slices.Concat(d.Edges, more), func(e [2]string) [2]int {
		return [2]int{d.index(e[0]), d.index(e[1])}
	}))
}

func (d *Drawing) labels(nodes []int) []string {
	return mapped(nodes, func(v int) string { return d.Nodes[v].Label })
}

func (d *Drawing) edgeName(e [2]int) string { return strings.Join(distinct(d.labels(e[:])), "-") }

// shade marks the blocks as cliques.
func (d *Drawing) shade() *Drawing {
	for _, block := range d.graph().Blocks() {
		d.Cliques = append(d.Cliques, distinct(d.labels(block)))
	}
	slices.SortFunc(d.Cliques, slices.Compare)
	return d
}

// algebra is a convex problem on the drawn graph, tied to the constant if the graph is not.
func (d *Drawing) algebra() string {
	var squares []string
	if d.index(constant) < 0 {
		squares = append(squares, "("+d.Nodes[0].Label+" - 1)^2")
	}
	for _, e := range d.Edges {
		squares = append(squares, "("+e[1]+" - "+e[0]+")^2")
	}
	squares = append(squares, d.Nodes[len(d.Nodes)-1].Label+"^2")
	var lines []string
	for line := range slices.Chunk(squares, 3) {
		lines = append(lines, strings.Join(line, " + "))
	}
	return "minimize\n    " + strings.Join(lines, "\n  + ") + "\n"
}

func setOf(labels []string) string { return "{" + strings.Join(distinct(labels), ", ") + "}" }

// listOf joins words as a sentence does.
func listOf(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}

func pairsOf(nodes []int) (pairs [][2]int) {
	for i, v := range nodes {
		for _, u := range nodes[:i] {
			pairs = append(pairs, [2]int{u, v})
		}
	}
	return pairs
}

func upTo(n int) []int {
	nodes := make([]int, n)
	for i := range nodes {
		nodes[i] = i
	}
	return nodes
}

// cliqueTreeEdges grows a connected block-clique graph on n nodes, with cliques of up to four.
func cliqueTreeEdges(r *random, n int) (edges [][2]int) {
	for used := 1; used < n; {
		clique := []int{r.between(0, used-1)}
		for range min(pick(r, 1, 2, 2, 3), n-used) {
			clique, used = append(clique, used), used+1
		}
		edges = append(edges, pairsOf(clique)...)
	}
	return edges
}
