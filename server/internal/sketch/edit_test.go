package sketch

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"cliquelab/solver/format"
)

func editsOf(t *testing.T, list string) (edits []Edit) {
	t.Helper()
	if err := json.Unmarshal([]byte("["+list+"]"), &edits); err != nil {
		t.Fatal(err)
	}
	return edits
}

func TestEdits(t *testing.T) {
	for _, c := range []struct{ text, edits, want string }{
		{"", `{"op":"add_node"},{"op":"add_node","name":"free"},{"op":"add_edge","nodes":["$0","$1"]}`, "variables a, \"free\"\nminimize a*\"free\"\n"},
		{"# mine", `{"op":"attach_clique","node":"1","count":2}`, "# mine\nminimize a*b + a + b\n"},
		{"min (a-2b)² # a\ns.t. a+b=1", `{"op":"rename","node":"b","name":"e1"}`, "min (a-2 e1)² # a\ns.t. a+e1=1"},
		{"min x^2 + 2xy + y^2", `{"op":"rename","node":"y","name":"w"}`, "min x^2 + 2 x*w + w^2"},
		{"min-a", `{"op":"set_coefficient","nodes":["1","a"],"value":1}`, "min a"},
		{"min a. a >= 0", `{"op":"delete_edge","nodes":["1","a"]}`, "min 0 . a >= 0"},
		{"min a. a <= 1", `{"op":"attach_clique","node":"a","count":1}`, "min a + a*b. a <= 1"},
		{"min a s.t. a <= 1", `{"op":"attach_clique","node":"a","count":1}`, "min a + a*b s.t. a <= 1"},
		{"min a\n1 <= a\n  a = b, -b >= -4", `{"op":"delete_constraint","constraint":1}`, "min a\n1 <= a\n  ; -b >= -4"},
		{"min a\na >= 1\n  a = b, -b >= -4", `{"op":"delete_constraint","constraint":1}`, "min a\na >= 1\n  -b >= -4"},
		{"min a (2) + b", `{"op":"delete_node","node":"b"}`, "min 2 a"},
		{"min a.", `{"op":"set_coefficient","nodes":["1","a"],"value":2}`, "min 2 a."},
		{"min a; a = b. b <= 2", `{"op":"set_side","constraint":0,"side":"both","value":3}`, "min a; a - b = 3 . b <= 2"},
		{"min a; a = (b)and b <= 2", `{"op":"set_side","constraint":0,"side":"both","value":3}`, "min a; a - b = 3 and b <= 2"},
		{"min a + b", `{"op":"add_node","name":"ab"}`, "variables a, b, ab\nmin a + b"},
		{"min a*b", `{"op":"delete_edge","nodes":["a","b"]}`, "variables a, b\nmin 0"},
		{"min (a-b)² # one\n + c*b # two", `{"op":"add_edge","nodes":["c","1"]}`, "min (a-b)² # one\n + c*b # two\n + c"},
		{"min a\ncap: a + b + c = 1 # why\nbinary b, c", `{"op":"delete_node","node":"b"}`, "min a\ncap: a + c = 1 # why\nbinary c"},
		{"min 0\na + b = c", `{"op":"delete_edge","nodes":["a","c"]}`, "variables a, b, c\nmin b*c\na + b = 0"},
		{"min a +  2a*b", `{"op":"set_coefficient","nodes":["b","a"],"value":-0.5}`, "min a - 0.5 a*b"},
		{"min a+b\n0 <= a, b <= 2", `{"op":"set_side","constraint":1,"side":"upper","value":3}`, "min a+b\n0 <= a <= 2\n0 <= b <= 3"},
		{"min a+b; a+b=1, a*b=0", `{"op":"delete_constraint","constraint":0}`, "min a+b; a*b=0"},
		{"min a+b # c", `{"op":"add_constraint","text":"a+b=1"}`, "min a+b # c\nsubject to\n  a+b=1"},
		{`{"n":3,"objective":[[2,3,1]]}`, `{"op":"add_edge","nodes":["1","x2"]}`, "variables x2, x3\nminimize 2 x2*x3 + x2\n"},
	} {
		if got := edited(t, c.text, editsOf(t, c.edits)...).Text; got != c.want {
			t.Errorf("%q with %s:\n got %q\nwant %q", c.text, c.edits, got, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for edit, want := range map[string]string{
		`{"op":"rename","node":"a","name":"b"}`:          "already",
		`{"op":"add_node","name":"ab"}`:                  "for a product",
		`{"op":"delete_node","node":"1"}`:                "constant",
		`{"op":"delete_node","node":"3−a"}`:              "slack",
		`{"op":"delete_node"}`:                           "no node",
		`{"op":"delete_edge","nodes":["1","c"]}`:         "binary",
		`{"op":"add_constraint","text":"a=b; min a"}`:    "second objective",
		`{"op":"add_constraint","text":"free a"}`:        "one constraint",
		`{"op":"delete_constraint","constraint":4}`:      "needs",
		`{"op":"attach_clique","node":"a","count":1000}`: "1 to 100",
	} {
		_, err := Apply(t.Context(), Source{Text: "min a + b + ab\na <= 3\nbinary c"}, editsOf(t, edit))
		if bad, ok := errors.AsType[*format.Error](err); !ok || !strings.Contains(bad.Message, want) {
			t.Errorf("%s: %v, want %q", edit, err, want)
		}
	}
}

func TestMerges(t *testing.T) {
	const triangles = "\na + b = 2\nu + v = b\n"
	for _, c := range []struct {
		text, want string
		line       int
	}{
		{"min a + b + a*b" + triangles, "", 0},
		{"min a*b\na + b = 1\na <= 0.5", "", 0},
		{"min a*b + b*c + c*d + d*a", "", 0},
		{"min a*b\n + 3 v" + triangles, "The linear term 3 v joins v to the constant 1. That merges the cliques {1, a, b} and {b, v, u} into one.", 2},
		{"min a*b" + triangles + "v <= 1", "The bound v <= 1", 4},
		{"min a*b + u*v" + triangles + "v >= 1", "The bound v >= 1", 4},
		{"min a*b" + triangles + "a + u = 1", "The constraint a + u = 1", 4},
		{"min a*b" + triangles + "a*u = 0", "The constraint a*u = 0", 4},
		{"min a*b" + triangles + "a + b + u + v = 3", "The constraint a + b + u + v = 3", 4},
		{"min a*b" + triangles + "free b", "Declaring b free", 4},
		{"min a*b" + triangles + "integer v", "Declaring v integer", 4},
	} {
		a, err := Analyse(t.Context(), Source{Text: c.text})
		if err != nil {
			t.Fatal(err)
		}
		if c.want == "" && len(a.Merges) == 0 {
			continue
		}
		if c.want == "" || len(a.Merges) != 1 || !strings.HasPrefix(a.Merges[0].Text, c.want) || a.Merges[0].Line != c.line {
			t.Errorf("%q: %+v", c.text, a.Merges)
		} else if _, result := solved(t, edited(t, c.text, a.Merges[0].Remedy).Text); len(result.Cliques) != 2 {
			t.Errorf("%q: the remedy leaves %d cliques", c.text, len(result.Cliques))
		}
	}
}

func TestDiamond(t *testing.T) {
	a, err := Analyse(t.Context(), Source{Text: "min a + b + a*b + a*c + b*c + c*d"})
	if err != nil {
		t.Fatal(err)
	}
	ends := []string{a.Witness[0], a.Witness[3]}
	slices.Sort(ends)
	if got := fmt.Sprint(a.Class, ends, a.Fill, a.CutNodes); got != "chordal[1 c] [[1 c]] [c]" {
		t.Error(got)
	}
}

// FuzzEdits checks that an edit of a readable text is never an unreadable one, and keeps its
// comments, and that no constraint appears or vanishes by running into its neighbour.
func FuzzEdits(f *testing.F) {
	f.Add("min (a-b)^2 # one\n + c*a\n# two\ns.t. a+b=1, 0<=b,c<=2 # three\nbinary a, free c", uint8(0), uint8(1))
	f.Add("Title\nmax z = x1 + 2xy + x + y (1)\nwhere x1, ..., x3 >= 0 and integer; x in [0, 1]", uint8(1), uint8(2))
	f.Add("min a*b. a = b. b <= (c)and c^2 <= 2. free a.", uint8(0), uint8(1))
	f.Add("min a + b*c (1), a <= b\n1 <= c\n  b - a = 1, -c >= -4", uint8(1), uint8(0))
	f.Add("min a; a +\n% why\n b = 1, 2 <= c", uint8(0), uint8(1))
	rowsAdded := map[string]int{
		"add_node": 0, "rename": 0, "add_edge": 0, "make_clique": 0, "attach_clique": 0, "extend": 0, "undeclare": 0, "free": 0,
		"set_coefficient": 0, "set_side": 0, "set_constraint": 0, "add_constraint": 1, "delete_constraint": -1,
	}
	f.Fuzz(func(t *testing.T, text string, i, j uint8) {
		s, err := open(t.Context(), Source{Text: text})
		if err != nil || len(s.variables) == 0 || len(s.variables) > 12 || s.converted {
			return
		}
		names := append(s.names(), "1")
		a, b, first := names[int(i)%len(names)], names[int(j)%len(names)], int(i%3)
		for op := range operations {
			edit := Edit{Op: op, Node: a, Name: "w", Nodes: []string{a, b}, Count: 2, Constraint: &first, Value: new(2.0), Side: "both", Text: "-p - q <= 1"}
			if op == "fill" {
				edit.Nodes = nil
			}
			out, err := Apply(t.Context(), Source{Text: text}, []Edit{edit})
			if bad, ok := errors.AsType[*format.Error](err); ok && bad.Line == 0 {
				continue
			} else if err != nil {
				t.Fatalf("%+v on %q: %v", edit, text, err)
			}
			after, err := open(t.Context(), out.Source)
			if added, known := rowsAdded[op]; known && (err != nil || len(after.rows()) != len(s.rows())+added) {
				t.Fatalf("%+v on %q changes the number of constraints in %q: %v", edit, text, out.Text, err)
			}
			if op == "extend" && !maps.Equal(termsOf(after.model.Objective), termsOf(s.model.Objective)) {
				t.Fatalf("completing %q changes the objective: %q", text, out.Text)
			}
			for _, comment := range s.Comments {
				if !strings.Contains(out.Text, s.text(comment)) {
					t.Fatalf("%+v on %q gives %q", edit, text, out.Text)
				}
			}
		}
	})
}
