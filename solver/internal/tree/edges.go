package tree

import (
	"slices"

	"cliquelab/solver/internal/linalg"
)

// edgeKind is the sparsest of the three nested graphs that holds an edge.
type edgeKind uint8

const (
	fillEdge edgeKind = iota
	correlativeEdge
	aggregatedEdge
)

// Edges lists the edges of the aggregated graph, those that the correlative graph adds, and those
// that completing the cliques adds in turn. Each has its lesser node first, and no list is nil. To
// list at most limit edges in all it leaves out the largest cliques, and then reports omitted.
func (t *Tree) Edges(limit int) (aggregated, correlative, fill [][2]int, omitted bool) {
	lists := [3][][2]int{{}, {}, {}}
	cut, room := t.edgeBudget(limit)
	var kinds []edgeKind
	for c := range t.Cliques {
		nodes := t.Cliques[c].Nodes
		n := len(nodes)
		if n > 1 && (n > cut || n == cut && pairs(n) > room) {
			omitted = true
			continue
		}
		if n == cut {
			room -= pairs(n)
		}
		kinds = linalg.Zeros(kinds, n*n)
		t.markEdges(c, kinds)
		for i, u := range nodes {
			for j := i + 1; j < n; j++ {
				kind := kinds[i*n+j]
				lists[kind] = append(lists[kind], [2]int{min(u, nodes[j]), max(u, nodes[j])})
			}
		}
	}
	return lists[aggregatedEdge], lists[correlativeEdge], lists[fillEdge], omitted
}

func pairs(n int) int { return n * (n - 1) / 2 }

// edgeBudget returns the least size whose cliques do not all fit, and the room left for them.
func (t *Tree) edgeBudget(limit int) (cut, room int) {
	sizes := make([]int, len(t.Cliques))
	for c := range t.Cliques {
		sizes[c] = len(t.Cliques[c].Nodes)
	}
	slices.Sort(sizes)
	for _, n := range sizes {
		if n > cut {
			cut, room = n, limit
		}
		if limit -= pairs(n); limit < 0 {
			break
		}
	}
	return cut, room
}

// markEdges fills the upper triangle of kinds, a matrix on clique c's local nodes.
func (t *Tree) markEdges(c int, kinds []edgeKind) {
	nodes := t.Cliques[c].Nodes
	mark := func(u, v int, kind edgeKind) {
		i, j := t.localPair(c, u, v)
		kinds[i*len(nodes)+j] = max(kinds[i*len(nodes)+j], kind)
	}
	var support []int
	complete := func(kind edgeKind) {
		for k, u := range support {
			for _, v := range support[:k] {
				mark(u, v, kind)
			}
		}
	}
	for _, k := range t.objective.of(c) {
		e := t.entries[k]
		mark(e.I, e.J, aggregatedEdge)
	}
	for _, pair := range t.pattern.of(c) {
		mark(pair[0], pair[1], aggregatedEdge)
	}
	for _, pair := range t.products.of(c) {
		mark(pair[0], pair[1], correlativeEdge)
	}
	for _, r := range t.linear.of(c) {
		support = rowNodes(support, r.terms)
		if r.derived {
			complete(correlativeEdge)
		} else {
			complete(aggregatedEdge)
		}
	}
	for _, q := range t.quadratic.of(c) {
		support = matrixNodes(support, q.Matrix)
		complete(correlativeEdge)
	}
	for _, v := range nodes {
		if t.integer[v] && nodes[0] == 0 {
			mark(0, v, correlativeEdge)
		}
	}
}
