package linalg

import (
	"context"
	"math"
	"slices"
)

const (
	// QuickFactor counts the multiplications that take up to a third of a second.
	QuickFactor = 400_000_000
	// SlowFactor counts those that take many seconds.
	SlowFactor = 20_000_000_000
	// mostEntries bounds the size of a factor.
	mostEntries = 12_000_000
	// widePanel is the number of columns from which a supernode repays the vector kernels, and tileRows
	// how many columns they update at once.
	widePanel, tileRows = 12, 4
)

// SparseLDL is a sparse symmetric matrix of fixed pattern, factored as LDL' without pivoting. The
// caller lists the positions once, repeats allowed, and then fills Values in the same order.
type SparseLDL struct {
	Values []float64
	// operations counts the multiplications of one factorisation, and tiled those of its wide panels.
	operations, tiled float64

	// place maps an unknown to its turn. All that follows is indexed by turn.
	place []int32
	// nodes are the supernodes, and nodeOf gives that of each column.
	nodes  []supernode
	nodeOf []int32
	// lower holds the panels, and target gives each value's index in it.
	lower      []float64
	target     []int32
	pivot, tmp []float64
	// Scratch: the rows of a panel times the pivots, and their products with the panel.
	scaled, update []float64
}

// supernode is a run of columns of L with the same rows below them. They are stored as a dense panel, one
// column after another. A wide panel has room after each column, since the kernels read whole tiles.
type supernode struct {
	first, width, offset, stride int
	// rows begins with the columns' own.
	rows []int32
}

// NewSparseLDL analyses the pattern, with unknown v eliminated at turn place[v]. It returns nil if the
// factor would take more than so many multiplications, or ctx ends.
func NewSparseLDL(ctx context.Context, place []int32, positions [][2]int32, operations float64) *SparseLDL {
	n := len(place)
	// Row k of the lower triangle has the columns and value slots start[k] to start[k+1].
	start, column, slots := make([]int32, n+1), make([]int32, len(positions)), make([]int32, len(positions))
	for _, at := range positions {
		start[max(place[at[0]], place[at[1]])+1]++
	}
	for k := range n {
		start[k+1] += start[k]
	}
	next := slices.Clone(start)
	for slot, at := range positions {
		i, j := place[at[0]], place[at[1]]
		k := max(i, j)
		column[next[k]], slots[next[k]] = min(i, j), int32(slot)
		next[k]++
	}

	// A row of L is the union of the paths up the elimination tree from the row's entries.
	s := &SparseLDL{place: place}
	parent, below, seen, entries := make([]int32, n), make([]int32, n), make([]int32, n), 0
	for k := range int32(n) {
		parent[k], seen[k] = -1, k
		for _, j := range column[start[k]:start[k+1]] {
			for ; seen[j] != k; j = parent[j] {
				if parent[j] < 0 {
					parent[j] = k
				}
				seen[j] = k
				below[j]++
				s.operations += float64(below[j])
				entries++
			}
		}
		if s.operations > operations || entries > mostEntries || Cancelled(ctx, int(k)) {
			return nil
		}
	}

	s.layOut(parent, below)
	s.Values, s.target = make([]float64, len(positions)), make([]int32, len(positions))
	for k := range int32(n) {
		own := &s.nodes[s.nodeOf[k]]
		own.rows = append(own.rows, k)
		for at := start[k]; at < start[k+1]; at++ {
			node := &s.nodes[s.nodeOf[column[at]]]
			for up := node; up.rows[len(up.rows)-1] != k; up = &s.nodes[s.nodeOf[parent[up.first+up.width-1]]] {
				up.rows = append(up.rows, k)
			}
			s.target[slots[at]] = int32(node.offset + (int(column[at])-node.first)*node.stride + len(node.rows) - 1)
		}
	}
	return s
}

// layOut finds the supernodes, given the elimination tree and the count of rows below each diagonal.
func (s *SparseLDL) layOut(parent, below []int32) {
	n, heights := len(parent), 0
	s.nodeOf, s.pivot, s.tmp = make([]int32, n), make([]float64, n), make([]float64, n)
	for j := range n {
		if j == 0 || int(parent[j-1]) != j || below[j-1] != below[j]+1 {
			s.nodes, heights = append(s.nodes, supernode{first: j, stride: int(below[j]) + 1}), heights+int(below[j])+1
		}
		s.nodeOf[j] = int32(len(s.nodes) - 1)
		s.nodes[len(s.nodes)-1].width++
	}
	rows, size, tallest, largest := make([]int32, heights), 0, 0, 0
	for k := range s.nodes {
		node := &s.nodes[k]
		if node.rows, rows = rows[:0:node.stride], rows[node.stride:]; node.width >= widePanel {
			node.stride += lanes
			for _, count := range below[node.first:][:node.width] {
				s.tiled += float64(count) * float64(count+1) / 2
			}
			largest = max(largest, node.width*node.stride)
		}
		node.offset, size, tallest = size, size+node.width*node.stride, max(tallest, node.stride)
	}
	s.lower, s.scaled, s.update = make([]float64, size), make([]float64, largest), make([]float64, tileRows*tallest)
}

// column returns column c of a panel, with an entry for each of its rows.
func (s *SparseLDL) column(node *supernode, c int) []float64 {
	return s.lower[node.offset+c*node.stride:][:len(node.rows)]
}

// Work estimates one assembly and factorisation, in units of about a nanosecond.
func (s *SparseLDL) Work() float64 {
	return 2*(s.operations-s.tiled) + s.tiled/2 + 30*float64(len(s.Values))
}

// Factor computes L a supernode at a time. modify may replace each pivot, given the unknown's turn and the
// sum of the sizes of the pivot's terms. The result is false if ctx stopped it.
func (s *SparseLDL) Factor(ctx context.Context, modify func(turn int32, pivot, size float64) float64) bool {
	clear(s.lower)
	for slot, at := range s.target {
		s.lower[at] += s.Values[slot]
	}
	sizes := s.tmp
	for k, node := range s.nodeOf {
		c := k - s.nodes[node].first
		sizes[k] = math.Abs(s.column(&s.nodes[node], c)[c])
	}
	const checkEvery = 1 << 18
	work := checkEvery
	for k := range s.nodes {
		node := &s.nodes[k]
		// Rows go in groups, which are first the panel's own columns and then those that it updates.
		for r, count := 0, 0; r < len(node.rows); r += count {
			if work += 8 + node.width*(len(node.rows)-r); work > checkEvery {
				if work = 0; ctx.Err() != nil {
					return false
				}
			}
			if count = min(tileRows, len(node.rows)-r); r < node.width {
				count = min(count, node.width-r)
				s.finish(node, r, count, sizes, modify)
			} else {
				s.passOn(node, r, count)
			}
		}
	}
	return true
}

// products sets row i of update to the sum of L[r+i] D L[r:] over a panel's first columns, for i < count.
func (s *SparseLDL) products(node *supernode, columns, r, count int) {
	panel, pivots, stride, height := s.lower[node.offset+r:], s.pivot[node.first:][:columns], node.stride, len(node.rows)-r
	if node.width < widePanel || columns == 0 {
		for i := range count {
			sum := s.update[i*stride:][i:height]
			clear(sum)
			for c, pivot := range pivots {
				from := panel[c*stride+i:][:len(sum)]
				AddScaled(sum, from[0]*pivot, from)
			}
		}
		return
	}
	for c, pivot := range pivots {
		for i := range tileRows {
			s.scaled[c*stride+i] = panel[c*stride+i] * pivot
		}
	}
	for at := 0; at < height; at += lanes {
		tile(s.update[at:], s.scaled, panel[at:], columns, stride)
	}
}

// finish completes some columns of a panel, from r on.
func (s *SparseLDL) finish(node *supernode, r, count int, sizes []float64, modify func(turn int32, pivot, size float64) float64) {
	s.products(node, r, r, count)
	for c := r; c < r+count; c++ {
		column, turn := s.column(node, c)[c:], node.first+c
		AddScaled(column, -1, s.update[(c-r)*(node.stride+1):][:len(column)])
		for k := r; k < c; k++ {
			earlier := s.column(node, k)[c:]
			AddScaled(column, -earlier[0]*s.pivot[node.first+k], earlier)
		}
		s.pivot[turn] = modify(int32(turn), column[0], sizes[turn])
		inverse, rows := 1/s.pivot[turn], node.rows[c:]
		for i := 1; i < len(column); i++ {
			l := column[i] * inverse
			sizes[rows[i]] += math.Abs(l * column[i])
			column[i] = l
		}
	}
}

// passOn takes a finished panel's products from the later columns that are its rows from r on.
func (s *SparseLDL) passOn(node *supernode, r, count int) {
	s.products(node, node.width, r, count)
	for i, turn := range node.rows[r : r+count] {
		later := &s.nodes[s.nodeOf[turn]]
		at := int(turn) - later.first
		column, update := s.column(later, at), s.update[i*(node.stride+1):]
		for k, row := range node.rows[r+i:] {
			if later.rows[at] != row {
				found, _ := slices.BinarySearch(later.rows[at:], row)
				at += found
			}
			column[at] -= update[k]
			at++
		}
	}
}

// Solve overwrites b with the solution.
func (s *SparseLDL) Solve(b []float64) {
	y := s.tmp
	for v, turn := range s.place {
		y[turn] = b[v]
	}
	for k := range s.nodes {
		node := &s.nodes[k]
		for c := range node.width {
			column, v, from := s.column(node, c), y[node.first+c], c+1
			if node.width-from >= widePanel {
				LongAddScaled(y[node.first+from:], -v, column[from:node.width])
				from = node.width
			}
			for i := from; i < len(column); i++ {
				y[node.rows[i]] -= column[i] * v
			}
		}
	}
	for k := len(s.nodes) - 1; k >= 0; k-- {
		node := &s.nodes[k]
		for c := node.width - 1; c >= 0; c-- {
			column, v, from := s.column(node, c), y[node.first+c]/s.pivot[node.first+c], c+1
			if node.width-from >= widePanel {
				v -= LongDot(column[from:node.width], y[node.first+from:])
				from = node.width
			}
			for i := from; i < len(column); i++ {
				v -= column[i] * y[node.rows[i]]
			}
			y[node.first+c] = v
		}
	}
	for v, turn := range s.place {
		b[v] = y[turn]
	}
}
