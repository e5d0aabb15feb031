package number

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

// The quick reading may call a result plain only if it is, and the exact one must agree with big.Rat.
func TestBothReadingsAgreeWithRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	draw := func() (quick, exact Number, want *big.Rat) {
		text := fmt.Sprintf("%de%d", (1+rng.Int64N(int64(math.Pow10(1+rng.IntN(18)))))*(2*rng.Int64N(2)-1), rng.IntN(14)-10)
		v, _ := Parse(text)
		want, _ = new(big.Rat).SetString(text)
		return Written(text, v, nil), Written(text, v, &Exact{ctx: t.Context()}), want
	}
	operations := []struct {
		own   func(a, b Number) Number
		exact func(z, x, y *big.Rat) *big.Rat
	}{{Number.Add, (*big.Rat).Add}, {Number.Sub, (*big.Rat).Sub}, {Number.Mul, (*big.Rat).Mul}, {Number.Div, (*big.Rat).Quo}}
	plain := 0
	for range 20_000 {
		a, exactA, x := draw()
		b, exactB, y := draw()
		op := operations[rng.IntN(len(operations))]
		want, quick := op.exact(new(big.Rat), x, y), op.own(a, b)
		if got := op.own(exactA, exactB).Rat(); got.Cmp(want) != 0 || quick.Plain() && quick.Rat().Cmp(want) != 0 {
			t.Fatalf("%v and %v give %v and %v, want %v", x, y, got, quick, want)
		}
		if quick.Plain() {
			plain++
		}
	}
	if plain < 1000 {
		t.Errorf("only %d results were plain, so most files would be read twice", plain)
	}
}

func TestShortRoundsAsParseFloat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`-?[0-9]{1,17}(\.[0-9]{0,17})?`).Draw(t, "text")
		want, _ := strconv.ParseFloat(text, 64)
		got, size := Short(text)
		if (size > 0 || len(text) <= 14) && (size != len(text) || math.Float64bits(got) != math.Float64bits(want)) {
			t.Fatalf("got %v from %d bytes, want %v", got, size, want)
		}
	})
}
