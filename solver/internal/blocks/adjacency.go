package blocks

import (
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/parallel"
)

// Adjacency is an undirected graph in sparse rows: the neighbours of v are the span rows[v] of targets.
type Adjacency struct {
	rows    []span
	targets []int
	parts   []part
}

type span struct{ start, end int }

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
		a.parts[k] = part{edges, linalg.Zeros(a.parts[k].next, n)}
	}
	a.rows = linalg.Zeros(a.rows, n)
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
	for v := range a.rows {
		a.rows[v].start = total
		for k := range a.parts {
			next := a.parts[k].next
			next[v], total = total, total+next[v]
		}
		a.rows[v].end = total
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

// tidy sorts a range of rows, drops their loops and repeats, and closes the gaps between them.
func (a *Adjacency) tidy(from, to int) {
	if from == to {
		return
	}
	at := a.rows[from].start
	for v := from; v < to; v++ {
		row, last := a.Neighbours(v), v
		slices.Sort(row)
		a.rows[v].start = at
		for _, u := range row {
			if u != v && u != last {
				a.targets[at], at, last = u, at+1, u
			}
		}
		a.rows[v].end = at
	}
}

// N returns the number of nodes.
func (a *Adjacency) N() int { return len(a.rows) }

// Neighbours returns v's neighbours in increasing order, in the graph's own storage.
func (a *Adjacency) Neighbours(v int) []int {
	return slices.Clip(a.targets[a.rows[v].start:a.rows[v].end])
}
