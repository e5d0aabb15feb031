package prove

import (
	"math/big"
	"slices"

	"cliquelab/solver/internal/exact"
)

// squares writes a dense symmetric matrix as a positive combination of rr' over rows r, plus
// nonnegative entries. Every step is an identity, so the greedy order decides only whether a way is
// found. A PSD matrix always has one.
type squares struct {
	a    [][]*big.Rat
	free func(node int) bool
	left []int

	rows        []square
	nonnegative []entry
}

// square is weight (form'x)².
type square struct {
	weight *big.Rat
	form   vector
}

func newSquares(n int, m []entry, free func(int) bool) *squares {
	s := &squares{free: free}
	for i := range n {
		s.a, s.left = append(s.a, make([]*big.Rat, n)), append(s.left, i)
	}
	for _, e := range m {
		s.a[e.i][e.j] = add(s.a[e.i][e.j], e.value)
		s.a[e.j][e.i] = s.a[e.i][e.j]
	}
	return s
}

// eliminate removes every node but kept, whose diagonal entry may be left with either sign.
func (s *squares) eliminate(kept int) bool {
	for {
		best, bestRank := none, 0
		for _, i := range s.left {
			if i == kept {
				continue
			}
			if sign(s.a[i][i]) < 0 || exact.Bits(s.a[i][i]) > maxSplitBits {
				return false
			}
			if rank := s.rank(i); rank > bestRank {
				best, bestRank = i, rank
			}
		}
		if best == none {
			return !slices.ContainsFunc(s.left, func(i int) bool { return i != kept })
		}
		if bestRank == nonnegativeRow {
			for _, j := range s.left {
				if s.a[best][j] != nil {
					s.nonnegative = append(s.nonnegative, entry{best, j, s.a[best][j]})
				}
			}
		} else {
			s.pivot(best, s.a[best][best])
		}
		s.left = slices.DeleteFunc(s.left, func(i int) bool { return i == best })
	}
}

// The ranks of a node as the next to go.
const (
	anyPivot = iota + 1
	nonpositiveRow
	nonnegativeRow
)

func (s *squares) rank(i int) int {
	positive, harmless := false, true
	for _, j := range s.left {
		if v := s.a[i][j]; j != i && v != nil {
			positive = positive || v.Sign() > 0
			harmless = harmless && v.Sign() > 0 && !s.free(i) && !s.free(j)
		}
	}
	switch {
	case harmless:
		return nonnegativeRow
	case s.a[i][i] == nil:
		return 0
	case positive:
		return anyPivot
	}
	return nonpositiveRow
}

// pivot subtracts rr'/d, where r is row p with d on the diagonal.
func (s *squares) pivot(p int, d *big.Rat) {
	r := make([]*big.Rat, len(s.a))
	for _, j := range s.left {
		r[j] = s.a[p][j]
	}
	r[p] = d
	for _, i := range s.left {
		addScaled(s.a[i], neg(quo(r[i], d)), r)
	}
	s.rows = append(s.rows, square{quo(one, d), sparse(r)})
}

// pivotOnShare pivots on the least share of node k's diagonal entry that leaves no other diagonal
// entry negative. That finds (k - x - y)² + xy, where neither x nor y is a pivot.
func (s *squares) pivotOnShare(k int) bool {
	var share *big.Rat
	for j, v := range s.a[k] {
		if j == k || v == nil {
			continue
		}
		if sign(s.a[j][j]) <= 0 {
			return false
		}
		if need := quo(mul(v, v), s.a[j][j]); sign(sub(need, share)) > 0 {
			share = need
		}
	}
	if share != nil {
		s.pivot(k, share)
	}
	return share != nil
}
