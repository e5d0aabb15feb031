package simplex

import (
	"math"
	"math/rand/v2"
	"testing"

	"cliquelab/solver/internal/lp"
	"cliquelab/solver/qop"
)

// Cuts come and go and old bases are reloaded, in units up to 1e8 apart. After each change the
// tableau method solves the same LP afresh, in plain units.
func TestAgreesWithTheTableauMethod(t *testing.T) {
	infeasible := 0
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		n := 2 + random.IntN(10)
		s, cost := New(n, nil), make([]float64, n)
		goal := Goal{Cutoff: math.Inf(1), Pivots: 1000}
		for j := range n {
			s.Scale[j], cost[j] = math.Pow(10, 16*random.Float64()-8), float64(random.IntN(7)-3)
			s.Lower[j], s.Upper[j] = -s.Scale[j], s.Scale[j]
			goal.Cost = append(goal.Cost, qop.Term{Index: j, Coef: cost[j] / s.Scale[j]})
		}
		bases := []*Basis{s.Save()}
		for range 8 {
			s.Load(t.Context(), bases[max(0, len(bases)-1-random.IntN(3))])
			for range 1 + random.IntN(4) {
				row := &Row{Lower: float64(random.IntN(5) - 2), Upper: math.Inf(1)}
				if random.IntN(6) == 0 {
					row.Upper = row.Lower
				}
				for _, j := range random.Perm(n)[:1+random.IntN(n)] {
					row.Terms = append(row.Terms, qop.Term{Index: j, Coef: float64((1+random.IntN(3))*(2*random.IntN(2)-1)) / s.Scale[j]})
				}
				s.Add(row)
			}
			got, want := s.Solve(t.Context(), goal).Bound, reference(t, s, cost)
			if got != want && !(got <= want+1e-12 && got >= want-1e-8) {
				t.Fatalf("seed %d: bound %v, optimum %v", seed, got, want)
			}
			if math.IsInf(want, 1) {
				infeasible++
			} else {
				bases = append(bases, s.Save())
			}
		}
	}
	if infeasible < 100 || infeasible > 2000 {
		t.Errorf("%d of 2400 LPs are infeasible, which tests only one outcome", infeasible)
	}
}

func reference(t *testing.T, s *Solver, cost []float64) (value float64) {
	t.Helper()
	var peer lp.Solver
	peer.Reset(s.n)
	for j := range s.n {
		peer.SetBounds(j, -1, 1)
	}
	for _, c := range s.slots[s.n:] {
		var terms []qop.Term
		for _, term := range c.row.Terms {
			terms = append(terms, qop.Term{Index: term.Index, Coef: math.Round(term.Coef * s.Scale[term.Index])})
		}
		peer.AddRow(terms, c.row.Lower, c.row.Upper)
	}
	if peer.Solve(t.Context(), cost) == lp.Infeasible {
		return math.Inf(1)
	}
	for j, x := range peer.X() {
		value += cost[j] * x
	}
	return value
}

func TestAnArtificialBoundProvesNothing(t *testing.T) {
	s := New(2, []*Row{{Terms: []qop.Term{{Index: 0, Coef: 1}, {Index: 1, Coef: -1}}, Lower: 0, Upper: 0}})
	for j := range 2 {
		s.Upper[j], s.Scale[j] = math.Inf(1), 1
	}
	got := s.Solve(t.Context(), Goal{Cost: []qop.Term{{Index: 0, Coef: -1}}, Cutoff: math.Inf(1), Pivots: 10})
	if !math.IsInf(got.Bound, -1) || !got.Confined {
		t.Errorf("got %+v", got)
	}
}
