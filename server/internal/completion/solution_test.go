package completion

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"cliquelab/server/internal/sketch"
	"cliquelab/solver"
	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

func TestSolutionsOfTheCasesAndTheGallery(t *testing.T) {
	cases, _ := filepath.Glob("../../../solver/testdata/cases/*.json")
	examples, _ := filepath.Glob("../../../solver/gallery/examples/*.qop")
	if len(cases) == 0 || len(examples) == 0 {
		t.Fatal("no problems")
	}
	for _, path := range slices.Concat(cases, examples) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			document, err := format.Read(data, format.Options{Filename: path})
			if err != nil {
				t.Fatal(err)
			}
			checkSolution(t, document.Problem)
		})
	}
}

// drawnTree writes a random block-clique graph as an objective, and fills it with data.
func drawnTree(t *testing.T, seed uint64, cliques int, kind string) *qop.Problem {
	random, text, n := rand.New(rand.NewPCG(seed, 5)), "min x0", 1
	for range cliques {
		text += fmt.Sprintf("\n + (x%d", random.IntN(n))
		for range 1 + random.IntN(4) {
			text, n = text+fmt.Sprintf(" + x%d", n), n+1
		}
		text += ")^2"
	}
	edited, err := sketch.Apply(t.Context(), sketch.Source{Text: text}, []sketch.Edit{{Op: "fill", Seed: int64(seed), Kind: kind}})
	if err != nil {
		t.Fatal(err)
	}
	document, err := format.Read([]byte(edited.Text), format.Options{Filename: edited.Filename})
	if err != nil {
		t.Fatal(err)
	}
	return document.Problem
}

func TestSolutionsOnRandomTrees(t *testing.T) {
	for seed := range uint64(40) {
		checkSolution(t, drawnTree(t, seed, 1+int(seed%12), []string{"mixed", "gap", "lp", "small", "convex"}[seed%5]))
	}
	checkSolution(t, drawnTree(t, 1, 500, "small"))
}

func checkSolution(t *testing.T, p *qop.Problem) {
	var result *solver.Result
	m, _, err := Solution(t.Context(), func(ctx context.Context, p *qop.Problem, o solver.Options) (r *solver.Result, err error) {
		result, err = solver.Solve(ctx, p, o)
		return result, err
	}, p, solver.Options{Threads: 1, TimeLimit: 20 * time.Second})
	if err != nil {
		t.Fatal(err)
	}
	v, err := m.View(t.Context(), nil, nil)
	if _, unwritable := json.Marshal(v); err != nil || unwritable != nil {
		t.Fatal(err, unwritable)
	}
	if (v.Status == "completed") != result.DNN.Finite() {
		t.Fatalf("dnn %v: %s", result.DNN, v.Message)
	}
	if v.Completed == nil || p.N > widestWindow {
		return
	}
	checkCompletion(t, v, slices.ContainsFunc(p.Nodes, func(n qop.Node) bool { return n.Free }), 1e-5)
	value := 0.0
	for _, e := range p.Objective {
		i, j := slices.Index(v.Order, e.I+1), slices.Index(v.Order, e.J+1)
		if value += e.Value * v.Window.Values[i][j]; i != j {
			value += e.Value * v.Window.Values[j][i]
		}
	}
	if p.Maximize() {
		value = -value
	}
	if dnn := float64(result.DNN); math.Abs(value-dnn) > 1e-6*max(1, math.Abs(dnn)) {
		t.Errorf("the completion has value %v, want %v", value, dnn)
	}
	if below := !p.Maximize() && result.CPP.Lower > result.DNN+1e-3*max(1, -result.DNN, result.DNN); below && v.CP != no {
		t.Errorf("the DNN is below the CPP, but: %s", v.CPText)
	}
}
