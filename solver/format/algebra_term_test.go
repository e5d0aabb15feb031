package format

import (
	"math/rand/v2"
	"reflect"
	"testing"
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
		fast := parseAlgebra(&source{text: []byte(text)}, nil)
		slow := &algebraReader{draft: newDraft(&source{text: []byte(text)}, algebraLexicon)}
		slow.onName = func(token) {}
		slow.parse()
		if !reflect.DeepEqual(fast.err, slow.err) || fast.err == nil && !reflect.DeepEqual([]any{fast.model, fast.facts}, []any{slow.model, slow.facts}) {
			t.Fatalf("%q gives %+v (%v), want %+v (%v)", text, fast.model, fast.err, slow.model, slow.err)
		}
	}
}
