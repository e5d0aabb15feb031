package blocks

import (
	"slices"

	"cliquelab/solver/internal/parallel"
)

// Adjacency is an undirected graph in sparse rows: the neighbours of v are targets[start[v]:end[v]].
type Adjacency struct {
	start, end, targets []int
	parts               []part
}

// part is a list of edges on its way into the rows. By node, next holds first the number of its
// edges and then their place in targets, so that parts can be written side by side.
type part struct {
	edges [][2]int
	next  []int
}

// Set replaces the graph by one on the nodes 0 to n-1, with the edges of all the lists. Loops and
// repeated edges are dropped. A large graph is built fastest from lists of similar length.
func (a *Adjacency) Set(n int, lists ...[][2]int) {
	a.parts = slices.Grow(a.parts[:0], len(lists))[:len(lists)]
	for k, edges := range lists {
		a.parts[k] = part{edges, zeroed(a.parts[k].next, n)}
	}
	a.start, a.end = zeroed(a.start, n), zeroed(a.end, n)
	if parallel.Pays(n) {
		parallel.Each(len(lists), a.count)
		a.layOut()
		parallel.Each(len(lists), a.scatter)
		parallel.Ranges(n, a.tidy)
		a.parts = nil
		return
	}
	for k := range lists {
		a.count(k)
	}
	a.layOut()
	for k := range lists {
		a.scatter(k)
	}
	a.tidy(0, n)
}

func (a *Adjacency) count(k int) {
	next := a.parts[k].next
	for _, e := range a.parts[k].edges {
		next[e[0]]++
		next[e[1]]++
	}
}

func (a *Adjacency) layOut() {
	total := 0
	for v := range a.start {
		a.start[v] = total
		for k := range a.parts {
			next := a.parts[k].next
			next[v], total = total, total+next[v]
		}
		a.end[v] = total
	}
	a.targets = reserved(a.targets, total)[:total]
}

func (a *Adjacency) scatter(k int) {
	next, targets := a.parts[k].next, a.targets
	for _, e := range a.parts[k].edges {
		targets[next[e[0]]] = e[1]
		next[e[0]]++
		targets[next[e[1]]] = e[0]
		next[e[1]]++
	}
}

// tidy sorts a range of rows, and drops their loops and repeats.
func (a *Adjacency) tidy(from, to int) {
	for v := from; v < to; v++ {
		row, kept, last := a.Neighbours(v), 0, v
		slices.Sort(row)
		for _, u := range row {
			if u != v && u != last {
				row[kept], kept, last = u, kept+1, u
			}
		}
		a.end[v] = a.start[v] + kept
	}
}

// N returns the number of nodes.
func (a *Adjacency) N() int { return len(a.start) }

// Neighbours returns v's neighbours in increasing order, in the graph's own storage.
func (a *Adjacency) Neighbours(v int) []int {
	return slices.Clip(a.targets[a.start[v]:a.end[v]])
}
