package exercise

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver"
	"cliquelab/solver/format"
	"cliquelab/solver/gallery"
)

func TestOnlyARightAnswerEarnsFullCredit(t *testing.T) {
	eachLevel(t, func(t *testing.T, kind string, level int) {
		for _, v := range variants(t, kind, level)[:25] {
			right, wrong := expect(t, v, v.Worked.Answer, Right), expect(t, v, spoiled(v), Wrong)
			if full, part := v.Credit(right, nil), v.Credit(wrong, nil); full != 1 || !(part >= 0 && part < 1) {
				t.Fatalf("a right answer earns %v, and %+v earns %v", full, wrong, part)
			}
			if wrong.Field != "" && wrong.Parts[wrong.Field] {
				t.Fatalf("the part that is blamed has a tick: %+v", wrong)
			}
		}
	})
}

func TestCreditOfParts(t *testing.T) {
	pentagon, _ := gallery.Find("pentagon")
	v := fromText(t, pentagon.Text)
	var earlier []Verdict
	for _, c := range []struct {
		answer Answer
		credit float64
	}{
		{Answer{"outcome": {"infeasible"}}, 0},
		{with(v, "verdict", "equal"), (0.125 + 1) / 1.5}, // The outcome is a second try among three.
		{v.Worked.Answer, (0.125 + 1) / 1.5},             // The verdict is the one option left.
	} {
		verdict := Grade(context.Background(), v, c.answer)
		if got := v.Credit(verdict, earlier); got != c.credit {
			t.Errorf("%v earns %v, want %v", c.answer, got, c.credit)
		}
		earlier = append(earlier, verdict)
	}
}

// A curve's values are those of the leaf with its separator fixed, which the solver finds in its own way.
func TestCurvesAgainstTheSolver(t *testing.T) {
	optimum := func(algebra string) *solver.Result {
		result, err := solve(context.Background(), algebra, solver.Options{})
		if err != nil || result.Status != solver.Optimal {
			t.Fatalf("%v, %+v for\n%s", err, result, algebra)
		}
		return result
	}
	for level := 1; level <= Levels; level++ {
		for _, v := range variants(t, "curve", level)[:12] {
			var y, k string
			if _, err := fmt.Sscanf(v.Asked.Prompt[0], "All variables are nonnegative. The terms with %1s form a leaf, with the separator %1s", &y, &k); err != nil {
				t.Fatal(err)
			}
			lines := strings.Split(v.Asked.Algebra, "\n") // The parent's terms are on line 1.
			phi := func(at float64) float64 {
				return float64(optimum(fmt.Sprintf("minimize %s\nsubject to\n%s\n%s = %v", lines[2], lines[4], k, at)).Objective)
			}
			for _, f := range v.Asked.Fields {
				want := float(v.Key.Numbers[f.Name].Value)
				got, at := math.NaN(), 0.0
				switch n, _ := fmt.Sscanf(f.Label, "The value φ(%f)", &at); {
				case n == 1:
					got = phi(at)
				case f.Name == "value":
					got = float64(optimum(v.Asked.Algebra).Objective)
				case f.Name == "best":
					got = optimum(v.Asked.Algebra).X.Get(k)
				default:
					// Between two pieces the second difference changes.
					bend := func(from float64) float64 { return phi(from) - 2*phi(from+0.25) + phi(from+0.5) }
					if f.Name == "kink" && bend(want-0.25) < -0.01 || math.Abs(bend(want-0.5)-bend(want)) > 0.01 {
						got = want
					}
				}
				if !(math.Abs(got-want) <= 1e-4*max(1, math.Abs(want))) {
					t.Errorf("%s is %v, and by the solver %v:\n%s", f.Label, want, got, v.Asked.Algebra)
				}
			}
		}
	}
}

func TestWorkedSolutionNamesEachValue(t *testing.T) {
	pentagon, _ := gallery.Find("pentagon")
	base := fromText(t, pentagon.Text)
	for _, v := range []Variant{base, base.Vary(1)} {
		p, err := parse(v.Asked.Algebra)
		if err != nil {
			t.Fatal(err)
		}
		shift := p.Model().Objective.Constant
		scale := 2 * (float(v.Key.Numbers["value"].Value) - shift)
		text := strings.Join(v.Worked.Steps, " ")
		for _, want := range []string{
			"A minimiser is ", " = 1/2", "is " + v.Worked.Answer["value"][0] + ". That is the optimal value of the QOP",
			fmt.Sprintf("The value of the DNN relaxation is %.3f", math.Floor(1000*(scale/math.Sqrt(5)+shift))/1000),
		} {
			if !strings.Contains(text, want) || strings.Contains(text, " f ") {
				t.Errorf("want %q, and no f, in: %s", want, text)
			}
		}
	}
}

func TestParametersTakeTheValuesOfTheirRange(t *testing.T) {
	for declaration, want := range map[string]string{
		"2":                      "2",
		"1/3":                    "1/3",
		"2 in 1..4":              "1 2 3 4",
		"0 in [0, 0.3] step 0.1": "0 0.1 0.2 0.3",
		"1 in [1, 2] step 0.4":   "1 1.4 1.8",
		"1 in [-1, 2]":           "-0.5 -1 0 0.5 1 1.5 2",
	} {
		doc, err := format.Read([]byte("param w = "+declaration+"\nminimize x^2 + w*x"), format.Options{Filename: "a.qop"})
		if err != nil {
			t.Fatal(err)
		}
		got := mapped(choices(doc.Parameters, MostVariants, newRandom(1, "")), func(c map[string]string) string { return c["w"] })
		if slices.Sort(got); strings.Join(got, " ") != want {
			t.Errorf("%s takes %v, want %s", declaration, got, want)
		}
	}
}
