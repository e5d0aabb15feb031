package algebra

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"cliquelab/solver/format/internal/scan"
)

// A listener for names turns the short cut off, and must change nothing else.
func TestPlainTermsReadAsProductsDo(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	term := func() string {
		return pick("", "", "2 ", "0.25 ", "0 ", "3", "1e2 ", ".5 ") + pick("x", "y", "e", "z") +
			pick("", "", "", "^2", "^2", "*y", "*x", "*x", "**2", "^2.0", "*2", "/4", " y")
	}
	sum := func() string {
		text := pick("", "-", "- ") + term()
		for range random.IntN(4) {
			text += pick(" + ", " - ", "-", " − ", "\n  + ", " - - ") + term()
		}
		return text
	}
	for range 3000 {
		text := "variables x y e\nmin " + sum() + "\n" + sum() + pick(" <= 1", " = y", " >= -2", " <=", "^3 = 1") + "\n" + sum() + " <= 4"
		fast := newReader(&scan.Source{Text: []byte(text)}, nil, false).parse()
		slow := newReader(&scan.Source{Text: []byte(text)}, nil, false)
		slow.OnName = func(scan.Token) {}
		slow.parse()
		if !reflect.DeepEqual(fast.Err, slow.Err) || fast.Err == nil && !reflect.DeepEqual([]any{fast.Model, fast.facts}, []any{slow.Model, slow.facts}) {
			t.Fatalf("%q gives %+v (%v), want %+v (%v)", text, fast.Model, fast.Err, slow.Model, slow.Err)
		}
	}
}
