package exercise

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"cliquelab/solver"
)

// The grid of twelfths holds every minimiser that is fit for a pencil.
func TestLeafAgainstAGrid(t *testing.T) {
	for level := 1; level < Levels; level++ {
		for _, v := range variants(t, "leaf", level) {
			m, prompt := v.Asked.Matrix, v.Asked.Prompt[0]
			leaf := v.Asked.Graph.Cliques[1]
			k := slices.IndexFunc(m.Labels, func(l string) bool { return slices.Contains(leaf, l) && slices.Contains(v.Asked.Graph.Cliques[0], l) })
			own := slices.DeleteFunc(mapped(leaf, func(l string) int { return slices.Index(m.Labels, l) }), func(i int) bool { return i == k })
			total := 10
			if _, side, ok := strings.Cut(prompt, " = "); ok {
				total, _ = strconv.Atoi(side[:1])
				total = max(total, 1)
			}
			eta := math.Inf(1)
			for step := 0; step <= 12*total; step++ {
				x := make([]float64, len(m.Labels))
				x[k], x[own[0]] = 1, float64(step)/12
				if len(own) == 2 {
					if x[own[1]] = float64(total) - x[own[0]]; strings.Contains(prompt, " = 0") && x[own[0]]*x[own[1]] != 0 {
						continue
					}
				}
				cost := -float(rat(m.Cells[k][k]))
				for i, row := range m.Cells {
					for j, cell := range row {
						entry, _ := strconv.ParseFloat(cell, 64)
						cost += entry * x[i] * x[j]
					}
				}
				eta = min(eta, cost)
			}
			text := func(x float64) []string { return []string{strconv.FormatFloat(x, 'f', 11, 64)} }
			expect(t, v, Answer{"eta": text(eta), "diagonal": text(eta + float(rat(m.Cells[k][k])))}, Right)
			expect(t, v, with(v, "diagonal", text(eta)...), "replaced")
		}
	}
}

func TestTreeAgainstTheSolver(t *testing.T) {
	for _, v := range variants(t, "leaf", 3) {
		a := Answer{}
		result, err := solve(context.Background(), v.Asked.Algebra, solver.Options{OnEvent: func(e solver.Event) {
			if e.Up != nil && e.Up.Separator > 1 {
				p, _ := parse(v.Asked.Algebra)
				i := slices.IndexFunc(v.Asked.Fields, func(f Field) bool { return strings.Contains(f.Label, "Q("+p.Node(e.Up.Separator-1).Label) })
				a[v.Asked.Fields[i].Name] = []string{strconv.FormatFloat(float64(e.Up.After), 'f', 5, 64)}
			}
		}})
		if err != nil {
			t.Fatal(err)
		}
		a["value"] = []string{strconv.FormatFloat(float64(result.Objective), 'f', 5, 64)}
		expect(t, v, a, Right)
	}
}

// The leaf costs 2u² - 6u, which is least at u = 3/2, and the separator's entry is 4.
func TestLeafMistakesAreNamed(t *testing.T) {
	tree := &handTree{
		labels: []string{constant, "k", "u"}, q: [][]int{{0, 1, 0}, {1, 4, -3}, {0, -3, 2}},
		cliques: []handClique{{nodes: []int{1, 2}}},
	}
	v := Variant{Version: version, Worked: Solution{Answer: Answer{}}, Key: key{Numbers: map[string]numberKey{}}}
	v.askLeaf(tree, tree.eliminate()[0])
	for text, want := range map[string]Status{"-4,5": Right, "-9/8": "factor-two", "-1/2": "own-diagonal", "1.5": "gave-minimiser", "0": "wrong-end", "7": "leaf-value"} {
		expect(t, v, with(v, "eta", text), want)
	}
	for text, want := range map[string]Status{"−0.5": Right, "-4.5": "replaced", "8.5": "subtracted", "4": "unchanged-diagonal", "23/8": "factor-two"} {
		expect(t, v, with(v, "diagonal", text), want)
	}
}
