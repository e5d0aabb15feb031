package linalg

import (
	"context"
	"math"
	"slices"
)

const (
	// QuickFactor and SlowFactor count the multiplications that take a third of a second, and many seconds.
	QuickFactor, SlowFactor = 400_000_000, 20_000_000_000
	// mostEntries bounds the size of a factor.
	mostEntries = 12_000_000
)

// SparseLDL is a sparse symmetric matrix of fixed pattern, factored as LDL' without pivoting. The
// caller lists the positions once, repeats allowed, and then fills Values in the same order.
type SparseLDL struct {
	Values []float64
	// operations counts the multiplications of one factorisation.
	operations float64

	// place maps an unknown to its turn. All that follows is indexed by turn.
	place []int32
	// Row k of the lower triangle has the columns and value slots start[k] to start[k+1].
	start, column, slot []int32
	parent              []int32 // the elimination tree
	// Column j of L has the rows and numbers first[j] to first[j+1].
	first, index      []int32
	lower, pivot, tmp []float64
}

// NewSparseLDL analyses the pattern, with unknown v eliminated at turn place[v]. It returns nil if the
// factor would take more than so many multiplications, or ctx ends.
func NewSparseLDL(ctx context.Context, place []int32, positions [][2]int32, operations float64) *SparseLDL {
	n := len(place)
	s := &SparseLDL{
		place: place, Values: make([]float64, len(positions)), start: make([]int32, n+1),
		column: make([]int32, len(positions)), slot: make([]int32, len(positions)),
		parent: make([]int32, n), first: make([]int32, n+1), pivot: make([]float64, n), tmp: make([]float64, n),
	}
	for _, at := range positions {
		s.start[max(place[at[0]], place[at[1]])+1]++
	}
	for k := range n {
		s.start[k+1] += s.start[k]
	}
	next := slices.Clone(s.start)
	for slot, at := range positions {
		i, j := place[at[0]], place[at[1]]
		k := max(i, j)
		s.column[next[k]], s.slot[next[k]] = min(i, j), int32(slot)
		next[k]++
	}

	seen, entries := make([]int32, n), 0
	for k := range int32(n) {
		s.parent[k], seen[k] = -1, k
		for _, j := range s.column[s.start[k]:s.start[k+1]] {
			for ; seen[j] != k; j = s.parent[j] {
				if s.parent[j] < 0 {
					s.parent[j] = k
				}
				seen[j] = k
				s.first[j+1]++
				s.operations += float64(s.first[j+1])
				entries++
			}
		}
		if s.operations > operations || entries > mostEntries || Cancelled(ctx, int(k)) {
			return nil
		}
	}
	for k := range n {
		s.first[k+1] += s.first[k]
	}
	s.index, s.lower = make([]int32, entries), make([]float64, entries)
	return s
}

// Work estimates one assembly and factorisation, in units of about a nanosecond.
func (s *SparseLDL) Work() float64 { return 2*s.operations + 30*float64(len(s.Values)) }

// Factor computes L a row at a time. modify may replace each pivot, given the unknown's turn and the
// sum of the sizes of the pivot's terms. The result is false if ctx stopped it.
func (s *SparseLDL) Factor(ctx context.Context, modify func(turn int32, pivot, size float64) float64) bool {
	n := int32(len(s.place))
	seen, stack, end := make([]int32, n), make([]int32, n), slices.Clone(s.first)
	const checkEvery, long = 1 << 18, 8
	y, work := s.tmp, 0
	clear(y)
	for k := range n {
		if k == 0 || work > checkEvery {
			if work = 0; ctx.Err() != nil {
				return false
			}
		}
		// The row's pattern is the union of the paths up the tree, gathered with children first.
		top := n
		seen[k] = k
		for at := s.start[k]; at < s.start[k+1]; at++ {
			j, length := s.column[at], int32(0)
			y[j] += s.Values[s.slot[at]]
			for ; seen[j] != k; j = s.parent[j] {
				stack[length], seen[j] = j, k
				length++
			}
			top -= length
			copy(stack[top:], stack[:length])
		}
		pivot, size := y[k], math.Abs(y[k])
		y[k] = 0
		for _, j := range stack[top:] {
			v, lower := y[j], s.lower[s.first[j]:end[j]]
			y[j] = 0
			index := s.index[s.first[j]:end[j]]
			if work += 8 + len(index); len(index) >= long && int(index[len(index)-1]-index[0]) == len(index)-1 {
				LongAddScaled(y[index[0]:], -v, lower) // The column is dense, as the last ones mostly are.
			} else {
				for at, i := range index {
					y[i] -= lower[at] * v
				}
			}
			l := v / s.pivot[j]
			pivot, size = pivot-l*v, size+math.Abs(l*v)
			s.index[end[j]], s.lower[end[j]] = k, l
			end[j]++
		}
		s.pivot[k] = modify(k, pivot, size)
	}
	return true
}

// Solve overwrites b with the solution.
func (s *SparseLDL) Solve(b []float64) {
	y := s.tmp
	for v, turn := range s.place {
		y[turn] = b[v]
	}
	for j, v := range y {
		for at := s.first[j]; at < s.first[j+1]; at++ {
			y[s.index[at]] -= s.lower[at] * v
		}
	}
	for j := len(y) - 1; j >= 0; j-- {
		v := y[j] / s.pivot[j]
		for at := s.first[j]; at < s.first[j+1]; at++ {
			v -= s.lower[at] * y[s.index[at]]
		}
		y[j] = v
	}
	for v, turn := range s.place {
		b[v] = y[turn]
	}
}
