package solver

import (
	"fmt"
	"strings"
	"testing"
)

// shares holds ways to say that a variable is a fraction: as a bound, a linear row and a quadratic one.
var shares = []string{"%s = %s\n", "%s - %s*(x + y + z) = 0\n", "%s*w - %s*w = 0\n"}

// thirds has three shares that sum to 1, each written as a third with so many digits.
func thirds(digits int, share string) string {
	third := "0." + strings.Repeat("3", digits)
	text := "minimize x*y - z^2 + w\nsubject to\nx + y + z = 1\nw >= 1\nw <= 2\n"
	for _, name := range []string{"x", "y", "z"} {
		text += fmt.Sprintf(share, name, third)
	}
	return text
}

func TestRoundedDataAreNotInfeasible(t *testing.T) {
	for digits := 6; digits <= 13; digits++ {
		for form, share := range shares {
			for _, check := range []bool{false, true} {
				t.Run(fmt.Sprint(digits, form, check), func(t *testing.T) {
					result := solve(t, parse(t, "thirds.txt", thirds(digits, share)), Options{CrossCheck: check})
					if result.Status != Optimal {
						t.Fatalf("%v: %s", result.Status, result.Message)
					}
					wantNear(t, "the minimum", result.Objective, 1, 2e-6)
				})
			}
		}
	}
}

func TestInfeasibilityWithAMarginIsStillProved(t *testing.T) {
	for _, share := range shares {
		for _, text := range []string{thirds(4, share), strings.ReplaceAll(thirds(8, share), "0.3333", "0.3332")} {
			if result := solve(t, parse(t, "thirds.txt", text), Options{}); result.Status != Infeasible {
				t.Errorf("%s\n%v: %s", text, result.Status, result.Message)
			}
		}
	}
}

// ring is a flow on a ring of six nodes with arcs both ways, each of cost 1. Node 0 supplies a little more than the
// 7 that node 3 takes, so the cost is 21. Every row is multiplied by a factor.
func ring(factor, excess float64) string {
	var cost, rows strings.Builder
	for i := range 6 {
		supply := map[int]float64{0: 7 + excess, 3: -7}[i]
		fmt.Fprintf(&cost, " + f%d + b%[1]d", i)
		fmt.Fprintf(&rows, "%[1]v f%[2]d + %[1]v b%[3]d - %[1]v f%[3]d - %[1]v b%[2]d = %.12[4]g\n", factor, i, (i+5)%6, factor*supply)
	}
	return "min 0" + cost.String() + "\n" + rows.String()
}

// A row's terms grow with a circulation, so a point could meet a relative tolerance by sending flow in circles.
func TestNoPointEarnsItsToleranceByRunningFarOut(t *testing.T) {
	for _, factor := range []float64{1, 1.2345678} {
		for _, excess := range []float64{1e-6, 4e-6} {
			result := solve(t, parse(t, "ring.qop", ring(factor, excess)), Options{})
			if result.Status != Optimal || !near(result.Objective, 21, 1e-5) || !strings.Contains(result.Message, "only within rounding") {
				t.Errorf("factor %v, excess %v: %s", factor, excess, result.Message)
			}
		}
	}
}
