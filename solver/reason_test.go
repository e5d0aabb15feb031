package solver

import (
	"slices"
	"strings"
	"testing"
)

func TestReasonAndBlame(t *testing.T) {
	for _, c := range []struct {
		file, reason string
		blamed       bool
	}{
		{"four-cliques.json", "cover every clique", false},
		{"cycle-5.json", "Burer's theorem, but the DNN's optimal matrix is not completely positive", true},
		{"cpp-gap.json", "the CPP equals the DNN, but a mixture", true},
		{"hidden-ray.json", "follow a ray", true},
		{"infeasible-root.json", "infeasible", false},
	} {
		result := solve(t, readCase(t, c.file), Options{})
		if !strings.Contains(result.Reason, c.reason) || (result.Blame != nil) != c.blamed || c.blamed && result.Cliques[*result.Blame].Reason == "" {
			t.Errorf("%s: blame %v, because: %s", c.file, result.Blame, result.Reason)
		}
	}
}

func TestBlamePassesAGapThatIsInherited(t *testing.T) {
	// The clique of u has a gap too, but lies behind a separator that is best at 0.
	result := solve(t, parse(t, "below.qop", `minimize k^2 + y^2 + 100 m^2 + 9 u^2
subject to
k = 1 + m
3 k*y - y^2 - 2 k^2 <= 0
1.5 k^2 - k*y <= 0
3 m*u - u^2 - 2 m^2 <= 0
1.5 m^2 - m*u <= 0`), Options{})
	wantNear(t, "the objective", result.Objective, 5, 1e-6)
	root := result.Cliques[len(result.Cliques)-1]
	if !strings.HasPrefix(result.Reason, "At clique {k, y}") || !strings.Contains(root.Reason, "inherits the gap of clique {k, y}") {
		t.Errorf("the whole says %q, and the root %q", result.Reason, root.Reason)
	}
}

func TestCrossCheckComputesEachValueByItself(t *testing.T) {
	for _, row := range table(t, "expected.tsv") {
		if !slices.Contains([]string{"four-cliques.json", "cycle-5.json", "cpp-gap.json", "ties.json", "small-tree-12-1.json", "forced-zero.json", "disconnected.json"}, row["file"]) {
			continue
		}
		t.Run(row["file"], func(t *testing.T) {
			result := solve(t, readCase(t, row["file"]), Options{CrossCheck: true})
			if result.Status != Optimal || string(result.Equivalence) != row["equivalence"] {
				t.Errorf("got %s and %s: %s", result.Status, result.Equivalence, result.Reason)
			}
			wantNear(t, "qop", result.Bound, number(t, row["qop"]), 1e-6)
			wantNear(t, "dnn", result.DNN, number(t, row["dnn"]), 1e-6)
			wantNear(t, "cpp from above", result.CPP.Upper, number(t, row["cpp"]), 1e-6)
			wantNear(t, "cpp from below", result.CPP.Lower, number(t, row["cpp"]), 1e-6)
			if result.Methods.CPP != "column generation" || strings.Contains(result.Methods.QOP, "DNN") {
				t.Errorf("the methods are %+v", result.Methods)
			}
		})
	}
}
