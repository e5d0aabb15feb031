package lp

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"cliquelab/solver/format/internal/scan"
)

// A tab after each sign turns the short cut off, and must change nothing else.
func TestPlainTermsReadAsTokensDo(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	name := func() string { return pick("x1", "x2", "x1", "x2", "y_3", "e1", "z", "sos1", "x1(2)", "st") }
	sum := func(products ...string) (text string) {
		for range 1 + random.IntN(5) {
			text += pick(" +§", " -§", "-§", "\n +§", " +§-") + pick("", "2 ", "0.25 ", "0 ", "3", "2e1 ", "1.\n", "0.30000000000000004 ") + name() +
				strings.ReplaceAll(pick(products...), "?", name())
		}
		return text
	}
	read := func(text, gap string) []any {
		src := &scan.Source{Text: []byte(strings.ReplaceAll(text, "§", gap))}
		p, err := Read(src)
		if err != nil {
			return []any{err}
		}
		return []any{p.Model(), src.Warnings, src.Rounded}
	}
	accepted := 0
	for range 3000 {
		text := "min\n o:" + sum("") + " + [" + sum(" ^2", "^2", " * ?", "*?", " ?", "**2", "^2.0") + " ] / 2\nsubject to\n c:" + sum("", "", " * ?") + " <= 1\nend"
		fast, slow := read(text, " "), read(text, "\t")
		if !reflect.DeepEqual(fast, slow) {
			t.Fatalf("%q gives %+v, want %+v", text, fast, slow)
		}
		if len(fast) > 1 {
			accepted++
		}
	}
	if accepted < 500 {
		t.Errorf("only %d texts were read", accepted)
	}
}
