package solver

import (
	"strings"
	"testing"

	"cliquelab/solver/internal/bracket"
	"cliquelab/solver/internal/claim"
	"cliquelab/solver/internal/subproblem"
)

func TestAContradictionIsReported(t *testing.T) {
	for _, c := range []struct {
		relaxed, hull, best float64
		Exact               bool
		want                string
	}{
		{1, 1, 2, true, "rules promise equal values"},
		{1, 3, 2, false, "CPP value lies beyond the QOP"},
	} {
		whole := subproblem.Outcome{Exact: c.Exact, Etas: bracket.Etas{{One: bracket.Exactly(c.relaxed)}, {One: bracket.Exactly(c.hull)}, {One: bracket.Exactly(c.best)}}}
		if got := (words{}).reason(&Result{}, &claim.Claim{Outcome: whole}); Equivalence(whole.Equivalence()) != Undecided || !strings.Contains(got, c.want) {
			t.Errorf("%+v gives %s: %s", c, Equivalence(whole.Equivalence()), got)
		}
	}
}
