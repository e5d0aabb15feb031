package coupled

import (
	"context"

	"cliquelab/solver/internal/linalg"
	"cliquelab/solver/internal/tolerance"
	"cliquelab/solver/qop"
)

// semidefinite reports whether a matrix with no entry at the separator has been shown PSD, up to
// rounding in its diagonal.
func semidefinite(ctx context.Context, matrix []qop.Entry) bool {
	local := map[int]int{}
	for _, e := range matrix {
		if e.I == e.J {
			if e.Value < 0 {
				return false
			}
			local[e.I] = len(local) + 1
		}
	}
	g := make(linalg.Graph, len(local)+1)
	var positions [][2]int32
	var values []float64
	for k, e := range matrix {
		i, j := local[e.I], local[e.J]
		switch {
		case i == 0 || j == 0 || linalg.Cancelled(ctx, k):
			return false
		case i == j:
			e.Value *= 1 + tolerance.Cancelled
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
