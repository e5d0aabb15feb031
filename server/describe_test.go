package server

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"cliquelab/server/internal/graphfile"
	"cliquelab/solver/format"
)

func described(t *testing.T, text, pose string) description {
	t.Helper()
	document, err := graphfile.Read([]byte(text), format.Options{Problem: pose})
	if err != nil {
		t.Fatal(err)
	}
	return describe(document, pose)
}

func TestAGraphFileIsDescribedAsItsOwnGraph(t *testing.T) {
	for _, pose := range []string{"sketch", "max-clique", "stable-set", "max-cut"} {
		want := &posedGraph{Problem: pose, Labels: []string{"a", "b", "c"}, Edges: [][2]int{{0, 1}, {1, 2}}}
		if got := described(t, "graph { a -- b -- c }", pose).Posed; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %+v", pose, got)
		}
	}
	if got := described(t, `graph { a [pos="0,0"]; b [pos="1,0"]; a -- b [weight=2] }`, "max-cut").Posed; !got.Weighted || len(got.Places) != 2 {
		t.Errorf("weights or places are lost: %+v", got)
	}
	if got := described(t, `graph { a [pos="0,0"]; b [pos="1,0"]; a -- b -- c }`, "max-cut").Posed; got.Places != nil {
		t.Errorf("a drawing that lacks a node is used: %v", got.Places)
	}
}

func TestTheObjectiveIsDescribedInTheUsersSense(t *testing.T) {
	var text strings.Builder
	text.WriteString("maximize 3 x0*x1 - 2 x1")
	for i := 2; i < leastMatrixNodes; i++ {
		fmt.Fprintf(&text, " - x%d", i)
	}
	got := described(t, text.String(), "").Objective
	if got == nil || !reflect.DeepEqual(got.Products, [][3]float64{{0, 1, 3}}) || got.Linear[1] != -2 || got.Names[1] != "x1" {
		t.Errorf("objective: %+v", got)
	}
	if small := described(t, "maximize x*y", ""); small.Objective != nil || small.Posed != nil {
		t.Errorf("a small problem needs only its graph: %+v", small)
	}
}
