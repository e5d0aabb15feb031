package format_test

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

// spellings returns the groups of testdata/notation.txt, each with its plain text first.
func spellings(t testing.TB) (groups [][]string) {
	data, err := os.ReadFile("testdata/notation.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, group := range strings.Split(string(data), "\n=== ")[1:] {
		groups = append(groups, strings.Split(group, "\n--- "))
	}
	return groups
}

// meaning describes a model whatever the order of its variables and the brackets of their names.
func meaning(m *qop.Model) string {
	unbracket := strings.NewReplacer("[", "", "]", "", "(", "", ")", "", "_", "", ",", "")
	name := func(i int) string { return unbracket.Replace(m.Variables[i].Name) }
	polynomial := func(p qop.Polynomial) string {
		terms := []string{fmt.Sprintf("%.12g", p.Constant)}
		for _, t := range p.Linear {
			terms = append(terms, fmt.Sprintf("%s:%.12g", name(t.Index), t.Coef))
		}
		for _, t := range p.Quadratic {
			terms = append(terms, fmt.Sprintf("%s*%s:%.12g", min(name(t.I), name(t.J)), max(name(t.I), name(t.J)), t.Coef))
		}
		slices.Sort(terms)
		return strings.Join(terms, " ")
	}
	parts := []string{fmt.Sprint(" maximise ", m.Maximize, " ", polynomial(m.Objective))}
	for _, r := range m.Rows {
		parts = append(parts, fmt.Sprintf("%s: %s [%.12g,%.12g]", unbracket.Replace(r.Name), polynomial(r.Body), r.Lower, r.Upper))
	}
	for i, v := range m.Variables {
		parts = append(parts, fmt.Sprintf("%s [%.12g,%.12g] %t %t", name(i), v.Lower, v.Upper, v.Integer, v.SemiContinuous && (v.Lower > 0 || v.Upper < 0)))
	}
	slices.Sort(parts)
	return strings.Join(parts, "; ")
}

func checkTypeset(t *testing.T, text string) {
	t.Helper()
	math, err := format.Typeset([]byte(text), format.Options{})
	if err == nil {
		err = xml.Unmarshal([]byte(math), new(struct{}))
	}
	if err != nil {
		t.Errorf("%s\nis typeset as %s: %v", text, math, err)
	}
}

func TestEverySpellingGivesItsModel(t *testing.T) {
	for _, group := range spellings(t) {
		want := meaning(mustRead(t, group[0], "qop").Problem.Model())
		for _, text := range group {
			doc, err := format.Read([]byte(text), format.Options{})
			if err != nil {
				t.Errorf("%s\n%v", text, err)
				continue
			}
			if got := meaning(doc.Problem.Model()); got != want {
				t.Errorf("%s\n got %s\nwant %s", text, got, want)
			}
			checkTypeset(t, text)
			outline, err := format.ReadOutline([]byte(text), format.Options{})
			if err != nil || meaning(outline.Problem.Model()) != want || outline.Expanded != (text != group[0]) {
				t.Errorf("%s\nhas the outline %+v, %v", text, outline, err)
			}
		}
	}
}

func TestOurLaTeXReadsBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 300 {
		p, err := qop.Lift(randomModel(rng))
		if err != nil {
			t.Fatal(err)
		}
		// A row in one variable reads back as a bound, unless it has a name.
		m := p.Model()
		for k := range m.Rows {
			m.Rows[k].Name = cmp.Or(m.Rows[k].Name, "row")
		}
		file := exported(t, p, "latex")
		doc, err := format.Read([]byte(file), format.Options{})
		if err != nil {
			t.Fatalf("%s\n%v", file, err)
		}
		if got, want := meaning(doc.Problem.Model()), meaning(m); got != want {
			t.Fatalf("%s\n got %s\nwant %s", file, got, want)
		}
	}
}

func TestNotationRefusals(t *testing.T) {
	checkRefusals(t, "qop", []refusal{
		{"min sum(i in 1..n) x[i]", "invalid 1:17", `"n" has no value`},
		{"min sum(i in 1..3) x[i]^2 - x[i]", "invalid 1:31", "only the product"},
		{"min x'Qx", "invalid 1:6", "Q is used as a vector or a matrix"},
		{"min x'x", "invalid 1:6", "length of the vector"},
		{"c = [1 2]\nmin sum(i in 1..3) c[i] x[i]", "invalid 2:20", "(at i = 3)"},
		{"var x[1..3]\nmin sum(i in 1..3) x[i] x[i+1]", "invalid 2:25", "there is no x[4]"},
		{"A = [1 2; 3 4]\nb = [1 2 3]\nmin sum(x)\nAx = b", "invalid 4:4", "same size"},
		{"A = [1 2; 3]\nmin x", "invalid 1:5", "part of a matrix"},
		{"c = [1 2]\nmin c'x + x[3]", "invalid 2:7", "must have length 2"},
		{"n = 2\nmin ||x||", "unsupported 2:1", "its square"},
		{"n = 2\nmin ||x||_1", "unsupported 2:5", "Euclidean"},
		{"param a = b\nparam b = a\nmin a x", "invalid 2:11", "itself"},
		{`\min \int x`, "unsupported 1:6", `\int`},
		{`\min \prod_{i=1}^3 x_i`, "unsupported 1:6", "product over"},
		{"min sum(i in 1..1e9) x[i]", "too_large 1:15", "steps"},
		{"min sum(i in 1..3) x[i]^3", "unsupported 1:24", "degree 3"},
		{"min sum(i in 1..3 x[i]", "syntax 1:19", "closes"},
		{"minimize a\nsubject to\n  a + $ = 1", "syntax 3:7", `"$" is not expected`},
	})
}

func TestPlainTextsKeepTheirMeaning(t *testing.T) {
	checkReadings(t, "qop", []reading{
		{"a = 2\nmin a*x", "min +1a*x; a [2,2]", ""},
		{"min const + x\nconst x = 2", "min +1const +1x; : +1const*x [2,2]", ""},
		{"min x_i + x[j] + y'", "min +1x_i +1x[j] +1y'", ""},
	})
}

func TestParameters(t *testing.T) {
	const text = "param α = 1/2 in [0, 2] step 0.1 # a remark\nn = 2\nparam twice = 2n\nmin sum(i in 1..n) α/i x[i]"
	list := mustRead(t, text, "").Parameters
	if len(list) != 2 || text[list[0].Start:list[0].End] != "1/2" || *list[0].Max != 2 || *list[0].Step != 0.1 || list[0].Integer || !list[1].Integer || list[1].Line != 2 {
		t.Fatalf("got %+v", list)
	}
	changed, err := format.WithParameters([]byte(text), map[string]string{"α": "-1/7", "n": "3"})
	if err != nil {
		t.Fatal(err)
	}
	if got := exactly(mustRead(t, string(changed), "").Problem); got != "-1/7 -1/14 -1/21" {
		t.Errorf("%s gives %s", changed, got)
	}
	for name, value := range map[string]string{"twice": "1", "x": "1", "n": "2\nmax y"} {
		if _, err := format.WithParameters([]byte(text), map[string]string{name: value}); errorCode(err) != format.CodeInvalid {
			t.Errorf("%s = %q gives %v", name, value, err)
		}
	}
}

func TestTypesetShowsSumsAndSigns(t *testing.T) {
	math, err := format.Typeset([]byte("min sum(i in 1..2) x[i] + \"<b>\"\nfree \"<b>\""), format.Options{})
	text := regexp.MustCompile(`<[^>]*>`).ReplaceAllString(math, "")
	if want := "minimize∑i=12xi+&lt;b&gt;subject tox1,x2≥0&lt;b&gt;∈ℝ"; err != nil || text != want {
		t.Errorf("got %s, %v; want %s", text, err, want)
	}
}

func FuzzNotation(f *testing.F) {
	for _, text := range slices.Concat(spellings(f)...) {
		f.Add(text)
	}
	f.Fuzz(checkAnyText)
}

// checkAnyText requires an *Error, or a problem that can be typeset and written.
func checkAnyText(t *testing.T, text string) {
	limits := format.Options{Format: "qop", MaxVariables: 300}
	doc, err := format.Read([]byte(text), limits)
	if err != nil {
		if e, ok := errors.AsType[*format.Error](err); !ok || e.Code == "" || strings.Contains(e.Message, "%!") && !strings.Contains(text, "%") {
			t.Fatalf("%#v", err)
		}
		return
	}
	if exact := doc.Problem.Rational(); len(exact.Rows) != len(doc.Problem.Model().Rows) {
		t.Fatal("the exact model has other rows")
	}
	if _, err := format.Typeset([]byte(text), limits); err != nil {
		t.Fatal(err)
	}
	checkRoundTrip(t, doc.Problem, "qop")
}

// Pieces of the spellings are cut out and moved about, which reaches deeper than random bytes do.
func TestSplicedSpellingsFailCleanly(t *testing.T) {
	rng, texts := rand.New(rand.NewPCG(9, 10)), slices.Concat(spellings(t)...)
	cut := func() (before, piece, after string) {
		text := []rune(texts[rng.IntN(len(texts))])
		from := rng.IntN(len(text))
		to := min(len(text), from+rng.IntN(1+rng.IntN(16)))
		return string(text[:from]), string(text[from:to]), string(text[to:])
	}
	for range 1500 {
		before, _, after := cut()
		_, piece, _ := cut()
		func() {
			defer func() {
				if cause := recover(); cause != nil {
					t.Errorf("%q: %v\n%s", before+piece+after, cause, debug.Stack())
				}
			}()
			checkAnyText(t, before+piece+after)
		}()
	}
}
