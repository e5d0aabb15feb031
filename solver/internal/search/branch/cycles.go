package branch

import (
	"container/heap"
	"context"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// cycles separates the odd-cycle inequalities of the cut polytope. With each variable mapped onto
// [0, 1], an edge has z = x + y - 2xy, and an edge to a hub that stands for 0 has z = x. Around any
// cycle, z on some edges and 1 - z on an odd number of others add up to at least 1. That holds at the
// corners of the box, and so inside it, since the sum is linear in each variable.
type cycles struct {
	// neighbours goes by variable, then the hub. It is nil if the products form no cycle.
	neighbours [][]int
	// lengths[i][k] is z on the edge to neighbours[i][k], or -1 if an end has no finite range.
	lengths [][]float64
	// Vertex 2i + parity is variable i, reached over an even or odd number of the other edges.
	distance []float64
	previous []int
	covered  []int
	queue    visits
}

type visit struct {
	vertex   int
	distance float64
}

type visits []visit

func (q visits) Len() int           { return len(q) }
func (q visits) Less(a, b int) bool { return q[a].distance < q[b].distance }
func (q visits) Swap(a, b int)      { q[a], q[b] = q[b], q[a] }

// Push and Pop do nothing: callers append and truncate, which spares boxing each visit.
func (q *visits) Push(any) {}
func (q *visits) Pop() any { return nil }

func (c *cycles) prepare(m *model) {
	hub := len(m.variables)
	neighbours, edges, ends := make([][]int, hub+1), 0, 0
	for i := range hub {
		for j := range hub {
			if i != j && m.column(i, j) != absent {
				neighbours[i] = append(neighbours[i], j)
			}
		}
		if edges += len(neighbours[i]); len(neighbours[i]) > 0 {
			ends++
		}
	}
	if edges == 0 || edges < 2*ends {
		return
	}
	for i := range hub {
		if len(neighbours[i]) > 0 {
			neighbours[i], neighbours[hub] = append(neighbours[i], hub), append(neighbours[hub], i)
		}
	}
	c.neighbours, c.lengths = neighbours, make([][]float64, hub+1)
	for i, list := range neighbours {
		c.lengths[i] = make([]float64, len(list))
	}
	c.distance, c.previous, c.covered = make([]float64, 2*hub+2), make([]int, 2*hub+2), make([]int, hub+1)
}

// spans reports whether variable i has a range that can be mapped onto [0, 1].
func (s *cutPool) spans(i int) bool {
	return i == len(s.m.variables) || s.near(i, s.lower[i]) && s.near(i, s.upper[i]) && s.upper[i]-s.lower[i] > tolerance.Slight*s.scale[i]
}

// addEdge adds sign times z to the cut.
func (s *cutPool) addEdge(i, j int, sign float64) {
	i, j = min(i, j), max(i, j)
	for _, k := range [2]int{i, j} {
		if k < len(s.m.variables) {
			s.sum.Add(k, sign/(s.upper[k]-s.lower[k]))
			s.addConstant(-sign * s.lower[k] / (s.upper[k] - s.lower[k]))
		}
	}
	if j < len(s.m.variables) {
		weight := -2 * sign / ((s.upper[i] - s.lower[i]) * (s.upper[j] - s.lower[j]))
		s.addTimes(affine{-s.lower[i], []qop.Term{{Index: i, Coef: 1}}}, factor{j, weight, s.lower[j]})
	}
}

// edge returns z at the LP's point.
func (s *cutPool) edge(i, j int) float64 {
	i, j = min(i, j), max(i, j)
	a, width := s.lower[i], s.upper[i]-s.lower[i]
	z := (s.x[i] - a) / width
	if j < len(s.m.variables) {
		b, other := s.lower[j], s.upper[j]-s.lower[j]
		both := a*b - a*s.x[j] - b*s.x[i]
		if column := s.m.column(i, j); column >= 0 {
			both += s.x[column]
		}
		z += (s.x[j]-b)/other - 2*both/(width*other)
	}
	return min(max(z, 0), 1)
}

// oddCycles looks for a violated cycle through each variable that few have passed through yet.
func (s *cutPool) oddCycles(ctx context.Context) {
	c := &s.cycles
	for i, list := range c.neighbours {
		for k, j := range list {
			if c.lengths[i][k] = -1; s.spans(i) && s.spans(j) {
				c.lengths[i][k] = s.edge(i, j)
			}
		}
		s.work += int64(25 * len(list))
	}
	const few = 8
	clear(c.covered)
	for source := range len(c.neighbours) - 1 {
		if linalg.Cancelled(ctx, source) {
			return
		}
		if len(c.neighbours[source]) == 0 || c.covered[source] > few || !s.shortestOddWalk(source) {
			continue
		}
		walk := []int{2*source + 1}
		for walk[len(walk)-1] != 2*source {
			// Where the walk first meets a variable again, it has closed a simple odd cycle.
			next := c.previous[walk[len(walk)-1]]
			if at := slices.Index(walk, next^1); at >= 0 {
				walk = append(walk[at:], next)
				break
			}
			walk = append(walk, next)
		}
		s.addConstant(-1)
		for k, v := range walk[1:] {
			odd := float64((v ^ walk[k]) & 1)
			s.addConstant(odd)
			s.addEdge(v/2, walk[k]/2, 1-2*odd)
			c.covered[v/2]++
		}
		s.emit(deep)
	}
}

// shortestOddWalk runs Dijkstra's method, and reports whether a closed odd walk is shorter than 1.
func (s *cutPool) shortestOddWalk(source int) bool {
	// The toll on each edge favours short cycles, whose cuts are sparse and strong.
	const limit, toll = 1 - tolerance.Slight, 0.02
	c := &s.cycles
	for v := range c.distance {
		c.distance[v] = limit
	}
	c.distance[2*source], c.queue = 0, append(c.queue[:0], visit{2 * source, 0})
	s.work += int64(len(c.distance))
	best, meeting := limit, -1
	for len(c.queue) > 0 {
		heap.Pop(&c.queue)
		at := c.queue[len(c.queue)-1]
		c.queue = c.queue[:len(c.queue)-1]
		if at.vertex == 2*source+1 {
			return true
		}
		// A walk is two halves that reach one variable with both parities, so half the length tells.
		if meeting < 0 && 2*at.distance >= limit {
			return false
		}
		if at.distance > c.distance[at.vertex] {
			continue
		}
		i := at.vertex / 2
		s.work += int64(60 + 10*len(c.neighbours[i]))
		for k, j := range c.neighbours[i] {
			z := c.lengths[i][k]
			for odd, length := range [2]float64{z, 1 - z} {
				v, d := 2*j+(at.vertex&1^odd), at.distance+length+toll
				if z < 0 || d >= c.distance[v] || d > best {
					continue
				}
				c.distance[v], c.previous[v], c.queue = d, at.vertex, append(c.queue, visit{v, d})
				heap.Push(&c.queue, nil)
				s.work += 50
				if whole := d + c.distance[v^1]; whole < best {
					best, meeting = whole+tolerance.Cancelled, j
				}
			}
		}
	}
	return false
}
