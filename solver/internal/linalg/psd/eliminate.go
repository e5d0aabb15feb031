package psd

import (
	"math"
	"slices"

	"cliquelab/solver/qop"
)

type strategy int

const (
	decideOnly     strategy = iota // LDL' with diagonal pivoting
	pivotsOnly                     // the same, giving up at a pivot too inaccurate to make a row of
	greedy                         // nonnegative rows first, then pivots with no positive neighbour
	greedyFromKept                 // greedy, after one pivot on a share of the kept node's diagonal
)

// eliminate removes every node but kept. Each step is an identity, so a strategy decides only
// whether a split is found, never whether it is right.
func (m *Matrix) eliminate(kept int, s strategy) bool {
	if !m.start() {
		return false
	}
	if s == greedyFromKept && !m.pivotOnShare(kept) {
		return false
	}
	for len(m.left) > 1 || len(m.left) == 1 && m.left[0] != kept {
		if !m.step(kept, s) {
			return false
		}
	}
	if kept != None {
		m.Kept = m.nodes[kept]
		m.Kept.rounded = m.rounded
	}
	return true
}

// start copies the matrix into the working storage, and reports whether it is finite.
func (m *Matrix) start() bool {
	m.schur, m.nodes = append(m.schur[:0], m.entries...), append(m.nodes[:0], m.Nodes...)
	m.Rows, m.Products, m.terms, m.left = m.Rows[:0], m.Products[:0], m.terms[:0], m.left[:0]
	m.rounded = false
	for i, node := range m.nodes {
		m.rounded = m.rounded || node.rounded
		if !finite(node.rest) {
			return false
		}
		m.left = append(m.left, i)
	}
	return !slices.ContainsFunc(m.entries, func(v float64) bool { return !finite(v) })
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// step eliminates one node, or all that are left if none of them is a pivot.
func (m *Matrix) step(kept int, s strategy) bool {
	best, bestScore := None, -1.0
	for _, i := range m.left {
		node := m.nodes[i]
		if i == kept {
			continue
		}
		if !finite(node.rest) || node.rest < -node.noise() {
			return false
		}
		score := node.rest / node.weight // at most 1
		if s >= greedy {
			negative, positive, free := m.signs(i)
			if !negative && !free {
				return m.moveRow(i)
			}
			if !positive {
				score += 2
			}
		}
		if node.rest > node.noise() && score > bestScore {
			best, bestScore = i, score
		}
	}
	if best == None {
		return m.dropZeroRows(kept)
	}
	if negative, positive, _ := m.signs(best); !negative && !positive {
		return m.moveRow(best)
	}
	if s != decideOnly && m.spoilt(best) {
		return false
	}
	m.remove(best)
	m.pivot(best, m.nodes[best].rest)
	return true
}

// spoilt reports whether round-off has left too few digits of node i's diagonal entry to divide by.
func (m *Matrix) spoilt(i int) bool {
	return m.rounded && m.nodes[i].weight > maxGrowth*m.nodes[i].rest
}

// at returns an entry of the Schur complement off the diagonal, cleaned of round-off.
func (m *Matrix) at(i, j int) float64 {
	v := m.schur[i*len(m.nodes)+j]
	if i == j || v == 0 || math.Abs(v) <= math.Sqrt(m.nodes[i].noise())*math.Sqrt(m.nodes[j].noise()) {
		return 0
	}
	return v
}

// signs tells which signs row i has off the diagonal, and whether such an entry names a free node.
func (m *Matrix) signs(i int) (negative, positive, free bool) {
	for _, j := range m.left {
		if v := m.at(i, j); v != 0 {
			positive = positive || v > 0
			negative = negative || v < 0 || !finite(v)
			free = free || m.nodes[i].Free || m.nodes[j].Free
		}
	}
	return negative, positive, free
}

func (m *Matrix) remove(i int) {
	at := slices.Index(m.left, i)
	m.left = slices.Delete(m.left, at, at+1)
}

// moveRow gives row i, which has no negative entry, to the nonnegative part. Each positive entry
// becomes a constraint, so it must stand clear of any error that pivots have amplified.
func (m *Matrix) moveRow(i int) bool {
	m.remove(i)
	if node := m.nodes[i]; node.rest > node.noise() {
		m.Products = append(m.Products, [2]int{i, i})
		return node.rest > tolerance*node.weight
	}
	for _, j := range m.left {
		if v := m.at(i, j); v > 0 {
			if v <= tolerance*math.Sqrt(m.nodes[i].weight)*math.Sqrt(m.nodes[j].weight) {
				return false
			}
			m.Products = append(m.Products, [2]int{min(i, j), max(i, j)})
		}
	}
	return true
}

// dropZeroRows ends an elimination that has no pivot left, and reports whether nothing else is left.
func (m *Matrix) dropZeroRows(kept int) bool {
	for _, i := range m.left {
		if negative, positive, _ := m.signs(i); negative || positive {
			return false
		}
	}
	m.left = slices.DeleteFunc(m.left, func(i int) bool { return i != kept })
	return true
}

// pivot subtracts rr'/d, where r is row p with d on the diagonal. The row is recorded unscaled, so
// that whole numbers stay whole.
func (m *Matrix) pivot(p int, d float64) {
	n, start := len(m.nodes), len(m.terms)
	for _, j := range m.left {
		if v := m.at(p, j); v != 0 {
			m.terms = append(m.terms, qop.Term{Index: j, Coef: v})
		}
	}
	row := m.terms[start:]
	for k, a := range row {
		i, l := a.Index, a.Coef/d
		m.rounded = m.rounded || math.FMA(l, d, -a.Coef) != 0
		m.subtract(&m.nodes[i].rest, l, a.Coef)
		m.nodes[i].weight += l * (l * m.nodes[p].weight)
		m.schur[p*n+i], m.schur[i*n+p] = 0, 0
		for _, b := range row[k+1:] {
			m.subtract(&m.schur[i*n+b.Index], l, b.Coef)
			m.schur[b.Index*n+i] = m.schur[i*n+b.Index]
		}
	}
	at, _ := slices.BinarySearchFunc(row, p, func(t qop.Term, p int) int { return t.Index - p })
	m.terms = slices.Insert(m.terms, start+at, qop.Term{Index: p, Coef: d})
	m.Rows = append(m.Rows, slices.Clip(m.terms[start:]))
}

// subtract takes a*b from an entry, and notes whether the product or the difference was rounded.
func (m *Matrix) subtract(entry *float64, a, b float64) {
	before, product := *entry, float64(a*b)
	*entry = before - product
	m.rounded = m.rounded || math.FMA(a, b, -product) != 0 || *entry+product != before || before-*entry != product
}

// pivotOnShare pivots on the least share of the kept node's diagonal entry that leaves no negative
// diagonal entry in the block. It finds (k - x - y)^2 + xy, where neither x nor y is a pivot.
func (m *Matrix) pivotOnShare(kept int) bool {
	share, weight := 0.0, 0.0
	for _, j := range m.left {
		v, node := m.at(kept, j), m.nodes[j]
		if v == 0 {
			continue
		}
		if node.rest <= node.noise() || m.spoilt(j) {
			return false
		}
		if l := v / node.rest; l*v > share {
			share, weight = l*v, l*(l*node.weight)
		}
	}
	if share == 0 || !finite(share) {
		return false
	}
	m.nodes[kept].weight += weight // the share inherits the error of the entry that it came from
	m.pivot(kept, share)
	m.subtract(&m.nodes[kept].rest, 1, share)
	return true
}
