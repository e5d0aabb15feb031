// Package stable finds a heaviest stable set of a graph, by branch and bound on covers by cliques: a
// stable set has at most one vertex of each. This is Tomita's search for a clique, on bit sets.
package stable

import (
	"context"
	"math/bits"
	"slices"
)

// MaxVertices bounds the graph, whose adjacency matrix is dense.
const MaxVertices = 8192

type set []uint64

func (s set) add(v int)      { s[v/64] |= 1 << (v % 64) }
func (s set) remove(v int)   { s[v/64] &^= 1 << (v % 64) }
func (s set) has(v int) bool { return s[v/64]>>(v%64)&1 != 0 }

// next returns the least member in the words from that of v on, or -1.
func (s set) next(v int) int {
	for w := v / 64; w < len(s); w++ {
		if s[w] != 0 {
			return 64*w + bits.TrailingZeros64(s[w])
		}
	}
	return -1
}

// choice is a vertex, with a bound on the stable sets among it and the vertices covered before it.
type choice struct {
	vertex int32
	bound  float64
}

// level holds the ways to extend the chosen vertices, which weigh weight. The last is tried first.
type level struct {
	candidates set
	choices    []choice
	weight     float64
}

// Search is a depth-first search that can be resumed.
type Search struct {
	// Weight is that of the best set, and Nodes counts the sets extended.
	Weight float64
	Nodes  int

	// Vertices are numbered by rising degree; original gives the caller's numbers.
	original     []int
	weights      []float64
	adjacent     []set
	levels       []level
	chosen, best []int
	work         int64
}

// New prepares a search, and takes a first set greedily. Vertices without a positive weight are never chosen.
func New(weights []float64, edges [][2]int) *Search {
	n, s := len(weights), new(Search)
	degree, place := make([]int, n), make([]int, n)
	for _, e := range edges {
		degree[e[0]]++
		degree[e[1]]++
	}
	for v := range n {
		s.original = append(s.original, v)
	}
	slices.SortStableFunc(s.original, func(u, v int) int { return degree[u] - degree[v] })
	all := make(set, (n+63)/64)
	for v, u := range s.original {
		place[u], s.weights, s.adjacent = v, append(s.weights, weights[u]), append(s.adjacent, make(set, len(all)))
		if weights[u] > 0 {
			all.add(v)
		}
	}
	for _, e := range edges {
		s.adjacent[place[e[0]]].add(place[e[1]])
		s.adjacent[place[e[1]]].add(place[e[0]])
	}
	var greedy []int
	for left, v := slices.Clone(all), all.next(0); v >= 0; v = left.next(v) {
		greedy, left = append(greedy, s.original[v]), s.without(left, v)
	}
	s.Offer(greedy)
	s.descend(all, 0)
	return s
}

// Offer keeps a set of the caller's vertices, which must be stable, if it is the heaviest so far.
func (s *Search) Offer(vertices []int) {
	in := make(set, (len(s.original)+63)/64)
	for _, u := range vertices {
		in.add(u)
	}
	var members []int
	weight := 0.0
	for v, u := range s.original {
		if in.has(u) {
			members, weight = append(members, v), weight+s.weights[v]
		}
	}
	if weight > s.Weight {
		s.best, s.Weight = members, weight
	}
}

// without returns the candidates that may join v.
func (s *Search) without(candidates set, v int) set {
	rest := make(set, len(candidates))
	for w, word := range candidates {
		rest[w] = word &^ s.adjacent[v][w]
	}
	rest.remove(v)
	return rest
}

// descend covers the candidates greedily by cliques, and opens a level for those that could beat the best set.
func (s *Search) descend(candidates set, weight float64) {
	l, left, clique := level{candidates: candidates, weight: weight}, slices.Clone(candidates), make(set, len(candidates))
	covered := 0.0
	for first := left.next(0); first >= 0; first = left.next(first) {
		heaviest := 0.0
		copy(clique, left)
		for v := first; v >= 0; v = clique.next(v) {
			left.remove(v)
			for w := v / 64; w < len(clique); w++ {
				clique[w] &= s.adjacent[v][w]
			}
			if heaviest = max(heaviest, s.weights[v]); weight+covered+heaviest > s.Weight {
				l.choices = append(l.choices, choice{int32(v), covered + heaviest}) //nolint:gosec // Below MaxVertices.
			}
			s.work += int64(15 + len(clique))
		}
		covered += heaviest
	}
	s.levels, s.Nodes, s.work = append(s.levels, l), s.Nodes+1, s.work+150
}

// Advance searches until it is done, about so many nanoseconds of work are spent, or ctx ends.
func (s *Search) Advance(ctx context.Context, work int64) {
	const checkEvery = 1_000_000
	for end, checked := s.work+work, int64(-checkEvery); !s.Done() && s.work < end; {
		if s.work >= checked+checkEvery {
			if checked = s.work; ctx.Err() != nil {
				return
			}
		}
		depth := len(s.levels) - 1
		l := &s.levels[depth]
		last := len(l.choices) - 1
		if last < 0 || l.weight+l.choices[last].bound <= s.Weight {
			s.levels = s.levels[:depth]
			continue
		}
		v := int(l.choices[last].vertex)
		l.choices, s.chosen = l.choices[:last], append(s.chosen[:depth], v)
		l.candidates.remove(v)
		weight := l.weight + s.weights[v]
		if weight > s.Weight {
			s.best, s.Weight = slices.Clone(s.chosen), weight
		}
		s.descend(s.without(l.candidates, v), weight)
	}
}

// Done reports whether the best set is proved the heaviest.
func (s *Search) Done() bool { return len(s.levels) == 0 }

// Best returns the vertices of the best set.
func (s *Search) Best() (vertices []int) {
	for _, v := range s.best {
		vertices = append(vertices, s.original[v])
	}
	return vertices
}

// Bound returns a weight that no stable set exceeds, but for the rounding of its sum.
func (s *Search) Bound() float64 {
	bound := s.Weight
	for _, l := range s.levels {
		if len(l.choices) > 0 {
			bound = max(bound, l.weight+l.choices[len(l.choices)-1].bound)
		}
	}
	return bound
}
