package sketch

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"cliquelab/solver"
)

func edited(t *testing.T, text string, edits ...Edit) *Edited {
	t.Helper()
	out, err := Apply(t.Context(), Source{Text: text}, edits)
	if err != nil {
		t.Fatalf("%+v on\n%s\n%v", edits, text, err)
	}
	return out
}

// solved returns a text's edges by label, and its result.
func solved(t *testing.T, text string) (map[[2]string]bool, *solver.Result) {
	t.Helper()
	s, err := open(t.Context(), Source{Text: text})
	if err != nil {
		t.Fatal(text, err)
	}
	edges := map[[2]string]bool{}
	result, err := solver.Solve(t.Context(), s.Problem, solver.Options{Threads: 1, OnEvent: func(e solver.Event) {
		if g := e.Structure; g != nil {
			for _, e := range slices.Concat(g.Aggregated, g.Correlative) {
				a, b := g.Nodes[e[0]-1].Label, g.Nodes[e[1]-1].Label
				edges[[2]string{min(a, b), max(a, b)}] = true
			}
		}
	}})
	if err != nil {
		t.Fatal(text, err)
	}
	return edges, result
}

var halfSquare = regexp.MustCompile(`(?m)^  2 (\w+\^2) >=`)

func TestFillKeepsItsPromises(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for seed := range int64(12) {
		var edits []Edit
		nodes := []string{"1"}
		for range 1 + random.IntN(4) {
			count := 1 + random.IntN(4)
			edits = append(edits, Edit{Op: "attach_clique", Node: nodes[random.IntN(len(nodes))], Count: count})
			for range count {
				nodes = append(nodes, fmt.Sprint("$", len(nodes)-1))
			}
		}
		if seed%3 == 2 {
			edits = append(edits, Edit{Op: "add_edge", Nodes: []string{"1", nodes[len(nodes)-1]}})
		}
		drawn := edited(t, "", edits...).Text
		want, _ := solved(t, drawn)
		for _, kind := range []string{"small", "convex", "lp", "gap", "mixed"} {
			text := edited(t, drawn, Edit{Op: "fill", Kind: kind, Seed: seed}).Text
			got, result := solved(t, text)
			if !maps.Equal(got, want) {
				t.Fatalf("%s changed the graph of\n%s\nto\n%s", kind, drawn, text)
			}
			if result.Status != solver.Optimal && result.Status != solver.Gap {
				t.Fatalf("%s: %s\n%s", kind, result.Message, text)
			}
			if _, zero := solved(t, text+"\n"+allZero(t, drawn)); zero.Status != solver.Infeasible {
				t.Errorf("%s: all zeros is %s\n%s", kind, zero.Status, text)
			}
			for _, c := range result.Cliques {
				promised := kind == "convex" || kind == "lp" || kind == "small" && len(c.Nodes) <= 4
				if promised && !slices.Contains(c.Rules, kind) {
					t.Errorf("%s: clique %v has the rules %v\n%s", kind, c.Nodes, c.Rules, text)
				}
			}
			if kind == "gap" {
				// y >= k holds at every feasible point, so the DNN with it bounds the QOP from below.
				_, cut := solved(t, halfSquare.ReplaceAllString(text, "$1 >="))
				if !(cut.DNN > result.DNN+0.99) || cut.DNN > result.Objective+1e-5 {
					t.Errorf("gap: DNN %v, with the cuts %v, best point %v\n%s", result.DNN, cut.DNN, result.Objective, text)
				}
			}
		}
	}
}

// allZero is a bound that fixes every variable at 0.
func allZero(t *testing.T, text string) (bounds string) {
	t.Helper()
	s, err := open(t.Context(), Source{Text: text})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range s.names() {
		bounds += name + " = 0\n"
	}
	return bounds
}

func TestFillOfOneCliqueAllowsForItsChildren(t *testing.T) {
	text := edited(t, "minimize a + b + a*b - 40 c^2 # keep\nsubject to\n  c = b\n", Edit{Op: "fill", Kind: "convex", Nodes: []string{"1", "a", "b"}}).Text
	_, result := solved(t, text)
	if top := result.Cliques[len(result.Cliques)-1]; len(result.Cliques) != 2 || !slices.Contains(top.Rules, "convex") {
		t.Errorf("%+v\n%s", result.Cliques, text)
	}
}
