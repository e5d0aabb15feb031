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
