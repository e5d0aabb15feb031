package linalg

import (
	"context"
	"slices"
)

// quotient is a graph under elimination, after Amestoy, Davis and Duff. An eliminated node becomes an
// element, which stands for the clique of its later neighbours, so no fill is ever stored as edges.
type quotient struct {
	// A node has adjacent nodes and elements. An element has members, until another absorbs it.
	adjacent, elements, members [][]int
	// The nodes of each degree form a list, from head[degree], with None at its ends.
	degree, head, next, previous []int
	// seen[v] is the last step that met v. In that step, outside[e] counts the members of element e
	// that are not in the new clique.
	seen, outside []int
	done, held    []bool
}

// minimumDegree consumes adjacent, and returns the nodes by least approximate degree, with the held
// ones last. visit hears each other node's later neighbours. The result is nil if it returns false or ctx ends.
func minimumDegree(ctx context.Context, adjacent [][]int, held func(v int) bool, visit func(v int, clique []int) bool) []int {
	n := len(adjacent)
	q := quotient{
		adjacent: adjacent, elements: make([][]int, n), members: make([][]int, n),
		degree: make([]int, n), head: slices.Repeat([]int{None}, n+1), next: make([]int, n), previous: make([]int, n),
		seen: make([]int, n), outside: make([]int, n), done: make([]bool, n), held: make([]bool, n),
	}
	order, last := make([]int, 0, n), []int(nil)
	for v := n - 1; v >= 0; v-- {
		if q.held[v] = held(v); q.held[v] {
			last = append(last, v)
		} else {
			q.insert(v, len(adjacent[v]))
		}
	}
	for least := 0; len(order)+len(last) < n; {
		for q.head[least] == None {
			least++
		}
		v := q.head[least]
		order = append(order, v)
		clique := q.eliminate(v, len(order))
		if !visit(v, clique) || Cancelled(ctx, len(order)) {
			return nil
		}
		for _, u := range clique {
			if !q.held[u] {
				q.update(u, v, len(order))
				least = min(least, q.degree[u])
			}
		}
	}
	return append(order, last...)
}

func (q *quotient) insert(v, degree int) {
	q.degree[v], q.next[v], q.previous[v], q.head[degree] = degree, q.head[degree], None, v
	if q.next[v] != None {
		q.previous[q.next[v]] = v
	}
}

func (q *quotient) remove(v int) {
	if q.next[v] != None {
		q.previous[q.next[v]] = q.previous[v]
	}
	if q.previous[v] != None {
		q.next[q.previous[v]] = q.next[v]
	} else {
		q.head[q.degree[v]] = q.next[v]
	}
}

// eliminate makes v an element that absorbs its own, and returns its members.
func (q *quotient) eliminate(v, step int) (clique []int) {
	q.remove(v)
	q.done[v], clique = true, make([]int, 0, q.degree[v])
	gather := func(nodes []int) {
		for _, u := range nodes {
			if !q.done[u] && q.seen[u] != step {
				q.seen[u], clique = step, append(clique, u)
			}
		}
	}
	gather(q.adjacent[v])
	for _, e := range q.elements[v] {
		gather(q.members[e])
		q.members[e] = nil
	}
	first := 0
	for k, u := range clique {
		if q.held[u] {
			clique[k], clique[first], first = clique[first], u, first+1
		}
	}
	q.members[v] = clique
	for _, u := range clique {
		for _, e := range q.elements[u] {
			if q.seen[e] != step {
				q.seen[e], q.outside[e] = step, q.count(e, step)
			}
			q.outside[e]--
		}
	}
	return clique
}

// count returns the number of members of element e, less the held ones that this step has met. Those
// keep no list of their elements, and stand first among the members.
func (q *quotient) count(e, step int) int {
	count := len(q.members[e])
	for _, u := range q.members[e] {
		if !q.held[u] {
			break
		}
		if q.seen[u] == step {
			count--
		}
	}
	return count
}

// update joins node u to the new element v, drops what v covers, and bounds u's degree anew.
func (q *quotient) update(u, v, step int) {
	q.adjacent[u] = slices.DeleteFunc(q.adjacent[u], func(w int) bool { return q.done[w] || q.seen[w] == step })
	degree, kept := len(q.adjacent[u])+len(q.members[v])-1, q.elements[u][:0]
	for _, e := range q.elements[u] {
		if q.outside[e] > 0 {
			degree, kept = degree+q.outside[e], append(kept, e)
		}
	}
	q.elements[u] = append(kept, v)
	q.remove(u)
	q.insert(u, min(degree, q.degree[u]+len(q.members[v])-1, len(q.degree)-step-1))
}
