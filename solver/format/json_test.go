package format_test

import (
	"bytes"
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"cliquelab/solver/format"
	"cliquelab/solver/qop"
)

func TestJSONFields(t *testing.T) {
	doc := mustRead(t, `{"free": [3], "integer": [2], "labels": ["1", "\u00e9", "b"], "name": null,
		"objective": [[3, 2.0, -5e-1]], "colour": {"a": [true, "]"]}, "positions": [], "n": 3,
		"constraints": [{"linear": [[1, -1], [2, 1]], "label": "one"},
			{"matrix": [[2, 2, 1]], "sense": ">="}]}`, "json")
	want := &qop.Problem{
		N:         3,
		Objective: []qop.Entry{{I: 1, J: 2, Value: -0.5}},
		Constraints: []qop.Constraint{
			{Linear: []qop.Term{{Index: 0, Coef: -1}, {Index: 1, Coef: 1}}, Label: "one", Line: 3},
			{Matrix: []qop.Entry{{I: 1, J: 1, Value: -1}}, Inequality: true, Line: 4},
		},
		Nodes: []qop.Node{{Label: "1"}, {Label: "é", Integer: true}, {Label: "b", Free: true}},
	}
	if !reflect.DeepEqual(doc.Problem, want) {
		t.Errorf("got %+v, want %+v", doc.Problem, want)
	}
	if len(doc.Warnings) != 1 || doc.Warnings[0].Line != 2 || !strings.Contains(doc.Warnings[0].Message, "colour") {
		t.Errorf("warnings: %v", doc.Warnings)
	}
}

func TestJSONRefusals(t *testing.T) {
	const head = "{\"n\": 3, \"objective\":\n"
	const constraints = "{\"n\": 3, \"objective\": [], \"constraints\": [\n"
	checkRefusals(t, "json", []refusal{
		{head + `[[1,2,1], [3,3,1], [2,1,4]]}`, "invalid 2:20", "(1, 2) is given twice"},
		{head + `[[1,4,1]]}`, "invalid 2:2", "outside 1 to 3"},
		{head + `[[0,1,1]]}`, "invalid 2:3", "count from 1"},
		{head + `[[1.5,1,1]]}`, "invalid 2:3", "whole"},
		{head + `[[1,1,NaN]]}`, "invalid 2:7", "finite"},
		{head + `[[1,1,1e999]]}`, "invalid 2:7", "finite"},
		{head + `[[1,1]]}`, "syntax 2:6", "value"},
		{head + `[[1,1,1],]}`, "syntax 2:10", "entry"},
		{head + `[],}`, "syntax 2:4", "remove the comma"},
		{head + `[[1,1,"2"]]}`, "syntax 2:7", `"2" in quotes`},
		{head + `// none`, "syntax 2:1", "comment"},
		{head + `[], 'name': 1}`, "syntax 2:5", "single quote"},
		{head + "[], \"name\": \"\x95\\\x8e\"}", "syntax 2:13", "save it as UTF-8"},
		{head + `[[1,1,1`, "syntax 2:8", "cut off"},
		{head + `[]} {}`, "syntax 2:5", "nothing after"},
		{head + `[], "n": 4}`, "invalid 2:5", "twice"},
		{head + `[], "labels": ["a"]}`, "invalid 2:15", "1 labels for 3"},
		{head + `[], "free": [1]}`, "invalid 2:14", "constant"},
		{head + `[], "é":` + strings.Repeat("[", 300), "too_large 2:210", "nested"},
		{constraints + `{"linear": [[2,1], [2,1]]}]}`, "invalid 2:20", "constraint 1: node 2 is given twice"},
		{constraints + `{"linear": [[2,1]], "sense": "<="}]}`, "unsupported 2:1", "equality"},
		{constraints + `{"linear": [[2,1]], "rhs": 1}]}`, "unsupported 2:21", "node 1"},
		{constraints + `{"matrix": [], "sense": "!="}]}`, "invalid 2:25", "sense"},
		{constraints + `{}]}`, "invalid 2:1", "neither"},
		{`{"objective": []}`, "invalid 1:1", `"n" is missing`},
		{`{"n": 1e12}`, "too_large 1:7", "limit"},
		{`{"version": 2}`, "unsupported 1:13", "version 1"},
	})
}

// plainFile is the matrix form as encoding/json reads it.
type plainFile struct {
	N           int
	Objective   [][3]float64
	Constraints []struct {
		Sense  string
		Linear [][2]float64
		Matrix [][3]float64
	}
}

func TestJSONAgreesWithTheStandardLibrary(t *testing.T) {
	text := load(t, "mixed-tree-200-1.json")
	var want plainFile
	if err := json.Unmarshal([]byte(text), &want); err != nil {
		t.Fatal(err)
	}
	p := mustRead(t, text, "json").Problem
	if p.N != want.N || len(p.Objective) != len(want.Objective) || len(p.Constraints) != len(want.Constraints) {
		t.Fatal("the sizes differ")
	}
	for k, e := range want.Objective {
		if got := p.Objective[k]; got != (qop.Entry{I: int(min(e[0], e[1])) - 1, J: int(max(e[0], e[1])) - 1, Value: e[2]}) {
			t.Fatalf("entry %d: got %v, want %v", k, got, e)
		}
	}
}

// BenchmarkMillionNodes reads a path of triangles, beside encoding/json, which does not validate.
func BenchmarkMillionNodes(b *testing.B) {
	p := &qop.Problem{N: 1_000_001}
	for i := 0; i+2 < p.N; i += 2 {
		p.Objective = append(p.Objective, qop.Entry{I: i, J: i + 1, Value: 0.125}, qop.Entry{I: i + 1, J: i + 2, Value: -1.75})
		p.Constraints = append(p.Constraints, qop.Constraint{
			Linear: []qop.Term{{Index: i, Coef: -1}, {Index: i + 1, Coef: 0.5}, {Index: i + 2, Coef: 1}}})
	}
	var file bytes.Buffer
	if err := format.Write(&file, p, "json"); err != nil {
		b.Fatal(err)
	}
	for name, read := range map[string]func() error{
		"format":  func() error { _, err := format.Read(file.Bytes(), format.Options{}); return err },
		"library": func() error { return json.Unmarshal(file.Bytes(), new(plainFile)) },
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(file.Len()))
			b.ReportAllocs()
			for b.Loop() {
				if err := read(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
