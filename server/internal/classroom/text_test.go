package classroom

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"cliquelab/solver/csvcell"
)

func TestTypedCodes(t *testing.T) {
	for _, typed := range []string{"7K10-Q9X1", " 7klo q9xi\n", "７Ｋ１０–Ｑ９Ｘ１"} {
		if code := canonical(typed); code != "7K10Q9X1" || !isCode(code) {
			t.Errorf("%q reads as %q", typed, code)
		}
	}
	for _, code := range []string{"", "7K10Q9X", "7K1UQ9X1", "7K1éQ9X"} {
		if isCode(code) {
			t.Errorf("%q passes as a code", code)
		}
	}
}

func TestFractionsDoNotBecomeDates(t *testing.T) {
	for short, want := range map[string]string{"1/3": "'1/3", "-1/3": "'-1/3", "12": "12", "gap; 1/3": "gap; 1/3"} {
		if got := csvcell.Text(answerCell(short)); got != want {
			t.Errorf("%q gives %q, want %q", short, got, want)
		}
	}
}

func FuzzName(f *testing.F) {
	for _, name := range []string{"Ada  Lovelace", "\u202e=1", "a; \"@b", "e\u200b\u0301", "\xff\r\n+", "می\u200cخواهم"} {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, typed string) {
		name, err := oneLine("The name", typed, longestName)
		if err != nil {
			return
		}
		again, _ := oneLine("The name", name, longestName)
		if again != name || !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl) {
			t.Errorf("%q gives %q, and then %q", typed, name, again)
		}
		for part := range strings.SplitSeq(csvcell.Text(name), ";") {
			if strings.IndexAny(strings.TrimLeft(part, ` "`), "=+-@") == 0 {
				t.Errorf("%q leaves the formula %q", typed, part)
			}
		}
	})
}
