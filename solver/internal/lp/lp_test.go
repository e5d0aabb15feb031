package lp

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"cliquelab/solver/qop"
)

// programme is an LP whose answers are checked by their certificates.
type programme struct {
	a               [][]float64
	c, lower, upper []float64
}

func randomRange(r *rand.Rand) (lower, upper float64) {
	lower = float64(r.IntN(4) - 3)
	upper = lower + float64(r.IntN(7))
	if r.IntN(4) == 0 {
		lower = math.Inf(-1)
	}
	if r.IntN(3) == 0 {
		upper = math.Inf(1)
	}
	return lower, upper
}

func (p *programme) addRow(r *rand.Rand, s *Solver) {
	row, terms := make([]float64, len(p.c)), []qop.Term{}
	for j := range row {
		row[j] = float64((r.IntN(7) - 3) * r.IntN(2))
		terms = append(terms, qop.Term{Index: j, Coef: row[j]})
	}
	lower, upper := randomRange(r)
	p.a, p.lower, p.upper = append(p.a, row), append(p.lower, lower), append(p.upper, upper)
	s.AddRow(terms, lower, upper)
}

func dot(a, b []float64) (sum float64) {
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

// holds checks a point or, with ray, a direction.
func (p *programme) holds(x []float64, ray bool) bool {
	all := append([]float64{}, x...)
	for _, row := range p.a {
		all = append(all, dot(row, x))
	}
	for v, value := range all {
		lower, upper := p.lower[v], p.upper[v]
		if ray {
			lower, upper = lower*1e-30, upper*1e-30
		}
		if value < lower-1e-8 || value > upper+1e-8 {
			return false
		}
	}
	return true
}

// dualValue is the least of c'x + y'(r - Ax) within the bounds.
func (p *programme) dualValue(c, y []float64) (sum float64) {
	cost := append(append([]float64{}, c...), y...)
	for i, row := range p.a {
		for j, v := range row {
			cost[j] -= y[i] * v
		}
	}
	for v, k := range cost {
		if math.Abs(k) > 1e-9 {
			sum += min(k*p.lower[v], k*p.upper[v])
		}
	}
	return sum
}

func (p *programme) certified(s *Solver, status Status) bool {
	switch status {
	case Optimal:
		y, value := make([]float64, len(p.a)), dot(p.c, s.X())
		s.Duals(y)
		return p.holds(s.X(), false) && math.Abs(p.dualValue(p.c, y)-value) < 1e-7
	case Infeasible:
		return p.dualValue(make([]float64, len(p.c)), s.farkas) > 1e-7
	case Unbounded:
		return p.holds(s.X(), false) && p.holds(s.Ray(), true) && dot(p.c, s.Ray()) < -1e-9
	default:
		return false
	}
}

func TestEveryAnswerHasItsCertificate(t *testing.T) {
	var s Solver
	seen := map[Status]int{}
	for seed := range uint64(2000) {
		r := rand.New(rand.NewPCG(seed, 1))
		n, p := 1+r.IntN(20), programme{}
		s.Reset(n)
		for j := range n {
			lower, upper := randomRange(r)
			p.c, p.lower, p.upper = append(p.c, float64(r.IntN(5)-2)), append(p.lower, lower), append(p.upper, upper)
			s.SetBounds(j, lower, upper)
		}
		for range r.IntN(n + 3) {
			p.addRow(r, &s)
		}
		for round := range 8 {
			status := s.Solve(t.Context(), p.c)
			if seen[status]++; !p.certified(&s, status) {
				t.Errorf("seed %d, round %d: status %d is not certified", seed, round, status)
			}
			v := r.IntN(len(p.lower))
			p.lower[v], p.upper[v] = randomRange(r)
			s.SetBounds(v, p.lower[v], p.upper[v])
			switch round {
			case 3:
				p.addRow(r, &s)
			case 5:
				s.refactor(t.Context())
			}
		}
	}
	if min(seen[Optimal], seen[Infeasible], seen[Unbounded]) < 500 {
		t.Errorf("the programmes lack variety: %v", seen)
	}
}

func TestDescendProjectsOnASimplex(t *testing.T) {
	var s Solver
	s.Reset(3)
	s.AddRow([]qop.Term{{Index: 0, Coef: 1}, {Index: 1, Coef: 1}, {Index: 2, Coef: 1}}, 1, 1)
	identity := []qop.Entry{{I: 0, J: 0, Value: 1}, {I: 1, J: 1, Value: 1}, {I: 2, J: 2, Value: 1}}
	// The nearest point to (1, 0.5, -1).
	status := s.Descend(t.Context(), identity, []float64{-2, -1, 2})
	if x := s.X(); status != Optimal || math.Abs(x[0]-0.75)+math.Abs(x[1]-0.25)+math.Abs(x[2]) > 1e-12 {
		t.Errorf("got status %d at %v", status, x)
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var s Solver
	s.Reset(1)
	if status := s.Solve(ctx, []float64{1}); status != Cancelled {
		t.Errorf("got status %d", status)
	}
}

func TestASolveStopsAtItsLimitAndGoesOnLater(t *testing.T) {
	const n = 60
	r, cost := rand.New(rand.NewPCG(1, 3)), make([]float64, n)
	var s Solver
	s.Reset(n)
	for i := range n {
		row := make([]qop.Term, n)
		for j := range row {
			row[j] = qop.Term{Index: j, Coef: r.Float64()}
		}
		s.AddRow(row, 1, math.Inf(1))
		cost[i] = 1 + r.Float64()
	}
	const pivot = 4 * n * n
	s.Work, s.Limit = 0, 2*pivot
	if status := s.Solve(t.Context(), cost); status != Stalled || s.Work > s.Limit+pivot {
		t.Errorf("status %v after %d work, with a limit of %d", status, s.Work, s.Limit)
	}
	if s.Limit = 0; s.Solve(t.Context(), cost) != Optimal {
		t.Error("the solve did not finish without a limit")
	}
}
