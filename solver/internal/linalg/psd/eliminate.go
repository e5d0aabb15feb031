package psd

import (
	"math"
	"slices"

	"cliquelab/solver/internal/decimal"
	"cliquelab/solver/internal/tolerance"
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
		if m.stopped() || !m.step(kept, s) {
			return false
		}
	}
	if kept != None {
		m.Kept = m.nodes[kept]
		m.Kept.share = m.share
	}
	return true
}

// start copies the matrix into the working storage, and reports whether it is finite.
func (m *Matrix) start() bool {
	m.schur, m.nodes = append(m.schur[:0], m.entries...), append(m.nodes[:0], m.Nodes...)
	m.Rows, m.Products, m.terms, m.left = m.Rows[:0], m.Products[:0], m.terms[:0], m.left[:0]
	m.Coefs, m.share = m.Coefs[:0], m.given
	for i, node := range m.nodes {
		m.share = max(m.share, node.share)
		if !finite(node.rest.Value) {
			return false
		}
		m.left = append(m.left, i)
	}
	return !slices.ContainsFunc(m.entries, func(v decimal.Sum) bool { return !finite(v.Value) })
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
		if !finite(node.rest.Value) || node.rest.Value < -m.noise(node) {
			return false
		}
		score := node.rest.Value / node.weight // at most 1
		if s >= greedy {
			negative, positive, free := m.signs(i)
			if !negative && !free {
				return m.moveRow(i)
			}
			if !positive {
				score += 2
			}
		}
		if node.rest.Value > m.noise(node) && score > bestScore {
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

// uncapped bounds the error of a diagonal entry, and noise is the part of that which may be dropped.
func (m *Matrix) uncapped(n Node) float64 {
	if m.share == 0 {
		return 0
	}
	return tolerance.Cancelled * m.share * n.weight
}

func (m *Matrix) noise(n Node) float64 { return min(m.uncapped(n), tolerance.MostNoise*n.size) }

// spoilt reports whether round-off has left too few digits of node i's diagonal entry to divide by.
func (m *Matrix) spoilt(i int) bool {
	return m.share*m.nodes[i].weight > tolerance.MostGrowth*m.nodes[i].rest.Value
}

// at returns an entry of the Schur complement off the diagonal, cleaned of round-off.
func (m *Matrix) at(i, j int) float64 {
	if i == j {
		return 0
	}
	v := m.schur[place(i, j)].Value
	if v == 0 || math.Abs(v) <= math.Sqrt(m.noise(m.nodes[i]))*math.Sqrt(m.noise(m.nodes[j])) {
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
	if node := m.nodes[i]; node.rest.Value > m.noise(node) {
		m.Products = append(m.Products, [2]int{i, i})
		return node.rest.Value > m.uncapped(node)
	}
	for _, j := range m.left {
		if v := m.at(i, j); v > 0 {
			if v <= math.Sqrt(m.uncapped(m.nodes[i]))*math.Sqrt(m.uncapped(m.nodes[j])) {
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
func (m *Matrix) pivot(p int, d decimal.Sum) {
	start := len(m.terms)
	for _, j := range m.left {
		if v := m.at(p, j); v != 0 {
			m.terms, m.Coefs = append(m.terms, qop.Term{Index: j, Coef: v}), append(m.Coefs, m.schur[place(p, j)])
		}
	}
	row, coefs := m.terms[start:], m.Coefs[start:]
	for k, a := range row {
		i, l := a.Index, coefs[k].Over(d)
		if l.Low != 0 {
			m.share = max(m.share, tolerance.ExactShare)
		}
		m.subtract(&m.nodes[i].rest, l, coefs[k])
		m.nodes[i].weight += l.Value * (l.Value * m.nodes[p].weight)
		m.schur[place(p, i)] = decimal.Sum{}
		for at, b := range row[:k] {
			m.subtract(&m.schur[place(i, b.Index)], l, coefs[at])
		}
	}
	at, _ := slices.BinarySearchFunc(row, p, func(t qop.Term, p int) int { return t.Index - p })
	m.terms, m.Coefs = slices.Insert(m.terms, start+at, qop.Term{Index: p, Coef: d.Value}), slices.Insert(m.Coefs, start+at, d)
	m.Rows = append(m.Rows, slices.Clip(m.terms[start:]))
}

// subtract takes ab from an entry, and notes whether the result needed more than one float.
func (m *Matrix) subtract(entry *decimal.Sum, a, b decimal.Sum) {
	if entry.Plus(a.Negated().Times(b)); m.share == 0 && entry.Low != 0 {
		m.share = tolerance.ExactShare
	}
}

// pivotOnShare pivots on the least share of the kept node's diagonal entry that leaves no negative
// diagonal entry in the block. It finds (k - x - y)^2 + xy, where neither x nor y is a pivot.
func (m *Matrix) pivotOnShare(kept int) bool {
	var share decimal.Sum
	weight := 0.0
	for _, j := range m.left {
		v, node := m.at(kept, j), m.nodes[j]
		if v == 0 {
			continue
		}
		if node.rest.Value <= m.noise(node) || m.spoilt(j) {
			return false
		}
		if l := v / node.rest.Value; l*v > share.Value {
			entry := m.schur[place(kept, j)]
			share, weight = entry.Over(node.rest).Times(entry), l*(l*node.weight)
		}
	}
	if share.Value == 0 || !finite(share.Value) {
		return false
	}
	m.nodes[kept].weight += weight // the share inherits the error of the entry that it came from
	m.pivot(kept, share)
	m.subtract(&m.nodes[kept].rest, decimal.Exact(1), share)
	return true
}
