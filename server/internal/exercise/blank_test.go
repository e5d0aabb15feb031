package exercise

import (
	"math"
	"testing"

	"cliquelab/solver/gallery"
)

func TestABlankPartEarnsNothingAndCostsTheOthersNothing(t *testing.T) {
	eachLevel(t, func(t *testing.T, kind string, level int) {
		for _, v := range variants(t, kind, level)[:6] {
			for name := range v.Worked.Answer {
				answer := with(v, name)
				if !v.IsPartial(answer) {
					continue
				}
				got := GradePartial(t.Context(), v, answer)
				if credit := v.Credit(got, nil); got.Mistake != "left-blank" || got.Short == "" || got.Parts[name] || credit <= 0 || credit >= 1 {
					t.Fatalf("%v is graded %+v, and earns %v", answer, got, credit)
				}
			}
		}
	})
}

func TestPartialAnswersToAnInstance(t *testing.T) {
	pentagon, _ := gallery.Find("pentagon")
	finite, infeasible := fromText(t, pentagon.Text), fromText(t, "minimize x\nsubject to\n x + y = -1")
	for _, c := range []struct {
		v              Variant
		answer         Answer
		mistake, short string
		credit         float64
	}{
		{finite, with(finite, "verdict"), "left-blank", "value = 1/2", 5.0 / 6},
		{finite, Answer{"outcome": {"optimal"}, "value": {"-3"}}, "optimal-value", "value = -3", 1.0 / 6},
		{finite, Answer{"outcome": {"optimal"}, "verdict": {"equal"}}, "left-blank", "has an optimal value; no gap", 1.0 / 6},
		// A refusal here would tell for free that there is no value.
		{infeasible, Answer{"outcome": {"optimal"}}, "left-blank", "has an optimal value", 0},
	} {
		got := GradePartial(t.Context(), c.v, c.answer)
		if !c.v.IsPartial(c.answer) || got.Mistake != c.mistake || got.Short != c.short || math.Abs(c.v.Credit(got, nil)-c.credit) > 1e-12 {
			t.Errorf("%v is graded %+v, and earns %v", c.answer, got, c.v.Credit(got, nil))
		}
	}
}
