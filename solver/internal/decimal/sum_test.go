package decimal

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"cliquelab/solver/internal/tolerance"
)

func written(rng *rand.Rand) (Sum, *big.Rat) {
	digits := 1 + rng.Int64N(int64(math.Pow10(1+rng.IntN(14)))-1)
	exact, _ := new(big.Rat).SetString(fmt.Sprintf("%de%d", digits, rng.IntN(30)-20))
	v, _ := exact.Float64()
	return Read(v), exact
}

func TestArithmeticFollowsTheDecimals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		a, exactA := written(rng)
		b, exactB := written(rng)
		c, exactC := written(rng)
		got, want := a.Times(b).Over(c), new(big.Rat).Mul(exactA, exactB)
		got.Plus(a)
		want.Add(want.Quo(want, exactC), exactA)
		want.Sub(want, new(big.Rat).SetFloat64(got.Value))
		if low, _ := want.Float64(); math.Abs(low-got.Low) > 1e-30*got.Value || got.Size > 1e-12*got.Value {
			t.Fatalf("%v * %v / %v + the first: %+v, want the low part %g", exactA, exactB, exactC, got, low)
		}
	}
}

func TestSettleTellsZeroFromSmall(t *testing.T) {
	third := 1.0 / 3
	for _, c := range []struct {
		terms []float64
		want  float64
	}{
		{[]float64{0.1, 0.2, -0.3}, 0},
		{[]float64{1e12, -999999999999.99}, 0.01},
		{[]float64{1e15, 0.001, -1e15}, 0.001},
		{[]float64{third, third, third, -1}, 0},
	} {
		var s Sum
		for _, v := range c.terms {
			s.Plus(Read(v))
		}
		if got := s.Settle(tolerance.Cancelled); math.Abs(got-c.want) > 1e-13*c.want {
			t.Errorf("%v: %g, want %g", c.terms, got, c.want)
		}
	}
}
