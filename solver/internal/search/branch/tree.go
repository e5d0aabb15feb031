package branch

import (
	"container/heap"
	"math"
)

const (
	// Beyond maxBytes of open nodes a tree goes depth first, which needs no more memory.
	maxBytes = 96 << 20
	// Once a node is stuck the bound cannot pass it. A tree then looks for better points for this
	// many nodes after the last one found.
	stuckPatience = 400
	// maxStuck limits the stuck nodes kept for another try under a better cutoff.
	maxStuck = 200
)

// node is an open box.
type node struct {
	box
	// bound holds for every point of the box that is better than the incumbent.
	bound float64
	// warm is the relaxation's state for an enclosing box, and holds about warmBytes.
	warm      any
	warmBytes int
	// visits counts the times it was bounded; blind, the splits above it that had no fault to go by.
	depth, visits, blind int
	// idle counts the paused visits in a row that gained little.
	idle int
	// key and distance are those of the half that made it, for the pseudocosts.
	key      int
	distance float64
	serial   int
}

func (n *node) bytes() int { return 200 + 16*len(n.lower) + n.warmBytes/2 }

// queue is a heap with the least bound first, and of equal bounds the newest.
type queue []*node

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(a, b int) { q[a], q[b] = q[b], q[a] }
func (q queue) Less(a, b int) bool {
	return q[a].bound < q[b].bound || q[a].bound == q[b].bound && q[a].serial > q[b].serial
}
func (q *queue) Push(n any) { *q = append(*q, n.(*node)) }
func (q *queue) Pop() any {
	last := len(*q) - 1
	n := (*q)[last]
	(*q)[last], *q = nil, (*q)[:last]
	return n
}

// tree holds boxes that together cover every point better than the incumbent.
type tree struct {
	open queue
	// dive holds the nodes to visit before any of open, last first.
	dive            []*node
	bytes, capacity int
	// floor is the least bound of the nodes set aside, and reason says why that one was. lost is
	// the part of floor that is due to nodes not kept in stuck.
	stuck       []*node
	floor, lost float64
	reason      string

	// nodes counts visits, and seekUntil is the count up to which a better point is worth seeking.
	nodes, seekUntil, serial int
	work                     int64
}

func newTree(root box) *tree {
	t := &tree{capacity: maxBytes, floor: infinity, lost: infinity}
	t.push(&node{box: root.clone(), bound: -infinity})
	return t
}

func (t *tree) push(n *node) {
	t.serial++
	n.serial, t.bytes = t.serial, t.bytes+n.bytes()
	heap.Push(&t.open, n)
}

// pushChildren adds the halves of a node. It dives into the first if asked, or into all if memory is short.
func (t *tree) pushChildren(children []*node, dive bool) {
	for k := len(children) - 1; k >= 0; k-- {
		if t.bytes > t.capacity || dive && k == 0 {
			t.dive = append(t.dive, children[k])
		} else {
			t.push(children[k])
		}
	}
}

func (t *tree) pop() *node {
	if last := len(t.dive) - 1; last >= 0 {
		n := t.dive[last]
		t.dive = t.dive[:last]
		return n
	}
	n := heap.Pop(&t.open).(*node)
	t.bytes -= n.bytes()
	return n
}

// least returns the least bound of the nodes still to visit.
func (t *tree) least() float64 {
	least := infinity
	if len(t.open) > 0 {
		least = t.open[0].bound
	}
	for _, n := range t.dive {
		least = min(least, n.bound)
	}
	return least
}

func (t *tree) lower() float64 { return min(t.least(), t.floor) }

// park keeps a node that is within the gap, in case a smaller gap is asked for later.
func (t *tree) park(n *node) {
	n.warm, n.warmBytes = nil, 0
	if t.bytes > t.capacity {
		t.lose(n.bound, "the open regions filled the memory set aside for them")
		return
	}
	t.push(n)
}

func (t *tree) lose(bound float64, reason string) {
	if t.lost = min(t.lost, bound); bound < t.floor {
		t.floor, t.reason = bound, reason
	}
}

// setAside gives up on a node, whose bound then limits the tree's.
func (t *tree) setAside(n *node, reason string) {
	if t.floor == infinity {
		t.seekUntil = t.nodes + stuckPatience
	}
	if len(t.stuck) == maxStuck {
		t.lose(n.bound, reason)
		return
	}
	if t.stuck = append(t.stuck, n); n.bound < t.floor {
		t.floor, t.reason = n.bound, reason
	}
}

// revive reopens the stuck nodes, after a better point was found.
func (t *tree) revive() {
	for _, n := range t.stuck {
		t.push(n)
	}
	t.stuck, t.floor, t.seekUntil = nil, t.lost, t.nodes+stuckPatience
}

// finished reports whether visiting more nodes is of no use, given the bound that is enough.
func (t *tree) finished(enough float64) bool {
	least := t.least()
	return least >= enough || math.IsInf(least, 1) || least >= t.floor && t.nodes >= t.seekUntil
}
