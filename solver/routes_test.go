package solver

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestALargeCliqueHasAPointAndABoundBeforeItsDNN(t *testing.T) {
	// An odd cycle has a cut of all edges but one. The long row makes it one clique that no rule covers.
	const n = 35
	var terms, names []string
	for i := range n {
		terms = append(terms, fmt.Sprintf("(x%d - x%d)^2", i, (i+1)%n))
		names = append(names, fmt.Sprint("x", i))
	}
	text := fmt.Sprintf("maximize %s\nsubject to\n%s <= 30\nbinary %s\n",
		strings.Join(terms, " + "), strings.Join(names, " + "), strings.Join(names, " "))
	stop := make(chan struct{})
	var heard []Progress
	result := solve(t, parse(t, "cut.txt", text), Options{Stop: stop, OnSearch: func(p Progress) {
		if heard = append(heard, p); len(heard) == 1 {
			close(stop)
		}
	}})
	if len(heard) == 0 || heard[0].Nodes == 0 || heard[0].Objective != n-1 || !heard[0].Bound.Finite() || heard[0].Bound < n-1 {
		t.Fatalf("heard %+v, want a search that brackets %d", heard, n-1)
	}
	wantNear(t, "the maximum", result.Objective, n-1, 1e-9)
}

func TestAConvexBlockThatFillsInNeedsNoLifting(t *testing.T) {
	// The centre x = 1 meets every row, so the least distance from it is 0.
	const n = 400
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	text.WriteString("minimize 5")
	for i := range n {
		fmt.Fprintf(&text, " + (x%d - 1)^2", i)
	}
	text.WriteString("\nsubject to\n")
	for i := range n / 2 {
		fmt.Fprintf(&text, "x%d + x%d", 2*i, 2*i+1)
		for range 18 {
			fmt.Fprintf(&text, " + x%d", random.IntN(n))
		}
		text.WriteString(" <= 21\n")
	}
	result := solve(t, parse(t, "filled.txt", text.String()), Options{})
	if result.Status != Optimal || result.Methods.DNN != "sparse convex" {
		t.Fatalf("%v by %q, want an optimum by the sparse convex method", result.Status, result.Methods.DNN)
	}
	wantNear(t, "the minimum", result.Objective, 5, 1e-7)
}
