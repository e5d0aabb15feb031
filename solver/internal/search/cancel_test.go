package search

import (
	"math"
	"math/rand/v2"
	"testing"

	"cliquelab/solver/internal/search/searchtest"
	"cliquelab/solver/qop"
)

func TestALargeDescentNoticesCancellation(t *testing.T) {
	const n = 400
	r, p := rand.New(rand.NewPCG(1, 9)), empty(n, 0)
	for i := 1; i < n; i++ {
		for j := 1; j <= i; j++ {
			addTo(p, i, j, r.NormFloat64())
		}
	}
	for range n / 4 {
		row := []qop.Term{{Coef: 0}}
		for i := 1; i < n; i++ {
			row = append(row, qop.Term{Index: i, Coef: 0.1 + r.Float64()})
			row[0].Coef -= row[i].Coef
		}
		p.Linear = append(p.Linear, row)
	}
	searchtest.AtRandom(t, 8, 40, func(ctx *searchtest.Countdown) {
		var s Searcher
		ctx.Work = func() int64 { return int64(s.polisher.Work + max(searchWork-s.descent.Left(), 0)%searchWork) }
		if got := s.Minimize(ctx, p, Hint{Bound: math.Inf(-1)}); !math.IsInf(got.Lower, -1) || got.X != nil && !feasible(p, got.X) {
			t.Errorf("got [%g, %g]", got.Lower, got.Upper)
		}
	})
}
