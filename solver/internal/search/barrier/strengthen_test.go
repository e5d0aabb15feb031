package barrier

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"cliquelab/solver/qop"
)

// switches has three binaries, each with two rows over some of five variables that it turns off or on, with
// M as their coefficient. The variables' ranges come from a row.
func switches(r *rand.Rand, bigM float64) *qop.Model {
	const binaries, n = 3, 8
	m, total := &qop.Model{Variables: make([]qop.Variable, n)}, qop.Row{Lower: 4, Upper: 9}
	for j := range n {
		m.Objective.Linear = append(m.Objective.Linear, qop.Term{Index: j, Coef: float64(r.IntN(15) - 7)})
		if m.Variables[j] = (qop.Variable{Upper: 1, Integer: true}); j >= binaries {
			m.Variables[j] = qop.Variable{Upper: []float64{1, 3, infinity}[r.IntN(3)]}
			m.Objective.Quadratic = append(m.Objective.Quadratic, qop.Product{I: j, J: j, Coef: r.Float64()})
			total.Body.Linear = append(total.Body.Linear, qop.Term{Index: j, Coef: 1})
		}
	}
	for k := range 2 * binaries {
		row, on := qop.Row{Lower: -infinity, Upper: float64(r.IntN(3) / 2)}, float64(r.IntN(2))
		row.Body.Linear, row.Upper = []qop.Term{{Index: k / 2, Coef: (2*on - 1) * bigM}}, row.Upper+on*bigM
		for _, j := range r.Perm(n - binaries)[:1+r.IntN(3)] {
			row.Body.Linear = append(row.Body.Linear, qop.Term{Index: binaries + j, Coef: float64(r.IntN(5) - 1)})
		}
		if r.IntN(2) == 0 {
			row = qop.Row{Body: combine([]qop.Polynomial{row.Body}, []float64{-1}), Lower: -row.Upper, Upper: infinity}
		}
		row.Body.Linear = slices.DeleteFunc(row.Body.Linear, func(t qop.Term) bool { return t.Coef == 0 })
		m.Rows = append(m.Rows, row)
	}
	m.Rows = append(m.Rows, total)
	return m
}

func TestStrengtheningKeepsTheOptimumOverAllBinaries(t *testing.T) {
	changed := 0
	for seed := range uint64(90) {
		m, want := switches(rand.New(rand.NewPCG(seed, 5)), []float64{4, 50, 1e4}[seed%3]), infinity
		for subset := range 8 {
			fixed := *m
			fixed.Variables = slices.Clone(m.Variables)
			for j := range 3 {
				fixed.Variables[j] = qop.Variable{Lower: float64(subset >> j & 1), Upper: float64(subset >> j & 1)}
			}
			want = min(want, solve(t.Context(), t, &fixed).Upper)
		}
		if got := solve(t.Context(), t, m); got.Lower > want+1e-7 || got.Upper != want && !(math.Abs(got.Upper-want) < 1e-5) {
			t.Errorf("seed %d: [%v, %v], want %v", seed, got.Lower, got.Upper, want)
		}
		if len(New(t.Context(), m).p.rows) > len(m.Rows) {
			changed++
		}
	}
	if changed == 0 {
		t.Error("no row was disaggregated")
	}
}

func TestTheRootOfABigMModelIsTight(t *testing.T) {
	got := New(t.Context(), read(t, "minimize 10 a + 20 b + x + y; subject to; x <= 1000000 a; y <= 1000000 b; x + y = 2; binary a, b")).Advance(t.Context(), 1)
	if got.Nodes != 1 || got.Lower < 12-1e-5 || math.Abs(got.Upper-12) > 1e-9 {
		t.Errorf("got %+v, want 12", got)
	}
}

// The best five of the weights x, which sum to 1, have the least variances j, and then the value 1/sum(1/j).
func TestTheRootsDiveMeetsACardinalityRow(t *testing.T) {
	text := "minimize sum(j in 1..60) j x[j]^2; subject to; sum(x) = 1; x[j] <= z[j] for j in 1..60; sum(z) <= 5; binary z"
	if got, want := New(t.Context(), read(t, text)).Advance(t.Context(), 1), 60.0/137; got.Nodes != 1 || !(got.Upper < 1.1*want) || got.Lower > want {
		t.Errorf("[%v, %v] after %d nodes, around %v", got.Lower, got.Upper, got.Nodes, want)
	}
}
