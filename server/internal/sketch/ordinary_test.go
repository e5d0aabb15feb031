package sketch

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver"
	"cliquelab/solver/format"
)

const threeCliques = "minimize a + b + a*b + b*c + b*d + c*d + d*f + d*g + f*g\n"

func afterEdits(t *testing.T, text string, edits ...Edit) (string, *solver.Result) {
	t.Helper()
	edited, err := Apply(t.Context(), Source{Filename: "s.qop", Text: text}, edits)
	if err != nil {
		t.Fatal(err)
	}
	document, err := format.Read([]byte(edited.Text), format.Options{Format: "qop"})
	if err != nil {
		t.Fatal(err)
	}
	result, err := solver.Solve(t.Context(), document.Problem, solver.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return edited.Text, result
}

func TestOrdinaryDataKeepTheTree(t *testing.T) {
	for kind, mark := range map[string]string{"box": "0 <= g <= 1", "binary": "binary f, g"} {
		for seed := range int64(3) {
			fill := Edit{Op: "fill", Kind: kind, Seed: seed}
			text, result := afterEdits(t, threeCliques, fill)
			if !strings.Contains(text, mark) || len(result.Bags) != 3 || result.Status != solver.Optimal || result.Objective >= 0 {
				t.Fatalf("%s\nis %s at %v, in %d bags", text, result.Status, result.Objective, len(result.Bags))
			}
			// The paper's data on the same drawing bring its cliques back: the three, and one at the constant.
			text, result = afterEdits(t, text, Edit{Op: "fill", Kind: "convex", Folded: true})
			if len(result.Cliques) != 4 || result.Equivalence != solver.ByTheorem {
				t.Errorf("%s\nhas %d cliques (%s)", text, len(result.Cliques), result.Equivalence)
			}
		}
	}
}

func TestOneBagIsFilledAlone(t *testing.T) {
	boxed, _ := afterEdits(t, threeCliques, Edit{Op: "fill", Kind: "box"})
	text, result := afterEdits(t, boxed, Edit{Op: "fill", Kind: "binary", Nodes: []string{"d", "f", "g"}, Folded: true})
	if !strings.Contains(text, "binary f, g") || strings.Count(text, "<= 1") != 4 || len(result.Bags) != 3 {
		t.Errorf("%s\nhas %d bags", text, len(result.Bags))
	}
}

func TestALassoAcrossBagsJoinsThem(t *testing.T) {
	boxed, _ := afterEdits(t, threeCliques, Edit{Op: "fill", Kind: "box"})
	text, result := afterEdits(t, boxed, Edit{Op: "make_clique", Nodes: []string{"a", "b", "c", "d"}, Folded: true})
	if len(result.Bags) != 2 {
		t.Errorf("%s\nhas %d bags, want 2", text, len(result.Bags))
	}
}

func TestSumsAreWrittenOutOnlyWhenAsked(t *testing.T) {
	src := Source{Filename: "s.qop", Text: "param n = 3\nminimize sum(i in 1..n) x[i]^2\ny >= -1\n"}
	_, err := Apply(t.Context(), src, []Edit{{Op: "add_node"}})
	if bad, ok := errors.AsType[*format.Error](err); !ok || bad.Code != codeWouldExpand {
		t.Fatalf("got %v, want a refusal", err)
	}
	freed, err := Apply(t.Context(), src, []Edit{{Op: "free", Nodes: []string{"y"}}})
	if err != nil || freed.Text != src.Text+"free y\n" {
		t.Errorf("freeing gave %+v, %v", freed, err)
	}
	src.Expand = true
	edited, err := Apply(t.Context(), src, []Edit{{Op: "add_node"}})
	if err != nil || strings.Contains(edited.Text, "sum") || len(edited.Notes) != 1 {
		t.Errorf("with leave: %+v, %v", edited, err)
	}
}

func TestTheFoldedGraphIsClassifiedWithoutTheConstant(t *testing.T) {
	boxed, _ := afterEdits(t, threeCliques, Edit{Op: "fill", Kind: "box"})
	found, err := AnalyseFolded(t.Context(), Source{Filename: "s.qop", Text: boxed})
	if err != nil || found.Class != "block-clique" || len(found.CutNodes) != 2 {
		t.Errorf("three cliques: %+v, %v", found, err)
	}
	found, err = AnalyseFolded(t.Context(), Source{Filename: "s.qop", Text: "min a*b + b*c + c*d + d*a\n1 <= a <= 2"})
	if err != nil || found.Class != "not-chordal" || strings.Join(slices.Sorted(slices.Values(found.Witness)), "") != "abcd" {
		t.Errorf("a ring: %+v, %v", found, err)
	}
}
