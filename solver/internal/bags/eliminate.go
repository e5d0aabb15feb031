package bags

import (
	"container/heap"
	"maps"
	"slices"

	"cliquelab/solver/internal/blocks"
)

const (
	// widest is the most neighbours that a variable may have when it is eliminated. What cannot be
	// eliminated so stays together, in the top bag of its block.
	widest = 24
	// So does what is left after this many pairs of neighbours, and so many more for each variable.
	eliminationWork, eliminationWorkEach = 3_000_000, 100
)

// eliminator splits blocks into the cliques of a chordal extension, by least fill and then least degree.
type eliminator struct {
	graph *blocks.Adjacency
	// kept variables are never eliminated.
	kept []bool
	// place is a variable's index in the present block, if it is in it.
	place []int
	work  int

	block      []int
	neighbours []map[int]struct{}
	ranks      []rank
	queue      ranking
}

// rank is the fill that eliminating a variable adds, its degree and its place.
type rank [3]int

type ranking []rank

func (r *ranking) Len() int           { return len(*r) }
func (r *ranking) Less(i, j int) bool { return slices.Compare((*r)[i][:], (*r)[j][:]) < 0 }
func (r *ranking) Swap(i, j int)      { (*r)[i], (*r)[j] = (*r)[j], (*r)[i] }
func (r *ranking) Push(x any)         { *r = append(*r, x.(rank)) }
func (r *ranking) Pop() (last any) {
	*r, last = (*r)[:len(*r)-1], (*r)[len(*r)-1]
	return last
}

// appendBags appends the bags of a block, leaves first. The last has the block's head as its separator.
func (e *eliminator) appendBags(bags []Bag, block []int) []Bag {
	e.block = block
	for k, v := range block {
		e.place[v] = k
	}
	if !e.worthSplitting() {
		return append(bags, Bag{Variables: block, Shared: 1})
	}
	order, later := e.eliminate()
	turn := slices.Repeat([]int{len(order)}, len(block))
	for k, v := range order {
		turn[v] = k
	}
	// own[v] lists the variables of v's bag so far. The last list belongs to those that remain.
	own, remaining := make([][]int, len(order)+1), len(block)-len(order)
	for k, v := range order {
		own[k] = append(own[k], block[v])
		parent, size := len(order), remaining
		for _, u := range later[k] {
			parent = min(parent, turn[u])
		}
		if parent < len(order) {
			size = len(later[parent]) + 1
		}
		// A clique that holds all of its parent's takes that one's place.
		if len(later[k]) == size && own[parent] == nil {
			own[parent] = own[k]
			continue
		}
		var separator []int
		for _, u := range later[k] {
			separator = append(separator, block[u])
		}
		bags = append(bags, newBag(separator, own[k]))
	}
	top := own[len(order)]
	for v := 1; v < len(block); v++ {
		if turn[v] == len(order) {
			top = append(top, block[v])
		}
	}
	return append(bags, newBag(block[:1:1], top))
}

func newBag(separator, own []int) Bag {
	slices.Sort(separator)
	slices.Sort(own)
	return Bag{Variables: slices.Concat(separator, own), Shared: len(separator)}
}

func (e *eliminator) inBlock(v int) bool {
	return e.place[v] < len(e.block) && e.block[e.place[v]] == v
}

// worthSplitting reports whether the block lacks an edge and has a variable that can be eliminated.
// It does not read the head's neighbours, since a hub is the head of many blocks.
func (e *eliminator) worthSplitting() bool {
	incomplete, narrow := false, false
	for _, v := range e.block[1:] {
		degree := 0
		for _, u := range e.graph.Neighbours(v) {
			if e.inBlock(u) {
				degree++
			}
		}
		incomplete, narrow = incomplete || degree < len(e.block)-1, narrow || degree <= widest && !e.kept[v]
	}
	return incomplete && narrow
}

// eliminate returns places in the order of elimination, and the neighbours that each had at its turn.
func (e *eliminator) eliminate() (order []int, later [][]int) {
	e.neighbours, e.ranks, e.queue = make([]map[int]struct{}, len(e.block)), make([]rank, len(e.block)), e.queue[:0]
	for v := range e.neighbours {
		e.neighbours[v] = map[int]struct{}{}
	}
	for v := 1; v < len(e.block); v++ {
		for _, u := range e.graph.Neighbours(e.block[v]) {
			if e.inBlock(u) {
				e.join(v, e.place[u])
			}
		}
	}
	for v := range e.block {
		e.rerank(v)
	}
	for len(e.queue) > 0 && e.work > 0 {
		next := heap.Pop(&e.queue).(rank)
		v := next[2]
		if next != e.ranks[v] {
			continue
		}
		around := slices.Sorted(maps.Keys(e.neighbours[v]))
		order, later = append(order, v), append(later, around)
		e.neighbours[v], e.ranks[v] = nil, rank{}
		for k, u := range around {
			delete(e.neighbours[u], v)
			for _, w := range around[:k] {
				e.join(u, w)
			}
		}
		for _, u := range around {
			e.rerank(u)
		}
	}
	return order, later
}

func (e *eliminator) join(u, v int) { e.neighbours[u][v], e.neighbours[v][u] = struct{}{}, struct{}{} }

// rerank queues v afresh, which makes its earlier entries stale.
func (e *eliminator) rerank(v int) {
	degree := len(e.neighbours[v])
	if e.ranks[v] = (rank{}); v == 0 || e.kept[e.block[v]] || degree > widest || e.work <= 0 {
		return
	}
	var room [widest]int
	seen, fill := room[:0], 0
	for u := range e.neighbours[v] {
		for _, w := range seen {
			if _, joined := e.neighbours[u][w]; !joined {
				fill++
			}
		}
		seen = append(seen, u)
	}
	e.work -= degree * (degree - 1) / 2
	e.ranks[v] = rank{fill, degree, v}
	heap.Push(&e.queue, e.ranks[v])
}
