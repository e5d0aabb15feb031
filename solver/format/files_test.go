package format_test

import (
	"slices"
	"strings"
	"testing"

	"cliquelab/solver/format"
)

func mustOpen(t *testing.T, text string, opt format.Options) *format.Document {
	t.Helper()
	doc, err := format.Read([]byte(text), opt)
	if err != nil {
		t.Fatalf("%s %q: %v", opt.Filename, text, err)
	}
	return doc
}

func warns(doc *format.Document, part string) bool {
	return slices.ContainsFunc(doc.Warnings, func(w format.Warning) bool { return strings.Contains(w.Message, part) })
}

func TestGraphsKeepTheirNames(t *testing.T) {
	for _, c := range []struct{ name, text, edges, warning string }{
		{"a.csv", load(t, "files/hashtags.csv"), "#ai-#ml #ml-#data #ai-#data #ai-alice alice-bob", "like a comment"},
		{"a.csv", "My tags\nfrom,to\n#a,#b\nc,d", "#a-#b c-d", "like a comment"},
		{"a.csv", "a,#b\n#b,c\nc,a\nc,d", "a-#b #b-c a-c c-d", "like a comment"},
		{"a.edges", "a,b\n#c,d\nb,e", "a-b b-e", "as a comment"},
		{"a.edges", load(t, "files/padded.edges"), "007-1 7-2 1-2", "different nodes"},
		{"a.edges", "1e3 1\n1000 2", "1e3-1 1000-2", "different nodes"},
		{"a.edges", "1 2.0\n2 3.0\n3 1.0\n3 4.0", "1-2 2-3 1-3 3-4", ""},
		{"a.adjlist", load(t, "files/neighbours.adjlist"), "0-1 0-2 1-2 2-3 3-4", ""},
		{"a.txt", "0 1 2\n1 2\n2 3\n3", "0-1 0-2 1-2 2-3", "neighbours"},
		{"a.txt", "a: b, c\nb: a\nc: a", "a-b a-c", "neighbours"},
		{"a.txt", "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}", "(0, 0)-(0, 1) (0, 1)-(1, 1)", ""},
		{"a.edges", "(0, 0),(0, 1)\n(0, 1),(1, 1)", "(0, 0)-(0, 1) (0, 1)-(1, 1)", ""},
		{"a.graphml", load(t, "files/group.graphml"), "n0-n5", "kept as a node"},
		{"a.gml", "graph [ node [ id 1 ] node [ id 2 isGroup 1 ] edge [ source 1 target 2 ] ]", "1-2", "kept as a node"},
	} {
		doc := mustOpen(t, c.text, format.Options{Filename: c.name, Problem: "max-clique"})
		var edges []string
		for _, e := range doc.Graph.Edges {
			edges = append(edges, doc.Graph.Nodes[e[0]].Label+"-"+doc.Graph.Nodes[e[1]].Label)
		}
		if got := strings.Join(edges, " "); got != c.edges || c.warning != "" && !warns(doc, c.warning) {
			t.Errorf("%q: %s with %v, want %s with %q", c.text, got, doc.Warnings, c.edges, c.warning)
		}
	}
}

func TestEveryGraphFormatGivesItsWeightsToACut(t *testing.T) {
	for name, text := range map[string]string{
		"a.txt":   "3 2\n1 2 2.5\n2 3 -1",
		"b.csv":   "from,to,cost\n1,2,2\n2,3,-1\n1,2,0.5",
		"c.edges": "1 2 {'weight': 2.5}\n2 3 {'weight': np.float64(-1)}\n2 1 {'weight': 2.5}",
		"d.clq":   "p edge 3 2\ne 1 2 2.5\ne 2 3 -1",
		"e.dot":   "graph { edge [weight=-1]; { edge [weight=7] } 1 -- 2 [weight=2.5]; 2 -- 3 }",
		"f.gml":   "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 weight 2.5 ] edge [ source 2 target 3 value -1 ] ]",
		"g.mtx":   "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 2.5\n3 2 -1",
		"h.graphml": `<graphml><key id="w" for="edge" attr.name="weight"><default>-1</default></key><graph><node id="1"/><node id="2"/><node id="3"/>` +
			`<edge source="1" target="2"><data key="w">2.5</data></edge><edge source="2" target="3"/></graph></graphml>`,
	} {
		doc := mustOpen(t, text, format.Options{Filename: name, Problem: "max-cut"})
		got, _, _ := strings.Cut(describe(doc.Problem.Model()), ";")
		if got != "max -51*2 +22*3 +2.51 +1.52 -13" || warns(doc, "ignored") || !slices.Equal(doc.Graph.Weights, []float64{2.5, -1}) {
			t.Errorf("%s: %s with %v", name, got, doc.Warnings)
		}
	}
	if _, err := format.Read([]byte("a b 1\nb a 2\n"), format.Options{Format: "edges", Problem: "max-cut"}); errorCode(err) != format.CodeInvalid {
		t.Errorf("an edge with two weights gives %v", err)
	}
}

func TestSlipsAndConventionsAreTold(t *testing.T) {
	checkReadings(t, "", []reading{
		{load(t, "files/backslash.qop"), `min +1c\d +1\beta; \beta [2,Inf]`, ""},
		{load(t, "files/two-rows.qop"), "min +1x +1y; : [0,0]; y [3,Inf]", "new constraint"},
		{load(t, "files/dotted-names.lp"), "min -3...100 +1.ETHSD; c1: +1...100 [-Inf,4]", ""},
		{load(t, "files/keyword.lp"), "max +2gen +1x; c1: +1gen +1x [-Inf,4.5]; x [0,Inf] int", "both a variable and a heading"},
		{load(t, "files/semicolon.lp"), "max +3x +2y;; c1: +1x +1y [-Inf,4]; c2: +1x [-Inf,3]", "y;"},
		{load(t, "files/glpk-constant.mps"), "min +1x -100; c1: +1x [-Inf,4]", "constant -100"},
	})
	if doc := mustOpen(t, "2\n0 1\n1 0\n0 2\n2 0\n4\n", format.Options{}); doc.Format != "qap" || !warns(doc, "last number, 4") {
		t.Errorf("a QAPLIB file with its optimum gives %+v", doc)
	}
	doc := mustOpen(t, ",#a,#b\n#a,1,2\n#b,2,1", format.Options{Filename: "q.csv", Problem: "box"})
	if got := describe(doc.Problem.Model()); !strings.HasPrefix(got, "min +1#a*#a +4#a*#b +1#b*#b") {
		t.Errorf("labels that open like comments give %s", got)
	}
}

func TestForeignFormatsAreNamed(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"", load(t, "files/model.nl"), "AMPL"},
		{"", "b3 1 1 0\n 1 0 1 0 0\n\x00\x01", "AMPL"},
		{"a.mod", "var x;\nminimize cost: x;", "AMPL"},
		{"", "Variables x, z;\nEquations e;\ne.. z =e= x*x;\nSolve m using qcp min z;", "GAMS"},
		{"", `<?xml version="1.0"?><osil xmlns="os"></osil>`, "OSiL"},
		{"", exported(t, mustRead(t, "min x^2 - x", "qop").Problem, "sdpa"), "SDPA"},
		{"", "1\n1\n2\n1.0\n0 1 1 1 1.0\n1 1 2 2 1.0\n", "SDPA"},
	} {
		_, err := format.Read([]byte(c.text), format.Options{Filename: c.name})
		if errorCode(err) != format.CodeUnknownFormat || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), "LP") {
			t.Errorf("%q: %v, want %s", c.text, err, c.want)
		}
	}
}

func TestSemiIntegerIsWrittenAsSI(t *testing.T) {
	const want = "min +1x; x [2,5] int semi"
	file := exported(t, mustRead(t, "min x\n2 <= x <= 5\ninteger x\nsemicontinuous x", "qop").Problem, "mps")
	if got := describe(mustRead(t, file, "mps").Problem.Model()); got != want || !strings.Contains(file, " SI ") {
		t.Errorf("%s reads as %s", file, got)
	}
}

func TestDefaultSignsAreListed(t *testing.T) {
	got := mustRead(t, "min a + b + c + d + e\nb >= 0\n  -1 <= c\nd <= -2\nfree e", "qop").Signs
	want := []format.Sign{{Variable: "a", Code: format.SignDefault},
		{Variable: "c", Code: format.SignBoundIgnored, Line: 3, Column: 3}, {Variable: "d", Code: format.SignBoundsCross, Line: 4, Column: 1}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLargeLaTeXIsWarnedOf(t *testing.T) {
	for text, want := range map[string]int{"min x": 0, "variables x1, ..., x20000\nmin x1": 1} {
		if got := format.WriteWarnings(mustRead(t, text, "qop").Problem, "latex"); len(got) != want {
			t.Errorf("%q: %v", text, got)
		}
	}
}
