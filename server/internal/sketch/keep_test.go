package sketch

import (
	"math"
	"strings"
	"testing"
)

func analysed(t *testing.T, text string, recent ...Drawn) *Analysis {
	t.Helper()
	a, err := Analyse(t.Context(), Source{Text: text}, recent...)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestCompletingKeepsTheValue(t *testing.T) {
	const cycle = "min a^2 + b^2 + c^2 - a - a*b - b*c - c"
	for text, want := range map[string]float64{
		cycle:                     -1,
		cycle + " # ring\nfree b": -1,
		"max a + a*b + b*c + c - a^2 - b^2 - c^2 + 4\n":         5,
		"min a^2 + b^2 + c^2 + a + a*b + b*c + c\nfree a, b, c": -1,
	} {
		for _, edit := range []Edit{{Op: "extend"}, {Op: "make_clique", Nodes: []string{"1", "a", "b", "c"}}} {
			after := edited(t, text, edit).Text
			if _, result := solved(t, after); math.Abs(float64(result.Objective)-want) > 1e-6 {
				t.Errorf("%q has the value %v, want %v", after, result.Objective, want)
			}
			if a := analysed(t, after); a.Class != "block-clique" || len(a.Fill) > 0 {
				t.Errorf("%q is %s", after, a.Class)
			}
			if again := edited(t, after, edit).Text; again != after {
				t.Errorf("completing twice gives %q", again)
			}
		}
	}
}

func TestZeroTermsAreEdges(t *testing.T) {
	const full = "min a + a*b + b*c + c + 0 a*c + 0 b"
	for edit, want := range map[string]string{
		`{"op":"set_coefficient","nodes":["a","c"],"value":2}`: "min a + a*b + b*c + c + 2 a*c + 0 b",
		`{"op":"add_edge","nodes":["1","b"]}`:                  "min a + a*b + b*c + c + 0 a*c + b",
	} {
		if got := edited(t, full, editsOf(t, edit)...).Text; got != want {
			t.Errorf("%s: %q", edit, got)
		}
	}
	if got := edited(t, full, Edit{Op: "delete_edge", Nodes: []string{"a", "c"}}).Text; analysed(t, got).Class != "chordal" {
		t.Errorf("deleting a zero edge leaves %q", got)
	}
	if got := edited(t, "min a + a*b + b*c + c + a*c + 0 b", Edit{Op: "delete_edge", Nodes: []string{"1", "a"}}).Text; analysed(t, got).Class != "chordal" {
		t.Errorf("a zero edge went with another: %q", got)
	}
	filled := edited(t, full, Edit{Op: "fill", Kind: "convex"}).Text
	if edges, _ := solved(t, filled); len(edges) != 6 || strings.Contains(filled, " 0 ") {
		t.Errorf("filled: %q", filled)
	}
	if a := analysed(t, "min a*b + b*c + 0 a*c"); len(a.CutNodes) != 1 {
		t.Errorf("a zero term between two blocks joined them: %+v", a)
	}
}

func TestDrawingOnlyAddsText(t *testing.T) {
	for text, want := range map[string]string{
		"minimize\n    3x^2  -x\n\n  + y*x # mine\n\ns.t. z + y = 1\n": "minimize\n    3x^2  -x\n\n  + y*x # mine\n  + x*a + x*b + a*b\n\ns.t. z + y = 1\n",
		"min y^2+x+x*y s.t. y <= 1":                                    "min y^2+x+x*y + x*a + x*b + a*b s.t. y <= 1",
	} {
		if got := edited(t, text, Edit{Op: "attach_clique", Node: "x", Count: 2}).Text; got != want {
			t.Errorf("\n got %q\nwant %q", got, want)
		}
	}
}

func TestTheEdgeThatClosesACycleIsBlamed(t *testing.T) {
	for _, text := range []string{"min a*b\na + b = 2\nu + v = b\n", "min a^2\na + b = 1\nu + v = 1\n"} {
		after := edited(t, text, Edit{Op: "add_edge", Nodes: []string{"a", "u"}}).Text
		later := edited(t, after, Edit{Op: "attach_clique", Node: "v", Count: 1}).Text
		for _, a := range []*Analysis{analysed(t, after), analysed(t, later, Drawn{{"a", "u"}}, Drawn{{"v", "c"}, {"gone", ""}})} {
			if len(a.Merges) != 1 || !strings.HasPrefix(a.Merges[0].Text, "The term a*u") || a.Merges[0].Line != 1 {
				t.Fatalf("%q: %+v", after, a.Merges)
			}
			if mended := edited(t, after, a.Merges[0].Remedy).Text; analysed(t, mended).Class != "block-clique" {
				t.Errorf("the remedy leaves %q", mended)
			}
		}
	}
	a := analysed(t, "min a*b + b*c + c*d\na = d", Drawn{{"a", "d"}})
	if len(a.Merges) != 1 || !strings.HasPrefix(a.Merges[0].Text, "The constraint a = d") {
		t.Errorf("a new constraint: %+v", a.Merges)
	}
}

func TestFreeMakesABoundCount(t *testing.T) {
	for text, want := range map[string]float64{"min (x+1)^2 # no line end": 0, "min x\nx >= -5\n": -5, "min \"free\"\n-2 <= \"free\" <= 1": -2} {
		s, err := open(t.Context(), Source{Text: text})
		if err != nil {
			t.Fatal(err)
		}
		after := edited(t, text, Edit{Op: "free", Nodes: s.names()}).Text
		if _, result := solved(t, after); math.Abs(float64(result.Objective)-want) > 1e-6 || !strings.HasPrefix(after, text) {
			t.Errorf("%q has the value %v, want %v", after, result.Objective, want)
		}
	}
}
