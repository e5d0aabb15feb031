package coupled

import (
	"context"
	"slices"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/rules"
	"cliquelab/solver/qop"
)

// holding returns the exactness rules that can be read off sparse data; package rules states them.
func (m *model) holding(ctx context.Context, blocks [][]int) rules.Set {
	var set rules.Set
	if !slices.ContainsFunc(blocks, m.beyondSmall) {
		set |= rules.Small
	}
	for i, integer := range m.integer {
		if integer && !m.zero[i] {
			return set
		}
	}
	if len(m.products) > 0 {
		return set
	}

	// A linear equality has cross terms once it is squared, unless it names one node.
	diagonal := !slices.ContainsFunc(m.linear, func(terms []qop.Term) bool { return len(terms) > 1 })
	sign, convex := diagonal, true
	for _, q := range append(slices.Clip(m.quadratic), row{m.objective, true}) {
		for _, e := range q.matrix {
			if e.I != e.J {
				diagonal, sign = false, sign && q.inequality && e.Value < 0
			}
		}
		convex = convex && q.inequality && semidefinite(ctx, q.matrix)
	}
	for rule, holds := range map[rules.Set]bool{rules.LP: diagonal, rules.Sign: sign, rules.Convex: convex} {
		if holds {
			set |= rule
		}
	}
	return set
}

// beyondSmall reports whether a block has more nonnegative nodes than Theorem 3.1 allows.
func (m *model) beyondSmall(block []int) bool {
	signed := 0
	for _, i := range block {
		if !m.free[i] {
			signed++
		}
	}
	return signed > 4
}

// semidefinite reports whether the matrix without the separator's row and column has been shown PSD,
// up to round-off in its diagonal.
func semidefinite(ctx context.Context, matrix []qop.Entry) bool {
	local := map[int]int{}
	for _, e := range matrix {
		if e.I == e.J && e.I != 0 {
			if e.Value < 0 {
				return false
			}
			local[e.I] = len(local) + 1
		}
	}
	g := make(linalg.Graph, len(local)+1)
	var positions [][2]int32
	var values []float64
	for _, e := range matrix {
		i, j := local[e.I], local[e.J]
		switch {
		case e.I == 0:
			continue
		case i == 0 || j == 0:
			return false
		case i == j:
			e.Value *= 1 + 100*epsilon
		}
		g.Join(i, j)
		positions, values = append(positions, [2]int32{int32(i), int32(j)}), append(values, e.Value)
	}
	order, _ := g.MinimumDegree(ctx, len(g))
	if order == nil {
		return false
	}
	place := make([]int32, len(order))
	for turn, v := range order {
		place[v] = int32(turn)
	}
	s := linalg.NewSparseLDL(place, append(positions, [2]int32{}))
	if s == nil {
		return false
	}
	s.Values[copy(s.Values, values)] = 1
	definite := true
	return s.Factor(ctx, func(_ int32, pivot, _ float64) float64 {
		definite = definite && pivot > 0
		return pivot
	}) && definite
}
