package format_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"cliquelab/solver/format"
)

// graphText writes a graph as "a b@1,2 | a-b".
func graphText(g *format.Graph) string {
	var words []string
	for _, n := range g.Nodes {
		word := strings.ReplaceAll(n.Label, " ", "·")
		if n.Placed {
			word += fmt.Sprintf("@%g,%g", n.X, n.Y)
		}
		words = append(words, word)
	}
	words = append(words, "|")
	for _, e := range g.Edges {
		words = append(words, strings.ReplaceAll(g.Nodes[e[0]].Label+"-"+g.Nodes[e[1]].Label, " ", "·"))
	}
	return strings.Join(words, " ")
}

// graphReading is a file, its graph, and a piece of each warning, separated by ";".
type graphReading struct{ text, want, warnings string }

type graphRefusal struct {
	text, code string
	line       int
	cause      string
}

func checkGraphs(t *testing.T, name string, readings []graphReading, refusals []graphRefusal) {
	t.Helper()
	for _, r := range readings {
		g, warnings, err := format.ReadGraph([]byte(r.text), format.Options{Format: name})
		if err != nil {
			t.Errorf("%q: %v", r.text, err)
			continue
		}
		if got := graphText(g); got != r.want {
			t.Errorf("%q:\n got %s\nwant %s", r.text, got, r.want)
		}
		pieces := strings.FieldsFunc(r.warnings, func(r rune) bool { return r == ';' })
		right := len(pieces) == len(warnings)
		for _, piece := range pieces {
			right = right && strings.Contains(fmt.Sprint(warnings), piece)
		}
		if !right {
			t.Errorf("%q: warnings %v, want %q", r.text, warnings, pieces)
		}
	}
	for _, r := range refusals {
		_, _, err := format.ReadGraph([]byte(r.text), format.Options{Format: name})
		if e, ok := errors.AsType[*format.Error](err); !ok || e.Code != r.code || e.Line != r.line || !strings.Contains(e.Message, r.cause) {
			t.Errorf("%.80q: got %#v, want %s on line %d with %q", r.text, err, r.code, r.line, r.cause)
		}
	}
}

// fuzzGraphs checks that any input gives an Error or a graph with the invariants of its type.
func fuzzGraphs(f *testing.F, name string, seeds []graphReading) {
	for _, seed := range seeds {
		f.Add(seed.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, opt := range []format.Options{{Format: name}, {}} {
			g, _, err := format.ReadGraph([]byte(text), opt)
			if _, ok := errors.AsType[*format.Error](err); ok {
				continue
			} else if err != nil {
				t.Fatalf("not an Error: %v", err)
			}
			labels, edges := map[string]bool{"": true}, map[[2]int]bool{}
			for _, n := range g.Nodes {
				if labels[n.Label] || math.IsNaN(n.X*0+n.Y*0) {
					t.Fatalf("bad node %+v", n)
				}
				labels[n.Label] = true
			}
			for _, e := range g.Edges {
				if edges[e] || e[0] < 0 || e[0] >= e[1] || e[1] >= len(g.Nodes) {
					t.Fatalf("bad edge %v", e)
				}
				edges[e] = true
			}
		}
	})
}

func TestGraphFormatIsFoundFromTheContent(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"1 2\n2 3\n3 1\n", "edges"},
		{"a b\nb c\n", "edges"},
		{"Anna,Max\nAnna,Bob\n", "edges"},
		{"source,target\n0,1\n1,2\n", "edges"},
		{"0 1 {}\n", "edges"},
		{"1-2\n2-3\n", "edges"},
		{"0 1 {}\n1 2 {}\n", "edges"},
		{"1 2 .5\n2 3 1\n3 4 1\n4 1 2\n", "edges"},
		{"%%MatrixMarket matrix coordinate pattern symmetric\n%3 3 3\n2 1\n3 1\n3 2\n", "edges"},
		{"%%MatrixMarket matrix coordinate pattern symmetric\n3 3 3\n2 1\n3 1\n3 2\n", "mtx"},
		{"0 1\n1 0\n", "csv"},
		{"0,1,1\n1,0,0\n1,0,0\n", "csv"},
		{"a,b\n0,1\n1,0\n", "csv"},
		{",a,b\na,0,1\nb,1,0\n", "csv"},
		{"0 1 1 0\n1 0 0 0\n1 0 0 1\n0 0 1 0\n", "csv"},
		{"c maximum clique\np edge 2 1\ne 1 2\n", "dimacs"},
		{"/* x */ strict Graph G\n{ a -- b }", "dot"},
		{"graph{a--b}", "dot"},
		{"Creator \"me\"\ngraph\n[ node [ id 1 ] ]", "gml"},
		{"<?xml version=\"1.0\"?>\n<graphml><graph><node id=\"a\"/></graph></graphml>", "graphml"},
		{"DQc\n", "graph6"},
		{":Fa@x^\n", "graph6"},
		{"max x\nbinary x\n", "qop"},
		{"maximize\nx\nbinary x\n", "qop"},
		{"2\n1 2\n1 0\n0 1\n", "boxqp"},
		{"hello world\ngood morning\n", ""},
	} {
		got := ""
		doc, err := format.Read([]byte(c.text), format.Options{})
		if e, ok := errors.AsType[*format.Error](err); ok && e.Code == format.CodeChoice {
			doc, err = format.Read([]byte(c.text), format.Options{Problem: e.Choices[0]})
		}
		if err == nil {
			got = doc.Format
		}
		if got != c.want {
			t.Errorf("%q: read as %q (%v), want %q", c.text, got, err, c.want)
		}
	}
}

func TestAdjacencyMatrices(t *testing.T) {
	checkGraphs(t, "csv", []graphReading{
		{"0,1,0\n1,0,0\n0,0,0\n", "1 2 3 | 1-2", ""},
		{",a,b\na,0,1\nb,1,0\n", "a b | a-b", ""},
		{"0,1\n0,0\n", "1 2 | 1-2", "not symmetric"},
		{"1,2\n2,0\n", "1 2 | 1-2", "self-loops;weights"},
	}, nil)
}

func TestEdgeListsSavedAsCSV(t *testing.T) {
	for text, want := range map[string]string{
		"source,target\n0,1\n1,2\n":                   "0 1 2 | 0-1 1-2",
		"source,target,weight\n1,2,1\n2,3,1\n3,4,1\n": "1 2 3 4 | 1-2 2-3 3-4",
		"1,2\n2,3\n3,1\n":                             "1 2 3 | 1-2 2-3 1-3",
		"Ann;Bo\nBo;Cy\n":                             "Ann Bo Cy | Ann-Bo Bo-Cy",
	} {
		g, _, err := format.ReadGraph([]byte(text), format.Options{Filename: "g.csv"})
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := graphText(g); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
