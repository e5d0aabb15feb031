package exercise

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"cliquelab/solver"
	"cliquelab/solver/format"
	"cliquelab/solver/gallery"
)

func fromText(t *testing.T, text string) Variant {
	t.Helper()
	doc, err := format.Read([]byte(text), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	v, err := FromInstance(context.Background(), "", doc.Problem)
	if err != nil {
		t.Fatal(err)
	}
	return stored(t, v)
}

// Vary does not solve, so each variant is solved afresh here.
func TestVariedInstancesAgainstTheSolver(t *testing.T) {
	texts := append(mapped(gallery.All(), func(e gallery.Example) string { return e.Text }),
		"minimize x\nsubject to\n x + y = -1", "maximize 0.1 x*y + z/3 + 7\nsubject to\n x + y <= 3\nbinary z",
		"minimize 1e-6 x^2 - 3e-6 x", "minimize 1e9 x^2 - 1e9 x + t^2 + t\nfree t", "minimize 0\nsubject to\n x = 1",
		`{"n": 3, "objective": [[2, 2, -1], [2, 3, 0.5]], "constraints": [{"linear": [[1, -1], [2, 1], [3, 1]]}]}`)
	for _, text := range texts {
		base := fromText(t, text)
		before, seen := string(encoded(t, base)), map[string]bool{}
		for _, v := range []Variant{base, stored(t, base.Vary(1)), base.Vary(2), base.Vary(3)} {
			seen[v.Asked.Algebra] = true
			result, err := solve(context.Background(), v.Asked.Algebra, solver.Options{})
			if err != nil {
				t.Fatal(err)
			}
			verdict := "equal"
			if result.Equivalence == solver.ProvedGap {
				verdict = "gap"
			}
			expect(t, v, v.Worked.Answer, Right)
			expect(t, v, Answer{"outcome": {string(result.Status)}, "value": {fmt.Sprintf("%.6e", float64(result.Objective))}, "verdict": {verdict}}, Right)
			expect(t, v, Answer{"outcome": {"optimal"}, "value": {"987654"}, "verdict": {verdict}}, Wrong)
			if strings.Contains(v.Asked.Algebra, "#") || len(v.Asked.Fields) != 3 {
				t.Errorf("the question tells too much: %+v", v.Asked)
			}
		}
		if len(seen) < 3 || before != string(encoded(t, base)) {
			t.Errorf("%d variants, or the original has changed:\n%s", len(seen), text)
		}
	}
}

// The pentagon has the value 1/2, and its DNN 1/√5.
func TestInstanceMistakesAreNamed(t *testing.T) {
	pentagon, _ := gallery.Find("pentagon")
	v := fromText(t, pentagon.Text)
	for text, want := range map[string]Status{"0,5": Right, "0.447": "relaxation", "-1/2": "opposite-sign", "1": "optimal-value"} {
		expect(t, v, with(v, "value", text), want)
	}
	expect(t, v, with(v, "verdict", "equal"), "equality-or-gap")
	expect(t, v, Answer{"outcome": {"infeasible"}}, "is-feasible")
}

func TestLongInstanceIsRefused(t *testing.T) {
	p, err := parse("minimize " + strings.Join(mapped(upTo(4000), func(i int) string { return fmt.Sprint("x", i, "^2") }), " + "))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := FromInstance(context.Background(), "", p); err == nil || !strings.Contains(err.Error(), "32 kB") {
		t.Errorf("the error is %v", err)
	}
}
