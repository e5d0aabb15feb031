package format_test

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver/format"
)

// detectionSamples holds a small file of each format that is read, with the problem to pose.
var detectionSamples = map[string]struct{ text, problem string }{
	"qop":  {"# a remark\nmaximize (a - b)^2\na + b = 1\n", ""},
	"json": {`{"n": 2, "objective": [[2, 2, 1]]}`, ""},
	"lp":   {"Minimize\n o: x\nSubject To\n c: x >= 1\nEnd\n", ""},
	"mps":  {"NAME a\nROWS\n N o\n G c\nCOLUMNS\n x o 1 c 1\nRHS\n r c 1\nENDATA\n", ""},
	"qplib": {"tiny\nQCB\nminimize\n2\n1\n2 1 -1\n0\n0\n0\n1e30\n0\n0\n1\n0\n" +
		"0\n0\n0\n0\n0\n0\n", ""},
	"boxqp":   {"3\n1 2 3\n1 -2 0\n-2 1 4\n0 4 1\n", ""},
	"qap":     {"3\n\n0 1 2\n1 0 1\n2 1 0\n\n0 5 2\n5 0 3\n2 3 0\n", ""},
	"csv":     {"1,-2,0\n-2,1,4\n0,4,1\n", "box"},
	"mtx":     {"%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 -3\n", "simplex"},
	"matrix":  {"Q = [1 -2; -2 1];\n", "binary"},
	"edges":   {"1 2\n2 3\n3 1\n3 4\n", "max-clique"},
	"adjlist": {"a b c d\nb c\nc\nd\n", "max-cut"},
	"dimacs":  {"c a path\np edge 3 2\ne 1 2\ne 2 3\n", "max-clique"},
	"dot":     {"graph G {\n min -- max -- c\n}\n", "stable-set"},
	"graphml": {`<graphml><graph edgedefault="undirected"><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></graphml>`, "max-clique"},
	"gml":     {"graph [\n node [ id 1 ]\n node [ id 2 ]\n edge [ source 1 target 2 ]\n]\n", "max-clique"},
	"graph6":  {"DQc\n", "max-clique"},
}

func TestEveryFormatIsFoundWithoutItsName(t *testing.T) {
	for _, info := range format.Formats() {
		if !info.Reads {
			continue
		}
		sample := detectionSamples[info.Name]
		want, err := format.Read([]byte(sample.text), format.Options{Format: info.Name, Problem: sample.problem})
		if err != nil {
			t.Errorf("%s: %v", info.Name, err)
			continue
		}
		for _, name := range []string{"", "data", "a.txt", "a.dat", "a.in", "a.txt.gz"} {
			got, err := format.Read([]byte(sample.text), format.Options{Filename: name, Problem: sample.problem})
			if err != nil || got.Format != info.Name || !reflect.DeepEqual(got.Problem, want.Problem) {
				t.Errorf("%s named %q: %+v, %v", info.Name, name, got, err)
			}
		}
	}
}

func TestWrongExtensionGivesAWarning(t *testing.T) {
	for name, want := range map[string]string{"a.lp": "mps", "a.mps": "lp", "a.json": "qop", "a.qop": "json"} {
		doc, err := format.Read([]byte(detectionSamples[want].text), format.Options{Filename: name})
		if err != nil || doc.Format != want || len(doc.Warnings) != 1 || !strings.Contains(doc.Warnings[0].Message, name[1:]) {
			t.Errorf("%s: %+v, %v", name, doc, err)
		}
	}
}

func TestCutOffFileDoesNotPassForAnotherFormat(t *testing.T) {
	for name, text := range map[string]string{
		"a.lp":  "Minimize\n o: x\nSubject To\n c: x >= 1\n",
		"a.csv": "1,2,3\n2,1,4\n",
		"a.in":  "2\n1 2\n3 4\n",
		"a.dat": "3\n\n0 1 2\n1 0 1\n2 1 0\n\n0 5 2\n",
	} {
		if doc, err := format.Read([]byte(text), format.Options{Filename: name}); err == nil || errorCode(err) == format.CodeChoice {
			t.Errorf("%s: %+v, %v", name, doc, err)
		}
	}
}

func TestDataAloneAsksForAProblem(t *testing.T) {
	sets, graphs := []string{"simplex", "box", "binary"}, []string{"max-clique", "stable-set", "max-cut"}
	for _, c := range []struct {
		text, problem string
		want          []string
	}{
		{"[1 -2; -2 1]", "", sets}, {"[1 -2; -2 1]", "ball", sets}, {"[0 1; 1 0]", "", slices.Concat(sets, graphs)},
		{"graph { a -- b }", "", graphs}, {"graph { a -- b }", "box", graphs},
	} {
		_, err := format.Read([]byte(c.text), format.Options{Problem: c.problem})
		if e, ok := errors.AsType[*format.Error](err); !ok || e.Code != format.CodeChoice || !slices.Equal(e.Choices, c.want) {
			t.Errorf("%+v: %#v", c, err)
		}
	}
	if g, _, err := format.ReadGraph([]byte("[0 1; 1 0]"), format.Options{}); err != nil || !slices.Equal(g.Edges, [][2]int{{0, 1}}) {
		t.Errorf("an adjacency matrix gave %+v, %v", g, err)
	}
	if _, _, err := format.ReadGraph([]byte("min x"), format.Options{}); errorCode(err) != format.CodeUnsupported {
		t.Errorf("a problem read as a graph gave %v", err)
	}
}

func FuzzDetection(f *testing.F) {
	for _, sample := range detectionSamples {
		f.Add([]byte(sample.text), "a.dat")
	}
	f.Add([]byte(gzipped(f, "min x")), "a.lp.gz")
	f.Fuzz(func(t *testing.T, data []byte, name string) {
		doc, err := format.Read(data, format.Options{Filename: name, MaxBytes: 1 << 16})
		if err != nil && errorCode(err) == "" || err == nil && doc.Problem.Validate() != nil {
			t.Fatalf("%+v, %#v", doc, err)
		}
	})
}
