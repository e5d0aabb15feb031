package solver

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"cliquelab/solver/internal/exact"
)

func TestAValueTinyBesideItsTermsIsProved(t *testing.T) {
	for text, want := range map[string]float64{
		"min (x-10000)^2 + (y-3)^2\nx + y >= 1":              0,
		"min (x-50000)^2 + (y-30000)^2 + 2\nx + y <= 100000": 2,
		"max 7 - (x+y-30000)^2 - (x-y-10000)^2":              7,
	} {
		result := solve(t, parse(t, "far.qop", text), Options{})
		if result.Status != Optimal || !near(result.Bound, want, 1e-6) || !near(result.DNN, want, 1e-6) {
			t.Errorf("%q: %s with the bound %v and the DNN %v, want %v", text, result.Status, result.Bound, result.DNN, want)
		}
	}
}

func TestAFlatRayAcrossCliques(t *testing.T) {
	for text, unbounded := range map[string]bool{
		"min (x-y)^2 - x":             true,
		"max x - (x-2y)^2 - (y-z)^2":  true,
		"min (x-y)^2 + 1e-13 x^2 - x": false,
	} {
		if result := solve(t, parse(t, "flat.qop", text), Options{}); (result.Status == Unbounded) != unbounded {
			t.Errorf("%q is %s", text, result.Status)
		}
	}
}

func TestARayMustKeepEveryConstraint(t *testing.T) {
	for rows, want := range map[string]bool{
		"x - y = 0":       true,
		"x^2 - y^2 = 0":   true,
		"x*y >= 1":        true,
		"x*y <= 1e30":     false,
		"x^2 - 2y^2 = 0":  false,
		"x - 1.0001y = 0": false,
	} {
		p := parse(t, "ray.qop", "min (x-y)^2 - x\n"+rows)
		if got := exact.Escapes(p, []float64{1, 1e9, 1e9}); got != want {
			t.Errorf("under %s: got %v, want %v", rows, got, want)
		}
	}
}

func TestAGapIsAGapInAnyUnit(t *testing.T) {
	for _, unit := range []float64{1e-3, 1e-6, 1e-9} {
		text := fmt.Sprintf("min %g (a^2+b^2+c^2+d^2+f^2 + 2(a*b+b*c+c*d+d*f+f*a))\na+b+c+d+f = 1", unit)
		result := solve(t, parse(t, "cycle.qop", text), Options{})
		if result.Equivalence != ProvedGap || result.Blame == nil || !strings.Contains(result.Reason, "Burer") {
			t.Errorf("in the unit %g: %s. %s", unit, result.Equivalence, result.Reason)
		}
	}
}

func TestASmallGapAboveZero(t *testing.T) {
	result := solve(t, parse(t, "zero.qop", "min 1e-6 (x + y + x*y)\n2x + 2y^2 = 1"), Options{})
	if result.Equivalence != ProvedGap {
		t.Errorf("%s. %s", result.Equivalence, result.Reason)
	}
}

// The LP in the squares is unbounded, but no straight ray from the best point is easy to find.
func TestAnUnboundedDiagonalClique(t *testing.T) {
	result := solve(t, parse(t, "diagonal.qop", `
		min -3a^2 + 2b^2 + 5c^2 + 5d^2 + f^2 - 4g^2 - 2h^2 + 3k^2
		2a^2 + 4b^2 - 2c^2 + d^2 - 2f^2 - 3g^2 - 3h^2 - 2k^2 <= -1
		-3a^2 + 2b^2 - c^2 + 2d^2 + 3f^2 + 4g^2 - 3h^2 <= 2
		-2a^2 + 2b^2 + 4c^2 - d^2 + 5f^2 + 3g^2 + 2h^2 - 2k^2 <= -2
		-3a^2 - 3c^2 + 4d^2 + f^2 + 3g^2 - 3h^2 + k^2 <= 11
		2a^2 + b^2 - 2d^2 + 2f^2 - 3g^2 + 5h^2 + 4k^2 <= 16`), Options{})
	if result.Status != Unbounded {
		t.Errorf("%s: %s", result.Status, result.Message)
	}
}

// The rounded square of x = y/3 is positive definite, so in exact arithmetic it forces x = y = 0.
func TestACertificateNeverContradictsItsResult(t *testing.T) {
	p := parse(t, "rounded.qop", "min -y\n9x^2 - 6x*y + 1.0000000000000002y^2 = 0\ny <= 3")
	result := solve(t, p, Options{})
	wantNear(t, "the objective", result.Objective, -3, 1e-6)
	if _, err := Certify(context.Background(), p, result, Options{}); err == nil || !strings.Contains(err.Error(), "within rounding") {
		t.Errorf("got the error %v", err)
	}
}
