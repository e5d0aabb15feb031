package graph

import "slices"

// Class says how near a graph is to being block-clique.
type Class string

// Every block-clique graph is chordal, and a chordal graph is block-clique unless it has an induced
// diamond: four nodes with every edge but one.
const (
	BlockClique Class = "block-clique"
	ChordalOnly Class = "chordal"
	NotChordal  Class = "not-chordal"
)

// Classify returns the graph's class and the nodes that show it, in about linear time.
//
// For NotChordal the witness is a chordless cycle of at least 4 nodes, in order. For ChordalOnly it
// is an induced diamond a, b, c, d, whose missing edge is cd. For BlockClique it is nil.
func (g *Graph) Classify() (class Class, witness []int) {
	order, rank := g.cardinalityOrder()
	for _, v := range order {
		if cycle := g.cycleAt(v, rank); cycle != nil {
			return NotChordal, cycle
		}
	}
	for _, v := range order {
		if diamond := g.diamondAt(v, rank); diamond != nil {
			return ChordalOnly, diamond
		}
	}
	return BlockClique, nil
}

// cardinalityOrder is Tarjan and Yannakakis's maximum cardinality search: the next node is one with
// the most neighbours before it. The graph is chordal exactly if those always form a clique.
func (g *Graph) cardinalityOrder() (order, rank []int) {
	n := g.N()
	order, rank = make([]int, 0, n), slices.Repeat([]int{n}, n)
	count := make([]int, n)
	buckets := make([][]int, n+1) // by count; a node is also left in the buckets it has outgrown
	for v := n - 1; v >= 0; v-- {
		buckets[0] = append(buckets[0], v)
	}
	for top := 0; len(order) < n; {
		last := len(buckets[top]) - 1
		if last < 0 {
			top--
			continue
		}
		v := buckets[top][last]
		buckets[top] = buckets[top][:last]
		if rank[v] < n {
			continue
		}
		rank[v], order = len(order), append(order, v)
		for _, u := range g.Neighbours(v) {
			if rank[u] == n {
				count[u]++
				buckets[count[u]], top = append(buckets[count[u]], u), max(top, count[u])
			}
		}
	}
	return order, rank
}

// earlier returns the neighbours of v that come before it, the latest first.
func (g *Graph) earlier(v int, rank []int) []int {
	var nodes []int
	for _, u := range g.Neighbours(v) {
		if rank[u] < rank[v] {
			nodes = append(nodes, u)
		}
	}
	slices.SortFunc(nodes, func(a, b int) int { return rank[b] - rank[a] })
	return nodes
}

// cycleAt returns a chordless cycle through v if its earlier neighbours are not a clique, given that
// those of every node before it are. The search order ensures that the closing path exists.
func (g *Graph) cycleAt(v int, rank []int) []int {
	before := g.earlier(v, rank)
	for i := 1; i < len(before); i++ {
		if !g.HasEdge(before[0], before[i]) {
			return append(g.pathAround(v, before[0], before[i]), v)
		}
	}
	return nil
}

// pathAround returns a shortest path between two neighbours of v that avoids v and its others.
func (g *Graph) pathAround(v, from, to int) []int {
	const unseen = -1
	next := slices.Repeat([]int{unseen}, g.N())
	next[v] = v
	for _, u := range g.Neighbours(v) {
		next[u] = v
	}
	next[from] = unseen
	for queue := []int{to}; next[from] == unseen; queue = queue[1:] {
		for _, u := range g.Neighbours(queue[0]) {
			if next[u] == unseen {
				next[u], queue = queue[0], append(queue, u)
			}
		}
	}
	var path []int
	for u := from; u != v; u = next[u] {
		path = append(path, u)
	}
	return path
}

// diamondAt returns an induced diamond in which v is the latest node, given a chordal graph that is
// block-clique on the nodes before v. There is one if v joins two nodes of a clique but not all.
func (g *Graph) diamondAt(v int, rank []int) []int {
	before := g.earlier(v, rank)
	if len(before) < 2 {
		return nil
	}
	a, b := before[0], before[1]
	if len(g.Neighbours(b)) < len(g.Neighbours(a)) {
		a, b = b, a
	}
	for _, c := range g.Neighbours(a) {
		if rank[c] < rank[v] && g.HasEdge(b, c) && !g.HasEdge(v, c) {
			return []int{a, b, c, v}
		}
	}
	return nil
}
