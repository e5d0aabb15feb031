package matrixform

import (
	"math"
	"strconv"
	"testing"

	"pgregory.net/rapid"
)

func TestShortDecimalRoundsAsParseFloat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`-?[0-9]{1,17}(\.[0-9]{0,17})?`).Draw(t, "text")
		want, _ := strconv.ParseFloat(text, 64)
		got, size := shortDecimal([]byte(text))
		if (size > 0 || len(text) <= 14) && (size != len(text) || math.Float64bits(got) != math.Float64bits(want)) {
			t.Fatalf("got %v from %d bytes, want %v", got, size, want)
		}
	})
}
