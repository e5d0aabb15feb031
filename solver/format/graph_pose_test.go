package format_test

import (
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/encoding/graph6"
	dotsyntax "gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/simple"

	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

func graphNames(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprint(&text, " ", i)
	}
	return text.String()
}

func randomSimpleGraph(rng *rand.Rand, n int) *simple.UndirectedGraph {
	g := simple.NewUndirectedGraph()
	for v := range n {
		g.AddNode(simple.Node(v))
		for u := range v {
			if rng.IntN(2) == 0 {
				g.SetEdge(simple.Edge{F: simple.Node(u), T: simple.Node(v)})
			}
		}
	}
	return g
}

func TestGraph6AgreesWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := 2; n < 70; n++ {
		want := randomSimpleGraph(rng, n)
		g, _, err := format.ReadGraph([]byte(graph6.Encode(want)), format.Options{})
		if err != nil || len(g.Nodes) != n || len(g.Edges) != want.Edges().Len() {
			t.Fatalf("%d nodes: %v, %v", n, g, err)
		}
		for _, e := range g.Edges {
			if !want.HasEdgeBetween(int64(e[0]), int64(e[1])) {
				t.Fatalf("%d nodes: %v is no edge", n, e)
			}
		}
	}
}

func TestPosedGraphsAdmitExactlyTheCliquesOrStableSets(t *testing.T) {
	const n = 6
	rng := rand.New(rand.NewPCG(3, 4))
	for range 20 {
		g := randomSimpleGraph(rng, n)
		for problem, joined := range map[string]bool{"max-clique": true, "stable-set": false} {
			doc, err := format.Read([]byte(graph6.Encode(g)), format.Options{Problem: problem})
			if err != nil || !doc.Problem.Maximize() {
				t.Fatalf("%s: %v", problem, err)
			}
			for set := range uint(1 << n) {
				x, allowed := make([]float64, doc.Problem.N), true
				x[0] = 1
				for v := range int64(n) {
					x[v+1] = float64(set >> v & 1)
					for u := range v {
						allowed = allowed && (x[u+1]*x[v+1] == 0 || g.HasEdgeBetween(u, v) == joined)
					}
				}
				if c := doc.Problem.Check(x); (c.Residual == 0) != allowed || c.Objective != float64(bits.OnesCount(set)) {
					t.Fatalf("%s of %s at %06b: %+v", problem, graph6.Encode(g), set, c)
				}
			}
		}
	}
}

func TestPosingRefusesTooManyPairs(t *testing.T) {
	_, err := format.Read([]byte("p edge 100000 0\n"), format.Options{Problem: "max-clique"})
	if e, ok := errors.AsType[*format.Error](err); !ok || e.Code != format.CodeTooLarge || !strings.Contains(e.Message, "4999950000") {
		t.Errorf("got %v", err)
	}
}

func TestWrittenDOTReadsBack(t *testing.T) {
	p := &qop.Problem{
		Name: `a "name" \`, N: 5,
		Nodes:       []qop.Node{{Label: "1"}, {Label: `"];x\`}, {Label: `\N&lt;`}, {Label: "a\nb"}, {Label: "graph"}},
		Objective:   []qop.Entry{{I: 0, J: 1, Value: 1}, {I: 1, J: 2, Value: 1}},
		Constraints: []qop.Constraint{{Matrix: []qop.Entry{{I: 2, J: 2, Value: 1}, {I: 3, J: 3, Value: -1}, {I: 4, J: 4, Value: 1}}}},
	}
	var text strings.Builder
	if err := format.Write(&text, p, "dot"); err != nil {
		t.Fatal(err)
	}
	if _, err := dotsyntax.ParseString(text.String()); err != nil {
		t.Errorf("gonum cannot parse it: %v", err)
	}
	for _, piece := range []string{"{ 3; 4; 5; }", "{ 1; 2; }", "2 -- 3;", "4 -- 5 [style=dashed];"} {
		if !strings.Contains(text.String(), piece) {
			t.Errorf("no %q in\n%s", piece, &text)
		}
	}
	g, warnings, err := format.ReadGraph([]byte(text.String()), format.Options{})
	if err != nil || len(warnings) > 0 {
		t.Fatal(err, warnings)
	}
	if want := `1 "];x\ \N&lt; a·b graph |`; !strings.HasPrefix(graphText(g), want) || len(g.Edges) != 5 {
		t.Errorf("got %s, want %s and 5 edges", graphText(g), want)
	}
}
