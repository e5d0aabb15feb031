package format_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// Every 0/1 point is tried: just the permutations are feasible, and each has its own cost.
func TestQAPAgreesWithItsDefinition(t *testing.T) {
	const n = 3
	rng := rand.New(rand.NewPCG(3, 3))
	for range 10 {
		var data [2 * n][n]float64
		text := fmt.Sprintln(n)
		for i := range data {
			for j := range n {
				data[i][j] = float64(rng.IntN(12) - 3)
			}
			text += fmt.Sprintln(data[i][0], data[i][1], data[i][2])
		}
		p, feasible := mustRead(t, text, "qap").Problem, 0
		if m := p.Model(); len(m.Rows) != 2*n+n*n*(n-1) || m.Variables[1].Name != "x_1_2" {
			t.Fatal(describe(m))
		}
		for bits := range 1 << (n * n) {
			x, place := make([]float64, p.N), [n]int{}
			for k := range n * n {
				if bits>>k&1 == 1 {
					x[k+1], place[k/n] = 1, k%n
				}
			}
			if checked := p.Check(x); checked.Residual == 0 {
				feasible++
				cost := 0.0
				for k := range n * n {
					cost += data[k/n][k%n] * data[n+place[k/n]][place[k%n]]
				}
				if checked.Objective != cost {
					t.Errorf("%q at %v: got %g, want %g", text, place, checked.Objective, cost)
				}
			}
		}
		if feasible != 6 {
			t.Errorf("%d points are feasible", feasible)
		}
	}
}

func TestQAPRefusals(t *testing.T) {
	checkRefusals(t, "qap", []refusal{
		{"2\n0 1\n1 0\n0 2", "syntax 4:4", "6 of the 8"},
		{"256\n0", "too_large 1:1", "100"},
	})
}

func FuzzQAP(f *testing.F) { fuzzNumeric(f, "qap", "", "2 4\n0 1\n1 0\n\n0 2\n2 0") }
