package exact

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"cliquelab/solver/internal/clique"
	"cliquelab/solver/qop"
)

func TestTyped(t *testing.T) {
	tenth := 0.1
	for v, want := range map[float64]string{
		0: "0/1", 0.1: "1/10", -1.0 / 3: "-1/3", 22.0 / 7: "22/7", 1e-20: "1/100000000000000000000",
		0.333333333333333: "<nil>", 0.333333333333: "333333333333/1000000000000",
		math.Pi: "<nil>", math.Sqrt2: "<nil>", tenth * tenth: "<nil>", math.Inf(1): "<nil>", math.MaxFloat64: "<nil>",
	} {
		if got := fmt.Sprint(Typed(v)); got != want {
			t.Errorf("Typed(%v) is %s, want %s", v, got, want)
		}
	}
	for q := int64(1); q <= 200; q++ {
		for p := int64(1); p <= 200; p++ {
			if got := Typed(float64(p) / float64(q)); got != nil && got.Cmp(big.NewRat(p, q)) != 0 {
				t.Fatalf("%d/%d is read as %v", p, q, got)
			}
		}
	}
}

// simplex is a^2 + 2 b^2 on a + b = 1, with the row stated twice.
func simplex() *clique.Problem {
	row := []qop.Term{{Index: 0, Coef: -1}, {Index: 1, Coef: 1}, {Index: 2, Coef: 1}}
	return &clique.Problem{N: 3, Q: []float64{0, 0, 0, 0, 1, 0, 0, 0, 2}, Linear: [][]qop.Term{row, row},
		Free: make([]bool, 3), Integer: make([]bool, 3)}
}

func TestPoint(t *testing.T) {
	optimum, noWork := []float64{1, 0.6666667, 0.3333332}, 0
	for name, c := range map[string]struct {
		p       *clique.Problem
		guide   []float64
		options Options
		want    string
	}{
		"stationary":     {simplex(), optimum, Options{}, "[1/1 2/3 1/3] 2/3"},
		"diagonal":       {simplex(), []float64{1, 0.75, 0.25}, Options{Diagonal: []*big.Rat{1: big.NewRat(2, 3)}}, "[1/1 3/4 1/4] 1/2"},
		"noise":          {simplex(), []float64{1, 1, 1e-7}, Options{}, "[1/1 1/1 0/1] 1/1"},
		"far guide":      {simplex(), []float64{1, 0.9, 0.1}, Options{}, "[] <nil>"},
		"forced zero":    {simplex().WithZeros(2), optimum, Options{}, "[] <nil>"},
		"zero separator": {simplex().WithZeros(0), optimum, Options{}, "[] <nil>"},
		"not a number":   {simplex(), []float64{1, math.NaN(), 0}, Options{}, "[] <nil>"},
		"no work left":   {simplex(), optimum, Options{Work: &noWork}, "[] <nil>"},
	} {
		if got := fmt.Sprint(Point(t.Context(), c.p, c.guide, c.options)); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestLooksRational(t *testing.T) {
	for v, want := range map[float64]bool{
		0: true, 1e-16: true, -1234.0 / 567: true, 0.1 + 0.2: true, 1 << 60: true, 123456.75: true,
		math.Sqrt2: false, -100 * math.Pi: false, 12345678901.0 / 987654323: false,
	} {
		if LooksRational(v) != want {
			t.Errorf("LooksRational(%v) is not %v", v, want)
		}
	}
}
